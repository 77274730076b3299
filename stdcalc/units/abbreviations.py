"""Spellings that look like a product of units and are none: к. с., мм вод. ст., кв. м, Nm³, kWh, bar(g)."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache

from stdcalc.corrections import in_force
from stdcalc.units.names import symbols_by_spelling

CORRECTION = "unit-abbreviations"

# Patterns with what they stand for. In a pattern, `~` is a dot, a space, both or neither.
_JOINED_UNITS = {
    r"([kк]?[NН])([mм])": r"\1*\2",
    r"([kM]?W)h": r"(\1*h)",
    r"(?i:kwh)": "(kW*h)",
    r"([кМ]?Вт)[чг]": r"(\1*h)",
}
_IRREGULAR_UNITS = {
    r"мм~рт~ст": "mmHg",
    r"мм~в(?:од)?~ст|mm~H[2₂]O": "mmH2O",
    r"м~в(?:од)?~ст|m~H[2₂]O": "mH2O",
    r"дюйм~в(?:од)?~ст|in~H[2₂]O": "inH2O",
    r"[NНн][mм]\^?3|nm\^?3(?= ?/)": "Nm3",
    r"Sm\^?3": "Sm3",
    r"Δ ?(?:°[CС]|degC)|delta_degC": "delta_degC",
    r"Δ ?(?:°F|degF)|delta_degF": "delta_degF",
    r"Δ ?[KК]": "K",
}
_DOTTED_ABBREVIATIONS = {
    r"(?i:[кkлl]\.? ?[сc]\.|[кkл]\. ?[сc])|лс": "PS",
    r"(?i:h\. ?p)": "hp",
    r"т\. ?с": "tf",
    r"(?:кв|sq)~(мм|см|дм|м|км|mm|cm|m|in|ft)": r"\1^2",
    r"(?:куб|cu)~(мм|см|дм|м|mm|cm|m|in|ft)": r"\1^3",
}

_GAUGE_MARKS = r"g|gauge|надл|изб|ман"
_ABSOLUTE_MARKS = r"a|abs|абс"
_MARKED_PRESSURE = re.compile(
    rf"(?P<unit>.+?) ?\(?(?:(?P<gauge>{_GAUGE_MARKS})|{_ABSOLUTE_MARKS})\.?\)?", flags=re.IGNORECASE
)
# The pressure units that take a mark, by their spelling in small letters.
_FIRST_MARKED_UNITS = {"bar": "bar", "psi": "psi", "kpa": "kPa", "mpa": "MPa"}
_MARKED_UNITS = {
    **_FIRST_MARKED_UNITS,
    **{"pa": "Pa", "па": "Pa", "кпа": "kPa", "мпа": "MPa", "бар": "bar", "mbar": "mbar", "мбар": "mbar"},
    **{"atm": "atm", "атм": "atm", "ат": "at"},
    **dict.fromkeys(("kgf/cm2", "kgf/cm^2", "кгс/см2", "кгс/см^2"), "kgf/cm^2"),
}

_NAME = r"[^\W\d_]+"
_DOT_BETWEEN_NAMES = re.compile(rf"(?=(?<![^\W\d_])({_NAME})\.( ?)({_NAME})(\.?))")


@dataclass(frozen=True)
class MarkedPressure:
    """A unit of pressure that says whether it is counted from the atmosphere."""

    unit: str
    is_gauge: bool


def marked_pressure(text: str) -> MarkedPressure | None:
    """Reads barg, MPa(g), кгс/см² (надл.), ати, bar(a) and their like."""
    if text.casefold() == "ати":
        return MarkedPressure("at", is_gauge=True)
    match = _MARKED_PRESSURE.fullmatch(text)
    if not match:
        return None
    is_gauge = match["gauge"] is not None
    spelling = match["unit"].casefold().replace(" ", "")
    was_always_read = is_gauge and spelling in _FIRST_MARKED_UNITS
    if not was_always_read and not in_force(CORRECTION):
        return None
    unit = _MARKED_UNITS.get(spelling)
    return MarkedPressure(unit, is_gauge) if unit else None


def spelt_out(text: str) -> str:
    """The text with each abbreviation replaced by the symbols that it stands for."""
    if in_force(CORRECTION):
        text = _replaced(text, _DOTTED_ABBREVIATIONS)
    text = _replaced(text, _IRREGULAR_UNITS)
    text = _replaced(text, _JOINED_UNITS)
    for spelling, symbol in _spaced_names().items():
        text = text.replace(spelling, symbol)
    return text


def _replaced(text: str, patterns: Mapping[str, str]) -> str:
    for pattern, meaning in patterns.items():
        loose = pattern.replace("~", r"\.? ?")
        text = re.sub(rf"(?<![\w.])(?:{loose})(?![\w^])", meaning, text)
    return text


@cache
def _spaced_names() -> dict[str, str]:
    return {spelling: symbol for spelling, symbol in symbols_by_spelling().items() if " " in spelling}


def is_unknown_abbreviation(text: str) -> bool:
    """Whether a dot between two names shortens a word, as in м.п. It multiplies them in N.m, kg.m^2 and Па.с."""
    if not in_force(CORRECTION):
        return False
    for first, space, second, last_dot in _DOT_BETWEEN_NAMES.findall(text):
        are_symbols = first in symbols_by_spelling() and second in symbols_by_spelling()
        may_be_a_word = not first.isascii() and first.islower() and first != "кгс"
        if space or last_dot or may_be_a_word or not are_symbols:
            return True
    return False
