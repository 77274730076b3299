"""The blocks on the sheet, and in the row of parameters that the solver reads.

A simulation draws the inputs in the order in which they are read here, so that order is part of what a seed means.
"""

from dataclasses import dataclass

import numpy as np

from stdcalc.extension import EXTENSION, Number, Sheet, Text, Value, Word, quoted
from stdcalc.extension.functions import PI, constant, sin, total
from stdcalc.models.real_gas import Gas
from stdcalc.models.valve import layout as at
from stdcalc.models.valve.layout import Grid, Integers, RealGas, Wiring
from stdcalc.procedures.common.gas.naming import named_gas
from stdcalc.procedures.response_time.blocks import CIRCUIT, Body, Face, Solenoid
from stdcalc.procedures.response_time.friction import friction_with_seals
from stdcalc.procedures.response_time.inputs import ResponseTime
from stdcalc.procedures.response_time.magnet import read_tables
from stdcalc.procedures.response_time.texts import BODY, CHAMBER, SOLENOID, TEXTS
from stdcalc.procedures.response_time.valve import Slot, Valve

_RESISTIVITY_AT = constant(293.15, "K")
# A real gas's table reaches these multiples of the starting densities and temperatures.
_DENSEST = 2.5
_COLDEST = 0.25
_HOTTEST = 3


@dataclass(frozen=True)
class _PressedFace:
    body: str
    face: Face
    area: Value
    stroke: Value


@dataclass(frozen=True)
class _WorkingGas:
    heat_ratio: Slot
    constant: Slot
    table: RealGas = at.IDEAL_GAS
    real: Gas | None = None


def assemble(sheet: Sheet, inputs: ResponseTime) -> Valve:
    electrical = _electrical(sheet, inputs)

    parts = {name: _block(sheet, name, number) for number, name in enumerate(inputs.bodies, 1)}
    bodies: list[Slot] = []
    faces: list[_PressedFace] = []
    for name, body in inputs.bodies.items():
        bodies += _body(parts[name], body)
        faces += _faces(parts[name], name, body)

    spaces = _spaces(sheet, inputs, faces)
    orifices = _orifices(sheet, inputs)
    gas = _gas(sheet, inputs, spaces)
    slots = [*electrical, gas.heat_ratio, gas.constant, *bodies, *spaces, *orifices, *(each.area for each in faces)]

    tables = None
    if inputs.solenoid.table:
        tables = read_tables(sheet, inputs, slots)
        slots += tables.weights
        if not tables.is_in_ampere_turns:
            slots[at.TURNS] = constant(1)

    names = list(inputs.bodies)
    wiring = Wiring(
        bodies=len(names),
        chambers=len(inputs.chambers or ()),
        spaces=len(inputs.space_names),
        orifices=len(inputs.orifices or ()),
        faces=len(faces),
        armature=names.index(inputs.solenoid.moves.word),
        watched=names.index(inputs.watched_body),
        alternating=inputs.supply.is_alternating,
        face_links=_face_links(inputs, faces),
        orifice_links=_orifice_links(inputs),
        magnet=tables.curved if tables else at.NO_MAGNET_TABLE,
        gas=gas.table,
    )
    return Valve(wiring, slots, parts, tables, gas.real)


def _read(sheet: Sheet, *numbers: Number | None) -> list[Slot]:
    return [sheet.read(number) if number else None for number in numbers]


def _block(sheet: Sheet, name: str, number: int) -> Sheet:
    return sheet.part(name, Text.of(name), str(number))


def _electrical(sheet: Sheet, inputs: ResponseTime) -> list[Slot]:
    supply = inputs.supply
    solenoid = inputs.solenoid
    sheet.read(supply.kind)
    sheet.read(solenoid.moves)
    slots: list[Slot]
    if supply.is_alternating:
        slots = [sheet.read(supply.voltage, named="rms_voltage")]
        slots += _read(sheet, supply.frequency, supply.phase, supply.source_resistance, supply.diode_drop)
    else:
        slots = [sheet.read(supply.voltage), None, None, None, None]
    slots += _read(sheet, supply.discharge_resistance, supply.clamp_voltage, supply.hold, supply.wait)
    slots.append(_resistance(sheet, solenoid))
    slots += _read(sheet, solenoid.turns, solenoid.min_gap)
    slots.append(sheet.step("cone_sine", sin(sheet.read(solenoid.cone_angle) / 2), SOLENOID))
    return slots + _read(sheet, *(getattr(solenoid, key) for key in CIRCUIT))


def _resistance(sheet: Sheet, solenoid: Solenoid) -> Value:
    if solenoid.resistance:
        return sheet.read(solenoid.resistance)
    assert solenoid.wire and solenoid.turns
    wire = solenoid.wire
    coefficient = sheet.read(wire.temperature_coefficient)
    warming = coefficient * (sheet.read(wire.temperature, "K", "wire_temperature") - _RESISTIVITY_AT)
    sheet.model.valid_while(warming > -1, wire.temperature, TEXTS.error("wire-too-cold"))
    resistivity = sheet.step("hot_resistivity", sheet.read(wire.resistivity) * (1 + warming), SOLENOID)
    section = PI * sheet.read(wire.diameter, named="wire_diameter") ** 2 / 4
    resistance = resistivity * sheet.read(wire.turn_length) * sheet.read(solenoid.turns) / section
    return sheet.step("resistance", resistance, SOLENOID, "ohm")


def _body(sheet: Sheet, body: Body) -> list[Slot]:
    slots = _read(sheet, body.mass, body.stroke, body.preload, body.stiffness)
    static = sheet.read(body.static_friction)
    sliding = sheet.read(body.sliding_friction)
    damping = sheet.read(body.damping)
    sheet.model.valid_while(sliding <= static, body.sliding_friction, TEXTS.error("sliding-above-static"))
    if body.seals:
        friction = friction_with_seals(sheet, body)
        return [*slots, friction.static, friction.sliding, damping]
    return [*slots, static, sliding, damping]


def _faces(sheet: Sheet, name: str, body: Body) -> list[_PressedFace]:
    faces = []
    for number, face in enumerate(body.faces or (), 1):
        label = sheet.text(f"face.{face.pushes.word}", body=name, space=face.space.word)
        part = sheet.part(f"face{number}", label, f"{sheet.mark},{number}")
        if not face.sweeps.default:
            part.read(face.sweeps)
        square = part.read(face.diameter) ** 2
        if face.inner_diameter:
            square = square - part.read(face.inner_diameter) ** 2
            part.model.valid_while(square > 0, face.inner_diameter, TEXTS.error("inner-above-outer"))
        area = part.step("area", PI * square / 4, BODY, "mm^2")
        faces.append(_PressedFace(name, face, area, sheet.read(body.stroke)))
    return faces


def _sweeps(inputs: ResponseTime, face: Face) -> bool:
    return face.space.word in (inputs.chambers or ()) and face.sweeps.word == "yes"


def _spaces(sheet: Sheet, inputs: ResponseTime, faces: list[_PressedFace]) -> list[Slot]:
    reservoirs = {}
    for number, (name, reservoir) in enumerate((inputs.reservoirs or {}).items(), 1):
        reservoirs[name] = _read(_block(sheet, name, number), reservoir.pressure, reservoir.temperature)

    slots: list[Slot] = []
    for number, (name, chamber) in enumerate((inputs.chambers or {}).items(), len(reservoirs) + 1):
        part = _block(sheet, name, number)
        if chamber.starts_as:
            part.read(chamber.starts_as)
            slots += reservoirs[chamber.starts_as.word]
        else:
            slots += _read(part, chamber.pressure, chamber.temperature)
        slots += _read(part, chamber.volume, chamber.heat_transfer, chamber.wall_temperature)
        own_faces = [each for each in faces if each.face.space.word == name and _sweeps(inputs, each.face)]
        if swept := [each.area * each.stroke for each in own_faces if each.face.sign < 0]:
            volume = part.read(chamber.volume)
            least = part.step("least_volume", volume - total(swept), CHAMBER)
            cause = TEXTS.error("chamber-closes", name=quoted(name), least=least)
            part.model.valid_while(least > 1e-9 * volume, chamber.volume, cause)

    for state in reservoirs.values():
        slots += [*state, None, None, None]
    return slots


def _orifices(sheet: Sheet, inputs: ResponseTime) -> list[Slot]:
    slots: list[Slot] = []
    for number, (name, orifice) in enumerate((inputs.orifices or {}).items(), 1):
        part = sheet.part(name, Text.of(f"{name} ({orifice.inlet.word} → {orifice.to.word})"), f"o{number}")
        if orifice.seat_body:
            part.read(orifice.seat_body)
        slots += _read(part, orifice.diameter, orifice.discharge)
        slots.append(part.read(orifice.reverse_diameter or orifice.diameter))
        slots.append(part.read(orifice.reverse_discharge or orifice.discharge))
    return slots


def _gas(sheet: Sheet, inputs: ResponseTime, spaces: list[Slot]) -> _WorkingGas:
    gas = inputs.gas
    if gas is None:
        # Without a chamber no property of the gas enters, but the solver still sets up each space.
        return _WorkingGas(constant(1.4), constant(287.0, "J/(kg*K)"))
    if gas.name:
        return _real_gas(sheet, gas.name, spaces)
    heat_ratio, gas_constant = _read(sheet, gas.heat_ratio, gas.gas_constant)
    return _WorkingGas(heat_ratio, gas_constant)


def _real_gas(sheet: Sheet, word: Word, spaces: list[Slot]) -> _WorkingGas:
    pressures = [slot.si for slot in spaces[at.PRESSURE :: at.SPACE] if slot is not None] or [1e5]
    temperatures = [slot.si for slot in spaces[at.TEMPERATURE :: at.SPACE] if slot is not None] or [293.15]
    name = sheet.read(word)
    with named_gas(word) as gas:
        densest = max(map(gas.density, pressures, temperatures))
        heat_ratio = gas.heat_ratio(max(temperatures))
        states = gas.state_table(_DENSEST * densest, _COLDEST * min(temperatures), _HOTTEST * max(temperatures))
    sheet.model.uses_library("coolprop")
    grid = Grid.of(states.energy[None], states.compressibility[None])
    return _WorkingGas(
        heat_ratio=sheet.computed("heat_ratio", heat_ratio, EXTENSION, "coolprop", [name]),
        constant=sheet.computed("gas_constant", gas.constant, EXTENSION, "coolprop", [name], "J/(kg*K)"),
        table=RealGas(states.density_step, states.first_temperature, states.temperature_step, grid),
        real=gas,
    )


def _face_links(inputs: ResponseTime, faces: list[_PressedFace]) -> Integers:
    links = np.zeros((len(faces), at.FACE_LINK), np.int64)
    for link, each in zip(links, faces, strict=True):
        link[at.FACE_BODY] = list(inputs.bodies).index(each.body)
        link[at.FACE_SPACE] = inputs.space_names.index(each.face.space.word)
        link[at.FACE_SIGN] = each.face.sign
        link[at.FACE_SWEEPS] = _sweeps(inputs, each.face)
    return links


def _orifice_links(inputs: ResponseTime) -> Integers:
    orifices = list((inputs.orifices or {}).values())
    links = np.zeros((len(orifices), at.ORIFICE_LINK), np.int64)
    for link, orifice in zip(links, orifices, strict=True):
        link[at.FROM_SPACE] = inputs.space_names.index(orifice.inlet.word)
        link[at.TO_SPACE] = inputs.space_names.index(orifice.to.word)
        link[at.SEAT_BODY] = list(inputs.bodies).index(orifice.seat_body.word) if orifice.seat_body else at.NO_BODY
        link[at.SEAT_CLOSES] = orifice.closed_by is not None
    return links
