"""Plots: a result against a value that runs through a range, or one list against another."""

from typing import Any

import numpy as np

from stdcalc.extension import MOST_POINTS, Plot, Shown, Text, Value, Word, axis, quoted
from stdcalc.extension.formulas import varied
from stdcalc.procedures.worksheet.desk import Desk, is_numeric
from stdcalc.procedures.worksheet.inputs import StepInputs
from stdcalc.procedures.worksheet.ranges import read_range
from stdcalc.procedures.worksheet.texts import TEXTS

_CURVE_POINTS = 401


def draw_plot(desk: Desk, step: StepInputs, plotted: Word, against: Word) -> None:
    y = _numbers(desk, plotted)
    x = _numbers(desk, against)
    if np.shape(x.si) != np.shape(y.si):
        raise plotted.refusal(
            TEXTS.error(
                "plot-lengths",
                first=quoted(plotted.word),
                second=quoted(against.word),
                first_rows=np.size(y.si),
                second_rows=np.size(x.si),
            )
        )
    if np.ndim(x.si):
        if end := step.start or step.to:
            raise end.refusal(TEXTS.error("range-of-a-list"))
        _draw_list(desk, _empty_plot(desk, step, x, y), x, y)
        return
    if step.start is None or step.to is None:
        raise against.refusal(TEXTS.error("range-needed"))

    span = read_range(desk, step.start, step.to, like=x.unit)
    along = np.linspace(span.low, span.high, _CURVE_POINTS)
    limits = [criterion.limit for criterion in desk.sheet.checks.criteria_on(y)]
    curve, *levels = varied(desk.sheet, x, along, [y, *limits])
    if not np.ndim(curve):
        raise plotted.refusal(TEXTS.error("plot-is-flat", plotted=quoted(plotted.word), against=quoted(against.word)))
    if not np.isfinite(curve).any():
        raise plotted.refusal(TEXTS.error("plot-is-empty", plotted=quoted(plotted.word)))
    plot = _empty_plot(desk, step, x, y)
    plot.add("line", along, curve)
    if span.low <= x.si <= span.high:
        plot.add("points", [x.si], [y.si], label=desk.sheet.text("series.this-case"), colour=1)
    for limit, level in zip(limits, levels, strict=True):
        if np.ndim(level):
            plot.add("dashed", along, level, label=limit.title, colour=2)
        else:
            _mark_limit(desk, plot, y, limit)


def _numbers(desk: Desk, name: Word) -> Value:
    value = desk.named(name.word, name)
    desk.in_ranges_and_plots.add(value.name)
    if not is_numeric(value):
        raise name.refusal(TEXTS.error("plot-of-words", name=quoted(name.word)))
    return value


def _empty_plot(desk: Desk, step: StepInputs, x: Value, y: Value) -> Plot:
    title = Text.of(step.title) if step.title else desk.sheet.text("against", y=y.title, x=x.title)
    return desk.sheet.exhibits.plot("own", axis(x.title, x.unit), axis(y.title, y.unit), title=title)


def _draw_list(desk: Desk, plot: Plot, x: Value, y: Value) -> None:
    """The points are joined only where x runs in order."""
    rows = _extreme_rows(y.si)
    steps = np.diff(x.si)
    if (steps > 0).all() or (steps < 0).all():
        plot.add("faint", x.si[rows], y.si[rows])
    plot.add("points", x.si[rows], y.si[rows])
    for criterion in desk.sheet.checks.criteria_on(y):
        if np.ndim(criterion.limit.si):
            plot.add("points", x.si[rows], criterion.limit.si[rows], label=criterion.limit.title, colour=2)
        else:
            _mark_limit(desk, plot, y, criterion.limit)


def _extreme_rows(values: Any) -> list[int]:
    """Of a list too long to draw, the least and the greatest row of each stretch, so that no peak is lost."""
    if len(values) <= MOST_POINTS:
        return list(range(len(values)))
    filled = np.nan_to_num(values, nan=np.nanmedian(values))
    stretches = np.array_split(np.arange(len(values)), MOST_POINTS // 2)
    return sorted({int(rows[pick(filled[rows])]) for rows in stretches for pick in (np.argmin, np.argmax)})


def _mark_limit(desk: Desk, plot: Plot, y: Value, limit: Value) -> None:
    shown = Shown(y.unit.from_si(limit.si), y.unit)
    plot.mark("y", limit.si, desk.sheet.text("mark.limit", limit=shown), limit=True)
