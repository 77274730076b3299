"""The blocks of a valve, as a case writes them."""

from collections.abc import Iterator
from typing import Annotated

from pydantic import Field

from stdcalc.extension import (
    Factor,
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
from stdcalc.extension.readers import Choice
from stdcalc.procedures.common.ring.inputs import Ring
from stdcalc.procedures.response_time.texts import TEXTS

Area = Annotated[Number, measure("mm^2", scatters=True)]
Gap = Annotated[Number, measure("mm", at_least=0, scatters=True)]
Force = Annotated[Number, measure("N", at_least=0, scatters=True)]
Resistance = Annotated[Number, measure("ohm", at_least=0, scatters=True)]
Drop = Annotated[Number, measure("V", at_least=0, scatters=True)]
Duration = Annotated[Number, measure("s", at_most=100, scatters=True)]
Discharge = Annotated[Number, measure("", at_most=1, scatters=True)]
YesNo = Annotated[Word, Choice(("yes", "no"), (("true", "yes"), ("false", "no")))]

CIRCUIT = ("pole_area", "process_gap", "process_area", "neck_length", "neck_area", "permeability", "saturation")
# The sizes whose effect further magnet tables can give.
TABULATED_SIZES = ("process_gap", "neck_length", "neck_area")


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

    @property
    def is_alternating(self) -> bool:
        return self.kind.word == "AC"

    def check(self) -> Iterator[Problem]:
        if self.is_alternating:
            yield from self.needs("frequency", "diode_drop", reason=TEXTS.error("for-ac"))
            return
        yield from self.forbids("frequency", "phase", "source_resistance", "diode_drop", reason=TEXTS.error("with-dc"))
        if not self.clamp_voltage:
            yield from self.needs("discharge_resistance", reason=TEXTS.error("for-switch-off"))


class Wire(Inputs):
    diameter: Length
    turn_length: Length
    temperature: Temperature
    resistivity: Annotated[Number, measure("ohm*m", scatters=True)] = default("1.724e-8 ohm*m")
    temperature_coefficient: Annotated[Number, measure("1/K", at_least=0, scatters=True)] = default("0.00393 1/K")


class FurtherTable(Inputs):
    """The magnet with one size at an extreme."""

    process_gap: Annotated[Number, measure("mm", at_least=0)] | None = None
    neck_length: Annotated[Number, measure("mm")] | None = None
    neck_area: Annotated[Number, measure("mm^2")] | None = None
    table: TableInput

    def check(self) -> Iterator[Problem]:
        if len(self.stated(*TABULATED_SIZES)) != 1:
            yield Problem(self.place, TEXTS.error("one-size-to-a-table", sizes=list(TABULATED_SIZES)))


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
    further_tables: list[FurtherTable] | None = None

    def check(self) -> Iterator[Problem]:
        if self.wire:
            yield from self.forbids("resistance", reason=TEXTS.error("with-wire"))
            yield from self.needs("turns", reason=TEXTS.error("for-wire"))
        else:
            yield from self.needs("resistance", reason=TEXTS.error("unless-wire"))
        if not self.table:
            yield from self.needs("turns", *CIRCUIT, reason=TEXTS.error("for-circuit"))
            if self.further_tables:
                yield from self.needs("table", reason=TEXTS.error("for-further-tables"))
            return
        varied = [size for size in TABULATED_SIZES if self.tables_over(size)]
        yield from self.forbids(*(key for key in CIRCUIT if key not in varied), reason=TEXTS.error("with-table"))
        yield from self.needs(*varied, reason=TEXTS.error("for-further-tables"))
        for size in self.stated(*varied):
            extremes = [getattr(further, size).si for further in self.tables_over(size)]
            if len(extremes) != 2 or not extremes[0] < getattr(self, size).si < extremes[1]:
                yield self.problem(size, TEXTS.error("two-tables-to-a-size"))

    def tables_over(self, size: str) -> list[FurtherTable]:
        """The further tables in which this size differs, the smallest size first."""
        tables = [further for further in self.further_tables or () if getattr(further, size)]
        return sorted(tables, key=lambda further: getattr(further, size).si)


class GasInputs(Inputs):
    name: Name | None = None
    heat_ratio: Annotated[Number, measure("", above=1, at_most=2, scatters=True)] | None = None
    gas_constant: Annotated[Number, measure("J/(kg*K)", scatters=True)] | None = None

    def check(self) -> Iterator[Problem]:
        if self.name:
            yield from self.forbids("heat_ratio", "gas_constant", reason=TEXTS.error("with-named-gas"))
        else:
            yield from self.needs("heat_ratio", "gas_constant", reason=TEXTS.error("unless-named-gas"))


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
            yield from self.forbids("pressure", "temperature", reason=TEXTS.error("with-starts-as"))
        else:
            yield from self.needs("pressure", "temperature", reason=TEXTS.error("unless-starts-as"))
        if self.heat_transfer or self.wall_temperature:
            yield from self.needs("heat_transfer", "wall_temperature", reason=TEXTS.error("for-heat-transfer"))


class Face(Inputs):
    space: Name
    pushes: Annotated[Word, one_of("forward", "back")]
    diameter: Length
    inner_diameter: Length | None = None
    sweeps: YesNo = default("yes")

    @property
    def sign(self) -> int:
        return 1 if self.pushes.word == "forward" else -1


class Seal(Ring):
    """An O-ring that rubs on a body."""

    pressure: Pressure
    contact_width: Length
    friction_coefficient: Factor
    static_friction_coefficient: Factor | None = None


class Body(Inputs):
    mass: Annotated[Number, measure("g", scatters=True)]
    stroke: Length
    preload: Force
    stiffness: Annotated[Number, measure("N/mm", at_least=0, scatters=True)]
    static_friction: Force = default("0 N")
    sliding_friction: Force = default("0 N")
    damping: Annotated[Number, measure("N*s/m", at_least=0, scatters=True)] = default("0 N*s/m")
    faces: list[Face] | None = None
    seals: list[Seal] | None = None


class Orifice(Inputs):
    inlet: Name = Field(alias="from")
    to: Name
    diameter: Length
    discharge: Discharge
    reverse_diameter: Length | None = None
    reverse_discharge: Discharge | None = None
    opened_by: Name | None = None
    closed_by: Name | None = None

    @property
    def seat_body(self) -> Word | None:
        return self.opened_by or self.closed_by

    def check(self) -> Iterator[Problem]:
        if self.opened_by:
            yield from self.forbids("closed_by", reason=TEXTS.error("with-opened-by"))


class Blocks(Inputs):
    supply: Supply
    solenoid: Solenoid
    bodies: dict[NameKey, Body]
    watch: Name | None = None
    gas: GasInputs | None = None
    reservoirs: dict[NameKey, Reservoir] | None = None
    chambers: dict[NameKey, Chamber] | None = None
    orifices: dict[NameKey, Orifice] | None = None

    @property
    def watched_body(self) -> str:
        return (self.watch or self.solenoid.moves).word

    @property
    def space_names(self) -> list[str]:
        """In the solver's order."""
        return [*(self.chambers or ()), *(self.reservoirs or ())]
