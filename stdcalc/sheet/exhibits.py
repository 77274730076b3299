"""Tables, figures and prose, as data. A procedure gives SI values; they are stored in the units that are shown."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, Literal

import numpy as np

from stdcalc.algebra.value import Value
from stdcalc.messages import Argument, Text
from stdcalc.sheet.ledger import cells
from stdcalc.sheet.scope import Naming, Scope, UnitLike, as_unit
from stdcalc.trace.entries import Entry
from stdcalc.trace.exhibits import Axis, Drawing, Figure, Mark, Paragraph, Position, Series, SeriesKind, Shape, Table
from stdcalc.units import ONE, Unit, parse_unit

# More points than this add bytes and time, and nothing that the eye can see.
MOST_POINTS = 600


def axis(label: Text, unit: Unit = ONE, *, log: bool = False, ticks: Sequence[tuple[float, Text]] = ()) -> Axis:
    return Axis(label=label, unit=str(unit), log=log, ticks=tuple(ticks))


def thinned(count: int, most: int = MOST_POINTS) -> Any:
    """Evenly spread indices, the first and the last among them."""
    return np.linspace(0, count - 1, min(count, most)).round().astype(int)


class Exhibits:
    def __init__(self, scope: Scope) -> None:
        self._scope = scope

    def column(
        self,
        key: str,
        si: Any,
        unit: UnitLike = ONE,
        named: Naming | None = None,
        *,
        probability: bool = False,
        exact: bool = False,
        shown: tuple[Text, ...] | None = None,
    ) -> Entry:
        """A column for `table` that is not a step. `exact` numbers are the user's own, and print in full."""
        naming = self._scope.naming(named or key)
        target = as_unit(unit)
        values = si if isinstance(si, list) or target == ONE else target.from_si(si)
        return Entry(
            name=key,
            symbol=naming.symbol,
            title=naming.title,
            value=cells(values),
            unit=str(target),
            probability=probability,
            exact=exact,
            shown=shown,
        )

    def table(
        self,
        key: str,
        columns: Sequence[Value | Entry],
        *,
        attach: bool = False,
        leads: bool = False,
        **arguments: Argument,
    ) -> None:
        """A table with the title `table.KEY`.

        With `attach`, the report carries it as a CSV file too. One that `leads` stands on page one.
        """
        table = Table(
            name=self._scope.prefix + key,
            title=self._scope.text(f"table.{key}", **arguments),
            section=self._scope.section,
            columns=tuple(column.name if isinstance(column, Value) else column for column in columns),
            attach=attach,
            leads=leads,
            position=self._here(),
        )
        self._scope.ledger.tables.append(table)

    def plot(self, key: str, x: Axis, y: Axis, /, **arguments: Argument) -> "Plot":
        """An empty figure with the title `figure.KEY`."""
        figures = self._scope.ledger.figures
        title = self._scope.text(f"figure.{key}", **arguments)
        figures.append(Figure(title=title, x=x, y=y, series=(), position=self._here()))
        return Plot(figures, len(figures) - 1)

    def drawing(self, key: str, width: float, height: float, shapes: Sequence[Shape], /, **arguments: Argument) -> None:
        """A scheme with the title `figure.KEY` and the text alternative `description.KEY`. Sizes are in mm."""
        drawing = Drawing(
            title=self._scope.text(f"figure.{key}", **arguments),
            description=self._scope.text(f"description.{key}", **arguments),
            width=float(width),
            height=float(height),
            shapes=tuple(map(_in_hundredths, shapes)),
            position=self._here(),
        )
        self._scope.ledger.drawings.append(drawing)

    def paragraph(self, text: Text) -> None:
        """Prose between the steps."""
        self._scope.ledger.paragraphs.append(Paragraph(text=text, position=self._here()))

    def _here(self) -> Position:
        """An exhibit follows the step that was written last."""
        ledger = self._scope.ledger
        return Position(self._scope.section, steps_before=len(ledger.steps), order=ledger.exhibit_count)


class Plot:
    """Draws on one of a sheet's figures."""

    def __init__(self, figures: list[Figure], index: int) -> None:
        self._figures = figures
        self._index = index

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


def _in_hundredths(shape: Shape) -> Shape:
    return replace(shape, points=tuple((round(float(x), 2), round(float(y), 2)) for x, y in shape.points))


def _stored(si: Any, along: Axis) -> tuple[float | None, ...]:
    values = np.asarray(si, dtype=float)
    magnitudes = parse_unit(along.unit).from_si(values[thinned(len(values))])
    return tuple(float(f"{value:.10g}") if math.isfinite(value) else None for value in magnitudes.tolist())
