"""A table with a row for each record and a column for each quantity."""

from collections.abc import Sequence

from stdcalc.case.tables.column_cells import ColumnCells
from stdcalc.case.tables.columns import TIME, UNIT, VALUE, Found, Request, counts_rows
from stdcalc.case.tables.date_cells import is_date
from stdcalc.case.tables.grid import Body, is_blank, starts_as_number
from stdcalc.case.tables.header_search import Candidate, missing_columns
from stdcalc.case.tables.headers import header_of, position_named
from stdcalc.case.tables.layout import Layout, count_title_rows, with_merged_cells_filled
from stdcalc.case.tables.number_cells import is_missing
from stdcalc.case.tables.places import Places
from stdcalc.case.tables.rows.records import Roles
from stdcalc.case.tables.rows.trimming import trim
from stdcalc.case.tables.texts import TEXTS
from stdcalc.case.texts import both
from stdcalc.corrections import in_force
from stdcalc.errors import Place, quoted, refusal
from stdcalc.messages import Text

_MOST_NAMED_RIVALS = 5


def long_layout(header: Candidate, request: Request, file: Place) -> Layout:
    places = Places(file, header.grid)
    found = _with_value_column(header, request, places)
    roles = _roles(found, header, request)
    # A measurement or a count that is merged over several rows does not belong to each of them.
    single = roles.measured | {heading.index for heading in found.get("count", [])}
    body = with_merged_cells_filled(header.grid, header.grid.body(header.row), except_in=single)
    trimmed = trim(body, roles, places, header.row_number, request.options)
    body = trimmed.body

    read = {}
    for column in request.columns:
        rivals = [ColumnCells.of(heading, header.row_number, body) for heading in found.get(column.key, [])]
        if column.bears and not column.required and column.key not in request.chosen:
            rivals = list(filter(column.bears, rivals))
        if rivals:
            read[column.key] = _only_one(column.key, rivals, places)
    if missing := request.missing_from(read):
        unfit = [(key, found[key][0].text) for key in (*missing, *request.any_of) if key in found]
        if not unfit:
            raise missing_columns(header, request, file)
        key, heading = unfit[0]
        raise refusal(
            header.place(file), TEXTS.error("unfit-column", key=key, heading=quoted(heading), needed=missing[0])
        )
    unread = _unread_columns(header, body, read)
    unheaded = [cells for cells in unread if not cells.heading and not request.options.ignores(cells.header)]
    for cells in unheaded:
        _refuse_shared_heading(cells, read, header, request, places)
    _refuse_continuation(unheaded, read, header, places)
    for cells in unheaded:
        _refuse_cells_beyond_header(cells, header, places)
    return Layout(
        places=places,
        title_rows=count_title_rows(header.grid, header.row),
        read=read,
        unread=unread,
        left_out=trimmed.left_out,
        may_number_columns=trimmed.may_number_columns,
    )


def may_be_wide(header: Candidate, request: Request) -> bool:
    """Whether a quantity has several columns, or a heading stands over several, as in a wide sheet."""
    if any(len(header.found.get(column.key, [])) > 1 for column in request.measured):
        return True
    grid = header.grid
    rows_below = range(header.row + 1, len(grid.head))
    for heading in header.headers:
        following = heading.index + 1
        is_telling = heading in header.matched or heading.has_known_unit
        has_room = is_blank(grid.cell(header.row, following))
        if is_telling and has_room and any(starts_as_number(grid.cell(row, following)) for row in rows_below):
            return True
    return False


def _with_value_column(header: Candidate, request: Request, places: Places) -> Found:
    """If no heading has its name, the column `value` is the only other one with a unit."""
    if request.column(VALUE) is None or VALUE in header.found:
        return header.found
    taken = header.matched
    rest = [heading for heading in header.headers if heading not in taken and not request.options.ignores(heading)]
    if not rest:
        raise refusal(places.row(header.row_number), TEXTS.error("no-measured-column"))
    with_units = [heading for heading in rest if heading.has_known_unit]
    return header.found | {VALUE: with_units or rest}


def _roles(found: Found, header: Candidate, request: Request) -> Roles:
    def indices(keys: Sequence[str]) -> frozenset[int]:
        return frozenset(heading.index for key in keys for heading in found.get(key, []))

    return Roles(
        read=indices(list(found)),
        measured=indices([column.key for column in request.measured]),
        names=indices([UNIT.key]),
        filled_down=indices([TIME.key] if request.measured else []),
        headings={heading.index: heading for heading in header.headers},
    )


def _only_one(key: str, rivals: list[ColumnCells], places: Places) -> ColumnCells:
    if key == UNIT.key and len(rivals) > 1:
        rivals = [rival for rival in rivals if not counts_rows(rival.heading)] or rivals
    if len(rivals) > 1:
        headings = both([quoted(rival.heading) for rival in rivals[:_MOST_NAMED_RIVALS]])
        is_distinct = len({rival.heading for rival in rivals}) > 1
        example = places.column_as_typed(rivals[0].header.index, rivals[0].heading if is_distinct else "")
        message = TEXTS.error("rival-columns", headings=headings, key=key, example=example)
        raise refusal(places.row(rivals[0].header_row), message)
    return rivals[0]


def _unread_columns(header: Candidate, body: Body, read: dict[str, ColumnCells]) -> list[ColumnCells]:
    """Those that have a heading or a cell."""
    taken = {column.header.index for column in read.values()}
    unread = []
    for index in range(max(len(body.columns), len(header.cells))):
        heading = header_of(index, header.grid.cell(header.row, index))
        if index not in taken and (heading.text or not all(map(is_blank, body.column(index)))):
            unread.append(ColumnCells.of(heading, header.row_number, body))
    return unread


def _refuse_shared_heading(
    unheaded: ColumnCells, read: dict[str, ColumnCells], header: Candidate, request: Request, places: Places
) -> None:
    """One heading over two columns: either may hold what it names. Saved as text, the second has an empty heading."""
    index = unheaded.header.index
    if not in_force("merged-heading") or (header.grid.separator and index >= len(header.cells)):
        return
    measured_keys = [column.key for column in request.measured]
    for key, column in read.items():
        if position_named(request.chosen.get(key, "")) is not None:
            continue
        first = column.header.index
        areas = [area for area in header.grid.merged if header.row_number in area.rows]
        is_merged = any(first in area.columns and index in area.columns for area in areas)
        continues_numbers = key in measured_keys and index == first + 1 and unheaded.numbers is not None
        if is_merged or continues_numbers:
            message = TEXTS.error(
                "shared-heading",
                heading=quoted(column.heading),
                first=places.column_name(first),
                second=places.column_name(index),
                key=key,
                first_typed=places.column_as_typed(first),
                second_typed=places.column_as_typed(index),
            )
            raise refusal(places.row(header.row_number), message)


def _refuse_continuation(
    unheaded: list[ColumnCells], read: dict[str, ColumnCells], header: Candidate, places: Places
) -> None:
    """Unheaded columns to the right that have numbers and words just where the table has them."""
    if not unheaded or not in_force("merged-heading"):
        return
    kinds = {column.header.index: _kind_of_cells(column) for column in read.values()}
    kinds = {index: kind for index, kind in kinds.items() if kind}
    if not kinds:
        return
    beyond = {column.header.index: _kind_of_cells(column) for column in unheaded if column.header.index > max(kinds)}
    first = header.headers[0].index
    shifts = [index - min(kinds) for index in beyond]
    fitting = [shift for shift in shifts if all(beyond.get(index + shift) == kind for index, kind in kinds.items())]
    starts: list[int] = []
    for shift in fitting:
        if not starts or first + shift > starts[-1] + max(kinds) - first:
            starts.append(first + shift)
    if starts and {"numbers", "dates"} & set(kinds.values()):
        letters = ", ".join(map(places.column_name, starts))
        columns = Text.joined(", ", [places.column_as_typed(index) for index in beyond])
        message = TEXTS.error("may-be-continued", start=f"[{letters}]" if len(starts) > 1 else letters, columns=columns)
        column = next(column for column in unheaded if column.header.index >= starts[0])
        row = next(row for row, cell in enumerate(column.cells) if not is_blank(cell))
        raise refusal(places.cell(column.row_numbers[row], column.header.index), message)


def _kind_of_cells(column: ColumnCells) -> str:
    """That of the first cell; empty if it has none."""
    first = next((cell for cell in column.cells if not is_missing(cell)), None)
    if first is None:
        return ""
    if is_date(first):
        return "dates"
    return "numbers" if starts_as_number(first) else "words"


def _refuse_cells_beyond_header(unheaded: ColumnCells, header: Candidate, places: Places) -> None:
    """Between commas, they mean that a decimal comma has shifted the row."""
    separator = header.grid.separator
    if not separator or not all(map(is_blank, header.cells[unheaded.header.index :])):
        return
    row = next(row for row, cell in enumerate(unheaded.cells) if not is_blank(cell))
    message = TEXTS.error("long-row-between-commas") if separator == "," else TEXTS.error("long-row")
    raise refusal(places.row(unheaded.row_numbers[row]), message)
