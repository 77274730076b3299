"""Fields that hold numbers with units."""

import math
import re
from dataclasses import dataclass, replace
from typing import Annotated

from pydantic.json_schema import JsonSchemaValue

from stdcalc.case.fields import unwrapped
from stdcalc.case.model import Reader, Reading
from stdcalc.case.nodes import Keys, Node
from stdcalc.case.scatter import SCATTER_KEYS, read_scatter, split_scatter
from stdcalc.errors import UnplacedError, quoted
from stdcalc.given import Bounds, Number
from stdcalc.units import ONE, PERCENT, Amount, Unit, kind_of, parse_amount, parse_unit

LIFE_UNITS = ("cycles", "h", "km", "rev")


@dataclass(frozen=True)
class Quantity(Reader):
    """A number in a unit of the same kind as one of `like`; with no `like`, in any unit.

    The bounds are in the first unit of `like`.
    """

    like: tuple[str, ...] = ()
    above: float = -math.inf
    at_least: float = -math.inf
    below: float = math.inf
    at_most: float = math.inf
    whole: bool = False
    probability: bool = False
    scatters: bool = False
    # A deviation or a rate: the zero of °C does not apply, and a gauge pressure makes no sense.
    difference: bool = False

    @property
    def bounds(self) -> Bounds:
        unit = parse_unit(self.like[0]) if self.like else ONE
        return Bounds(*(unit.to_si(bound) for bound in (self.above, self.at_least, self.below, self.at_most)))

    def wanted(self) -> str:
        return self._kind() + self._range()

    def _kind(self) -> str:
        if self.probability:
            return "a probability (0.95 or 95 %)"
        if self.like == LIFE_UNITS:
            return "cycles, time, distance or revolutions (30000 cycles, 8000 h)"
        if self.like == ("",):
            return "a whole number" if self.whole else "a plain number"
        if not self.like:
            return "a number with its unit"
        return " or ".join(_described(unit) for unit in self.like)

    def _range(self) -> str:
        unit = f" {self.like[0]}".rstrip() if len(self.like) == 1 else ""
        bounds = {"above": self.above, "at least": self.at_least, "below": self.below, "at most": self.at_most}
        parts = [f"{word} {bound:g}{unit if bound else ''}" for word, bound in bounds.items() if math.isfinite(bound)]
        return ", " + " and ".join(parts) if parts else ""

    def json_schema(self) -> JsonSchemaValue:
        plain = {"type": ["string", "number"]}
        keys = ("value", "source", *(("nominal", *SCATTER_KEYS) if self.scatters else ()))
        return {
            "anyOf": [
                plain,
                {"type": "object", "properties": dict.fromkeys(keys, plain), "additionalProperties": False},
            ]
        }

    def read(self, node: Node, reading: Reading) -> Number:
        law = None
        if isinstance(node, Keys) and any(key in ("nominal", *SCATTER_KEYS) for key in node):
            if not self.scatters:
                raise UnplacedError("this input cannot scatter; give a single value")
            node, law = split_scatter(node)
        value, origin = unwrapped(node)
        typed = self.text_of(value)
        amount = parse_amount(typed, reading.language)
        magnitude, unit = self._checked(amount, typed)
        number = Number(
            place=node.place,
            typed=" ".join(typed.split()),
            default=typed.default,
            origin=origin,
            magnitude=magnitude,
            unit=unit,
            probability=self.probability,
            gauge=amount.written.gauge,
            bounds=self.bounds,
        )
        return number if law is None else replace(number, scatter=read_scatter(law, amount, reading))

    def _checked(self, amount: Amount, typed: str) -> tuple[float, Unit]:
        magnitude, unit = amount.magnitude, amount.unit.difference if self.difference else amount.unit
        if self.difference:
            magnitude = float(amount.number) * amount.unit.factor / unit.factor
        found = f"found {quoted(typed)}"
        if self.like and not any(_same_kind(unit, parse_unit(like)) for like in self.like):
            cause = "which has no unit" if unit == ONE else _kind_in(unit)
            raise UnplacedError(f"{found}, {cause}; needed is {self.wanted()}")
        if not self.like and re.search(r"[\d\s]H$", typed):
            raise UnplacedError(f"{found}, which may mean hours, henries or newtons; write h, henry or N")
        if self.probability and unit == PERCENT and 0.5 <= magnitude < 1:
            raise UnplacedError(
                f"{found}, which is under 1 %; did you mean {magnitude:g}, that is {100 * magnitude:g} %?"
            )
        if self.like == ("",) and unit == PERCENT:
            magnitude, unit = float(amount.number / 100), ONE
        if not self.bounds.hold(unit.to_si(magnitude)) or (self.whole and magnitude != int(magnitude)):
            percent = self.like == ("",) and amount.unit == ONE and not self.whole and self.bounds.hold(magnitude / 100)
            hint = f"; did you mean {magnitude:g} %?" if percent else ""
            raise UnplacedError(f"{found}; needed is {self.wanted()}{hint}")
        if unit.offset and unit.to_si(magnitude) < 0:
            raise UnplacedError(f"{found}, which is below absolute zero")
        return magnitude, unit


def _is_angle(unit: Unit) -> bool:
    return unit.terms in ((("deg", 1),), (("rad", 1),))


def _kind_in(unit: Unit) -> str:
    return "an angle" if _is_angle(unit) else kind_of(unit.dimension, unit)


def _described(unit: str) -> str:
    kind = _kind_in(parse_unit(unit))
    return f"a quantity in {unit}" if kind.startswith("a quantity") else f"{kind} ({unit})"


def _same_kind(unit: Unit, like: Unit) -> bool:
    """An angle has no dimension, yet a bare 90 must not pass for radians."""
    return unit.dimension == like.dimension and _is_angle(unit) == _is_angle(like)


def measure(*like: str, scatters: bool = False, **bounds: float) -> Quantity:
    """A quantity of the kind of `like`, positive unless a lower bound is stated."""
    lower = {} if {"above", "at_least"} & bounds.keys() else {"above": 0.0}
    return replace(Quantity(like, scatters=scatters), **(lower | bounds))  # type: ignore[arg-type]


Life = Annotated[Number, measure(*LIFE_UNITS)]
Age = Annotated[Number, measure(*LIFE_UNITS, at_least=0)]
Count = Annotated[Number, Quantity(("",), at_least=1, at_most=1e9, whole=True)]
Probability = Annotated[Number, Quantity(("",), above=0, below=1, probability=True)]
Confidence = Annotated[Number, Quantity(("",), above=0.5, below=1, probability=True)]
AnyQuantity = Annotated[Number, Quantity()]

# These may scatter.
Length = Annotated[Number, measure("mm", scatters=True)]
Pressure = Annotated[Number, measure("MPa", scatters=True)]
Temperature = Annotated[Number, measure("K", scatters=True)]
Factor = Annotated[Number, measure("", scatters=True)]
