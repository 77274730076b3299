"""Fateeva's algorithm: at each inspection, the mean, the deviation, the quantile of each limit and the probability."""

import math

import numpy as np

from stdcalc.extension import EXTENSION, Argument, Case, Sheet, Shown, Text, Value
from stdcalc.extension.functions import normal_cdf, sqrt, total
from stdcalc.models.arrays import Floats
from stdcalc.models.parametric.probabilities import log_all_hold, log_within
from stdcalc.papers import FATEEVA
from stdcalc.procedures.common.parameters.inputs import SIGNS, label_of
from stdcalc.procedures.common.parameters.joint import (
    Outcome,
    joint_probability,
    limiting_parameter,
    record_probability,
)
from stdcalc.procedures.common.parameters.readings import Readings
from stdcalc.procedures.parametric_reliability import bounds, checks, figures
from stdcalc.procedures.parametric_reliability.answer import Conclusion, conclude, judge
from stdcalc.procedures.parametric_reliability.inputs import ParametricReliability, Series, read_inspections
from stdcalc.procedures.parametric_reliability.records import Estimate, Moments

_MOST_WRITTEN_TERMS = 8


def run(sheet: Sheet, case: Case[ParametricReliability]) -> None:
    inputs = case.inputs
    data = read_inspections(inputs)
    table = sheet.read(data.given)
    confidence = sheet.read(inputs.confidence)
    sheet.assume("normal", "independent", "sample")

    sheet.section("inspections")
    times = record_times(sheet, inputs, data.readings, table)
    figures.list_measurements(sheet, data)

    estimates = []
    own_bounds = []
    for number, series in enumerate(data.series, 1):
        part = series.parameter.open_part(sheet, series.name, number).over(times, _weakest_inspection(series))
        moments = estimate_moments(part, series, data.readings, table)
        estimate = within_limits(part, series, moments)
        bound = bounds.of_parameter(estimate, confidence)
        figures.show_parameter(estimate, bound, times, data.readings)
        estimates.append(estimate)
        own_bounds.append(bound)

    sheet.section("together")
    outcomes = [estimate.outcome for estimate in estimates]
    together = sheet.over(times, _least(log_all_hold([outcome.logs for outcome in outcomes]).odds))
    probability = joint_probability(together, outcomes)
    limiting = limiting_parameter(together, outcomes, EXTENSION)
    sheet.results.explain_gaps(probability, limiting)
    joint_bound = bounds.of_all(sheet, times, estimates, probability, confidence)
    figures.show_together(sheet, times, outcomes, [probability, joint_bound, limiting])
    conclusion = Conclusion(
        data.readings, estimates, own_bounds, probability, together.worked_row, joint_bound, confidence
    )
    shortfall = judge(sheet, inputs, times, conclusion)

    checks.hold_against_readings(sheet, estimates, data.readings, table, confidence.si)
    conclude(sheet, inputs, conclusion, shortfall)


def record_times(sheet: Sheet, inputs: ParametricReliability, readings: Readings, table: Value) -> Value:
    unit = readings.time.unit
    if inputs.time_tolerance is None:
        return sheet.computed("times", readings.times, FATEEVA.equation(1), "times", [table], unit)
    tolerance = sheet.read(inputs.time_tolerance)
    return sheet.computed("times", readings.times, EXTENSION, "joined-times", [table, tolerance], unit)


def estimate_moments(sheet: Sheet, series: Series, readings: Readings, table: Value) -> Moments:
    """Steps 2 and 3: the mean and the deviation at each inspection."""
    summary = series.summary
    unit = series.parameter.limit.unit
    count = sheet.computed("count", summary.count, FATEEVA.equation(2), "count", [table])
    sums = series.column.unit.to_si(summary.mean) * summary.count
    method = _how_summed(sheet, series, readings)
    added = sheet.computed("sum", sums, FATEEVA.equation(2), method, [table], unit.difference)
    mean = sheet.step("mean", added / count, FATEEVA.equation(2), unit, optional=True)
    squares_si = summary.squares * series.column.unit.factor**2
    squares = sheet.computed("squares", squares_si, FATEEVA.equation(3), "squares", [table, mean], unit.difference**2)
    sd = sheet.step("sd", sqrt(squares / (count - 1)), FATEEVA.equation(3), unit.difference, optional=True)
    return Moments(count, mean, sd)


def within_limits(sheet: Sheet, series: Series, moments: Moments) -> Estimate:
    """Steps 4 and 5: the quantile of each limit, and the probability between them."""
    limits = {}
    u = {}
    for side, given in series.parameter.limits.items():
        limits[side] = sheet.read(given, series.parameter.limit.unit)
        u[side] = sheet.step(f"u_{side}", (limits[side] - moments.mean) / moments.sd, FATEEVA.step(4), optional=True)

    source = FATEEVA.step(5)
    if len(u) == 2:
        inside = normal_cdf(u["upper"]) - normal_cdf(u["lower"])
        logs = log_within(u["lower"].si, u["upper"].si)
    elif "upper" in u:
        inside = normal_cdf(u["upper"])
        logs = log_within(-math.inf, u["upper"].si)
    else:
        inside = normal_cdf(-u["lower"])
        logs = log_within(u["lower"].si, math.inf)
        source = source.corrected("missing-limit")
    probability = record_probability(sheet, "probability", inside, source, logs)

    tails = total(normal_cdf(quantile if side == "lower" else -quantile) for side, quantile in u.items())
    failure = sheet.probability("failure_probability", tails, EXTENSION, log=logs.outside, log_complement=logs.inside)
    outcome = Outcome(series.name, label_of(sheet), probability, logs)
    return Estimate(sheet, series, limits, moments, u, outcome, failure)


def _how_summed(sheet: Sheet, series: Series, readings: Readings) -> Text:
    """A short sum is written out, so that a checker can add it up."""
    if not 0 < series.summary.count[sheet.worked_row] <= _MOST_WRITTEN_TERMS:
        return sheet.text("method.sum")
    values = series.column.si[readings.section == sheet.worked_row]
    unit = series.parameter.limit.unit.difference
    terms: list[Argument] = [Shown(unit.from_si(value), digits=10) for value in values[~np.isnan(values)]]
    return sheet.text("method.sum-of", time=readings.shown(sheet.worked_row), terms=terms)


def _weakest_inspection(series: Series) -> int:
    """The one that the report works in full: where a limit is fewest deviations away."""
    mean = series.column.unit.to_si(series.summary.mean)
    room = np.min([SIGNS[side] * (limit.si - mean) for side, limit in series.parameter.limits.items()], axis=0)
    distance = room / series.summary.sd
    return _least(np.where(np.isfinite(distance), distance, np.nan))


def _least(values: Floats) -> int:
    return int(np.argmin(np.nan_to_num(values, nan=np.inf)))
