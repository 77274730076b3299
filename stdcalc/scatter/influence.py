"""The sensitivity of each output to the scattered inputs, as a table and a tornado chart."""

from collections.abc import Sequence

import numpy as np

from stdcalc.algebra.value import Value
from stdcalc.messages import Text
from stdcalc.models.arrays import Floats
from stdcalc.papers import TIMOFEEV
from stdcalc.scatter.setup import name_in_case, part_of
from stdcalc.sheet.exhibits import axis
from stdcalc.sheet.sheet import Sheet
from stdcalc.sheet.sources import EXTENSION
from stdcalc.simulation import seeds, sensitivity
from stdcalc.simulation.model import Model
from stdcalc.units import PERCENT, Shown

_EXTREMES = TIMOFEEV.passage("table-1")
_RESULTS = ("at_low", "at_high", "change_at_low", "change_at_high", "sobol_total")
_MOST_BARS = 12


def is_wanted(sheet: Sheet) -> bool:
    """A point of a study does without it, unless its verdict depends on it."""
    return not sheet.is_rehearsal or any(sheet.checks.is_named(result) for result in _RESULTS)


def record(sheet: Sheet, model: Model, outputs: Sequence[Value], plan: seeds.Plan) -> None:
    sheet.section("sensitivity")
    inputs = [sheet.results[number.place.path] for number in model.population.inputs]
    titles = tuple(value.title for value in inputs)
    keys = [name_in_case(sheet, value) for value in inputs]
    names = sheet.computed("scattered_inputs", keys, _EXTREMES, "scattered", inputs, shown=titles)
    extremes = sensitivity.at_extremes(model)
    indices, errors = sensitivity.total_indices(model, plan)
    for row, output in enumerate(outputs):
        part = part_of(sheet, output).over(names)
        method = sheet.text("method.sobol", trials=plan.trials, error=Shown(float(np.max(errors[row])), digits=1))
        if model.population.dependence.members:
            method = Text.of(method, " ", sheet.text("method.sobol-of-groups"))
        uses = [output, names]
        at_low = part.computed("at_low", extremes[row, :, 0], _EXTREMES, "at-low", uses, output.unit)
        at_high = part.computed("at_high", extremes[row, :, 1], _EXTREMES, "at-high", uses, output.unit)
        changes = _changes_in_percent(part, output, at_low, at_high)
        columns = [at_low, at_high, *changes, part.computed("sobol_total", indices[row], EXTENSION, method, uses)]
        part.exhibits.table("sensitivity", [names, *columns], label=output.title)
        if not all(column.exists for column in columns):
            part.notice("no-sensitivity", explains=True)
        if output.exists:
            _draw_tornado(part, output, titles, extremes[row])


def _changes_in_percent(sheet: Sheet, output: Value, at_low: Value, at_high: Value) -> list[Value]:
    """There are none of a nominal that is zero, or that is measured from a zero of convention, as °C is."""
    if not output.exists or output.si == 0 or output.unit.offset:
        return []
    nominal = output.nominal
    return [
        sheet.step("change_at_low", (at_low - nominal) / abs(nominal), _EXTREMES, PERCENT, optional=True),
        sheet.step("change_at_high", (at_high - nominal) / abs(nominal), _EXTREMES, PERCENT, optional=True),
    ]


def _draw_tornado(sheet: Sheet, output: Value, titles: Sequence[Text], extremes: Floats) -> None:
    swings = np.nansum(np.abs(extremes - output.si), axis=1)
    order = np.argsort(-swings, kind="stable")[:_MOST_BARS]
    rows = axis(Text.of(), ticks=[(float(position), titles[index]) for position, index in enumerate(order)])
    plot = sheet.exhibits.plot("tornado", axis(output.title, output.unit), rows, label=output.title)
    nominal = np.full(len(order), output.si)
    plot.add("tornado", nominal, extremes[order, 0], label=sheet.text("series.low"), colour=0)
    plot.add("tornado", nominal, extremes[order, 1], label=sheet.text("series.high"), colour=1)
    plot.mark("x", output.si, sheet.text("mark.nominal", value=output))
