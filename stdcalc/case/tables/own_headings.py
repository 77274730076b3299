"""The header of a table whose columns are not known beforehand, as a worksheet's are not."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from stdcalc.case.tables.grid import HEAD_COLUMNS, Cell, Grid, starts_as_number
from stdcalc.case.tables.headers import Header, header_of
from stdcalc.case.tables.number_cells import likely_number
from stdcalc.case.tables.texts import TEXTS
from stdcalc.errors import UnplacedError

# Grades of steel, such as 09Г2С and 316L, start as a number does.
_GRADE = re.compile(r"\d+(?![eE]-?\d+$)[^\W\d_][\w-]*")


@dataclass(frozen=True)
class _TextRow:
    number: int
    headings: list[Header]
    heads_several_columns: bool

    @property
    def fit(self) -> tuple[int, int]:
        return sum(header.has_known_unit for header in self.headings), len(self.headings)


def likeliest_headings(grids: Sequence[Grid]) -> list[Header]:
    """The first row of text with the most units and headings.

    A lone cell above a header of several columns is a title, even if it names a unit.
    """
    rows = [row for grid in grids for row in _text_rows(grid)]
    if not rows:
        raise UnplacedError(TEXTS.error("no-header"))
    title_ends = min((row.number for row in rows if row.heads_several_columns), default=0)
    below_title = [row for row in rows if len(row.headings) > 1 or row.number >= title_ends]
    return max(below_title, key=lambda row: row.fit).headings


def _text_rows(grid: Grid) -> list[_TextRow]:
    rows = []
    is_above_data = True
    for index, cells in enumerate(grid.head):
        if any(_is_value(grid, index, column) for column in range(min(len(cells), HEAD_COLUMNS))):
            is_above_data = False
        elif not is_above_data and any(map(starts_as_number, cells)):
            continue
        elif headings := [header for header in map(header_of, range(HEAD_COLUMNS), cells) if header.name]:
            values_beneath = sum(_is_value(grid, index + 1, header.index) for header in headings)
            rows.append(_TextRow(grid.head_numbers[index], headings, is_above_data and values_beneath > 1))
    return rows


def _is_value(grid: Grid, row: int, column: int) -> bool:
    cell = grid.cell(row, column)
    if not _may_be_grade(cell):
        return starts_as_number(cell)
    # 316L reads as litres too, but not above a bare number.
    beneath = grid.cell(row + 1, column)
    is_above_number = starts_as_number(beneath) and not _may_be_grade(beneath)
    return not is_above_number and likely_number(header_of(column, cell).name) is not None


def _may_be_grade(cell: Cell) -> bool:
    """Steel 20 is told from the number by the unit that is set apart after it: `20 [MPa]`."""
    header = header_of(0, cell)
    return bool(_GRADE.fullmatch(header.name)) or (header.name.isdigit() and header.has_known_unit)
