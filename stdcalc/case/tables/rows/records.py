"""How one row compares with the records above it."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from enum import IntEnum
from functools import cached_property
from itertools import takewhile

from stdcalc.case.tables.date_cells import is_date
from stdcalc.case.tables.grid import Body, Cell, Flaw, cell_text, is_blank
from stdcalc.case.tables.headers import Header, folded, header_of
from stdcalc.case.tables.number_cells import has_only_digits_and_signs, is_missing, likely_number
from stdcalc.case.tables.options import TableOptions

# A row is compared with this many of its neighbours.
_NEIGHBOURS = 50
# A rounded sum or mean of fewer digits agrees too often by chance.
_TELLING_DIGITS = 4
# As people write the age of a unit that has not failed: >1000, 1000+, (1000).
_BOUND = re.compile(r"[\s<>=≤≥~≈(]*\d[\d\s.,]*[+*)?]*\s*\w{0,6}\s*")
# Beside units 1, 2, 3 these are lives that were worked out; beside B1, B2, B3 they are units.
_PERCENTILE = re.compile(r"\s*[BLT](?:1|5|10|50|90)(?: life)?\s*", re.IGNORECASE)


@dataclass(frozen=True)
class Roles:
    """The indices of the columns that are read, and among them of the measured ones and those that name units."""

    read: frozenset[int]
    measured: frozenset[int]
    names: frozenset[int]
    headings: Mapping[int, Header]
    # A record may leave these empty, to mean the value above.
    filled_down: frozenset[int] = frozenset()
    # Then a row of limits, hours or counts looks just like a unit's, and only its name tells.
    is_row_a_unit: bool = False


class Agreement(IntEnum):
    """How a number agrees with the sum or the mean of those above it."""

    NONE = 0
    # All the numbers above are this very number, as the time is within one inspection.
    TRIVIAL = 1
    ROUGH = 2
    CLOSE = 3


class Records:
    """The rows of a body. Those in `excluded` are, or may be, no records, so no row is compared with them."""

    def __init__(self, body: Body, roles: Roles, options: TableOptions) -> None:
        self.body = body
        self.roles = roles
        self._options = options
        headings = [roles.headings.get(index) or header_of(index, "") for index in range(len(body.columns))]
        self.ignored = frozenset(heading.index for heading in headings if options.ignores(heading))
        self.excluded: set[int] = set()
        self._numbers: dict[Cell, Decimal | None] = {}

    def is_kept(self, row: int) -> bool:
        """Whether the case says that it is a record."""
        return self._options.keeps(self.body.row_numbers[row])

    def filled(self, row: int) -> dict[int, Cell]:
        """The row's cells that are not blank, by column."""
        return {index: cell for index, cell in enumerate(self.body.row(row)) if not is_blank(cell)}

    def neighbours(self, row: int) -> list[int]:
        """The nearest records above; below, for a row at the top."""
        above = range(max(row - 2 * _NEIGHBOURS, 0), row)
        below = range(row + 1, min(row + _NEIGHBOURS, len(self.body)))
        records = [each for each in above if each not in self.excluded]
        return records[-_NEIGHBOURS:] or [each for each in below if each not in self.excluded]

    def nearby_cells(self, row: int, index: int) -> list[Cell]:
        column = self.body.column(index)
        return [column[each] for each in self.neighbours(row)]

    def gaps(self, row: int) -> list[int]:
        """The columns that the records fill and this row does not. A measurement may be missing from any record."""
        blank = [index for index, cell in enumerate(self.body.row(row)) if is_missing(cell)]
        telling = [index for index in blank if index not in self.roles.measured and index not in self.ignored]
        return [index for index in telling if not any(map(is_missing, self.nearby_cells(row, index) or [""]))]

    def is_incomplete(self, row: int) -> bool:
        """Whether it has a gap that no record could have. Remarks after the last column that is read may be empty."""
        return any(index <= max(self.roles.read) for index in self.gaps(row) if index not in self.roles.filled_down)

    def resembles(self, row: int, index: int) -> bool:
        """Whether a cell is a number or a date, or has the words or the pattern of digits of a cell at the top."""
        cell = self.body.columns[index][row]
        if isinstance(cell, Flaw) or self.number(cell) is not None or is_date(cell) or _BOUND.fullmatch(str(cell)):
            return True
        column = self.body.columns[index]
        # The rows at the top are records for sure, while two signature lines resemble each other.
        top = [each for each in range(min(row, _NEIGHBOURS)) if each not in self.excluded]
        first_run = takewhile(lambda each: not self.follows_empty_row(each), top)
        return _pattern(cell) in {_pattern(column[each]) for each in first_run}

    def is_named_as_a_percentile(self, row: int) -> bool:
        names = [index for index in self.roles.names if _PERCENTILE.fullmatch(cell_text(self.body.column(index)[row]))]
        return any(self.number(cell) is not None for index in names for cell in self.nearby_cells(row, index)[:1])

    def rows_with_rare_names(self) -> list[int]:
        """Those named by a word, where most units have a number or a single letter."""
        rows = []
        for index in self.roles.names:
            column = self.body.column(index)
            if has_only_digits_and_signs(column.text):
                continue
            names = set(map(cell_text, column.distinct)) - {""}
            words = {name for name in names if not _has_digit(name)}
            if 2 * sum(len(word) == 1 for word in words) > len(names):
                words = {word for word in words if len(word) > 1}
            if words and 2 * len(words) <= len(names):
                rows += [row for row, cell in enumerate(column) if cell_text(cell) in words and not self.is_kept(row)]
        return rows

    def has_odd_name(self, row: int) -> bool:
        """Whether it starts with a word, such as MTBF, where every record has a name with a number in it."""
        filled = self.filled(row)
        index = max(self.roles.names, default=min(filled))
        if index not in filled or index in self.ignored or _has_digit(filled[index]):
            return False
        names = [cell for cell in self.nearby_cells(row, index) if not is_blank(cell)]
        return len(names) > 1 and all(map(_has_digit, names))

    def follows_empty_row(self, row: int) -> bool:
        numbers = self.body.row_numbers
        if row == 0 or numbers[row] - numbers[row - 1] <= self._usual_spacing:
            return False
        return not self._options.skips(numbers[row] - 1)

    @cached_property
    def _usual_spacing(self) -> int:
        """Some programs write an empty line after every row."""
        numbers = self.body.row_numbers[:_NEIGHBOURS]
        return min(numbers[row] - numbers[row - 1] for row in range(1, len(numbers)))

    def number(self, cell: Cell) -> Decimal | None:
        if cell not in self._numbers:
            self._numbers[cell] = likely_number(cell)
        return self._numbers[cell]

    def could_be_sums(self, row: int) -> bool:
        """Whether each of its numbers is above all those nearby, as a sum is. This spares adding up a long table."""
        for index in self.roles.read - self.roles.names:
            number = self.number(self.body.column(index)[row])
            others = [other for other in map(self.number, self.nearby_cells(row, index)) if other]
            # In 100, 200, 300 the third is the sum of two by no design.
            if number is None or len(others) < 3 or max(others) >= number:
                return False
        return True

    def agreements(self, row: int, *, with_all: bool = True) -> list[Agreement]:
        """For each filled cell that is read and is no name: its agreement with the last group, or with all records."""
        indices = [index for index in self.filled(row) if index in self.roles.read - self.roles.names]
        with_group = [self._agreement(row, index, self._group_above(row)) for index in indices]
        if Agreement.CLOSE in with_group or not with_all:
            return with_group
        with_every = [self._agreement(row, index, range(row)) for index in indices]
        return list(map(max, with_group, with_every))

    def _agreement(self, row: int, index: int, span: range) -> Agreement:
        column = self.body.columns[index]
        number = self.number(column[row])
        if number is None:
            return Agreement.NONE
        above = [self.number(column[each]) for each in span if each not in self.excluded]
        return _agreement(number, [value for value in above if value is not None])

    def _group_above(self, row: int) -> range:
        """The unbroken run of records that ends above the row."""
        stop = row
        while stop - 1 in self.excluded:
            stop -= 1
        start = max(stop - 1, 0)
        while start > 0 and start - 1 not in self.excluded and not self.follows_empty_row(start):
            start -= 1
        return range(start, stop)


def _agreement(number: Decimal, values: list[Decimal]) -> Agreement:
    if len(values) < 2:
        return Agreement.NONE
    if set(values) == {number}:
        return Agreement.TRIVIAL
    total = sum(values, Decimal(0))
    error = min(abs(number - total), abs(number - total / len(values)))
    digits = number.as_tuple()
    if error <= abs(number) * Decimal("1e-9"):
        return Agreement.CLOSE
    if error > Decimal("0.5").scaleb(int(digits.exponent)):
        return Agreement.NONE
    return Agreement.CLOSE if len(digits.digits) >= _TELLING_DIGITS else Agreement.ROUGH


def _pattern(cell: Cell) -> str:
    return re.sub(r"\d+", "0", folded(cell_text(cell)))


def _has_digit(cell: Cell) -> bool:
    return not isinstance(cell, str) or any(character.isdigit() for character in cell)
