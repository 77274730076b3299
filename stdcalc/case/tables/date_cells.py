"""Cells as dates."""

import datetime
import math
from collections.abc import Iterable

from stdcalc.case.dates import WrittenDate, day_number, parse_date
from stdcalc.case.tables.grid import Cell, DateCell, Flaw, cell_text
from stdcalc.case.tables.number_cells import is_missing
from stdcalc.case.tables.texts import TEXTS
from stdcalc.corrections import in_force
from stdcalc.errors import UnplacedError, quoted

_MONTHS_IN_A_YEAR = 12


def is_date(cell: Cell) -> bool:
    return isinstance(cell, DateCell) or (isinstance(cell, str) and parse_date(cell) is not None)


class DateColumn:
    """Reads the dates of one column, whose other cells may settle whether 01/02/2026 has the day or the month first.

    `stated_order` is "day-first" or "month-first", if the case says so.
    """

    def __init__(self, cells: Iterable[Cell], stated_order: str = "") -> None:
        distinct = dict.fromkeys(cells)
        self._written = {cell: parse_date(cell) for cell in distinct if isinstance(cell, str)}
        dates = [date for date in self._written.values() if date]
        self._shows_day_first = any(date.month_first is None for date in dates)
        self._shows_month_first = any(date.day_first is None for date in dates)
        self._stated_order = stated_order
        self._may_be_swapped = _looks_half_converted(dates, [cell for cell in distinct if isinstance(cell, DateCell)])

    def day_of(self, cell: Cell) -> float:
        """The number of the day; NaN for an empty cell or a dash."""
        if isinstance(cell, DateCell):
            if self._may_be_swapped:
                raise UnplacedError(TEXTS.error("date.may-be-swapped"))
            return cell.day
        if isinstance(cell, Flaw):
            raise UnplacedError(cell.cause)
        if is_missing(cell):
            return math.nan
        written = self._written.get(cell) if isinstance(cell, str) else None
        if written is None:
            raise UnplacedError(TEXTS.error("date.needed", found=quoted(cell_text(cell))))
        return day_number(self._settled(written, quoted(cell)))

    def _settled(self, written: WrittenDate, found: str) -> datetime.datetime:
        if self._stated_order == "month-first" and _is_day_first_by_custom(written) and in_force("dotted-dates"):
            raise UnplacedError(TEXTS.error("date.dots-against-order", found=found))
        if self._stated_order:
            moment = written.day_first if self._stated_order == "day-first" else written.month_first
            if moment is None:
                raise UnplacedError(TEXTS.error("date.against-order", found=found, order=self._stated_order))
            return moment
        if len(written.readings) == 1:
            return written.readings[0]
        day_first, month_first = written.readings
        if self._shows_day_first == self._shows_month_first:
            first = day_first.date().isoformat()
            second = month_first.date().isoformat()
            raise UnplacedError(TEXTS.error("date.ambiguous", found=found, first=first, second=second))
        return day_first if self._shows_day_first else month_first


def _is_day_first_by_custom(written: WrittenDate) -> bool:
    """As 03.01.2026 is: its dots alone keep it from being the first of March."""
    if not written.has_year_last or written.day_first is None or written.day_first != written.month_first:
        return False
    return written.day_first.day <= _MONTHS_IN_A_YEAR and written.day_first.day != written.day_first.month


def _looks_half_converted(texts: list[WrittenDate], converted: list[DateCell]) -> bool:
    """A spreadsheet set to the other order swaps the day and month of each date that it can, and leaves the rest as
    text. Then every text has a day above 12, and no converted date has one."""
    if not texts or not converted:
        return False
    unconvertible = all(date.readings[0].day > _MONTHS_IN_A_YEAR and date.has_year_last for date in texts)
    days = [datetime.date.fromordinal(int(cell.day)).day for cell in converted]
    return unconvertible and max(days) <= _MONTHS_IN_A_YEAR
