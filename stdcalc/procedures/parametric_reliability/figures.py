"""The tables and figures of `parametric-reliability`."""

import numpy as np

from stdcalc.extension import Naming, Sheet, Text, Value, axis, thinned
from stdcalc.procedures.common.parameters.joint import Outcome
from stdcalc.procedures.common.parameters.readings import Readings
from stdcalc.procedures.parametric_reliability.inputs import Inspections
from stdcalc.procedures.parametric_reliability.records import Estimate

_LEAST_DRAWN_RISK = 1e-12
_MOST_LISTED_ROWS = 30


def list_measurements(sheet: Sheet, data: Inspections) -> None:
    """A short table is printed whole, by inspection and unit."""
    readings = data.readings
    if len(readings.section) > _MOST_LISTED_ROWS:
        return
    names = [] if readings.units is None else [readings.unit_names[code] for code in readings.units]
    order = np.lexsort((names, readings.section)) if names else np.argsort(readings.section, kind="stable")
    columns = [sheet.exhibits.column("times", readings.time.si[order], readings.time.unit, exact=True)]
    if names:
        columns.append(sheet.exhibits.column("unit", [names[row] for row in order]))
    for series in data.series:
        named = Naming(Text.of(series.parameter.label or series.name), "")
        unit = series.parameter.limit.unit
        columns.append(sheet.exhibits.column(series.name, series.column.si[order], unit, named, exact=True))
    sheet.exhibits.table("measurements", columns)


def show_parameter(estimate: Estimate, bound: Value, times: Value, readings: Readings) -> None:
    moments = estimate.moments
    columns = [times, moments.count, moments.mean, moments.sd, *estimate.quantiles.values()]
    columns += [estimate.outcome.probability, estimate.failure_probability, bound]
    estimate.part.exhibits.table("parameter", columns, label=estimate.outcome.label)
    _draw_measurements(estimate, readings)


def _draw_measurements(estimate: Estimate, readings: Readings) -> None:
    sheet = estimate.part
    label = estimate.outcome.label
    column = estimate.series.column
    mean = estimate.moments.mean
    reach = 3 * estimate.moments.sd.si
    rows = thinned(len(readings.section))
    rows = rows[np.lexsort((column.magnitudes[rows], readings.section[rows]))]

    key = "measurements" if len(rows) == len(readings.section) else "some-measurements"
    along = axis(sheet.text("axis.time"), readings.time.unit)
    plot = sheet.exhibits.plot(key, along, axis(label, mean.unit), label=label)
    plot.add("band", readings.times, mean.si - reach, mean.si + reach, label=sheet.text("series.band"))
    plot.add("line", readings.times, mean.si, label=sheet.text("series.mean"))
    times = readings.time.unit.to_si(readings.time.magnitudes[rows])
    plot.add("points", times, column.unit.to_si(column.magnitudes[rows]), label=sheet.text("series.measured"), colour=1)
    for limit in estimate.limits.values():
        plot.mark("y", limit.si, sheet.text("mark.limit", limit=limit), limit=True)


def show_together(sheet: Sheet, times: Value, outcomes: list[Outcome], joint_results: list[Value]) -> None:
    sheet.exhibits.table("together", [times, *(outcome.probability for outcome in outcomes), *joint_results])
    if not any(np.isfinite(outcome.probability.si).any() for outcome in outcomes):
        return
    along = axis(sheet.text("axis.time"), times.unit)
    plot = sheet.exhibits.plot("risk", along, axis(sheet.text("axis.risk"), log=True))
    for colour, outcome in enumerate(outcomes):
        risk = np.maximum(np.exp(outcome.logs.outside), _LEAST_DRAWN_RISK)
        plot.add("dashed" if colour % 2 else "line", times.si, risk, label=outcome.label, colour=colour)
