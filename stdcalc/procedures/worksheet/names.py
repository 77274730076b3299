"""The author's names: how they print, and what they say of a value."""

import re
import unicodedata
from collections.abc import Iterable
from contextlib import suppress

from stdcalc.extension import Naming, Text, in_force
from stdcalc.extension.formulas import alphabet_of_difference, appearance
from stdcalc.procedures.worksheet.texts import TEXTS

LOOK_ALIKE_NAMES = "look-alike-names"

_ALPHABET_MARKS = {"latin": "lat", "cyrillic": "cyr", "greek": "gr"}
# dT, dt_max and d_temp; dp and dP1. DT and DP are left out, since they often are the design temperature and pressure.
_TEMPERATURE_DIFFERENCE = re.compile(r"(?:^|_)[dδд]_?(?:[TТ]|[tт](?:emp)?(?![^\W\d_A-Z]))")
_PRESSURE_DIFFERENCE = re.compile(r"(?:^|_)[dδд]_?(?:[PР]|[pр](?![^\W\d_A-Z]))")
_DIFFERENCE_WORD = re.compile(
    r"delta|\bdiff\b|differenc|differential|(?:\b|\bt)rise\b|\bdrop\b|increase|increment|\bchange\b(?!-)|swing|superheat\b|subcooling"
    r"|перепад|різниц|разниц|разност|приріст|прирост|перевищенн|превышени|падінн|падени|дельта|підвищенн|повышени"
)
# In "Temperature after the drop" the word does not describe the value itself.
_PREPOSITION = re.compile(r"\b(?:after|before|at|for|with|without|після|перед|до|за|при|для|без|после|з|с)\b")


def symbol_of(name: str) -> str:
    """`sigma_max` prints as σ with the subscript max, `D1` as D with 1, and the column `steel.T` as T with steel."""
    table, _, column = name.rpartition(".")
    if table and column.startswith("_"):
        # A heading that starts with a digit, such as a grade of steel, is no letter to stand on the line.
        return f"{table}{column}"
    base = re.split(r"(?<=.)(?:_|[0-9]+$)", column, maxsplit=1)[0]
    subscript = "_".join(filter(None, [column[len(base) :].lstrip("_"), table]))
    with suppress(KeyError):
        letter = base.upper().replace("LAMBDA", "LAMDA")
        base = unicodedata.lookup(f"GREEK {'CAPITAL' if base[0].isupper() else 'SMALL'} LETTER {letter}")
    return f"{base}_{subscript}" if subscript else base


def says_difference(name: str, title: str, *, of_pressures: bool = False) -> bool:
    """Whether the name or the title says that a value is a difference of temperatures, or else of pressures."""
    name = name.rpartition(".")[2]
    subject = _PREPOSITION.split(title.casefold())[0]
    words = re.sub(r"[_\d]+", " ", f"{name.casefold()} {subject}")
    short_form = _PRESSURE_DIFFERENCE if of_pressures else _TEMPERATURE_DIFFERENCE
    return bool(short_form.search(name) or "Δ" in name or "δ" in subject or _DIFFERENCE_WORD.search(words))


class Namings:
    """The symbols and titles of all the names of a worksheet. Names that would print alike are marked apart."""

    def __init__(self, names: Iterable[str]) -> None:
        by_appearance: dict[str, list[str]] = {}
        for name in names:
            by_appearance.setdefault(appearance(symbol_of(name)), []).append(name)
        self.alike = [group for group in by_appearance.values() if len(group) > 1 and in_force(LOOK_ALIKE_NAMES)]
        self._alphabets: dict[str, str] = {}
        self._symbols: dict[str, str] = {}
        for group in self.alike:
            self._mark_apart(group)

    def _mark_apart(self, group: list[str]) -> None:
        """By their alphabets where those differ, as p and р do; else by primes, as D1 and D_1."""
        symbols = [symbol_of(name) for name in group]
        first, *others = symbols
        alphabets = [alphabet_of_difference(first, others[0])]
        alphabets += [alphabet_of_difference(other, first) for other in others]
        by_alphabet = all(alphabets) and len(set(alphabets)) == len(group)
        for index, (name, symbol, alphabet) in enumerate(zip(group, symbols, alphabets, strict=True)):
            if by_alphabet:
                self._alphabets[name] = alphabet
                self._symbols[name] = f"{symbol}_{_ALPHABET_MARKS[alphabet]}"
            else:
                base, underscore, subscript = symbol.partition("_")
                self._symbols[name] = base + "′" * index + underscore + subscript

    def spelt(self, name: str) -> Text:
        """The name, with its alphabet where that alone tells it from another."""
        if name not in self._alphabets:
            return Text.of(name)
        return Text.of(name, " (", TEXTS.text(f"alphabet.{self._alphabets[name]}"), ")")

    def of(self, name: str, title: str | None = None) -> Naming:
        return Naming(Text.of(title) if title else self.spelt(name), self._symbols.get(name) or symbol_of(name))
