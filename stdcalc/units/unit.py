"""Units as products of known symbols. pint supplies factors and dimensions, and never sees a user's text."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numpy as np
import pint
from numpy.typing import NDArray
from pint.util import UnitsContainer

Dimension = UnitsContainer
Magnitude = TypeVar("Magnitude", float, NDArray[np.floating[Any]])

_BASE_SYMBOLS = {
    "[mass]": "kg",
    "[length]": "m",
    "[time]": "s",
    "[current]": "A",
    "[temperature]": "K",
    "[cycles]": "cycle",
    "[revolutions]": "rev",
}
_KELVIN_SCALES = {"degC": (1.0, 273.15), "degF": (5 / 9, 459.67 * 5 / 9)}


@cache
def registry() -> Any:
    return pint.UnitRegistry(str(Path(__file__).with_name("definitions.txt")))


def tidy(dimension: Dimension) -> Dimension:
    """Snap exponents to simple fractions, so that a cube root cubed is the unit again."""
    snapped = {name: float(Fraction(cast(float, power)).limit_denominator(1000)) for name, power in dimension.items()}
    return UnitsContainer({name: power for name, power in snapped.items() if power})


@cache
def _measure(terms: tuple[tuple[str, float], ...]) -> tuple[float, Dimension]:
    factor, dimension = 1.0, UnitsContainer()
    for symbol, power in terms:
        if symbol in _KELVIN_SCALES:
            size, base = _KELVIN_SCALES[symbol][0], registry().get_dimensionality("K")
        else:
            symbol = "percent" if symbol == "%" else symbol
            base = registry().get_dimensionality(symbol)
            # pint's root unit of mass is the gram, and its products of prefixes carry rounding noise.
            size = float(f"{registry().get_root_units(symbol)[0] / 1000.0 ** base['[mass]']:.15g}")
        factor *= size**power
        dimension *= base**power
    return float(f"{factor:.15g}"), tidy(dimension)


@dataclass(frozen=True)
class Unit:
    terms: tuple[tuple[str, float], ...] = ()

    @property
    def factor(self) -> float:
        return _measure(self.terms)[0]

    @property
    def dimension(self) -> Dimension:
        return _measure(self.terms)[1]

    @property
    def offset(self) -> float:
        """The kelvins at this scale's zero."""
        if len(self.terms) == 1 and self.terms[0][1] == 1 and self.terms[0][0] in _KELVIN_SCALES:
            return _KELVIN_SCALES[self.terms[0][0]][1]
        return 0.0

    @property
    def difference(self) -> "Unit":
        """The unit for differences and products: kelvins in place of a scale with a shifted zero."""
        return Unit((("K", 1),)) if self.offset else self

    def to_si(self, magnitude: Magnitude) -> Magnitude:
        return magnitude * self.factor + self.offset

    def from_si(self, value: Magnitude) -> Magnitude:
        return (value - self.offset) / self.factor

    def convert(self, magnitude: Magnitude, target: "Unit") -> Magnitude:
        return magnitude if target == self else target.from_si(self.to_si(magnitude))

    def __mul__(self, other: "Unit") -> "Unit":
        powers: dict[str, float] = {}
        for symbol, power in (*self.terms, *other.terms):
            powers[symbol] = powers.get(symbol, 0) + power
        return Unit(tuple((symbol, power) for symbol, power in powers.items() if power))

    def __pow__(self, exponent: float) -> "Unit":
        return Unit(tuple((symbol, power * exponent) for symbol, power in self.terms if exponent))

    def __truediv__(self, other: "Unit") -> "Unit":
        return self * other**-1

    def __str__(self) -> str:
        """The form stored in a trace, which both `parse_unit` and pint read."""
        above = [symbol if power == 1 else f"{symbol}^{power:.12g}" for symbol, power in self.terms if power > 0]
        below = [symbol if power == -1 else f"{symbol}^{-power:.12g}" for symbol, power in self.terms if power < 0]
        return join_fraction(above, below, "*")


def join_fraction(above: list[str], below: list[str], times: str) -> str:
    if not below:
        return times.join(above)
    divisor = below[0] if len(below) == 1 else f"({times.join(below)})"
    return f"{times.join(above) or '1'}/{divisor}"


ONE = Unit()
PERCENT = Unit((("%", 1),))
_NAMED = [Unit(((symbol, 1),)) for symbol in ("N", "Pa", "J", "W", "V", "ohm", "Wb", "T")]


def coherent_unit(dimension: Dimension) -> Unit:
    for unit in _NAMED:
        if unit.dimension == dimension:
            return unit
    return Unit(
        tuple((symbol, cast(float, dimension[name])) for name, symbol in _BASE_SYMBOLS.items() if dimension[name])
    )
