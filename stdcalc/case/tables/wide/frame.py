"""The header of a wide sheet: several rows, in which one heading may stand for many columns."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Literal

from stdcalc.case.tables.grid import HEAD_COLUMNS, Cell, Grid, cell_text, is_blank
from stdcalc.case.tables.header_search import named_with_unit
from stdcalc.case.tables.headers import Header, header_of
from stdcalc.case.tables.number_cells import likely_number

# A header reaches so many rows above and below the one that names the inspections or the units.
REACH = 3


@dataclass(frozen=True)
class Position:
    """The inspection or the unit that a column stands for. `identity` is equal for columns of the same one."""

    cell: Cell
    identity: Hashable


@dataclass(frozen=True)
class FramedColumn:
    """`header` is its own heading. `labels` are the texts that may name its quantity, the nearest first."""

    header: Header
    position: Position | None
    labels: Sequence[str]

    @property
    def index(self) -> int:
        return self.header.index


@dataclass(frozen=True)
class GroupRow:
    """A further row of the header that sorts the units, as their lots do. It has a cell for each column."""

    header: Header
    cells: Sequence[str]


@dataclass(frozen=True, kw_only=True)
class Frame:
    """The rows are indices into the grid's head. `axis` heads the positions, and has the unit of times.

    `time_index` is the column of times where the units run across.
    """

    grid: Grid
    shape: Literal["times-across", "units-across"]
    axis_row: int
    last_row: int
    axis: Header
    columns: Sequence[FramedColumn]
    time_index: int | None = None
    groups: Sequence[GroupRow] = ()

    @property
    def row_number(self) -> int:
        return self.grid.head_numbers[self.axis_row]


def width_of(grid: Grid) -> int:
    return min(max(map(len, grid.head), default=0), HEAD_COLUMNS)


def filled_cells(grid: Grid, row: int) -> dict[int, Cell]:
    cells = grid.head[row][:HEAD_COLUMNS] if 0 <= row < len(grid.head) else ()
    return {index: cell for index, cell in enumerate(cells) if not is_blank(cell)}


def holds_numbers(grid: Grid, row: int, indices: Sequence[int]) -> bool:
    return any(likely_number(grid.cell(row, index)) is not None for index in indices)


def rows_above(grid: Grid, row: int) -> list[int]:
    """The nearest that are not empty."""
    return [above for above in range(row - 1, -1, -1) if filled_cells(grid, above)][:REACH]


def owners(grid: Grid, row: int) -> list[int | None]:
    """For each column, the one whose heading covers it. A heading reaches to the next, or as far as it is merged."""
    number = grid.head_numbers[row]
    merged = {area.columns.start: area.columns for area in grid.merged if number in area.rows}
    found: list[int | None] = []
    owner = None
    for index in range(width_of(grid)):
        if not is_blank(grid.cell(row, index)):
            owner = index
        elif index in merged or (owner in merged and index not in merged[owner]):
            owner = None
        found.append(owner)
    return found


def spread_headings(grid: Grid, row: int, first: int) -> list[str]:
    """A row of headings, each under all the columns that it covers. `first` is the first column with a position.

    One that starts further left reaches the positions only if it is merged over them, or is a title, alone in its row.
    """
    filled = filled_cells(grid, row)
    row_owners = owners(grid, row)
    if (len(filled) == 1 and min(filled) < first - 1) or list(filled) == [0]:
        return [cell_text(filled[min(filled)]) if index >= first else "" for index in range(len(row_owners))]
    number = grid.head_numbers[row]
    merged = {area.columns.start for area in grid.merged if number in area.rows and len(area.columns) > 1}
    headings = []
    for index, owner in enumerate(row_owners):
        is_cut_off = owner is not None and owner < first <= index and owner not in merged and len(filled) > 1
        headings.append("" if owner is None or is_cut_off else cell_text(filled[owner]))
    return headings


def own_header(grid: Grid, index: int, axis_row: int, last_row: int) -> Header:
    """The heading of a single column, in whichever row of the header it stands."""
    # A title is no heading.
    above = [row for row in (axis_row - 2, axis_row - 1) if len(filled_cells(grid, row)) > 1]
    cells = [grid.cell(row, index) for row in (*above, *range(axis_row, last_row + 1))]
    texts = [text for text in map(cell_text, cells) if text.strip(" -–—")] or [""]
    return header_of(index, named_with_unit(texts[-2], texts[-1]) if len(texts) > 1 else texts[-1])
