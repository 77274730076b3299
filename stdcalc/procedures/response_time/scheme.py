"""The valve's scheme, drawn from its blocks in four columns: the drive, the bodies, the spaces and the orifices."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from stdcalc.extension import Shape, Sheet, Text
from stdcalc.procedures.response_time.blocks import Orifice
from stdcalc.procedures.response_time.inputs import ResponseTime

# All sizes are millimetres on the page.
_WIDTH = 165
_MOST_HEIGHT = 200
_ROW_PITCH = 20
_BOX_WIDTH = 26
_BOX_HEIGHT = 9
_DRIVE_AT = 1
_BODIES_AT = 35
_SPACES_AT = 83
_ORIFICES_AT = 127
_ORIFICE_SIZE = 6
_LINE_HEIGHT = 4
_LONGEST_NAME = 13


@dataclass(frozen=True)
class _Box:
    left: float
    middle: float
    height: float
    width: float = _BOX_WIDTH

    @property
    def right(self) -> float:
        return self.left + self.width

    @property
    def top(self) -> float:
        return self.middle - self.height / 2

    @property
    def bottom(self) -> float:
        return self.middle + self.height / 2

    @property
    def centre(self) -> float:
        return self.left + self.width / 2

    @property
    def corners(self) -> tuple[tuple[float, float], ...]:
        return (self.left, self.top), (self.right, self.top), (self.right, self.bottom), (self.left, self.bottom)

    def label(self, text: Text) -> Shape:
        return Shape(kind="label", points=((self.centre, self.middle),), text=text)


def draw_scheme(sheet: Sheet, inputs: ResponseTime) -> None:
    orifices = inputs.orifices or {}
    space_names = _from_high_to_low_pressure(inputs)
    rows = max(len(inputs.bodies), len(space_names), len(orifices), 2)
    height = min(rows * _ROW_PITCH, _MOST_HEIGHT)
    bodies = _column(list(inputs.bodies), _BODIES_AT, height)
    spaces = _column(space_names, _SPACES_AT, height)
    throttles = _column(list(orifices), _ORIFICES_AT, height)

    shapes = list(_drive(sheet, inputs, bodies[inputs.solenoid.moves.word], height))
    for name, body in inputs.bodies.items():
        box = bodies[name]
        shapes += [Shape(kind="polygon", points=box.corners, fill="light"), box.label(_shortened(name))]
        faces = sorted(body.faces or (), key=lambda face: spaces[face.space.word].middle)
        for number, face in enumerate(faces, 1):
            space = spaces[face.space.word]
            end = (box.right, box.top + box.height * number / (len(faces) + 1))
            is_forward = face.sign > 0
            shapes.append(
                Shape(kind="arrow", points=((space.left, space.middle), end), stroke="thin" if is_forward else "dashed")
            )
    for name, box in spaces.items():
        if name in (inputs.chambers or ()):
            shapes.append(Shape(kind="polygon", points=box.corners, fill="white"))
        else:
            shapes.append(Shape(kind="ellipse", points=((box.left, box.top), (box.right, box.bottom)), fill="white"))
        shapes.append(box.label(_shortened(name)))
    for name, orifice in orifices.items():
        shapes += _orifice(sheet, name, orifice, throttles[name], spaces)
    sheet.exhibits.drawing("scheme", _WIDTH, height, shapes, bodies=list(inputs.bodies))


def _from_high_to_low_pressure(inputs: ResponseTime) -> list[str]:
    """The supply on top, then the chambers, then the other reservoirs, so that the gas flows down the page."""
    reservoirs = inputs.reservoirs or {}
    names = sorted(reservoirs, key=lambda name: -reservoirs[name].pressure.si)
    return [*names[:1], *(inputs.chambers or ()), *names[1:]]


def _column(names: Sequence[str], left: float, height: float) -> dict[str, _Box]:
    pitch = height / max(len(names), 1)
    return {name: _Box(left, (row + 0.5) * pitch, min(_BOX_HEIGHT, 0.85 * pitch)) for row, name in enumerate(names)}


def _shortened(name: str) -> Text:
    return Text.of(name if len(name) <= _LONGEST_NAME else name[: _LONGEST_NAME - 1] + "…")


def _drive(sheet: Sheet, inputs: ResponseTime, armature: _Box, height: float) -> Iterator[Shape]:
    """The solenoid beside the armature, and its supply on the side that has more room."""
    solenoid = _Box(_DRIVE_AT, min(max(armature.middle, _BOX_HEIGHT), height - _BOX_HEIGHT), _BOX_HEIGHT)
    towards_supply = 1 if solenoid.middle < height / 2 else -1
    supply_at = solenoid.middle + towards_supply * 1.5 * _BOX_HEIGHT
    yield Shape(kind="polygon", points=solenoid.corners, fill="white")
    yield solenoid.label(sheet.naming("solenoid").title)
    yield Shape(kind="arrow", points=((solenoid.right, solenoid.middle), (armature.left, armature.middle)))

    symbol = "~" if inputs.supply.is_alternating else "="
    yield Shape(kind="label", points=((solenoid.centre, supply_at),), text=Text.of(f"{symbol} U"))
    edge = solenoid.middle + towards_supply * _BOX_HEIGHT / 2
    yield Shape(kind="arrow", points=((solenoid.centre, supply_at - towards_supply * 3), (solenoid.centre, edge)))


def _orifice(sheet: Sheet, name: str, orifice: Orifice, box: _Box, spaces: dict[str, _Box]) -> Iterator[Shape]:
    """Two triangles, point to point; a seat's are filled."""
    symbol = _Box(box.left, box.middle, min(_ORIFICE_SIZE, box.height), _ORIFICE_SIZE)
    top_left, top_right, bottom_right, bottom_left = symbol.corners
    outline = (top_left, top_right, bottom_left, bottom_right)
    yield Shape(kind="polygon", points=outline, fill="dark" if orifice.seat_body else "white")

    source = spaces[orifice.inlet.word]
    sink = spaces[orifice.to.word]
    flows_down = source.middle < sink.middle
    entry = (symbol.centre, symbol.top if flows_down else symbol.bottom)
    exit_ = (symbol.centre, symbol.bottom if flows_down else symbol.top)
    beyond = symbol.height / 3 if flows_down else -symbol.height / 3
    yield Shape(kind="line", points=((source.right, source.middle), (entry[0], entry[1] - beyond), entry))
    yield Shape(kind="arrow", points=(exit_, (exit_[0], exit_[1] + beyond), (sink.right, sink.middle)))

    lines = [_shortened(name)]
    if orifice.seat_body and box.height == _BOX_HEIGHT:
        key = "scheme.opened-by" if orifice.opened_by else "scheme.closed-by"
        lines += [sheet.text(key), _shortened(orifice.seat_body.word)]
    for number, line in enumerate(lines):
        point = (symbol.right + 2, symbol.middle + (number - (len(lines) - 1) / 2) * _LINE_HEIGHT)
        yield Shape(kind="label", points=(point,), text=line, anchor="start")
