"""Units as products of known symbols. pint supplies factors and dimensions, and never sees a user's text."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from stdcalc.units.dimension import Dimension
from stdcalc.units.measures import Measure, measure_of, without_noise

Magnitude = TypeVar("Magnitude", float, NDArray[np.floating[Any]])

_BASE_SYMBOLS = {
    "[mass]": "kg",
    "[length]": "m",
    "[time]": "s",
    "[current]": "A",
    "[temperature]": "K",
    "[substance]": "mol",
    "[cycles]": "cycle",
    "[revolutions]": "rev",
}

CELSIUS_ZERO = 273.15
_SIMPLE_DENOMINATOR = 12


@dataclass(frozen=True)
class _TemperatureScale:
    """In kelvins: the size of a degree, and where the scale has its zero."""

    degree: float
    zero: float = 0.0


_TEMPERATURE_SCALES = {
    "degC": _TemperatureScale(1.0, zero=CELSIUS_ZERO),
    "degF": _TemperatureScale(5 / 9, zero=459.67 * 5 / 9),
    "delta_degC": _TemperatureScale(1.0),
    "delta_degF": _TemperatureScale(5 / 9),
}

# The temperature in kelvins at which a gas, under 101 325 Pa, fills the volume that the unit counts.
_REFERENCE_TEMPERATURES = {
    **dict.fromkeys(("Nm3", "Nl", "sccm", "sccs", "slm"), CELSIUS_ZERO),
    "Sm3": CELSIUS_ZERO + 15,
    **dict.fromkeys(("scfm", "scfh"), (60 + 459.67) * 5 / 9),
}


def tidy(dimension: Dimension) -> Dimension:
    """Snap exponents to simple fractions, so that a cube root cubed is the unit again."""
    return Dimension({name: _snapped(power) for name, power in dimension.items()})


def _snapped(power: float) -> float:
    """0.3333 is a third. An empirical exponent, such as 0.1234, keeps its digits, so that it cancels exactly."""
    if power == int(power):
        return float(power)
    fraction = Fraction(power).limit_denominator(1000)
    is_meant = fraction.denominator <= _SIMPLE_DENOMINATOR or abs(fraction - power) < 1e-9
    return float(fraction) if is_meant else round(power, 10)


def _measure_of_symbol(symbol: str) -> Measure:
    if symbol in _TEMPERATURE_SCALES:
        return Measure(_TEMPERATURE_SCALES[symbol].degree, measure_of("K").dimension)
    return measure_of(symbol)


@cache
def _measure(terms: tuple[tuple[str, float], ...]) -> Measure:
    factor = 1.0
    dimension = Dimension()
    for symbol, power in terms:
        measure = _measure_of_symbol(symbol)
        factor *= measure.factor**power
        dimension *= measure.dimension**power
    return Measure(without_noise(factor), tidy(dimension))


@dataclass(frozen=True)
class Unit:
    """`terms` are symbols with their powers."""

    terms: tuple[tuple[str, float], ...] = ()

    @property
    def factor(self) -> float:
        return _measure(self.terms).factor

    @property
    def dimension(self) -> Dimension:
        return _measure(self.terms).dimension

    @property
    def sole_symbol(self) -> str:
        """The symbol of a unit that is neither a product nor a power; otherwise empty."""
        if len(self.terms) != 1:
            return ""
        symbol, power = self.terms[0]
        return symbol if power == 1 else ""

    @property
    def offset(self) -> float:
        """The kelvins at this scale's zero."""
        scale = _TEMPERATURE_SCALES.get(self.sole_symbol)
        return scale.zero if scale else 0.0

    @property
    def is_difference(self) -> bool:
        """Whether the unit itself says that it measures a difference of temperatures, as Δ°C does."""
        return self.sole_symbol in _TEMPERATURE_SCALES and not self.offset

    @property
    def reference_temperature(self) -> float | None:
        """The kelvins to which a normal or standard volume of gas refers; None for any other unit."""
        for symbol, _ in self.terms:
            if symbol in _REFERENCE_TEMPERATURES:
                return _REFERENCE_TEMPERATURES[symbol]
        return None

    def measures_otherwise_than(self, other: "Unit") -> bool:
        """Of one dimension, yet no factor converts them: a standard and an actual volume, or Δ°C and °C."""
        if (self.is_difference and other.offset) or (self.offset and other.is_difference):
            return True
        return self.reference_temperature != other.reference_temperature

    def power_of(self, *symbols: str) -> float:
        """The power in which these symbols, together, enter the unit."""
        return sum(power for symbol, power in self.terms if symbol in symbols)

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
    return Unit(tuple((symbol, dimension[name]) for name, symbol in _BASE_SYMBOLS.items() if dimension[name]))


def as_rate_of_cycling(unit: Unit, like: Unit) -> Unit:
    """Hertz as cycles per second, where `like` says that a rate of cycling is meant. Any other unit stays as it is."""
    cycles_per_second = Unit((("cycle", 1), ("s", -1)))
    if like.dimension != cycles_per_second.dimension:
        return unit
    rates = {"Hz": cycles_per_second, "kHz": Unit((("kcycle", 1), ("s", -1)))}
    return rates.get(unit.sole_symbol, unit)
