"""A table whose columns are found, giving them out as numbers, dates and labels. Every fault names its cell."""

import datetime
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from stdcalc.case.tables import number_cells
from stdcalc.case.tables.account import Account
from stdcalc.case.tables.column_cells import ColumnCells
from stdcalc.case.tables.column_units import column_unit
from stdcalc.case.tables.columns import TIME, UNIT
from stdcalc.case.tables.date_cells import DateColumn
from stdcalc.case.tables.faults import Faults, Meaning
from stdcalc.case.tables.grid import Cell, Cells, is_blank
from stdcalc.case.tables.headers import folded
from stdcalc.case.tables.labels import BLANK, Grouping, Labels, NameRegister, groups_in, word_in
from stdcalc.case.tables.lookalikes import Lookalike, lookalike_problems
from stdcalc.case.tables.texts import TEXTS
from stdcalc.case.texts import TEXTS as CASE_TEXTS
from stdcalc.case.texts import either
from stdcalc.corrections import in_force
from stdcalc.errors import CaseError, Cause, Place, UnplacedError, quoted
from stdcalc.given import GivenTable
from stdcalc.units import ONE, Unit, kind_of, parse_unit
from stdcalc.units.parsing import WrittenUnit

_LARGEST_NUMBER = 1e100


@dataclass(frozen=True)
class Measured:
    """In the column's own unit, so that no conversion blurs a small spread around a large mean.

    With `gauge`, the column held gauge pressures, and the atmosphere has been added.
    """

    magnitudes: NDArray[np.floating[Any]]
    unit: Unit
    gauge: bool = False

    @property
    def si(self) -> NDArray[np.floating[Any]]:
        return self.unit.to_si(self.magnitudes)


class Table:
    """Faults gather as columns are taken; `finish` raises them all. `headers` has the columns that were found."""

    def __init__(self, account: Account, language: str) -> None:
        self._account = account
        self._layout = account.layout
        self._options = account.options
        self._language = language
        self._faults = Faults(self._layout.places)
        self.rows = self._layout.rows
        self.headers = {key: column.header for key, column in self._layout.read.items()}

    @property
    def given(self) -> GivenTable:
        """The input for the sheet. It states how the columns were read, so take it after taking them."""
        return self._account.given()

    def cells(self, key: str) -> ColumnCells:
        return self._layout.read[key]

    @property
    def unread(self) -> Sequence[ColumnCells]:
        """The other columns, row for row. Those that the case ignores are among them."""
        return self._layout.unread

    def place(self, key: str, row: int) -> Place:
        return self._layout.places.cell_of(self.cells(key), row)

    def fault(self, key: str, rows: Any, message: Cause | Callable[[int], Cause]) -> None:
        """Report cells of a column: `rows` is a mask, or None for the heading."""
        if rows is not None:
            self._faults.in_cells(self.cells(key), rows, message)
        else:
            self._faults.in_header(self.cells(key), message(-1) if callable(message) else message)

    def finish(self) -> None:
        self._faults.raise_all(self._layout.read.values() if self._layout.shape == "long" else ())

    def numbers(
        self,
        key: str,
        like: Sequence[Unit | str] = (),
        *,
        missing: bool = False,
        fill_down: bool = False,
        implied: str = "",
    ) -> Measured:
        """A column in a unit of the same kind as one of `like`. With `missing`, an empty cell or a dash is NaN.

        With `fill_down`, an empty cell has the value above it. `implied` is the unit of a column whose name gives it.
        """
        column = self.cells(key)
        kinds = [parse_unit(unit) if isinstance(unit, str) else unit for unit in like]
        if key == TIME.key and column.unit is None and column.holds_dates:
            return self._days_in_service(key, kinds, fill_down=fill_down)
        try:
            written = column_unit(key, column.header, kinds, implied, self._language)
        except UnplacedError as error:
            self._faults.in_header(column, error)
            return Measured(np.ones(self.rows), kinds[0] if kinds else ONE)
        self._account.units[key] = written
        values = self._values(column, column.cells, written, missing=missing)
        if fill_down and np.isnan(values).any():
            self._refuse_rows_set_apart(key)
            values = self._values(column, column.filled_down(), written, missing=missing)
        if not missing:
            self.fault(key, np.isnan(values), TEXTS.error("cell.number-needed"))
        self.fault(key, np.abs(values) > _LARGEST_NUMBER, TEXTS.error("cell.too-large"))
        return Measured(values * 10.0**written.power_of_ten + written.shift, written.unit, written.gauge)

    def _values(self, column: ColumnCells, cells: Cells, written: WrittenUnit, *, missing: bool) -> NDArray[np.float64]:
        signs = self._decimal_signs(column, cells.text)
        values = number_cells.plain_numbers(cells, signs)
        if values is not None:
            return values

        def number_in(cell: Cell) -> float:
            if missing and number_cells.says_not_measured(cell):
                raise UnplacedError(TEXTS.error("cell.not-measured", found=quoted(cell)))
            return number_cells.number_in(cell, written, signs, self._language)

        return np.array(self._faults.interpreted(column, cells, number_in, 1.0))

    def _decimal_signs(self, column: ColumnCells, text: str) -> number_cells.DecimalSigns:
        if self._options.decimal:
            return number_cells.DecimalSigns.stated(self._options.decimal)
        texts = [text, *self._layout.texts_of_numbers]
        signs = number_cells.DecimalSigns.seen_in(texts)
        # Spreadsheets write semicolons where the comma is decimal, and there a point may group thousands.
        may_group = self._layout.places.grid.separator == ";" and not signs.comma
        if may_group and (doubt := number_cells.doubtful_point(text, texts)):
            message = TEXTS.error("column.doubtful-point", found=doubt, whole=doubt.replace(".", ""))
            self._faults.in_header(column, message)
        return signs

    def _days_in_service(self, key: str, kinds: Sequence[Unit], *, fill_down: bool) -> Measured:
        """Times that are given as dates, counted from the option `start`."""
        column = self.cells(key)
        days = self._days(key, column.filled_down() if fill_down else column.cells)
        self.fault(key, np.isnan(days), TEXTS.error("date.needed", found=CASE_TEXTS.error("nothing")))
        self.finish()
        day = parse_unit("day")
        start = self._options.start
        if kinds and all(unit.dimension != day.dimension for unit in kinds):
            needed = either([kind_of(unit.dimension) for unit in kinds])
            self.fault(key, None, TEXTS.error("column.dates-give-days", needed=needed))
        elif start is None:
            first = datetime.date.fromordinal(int(days.min())).isoformat()
            self.fault(key, None, TEXTS.error("column.dates-need-start", first=first))
        else:
            return Measured(days - start.day, day)
        return Measured(days - days.min(), kinds[0] if kinds else day)

    def _refuse_rows_set_apart(self, key: str) -> None:
        """Bare values below an empty row are more likely the means of a group than its next member."""
        column = self.cells(key)
        if self.rows < 2 or column.filled_before_filter is not None:
            return
        spacing = np.diff(column.row_numbers)
        apart = np.r_[False, spacing > spacing.min()] & list(map(is_blank, column.cells))
        if UNIT.key in self.headers:
            apart &= list(map(is_blank, self.cells(UNIT.key).cells))
        numbers = column.row_numbers
        for row in np.flatnonzero(apart).tolist():
            apart[row] = not self._options.keeps(numbers[row])
        self.fault(key, apart, lambda row: TEXTS.error("cell.empty-below-empty-row", row=str(numbers[row])))

    def dates(self, key: str) -> NDArray[np.float64]:
        """A column of dates as numbers of days, counted as `date.toordinal` does. An empty cell or a dash is NaN."""
        return self._days(key, self.cells(key).cells)

    def _days(self, key: str, cells: Cells) -> NDArray[np.float64]:
        column = self.cells(key)
        self._account.dated.add(key)
        reader = DateColumn(column.distinct, self._options.dates)
        return np.array(self._faults.interpreted(column, cells, reader.day_of, np.nan))

    def labels(self, key: str, *, fill_down: bool = False, missing: bool = False) -> Labels:
        """A column of names. With `missing`, an empty cell has the code −1."""
        column = self.cells(key)
        register = NameRegister()
        cells = column.filled_down() if fill_down else column.cells
        codes = np.array(self._faults.interpreted(column, cells, register.code_of, 0), dtype=np.intp)
        if not missing:
            self.fault(key, codes == BLANK, TEXTS.error("cell.name-needed"))
        return Labels(codes, register.names)

    def words(self, key: str, meanings: Mapping[str, Meaning], needed: Cause) -> list[Meaning]:
        """A column of words from a known set. The word "" gives empty cells a meaning."""
        known = {folded(word): meaning for word, meaning in meanings.items()}

        def meaning_of(cell: Cell) -> Meaning:
            word = word_in(cell)
            if folded(word) in known:
                return known[folded(word)]
            if not word:
                raise UnplacedError(TEXTS.error("cell.word-needed", needed=needed))
            raise UnplacedError(TEXTS.error("cell.unknown-word", found=quoted(word), needed=needed))

        column = self.cells(key)
        # A fault of the heading may have listed the unknown words already.
        faults = Faults(self._layout.places) if self._faults.is_in_header(column) else self._faults
        return faults.interpreted(column, column.cells, meaning_of, next(iter(known.values())))

    def unread_groupings(self) -> list[Grouping]:
        """The unread columns with 2 to 10 values, such as a temperature or a lot; ignored columns too."""
        groupings = []
        for column in self._layout.unread:
            if labels := groups_in(column):
                heading = column.heading or self._layout.places.column_name(column.header.index)
                groupings.append(Grouping(heading, labels))
        return groupings

    def refuse_lookalikes(self, *lookalikes: Lookalike) -> None:
        """Refuse each unread column that looks like one of these, unless the case names it in `ignore` or `where`."""
        if not in_force("column-changes-meaning"):
            return
        unexplained = [column for column in self._layout.unread if self._account.use_of(column) == "unread"]
        if problems := list(lookalike_problems(unexplained, lookalikes, self._layout.places)):
            raise CaseError(*problems)

    def refuse_repeats(self, key: str, identities: NDArray[np.intp], what: Cause) -> None:
        """Report each row whose identity an earlier row has. `what` starts the sentence "… of row 5 again"."""
        if self._faults:
            return
        order = np.argsort(identities, kind="stable")
        again = np.flatnonzero(np.diff(identities[order]) == 0)
        earlier = np.full(self.rows, -1)
        earlier[order[again + 1]] = order[again]
        column = self.cells(key)

        def message(row: int) -> Cause:
            if self._layout.shape in ("long", "side-by-side"):
                return TEXTS.error("row.repeated", what=what, row=str(column.row_numbers[earlier[row]]))
            return TEXTS.error("row.repeated-in-wide-sheet", what=what)

        self.fault(key, earlier >= 0, message)
