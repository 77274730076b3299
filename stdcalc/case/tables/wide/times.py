"""The time in a heading such as `2000 h`, `Flow after 500 h, l/s`, `Initial` or `12.03.2024`."""

import re
from collections.abc import Hashable
from dataclasses import dataclass
from typing import Literal

from stdcalc.case.dates import parse_date
from stdcalc.case.tables.columns import TIME
from stdcalc.case.tables.grid import Cell, DateCell, Flaw
from stdcalc.case.tables.headers import LONGEST_HEADING, Header, folded, header_of, is_unit_of_life, known_unit
from stdcalc.case.tables.number_cells import likely_amount
from stdcalc.corrections import in_force
from stdcalc.units import ONE, Unit, parse_unit

_CONNECTIVE = r"(?:\b(?:at|after|vs|versus|by|per|при|за|на|після|через|после|t ?=)|@|\\)"
_ENDS_IN_CONNECTIVE = re.compile(_CONNECTIVE + r"\s*$", re.IGNORECASE)
_BEFORE_TIME_HEADING = re.compile(_CONNECTIVE + r"\s| / |;", re.IGNORECASE)
_NUMBER = re.compile(
    r"(?<![\w.,^/-])(?:\d{1,3}(?: \d{3})+(?!\d)|\d+)(?:[.,]\d+)*(?:e\d+|(?: ?[x×·*] ?10)?\^\d+|(?:[·×]10)?[⁰¹²³⁴-⁹]+)?"
)
# What makes the next number a mere part: `4 × ` before 10⁵, `2.5E+` before 05, `500 ± ` before 10, or a range.
_EARLIER_PARTS = re.compile(
    r"(?<![\w.,^/])(?:\d[\d.,]*(?: \d{3})*(?:[eE][+−]|[:'’–—−]| ?(?:[xх×·⋅•∙*±+…]|\+/?-|to|до) ?))+$|^\d[\d ]* [-–—−] $"
)
# What makes a time a bound, or a step from the last inspection. `T+700 h` and `Wear over 500 h` are exact.
_INEXACT_BEFORE = (
    r"(?:(?<![-=])[<>]=?|[≤≥⩽⩾±]|(?<!\bt)(?<!\bt0)(?<!\bt )(?<!\bt0 )\+|^(?:over|under|up to|before|до)|"
    r"\b(?:(?:more|less) than|at least|another|further|additional|понад|ще|(?:більше|менше)(?: ніж)?|"
    r"свыше|более|менее|ещ[её])) ?"
)
_INEXACT_AFTER = r" ?(?:\+$|(?:or|and|і|або|и|или) (?:more|less|over|більше|менше|более|менее)\b| more$)"
_ENDS_INEXACTLY = re.compile(_INEXACT_BEFORE + "$", re.IGNORECASE)
_GOES_ON_INEXACTLY = re.compile(_INEXACT_AFTER, re.IGNORECASE)
_INEXACT_TIME = re.compile(rf"^{_INEXACT_BEFORE}\d|{_INEXACT_AFTER}", re.IGNORECASE)
_LATER_PART = re.compile(r" ?(?:\+|and|і|и)? ?(?P<amount>\d[\d.,]* ?[^\W\d]+\b\.?)(?![/^])")
_WORDS_OF_A_UNIT = [re.compile(r" ?[^\W\d]+\.? ?[^\W\d]+\b\.?(?![/^])"), re.compile(r" ?[^\W\d]+\b\.?(?![/^])")]
_NUMBERED_PERIOD = re.compile(r"(day|week|month|year) ?(\d+)", re.IGNORECASE)
_DATE = re.compile(r"\d{1,4}[-./]\d\d?[-./]\d{2,4}(?: ?[рг]\.)?")
_INSPECTION = r"inspection|check|test|контроль|огляд|замір|вимір\w*|випробування|осмотр|замер"
_ENDS_IN_ORDINAL_WORD = re.compile(rf"(?:{_INSPECTION}|no\.?|№|#)\s*$", re.IGNORECASE)
_START = re.compile(
    r"\b(?:initial(?:ly)?|as[ -]new|new|original|as[ -]received|baseline|(?:at )?start|"
    r"before(?: (?:the )?test(?:s|ing)?)?|"
    r"початков\w+|на початку|до випробуван\w+|нов(?:ий|а)|начальн\w+|исходн\w+|до испытани\w+)\b|^до$|^вихідн\w+$",
    re.IGNORECASE,
)
_FILLER = re.compile(r"(?:value|reading|state|значення|стан|значение)?", re.IGNORECASE)
_PLURAL_MULTIPLIER = re.compile(r"(thousand|million)s of", re.IGNORECASE)
_SECOND = parse_unit("s")
_TIME_NAMES = {folded(name) for name in (TIME.key, *TIME.aliases, *TIME.fallbacks)}


@dataclass(frozen=True)
class TimeHeading:
    """`cell` is the time alone, and `rest` what else the heading says. `identity` is equal for equal times."""

    kind: Literal["quantity", "number", "date", "start"]
    cell: Cell
    identity: Hashable
    rest: str = ""
    unit: Unit | None = None


@dataclass(frozen=True)
class TimeLabel:
    """A heading that says what bare numbers beside or below it are: `Flow, l/s, after operating time, h`."""

    header: Header
    rest: str


def time_in(cell: Cell) -> TimeHeading | None:
    if isinstance(cell, DateCell):
        return TimeHeading("date", cell, cell.day)
    if isinstance(cell, Flaw):
        return None
    if not isinstance(cell, str):
        return TimeHeading("number", cell, cell)
    # A line break parts `Inspection 2` from `500 h`.
    text = " ".join(re.sub(r"(?<=\d) *\n(?= *\d)", "; ", cell[:LONGEST_HEADING]).replace("_", " ").split())
    if not text:
        return None
    if parse_date(text):
        return TimeHeading("date", text, text)
    if (amount := likely_amount(text)) and amount.unit == ONE:
        return TimeHeading("number", text, amount.si)
    if period := _NUMBERED_PERIOD.fullmatch(text):
        text = f"{period[2]} {period[1].lower()}"
    return _quantity_within(_DATE.sub("", text)) or _date_within(text) or _start_within(text)


def is_inexact(time: Cell) -> bool:
    """Whether the `cell` of a time is a bound such as `>500 h`, or may be counted from the last, as `+700 h` may."""
    return isinstance(time, str) and bool(_INEXACT_TIME.search(time)) and in_force("inexact-time")


def time_label(text: str) -> TimeLabel | None:
    for match in _BEFORE_TIME_HEADING.finditer(text):
        if header := _time_header(text[match.end() :].strip()):
            return TimeLabel(header, _tidied(text[: match.start()]))
    header = _time_header(text)
    return TimeLabel(header, "") if header else None


def _time_header(text: str) -> Header | None:
    header = header_of(0, text)
    if header.spellings & _TIME_NAMES or header.unit_in_name or header.has_unit_of_life:
        return header
    written = _PLURAL_MULTIPLIER.sub(r"\1", text.lower()) if _PLURAL_MULTIPLIER.match(text) else text
    own_unit = known_unit(written) if len(text) > 1 else None
    return Header(0, text, "", written) if own_unit and is_unit_of_life(own_unit) else None


def _quantity_within(text: str) -> TimeHeading | None:
    for number in _NUMBER.finditer(text):
        # `Inspection 2 500 h` has two readings.
        if " " in number[0] and _ENDS_IN_ORDINAL_WORD.search(text[: number.start()]):
            return None
        for words in filter(None, (pattern.match(text, number.end()) for pattern in _WORDS_OF_A_UNIT)):
            written = number[0] + words[0]
            amount = likely_amount(written)
            is_whole_heading = written == text and amount and amount.unit.dimension == _SECOND.dimension
            if amount and (is_unit_of_life(amount.unit) or is_whole_heading):
                return _whole_quantity(text, number.start(), words.end(), amount.unit)
    return None


def _whole_quantity(text: str, start: int, stop: int, unit: Unit) -> TimeHeading:
    """All of `2 years 6 months` becomes the cell, so that it is read or refused as any other cell would be."""
    earlier = _EARLIER_PARTS.search(text[:start])
    if earlier and in_force("time-in-heading"):
        start = earlier.start()
    later = _LATER_PART.match(text, stop)
    addition = likely_amount(later["amount"]) if later else None
    if later and addition and addition.unit.dimension == unit.dimension and in_force("time-in-heading"):
        stop = later.end()
    amount = likely_amount(text[start:stop])
    if (before := _ENDS_INEXACTLY.search(text[:start])) and in_force("inexact-time"):
        start = before.start()
    if (after := _GOES_ON_INEXACTLY.match(text, stop)) and in_force("inexact-time"):
        stop = after.end()
    written = text[start:stop]
    rest = _tidied(_ENDS_IN_CONNECTIVE.sub("", text[:start]) + text[stop:])
    return TimeHeading("quantity", written, amount.si if amount else written, rest, unit)


def _date_within(text: str) -> TimeHeading | None:
    date = _DATE.search(text)
    if date is None or not parse_date(date[0]):
        return None
    return TimeHeading("date", date[0], date[0], _tidied(text[: date.start()] + text[date.end() :]))


def _start_within(text: str) -> TimeHeading | None:
    """`Initial flow, l/s` is a flow at time 0, while `Initial pressure` may be anything."""
    rest, found = _START.subn("", text, count=1)
    rest = _tidied(rest)
    if found and (_FILLER.fullmatch(rest) or header_of(0, rest).has_known_unit):
        return TimeHeading("start", "0", 0.0, rest)
    return None


def _tidied(text: str) -> str:
    """Without the brackets and commas that a time has left behind."""
    text = " ".join(re.sub(r"\(\s*\)|\[\s*\]", "", text).split())
    return re.sub(r" ?,(?: ?,)*", ",", text).strip(" ,;:–—-")
