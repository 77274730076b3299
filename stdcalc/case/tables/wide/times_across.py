"""Finding the header of a sheet with a row for each unit and a column for each inspection."""

from dataclasses import dataclass, replace

from stdcalc.case.tables.columns import TIME, UNIT, Request
from stdcalc.case.tables.date_cells import is_date
from stdcalc.case.tables.grid import Grid, cell_text
from stdcalc.case.tables.headers import Header, header_of
from stdcalc.case.tables.number_cells import is_missing
from stdcalc.case.tables.wide.frame import (
    REACH,
    Frame,
    FramedColumn,
    Position,
    filled_cells,
    holds_numbers,
    own_header,
    owners,
    rows_above,
    spread_headings,
)
from stdcalc.case.tables.wide.parameters import ParameterNames
from stdcalc.case.tables.wide.times import TimeHeading, time_in, time_label
from stdcalc.corrections import in_force


@dataclass(frozen=True)
class _TimeRow:
    """`label` says what the bare numbers among the `times` are."""

    row: int
    times: dict[int, TimeHeading]
    label: Header | None

    @property
    def has_dates(self) -> bool:
        return any(time.kind == "date" for time in self.times.values())


def times_across(grid: Grid, request: Request, names: ParameterNames) -> Frame | None:
    """With `across: time`, a row of bare numbers will do where no other row has times."""
    for takes_any_numbers in (False, True) if request.options.across else (False,):
        for row in range(len(grid.head)):
            found = _time_row(grid, row, request, takes_any_numbers=takes_any_numbers)
            if found and not _gives_way(grid, found, request):
                last_row = _last_header_row(grid, found, request, names)
                below = range(last_row + 1, last_row + 2 + REACH)
                if any(holds_numbers(grid, each, list(found.times)) for each in below):
                    return _frame(grid, found, last_row)
    return None


def _time_row(grid: Grid, row: int, request: Request, *, takes_any_numbers: bool = False) -> _TimeRow | None:
    """The row's times, if it has two. Operating times say more than dates."""
    times = {index: time for index, cell in filled_cells(grid, row).items() if (time := time_in(cell))}
    kinds = {time.kind for time in times.values()}
    label = _label_of_numbers(grid, row, times) if "number" in kinds else None
    is_bare = "number" in kinds and "quantity" not in kinds
    if label or (is_bare and (takes_any_numbers or _heads_units(grid, row, times, request))):
        times = {index: time for index, time in times.items() if time.kind != "date"}
    elif "quantity" in kinds:
        # A bare 0 is the same in any unit.
        times = {index: time for index, time in times.items() if time.kind == "quantity" or time.identity == 0}
    else:
        times = {index: time for index, time in times.items() if time.kind == "date"}
    return _TimeRow(row, times, label) if len({time.identity for time in times.values()}) > 1 else None


def _label_of_numbers(grid: Grid, row: int, times: dict[int, TimeHeading]) -> Header | None:
    """A heading such as `time, h`, to the left of all the row's numbers or above them all."""
    numbers = [index for index, time in times.items() if time.kind == "number"]
    texts = [cell_text(cell) for index, cell in filled_cells(grid, row).items() if index < min(times)]
    for above in rows_above(grid, row):
        if holds_numbers(grid, above, numbers):
            break
        headings = spread_headings(grid, above, min(times))
        labels = [time_label(headings[index]) for index in numbers]
        if all(labels) and _share_a_unit([label.header for label in labels if label]):
            texts.append(headings[numbers[0]])
    found = [label.header for label in map(time_label, texts) if label]
    return max(found, key=lambda header: bool(header.unit or header.unit_in_name), default=None)


def _share_a_unit(headers: list[Header]) -> bool:
    if len({header.unit_in_name for header in headers}) > 1 and in_force("unlike-headings"):
        return False
    return len({header.unit for header in headers}) == 1


def _heads_units(grid: Grid, row: int, times: dict[int, TimeHeading], request: Request) -> bool:
    """Whether bare numbers stand in the header of the column of units, where they can be no measurements."""
    for upper in (row, row - 1, row - 2):
        # Beside a column of times, they number repeated measurements.
        if upper >= 0 and TIME.key in request.match(grid.head[upper][: min(times)]):
            return False
        index = _unit_heading_index(grid, upper, min(times), request)
        if index is not None and all(is_missing(grid.cell(each, index)) for each in range(upper + 1, row + 1)):
            return True
    return False


def _unit_heading_index(grid: Grid, row: int, first: int, request: Request) -> int | None:
    cells = grid.head[row][:first] if 0 <= row < len(grid.head) else ()
    headings = request.match(cells).get(UNIT.key)
    return headings[0].index if headings else None


def _gives_way(grid: Grid, upper: _TimeRow, request: Request) -> bool:
    """A row of dates, or a title that mentions two times, stands above the row of times."""
    for row in range(upper.row + 1, min(upper.row + REACH + 1, len(grid.head))):
        lower = _time_row(grid, row, request)
        if lower and (upper.has_dates or not lower.has_dates):
            return not lower.has_dates or len(lower.times) > len(upper.times)
        if holds_numbers(grid, row, list(upper.times)):
            break
    return False


def _last_header_row(grid: Grid, found: _TimeRow, request: Request, names: ParameterNames) -> int:
    first = min(found.times)
    last_row = found.row
    for row in range(found.row + 1, min(found.row + REACH + 1, len(grid.head))):
        cells = filled_cells(grid, row)
        spread = [cell for index, cell in cells.items() if index >= first and not is_missing(cell)]
        stands_alone = all(index >= first for index in cells)
        has_heading = stands_alone or _unit_heading_index(grid, row, first, request) is not None
        is_telling = any(is_date(cell) or names.parameter_in([cell_text(cell)]) for cell in spread)
        if holds_numbers(grid, row, list(found.times)) or not (has_heading or is_telling):
            break
        last_row = row
    return last_row


def _frame(grid: Grid, found: _TimeRow, last_row: int) -> Frame:
    first = min(found.times)
    above = rows_above(grid, found.row)
    label_rows = [spread_headings(grid, row, first) for row in (*range(found.row + 1, last_row + 1), *above)]
    corner = [cell_text(cell) for index, cell in filled_cells(grid, found.row).items() if index < first]
    columns = []
    for index, owner in enumerate(owners(grid, found.row)):
        # A column that has a heading of its own further up is not covered by the time to its left.
        starts_anew = owner != index and any(index in filled_cells(grid, row) for row in above[:1])
        time = None if owner is None or starts_anew else found.times.get(owner)
        header = own_header(grid, index, found.row, last_row)
        labels = [time.rest if time else header.text, *(row[index] for row in label_rows)]
        if time and len(corner) == 1:
            labels += corner
        position = Position(time.cell, time.identity) if time else None
        columns.append(FramedColumn(header, position, [_without_time(label) for label in labels]))
    axis = replace(found.label or header_of(0, ""), index=first)
    if not (axis.unit or axis.unit_in_name):
        axis = replace(axis, unit=next((str(time.unit) for time in found.times.values() if time.unit), None))
    return Frame(grid=grid, shape="times-across", axis_row=found.row, last_row=last_row, axis=axis, columns=columns)


def _without_time(text: str) -> str:
    label = time_label(text)
    return label.rest if label else text
