"""From the blocks of a valve to its times."""

from stdcalc.extension import Case, Effort, Sheet, Text, Trials, Value, scatters, simulate
from stdcalc.extension.sampling import watcher
from stdcalc.models.valve import layout as at
from stdcalc.procedures.common.extremes.exact import name_exact_inputs
from stdcalc.procedures.common.extremes.extremes import Production
from stdcalc.procedures.response_time.assembly import assemble
from stdcalc.procedures.response_time.equations import write_equations
from stdcalc.procedures.response_time.inputs import ResponseTime
from stdcalc.procedures.response_time.scheme import draw_scheme

_EFFORT = Effort(default_trials=10_000, task_size=128, sobol_trials=512, sobol_task_size=16)
_FAILED_TRIALS = {"not_opened": at.NOT_OPENED, "not_closed": at.NOT_CLOSED, "not_converged": at.NOT_CONVERGED}


def run(sheet: Sheet, case: Case[ResponseTime]) -> None:
    inputs = case.inputs
    sheet.assume("lumped", "stops")

    sheet.section("blocks")
    draw_scheme(sheet, inputs)
    valve = assemble(sheet, inputs)

    sheet.section("equations")
    write_equations(sheet, inputs, valve)

    # Imported here, so that listing the procedures or refusing a case does not wait for numba.
    from stdcalc.models.valve.compiling import on_compiling
    from stdcalc.procedures.response_time import checks, figures, motion, statics

    sheet.section("motion")
    sheet.model.uses_library("numba")
    with on_compiling(lambda: watcher.get().message(sheet.text("compiling"))):
        nominal = motion.integrate(sheet, valve)
    figures.draw_motion(sheet, inputs, valve, nominal.run)

    sheet.section("statics")
    statics.force_against_gap(sheet, valve)
    least_voltage = statics.least_voltage(sheet, valve, nominal.status)

    times = [nominal.opening, nominal.closing]
    sentences = [sheet.text(f"answer.{int(nominal.status.si)}", opening=nominal.opening, closing=nominal.closing)]
    headline = [*times, least_voltage]
    if scatters(sheet):
        sentence, results = _simulate(sheet, case, times, nominal.status)
        sentences.append(sentence)
        headline += results

    checks.check_valve(sheet, Production(case), inputs, valve, nominal)
    sheet.answer(sentences, *headline)


def _simulate(sheet: Sheet, case: Case[ResponseTime], times: list[Value], status: Value) -> tuple[Text, list[Value]]:
    flags = {name: abs(status - failed) < 0.5 for name, failed in _FAILED_TRIALS.items()}
    trials = Trials(times, effort=_EFFORT, flags=flags)
    sentence, results = simulate(sheet, case, trials, sheet.read(case.inputs.confidence))
    solenoid = case.inputs.solenoid
    if solenoid.table and sheet.results["out_of_range"] > 0:
        sheet.notice("table-range")
    watched = case.inputs.bodies[case.inputs.watched_body]
    magnet = [solenoid.process_gap, solenoid.neck_length, solenoid.neck_area, solenoid.turns]
    name_exact_inputs(sheet, [*magnet, watched.preload, watched.stiffness])
    return sentence, results
