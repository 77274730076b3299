"""Holding a design against its evidence: the checks, and the notices of what does not fail one."""

import numpy as np

from stdcalc.extension import EXTENSION, RISK_FACTOR_THAT_MATTERS, Sheet, Shown, Value, in_force, is_lower_limit
from stdcalc.models.parametric.drift import EXPONENT_RANGE
from stdcalc.models.parametric.scatter_growth import grows_ever_faster
from stdcalc.procedures.common.parameters.checks import NEGLIGIBLE_RISK, record_checks
from stdcalc.procedures.common.parameters.readings import (
    count_outside,
    note_gaps,
    note_limits_in_other_units,
    note_outside,
)
from stdcalc.procedures.parametric_reserve.analogue import Analogue
from stdcalc.procedures.parametric_reserve.answer import Together
from stdcalc.procedures.parametric_reserve.doubts import doubts_of
from stdcalc.procedures.parametric_reserve.records import Design, Service

# A fitted drift or scatter is carried to at most this multiple of the time tested. The limit is ours, not the paper's.
_MOST_EXTRAPOLATION = 2
# Tests that begin after this share of the service life have not seen the valves new. This limit is ours too.
_LATEST_START = 0.2
# A design whose initial mean differs from its analogue's by more than this factor may be another kind of valve.
_MOST_UNLIKE = 1.25


def hold_against_evidence(sheet: Sheet, designs: list[Design], service: Service, together: Together | None) -> None:
    if together:
        _check_joint_risk(sheet, designs, service, together)
    if any(design.analogue or design.sides[0].shift < 0 for design in designs):
        sheet.section("checks")
    failed = record_checks(sheet, [doubt for design in designs for doubt in doubts_of(design, service)])
    for design in designs:
        _check_load_shift(design)
        if design.analogue:
            _check_extrapolation(design, design.analogue, service)
            _check_start(design, design.analogue, service)
            _note_analogue(design, design.analogue, failed)


def _check_joint_risk(sheet: Sheet, designs: list[Design], service: Service, together: Together) -> None:
    """The paper requires the probability of each parameter alone. Together they may fall well short of it."""
    probability = together.probability
    required = service.required
    if len(designs) == 1 or sheet.results.verdict != "pass":
        return
    ratio = (1 - probability) / (1 - required)
    stable = np.exp(together.log_risk) / (1 - required.si)
    factor = sheet.step("joint_risk_factor", ratio, EXTENSION, stable=stable)
    holds = factor <= RISK_FACTOR_THAT_MATTERS
    is_near = sheet.checks.record("joint-below-required", holds, probability=probability, required=required)
    if is_near and probability < required:
        sheet.notice("joint-below-required", beside_verdict=True, probability=probability, required=required)


def _check_load_shift(design: Design) -> None:
    """A negative shift earns a credit that an unloaded valve lacks, and is often a slip of sign."""
    side = design.sides[0]
    if side.shift >= 0 or np.isnan(design.risk):
        return
    sheet = design.part
    unloaded_risk = float(side.risk(side.initial_mean.si + side.sign * side.drift.si))
    ratio = max(unloaded_risk, NEGLIGIBLE_RISK) / max(design.risk, NEGLIGIBLE_RISK)
    uses = [side.limit, side.initial_mean, side.drift, side.cv, side.shift]
    factor = sheet.computed("unloaded_risk_factor", ratio, EXTENSION, "unloaded", uses)
    sheet.checks.record(
        "load-shift-credited",
        factor <= RISK_FACTOR_THAT_MATTERS,
        risk=Shown(unloaded_risk, digits=2),
        claimed=Shown(design.risk, digits=2),
    )


def _check_extrapolation(design: Design, analogue: Analogue, service: Service) -> None:
    """No test can tell what happens long after it ended. A fitted scatter needs two units that got so far."""
    sheet = design.part
    parameter = design.parameter
    least_count = 1 if parameter.stated("cv_growth") else 2
    life = _longest_life_required(design, service)
    ends_before_life = analogue.ends_before_life(least_count)
    if life is service.life and not ends_before_life:
        return
    unit = service.life.unit
    tested_si = analogue.readings.times[analogue.sections(least_count)[-1]]
    tested = Shown(unit.from_si(tested_si), unit)
    if not all(map(parameter.stated, ("rate", "exponent", "cv_growth"))):
        time = sheet.computed("tested_time", tested_si, EXTENSION, "tested-time", [analogue.table], unit)
        shown_life = life if life is service.life else Shown(unit.from_si(life.si), unit)
        holds = life <= _MOST_EXTRAPOLATION * time
        if not sheet.checks.record("extrapolated", holds, tested=tested, life=shown_life):
            return
    if ends_before_life:
        sheet.notice("extrapolated", beside_verdict=True, tested=tested)


def _longest_life_required(design: Design, service: Service) -> Value:
    """The service life, or a longer one that the case requires of an allowed life."""
    allowed = [design.allowed_life, *(side.result("allowed_life") for side in design.sides)]
    criteria = [each for life in allowed if life is not None for each in design.part.checks.demands_on(life)]
    limits = [each.limit for each in criteria if is_lower_limit(each.relation)]
    if not (limits and in_force("limit-on-allowed-life")):
        return service.life
    return max(service.life, *limits, key=lambda life: float(life.si))


def _check_start(design: Design, analogue: Analogue, service: Service) -> None:
    """Late tests miss the early drift. That matters for a stated mean, and for a limit that is nearest when new."""
    sheet = design.part
    parameter = design.parameter
    first_si = analogue.readings.times[analogue.sections(least_count=1)[0]]
    if first_si <= _LATEST_START * service.life.si or (parameter.initial_mean and parameter.rate):
        return
    unit = service.life.unit
    first = Shown(unit.from_si(first_si), unit)
    if parameter.initial_mean or any(side.rate.si == 0 for side in design.sides):
        time = sheet.computed("first_tested_time", first_si, EXTENSION, "first-time", [analogue.table], unit)
        sheet.checks.record("late-start", time <= _LATEST_START * service.life, first=first)
    else:
        sheet.notice("late-start", beside_verdict=True, first=first)


def _note_analogue(design: Design, analogue: Analogue, failed: list[str]) -> None:
    sheet = design.part
    parameter = design.parameter
    drift = analogue.drift
    note_gaps(sheet, analogue.readings, analogue.values)
    note_limits_in_other_units(sheet, parameter.limits, analogue.column)
    if "outside-limits" not in failed:
        outside = count_outside(analogue.readings, analogue.values, {side.name: side.limit.si for side in design.sides})
        note_outside(sheet, analogue.readings, outside * analogue.is_within_life, int(analogue.summary.count.sum()))
    if _is_unlike(design, analogue):
        unit = parameter.limit.unit
        sheet.notice("unlike-analogue", beside_verdict=True, tested=Shown(unit.from_si(drift.start), unit, 3))
    if line := analogue.readings.line_to_add():
        sheet.notice("scattered-times", line=line)
    if not parameter.rate and design.coefficients.rate.si == 0 and drift.rate != 0:
        sheet.notice("drifts-away")
    if not parameter.stated("exponent") and drift.exponent in EXPONENT_RANGE:
        sheet.notice("exponent-undetermined", exponent=drift.exponent)
    spread = analogue.sections(least_count=2)
    if "zone-iv" not in failed and grows_ever_faster(analogue.blocks[spread], analogue.summary.cv[spread]):
        sheet.notice("zone-iv")


def _is_unlike(design: Design, analogue: Analogue) -> bool:
    """Whether the stated initial mean is of another size than the tested one, or safer by over a deviation."""
    if design.parameter.initial_mean is None:
        return False
    stated = design.parameter.initial_mean.si
    tested = analogue.drift.start
    is_safer = any(side.sign * (tested - stated) > design.coefficients.initial_cv.si * stated for side in design.sides)
    return is_safer or not 1 / _MOST_UNLIKE <= tested / stated <= _MOST_UNLIKE
