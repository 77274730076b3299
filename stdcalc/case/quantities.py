"""Fields that hold numbers with units."""

import math
import re
from dataclasses import dataclass, replace
from functools import reduce
from typing import Annotated

from pydantic.json_schema import JsonSchemaValue

from stdcalc.case.fields import unwrapped
from stdcalc.case.model import Reader, Reading
from stdcalc.case.nodes import Keys, Node
from stdcalc.case.scatter import SCATTER_KEYS, read_scatter, split_scatter
from stdcalc.case.texts import TEXTS, TypedUnit, both, either
from stdcalc.errors import Cause, UnplacedError, quoted
from stdcalc.given import Bounds, Number
from stdcalc.messages import Text
from stdcalc.messages.languages import conventions
from stdcalc.units import ONE, PERCENT, Amount, Unit, as_rate_of_cycling, kind_of, parse_amount, parse_unit

LIFE_UNITS = ("cycles", "h", "km", "rev")
_PLAIN_NUMBER = ("",)
# A value with its tolerance: 25 ± 0.1 mm, 25 mm +0.05, 25 H9.
_AS_ON_A_DRAWING = re.compile(r"\d.*(?:±|\+/?-| \+\d)|\d ?(?:mm|мм)? ?[A-Za-zН]s?(?:[5-9]|1[0-8])$")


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

    def wanted(self) -> Cause:
        limits = self._wanted_limits()
        if not limits:
            return self._wanted_kind()
        return TEXTS.error("wanted.within", kind=self._wanted_kind(), limits=both(limits))

    def _wanted_kind(self) -> Cause:
        if self.probability:
            return TEXTS.error("wanted.probability")
        if self.like == LIFE_UNITS:
            return TEXTS.error("wanted.life")
        if self.like == _PLAIN_NUMBER:
            return TEXTS.error("wanted.whole-number") if self.whole else TEXTS.error("wanted.plain-number")
        if not self.like:
            return TEXTS.error("wanted.any-quantity")
        return either([_kind_with_example(unit) for unit in self.like])

    def _wanted_limits(self) -> list[Cause]:
        limits: list[Cause] = []
        if math.isfinite(self.above):
            limits.append(TEXTS.error("wanted.above", bound=self._typed_bound(self.above)))
        if math.isfinite(self.at_least):
            limits.append(TEXTS.error("wanted.at-least", bound=self._typed_bound(self.at_least)))
        if math.isfinite(self.below):
            limits.append(TEXTS.error("wanted.below", bound=self._typed_bound(self.below)))
        if math.isfinite(self.at_most):
            limits.append(TEXTS.error("wanted.at-most", bound=self._typed_bound(self.at_most)))
        return limits

    def _typed_bound(self, bound: float) -> Text:
        if bound and len(self.like) == 1 and self.like != _PLAIN_NUMBER:
            return Text.of(_typed_number(bound), " ", TypedUnit(parse_unit(self.like[0]), self.like[0]))
        return _typed_number(bound)

    def json_schema(self) -> JsonSchemaValue:
        plain = {"type": ["string", "number"]}
        keys = ["value", "source"]
        if self.scatters:
            keys += ["nominal", *SCATTER_KEYS]
        with_keys = {"type": "object", "properties": dict.fromkeys(keys, plain), "additionalProperties": False}
        return {"anyOf": [plain, with_keys]}

    def read(self, node: Node, reading: Reading) -> Number:
        law = None
        if isinstance(node, Keys) and any(key in ("nominal", *SCATTER_KEYS) for key in node):
            if not self.scatters:
                raise UnplacedError(TEXTS.error("cannot-scatter"))
            node, law = split_scatter(node)
        value, origin = unwrapped(node)
        typed = self.text_of(value)
        amount = self._amount(typed, reading.language)
        if not self.like and re.search(r"[\d\s]H$", typed):
            raise UnplacedError(TEXTS.error("ambiguous-h", found=quoted(typed)))
        magnitude, unit = self._as_kept(amount)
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
        self._check_range(number, amount)
        return number if law is None else replace(number, scatter=read_scatter(law, amount, reading))

    def _amount(self, typed: str, language: str) -> Amount:
        try:
            amount = self._as_meant(parse_amount(typed, language))
            self._check_kind(amount, quoted(typed))
        except UnplacedError:
            if not _AS_ON_A_DRAWING.search(typed):
                raise
            if self.scatters:
                raise UnplacedError(TEXTS.error("tolerance-in-value", found=quoted(typed))) from None
            raise UnplacedError(TEXTS.error("cannot-scatter")) from None
        return amount

    def _as_meant(self, amount: Amount) -> Amount:
        unit = reduce(as_rate_of_cycling, map(parse_unit, self.like), amount.unit)
        return replace(amount, written=replace(amount.written, unit=unit))

    def _as_kept(self, amount: Amount) -> tuple[float, Unit]:
        """The magnitude and the unit in which the sheet gets the amount."""
        if self.like == _PLAIN_NUMBER and amount.unit == PERCENT:
            return float(amount.number / 100), ONE
        if self.difference:
            unit = amount.unit.difference
            return amount.si_difference / unit.factor, unit
        return amount.magnitude, amount.unit

    def _check_kind(self, amount: Amount, found: str) -> None:
        unit = amount.unit
        if not self.like:
            return
        if fitting := [like for like in map(parse_unit, self.like) if _same_kind(unit, like)]:
            if unit.is_difference and not self.difference and not any(like.is_difference for like in fitting):
                raise UnplacedError(TEXTS.error("difference-for-temperature", found=found))
            if unit.reference_temperature not in (None, *(like.reference_temperature for like in fitting)):
                raise UnplacedError(TEXTS.error("standard-volume", found=found, wanted=self.wanted()))
            return
        if unit == ONE:
            raise UnplacedError(TEXTS.error("no-unit", found=found, wanted=self.wanted()))
        raise UnplacedError(TEXTS.error("wrong-kind", found=found, kind=_kind_in(unit), wanted=self.wanted()))

    def _check_range(self, number: Number, amount: Amount) -> None:
        found = quoted(number.typed)
        written = float(amount.number)
        if self.probability and amount.unit == PERCENT and 0.5 <= written < 1:
            fraction = _typed_number(written)
            percent = _typed_number(100 * written)
            raise UnplacedError(
                TEXTS.error("fraction-with-percent-sign", found=found, fraction=fraction, percent=percent)
            )
        if not self.bounds.hold(number.si) or (self.whole and number.magnitude != int(number.magnitude)):
            is_bare = self.like == _PLAIN_NUMBER and amount.unit == ONE
            if is_bare and not self.whole and self.bounds.hold(written / 100):
                percent = _typed_number(written)
                raise UnplacedError(
                    TEXTS.error("percent-without-sign", found=found, wanted=self.wanted(), percent=percent)
                )
            raise UnplacedError(TEXTS.error("unfit", found=found, wanted=self.wanted()))
        if number.unit.offset and number.si < 0:
            raise UnplacedError(TEXTS.error("below-absolute-zero", found=found))


def _typed_number(number: float) -> Text:
    return Text.each(lambda language: f"{number:g}".replace(".", conventions(language).decimal_sign))


def _is_angle(unit: Unit) -> bool:
    return unit.terms in ((("deg", 1),), (("rad", 1),))


def _kind_in(unit: Unit) -> Cause:
    return TEXTS.error("an-angle") if _is_angle(unit) else kind_of(unit.dimension, unit)


def _kind_with_example(like: str) -> Cause:
    unit = parse_unit(like)
    if _is_angle(unit) or kind_of(unit.dimension).is_named:
        return TEXTS.error("wanted.kind", kind=_kind_in(unit), unit=TypedUnit(unit, like))
    return TEXTS.error("wanted.quantity-in", unit=TypedUnit(unit, like))


def _same_kind(unit: Unit, like: Unit) -> bool:
    """An angle has no dimension, yet a bare 90 must not pass for radians."""
    return unit.dimension == like.dimension and _is_angle(unit) == _is_angle(like)


def measure(*like: str, scatters: bool = False, **bounds: float) -> Quantity:
    """A quantity of the kind of `like`, positive unless a lower bound is stated."""
    if "above" not in bounds and "at_least" not in bounds:
        bounds["above"] = 0.0
    return replace(Quantity(like, scatters=scatters), **bounds)  # type: ignore[arg-type]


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
