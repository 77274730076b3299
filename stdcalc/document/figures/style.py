"""How plots look: colours, pens and text. Lengths are in millimetres."""

from collections.abc import Iterable

from stdcalc.document.picture import Path, Pen, Point, text_width
from stdcalc.document.wrapping import wrap
from stdcalc.trace import exhibits
from stdcalc.trace.exhibits import Series

# Told apart by lightness as well as by hue, for grey print and colour-blind readers.
_COLOURS = ("#1f4e79", "#c55a11", "#3a7d44", "#7b4b94", "#b08900", "#5f6b76")
_LIMIT = Pen("#b3261e", 0.32)
_MARK_DASHES = ((1.2, 0.6), (2.0, 0.5, 0.3, 0.5), (0.3, 0.5))
_POINTS_OF_A_CLOUD = 100
OPACITY = {"band": 0.15, "bars": 0.45, "tornado": 1.0}
TEXT_SIZE = 2.65
LINE_HEIGHT = 3.4
# From the middle height of a line of text down to its baseline.
TO_BASELINE = 0.35 * TEXT_SIZE


def colour_of(series: Series) -> str:
    return _COLOURS[series.colour % len(_COLOURS)]


def dot_diameter(series: Series) -> float:
    """A lone point marks something, such as the case itself; a cloud must not run together."""
    if len(series.x) == 1:
        return 2.2
    return 1.1 if len(series.x) < _POINTS_OF_A_CLOUD else 0.6


def pen_of(series: Series) -> Pen:
    match series.kind:
        case "dashed":
            return Pen(colour_of(series), 0.45, (1.7, 0.8))
        case "faint":
            return Pen(colour_of(series), 0.2)
        case "steps":
            return Pen(colour_of(series), 0.35)
    return Pen(colour_of(series), 0.45)


def mark_pen(mark: exhibits.Mark, index: int) -> Pen:
    return _LIMIT if mark.limit else Pen("#444444", 0.32, _MARK_DASHES[index % len(_MARK_DASHES)])


def area(series: Series, outlines: Iterable[tuple[Point, ...]]) -> Path:
    return Path(tuple(filter(None, outlines)), fill=colour_of(series), opacity=OPACITY[series.kind], closed=True)


def wrapped(text: str, width: float) -> list[str]:
    return wrap(text, lambda part: text_width(part, TEXT_SIZE), width)
