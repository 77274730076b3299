"""`require:` and `accept:`, once they are read."""

from dataclasses import dataclass
from typing import Literal

from stdcalc.errors import Place
from stdcalc.units import Amount


@dataclass(frozen=True)
class Limit:
    """One comparison under `require:`. The limit is an `amount`, or else the input or step called `name`."""

    place: Place
    typed: str
    relation: Literal["<", "<=", ">", ">="]
    amount: Amount | None = None
    name: str = ""


@dataclass(frozen=True)
class Waiver:
    """The engineer's reason for accepting a check that fails."""

    place: Place
    reason: str
