"""The sensitivity of each output to the scattered inputs, as a table and a tornado chart."""

from collections.abc import Sequence

import numpy as np

from stdcalc.algebra.value import Value
from stdcalc.messages import Text
from stdcalc.papers import TIMOFEEV
from stdcalc.sheet.exhibits import axis
from stdcalc.sheet.sheet import Sheet
from stdcalc.sheet.sources import EXTENSION
from stdcalc.simulation import seeds, sensitivity
from stdcalc.simulation.trials import Model
from stdcalc.units import Shown

_EXTREMES = TIMOFEEV.passage("table-1")
_MOST_BARS = 12


def record(sheet: Sheet, model: Model, outputs: Sequence[Value], plan: seeds.Plan) -> None:
    sheet.section("sensitivity")
    inputs = [sheet.results[number.place.path] for number in model.inputs]
    titles = tuple(value.title for value in inputs)
    keys = [value.name.rpartition("inputs.")[2] for value in inputs]
    names = sheet.computed("scattered_inputs", keys, _EXTREMES, "scattered", inputs, shown=titles)
    extremes, (indices, errors) = sensitivity.at_extremes(model), sensitivity.total_indices(model, plan)
    for output, ends, index, error in zip(outputs, extremes, indices, errors, strict=True):
        label = output.title
        part = sheet.part(output.name, label).over(names)
        method = sheet.text("method.sobol", trials=plan.trials, error=Shown(float(np.max(error)), digits=1))
        columns = [
            part.computed("at_low", ends[:, 0], _EXTREMES, "at-low", [output, names], output.unit),
            part.computed("at_high", ends[:, 1], _EXTREMES, "at-high", [output, names], output.unit),
            part.computed("sobol_total", index, EXTENSION, method, [output, names]),
        ]
        part.exhibits.table("sensitivity", [names, *columns], label=label)
        if not all(column.exists for column in columns):
            part.notice("no-sensitivity", explains=True)
        if output.exists:
            _draw_tornado(part, output, label, titles, ends)


def _draw_tornado(sheet: Sheet, output: Value, label: Text, titles: Sequence[Text], ends: np.ndarray) -> None:
    order = np.argsort(-np.nansum(np.abs(ends - output.si), axis=1), kind="stable")[:_MOST_BARS]
    rows = axis(Text.of(), ticks=[(float(position), titles[index]) for position, index in enumerate(order)])
    plot = sheet.exhibits.plot("tornado", axis(label, output.unit), rows, label=label)
    for colour, key in enumerate(("series.low", "series.high")):
        plot.add("tornado", np.full(len(order), output.si), ends[order, colour], label=sheet.text(key), colour=colour)
    plot.mark("x", output.si, sheet.text("mark.nominal", value=output))
