"""A wide sheet as a table with a record for each unit at each inspection."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace

from stdcalc.case.tables.column_cells import ColumnCells
from stdcalc.case.tables.columns import TIME, UNIT, Request
from stdcalc.case.tables.grid import Cell, Cells, Grid, cell_text
from stdcalc.case.tables.header_search import refuse_several_sheets
from stdcalc.case.tables.headers import Header, folded, header_of, position_named
from stdcalc.case.tables.layout import Layout
from stdcalc.case.tables.places import Places
from stdcalc.case.tables.texts import TEXTS
from stdcalc.case.tables.wide.body import WideBody, wide_body
from stdcalc.case.tables.wide.frame import Frame, FramedColumn, filled_cells
from stdcalc.case.tables.wide.orientation import frame_of
from stdcalc.case.tables.wide.parameters import ParameterNames
from stdcalc.case.tables.wide.sorting import SortedColumns, sort_columns
from stdcalc.case.tables.wide.times import is_inexact, time_in
from stdcalc.errors import Place, quoted, refusal
from stdcalc.stated.table_reading import LeftOut
from stdcalc.units import parse_unit

_EARLIEST_YEAR = 1900
_SAYS_START_OF_SERVICE = (
    "install*",
    "commission*",
    "in service",
    "start*",
    "встановл*",
    "монтаж*",
    "введен*",
    "уведен*",
)


@dataclass(frozen=True)
class _Source:
    """The indices of a measurement's cell in the body."""

    row: int
    column: int


@dataclass(frozen=True)
class _Record:
    """`row` and `column` hold its first measurement; `sources` has the cell of each, by key."""

    row: int
    column: FramedColumn
    sources: dict[str, _Source]


def wide_layout(grids: Sequence[Grid], request: Request, file: Place) -> Layout | None:
    """None if no sheet is wide. A measured column that the case names by its letter is a single column."""
    is_lettered = any(position_named(request.chosen.get(column.key, "")) is not None for column in request.measured)
    if not request.measured or request.column(TIME.key) is None or is_lettered:
        return None
    quantities = ParameterNames(request)
    frames = [frame for grid in grids if (frame := frame_of(grid, request, quantities, file))]
    if not frames:
        return None
    refuse_several_sheets([frame.grid for frame in frames])
    # Of the separators at which a text may be cut, the right one gives the most positions.
    frame = max(frames, key=lambda frame: len({column.position for column in frame.columns}))
    places = Places(file, frame.grid)
    rows = wide_body(frame, request, quantities, places)
    columns = sort_columns(frame, rows, request, quantities, places)
    # A title may mention two times above a table that has a row for each record.
    if len({column.position for column, _ in columns.measured}) < 2 and _has_cells_elsewhere(frame, columns):
        return None
    return _layout(frame, rows, columns, request, places)


def _has_cells_elsewhere(frame: Frame, columns: SortedColumns) -> bool:
    """False for a sheet that is filled in at its first inspection only."""
    return bool(columns.skipped) or not columns.measured or frame.last_row > frame.axis_row


def _layout(frame: Frame, rows: WideBody, columns: SortedColumns, request: Request, places: Places) -> Layout:
    body = rows.body
    records, other_rows = _records(frame, rows, columns, places)
    if not records:
        raise refusal(places.row(frame.row_number), TEXTS.error("no-rows"))
    row_numbers = [body.row_numbers[record.row] for record in records]

    def along_rows(header: Header, cells: Sequence[Cell]) -> ColumnCells:
        return ColumnCells(header, frame.row_number, Cells(cells[record.row] for record in records), row_numbers)

    def along_header(header: Header, cells: Sequence[Cell]) -> ColumnCells:
        indices = [record.column.index for record in records]
        numbers = [frame.row_number] * len(records)
        return ColumnCells(header, frame.row_number, Cells(cells[index] for index in indices), numbers, indices)

    across = along_header(frame.axis, [column.position.cell if column.position else "" for column in frame.columns])
    if rows.names is None:
        names = [str(number) for number in body.row_numbers] if not rows.quantity_indices else ["1"] * len(body)
        down = replace(along_rows(header_of(0, ""), names), is_implied=True)
    else:
        down = along_rows(rows.names, body.column(rows.names.index))
    if frame.shape == "times-across":
        read = {TIME.key: across, UNIT.key: down}
    else:
        read = {TIME.key: _with_times_alone(down), UNIT.key: across}
    read = {key: column for key, column in read.items() if request.column(key)}
    for key, header in columns.assignment.headers.items():
        read[key] = _measured(key, header, records, rows, frame)
    unread = [along_rows(header, body.column(header.index)) for header in columns.describing]
    unread += [along_header(group.header, group.cells) for group in frame.groups]
    _refuse_own_starts(unread, request, places)
    _refuse_inexact_times(read[TIME.key], places)
    _refuse_calendar_years(read[TIME.key], places)
    left_out = [LeftOut.of("other-parameter", other_rows)] if other_rows else []
    return Layout(
        places=places,
        shape=frame.shape,
        title_rows=sum(_is_title(frame, row) for row in range(frame.axis_row)),
        read=read,
        unread=unread,
        skipped=columns.skipped,
        left_out=[*rows.left_out, *left_out],
    )


def _records(frame: Frame, rows: WideBody, columns: SortedColumns, places: Places) -> tuple[list[_Record], list[int]]:
    """The records, and the numbers of the rows that hold other quantities."""
    body = rows.body
    names = body.column(rows.names.index) if rows.names else [""] * len(body)
    rows_name_quantities = any(not parameter.is_stray for parameter in rows.parameters.values())
    has_parts = rows_name_quantities and bool(rows.names or rows.quantity_indices)
    records: dict[Hashable, _Record] = {}
    other_rows = []
    for row, number in enumerate(body.row_numbers):
        parameter = rows.parameters.get(number)
        row_key = columns.assignment.key_of(parameter) if parameter else ""
        keyed = [(column, row_key if parameter else key) for column, key in columns.measured]
        if not any(key for _, key in keyed):
            other_rows.append(number)
            continue
        # Where each quantity has rows of its own, the name joins them into one record.
        owner = (folded(cell_text(names[row])) or names[row]) if has_parts else row
        for column, key in keyed:
            assert column.position is not None
            record = records.setdefault((owner, column.position.identity), _Record(row, column, {}))
            if key in record.sources:
                earlier = str(body.row_numbers[record.sources[key].row])
                heading = quoted(columns.assignment.headers[key].text)
                message = TEXTS.error(
                    "wide.same-row", heading=heading, position=quoted(cell_text(names[row])), row=earlier
                )
                raise refusal(places.row(number), message)
            if key:
                record.sources[key] = _Source(row, column.index)
    return list(records.values()), other_rows


def _measured(key: str, header: Header, records: list[_Record], rows: WideBody, frame: Frame) -> ColumnCells:
    """A record without a cell for this quantity has a missing measurement."""
    body = rows.body
    first = next((record.sources[key] for record in records if key in record.sources), _Source(0, frame.axis.index))
    sources = [record.sources.get(key, first) for record in records]
    cells = Cells(
        body.columns[source.column][source.row] if key in record.sources else ""
        for record, source in zip(records, sources, strict=True)
    )
    row_numbers = [body.row_numbers[source.row] for source in sources]
    indices = [source.column for source in sources]
    return ColumnCells(replace(header, index=first.column), frame.row_number, cells, row_numbers, indices)


def _with_times_alone(column: ColumnCells) -> ColumnCells:
    """`Initial` is 0, and `after 500 h` is 500 h."""
    times = {cell: time for cell in column.distinct if (time := time_in(cell)) and not time.rest}
    header = column.header
    if column.unit is None and all(time.kind != "number" or time.identity == 0 for time in times.values()):
        header = replace(header, unit=next((str(time.unit) for time in times.values() if time.unit), header.unit))
    cells = Cells(times[cell].cell if cell in times else cell for cell in column.cells)
    return replace(column, header=header, cells=cells)


def _refuse_own_starts(unread: Sequence[ColumnCells], request: Request, places: Places) -> None:
    options = request.options
    if not options.start:
        return
    for column in unread:
        is_explained = options.ignores(column.header) or any(map(column.header.answers_to, options.where))
        if column.is_headed(_SAYS_START_OF_SERVICE) and len(column.distinct) > 1 and not is_explained:
            message = TEXTS.error("wide.own-start", column=places.column_as_typed(column.header.index, column.heading))
            raise refusal(places.heading_of(column), message)


def _refuse_inexact_times(times: ColumnCells, places: Places) -> None:
    for time in filter(is_inexact, times.distinct):
        row = times.cells.index(time)
        message = TEXTS.error("wide.inexact-time", found=quoted(cell_text(time)))
        raise refusal(places.cell(times.row_numbers[row], times.index_at(row)), message)


def _refuse_calendar_years(times: ColumnCells, places: Places) -> None:
    if times.unit == parse_unit("year") and times.numbers is not None and times.numbers.min() > _EARLIEST_YEAR:
        raise refusal(places.cell(times.row_numbers[0], times.index_at(0)), TEXTS.error("wide.calendar-years"))


def _is_title(frame: Frame, row: int) -> bool:
    """The rows next above the positions that have cells over them belong to the header."""
    cells = filled_cells(frame.grid, row)
    return bool(cells) and (row < frame.axis_row - 2 or max(cells) < frame.axis.index)
