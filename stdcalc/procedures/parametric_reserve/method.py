"""The method of Rykunich-R: each parameter at the end of life, its probability, and the reserves that it needs."""

import math

from stdcalc.extension import Case, Sheet, Text, Value
from stdcalc.extension.functions import constant, maximum, normal_cdf, normal_quantile
from stdcalc.models.parametric.probabilities import LogProbability, log_within
from stdcalc.papers import RYKUNICH_RESERVE as PAPER
from stdcalc.procedures.common.parameters.inputs import label_of
from stdcalc.procedures.common.parameters.joint import Outcome, record_probability
from stdcalc.procedures.parametric_reserve import bounds, figures, solution, two_limits
from stdcalc.procedures.parametric_reserve.analogue import read_analogue
from stdcalc.procedures.parametric_reserve.answer import conclude, take_together
from stdcalc.procedures.parametric_reserve.checks import hold_against_evidence
from stdcalc.procedures.parametric_reserve.coefficients import (
    fitted_coefficients,
    stated_coefficients,
    stated_direction,
)
from stdcalc.procedures.parametric_reserve.inputs import Parameter, ParametricReserve
from stdcalc.procedures.parametric_reserve.records import Coefficients, Design, Service, Side


def run(sheet: Sheet, case: Case[ParametricReserve]) -> None:
    inputs = case.inputs
    life = sheet.read(inputs.service_life)
    block = sheet.read(inputs.block, life.unit)
    required = sheet.read(inputs.required_probability)
    sheet.assume("normal", "power-law", "independent")
    if inputs.time_tolerance:
        sheet.read(inputs.time_tolerance)
    confidence = None
    if any(parameter.is_fitted for parameter in inputs.parameters.values()):
        confidence = sheet.read(inputs.confidence)
        sheet.assume("analogue")

    sheet.section("service")
    blocks = sheet.step("blocks", life / block, PAPER.equation(8))
    quantile = sheet.step("U_required", normal_quantile(required), PAPER.equation(14))
    service = Service(block, life, blocks, required, quantile)

    designs = []
    own_bounds = []
    for number, (name, parameter) in enumerate(inputs.parameters.items(), 1):
        design = assess(parameter.open_part(sheet, name, number), name, inputs, service)
        if design.outcome:
            sheet.require(design.outcome.probability, ">=", required.si)
        figures.draw_life(design, service)
        designs.append(design)
        own_bounds.append(bounds.of_parameter(design, service, confidence))

    together = take_together(sheet, designs, service, confidence)
    hold_against_evidence(sheet, designs, service, together)
    conclude(sheet, designs, own_bounds, service, together)


def assess(sheet: Sheet, name: str, inputs: ParametricReserve, service: Service) -> Design:
    parameter = inputs.parameters[name]
    for limit in parameter.limits.values():
        sheet.read(limit, parameter.limit.unit)
    analogue = None
    if parameter.analogue:
        analogue = read_analogue(sheet, name, parameter, inputs)
        tolerance = [sheet.read(inputs.time_tolerance)] if inputs.time_tolerance else []
        coefficients = fitted_coefficients(sheet, parameter, analogue, [analogue.table, service.block, *tolerance])
        figures.show_analogue(sheet, parameter, analogue, service)
    else:
        coefficients = stated_coefficients(sheet, parameter)

    cv = final_cv(sheet, parameter, coefficients)
    sides = [end_of_life(sheet, side, parameter, coefficients, cv, service) for side in parameter.limits]
    outcome = None if coefficients.initial_mean is None else reliability(sheet, name, sides)

    quantiles = two_limits.quantiles(sheet, sides, service) if parameter.has_two_limits else [service.quantile]
    solutions = []
    for side, quantile in zip(sides, quantiles, strict=True):
        needed = reserve_needed_at_end(side, quantile)
        if coefficients.initial_mean is not None:
            reserves(side, needed)
        solved = solution.solve(side, needed, service)
        if coefficients.initial_mean is None and solved.initial_mean.exists:
            side.part.step(
                "reserve_initial_required", reserve_factor(side, solved.initial_mean), PAPER.passage("reserve-factor")
            )
        solutions.append(solved)
    allowed_life = solution.of_parameter(sheet, solutions, service)
    required_means = [solved.initial_mean for solved in solutions]
    return Design(sheet, parameter, coefficients, analogue, sides, outcome, required_means, allowed_life)


def final_cv(sheet: Sheet, parameter: Parameter, coefficients: Coefficients) -> Value:
    """Equations 7 and 10. Only growth counts: a design takes no credit for scatter that shrinks."""
    with_cycling = _growth(coefficients.cv_growth)
    under_loads = _growth(sheet.read(parameter.load_cv_growth))
    return sheet.step("final_cv", coefficients.initial_cv * (1 + with_cycling + under_loads), PAPER.equation(10))


def _growth(change: Value) -> Value:
    return change if change >= 0 else maximum(change, 0)


def end_of_life(
    sheet: Sheet, name: str, parameter: Parameter, coefficients: Coefficients, cv: Value, service: Service
) -> Side:
    """Equations 8 and 9. A limit that the mean moves away from is nearest at the start, and gets no drift."""
    limit = sheet.read(parameter.limits[name])
    rate = coefficients.rate if name in coefficients.drifts_to else constant(0, limit.unit)
    shift = sheet.read(parameter.load_shift)
    if name not in stated_direction(parameter):
        shift = constant(0)
    if parameter.towards:
        sheet.read(parameter.towards)
    if parameter.has_two_limits:
        sheet = sheet.part(name, Text.of(label_of(sheet), ", ", sheet.text(f"side.{name}")), sheet.mark)

    is_upper = name == "upper"
    source = PAPER.equation(8 if is_upper else 9)
    loaded = 1 + shift if is_upper else 1 - shift
    drift = sheet.step("drift", rate * service.blocks**coefficients.exponent, source, limit.unit)
    mean = None
    if coefficients.initial_mean is not None:
        start = coefficients.initial_mean * loaded
        mean = sheet.step("final_mean", start + drift if is_upper else start - drift, source)
    return Side(sheet, name, limit, coefficients, rate, shift, loaded, drift, mean, cv)


def reliability(sheet: Sheet, name: str, sides: list[Side]) -> Outcome:
    """Equation 2: the probability that the parameter stays within its limits."""
    distances = [distance_to_limit(side) for side in sides]
    if not all(u.exists for u in distances):
        probability = sheet.absent("probability", PAPER.equation(2), probability=True)
        return Outcome(name, label_of(sheet), probability, LogProbability(math.nan, math.nan))
    if len(sides) == 2:
        return two_limits.reliability(sheet, name, sides, distances)
    (u,) = distances
    logs = log_within(-math.inf, u.si)
    probability = record_probability(sheet, "probability", normal_cdf(u), PAPER.equation(2), logs)
    return Outcome(name, label_of(sheet), probability, logs)


def distance_to_limit(side: Side) -> Value:
    """Equation 1, and the link equations 3 and 3a in the forms 11 and 12."""
    sheet = side.part
    mean = side.final_mean
    margin = sheet.step("margin", side.limit - mean if side.is_upper else mean - side.limit, PAPER.equation(1))
    source = PAPER.equation(11 if side.is_upper else 12).corrected("both-increments")
    if mean <= 0:
        # The deviation v·m would turn negative, and the formula would report a safe design.
        sheet.notice("drift-exceeds-mean", mean=mean)
        return sheet.absent("u", source)
    sheet.step("final_sd", side.cv * mean, PAPER.equation(3 if side.is_upper else "3a"))
    return sheet.step("u", margin / (side.cv * mean), source)


def reserve_needed_at_end(side: Side, quantile: Value) -> Value:
    """Equations 14 and 21, with the mean that they stand for (13 and 20)."""
    sheet = side.part
    source = PAPER.equation(14 if side.is_upper else 21)
    spread = quantile * side.cv
    if not quantile.exists:
        return sheet.absent("reserve_final_required", source)
    if side.is_upper:
        sheet.step("required_final_mean", side.limit / (1 + spread), PAPER.equation(13))
        return sheet.step("reserve_final_required", 1 + spread, source)
    if spread >= 1:
        sheet.notice("no-design-works", fails=True, reason=sheet.text("reason.scatter", product=spread))
        return sheet.absent("reserve_final_required", source)
    sheet.step("required_final_mean", side.limit / (1 - spread), PAPER.equation(20))
    return sheet.step("reserve_final_required", 1 / (1 - spread), source)


def reserves(side: Side, needed: Value) -> None:
    """The reserve factors that the design has, what it loses in service, and the one that it needs at the start."""
    sheet = side.part
    limit = side.limit
    start = side.initial_mean
    mean = side.final_mean
    definition = PAPER.passage("reserve-factor")
    sheet.step("reserve_initial", reserve_factor(side, start), definition)
    if side.is_upper:
        sheet.step("reserve_final", reserve_factor(side, mean), definition)
        loss = sheet.step("reserve_loss", limit / start - limit / mean, PAPER.equation(16).corrected("load-shift"))
        source = PAPER.equation("15, 17")
    else:
        sheet.step("reserve_final", reserve_factor(side, mean), PAPER.equation(19))
        loss = sheet.step("reserve_loss", (start - mean) / limit, PAPER.equation(22).corrected("load-shift"))
        source = PAPER.equation("15, 25")
    if needed.exists:
        sheet.step("reserve_initial_required", needed + loss, source)
    else:
        sheet.absent("reserve_initial_required", source)


def reserve_factor(side: Side, mean: Value) -> Value:
    """The reserve factor η of a mean: above 1 on the safe side of the limit."""
    return side.limit / mean if side.is_upper else mean / side.limit
