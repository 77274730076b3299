"""Numbers as a report prints them."""

import math
from dataclasses import dataclass
from decimal import MAX_EMAX, MIN_EMIN, ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Context, Decimal
from typing import Literal

from stdcalc.messages.languages import conventions

# The side to which a number is rounded; empty for the nearest.
Side = Literal["", "down", "up"]

SPACE = "\u00a0"
MISSING = "—"
SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺"
# A logarithm beyond this no longer holds the digits of its number, which is then printed as a bound.
DEEPEST_LOG = -1e6

_TO_SUPERSCRIPT = str.maketrans("0123456789-+", SUPERSCRIPTS)
_WIDE = Context(prec=40, Emin=MIN_EMIN, Emax=MAX_EMAX)
# Numbers of these decimal orders are written out; the others get a power of ten.
_FIXED_EXPONENTS = range(-3, 9)
# Closer to 1 than this, a row of nines is harder to read than the distance.
_NEAR_ONE = Decimal("1e-5")
# Beyond these digits a difference of floats holds noise, which must not push 20 down to 19.99.
_TRUSTED_DIGITS = 10
_MODES = {"": ROUND_HALF_EVEN, "down": ROUND_FLOOR, "up": ROUND_CEILING}
_OPPOSITE: dict[Side, Side] = {"": "", "down": "up", "up": "down"}


@dataclass(frozen=True)
class Printed:
    """A rounded number, with the digits that are shown. With `below_one` it stands for 1 − `number`."""

    number: Decimal
    below_one: bool = False
    at_most: bool = False

    def parts(self, language: str) -> tuple[str, int | None]:
        """The mantissa, and the power of ten if one is printed."""
        is_fixed = not self.number or self.number.adjusted() in _FIXED_EXPONENTS
        exponent = None if is_fixed else self.number.adjusted()
        mantissa = self.number.copy_abs().scaleb(-(exponent or 0), _WIDE)
        whole, _, fraction = f"{mantissa:f}".partition(".")
        if len(whole) > 4:
            whole = f"{int(whole):,}".replace(",", SPACE)
        if fraction:
            fraction = conventions(language).decimal_sign + fraction
        sign = "−" if self.number < 0 else ""
        return sign + whole + fraction, exponent

    def text(self, language: str) -> str:
        text, exponent = self.parts(language)
        if exponent is not None:
            text += f"·10{superscript(exponent)}"
        if self.below_one:
            text = f"1{SPACE}−{SPACE}{text}"
        if self.at_most:
            text = f"{'>' if self.below_one else '<'}{SPACE}{text}"
        return text

    @property
    def last_place(self) -> Decimal:
        return Decimal((0, (1,), int(self.number.as_tuple().exponent)))

    @property
    def digits(self) -> int:
        return len(self.number.as_tuple().digits)

    def __float__(self) -> float:
        return float(1 - self.number if self.below_one else self.number)


def superscript(power: int) -> str:
    return str(power).translate(_TO_SUPERSCRIPT)


def number_text(value: float, language: str) -> str:
    """A bare number inside a sentence."""
    return rounded(value, 4).text(language) if math.isfinite(value) else MISSING


def rounded(
    value: float,
    digits: int,
    *,
    probability: bool = False,
    tail: float | None = None,
    side: Side = "",
    keep_whole_part: bool = True,
) -> Printed:
    """Round to significant digits, but never a small value to 0, or a probability to 1.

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
            return Printed(_significant(distance, max(digits - 2, 2), _OPPOSITE[side]), below_one=True)
        if distance:
            digits = max(digits, 1 - distance.adjusted())
    if keep_whole_part and number and number.adjusted() in _FIXED_EXPONENTS:
        digits = max(digits, number.adjusted() + 1)
    return Printed(_significant(number, digits, side))


def _significant(number: Decimal, digits: int, side: Side) -> Decimal:
    if side and digits < _TRUSTED_DIGITS:
        number = Context(prec=_TRUSTED_DIGITS, Emin=MIN_EMIN, Emax=MAX_EMAX).plus(number)
    short = Context(prec=digits, rounding=_MODES[side], Emin=MIN_EMIN, Emax=MAX_EMAX).plus(number)
    if not short:
        return Decimal(0)
    # Trailing zeros claim precision, so they stay unless the value is exact.
    is_exact = abs(_WIDE.divide(short, number) - 1) < Decimal("1e-14") and digits < 15
    if is_exact:
        short = short.normalize(_WIDE)
    is_written_out_whole = 0 <= short.adjusted() < _FIXED_EXPONENTS.stop and int(short.as_tuple().exponent) > 0
    return short.quantize(1, context=_WIDE) if is_written_out_whole else short
