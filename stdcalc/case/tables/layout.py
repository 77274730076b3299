"""A table's cells, sorted into the columns that are read and those that are not."""

from bisect import bisect_left
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

from stdcalc.case.tables.column_cells import ColumnCells
from stdcalc.case.tables.grid import Body, Cells, Grid, is_blank
from stdcalc.case.tables.places import Places
from stdcalc.corrections import in_force
from stdcalc.stated.table_reading import LeftOut, TableShape


@dataclass(frozen=True, kw_only=True)
class Layout:
    """Every column has one cell for each record. `skipped` are the columns of a wide sheet that give no record."""

    places: Places
    shape: TableShape = "long"
    title_rows: int
    read: Mapping[str, ColumnCells]
    unread: Sequence[ColumnCells]
    skipped: Sequence[ColumnCells] = ()
    left_out: Sequence[LeftOut] = ()
    may_number_columns: bool = False

    @property
    def rows(self) -> int:
        return len(next(iter(self.read.values())).cells)

    @property
    def texts_of_numbers(self) -> list[str]:
        """The text of the columns with a unit, whose numbers show which sign is the decimal one."""
        with_units = [
            column for column in self.read.values() if column.header.unit is not None or column.header.unit_in_name
        ]
        return [column.text for column in with_units]


def count_title_rows(grid: Grid, header: int) -> int:
    return sum(not all(map(is_blank, row)) for row in grid.head[:header])


def with_merged_cells_filled(grid: Grid, body: Body, except_in: Collection[int]) -> Body:
    """A cell that is merged over several rows belongs to each of them that holds anything else."""
    areas = [area for area in grid.merged if len(area.rows) > 1 and area.columns.start not in except_in]
    if not areas or not in_force("merged-heading"):
        return body
    body = body.without_blank_rows()
    filled = {area.columns.start: list(body.column(area.columns.start)) for area in areas}
    for area in areas:
        cells = filled[area.columns.start]
        first = bisect_left(body.row_numbers, area.rows.start)
        stop = bisect_left(body.row_numbers, area.rows.stop)
        if first < stop and body.row_numbers[first] == area.rows.start:
            cells[first:stop] = [cells[first]] * (stop - first)
    return body.with_columns({index: Cells(cells) for index, cells in filled.items()})
