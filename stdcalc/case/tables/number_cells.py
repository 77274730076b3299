"""Cells as numbers."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Annotated

import numpy as np
from numpy.typing import NDArray
from pydantic import FailFast, TypeAdapter, ValidationError

from stdcalc.case.tables.grid import Cell, Cells, Flaw
from stdcalc.case.tables.texts import TEXTS
from stdcalc.case.texts import TypedUnit
from stdcalc.corrections import in_force
from stdcalc.errors import UnplacedError, quoted
from stdcalc.units import ONE, PERCENT, Amount, kind_of, parse_amount
from stdcalc.units.numbers import AMBIGUOUS_COMMA, normalise
from stdcalc.units.parsing import WrittenUnit

_MISSING = {"", "-", "--", "---"}
_NOT_MEASURED = re.compile(
    r"n[/.]?[ad]\.?|no data|not measured|н[/.]?[дв]\.?|немає?|нет|не (вимір|измер)\w+|\?", re.IGNORECASE
)
_PLAIN_CHARACTERS = b"0123456789+-.eE \n"
# Signs that cannot be thousands separators: after a lone 0 or four digits, or not before exactly three digits.
_SURE_DECIMAL = r"(?:(?<![\d.,])0|\d{{4}}){0}\d|\d{0}(?:\d{{1,2}}|\d{{4,}})(?![\d.,])"
_SURE_COMMA = re.compile(_SURE_DECIMAL.format(","))
_SURE_POINT = re.compile(_SURE_DECIMAL.format(r"\."))
_AMBIGUOUS_POINT = re.compile(r"[-+]?[1-9]\d{0,2}\.\d{3}")
_POINTS_THEN_COMMA = re.compile(r"(?<![\d.,])[1-9]\d{0,2}(?:\.\d{3})+,\d")
_THOUSANDS_BY_POINTS = re.compile(r"[-+]?[1-9]\d{0,2}(?:\.\d{3})+(?![\d.])")
_THOUSANDS_BY_COMMAS = re.compile(r"[-+]?[1-9]\d{0,2}(?:,\d{3})+(?![\d,])")
_UNIT_AFTER_NUMBER = re.compile(r" ?(?![eEеЕ][-+]?\d)[^\W\d].*")
# It rounds exactly as `float` does, in less than half the time.
_FLOATS: TypeAdapter[list[float]] = TypeAdapter(Annotated[list[float], FailFast()])


@dataclass(frozen=True)
class DecimalSigns:
    """What a table's own numbers show, which settles a cell such as `1,500`."""

    comma: bool = False
    point: bool = False
    points_mark_thousands: bool = False
    commas_mark_thousands: bool = False

    @classmethod
    def stated(cls, sign: str) -> "DecimalSigns":
        """As the option `decimal` gives them."""
        if sign == "comma":
            return cls(comma=True, points_mark_thousands=True)
        return cls(point=True, commas_mark_thousands=True)

    @classmethod
    def seen_in(cls, texts: Sequence[str]) -> "DecimalSigns":
        """Without any comma there is nothing to settle."""
        with_commas = [text for text in texts if "," in text]
        if not with_commas:
            return cls()
        grouped = any("." in text and _POINTS_THEN_COMMA.search(text) for text in with_commas)
        comma = grouped or any(map(_SURE_COMMA.search, with_commas))
        point = _shows_decimal_point(texts)
        return cls(comma, point, points_mark_thousands=grouped and not point)


def _shows_decimal_point(texts: Sequence[str]) -> bool:
    return any("." in text and _SURE_POINT.search(text) for text in texts)


def doubtful_point(text: str, table_texts: Sequence[str]) -> str | None:
    """A cell such as `6.700`, if no number in the table shows that its points are decimal."""
    if "." not in text or _shows_decimal_point(table_texts):
        return None
    found = _AMBIGUOUS_POINT.search(text)
    return found[0] if found else None


def has_only_digits_and_signs(text: str) -> bool:
    return text.isascii() and not text.encode().translate(None, _PLAIN_CHARACTERS + b",")


def plain_numbers(cells: Cells, signs: DecimalSigns) -> NDArray[np.float64] | None:
    """The whole column at once, where that is sure to agree with `number_in`; otherwise None."""
    if signs.comma and "." in cells.text:
        return None
    if signs.comma and not signs.point and "," in cells.text:
        if not all(isinstance(cell, str) for cell in cells) or cells.text.count("\n") != len(cells) - 1:
            return None
        cells = Cells.of_lines(cells.text.replace(",", "."))
    if "," in cells.text or not has_only_digits_and_signs(cells.text):
        return None
    values = _floats(cells)
    if values is None:
        values = _floats([math.nan if cell in _MISSING else cell for cell in cells])
    return None if values is None or np.isinf(values).any() else values


def _floats(cells: Sequence[Cell]) -> NDArray[np.float64] | None:
    try:
        return np.fromiter(_FLOATS.validate_python(cells), np.float64, len(cells))
    except ValidationError:
        return None


def is_missing(cell: Cell) -> bool:
    """An empty cell, or a dash."""
    return isinstance(cell, str) and normalise(cell) in _MISSING


def says_not_measured(cell: Cell) -> bool:
    """Other words, such as `broken`, may tell of a failure, so nobody is advised to erase them."""
    return isinstance(cell, str) and bool(_NOT_MEASURED.fullmatch(cell.strip()))


def likely_number(cell: Cell) -> Decimal | None:
    """The number that a cell seems to hold, whatever its unit. It serves to tell rows and columns apart only."""
    if isinstance(cell, Flaw):
        return None
    if not isinstance(cell, str):
        return Decimal(f"{cell:.15g}") if math.isfinite(cell) else None
    text = _without_thousands_points(cell.strip()) if _POINTS_THEN_COMMA.search(cell) else cell
    amount = likely_amount(text)
    return amount.number if amount else None


def likely_amount(text: str) -> Amount | None:
    """The text read as in Ukrainian, which refuses neither `1,500` nor `год`. Not for computing a result."""
    try:
        return parse_amount(text, "uk")
    except UnplacedError:
        return None


def _without_thousands_points(text: str) -> str:
    match = _THOUSANDS_BY_POINTS.match(text)
    return match[0].replace(".", "") + text[match.end() :] if match else text


def number_in(cell: Cell, written: WrittenUnit, signs: DecimalSigns, language: str) -> float:
    """The number as the header scales it; NaN for a missing one. A cell may repeat the unit, or name its own."""
    if isinstance(cell, Flaw):
        raise UnplacedError(cell.cause)
    if not isinstance(cell, str):
        return cell
    text = normalise(cell)
    if text in _MISSING:
        return math.nan
    if signs.points_mark_thousands:
        text = _without_thousands_points(text)
    if signs.commas_mark_thousands and (match := _THOUSANDS_BY_COMMAS.match(text)):
        text = match[0].replace(",", "") + text[match.end() :]
    _refuse_mixed_signs(text, signs)
    amount = parse_amount(text, language, decimal_comma=signs.comma)
    if amount.written == WrittenUnit():
        return float(amount.number)
    if amount.written == WrittenUnit(written.unit, gauge=written.gauge):
        return float(amount.number.scaleb(-written.power_of_ten))
    if amount.unit.dimension != written.unit.dimension or (amount.unit == ONE and written.unit != PERCENT):
        raise UnplacedError(TEXTS.error("cell.wrong-kind", found=quoted(text), kind=kind_of(written.unit.dimension)))
    if written.gauge and not amount.written.gauge and in_force("unlike-cell"):
        raise UnplacedError(TEXTS.error("cell.may-be-gauge", found=quoted(text)))
    if amount.unit.measures_otherwise_than(written.unit) and in_force("unlike-cell"):
        raise UnplacedError(TEXTS.error("cell.unlike-column", found=quoted(text), unit=TypedUnit(written.unit)))
    converted = amount.unit.convert(amount.magnitude, written.unit)
    return (converted - written.shift) / 10.0**written.power_of_ten


def _refuse_mixed_signs(text: str, signs: DecimalSigns) -> None:
    if in_force("thousands-before-unit"):
        text = _UNIT_AFTER_NUMBER.sub("", text)
    if signs.comma and _AMBIGUOUS_POINT.fullmatch(text):
        raise UnplacedError(TEXTS.error("cell.point-among-commas", found=quoted(text)))
    if signs.point and AMBIGUOUS_COMMA.fullmatch(text.lstrip("+-")):
        whole = text.replace(",", "")
        decimal = text.replace(",", ".")
        raise UnplacedError(TEXTS.error("cell.comma-among-points", found=quoted(text), whole=whole, decimal=decimal))
