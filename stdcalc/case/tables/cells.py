"""The cells of one column as numbers."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from stdcalc.case.tables.grid import Cell, Flaw
from stdcalc.errors import UnplacedError, quoted
from stdcalc.units import ONE, PERCENT, kind_of, parse_amount
from stdcalc.units.numbers import AMBIGUOUS_COMMA, normalise
from stdcalc.units.parsing import WrittenUnit

_MISSING = {"", "-", "--", "---"}
_PLAIN_CHARACTERS = b"0123456789+-.eE \n"
# Signs that cannot be thousands separators: after a lone 0 or four digits, or not before exactly three digits.
_SURE_DECIMAL = r"(?:(?<![\d.,])0|\d{{4}}){0}\d|\d{0}(?:\d{{1,2}}|\d{{4,}})(?![\d.,])"
_SURE_COMMA, _SURE_POINT = re.compile(_SURE_DECIMAL.format(",")), re.compile(_SURE_DECIMAL.format(r"\."))
_AMBIGUOUS_POINT = re.compile(r"[-+]?[1-9]\d{0,2}\.\d{3}")


@dataclass(frozen=True)
class DecimalSigns:
    """What a table's own numbers show, which settles a cell such as `1,500`."""

    comma: bool
    point: bool

    @classmethod
    def seen_in(cls, texts: Sequence[str]) -> "DecimalSigns":
        comma = any("," in text and _SURE_COMMA.search(text) for text in texts)
        return cls(comma, any("." in text and _SURE_POINT.search(text) for text in texts))


def doubtful_point(text: str, table_texts: Sequence[str]) -> str | None:
    """A cell such as `6.700`, if no number in the table shows that its points are decimal."""
    if "." not in text or DecimalSigns.seen_in(table_texts).point:
        return None
    found = _AMBIGUOUS_POINT.search(text)
    return found[0] if found else None


def joined_text(cells: Sequence[Cell]) -> str:
    try:
        return "\n".join(cells)  # type: ignore[arg-type]
    except TypeError:
        return "\n".join(cell for cell in cells if isinstance(cell, str))


def plain_numbers(cells: Sequence[Cell], text: str, signs: DecimalSigns) -> NDArray[np.float64] | None:
    """The column at the speed of `float`, where that is sure to agree with `number_in`; otherwise None."""
    if signs.comma and "." in text:
        return None
    if signs.comma and not signs.point and "," in text:
        if not all(isinstance(cell, str) for cell in cells) or text.count("\n") != len(cells) - 1:
            return None
        text = text.replace(",", ".")
        cells = text.split("\n")
    if not text.isascii() or text.encode().translate(None, _PLAIN_CHARACTERS):
        return None
    try:
        values = np.fromiter(map(float, cells), np.float64, len(cells))  # type: ignore[arg-type]
    except TypeError:
        return None
    except ValueError:
        try:
            values = np.array([math.nan if cell in _MISSING else float(cell) for cell in cells])  # type: ignore[arg-type]
        except (TypeError, ValueError):
            return None
    return None if np.isinf(values).any() else values


def number_in(cell: Cell, written: WrittenUnit, signs: DecimalSigns, language: str) -> float:
    """The number as the header scales it; NaN for a missing one. A cell may repeat the unit, or name its own."""
    if isinstance(cell, Flaw):
        raise UnplacedError(f"found {cell.cause}")
    if not isinstance(cell, str):
        return cell
    text = normalise(cell)
    if text in _MISSING:
        return math.nan
    if signs.comma and _AMBIGUOUS_POINT.fullmatch(text):
        raise UnplacedError(
            f"found {quoted(text)} among decimal commas, where a point may mark thousands; use one style"
        )
    if signs.point and AMBIGUOUS_COMMA.fullmatch(text.lstrip("+-")):
        raise UnplacedError(
            f"found {quoted(text)} among decimal points; write {text.replace(',', '')} or {text.replace(',', '.')}"
        )
    amount = parse_amount(text, language, decimal_comma=signs.comma)
    if amount.written == WrittenUnit() or amount.written == WrittenUnit(written.unit, gauge=written.gauge):
        scaled = amount.written != WrittenUnit() and written.power_of_ten
        return float(amount.number.scaleb(-written.power_of_ten) if scaled else amount.number)
    if amount.unit.dimension != written.unit.dimension or (amount.unit == ONE and written.unit != PERCENT):
        raise UnplacedError(f"found {quoted(text)}; the column holds {kind_of(written.unit.dimension)}")
    return (amount.unit.convert(amount.magnitude, written.unit) - written.shift) / 10.0**written.power_of_ten
