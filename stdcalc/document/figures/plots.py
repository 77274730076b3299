"""A plot as a picture: legend, grid, curves and axes. Lengths are in millimetres."""

from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise

from stdcalc.document.figures.legend import legend_entries, legend_marks
from stdcalc.document.figures.scales import Scale, Tick
from stdcalc.document.figures.style import (
    LINE_HEIGHT,
    TEXT_SIZE,
    TO_BASELINE,
    area,
    colour_of,
    dot_diameter,
    mark_pen,
    pen_of,
    wrapped,
)
from stdcalc.document.picture import Dots, Label, Mark, Path, Pen, Picture, Point, line, rectangle, text_width
from stdcalc.document.words import Words
from stdcalc.trace.exhibits import Axis, Figure, Series

_GRID = Pen("#e2e5e8", 0.18)
_AXIS = Pen(width=0.2)

_WIDTH = 168.0
_HEIGHT_OF_PLOT = 50.0
_HEIGHT_OF_TORNADO_ROW = 7.5
_LEAST_HEIGHT_OF_TORNADO = 18
_RIGHT_MARGIN = 8.0
_LEAST_LEFT_MARGIN = 20.0
_WIDEST_TICK_LABEL = 62.0
_FEW_POINTS = 15


class Plot:
    def __init__(self, figure: Figure, words: Words) -> None:
        self._figure = figure
        self._words = words
        self._is_tornado = any(series.kind == "tornado" for series in figure.series)
        self._x = Scale.around(_values_along_x(figure), is_log=figure.x.log)
        self._y = Scale.around(_values_along_y(figure), is_log=figure.y.log)
        self._y_ticks = self._y.ticks(figure.y, words)
        height = _tornado_height(self._y_ticks) if self._is_tornado else _HEIGHT_OF_PLOT
        self._y_title = wrapped(self._title(figure.y), height + 4)
        widest_tick = min(
            max((text_width(tick.text, TEXT_SIZE) for tick in self._y_ticks), default=0), _WIDEST_TICK_LABEL
        )
        self._left = max(len(self._y_title) * LINE_HEIGHT + widest_tick + 4, _LEAST_LEFT_MARGIN)
        self._right = _WIDTH - _RIGHT_MARGIN
        self._legend = legend_entries(figure, words, _LEAST_LEFT_MARGIN, _WIDTH)
        self._top = max((entry.top + len(entry.lines) * LINE_HEIGHT for entry in self._legend), default=0) + 2.5
        self._bottom = self._top + height

    def picture(self) -> Picture:
        x_title = wrapped(self._title(self._figure.x), self._right - self._left)
        marks = [*self._x_grid(), *self._y_grid()]
        # Points come last, so that no curve covers one.
        for series in sorted(self._figure.series, key=lambda series: series.kind == "points"):
            marks += self._curve(series)
        marks += self._marked_values()
        corner = (self._left, self._bottom)
        marks.append(Path((((self._left, self._top), corner, (self._right, self._bottom)),), _AXIS))
        marks += self._axis_titles(x_title)
        for entry in self._legend:
            marks += legend_marks(entry)
        return Picture(_WIDTH, self._bottom + (len(x_title) + 1) * LINE_HEIGHT + 2.5, tuple(marks))

    def description(self) -> str:
        """The text alternative: the axes, and what the legend names."""
        figure = self._figure
        words = self._words
        if self._is_tornado:
            rows = "; ".join(tick.text for tick in self._y_ticks)
            text = words.text("describe-bars", x=self._title(figure.x), rows=rows)
        else:
            text = words.text("describe-plot", x=self._title(figure.x), y=self._title(figure.y))
        if self._legend:
            shown = "; ".join(" ".join(entry.lines) for entry in self._legend)
            text += " " + words.text("describe-legend", shown=shown)
        return f"{words.say(figure.title)}. {text}"

    def _title(self, axis: Axis) -> str:
        return self._words.with_unit(self._words.say(axis.label), axis.unit)

    def _across(self, share: float) -> float:
        return self._left + share * (self._right - self._left)

    def _down(self, share: float) -> float:
        """The rows of a tornado run from the top."""
        from_top = share if self._is_tornado else 1 - share
        return self._top + from_top * (self._bottom - self._top)

    def _point(self, x: float | None, y: float | None) -> Point | None:
        across = self._x.share(x)
        up = self._y.share(y)
        return None if across is None or up is None else (self._across(across), self._down(up))

    def _x_grid(self) -> Iterator[Mark]:
        """A label that would run into its neighbour is left out, here and along y."""
        free_from = 0.0
        for tick in self._x.ticks(self._figure.x, self._words):
            x = self._across(tick.share)
            half_width = text_width(tick.text, TEXT_SIZE) / 2
            yield line((x, self._top), (x, self._bottom), _GRID)
            if free_from <= x - half_width and x + half_width <= _WIDTH:
                yield Label(tick.text, (x, self._bottom + LINE_HEIGHT + 0.3), TEXT_SIZE, "middle")
                free_from = x + half_width + 1

    def _y_grid(self) -> Iterator[Mark]:
        labelled: list[float] = []
        for tick in self._y_ticks:
            y = self._down(tick.share)
            if not self._is_tornado:
                yield line((self._left, y), (self._right, y), _GRID)
            if all(abs(y - other) >= TEXT_SIZE for other in labelled):
                yield from self._y_label(tick, y)
                labelled.append(y)

    def _y_label(self, tick: Tick, y: float) -> Iterator[Mark]:
        lines = wrapped(tick.text, _WIDEST_TICK_LABEL)
        first = y + TO_BASELINE - (len(lines) - 1) * LINE_HEIGHT / 2
        for index, text in enumerate(lines):
            yield Label(text, (self._left - 1.2, first + index * LINE_HEIGHT), TEXT_SIZE, "end")

    def _axis_titles(self, x_title: list[str]) -> Iterator[Mark]:
        for index, text in enumerate(x_title):
            yield Label(text, (self._across(0.5), self._bottom + (index + 2) * LINE_HEIGHT + 1.2), TEXT_SIZE, "middle")
        for index, text in enumerate(self._y_title):
            yield Label(text, ((index + 1) * LINE_HEIGHT, self._down(0.5)), TEXT_SIZE, "middle", angle=-90)

    def _curve(self, series: Series) -> Iterator[Mark]:
        points = [self._point(x, y) for x, y in zip(series.x, series.y, strict=False)]
        present = tuple(point for point in points if point)
        match series.kind:
            case "points":
                yield Dots(present, dot_diameter(series), colour_of(series))
            case "steps":
                yield Path(tuple(map(_stairs, _unbroken(points))), pen_of(series))
            case "band":
                yield area(series, self._band(series))
            case "bars":
                yield area(series, self._bars(series))
            case "tornado":
                yield area(series, self._tornado_bars(series))
            case _:
                yield Path(tuple(_unbroken(points)), pen_of(series))
                if series.kind != "faint" and len(points) < _FEW_POINTS:
                    yield Dots(present, 1.3, colour_of(series))

    def _band(self, series: Series) -> Iterator[tuple[Point, ...]]:
        edges = [
            (self._point(x, low), self._point(x, high))
            for x, low, high in zip(series.x, series.y, series.y2, strict=False)
        ]
        for _, run in groupby(edges, key=all):
            whole = [(low, high) for low, high in run if low and high]
            yield (*(low for low, _ in whole), *(high for _, high in reversed(whole)))

    def _bars(self, series: Series) -> Iterator[tuple[Point, ...]]:
        base = self._down(self._y.share(0) or 0)
        for (left, right), height in zip(pairwise(series.x), series.y, strict=False):
            start = self._point(left, height)
            end = self._point(right, height)
            if start and end:
                yield rectangle(start[0], start[1], end[0], base)

    def _tornado_bars(self, series: Series) -> Iterator[tuple[Point, ...]]:
        """Rows are one unit apart. The series of colour 0 takes the upper half of each, and that of 1 the lower."""
        for row, (start, end) in enumerate(zip(series.x, series.y, strict=False)):
            middle = row + 0.36 * (series.colour - 0.5)
            corner = self._point(start, middle - 0.17)
            opposite = self._point(end, middle + 0.17)
            if corner and opposite:
                yield rectangle(*corner, *opposite)

    def _marked_values(self) -> Iterator[Mark]:
        for index, mark in enumerate(self._figure.marks):
            pen = mark_pen(mark, index)
            if mark.axis == "x" and (share := self._x.share(mark.at)) is not None:
                yield line((self._across(share), self._top), (self._across(share), self._bottom), pen)
            if mark.axis == "y" and (share := self._y.share(mark.at)) is not None:
                yield line((self._left, self._down(share)), (self._right, self._down(share)), pen)


def _tornado_height(rows: Sequence[Tick]) -> float:
    """Every row is as high as the longest label needs."""
    most_lines = max((len(wrapped(row.text, _WIDEST_TICK_LABEL)) for row in rows), default=0)
    row_height = max(_HEIGHT_OF_TORNADO_ROW, most_lines * LINE_HEIGHT)
    return max(len(rows) * row_height, _LEAST_HEIGHT_OF_TORNADO)


def _values_along_x(figure: Figure) -> list[float | None]:
    values: list[float | None] = [mark.at for mark in figure.marks if mark.axis == "x"]
    values += [place for place, _ in figure.x.ticks]
    for series in figure.series:
        values += series.x
        if series.kind == "tornado":
            values += series.y
    return values


def _values_along_y(figure: Figure) -> list[float | None]:
    values: list[float | None] = [mark.at for mark in figure.marks if mark.axis == "y"]
    values += [place for place, _ in figure.y.ticks]
    for series in figure.series:
        if series.kind == "tornado":
            values += [-0.4, len(series.y) - 0.6]
        else:
            values += [*series.y, *series.y2]
        if series.kind == "bars":
            values.append(0)
    return values


def _unbroken(points: Sequence[Point | None]) -> Iterator[tuple[Point, ...]]:
    """The stretches between missing points."""
    for is_present, run in groupby(points, key=bool):
        if is_present:
            yield tuple(point for point in run if point)


def _stairs(points: tuple[Point, ...]) -> tuple[Point, ...]:
    """Each value holds until the next point."""
    corners = [points[0]]
    for (_, earlier_y), (x, y) in pairwise(points):
        corners += [(x, earlier_y), (x, y)]
    return tuple(corners)
