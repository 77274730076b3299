"""Quantities as a report prints them."""

import math
from dataclasses import dataclass

from stdcalc.messages.numbers import MISSING, SPACE, Printed, Side, rounded, superscript
from stdcalc.units.names import BY_SYMBOL
from stdcalc.units.unit import ONE, Unit, join_fraction


def unit_text(unit: Unit, language: str, number: Printed | None = None) -> str:
    """The unit's printed name, declined to agree with `number`."""

    def term(symbol: str, power: float, form: int) -> str:
        name = BY_SYMBOL[symbol]
        forms = (name.ukrainian if language == "uk" else name.english).split("|")
        raised = superscript(int(power)) if power == int(power) else f"^{power:.4g}"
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
    side: Side = ""

    def say(self, language: str) -> str:
        number = rounded(self.magnitude, self.digits, side=self.side) if math.isfinite(self.magnitude) else None
        return quantity_text(number, self.unit, language)
