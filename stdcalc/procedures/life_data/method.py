"""From the records to a law, its lives and their bounds, and then back to the records for the checks."""

import math

from stdcalc.extension import EXTENSION, Case, Sheet, Text, Value
from stdcalc.extension.functions import constant
from stdcalc.models.life.answers import Scale
from stdcalc.models.life.estimates import ByMode, Estimate, KnownShape
from stdcalc.models.life.nonparametric import survival_curve
from stdcalc.procedures.common.life.figures import draw_ageing, draw_further_survival
from stdcalc.procedures.common.life.fleet import check_fleet_misses, check_fleet_states, read_fleet, write_fleet
from stdcalc.procedures.common.life.formulas import LAWS
from stdcalc.procedures.common.life.lives import LifeModel, Result, Service, read_gamma, with_bounds
from stdcalc.procedures.common.life.selection import check_selection
from stdcalc.procedures.life_data.answer import write_answer
from stdcalc.procedures.life_data.bounds import FittedRecords, bound_scale, judge_by_bound
from stdcalc.procedures.life_data.checks import Checker
from stdcalc.procedures.life_data.figures import draw_fit
from stdcalc.procedures.life_data.fitting import Fitted, Fitter, fit_modes
from stdcalc.procedures.life_data.inputs import LifeData
from stdcalc.procedures.life_data.questions import questions_of
from stdcalc.procedures.life_data.reach import Reach
from stdcalc.procedures.life_data.register import Register, read_register
from stdcalc.procedures.life_data.without_formulas import BoundOnly, ModesTogether

_FEW_FAILURES = 10
# The coverage of the bounds is measured from this many failures up.
_LEAST_PROVEN_FAILURES = 5


def run(sheet: Sheet, case: Case[LifeData]) -> None:
    inputs = case.inputs
    register = read_register(inputs)
    records = register.records
    unit = register.unit
    fleet_table = read_fleet(inputs.fleet, unit) if inputs.fleet else None

    sheet.section("records")
    table = _count_records(sheet, inputs, register)

    fitter = Fitter(inputs, table, unit)
    if inputs.is_by_mode:
        parts = fit_modes(sheet, fitter, register)
    else:
        sheet.section("fit")
        parts = [fitter.fit(sheet, records)]
    estimate: Estimate = ByMode([part.estimate for part in parts]) if len(parts) > 1 else parts[0].estimate
    model = _model(parts, estimate)
    law = estimate.law
    curve = survival_curve(records) if law else None
    if law and curve and not sheet.is_rehearsal:
        title = sheet.text("series.all-modes") if len(parts) > 1 else Text.of(parts[0].chosen)
        draw_fit(sheet, law, title, records, curve, unit)

    sheet.section("residual")
    age = sheet.read(inputs.age, unit) if inputs.age else sheet.step("age", constant(0, unit), EXTENSION, unit)
    gamma = read_gamma(sheet, inputs.gamma)
    confidence = sheet.read(inputs.confidence)
    service = Service(gamma, sheet.read(inputs.further_service, unit) if inputs.further_service else None)
    lives = model.write_lives(sheet, age, service)
    longest = records.time.max()
    # A mean of which the records show under half is mostly the law's guess.
    with_mean = law is not None and bool(law.log_survival(longest) <= math.log(0.5))
    if law and not sheet.is_rehearsal:
        draw_further_survival(sheet, law, lives, service, with_mean=with_mean)
        draw_ageing(sheet, law, lives, service, longest / 2, with_mean=with_mean)

    sheet.section("bounds")
    for part in parts:
        bound_scale(part, table, confidence)
    evidence = FittedRecords(confidence, [table, *(part.chosen for part in parts)], estimate, model.kernel)
    lives = with_bounds(sheet, lives, service, evidence)
    fleet = write_fleet(sheet, fleet_table, model, unit, service, evidence) if fleet_table else None
    scales = [Result(part.scale, Scale(), sheet.results[f"{part.scale.name}_lower"]) for part in parts]
    if law is None:
        sheet.notice("no-failure")
        for result in [*scales, *lives.results, *(fleet.lives.results if fleet else [])]:
            judge_by_bound(sheet, result.value, result.lower)

    sheet.section("checks")
    questions = questions_of(sheet, lives, fleet, scales)
    checker = Checker(sheet, inputs, register, table, parts, questions)
    if law and curve:
        checker.check_fit(law, curve)
    checker.check_running_units(law)
    if register.selection:
        check_selection(sheet, register.selection, table)
    reach = Reach(sheet, register, table)
    reach.check(questions, lives, service, is_exponential=inputs.law.word == "exponential")
    checker.warn_if_stated_law_decides()
    if fleet:
        check_fleet_misses(sheet, fleet)
    if fleet_table:
        check_fleet_states(sheet, fleet_table)
    if not inputs.has_known_shape:
        _warn_of_few_failures(parts)

    laws = [part.chosen for part in parts]
    write_answer(sheet, laws, lives, fleet, service, evidence, reach, with_mean=with_mean)


def _count_records(sheet: Sheet, inputs: LifeData, register: Register) -> Value:
    """Gives the table as an input."""
    records = register.records
    table = sheet.read(register.given)
    uses = [table, sheet.read(inputs.as_of)] if inputs.as_of else [table]
    sheet.computed("failures", int(records.failures), EXTENSION, register.how_failures_are_told, uses)
    sheet.computed("suspensions", register.suspensions, EXTENSION, register.how_running_units_are_told, uses)
    sheet.assume("censoring", "same-service")
    if between := int(records.count[records.is_interval].sum()):
        sheet.computed("interval_failures", between, EXTENSION, "intervals", uses)
    if register.late_entries:
        sheet.computed("late_entries", register.late_entries, EXTENSION, "entries", uses)
    else:
        sheet.assume("observed-from-new")
    if register.is_dated:
        sheet.notice("calendar-ages")
    if inputs.has_known_shape:
        sheet.assume("known-shape")
    if not register.suspensions and register.given.ignored and not register.has_status:
        sheet.notice("all-failed")
    return table


def _model(parts: list[Fitted], estimate: Estimate) -> LifeModel:
    if isinstance(estimate, ByMode):
        return ModesTogether(estimate.law, [value for part in parts for value in (part.scale, part.shape)])
    if isinstance(estimate, KnownShape) and estimate.law is None:
        return BoundOnly(estimate.bounding_law)
    return LAWS[parts[0].name](parts[0].scale, parts[0].shape)


def _warn_of_few_failures(parts: list[Fitted]) -> None:
    for part in parts:
        count = int(part.records.failures)
        if count < _FEW_FAILURES:
            sheet = part.sheet
            is_unproven = count < _LEAST_PROVEN_FAILURES
            effect = sheet.text("effect.bounds-unproven" if is_unproven else "effect.law-uncertain")
            is_decisive = is_unproven and bool(sheet.checks.criteria)
            sheet.notice("few-failures", beside_verdict=is_decisive, count=count, effect=effect)
