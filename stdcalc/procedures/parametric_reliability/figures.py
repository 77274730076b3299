"""The figures of `parametric-reliability`."""

import numpy as np

from stdcalc.extension import Sheet, Value, axis, thinned
from stdcalc.procedures.common.parameters import Outcome
from stdcalc.procedures.parametric_reliability.inputs import Inspections
from stdcalc.sheet.exhibits import MOST_POINTS

_LEAST_DRAWN_RISK = 1e-12


def draw_measurements(sheet: Sheet, data: Inspections, name: str, mean: Value, sd: Value, limits: list[Value]) -> None:
    assert sheet.label
    times, column = data.times.si, data.columns[name]
    rows = thinned(len(data.section))
    rows = rows[np.lexsort((column.magnitudes[rows], data.section[rows]))]
    key = "measurements" if len(data.section) <= MOST_POINTS else "some-measurements"
    plot = sheet.exhibits.plot(
        key, axis(sheet.text("axis.time"), data.times.unit), axis(sheet.label, mean.unit), label=sheet.label
    )
    plot.add("band", times, mean.si - 3 * sd.si, mean.si + 3 * sd.si, label=sheet.text("series.band"))
    plot.add("line", times, mean.si, label=sheet.text("series.mean"))
    points = column.unit.to_si(column.magnitudes[rows])
    plot.add("points", times[data.section[rows]], points, label=sheet.text("series.measured"), colour=1)
    for limit in limits:
        plot.mark("y", limit.si, sheet.text("mark.limit", limit=limit), limit=True)


def draw_risk(sheet: Sheet, times: Value, outcomes: list[Outcome]) -> None:
    if not any(np.isfinite(outcome.probability.si).any() for outcome in outcomes):
        return
    plot = sheet.exhibits.plot(
        "risk", axis(sheet.text("axis.time"), times.unit), axis(sheet.text("axis.risk"), log=True)
    )
    for colour, outcome in enumerate(outcomes):
        risk = np.maximum(np.exp(outcome.logs[1]), _LEAST_DRAWN_RISK)
        plot.add("dashed" if colour % 2 else "line", times.si, risk, label=outcome.label, colour=colour)
