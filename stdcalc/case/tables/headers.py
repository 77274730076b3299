"""One heading: its name, its unit, and the spellings that it answers to."""

import re
from dataclasses import dataclass
from functools import cache, lru_cache

from stdcalc.case.tables.grid import Cell, column_index
from stdcalc.corrections import in_force
from stdcalc.errors import UnplacedError, printable
from stdcalc.units import Unit, parse_unit
from stdcalc.units.names import LATIN_TO_CYRILLIC
from stdcalc.units.parsing import WrittenUnit, parse_written_unit

LONGEST_HEADING = 200
_NAME_AND_UNIT = (
    re.compile(r"(.*?),? ?\[(.*)\]"),
    re.compile(r"(.*), ?([^(),]*(?:\(.*\))?)"),
    re.compile(r"(.*?) ?\((.*)\)"),
)
_POSITION = re.compile(r"(?:column|стовпець) +(?:(?P<letters>[a-z]{1,3})|(?P<number>[1-9]\d{0,3}))", re.IGNORECASE)

# Plurals only: under "year" or "місяць" stands a part of a date.
_LIFE_UNIT_SPELLINGS = {
    "h": "h hr hrs hours год годин години годинах мотогодин мотогодини ч часы часов часах моточасы моточасов",
    "min": "minutes хвилин хвилини минуты минут",
    "day": "days доби діб дні днів сутки суток дни дней",
    "week": "weeks тижні тижнів недели недель",
    "month": "months місяці місяців месяцы месяцев",
    "year": "years роки років годы лет",
    "cycle": "cycles цикли циклів циклах циклы циклов",
    "kcycle": "kcycles kilocycles",
    "km": "km kilometres kilometers км кілометри кілометрів километры",
    "mi": "miles",
    "rev": "revs revolutions оберти обертів обороты оборотов",
}
_WORDS_AROUND_A_LIFE_UNIT = (
    "time life age duration operating running run service total number no of in to at failure removal "
    "наробіток напрацювання ресурс пробіг час тривалість вік кількість число роботи експлуатації до відмови в у "
    "наработка пробег время количество работы отказа"
)


@lru_cache(maxsize=4096)
def folded(text: str) -> str:
    """Equal for spellings that differ in case, spacing, full stops, or Latin look-alikes of Cyrillic letters."""
    words = re.sub(r"[\s_.\ufeff]+", " ", text).strip()
    return words.upper().translate(LATIN_TO_CYRILLIC).casefold()


_LIFE_UNITS = {folded(word): unit for unit, words in _LIFE_UNIT_SPELLINGS.items() for word in words.split()}
_QUALIFIERS = set(folded(_WORDS_AROUND_A_LIFE_UNIT).split())


def known_unit(text: str) -> Unit | None:
    """The unit that a text names in any language, if it does."""
    written = _known_written_unit(text)
    return written.unit if written else None


def unit_identity(text: str) -> WrittenUnit | None:
    """Equal for two spellings under which a cell means the same. `bar` and `barg` differ, as do `h` and `10^3 h`."""
    written = _known_written_unit(text)
    if written and written != WrittenUnit(written.unit) and not in_force("unlike-headings"):
        return WrittenUnit(written.unit)
    return written


def _known_written_unit(text: str) -> WrittenUnit | None:
    try:
        return parse_written_unit(text, "uk")
    except UnplacedError:
        return None


def is_unit_of_life(unit: Unit) -> bool:
    """Hours or kilometres, but not the seconds or millimetres in which a parameter is measured."""
    return any(unit.dimension == least.dimension and unit.factor >= least.factor for least in _least_units_of_life())


@cache
def _least_units_of_life() -> list[Unit]:
    return [parse_unit(text) for text in ("h", "km", "cycle", "rev")]


def position_named(name: str) -> int | None:
    """The index that a case means by 'column D' or 'column 4'."""
    match = _POSITION.fullmatch(name.strip())
    if match is None:
        return None
    return column_index(match["letters"].upper()) if match["letters"] else int(match["number"]) - 1


@dataclass(frozen=True)
class Header:
    """The heading `time [h]` has the name `time` and the unit `h`. `index` is that of its column."""

    index: int
    text: str
    name: str
    unit: str | None

    @property
    def has_known_unit(self) -> bool:
        return self.unit is not None and known_unit(self.unit) is not None

    @property
    def has_unit_of_life(self) -> bool:
        unit = known_unit(self.unit) if self.unit else None
        return unit is not None and is_unit_of_life(unit)

    @property
    def unit_in_name(self) -> str:
        """The unit of a heading such as `hours`, `Cycles to failure` or `time_h`; empty for any other."""
        words = [word for word in folded(self.text).split() if word not in _QUALIFIERS]
        if len(words) != 1 or words[0] not in _LIFE_UNITS:
            return ""
        # This word is left to the unit parser, since its meaning depends on the case's language.
        return "год" if words[0] == "год" else _LIFE_UNITS[words[0]]

    @property
    def unit_among_words(self) -> str:
        """Also that of `Hours at installation`. Other words may scale it, so it only tells what a column might be."""
        units = [_LIFE_UNITS[word] for word in folded(self.text).split() if word in _LIFE_UNITS and len(word) > 1]
        return units[0] if len(units) == 1 else ""

    @property
    def spellings(self) -> set[str]:
        return {folded(self.name), folded(self.text)} - {""}

    def answers_to(self, name: str) -> bool:
        """Whether a case that writes `name` means this column."""
        return folded(name) in self.spellings or position_named(name) == self.index


def header_of(index: int, cell: Cell) -> Header:
    text = printable(" ".join(cell.split())[:LONGEST_HEADING]) if isinstance(cell, str) else ""
    for pattern in _NAME_AND_UNIT:
        if match := pattern.fullmatch(text):
            return Header(index, text, match[1], match[2].strip())
    return Header(index, text, text, None)
