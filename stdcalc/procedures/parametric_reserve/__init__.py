"""The reserves that a design needs for its parameters to stay within limits (Rykunich-R)."""

import math
from dataclasses import dataclass

import numpy as np

from stdcalc.extension import EXTENSION, Case, Catalogue, Procedure, Sheet, Value, axis, shipped
from stdcalc.extension.functions import maximum, normal_cdf, normal_quantile
from stdcalc.models.sections import log_inside_and_outside
from stdcalc.papers import RYKUNICH_RESERVE as PAPER
from stdcalc.procedures.common.parameters import PARAMETER_TEXTS, Outcome, combine
from stdcalc.procedures.parametric_reserve.coefficients import Coefficients, from_analogue, stated
from stdcalc.procedures.parametric_reserve.inputs import Parameter, ParametricReserve


@dataclass(frozen=True)
class Service:
    block: Value
    life: Value
    blocks: Value
    quantile: Value


@dataclass(frozen=True)
class Design:
    """One parameter at the end of life. `loaded` is 1 ± Δ."""

    upper: bool
    limit: Value
    given: Coefficients
    loaded: Value
    drift: Value
    mean: Value
    cv: Value


def end_of_life(sheet: Sheet, parameter: Parameter, given: Coefficients, service: Service) -> Design:
    upper, limit, shift = parameter.upper is not None, sheet.read(parameter.limit), sheet.read(parameter.load_shift)
    loaded, source = (1 + shift, PAPER.equation(8)) if upper else (1 - shift, PAPER.equation(9))
    drift = sheet.step("drift", given.rate * service.blocks**given.exponent, source)
    start = given.initial_mean * loaded
    mean = sheet.step("final_mean", start + drift if upper else start - drift, source)
    # Only growth counts: a design takes no credit for scatter that shrinks.
    wear, load = (
        each if each >= 0 else maximum(each, 0) for each in (given.cv_growth, sheet.read(parameter.load_cv_growth))
    )
    cv = sheet.step("final_cv", given.initial_cv * (1 + wear + load), PAPER.equation(10))
    return Design(upper, limit, given, loaded, drift, mean, cv)


def reliability(sheet: Sheet, name: str, design: Design) -> Outcome:
    limit, mean = design.limit, design.mean
    assert sheet.label
    margin = sheet.step("margin", limit - mean if design.upper else mean - limit, PAPER.equation(1))
    source = PAPER.equation(11 if design.upper else 12).corrected("both-increments")
    if mean <= 0:
        # The deviation v·m would turn negative, and the formula would report a safe design.
        sheet.notice("drift-exceeds-mean", mean=mean)
        sheet.absent("u", source)
        return Outcome(
            name, sheet.label, sheet.absent("probability", PAPER.equation(2), probability=True), (math.nan, math.nan)
        )
    u = sheet.step("u", margin / (design.cv * mean), source)
    logs = log_inside_and_outside(-math.inf, u.si)
    probability = sheet.probability(
        "probability", normal_cdf(u), PAPER.equation(2), log=logs[0], log_complement=logs[1]
    )
    return Outcome(name, sheet.label, probability, logs)


def reserves(sheet: Sheet, design: Design, quantile: Value) -> Value:
    """The reserve factors that the design has and those that it needs; gives the one needed at the end of life."""
    limit, start, mean, cv = design.limit, design.given.initial_mean, design.mean, design.cv
    definition = PAPER.passage("reserve-factor")
    if design.upper:
        sheet.step("reserve_initial", limit / start, definition)
        sheet.step("reserve_final", limit / mean, definition)
        needed = sheet.step("reserve_final_required", 1 + quantile * cv, PAPER.equation(14))
        loss = sheet.step("reserve_loss", limit / start - limit / mean, PAPER.equation(16).corrected("load-shift"))
        sheet.step("reserve_initial_required", needed + loss, PAPER.equation("15, 17"))
        return needed
    sheet.step("reserve_initial", start / limit, definition)
    sheet.step("reserve_final", mean / limit, PAPER.equation(19))
    if quantile * cv >= 1:
        sheet.notice("no-design-works", reason=sheet.text("reason.scatter", product=quantile * cv))
        needed = sheet.absent("reserve_final_required", PAPER.equation(21))
    else:
        needed = sheet.step("reserve_final_required", 1 / (1 - quantile * cv), PAPER.equation(21))
    loss = sheet.step("reserve_loss", (start - mean) / limit, PAPER.equation(22).corrected("load-shift"))
    if needed.exists:
        sheet.step("reserve_initial_required", needed + loss, PAPER.equation("15, 25"))
    else:
        sheet.absent("reserve_initial_required", PAPER.equation("15, 25"))
    return needed


def solve_design(sheet: Sheet, design: Design, needed: Value, service: Service) -> list[Value]:
    """The initial mean that just meets the requirement, and the life that the present one allows."""
    limit, given, unit = design.limit, design.given, design.limit.unit
    start = given.initial_mean * design.loaded
    if design.upper:
        allowed_start, room = limit / needed - design.drift, limit / needed - start
    else:
        allowed_start, room = limit * needed + design.drift, start - limit * needed

    if allowed_start > 0:
        mean = sheet.step("required_initial_mean", allowed_start / design.loaded, EXTENSION, unit)
    else:
        mean = sheet.absent("required_initial_mean", EXTENSION, unit)
        if needed.exists:
            sheet.notice("no-design-works", reason=sheet.text("reason.drift", drift=design.drift))
    if room >= 0 and given.rate > 0:
        blocks = (room / given.rate) ** (1 / given.exponent)
        return [mean, sheet.step("allowed_life", service.block * blocks, EXTENSION, service.life.unit, optional=True)]
    if needed.exists:
        sheet.notice("no-drift" if room >= 0 else "short-from-start")
    return [mean, sheet.absent("allowed_life", EXTENSION, service.life.unit)]


def draw_drift(sheet: Sheet, design: Design, service: Service) -> None:
    assert sheet.label
    given, blocks = design.given, np.linspace(0, 1.25 * service.blocks.si, 61)
    mean = (given.initial_mean * design.loaded).si + (
        1 if design.upper else -1
    ) * given.rate.si * blocks**given.exponent.si
    spread = service.quantile.si * design.cv.si * np.abs(mean)
    plot = sheet.exhibits.plot(
        "drift",
        axis(sheet.text("axis.time"), service.life.unit),
        axis(sheet.label, design.limit.unit),
        label=sheet.label,
    )
    plot.add("band", blocks * service.block.si, mean - spread, mean + spread, label=sheet.text("series.band"))
    plot.add("line", blocks * service.block.si, mean, label=sheet.text("series.mean"))
    plot.mark("y", design.limit.si, sheet.text("mark.limit", limit=design.limit), limit=True)
    plot.mark("x", service.life.si, sheet.text("mark.life"))


def run(sheet: Sheet, case: Case[ParametricReserve]) -> None:
    inputs = case.inputs
    life = sheet.read(inputs.service_life)
    block, required = sheet.read(inputs.block, life.unit), sheet.read(inputs.required_probability)
    sheet.assume("normal", "power-law", "independent")
    sheet.section("service")
    blocks = sheet.step("blocks", life / block, PAPER.equation(8))
    service = Service(block, life, blocks, sheet.step("U_required", normal_quantile(required), PAPER.equation(14)))

    outcomes, solutions = [], []
    for number, (name, parameter) in enumerate(inputs.parameters.items(), 1):
        part = parameter.part(sheet, name, number)
        part.read(parameter.limit)
        given = from_analogue(part, name, parameter, block, life) if parameter.analogue else stated(part, parameter)
        design = end_of_life(part, parameter, given, service)
        outcomes.append(reliability(part, name, design))
        solutions += solve_design(part, design, reserves(part, design, service.quantile), service)
        part.require(outcomes[-1].probability, ">=", required.si)
        draw_drift(part, design, service)

    sheet.section("together")
    probability, limiting = combine(sheet, outcomes, PAPER.passage("limiting"))
    sheet.results.explain_gaps(probability)
    if probability < required and sheet.results.verdict == "pass":
        sheet.notice("joint-below-required", probability=probability, required=required)
    answer = "answer" if probability.exists else "answer.none"
    sheet.answer(sheet.text(answer, life=life, probability=probability, label=limiting), *solutions, probability)


PROCEDURE = Procedure(
    inputs=ParametricReserve,
    run=run,
    texts=PARAMETER_TEXTS + Catalogue.beside(__file__),
    starter=shipped("cases") / "valve-parametric-reserve.yaml",
)
