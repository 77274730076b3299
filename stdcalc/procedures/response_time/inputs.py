"""The blocks of a valve, as a case writes them."""

from collections.abc import Iterator
from typing import Annotated

from pydantic import Field

from stdcalc.case.fields import Choice
from stdcalc.extension import (
    Confidence,
    Inputs,
    Length,
    Name,
    NameKey,
    Number,
    Pressure,
    Problem,
    TableInput,
    Temperature,
    Word,
    default,
    measure,
    one_of,
)
from stdcalc.procedures.response_time.connections import check_connections

Area = Annotated[Number, measure("mm^2", scatters=True)]
Gap = Annotated[Number, measure("mm", at_least=0, scatters=True)]
Force = Annotated[Number, measure("N", at_least=0, scatters=True)]
Resistance = Annotated[Number, measure("ohm", at_least=0, scatters=True)]
Drop = Annotated[Number, measure("V", at_least=0, scatters=True)]
Duration = Annotated[Number, measure("s", at_most=100, scatters=True)]
Discharge = Annotated[Number, measure("", at_most=1, scatters=True)]
YesNo = Annotated[Word, Choice(("yes", "no"), (("true", "yes"), ("false", "no")))]

CIRCUIT = ("pole_area", "process_gap", "process_area", "neck_length", "neck_area", "permeability", "saturation")


class Supply(Inputs):
    kind: Annotated[Word, one_of("DC", "AC")] = default("DC")
    voltage: Annotated[Number, measure("V", scatters=True)]
    hold: Duration
    wait: Duration = default("2 s")
    discharge_resistance: Resistance | None = None
    clamp_voltage: Drop | None = None
    frequency: Annotated[Number, measure("Hz", at_most=5000, scatters=True)] | None = None
    phase: Annotated[Number, measure("deg", at_least=-720, at_most=720, scatters=True)] = default("0 deg")
    source_resistance: Resistance = default("0 ohm")
    diode_drop: Drop | None = None

    def check(self) -> Iterator[Problem]:
        if self.kind.word == "AC":
            yield from self.needs("frequency", "diode_drop", reason="for an AC supply")
            return
        yield from self.forbids("frequency", "phase", "source_resistance", "diode_drop", reason="with a DC supply")
        if not self.clamp_voltage:
            yield from self.needs(
                "discharge_resistance", reason="(or clamp_voltage) to carry the current at switch-off"
            )


class Wire(Inputs):
    diameter: Length
    turn_length: Length
    temperature: Temperature
    resistivity: Annotated[Number, measure("ohm*m", scatters=True)] = default("1.724e-8 ohm*m")
    temperature_coefficient: Annotated[Number, measure("1/K", at_least=0, scatters=True)] = default("0.00393 1/K")


class Solenoid(Inputs):
    moves: Name
    turns: Annotated[Number, measure("", at_least=1, scatters=True)] | None = None
    resistance: Annotated[Number, measure("ohm", scatters=True)] | None = None
    wire: Wire | None = None
    min_gap: Gap
    cone_angle: Annotated[Number, measure("deg", at_most=180, scatters=True)] = default("180 deg")
    pole_area: Area | None = None
    process_gap: Gap | None = None
    process_area: Area | None = None
    neck_length: Length | None = None
    neck_area: Area | None = None
    permeability: Annotated[Number, measure("", at_least=1, scatters=True)] | None = None
    saturation: Annotated[Number, measure("T", scatters=True)] | None = None
    table: TableInput | None = None

    def check(self) -> Iterator[Problem]:
        if self.wire:
            yield from self.forbids("resistance", reason="with 'wire', which gives it")
            yield from self.needs("turns", reason="for the length of the wire")
        else:
            yield from self.needs("resistance", reason="unless 'wire' describes the winding")
        if self.table:
            yield from self.forbids(*CIRCUIT, reason="with a table, which takes the place of the magnetic circuit")
            if self.turns and self.turns.scatter:
                yield self.problem("turns", "cannot scatter with a table, which holds for one number of turns")
        else:
            yield from self.needs("turns", *CIRCUIT, reason="for the magnetic circuit, unless 'table' is given")


class GasInputs(Inputs):
    name: Name | None = None
    heat_ratio: Annotated[Number, measure("", above=1, at_most=2, scatters=True)] | None = None
    gas_constant: Annotated[Number, measure("J/(kg*K)", scatters=True)] | None = None

    def check(self) -> Iterator[Problem]:
        if self.name:
            yield from self.forbids("heat_ratio", "gas_constant", reason="with a named gas")
        else:
            yield from self.needs("heat_ratio", "gas_constant", reason="unless 'name' names a real gas")


class Reservoir(Inputs):
    pressure: Pressure
    temperature: Temperature


class Chamber(Inputs):
    volume: Annotated[Number, measure("cm^3", scatters=True)]
    starts_as: Name | None = None
    pressure: Pressure | None = None
    temperature: Temperature | None = None
    heat_transfer: Annotated[Number, measure("W/K", at_least=0, scatters=True)] | None = None
    wall_temperature: Temperature | None = None

    def check(self) -> Iterator[Problem]:
        if self.starts_as:
            yield from self.forbids("pressure", "temperature", reason="with 'starts_as'")
        else:
            yield from self.needs("pressure", "temperature", reason="unless 'starts_as' names a reservoir")
        if self.heat_transfer or self.wall_temperature:
            yield from self.needs("heat_transfer", "wall_temperature", reason="for heat transfer to the wall")


class Face(Inputs):
    space: Name
    pushes: Annotated[Word, one_of("forward", "back")]
    diameter: Length
    inner_diameter: Length | None = None
    sweeps: YesNo = default("yes")


class Body(Inputs):
    mass: Annotated[Number, measure("g", scatters=True)]
    stroke: Length
    preload: Force
    stiffness: Annotated[Number, measure("N/mm", at_least=0, scatters=True)]
    static_friction: Force = default("0 N")
    sliding_friction: Force = default("0 N")
    damping: Annotated[Number, measure("N*s/m", at_least=0, scatters=True)] = default("0 N*s/m")
    faces: list[Face] | None = None


class Orifice(Inputs):
    inlet: Name = Field(alias="from")
    to: Name
    diameter: Length
    discharge: Discharge
    reverse_diameter: Length | None = None
    reverse_discharge: Discharge | None = None
    opened_by: Name | None = None
    closed_by: Name | None = None

    def check(self) -> Iterator[Problem]:
        if self.opened_by:
            yield from self.forbids("closed_by", reason="with 'opened_by'")


class ResponseTime(Inputs):
    supply: Supply
    solenoid: Solenoid
    bodies: dict[NameKey, Body]
    watch: Name | None = None
    gas: GasInputs | None = None
    reservoirs: dict[NameKey, Reservoir] | None = None
    chambers: dict[NameKey, Chamber] | None = None
    orifices: dict[NameKey, Orifice] | None = None
    confidence: Confidence = default("0.95")

    def check(self) -> Iterator[Problem]:
        if self.chambers:
            yield from self.needs("gas", reason="for the chambers")
        if len(self.bodies) > 1:
            yield from self.needs("watch", reason="to say which body's times are the valve's")
        yield from check_connections(self)
