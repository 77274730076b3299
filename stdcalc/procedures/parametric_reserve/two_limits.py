"""A parameter between two limits (extension). The paper takes one limit at a time; here both tails count."""

from functools import partial
from typing import Any

from stdcalc.extension import EXTENSION, Sheet, Value
from stdcalc.extension.functions import minimum, normal_cdf
from stdcalc.models.parametric.probabilities import log_within
from stdcalc.procedures.common.parameters.inputs import label_of
from stdcalc.procedures.common.parameters.joint import Outcome, record_probability
from stdcalc.procedures.parametric_reserve.records import Service, Side


def reliability(sheet: Sheet, name: str, sides: list[Side], distances: list[Value]) -> Outcome:
    """The probability between both limits when the mean is nearest to each; the lesser one holds for the whole life."""
    probabilities = []
    logs = []
    for side, opposite, u in zip(sides, reversed(sides), distances, strict=True):
        mean = side.final_mean
        room = mean - opposite.limit if side.is_upper else opposite.limit - mean
        u_opposite = side.part.step("u_opposite", room / (side.cv * mean), EXTENSION)
        logs.append(log_within(-u_opposite.si, u.si))
        between = normal_cdf(u) - normal_cdf(-u_opposite)
        probabilities.append(record_probability(side.part, "probability", between, EXTENSION, logs[-1]))
    least = min(logs, key=lambda log: float(log.odds))
    probability = record_probability(sheet, "probability", minimum(*probabilities), EXTENSION, least)
    return Outcome(name, label_of(sheet), probability, least)


def quantiles(sheet: Sheet, sides: list[Side], service: Service) -> list[Value]:
    """For each limit, the distance in deviations at which both tails together just use up the allowed risk."""
    from scipy import optimize

    lower, upper = (side.limit for side in sides)
    cv = sides[0].cv

    def spare_risk(mean: float) -> Any:
        return 1 - service.required.si - sum(side.risk(mean) for side in sides)

    # Sought as a share of the upper limit, so that the tolerances do not depend on the unit.
    best = optimize.minimize_scalar(
        lambda share: float(log_within((lower.si / upper.si / share - 1) / cv.si, (1 / share - 1) / cv.si).outside),
        bounds=(lower.si / upper.si, 1),
        method="bounded",
        options={"xatol": 1e-12},
    )
    centre = best.x * upper.si
    if spare_risk(centre) < 0:
        sheet.notice("no-design-works", fails=True, reason=sheet.text("reason.too-narrow", cv=cv))
        return [side.part.absent("U_required", EXTENSION) for side in sides]

    roots = []
    for side, opposite in zip(sides, reversed(sides), strict=True):
        mean = optimize.brentq(spare_risk, centre, side.limit.si, xtol=1e-15 * centre, rtol=1e-14)
        quantile = side.sign * (side.limit.si - mean) / (cv.si * mean)
        equation = partial(_both_tails, side, opposite, service.required)
        roots.append(side.part.root("U_required", quantile, equation, EXTENSION, named="U_of_side"))
    return roots


def _both_tails(side: Side, opposite: Side, required: Value, quantile: Value) -> tuple[Value, Value]:
    """With the mean U deviations inside this limit, m = L/(1 ± Uv), the probability between both is the required."""
    ratio = opposite.limit / side.limit
    if side.is_upper:
        u_opposite = (1 - ratio * (1 + quantile * side.cv)) / side.cv
    else:
        u_opposite = (ratio * (1 - quantile * side.cv) - 1) / side.cv
    return normal_cdf(quantile) - normal_cdf(-u_opposite), required
