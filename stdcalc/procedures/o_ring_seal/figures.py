"""The section of the seal and of the free ring, with their sizes. All coordinates are millimetres on the page."""

from collections.abc import Iterator

from stdcalc.extension import Shape, Sheet, Text, Value
from stdcalc.procedures.o_ring_seal.inputs import ORingSeal

_WIDTH = 160
_HEIGHT = 72
_AXIS = 36
# Distances from the axis: of the gland's two walls, and of the outside of the housing
_INNER = 16
_OUTER = 26
_HOUSING = 34
_CLEARANCE = 1
# Along the axis
_LEFT = 24
_GROOVE_LEFT = 42
_GROOVE_RIGHT = 58
_RIGHT = 76
_FREE_RING = 128
_FREE_CORD = 12
_SIDES = (-1, 1)


def draw_section(sheet: Sheet, seal: ORingSeal) -> None:
    groove = sheet.read(seal.groove_diameter)
    sliding = sheet.read(seal.sliding_diameter)
    is_in_shaft = groove.si < sliding.si
    inner, outer = (groove, sliding) if is_in_shaft else (sliding, groove)
    shapes = [
        *_parts(is_in_shaft),
        *_seated_ring(),
        *_diameter(inner, _INNER, reaching=_GROOVE_LEFT, at=_LEFT - 7),
        *_diameter(outer, _OUTER, reaching=_GROOVE_LEFT, at=_LEFT - 16),
        *_gland_height(sheet.results["gland_height"]),
        *_free_ring(sheet.read(seal.ring_diameter), sheet.read(seal.cord_diameter)),
        Shape(kind="line", points=((_LEFT - 3, _AXIS), (_RIGHT + 3, _AXIS)), stroke="axis"),
    ]
    place = sheet.text("groove.in-shaft" if is_in_shaft else "groove.in-housing")
    sheet.exhibits.drawing("section", _WIDTH, _HEIGHT, shapes, place=place)


def _wall(side: int, radius: float, radius_in_groove: float) -> list[tuple[float, float]]:
    """From left to right, on one side of the axis."""
    along = (_LEFT, _GROOVE_LEFT, _GROOVE_LEFT, _GROOVE_RIGHT, _GROOVE_RIGHT, _RIGHT)
    radii = (radius, radius, radius_in_groove, radius_in_groove, radius, radius)
    return [(x, _AXIS + side * each) for x, each in zip(along, radii, strict=True)]


def _parts(is_in_shaft: bool) -> Iterator[Shape]:
    shaft = _OUTER - _CLEARANCE if is_in_shaft else _INNER
    outline = [*_wall(-1, shaft, _INNER), *reversed(_wall(1, shaft, _INNER))]
    yield Shape(kind="polygon", points=tuple(outline), fill="light")
    for side in _SIDES:
        outside = _AXIS + side * _HOUSING
        outline = [*_wall(side, shaft + _CLEARANCE, _OUTER), (_RIGHT, outside), (_LEFT, outside)]
        yield Shape(kind="polygon", points=tuple(outline), fill="hatched")


def _seated_ring() -> Iterator[Shape]:
    for side in _SIDES:
        corners = ((_GROOVE_LEFT + 1, _AXIS + side * _INNER), (_GROOVE_RIGHT - 1, _AXIS + side * _OUTER))
        yield Shape(kind="ellipse", points=corners, fill="dark")


def _extension_line(start: float, end: float, height: float) -> Shape:
    return Shape(kind="line", points=((start, height), (end, height)), stroke="thin")


def _diameter(size: Value, radius: float, reaching: float, at: float) -> Iterator[Shape]:
    """Its dimension line stands `at` the left of what it measures."""
    for side in _SIDES:
        yield _extension_line(at - 2, reaching, _AXIS + side * radius)
    yield Shape(kind="dimension", points=((at, _AXIS + radius), (at, _AXIS - radius)), text=Text.of("Ø", size))


def _gland_height(height: Value) -> Iterator[Shape]:
    at = _RIGHT + 5
    for radius in (_INNER, _OUTER):
        yield _extension_line(_GROOVE_RIGHT, at + 2, _AXIS - radius)
    yield Shape(kind="dimension", points=((at, _AXIS - _INNER), (at, _AXIS - _OUTER)))
    middle = (at + 3, _AXIS - (_INNER + _OUTER) / 2)
    yield Shape(kind="label", points=(middle,), text=Text.of(height), anchor="start")


def _free_ring(diameter: Value, cord: Value) -> Iterator[Shape]:
    left = _FREE_RING - _FREE_CORD / 2
    right = _FREE_RING + _FREE_CORD / 2
    inner = _INNER - 1
    middle = inner + _FREE_CORD / 2
    for edge in (left, right):
        yield Shape(kind="line", points=((edge, _AXIS - middle), (edge, _AXIS + middle)))
    for side in _SIDES:
        corners = ((left, _AXIS + side * inner), (right, _AXIS + side * (inner + _FREE_CORD)))
        yield Shape(kind="ellipse", points=corners, fill="dark")
    yield Shape(kind="line", points=((left - 3, _AXIS), (right + 3, _AXIS)), stroke="axis")
    yield from _diameter(diameter, inner, reaching=_FREE_RING, at=left - 8)

    at = right + 5
    for radius in (inner, inner + _FREE_CORD):
        yield _extension_line(_FREE_RING, at + 2, _AXIS - radius)
    yield Shape(kind="dimension", points=((at, _AXIS - inner), (at, _AXIS - inner - _FREE_CORD)))
    yield Shape(kind="label", points=((at + 3, _AXIS - middle),), text=Text.of("Ø", cord), anchor="start")
