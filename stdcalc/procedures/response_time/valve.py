"""An assembled valve: its values on the sheet, in the order in which the solver reads them."""

from dataclasses import dataclass

import numpy as np

from stdcalc.extension import Sheet, Value
from stdcalc.models.arrays import Floats
from stdcalc.models.real_gas import Gas
from stdcalc.models.valve import layout as at
from stdcalc.models.valve.layout import Magnet, Wiring

# A place in the row of parameters. None is one that this valve does not use.
Slot = Value | None


def row_of(slots: list[Slot]) -> Floats:
    return np.array([0.0 if slot is None else slot.si for slot in slots])


@dataclass(frozen=True)
class MagnetTables:
    """`straight` has lines between the user's points, where `curved` has cubics."""

    curved: Magnet
    straight: Magnet
    is_in_ampere_turns: bool
    inputs: list[Value]
    # One for each further table.
    weights: list[Value]


@dataclass(frozen=True)
class Valve:
    wiring: Wiring
    slots: list[Slot]
    # Each body's part of the sheet, by its name.
    bodies: dict[str, Sheet]
    tables: MagnetTables | None
    real_gas: Gas | None

    def __getitem__(self, slot: int) -> Value:
        value = self.slots[slot]
        assert value is not None
        return value

    @property
    def row(self) -> Floats:
        """A fresh copy of the nominal parameters."""
        return row_of(self.slots)

    @property
    def stroke(self) -> Value:
        """Of the armature."""
        return self[at.body_at(self.wiring.armature) + at.STROKE]

    @property
    def pressures(self) -> list[float]:
        """Of each space at the start, in Pa."""
        return [float(self[at.space_at(self.wiring, space) + at.PRESSURE].si) for space in range(self.wiring.spaces)]

    @property
    def table_inputs(self) -> list[Value]:
        return self.tables.inputs if self.tables else []
