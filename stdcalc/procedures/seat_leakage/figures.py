"""Half the section of the closed seat, with its sizes and loads. All coordinates are millimetres on the page."""

from collections.abc import Iterator
from dataclasses import dataclass

from stdcalc.extension import Shape, Sheet, Text, Value
from stdcalc.procedures.seat_leakage.inputs import SeatLeakage

_WIDTH = 150
_HEIGHT = 74
# Across the page
_AXIS = 8
_INNER_EDGE = 58
_OUTER_EDGE = 74
_POPPET_EDGE = 92
_BODY_EDGE = 118
# Down the page
_POPPET_TOP = 14
_JOINT = 30
_BODY_TOP = 44
_BOTTOM = 54


@dataclass(frozen=True)
class _Edge:
    radius: Value
    pressure: Value


def draw_section(sheet: Sheet, seat: SeatLeakage) -> None:
    high = _Edge(sheet.read(seat.radius_high), sheet.read(seat.pressure_high))
    low = _Edge(sheet.read(seat.radius_low), sheet.read(seat.pressure_low))
    flows_outward = seat.radius_high.si < seat.radius_low.si
    inner, outer = (high, low) if flows_outward else (low, high)
    between = (_JOINT + _BODY_TOP) / 2
    shapes = [
        *_parts(sheet),
        *_force(sheet.read(seat.sealing_force)),
        *_leak(sheet, flows_outward),
        Shape(kind="label", points=(((_AXIS + _INNER_EDGE) / 2, _BODY_TOP),), text=Text.of(inner.pressure)),
        Shape(kind="label", points=((_POPPET_EDGE + 16, between),), text=Text.of(outer.pressure)),
        *_radius(inner.radius, _INNER_EDGE, _BOTTOM + 8),
        *_radius(outer.radius, _OUTER_EDGE, _BOTTOM + 16),
        Shape(kind="line", points=((_AXIS, _POPPET_TOP), (_AXIS, _HEIGHT - 1)), stroke="axis"),
    ]
    sheet.exhibits.drawing("section", _WIDTH, _HEIGHT, shapes)


def _parts(sheet: Sheet) -> Iterator[Shape]:
    polymer = ((_AXIS, _POPPET_TOP), (_POPPET_EDGE, _POPPET_TOP), (_POPPET_EDGE, _JOINT), (_AXIS, _JOINT))
    yield Shape(kind="polygon", points=polymer, fill="light")
    middle = ((_AXIS + _POPPET_EDGE) / 2, (_POPPET_TOP + _JOINT) / 2)
    yield Shape(kind="label", points=(middle,), text=sheet.text("drawn.polymer"))
    metal = (
        (_INNER_EDGE, _JOINT),
        (_OUTER_EDGE, _JOINT),
        (_OUTER_EDGE, _BODY_TOP),
        (_BODY_EDGE, _BODY_TOP),
        (_BODY_EDGE, _BOTTOM),
        (_INNER_EDGE, _BOTTOM),
    )
    yield Shape(kind="polygon", points=metal, fill="hatched")
    beside = (_BODY_EDGE + 2, (_BODY_TOP + _BOTTOM) / 2)
    yield Shape(kind="label", points=(beside,), text=sheet.text("drawn.metal"), anchor="start")


def _force(force: Value) -> Iterator[Shape]:
    yield Shape(kind="arrow", points=((_AXIS, 1), (_AXIS, _POPPET_TOP)))
    yield Shape(kind="label", points=((_AXIS + 2, _POPPET_TOP / 2),), text=Text.of(force), anchor="start")


def _leak(sheet: Sheet, flows_outward: bool) -> Iterator[Shape]:
    """On the low-pressure side of the joint."""
    start = _OUTER_EDGE + 1 if flows_outward else _INNER_EDGE - 1
    end = start + (14 if flows_outward else -14)
    yield Shape(kind="arrow", points=((start, _JOINT + 2.5), (end, _JOINT + 2.5)), stroke="dashed")
    yield Shape(kind="label", points=(((start + end) / 2, _JOINT + 6.5),), text=sheet.text("drawn.leak"))


def _radius(size: Value, edge: float, at: float) -> Iterator[Shape]:
    yield Shape(kind="line", points=((edge, _BODY_TOP), (edge, at + 2)), stroke="thin")
    yield Shape(kind="dimension", points=((_AXIS, at), (edge, at)), text=Text.of("R", size))
