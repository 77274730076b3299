"""Figures as data. A procedure gives SI values; the plot stores them in its axes' units."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, Literal

import numpy as np

from stdcalc.messages import Argument, Text
from stdcalc.sheet.sheet import Sheet
from stdcalc.trace.records import Axis, Figure, Mark, Series, SeriesKind
from stdcalc.units import ONE, Unit, parse_unit

# More points than this add bytes and time, and nothing that the eye can see.
MOST_POINTS = 600


def axis(label: Text, unit: Unit = ONE, *, log: bool = False, ticks: Sequence[tuple[float, Text]] = ()) -> Axis:
    return Axis(label=label, unit=str(unit), log=log, ticks=tuple(ticks))


def thinned(count: int, most: int = MOST_POINTS) -> Any:
    """Evenly spread indices, the first and the last among them."""
    return np.linspace(0, count - 1, min(count, most)).round().astype(int)


class Plot:
    def __init__(self, sheet: Sheet, key: str, x: Axis, y: Axis, /, **arguments: Argument) -> None:
        self._figures = sheet.ledger.figures
        self._index = len(self._figures)
        self._figures.append(Figure(title=sheet.text(f"figure.{key}", **arguments), x=x, y=y, series=()))

    def add(
        self, kind: SeriesKind, x: Any, y: Any, y2: Any = (), *, label: Text | None = None, colour: int = 0
    ) -> None:
        figure = self._figures[self._index]
        along = figure.x if kind == "tornado" else figure.y
        series = Series(
            kind=kind, x=_stored(x, figure.x), y=_stored(y, along), y2=_stored(y2, along), label=label, colour=colour
        )
        self._figures[self._index] = replace(figure, series=(*figure.series, series))

    def mark(self, along: Literal["x", "y"], si: float, label: Text, *, limit: bool = False) -> None:
        figure = self._figures[self._index]
        (at,) = _stored([si], getattr(figure, along))
        if at is not None:
            mark = Mark(axis=along, at=at, label=label, limit=limit)
            self._figures[self._index] = replace(figure, marks=(*figure.marks, mark))


def _stored(si: Any, along: Axis) -> tuple[float | None, ...]:
    values = np.asarray(si, dtype=float)
    magnitudes = parse_unit(along.unit).from_si(values[thinned(len(values))])
    return tuple(float(f"{value:.10g}") if np.isfinite(value) else None for value in magnitudes)
