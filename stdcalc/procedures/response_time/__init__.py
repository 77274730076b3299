"""The opening and closing times of a solenoid valve, from blocks that the case connects (Timofeev)."""

from stdcalc.extension import Case, Catalogue, Effort, Procedure, Sheet, Study, scatters, shipped, simulate
from stdcalc.models.valve import layout as at
from stdcalc.procedures.response_time.assembly import assemble
from stdcalc.procedures.response_time.equations import magnetic_constant, write_equations
from stdcalc.procedures.response_time.figures import draw_motion
from stdcalc.procedures.response_time.inputs import ResponseTime
from stdcalc.simulation.execution import watcher

_EFFORT = Effort(default_trials=10_000, task_size=128, sobol_trials=512, sobol_task_size=16)


def run(sheet: Sheet, case: Case[ResponseTime]) -> None:
    inputs = case.inputs
    sheet.assume("lumped", "stops")
    sheet.section("blocks")
    valve = assemble(sheet, inputs)
    mu0 = None if inputs.solenoid.table else magnetic_constant(sheet)
    write_equations(sheet, inputs, valve, mu0)

    # Imported here, so that listing the procedures or refusing a case does not wait for numba.
    from stdcalc.models.valve.solver import on_compiling
    from stdcalc.procedures.response_time import motion, statics

    sheet.model.uses_library("numba")
    with on_compiling(lambda: watcher.get().message("Compiling the valve solver; this takes a while, once.")):
        moved = motion.integrate(sheet, valve)
        draw_motion(sheet, inputs, valve, moved.history)
        statics.static_force(sheet, valve, mu0)
    least = statics.least_voltage(sheet, valve, [moved.status])

    times = [moved.opening, moved.closing]
    sentences = [sheet.text(f"answer.{int(moved.status.si)}", opening=moved.opening, closing=moved.closing)]
    headline = [*times, least]
    if scatters(sheet):
        statuses = {"not_opened": at.NOT_OPENED, "not_closed": at.NOT_CLOSED, "not_converged": at.NOT_CONVERGED}
        flags = {name: abs(moved.status - status) < 0.5 for name, status in statuses.items()}
        study = Study(times, effort=_EFFORT, flags=flags)
        sentence, results = simulate(sheet, case, study, sheet.read(inputs.confidence))
        if inputs.solenoid.table and sheet.results["out_of_range"] > 0:
            sheet.notice("table-range")
        sentences, headline = [*sentences, sentence], headline + results
    sheet.answer(sentences, *headline)


PROCEDURE = Procedure(
    inputs=ResponseTime,
    run=run,
    texts=Catalogue.beside(__file__),
    starter=shipped("cases") / "direct-valve-response.yaml",
)
