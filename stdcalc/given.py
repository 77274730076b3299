"""Inputs as a case hands them to a sheet: what was typed, where, and how it was read."""

import datetime
import math
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from stdcalc.errors import CaseError, Cause, Place, refusal
from stdcalc.units import ONE, Amount, Unit

ScatterShape = Literal["normal", "lognormal", "uniform", "triangular"]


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


@dataclass(frozen=True)
class Scatter:
    """A law in SI units: `mean` and `sd`, or `low`, `high` and the mode `mean`."""

    shape: ScatterShape
    mean: float
    sd: float = 0.0
    low: float = 0.0
    high: float = 0.0
    name: str = ""
    built_in: bool = False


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
class GivenTable(Given):
    """What the record of a calculation keeps of a table."""

    rows: int
    sha256: str
    form: str
    title_rows: int
    ignored: tuple[str, ...]
    may_number_columns: bool = False


@dataclass(frozen=True)
class Limit:
    """One comparison under `require:`."""

    place: Place
    typed: str
    relation: Literal["<", "<=", ">", ">="]
    amount: Amount


@dataclass(frozen=True)
class Waiver:
    """The engineer's reason, under `accept:`, for accepting a check that fails."""

    place: Place
    reason: str
