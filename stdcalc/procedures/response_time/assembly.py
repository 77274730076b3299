"""The blocks on the sheet, and in the row of parameters that the solver reads."""

import math
from dataclasses import dataclass

import numpy as np

from stdcalc.extension import EXTENSION, Number, Sheet, Text, UnplacedError, Value, quoted
from stdcalc.extension.functions import PI, constant, sin, total
from stdcalc.models.arrays import Floats
from stdcalc.models.real_gas import Gas
from stdcalc.models.valve import layout as at
from stdcalc.models.valve.layout import Wiring
from stdcalc.models.valve.magnet_table import NO_TABLE
from stdcalc.papers import TIMOFEEV
from stdcalc.procedures.response_time.inputs import CIRCUIT, Body, ResponseTime, Solenoid
from stdcalc.procedures.response_time.magnet import read_magnet

SOLENOID, BODY, CHAMBER, ORIFICE = map(TIMOFEEV.passage, ("solenoid", "body", "chamber", "orifice"))
_RESISTIVITY_AT = constant(293.15, "K")

Slot = Value | None


@dataclass(frozen=True)
class Valve:
    """`slots` is the row of parameters in the order of `layout`; None is an unused 0."""

    wiring: Wiring
    slots: list[Slot]
    bodies: dict[str, Sheet]
    tables: list[Value]
    # A magnet table interpolated by straight lines; empty without one.
    straight_magnet: Floats

    def __getitem__(self, slot: int) -> Value:
        value = self.slots[slot]
        assert value is not None
        return value

    @property
    def row(self) -> Floats:
        return np.array([0.0 if slot is None else slot.si for slot in self.slots])

    @property
    def stroke(self) -> Value:
        return self[at.FIXED + at.BODY * self.wiring.armature + at.STROKE]


def _read(sheet: Sheet, *numbers: Number | None) -> list[Slot]:
    return [sheet.read(number) if number else None for number in numbers]


def _block(sheet: Sheet, name: str, number: int) -> Sheet:
    return sheet.part(name, Text.of(name), str(number))


def _resistance(sheet: Sheet, solenoid: Solenoid) -> Value:
    if solenoid.resistance:
        return sheet.read(solenoid.resistance)
    assert solenoid.wire and solenoid.turns
    wire = solenoid.wire
    warming = sheet.read(wire.temperature_coefficient) * (
        sheet.read(wire.temperature, "K", "wire_temperature") - _RESISTIVITY_AT
    )
    sheet.model.valid_while(
        warming > -1, wire.temperature, "is too cold for a resistivity that is linear in temperature"
    )
    resistivity = sheet.step("hot_resistivity", sheet.read(wire.resistivity) * (1 + warming), SOLENOID)
    section = PI * sheet.read(wire.diameter, named="wire_diameter") ** 2 / 4
    return sheet.step(
        "resistance", resistivity * sheet.read(wire.turn_length) * sheet.read(solenoid.turns) / section, SOLENOID, "ohm"
    )


def _electrical(sheet: Sheet, inputs: ResponseTime) -> list[Slot]:
    supply, solenoid = inputs.supply, inputs.solenoid
    sheet.read(supply.kind)
    sheet.read(solenoid.moves)
    mains = (supply.frequency, supply.phase, supply.source_resistance, supply.diode_drop)
    return [
        sheet.read(supply.voltage, named="rms_voltage" if supply.kind.word == "AC" else None),
        *(_read(sheet, *mains) if supply.kind.word == "AC" else [None] * len(mains)),
        *_read(sheet, supply.discharge_resistance, supply.clamp_voltage, supply.hold, supply.wait),
        _resistance(sheet, solenoid),
        *_read(sheet, solenoid.turns, solenoid.min_gap),
        sheet.step("cone_sine", sin(sheet.read(solenoid.cone_angle) / 2), SOLENOID),
        *_read(sheet, *(getattr(solenoid, key) for key in CIRCUIT)),
    ]


def _body(sheet: Sheet, body: Body) -> tuple[list[Slot], list[Value]]:
    """Its parameters, and the area of each face."""
    friction = (body.static_friction, body.sliding_friction)
    slots = _read(sheet, body.mass, body.stroke, body.preload, body.stiffness, *friction, body.damping)
    static, sliding = map(sheet.read, friction)
    sheet.model.valid_while(sliding <= static, body.sliding_friction, "must not exceed static_friction")
    areas = []
    for number, face in enumerate(body.faces or (), 1):
        assert sheet.label
        label = sheet.text(f"face.{face.pushes.word}", body=sheet.label, space=face.space.word)
        part = sheet.part(f"face{number}", label, f"{sheet.mark},{number}")
        if not face.sweeps.default:
            part.read(face.sweeps)
        square = part.read(face.diameter) ** 2
        if face.inner_diameter:
            square = square - part.read(face.inner_diameter) ** 2
            part.model.valid_while(square > 0, face.inner_diameter, "must be less than the diameter")
        areas.append(part.step("area", PI * square / 4, BODY, "mm^2"))
    return slots, areas


def _spaces(sheet: Sheet, inputs: ResponseTime, swept: dict[str, list[Value]]) -> list[Slot]:
    reservoirs = {
        name: _read(_block(sheet, name, number), reservoir.pressure, reservoir.temperature)
        for number, (name, reservoir) in enumerate((inputs.reservoirs or {}).items(), 1)
    }
    slots: list[Slot] = []
    for number, (name, chamber) in enumerate((inputs.chambers or {}).items(), len(reservoirs) + 1):
        part = _block(sheet, name, number)
        if chamber.starts_as:
            part.read(chamber.starts_as)
        slots += (
            reservoirs[chamber.starts_as.word]
            if chamber.starts_as
            else _read(part, chamber.pressure, chamber.temperature)
        )
        slots += _read(part, chamber.volume, chamber.heat_transfer, chamber.wall_temperature)
        if name in swept:
            least = part.step("least_volume", part.read(chamber.volume) - total(swept[name]), CHAMBER)
            message = f"the stroke would close the chamber {quoted(name)} to {least.say('en')}; enlarge it"
            part.model.valid_while(least > 1e-9 * part.read(chamber.volume), chamber.volume, message)
    return slots + [slot for state in reservoirs.values() for slot in (*state, None, None, None)]


def _orifices(sheet: Sheet, inputs: ResponseTime, spaces: list[str]) -> tuple[list[Slot], list[tuple[int, ...]]]:
    slots, rows = [], []
    for number, (name, orifice) in enumerate((inputs.orifices or {}).items(), 1):
        seat, ends = orifice.opened_by or orifice.closed_by, (orifice.inlet.word, orifice.to.word)
        part = sheet.part(name, Text.of(f"{name} ({ends[0]} → {ends[1]})"), f"o{number}")
        if seat:
            part.read(seat)
        reverse = (orifice.reverse_diameter or orifice.diameter, orifice.reverse_discharge or orifice.discharge)
        slots += _read(part, orifice.diameter, orifice.discharge, *reverse)
        body = list(inputs.bodies).index(seat.word) if seat else -1
        rows.append((*map(spaces.index, ends), body, int(orifice.closed_by is not None)))
    return slots, rows


def _gas(sheet: Sheet, inputs: ResponseTime, spaces: list[Slot]) -> tuple[list[Slot], Floats, Floats]:
    """The heat ratio and gas constant, and the real gas's grid and table."""
    gas, ideal = inputs.gas, (np.empty(0), np.empty((0, 0, 0)))
    if gas is None:
        # Without a chamber no property of the gas enters, but the solver still sets up each space.
        return [constant(1.4), constant(287.0, "J/(kg*K)")], *ideal
    if gas.name is None:
        return _read(sheet, gas.heat_ratio, gas.gas_constant), *ideal
    pressures, temperatures = (
        [slot.si for slot in spaces[offset :: at.SPACE] if slot is not None] for offset in (at.PRESSURE, at.TEMPERATURE)
    )
    name = sheet.read(gas.name)
    try:
        real = Gas(gas.name.word)
        densest = max(map(real.density, pressures or [1e5], temperatures or [293.15]))
        k = real.heat_ratio(max(temperatures, default=293.15))
        table, grid = real.state_table(
            2.5 * densest, 0.25 * min(temperatures, default=293.15), 3 * max(temperatures, default=293.15)
        )
    except UnplacedError as error:
        raise gas.name.refusal(str(error)) from None
    sheet.model.uses_library("coolprop")
    ratio = sheet.computed("heat_ratio", k, EXTENSION, "coolprop", [name])
    return (
        [ratio, sheet.computed("gas_constant", real.constant, EXTENSION, "coolprop", [name], "J/(kg*K)")],
        grid,
        table,
    )


def assemble(sheet: Sheet, inputs: ResponseTime) -> Valve:
    chambers, names = list(inputs.chambers or ()), list(inputs.bodies)
    spaces = chambers + list(inputs.reservoirs or ())
    fixed = _electrical(sheet, inputs)
    parts = {name: _block(sheet, name, number) for number, name in enumerate(names, 1)}
    bodies: list[Slot] = []
    areas: list[Slot] = []
    faces, swept = [], dict[str, list[Value]]()
    for name, body in inputs.bodies.items():
        slots, own = _body(parts[name], body)
        bodies, areas = bodies + slots, [*areas, *own]
        for face, area in zip(body.faces or (), own, strict=True):
            sweeps, sign = (
                face.space.word in chambers and face.sweeps.word == "yes",
                1 if face.pushes.word == "forward" else -1,
            )
            faces.append((names.index(name), spaces.index(face.space.word), sign, int(sweeps)))
            if sweeps and sign < 0:
                swept.setdefault(face.space.word, []).append(area * parts[name].read(body.stroke))
    states = _spaces(sheet, inputs, swept)
    openings, orifices = _orifices(sheet, inputs, spaces)
    constants, gas_grid, gas_table = _gas(sheet, inputs, states)
    slots = [*fixed, *constants, *bodies, *states, *openings, *areas]

    armature, alternating = names.index(inputs.solenoid.moves.word), inputs.supply.kind.word == "AC"
    magnet = NO_TABLE
    tables = []
    if inputs.solenoid.table:
        row = [0.0 if slot is None else slot.si for slot in slots]
        widest = row[at.MIN_GAP] + row[at.FIXED + at.BODY * armature + at.STROKE] * row[at.CONE_SINE]
        peak = row[at.VOLTAGE] * (math.sqrt(2) if alternating else 1) / (row[at.RESISTANCE] + row[at.SOURCE_RESISTANCE])
        given, magnet = read_magnet(inputs.solenoid.table, (row[at.MIN_GAP], widest), peak)
        tables.append(sheet.read(given))
    watched = names.index(inputs.watch.word) if inputs.watch else armature
    wiring = Wiring(
        bodies=len(names),
        chambers=len(chambers),
        spaces=len(spaces),
        armature=armature,
        watched=watched,
        alternating=alternating,
        faces=np.array(faces, np.int64).reshape(-1, 4),
        orifices=np.array(orifices, np.int64).reshape(-1, 4),
        currents=magnet.currents,
        gaps=magnet.gaps,
        magnet=magnet.curved,
        gas_grid=gas_grid,
        gas=gas_table,
    )
    return Valve(wiring, slots, parts, tables, magnet.straight)
