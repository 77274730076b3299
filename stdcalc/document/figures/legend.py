"""The legend of a plot. Lengths are in millimetres."""

from collections.abc import Iterator
from dataclasses import dataclass

from stdcalc.document.figures.style import (
    LINE_HEIGHT,
    OPACITY,
    TEXT_SIZE,
    TO_BASELINE,
    area,
    colour_of,
    dot_diameter,
    mark_pen,
    pen_of,
    wrapped,
)
from stdcalc.document.picture import Dots, Label, Mark, Pen, line, rectangle, text_width
from stdcalc.document.words import Words
from stdcalc.trace.exhibits import Figure, Series

# The length of the piece of a curve that stands before its name.
_SAMPLE = 6.0


@dataclass(frozen=True)
class LegendEntry:
    lines: list[str]
    source: Series | Pen
    left: float
    top: float


def legend_entries(figure: Figure, words: Words, left_edge: float, right_edge: float) -> list[LegendEntry]:
    """In rows above the plot, each as full as it can be."""
    sources: list[tuple[str, Series | Pen]] = [(words.say(each.label), each) for each in figure.series]
    sources += [(words.say(mark.label), mark_pen(mark, index)) for index, mark in enumerate(figure.marks)]
    entries: list[LegendEntry] = []
    left = left_edge
    top = 0.0
    for text, source in sources:
        lines = wrapped(text, right_edge - left_edge - _SAMPLE - 2)
        if not lines:
            continue
        width = _SAMPLE + 1.5 + max(text_width(each, TEXT_SIZE) for each in lines)
        if entries and left + width > right_edge:
            left = left_edge
            top = max(entry.top + len(entry.lines) * LINE_HEIGHT for entry in entries) + 0.5
        entries.append(LegendEntry(lines, source, left, top))
        left += width + 3
    return entries


def legend_marks(entry: LegendEntry) -> Iterator[Mark]:
    source = entry.source
    middle = entry.top + LINE_HEIGHT / 2
    end = entry.left + _SAMPLE
    if isinstance(source, Pen):
        yield line((entry.left, middle), (end, middle), source)
    elif source.kind in OPACITY:
        yield area(source, [rectangle(entry.left, middle - 1, end, middle + 1)])
    elif source.kind == "points":
        yield Dots(((entry.left + _SAMPLE / 2, middle),), max(dot_diameter(source), 1.1), colour_of(source))
    else:
        yield line((entry.left, middle), (end, middle), pen_of(source))
    for index, text in enumerate(entry.lines):
        yield Label(text, (end + 1.5, middle + TO_BASELINE + index * LINE_HEIGHT), TEXT_SIZE)
