"""A procedure's drawing as a picture. Lengths are in millimetres."""

import math
from collections.abc import Iterator

from stdcalc.document.picture import INK, WHITE, Label, Mark, Path, Pen, Picture, Point
from stdcalc.document.words import Words
from stdcalc.trace.exhibits import Drawing, Shape

_THIN = Pen(width=0.18)
_PENS = {
    "solid": Pen(width=0.4),
    "thin": _THIN,
    "dashed": Pen(width=0.25, dashes=(1.6, 0.9)),
    "axis": Pen(width=0.18, dashes=(5, 0.8, 0.5, 0.8)),
    "none": None,
}
_FILLS = {"none": "", "white": WHITE, "light": "#dfe6ed", "dark": "#505862", "hatched": WHITE}
_TEXT_SIZE = 2.8
_HEAD_LENGTH = 2.2
_HEAD_HALF_WIDTH = 0.45
_HATCH_PITCH = 2.5
_CORNERS_OF_AN_ELLIPSE = 72


def scheme_picture(drawing: Drawing, words: Words) -> Picture:
    marks = [mark for shape in drawing.shapes if shape.points for mark in _marks(shape, words.say(shape.text))]
    return Picture(drawing.width, drawing.height, tuple(marks))


def _marks(shape: Shape, text: str) -> Iterator[Mark]:
    points = shape.points
    match shape.kind:
        case "line":
            yield Path((points,), _PENS[shape.stroke])
        case "arrow":
            yield Path((points,), _PENS[shape.stroke])
            yield _head(points[max(len(points) - 2, 0)], points[-1])
        case "polygon":
            yield from _closed(points, shape)
        case "ellipse":
            yield from _closed(_ellipse(points[0], points[-1]), shape)
        case "dimension":
            yield from _dimension(points[0], points[-1], text)
        case "label":
            x, y = points[0]
            yield Label(text, (x, y + 0.35 * _TEXT_SIZE), _TEXT_SIZE, shape.anchor)


def _closed(corners: tuple[Point, ...], shape: Shape) -> Iterator[Mark]:
    yield Path((corners,), _PENS[shape.stroke], _FILLS[shape.fill], closed=True)
    if shape.fill == "hatched":
        yield Path(tuple(_hatching(corners)), _THIN)


def _ellipse(corner: Point, opposite: Point) -> tuple[Point, ...]:
    x, y = _middle(corner, opposite)
    half_width = corner[0] - x
    half_height = corner[1] - y
    angles = [2 * math.pi * index / _CORNERS_OF_AN_ELLIPSE for index in range(_CORNERS_OF_AN_ELLIPSE)]
    return tuple((x + half_width * math.cos(angle), y + half_height * math.sin(angle)) for angle in angles)


def _hatching(corners: tuple[Point, ...]) -> Iterator[tuple[Point, Point]]:
    """The parts inside the polygon of the lines x + y = constant, which slope at 45°."""
    sums = [x + y for x, y in corners]
    edges = list(zip(corners, (*corners[1:], corners[0]), strict=True))
    for index in range(math.ceil(min(sums) / _HATCH_PITCH), math.floor(max(sums) / _HATCH_PITCH) + 1):
        level = index * _HATCH_PITCH
        crossings = []
        for start, end in edges:
            if (sum(start) <= level) != (sum(end) <= level):
                x = start[0] + (end[0] - start[0]) * (level - sum(start)) / (sum(end) - sum(start))
                crossings.append((x, level - x))
        crossings.sort()
        yield from zip(crossings[::2], crossings[1::2], strict=True)


def _head(tail: Point, tip: Point) -> Path:
    angle = math.atan2(tip[1] - tail[1], tip[0] - tail[0])
    base = _moved(tip, angle, -_HEAD_LENGTH)
    across = angle + math.pi / 2
    corners = (tip, _moved(base, across, _HEAD_HALF_WIDTH), _moved(base, across, -_HEAD_HALF_WIDTH))
    return Path((corners,), fill=INK, closed=True)


def _dimension(start: Point, end: Point, text: str) -> Iterator[Mark]:
    """The text stands above the line, and reads from the left or from the bottom."""
    angle = math.atan2(end[1] - start[1], end[0] - start[0])
    if math.dist(start, end) >= 2.5 * _HEAD_LENGTH:
        yield Path(((start, end),), _THIN)
        yield _head(end, start)
        yield _head(start, end)
    else:
        # The heads of a short dimension point at it from outside.
        before = _moved(start, angle, -1.6 * _HEAD_LENGTH)
        beyond = _moved(end, angle, 1.6 * _HEAD_LENGTH)
        yield Path(((before, beyond),), _THIN)
        yield _head(before, start)
        yield _head(beyond, end)
    degrees = (round(math.degrees(angle), 6) + 90) % 180 - 90
    if text:
        baseline = _moved(_middle(start, end), math.radians(degrees - 90), 0.9)
        yield Label(text, baseline, _TEXT_SIZE, "middle", degrees)


def _middle(one: Point, other: Point) -> Point:
    return (one[0] + other[0]) / 2, (one[1] + other[1]) / 2


def _moved(point: Point, angle: float, distance: float) -> Point:
    return point[0] + distance * math.cos(angle), point[1] + distance * math.sin(angle)
