"""The initial mean that just meets the requirement, and the life that the present one allows (extension)."""

from dataclasses import dataclass, replace
from functools import reduce

from stdcalc.extension import EXTENSION, Sheet, Value
from stdcalc.extension.functions import minimum
from stdcalc.procedures.parametric_reserve.records import Service, Side


@dataclass(frozen=True)
class Solution:
    """Against one limit. `allowed_life` is None without an initial mean; with `is_endless` no drift ever ends it."""

    initial_mean: Value
    allowed_life: Value | None
    is_endless: bool = False


def solve(side: Side, needed: Value, service: Service) -> Solution:
    """`needed` is the reserve factor that the end of life requires."""
    sheet = side.part
    required_mean = _required_initial_mean(side, needed)
    if side.coefficients.initial_mean is None:
        return Solution(required_mean, None)

    start = side.coefficients.initial_mean * side.loaded
    room = side.limit / needed - start if side.is_upper else start - side.limit * needed
    unit = service.life.unit
    if room >= 0 and side.rate > 0:
        blocks = (room / side.rate) ** (1 / side.coefficients.exponent)
        return Solution(
            required_mean, sheet.step("allowed_life", service.block * blocks, EXTENSION, unit, optional=True)
        )
    if room < 0:
        sheet.notice("short-from-start")
    elif needed.exists and side.name in side.coefficients.drifts_to:
        sheet.notice("no-drift")
    return Solution(required_mean, sheet.absent("allowed_life", EXTENSION, unit), is_endless=bool(room >= 0))


def _required_initial_mean(side: Side, needed: Value) -> Value:
    sheet = side.part
    limit = side.limit
    start = limit / needed - side.drift if side.is_upper else limit * needed + side.drift
    if start > 0:
        named = replace(sheet.naming("required_initial_mean"), safe_side="down" if side.is_upper else "up")
        return sheet.step("required_initial_mean", start / side.loaded, EXTENSION, limit.unit, named=named)
    if needed.exists:
        sheet.notice("no-design-works", fails=True, reason=sheet.text("reason.drift", drift=side.drift))
    return sheet.absent("required_initial_mean", EXTENSION, limit.unit)


def of_parameter(sheet: Sheet, solutions: list[Solution], service: Service) -> Value | None:
    """The parameter's allowed life: with two limits, the shorter one. Also tells if no mean suits both."""
    if len(solutions) == 1:
        return solutions[0].allowed_life
    least, greatest = (solution.initial_mean for solution in solutions)
    if least > greatest:
        reason = sheet.text("reason.no-window", least=least, greatest=greatest)
        sheet.notice("no-design-works", fails=True, reason=reason)
    if solutions[0].allowed_life is None:
        return None
    lives = [each.allowed_life for each in solutions if each.allowed_life is not None and not each.is_endless]
    if lives and all(life.exists for life in lives):
        return sheet.step("allowed_life", reduce(minimum, lives), EXTENSION, service.life.unit)
    return sheet.absent("allowed_life", EXTENSION, service.life.unit)
