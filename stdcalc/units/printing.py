"""Numbers and units as a report prints them."""

import math
from dataclasses import dataclass
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal

from stdcalc.units.names import BY_SYMBOL
from stdcalc.units.numbers import SUPERSCRIPTS
from stdcalc.units.unit import ONE, Unit, join_fraction

SPACE = "\u00a0"
MISSING = "—"
_TO_SUPERSCRIPT = str.maketrans("0123456789-+", SUPERSCRIPTS)
_WIDE = Context(prec=40, Emin=MIN_EMIN, Emax=MAX_EMAX)
_FIXED_EXPONENTS = range(-3, 9)
# Closer to 1 than this, a row of nines is harder to read than the distance.
_NEAR_ONE = Decimal("1e-5")
# A logarithm beyond this no longer holds the digits of its number, which is then printed as a bound.
DEEPEST_LOG = -1e6


@dataclass(frozen=True)
class Printed:
    """A rounded number, with the digits that are shown. With `below_one` it stands for 1 − `number`."""

    number: Decimal
    below_one: bool = False
    at_most: bool = False

    def parts(self, language: str) -> tuple[str, int | None]:
        """The mantissa, and the power of ten if one is printed."""
        fixed = not self.number or self.number.adjusted() in _FIXED_EXPONENTS
        exponent = None if fixed else self.number.adjusted()
        whole, _, fraction = f"{self.number.copy_abs().scaleb(-(exponent or 0), _WIDE):f}".partition(".")
        if len(whole) > 4:
            whole = f"{int(whole):,}".replace(",", SPACE)
        point = ("," if language == "uk" else ".") if fraction else ""
        return ("−" if self.number < 0 else "") + whole + point + fraction, exponent

    def text(self, language: str) -> str:
        mantissa, exponent = self.parts(language)
        number = mantissa if exponent is None else f"{mantissa}·10{str(exponent).translate(_TO_SUPERSCRIPT)}"
        bound = f"{'>' if self.below_one else '<'}{SPACE}" * self.at_most
        return bound + (f"1{SPACE}−{SPACE}{number}" if self.below_one else number)

    @property
    def last_place(self) -> Decimal:
        return Decimal((0, (1,), int(self.number.as_tuple().exponent)))


def rounded(value: float, digits: int, *, probability: bool = False, tail: float | None = None) -> Printed:
    """Round to significant digits, but never a whole part, a small value to 0, or a probability to 1.

    `tail` is log10 of the distance to the nearer of 0 and 1, for values whose float has lost it.
    """
    if tail is not None and tail < DEEPEST_LOG:
        return Printed(Decimal(1).scaleb(int(DEEPEST_LOG), _WIDE), below_one=value >= 0.5, at_most=True)
    number = Decimal(repr(float(value)))
    distance = None if tail is None else _WIDE.power(10, Decimal(repr(tail)))
    if distance is not None and value < 0.5:
        number = distance
    elif probability and 0.5 < value <= 1:
        distance = distance or 1 - number
        if 0 < distance < _NEAR_ONE:
            return Printed(_significant(distance, max(digits - 2, 2)), below_one=True)
        digits = max(digits, 1 - distance.adjusted()) if distance else digits
    if number and number.adjusted() in _FIXED_EXPONENTS:
        digits = max(digits, number.adjusted() + 1)
    return Printed(_significant(number, digits))


def _significant(number: Decimal, digits: int) -> Decimal:
    short = Context(prec=digits, Emin=MIN_EMIN, Emax=MAX_EMAX).plus(number)
    if not short:
        return Decimal(0)
    # Trailing zeros claim precision, so they stay unless the value is exact.
    if abs(_WIDE.divide(short, number) - 1) < Decimal("1e-14") and digits < 15:
        short = short.normalize(_WIDE)
        return short.quantize(1, context=_WIDE) if 0 <= short.adjusted() < 9 and short == int(short) else short
    return short


def unit_text(unit: Unit, language: str, number: Printed | None = None) -> str:
    """The unit's printed name, declined to agree with `number`."""

    def term(symbol: str, power: float, form: int) -> str:
        name = BY_SYMBOL[symbol]
        forms = (name.ukrainian if language == "uk" else name.english).split("|")
        raised = str(int(power)).translate(_TO_SUPERSCRIPT) if power == int(power) else f"^{power:.4g}"
        return forms[min(form, len(forms) - 1)] + (raised if power != 1 else "")

    form = _plural_form(number, language)
    above = [term(symbol, power, form if power == 1 else 0) for symbol, power in unit.terms if power > 0]
    below = [term(symbol, -power, 0) for symbol, power in unit.terms if power < 0]
    return join_fraction(above, below, "·").replace(" ", SPACE)


def _plural_form(number: Printed | None, language: str) -> int:
    """0 one, 1 few, 2 many, 3 a fraction."""
    if number is None:
        return 1
    if number.parts(language)[1] is not None:
        return 2
    if number.last_place < 1:
        return 3
    count = abs(int(number.number))
    if language != "uk":
        return int(count != 1)
    if 11 <= count % 100 <= 14:
        return 2
    return {1: 0, 2: 1, 3: 1, 4: 1}.get(count % 10, 2)


def quantity_text(number: Printed | None, unit: Unit, language: str) -> str:
    if number is None:
        return MISSING
    name = unit_text(unit, language, number)
    return number.text(language) + (name if name in ("", "°") else SPACE + name)


@dataclass(frozen=True)
class Shown:
    """A magnitude with its unit, for use inside a sentence."""

    magnitude: float
    unit: Unit = ONE
    digits: int = 4

    def say(self, language: str) -> str:
        number = rounded(self.magnitude, self.digits) if math.isfinite(self.magnitude) else None
        return quantity_text(number, self.unit, language)
