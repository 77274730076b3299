"""Inputs as a case hands them to a sheet: what was typed, where, and how it was read."""

import datetime
import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from stdcalc.errors import CaseError, Cause, Place, refusal
from stdcalc.messages import Text
from stdcalc.stated import Scatter
from stdcalc.stated.table_reading import TableReading
from stdcalc.units import ONE, Unit


@dataclass(frozen=True)
class Bounds:
    """The range of a model's input, in SI units."""

    above: float = -math.inf
    at_least: float = -math.inf
    below: float = math.inf
    at_most: float = math.inf

    def hold(self, value: Any) -> Any:
        # The slack lets a closed bound typed in another unit pass despite rounding.
        low = self.at_least - 1e-13 * abs(self.at_least)
        high = self.at_most + 1e-13 * abs(self.at_most)
        return np.logical_and((value > self.above) & (value >= low), (value < self.below) & (value <= high))


@dataclass(frozen=True, kw_only=True)
class Given:
    place: Place
    typed: str
    default: bool = False
    origin: str = ""

    @property
    def key(self) -> str:
        return self.place.path.rpartition(".")[2]

    def refusal(self, message: Cause) -> CaseError:
        return refusal(self.place, message)


@dataclass(frozen=True, kw_only=True)
class Number(Given):
    magnitude: float
    unit: Unit = ONE
    probability: bool = False
    gauge: bool = False
    bounds: Bounds = Bounds()
    scatter: Scatter | None = None
    # Where the case, not a procedure, names the input.
    title: str = ""

    @property
    def si(self) -> float:
        return self.unit.to_si(self.magnitude)


@dataclass(frozen=True, kw_only=True)
class Word(Given):
    word: str


@dataclass(frozen=True, kw_only=True)
class GivenDate(Word):
    """`word` is the date in the form 2026-03-02."""

    @property
    def day(self) -> int:
        """The number of the day, as `Table.dates` counts days."""
        return datetime.date.fromisoformat(self.word).toordinal()


@dataclass(frozen=True, kw_only=True)
class GivenList(Given):
    """A list, or a column of a table: magnitudes in `unit`, or words. None is a blank cell."""

    cells: tuple[float | str | None, ...]
    unit: Unit = ONE
    gauge: bool = False


@dataclass(frozen=True, kw_only=True)
class GivenTable(Given):
    """What the record of a calculation keeps of a table. `remark` is its `reading` in words."""

    rows: int
    sha256: str
    reading: TableReading
    remark: Text
    may_number_columns: bool = False

    @property
    def ignored(self) -> tuple[str, ...]:
        """The columns that were not read, and that the case does not mention."""
        return tuple(column.heading or column.columns[0] for column in self.reading.columns if column.use == "unread")
