"""The probability that parameters stay within their limits, from inspections (Fateeva)."""

import math

import numpy as np

from stdcalc.extension import (
    EXTENSION,
    Argument,
    Case,
    Catalogue,
    Naming,
    Procedure,
    Sheet,
    Shown,
    Text,
    Value,
    shipped,
)
from stdcalc.extension.functions import maximum, normal_cdf, sqrt, total
from stdcalc.models import sections
from stdcalc.papers import FATEEVA
from stdcalc.procedures.common.parameters import PARAMETER_TEXTS, Outcome, combine
from stdcalc.procedures.parametric_reliability import figures
from stdcalc.procedures.parametric_reliability.inputs import (
    Inspections,
    Parameter,
    ParametricReliability,
    read_inspections,
)

_QUANTILES, _PROBABILITY = FATEEVA.step(4), FATEEVA.step(5)
_SIDES = {"lower": -1, "upper": 1}
_SMALL_SAMPLE, _MOST_LISTED_ROWS, _MOST_WRITTEN_TERMS = 10, 30, 8


def estimate_moments(
    sheet: Sheet, parameter: Parameter, data: Inspections, name: str, table: Value
) -> tuple[Value, Value, Value]:
    """The count, mean and deviation at each inspection."""
    column, summary, unit = data.columns[name], data.summaries[name], parameter.limit.unit
    worked = column.si[data.section == sheet.worked_row]
    terms = [
        Shown(unit.difference.from_si(value), digits=10)
        for value in worked[~np.isnan(worked)][: _MOST_WRITTEN_TERMS + 1]
    ]
    method = sheet.text("method.sum")
    if 0 < len(terms) <= _MOST_WRITTEN_TERMS:
        method = sheet.text(
            "method.sum-of", time=Shown(data.times.magnitudes[sheet.worked_row], data.times.unit, 10), terms=list(terms)
        )

    count = sheet.computed("count", summary.count, FATEEVA.equation(2), "count", [table])
    added = sheet.computed(
        "sum", column.unit.to_si(summary.mean) * summary.count, FATEEVA.equation(2), method, [table], unit.difference
    )
    mean = sheet.step("mean", added / count, FATEEVA.equation(2), unit, optional=True)
    squares = summary.squares * column.unit.factor**2
    spread = sheet.computed("squares", squares, FATEEVA.equation(3), "squares", [table, mean], unit.difference**2)
    return (
        count,
        mean,
        sheet.step("sd", sqrt(spread / (count - 1)), FATEEVA.equation(3), unit.difference, optional=True),
    )


def within_limits(
    sheet: Sheet, name: str, limits: dict[str, Value], mean: Value, sd: Value
) -> tuple[Outcome, dict[str, Value], Value]:
    u = {
        side: sheet.step(f"u_{side}", (limit - mean) / sd, _QUANTILES, optional=True) for side, limit in limits.items()
    }
    logs = sections.log_inside_and_outside(
        *(u[side].si if side in u else sign * math.inf for side, sign in _SIDES.items())
    )
    if len(u) == 2:
        inside, source = normal_cdf(u["upper"]) - normal_cdf(u["lower"]), _PROBABILITY
    elif "upper" in u:
        inside, source = normal_cdf(u["upper"]), _PROBABILITY
    else:
        inside, source = normal_cdf(-u["lower"]), _PROBABILITY.corrected("missing-limit")
    probability = sheet.probability("probability", inside, source, log=logs[0], log_complement=logs[1])
    tails = total(normal_cdf(value if side == "lower" else -value) for side, value in u.items())
    failure = sheet.probability("failure_probability", tails, EXTENSION, log=logs[1], log_complement=logs[0])
    assert sheet.label
    return Outcome(name, sheet.label, probability, logs), u, failure


def lower_bound(sheet: Sheet, u: dict[str, Value], count: Value, confidence: Value) -> Value:
    """With two limits each tail is bounded at half the risk."""
    level = 1 - (1 - confidence.si) / len(u)
    method = sheet.text("method.noncentral-t", level=Shown(level, digits=8))
    k = {}
    for side, value in u.items():
        bound = sections.distance_lower_bound(_SIDES[side] * value.si, count.si, level)
        k[side] = sheet.computed(f"k_{side}", bound, EXTENSION, method, [value, count, confidence])
    log, log_complement = sections.log_inside_and_outside(
        *(sign * (k[side].si if side in k else math.inf) for side, sign in _SIDES.items())
    )
    inside = maximum(normal_cdf(k["upper"]) - normal_cdf(-k["lower"]), 0) if len(k) == 2 else normal_cdf(*k.values())
    return sheet.probability("probability_lower", inside, EXTENSION, log=log, log_complement=log_complement)


def _weakest_row(parameter: Parameter, data: Inspections, name: str) -> int:
    """The inspection that the report works in full: where a limit is fewest deviations away."""
    summary, unit = data.summaries[name], data.columns[name].unit
    room = np.min(
        [
            sign * (limit.si - unit.to_si(summary.mean))
            for side, sign in _SIDES.items()
            if (limit := getattr(parameter, side))
        ],
        axis=0,
    )
    distance = room / np.sqrt(summary.squares / (summary.count - 1))
    return int(np.argmin(np.where(np.isfinite(distance), distance, np.inf)))


def _notices(sheet: Sheet, data: Inspections, name: str) -> None:
    def times(rows: list[int]) -> list[Argument]:
        return [Shown(data.times.magnitudes[row], data.times.unit, 10) for row in rows[:9]]

    summary, values = data.summaries[name], data.columns[name].magnitudes
    if missing := len(values) - int(summary.count.sum()):
        sheet.notice("missing-measurements", count=missing, total=len(values))
    if empty := np.flatnonzero(~(summary.squares > 0)).tolist():
        sheet.notice("no-estimate", explains=True, times=times(empty))
    if doubtful := sections.doubtful_sections(data.section, values, summary):
        sheet.notice("doubtful-normality", times=times(doubtful))


def _list_measurements(sheet: Sheet, inputs: ParametricReliability, data: Inspections) -> None:
    order = np.lexsort((*([np.array(data.units)] if data.units else []), data.section))
    columns = [sheet.exhibits.column("times", data.times.si[data.section[order]], data.times.unit, exact=True)]
    if data.units:
        columns.append(sheet.exhibits.column("unit", [data.units[row] for row in order]))
    for name, parameter in inputs.parameters.items():
        named = Naming(Text.of(parameter.label or name), "")
        columns.append(
            sheet.exhibits.column(name, data.columns[name].si[order], parameter.limit.unit, named, exact=True)
        )
    sheet.exhibits.table("measurements", columns)


def run(sheet: Sheet, case: Case[ParametricReliability]) -> None:
    inputs = case.inputs
    data = read_inspections(inputs)
    table, confidence = sheet.read(data.given), sheet.read(inputs.confidence)
    sheet.assume("normal", "independent", "sample")
    sheet.section("inspections")
    times = sheet.computed("times", data.times.si, FATEEVA.equation(1), "times", [table], data.times.unit)
    if len(data.section) <= _MOST_LISTED_ROWS:
        _list_measurements(sheet, inputs, data)

    outcomes, bounds = [], []
    for number, (name, parameter) in enumerate(inputs.parameters.items(), 1):
        part = parameter.part(sheet, name, number).over(times, _weakest_row(parameter, data, name))
        limits = {
            side: part.read(limit, parameter.limit.unit) for side in _SIDES if (limit := getattr(parameter, side))
        }
        count, mean, sd = estimate_moments(part, parameter, data, name, table)
        outcome, u, failure = within_limits(part, name, limits, mean, sd)
        bound = lower_bound(part, u, count, confidence)
        part.exhibits.table(
            "parameter", [times, count, mean, sd, *u.values(), outcome.probability, failure, bound], label=outcome.label
        )
        _notices(part, data, name)
        figures.draw_measurements(part, data, name, mean, sd, list(limits.values()))
        outcomes.append(outcome)
        bounds.append(bound)

    sheet.section("together")
    joint = sections.log_all_hold([outcome.logs for outcome in outcomes])
    worst = int(np.argmin(np.nan_to_num(np.subtract(*joint), nan=np.inf)))
    probability, limiting = combine(sheet.over(times, worst), outcomes, EXTENSION)
    sheet.results.explain_gaps(probability, limiting)
    sheet.exhibits.table("together", [times, *(outcome.probability for outcome in outcomes), probability, limiting])
    figures.draw_risk(sheet, times, outcomes)
    _conclude(sheet.over(times, worst), inputs, data, outcomes, bounds, probability)


def _conclude(
    sheet: Sheet,
    inputs: ParametricReliability,
    data: Inspections,
    outcomes: list[Outcome],
    bounds: list[Value],
    probability: Value,
) -> None:
    times, confidence, row = sheet.results["times"], sheet.read(inputs.confidence), sheet.worked_row
    sentences = [sheet.text("answer.none")]
    if np.isfinite(probability.si[row]):
        limiting = min(outcomes, key=lambda outcome: outcome.logs[0][row] - outcome.logs[1][row])
        time = Shown(data.times.magnitudes[row], data.times.unit, 10)
        sentences = [sheet.text("answer.lowest", probability=probability, time=time, label=limiting.label)]
    fewest = min(
        int(summary.count[summary.count > 1].min(initial=_SMALL_SAMPLE)) for summary in data.summaries.values()
    )
    if fewest < _SMALL_SAMPLE:
        sheet.notice("small-sample", count=fewest, confidence=confidence)
    if inputs.required_probability:
        required = sheet.read(inputs.required_probability)
        sheet.require(probability, ">=", required.si)
        if (short := np.flatnonzero(~(probability.si >= required.si))).size:
            first = sheet.computed(
                "first_shortfall", times.si[short[0]], EXTENSION, "shortfall", [probability, required], times.unit
            )
            sentences.append(sheet.text("answer.shortfall", required=required, time=first))
        elif any(np.any(bound.si < required.si) for bound in bounds):
            sheet.notice("not-shown-with-confidence", required=required, confidence=confidence)
    pairs = [(outcome.probability, bound) for outcome, bound in zip(outcomes, bounds, strict=True)]
    sheet.answer(sentences, *(value for pair in pairs for value in pair), probability)


PROCEDURE = Procedure(
    inputs=ParametricReliability,
    run=run,
    texts=PARAMETER_TEXTS + Catalogue.beside(__file__),
    starter=shipped("cases") / "pump-parametric-reliability.yaml",
)
