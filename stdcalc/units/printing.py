"""Quantities as a report prints them."""

import math
import re
from dataclasses import dataclass
from enum import IntEnum

from stdcalc.messages import Catalogue
from stdcalc.messages.numbers import MISSING, SPACE, Printed, Side, rounded, superscript
from stdcalc.units.names import printed_forms
from stdcalc.units.unit import ONE, Unit, join_fraction

_TEXTS = Catalogue.beside(__file__)


class _Form(IntEnum):
    """The forms of a unit's name, in the order in which a catalogue gives them."""

    ONE = 0
    FEW = 1
    MANY = 2
    FRACTION = 3


def unit_text(unit: Unit, language: str, number: Printed | None = None) -> str:
    """The unit's printed name, declined to agree with `number`."""
    if unit.sole_symbol:
        return _name(unit.sole_symbol, language, _form_after(number, language)).replace(" ", SPACE)
    above: list[str] = []
    below: list[str] = []
    for symbol, power in unit.terms:
        form = _form_after(number, language) if power == 1 else _Form.ONE
        name = _name(symbol, language, form)
        if "/" in name:
            name = f"({name})"
        side = above if power > 0 else below
        side.append(name + _exponent(abs(power)))
    return join_fraction(above, below, "·").replace(" ", SPACE)


def _name(symbol: str, language: str, form: _Form) -> str:
    forms = printed_forms(symbol, language)
    return forms[min(form, len(forms) - 1)]


def _exponent(power: float) -> str:
    if power == 1:
        return ""
    return superscript(int(power)) if power == int(power) else f"^{power:.6g}"


def _form_after(number: Printed | None, language: str) -> _Form:
    if number is None:
        return _Form.FEW
    _, power_of_ten = number.parts(language)
    if power_of_ten is not None:
        return _Form.MANY
    if number.last_place < 1:
        return _Form.FRACTION
    count = str(abs(int(number.number)))
    if re.search(_TEXTS.template(language, "plurals", "one"), count):
        return _Form.ONE
    if re.search(_TEXTS.template(language, "plurals", "few"), count):
        return _Form.FEW
    return _Form.MANY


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
