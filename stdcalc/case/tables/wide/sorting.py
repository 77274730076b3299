"""Sorting the columns of a wide sheet into those with measurements, those that describe a row, and the rest."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace

from stdcalc.case.tables.column_cells import ColumnCells
from stdcalc.case.tables.columns import Request, counts_rows
from stdcalc.case.tables.grid import Cell, Cells, cell_text, starts_as_number
from stdcalc.case.tables.headers import Header, header_of
from stdcalc.case.tables.number_cells import is_missing, likely_number
from stdcalc.case.tables.places import Places
from stdcalc.case.tables.rows.words import names_a_derived_column
from stdcalc.case.tables.texts import TEXTS
from stdcalc.case.tables.wide.assignment import Assignment, assign
from stdcalc.case.tables.wide.body import WideBody
from stdcalc.case.tables.wide.frame import Frame, FramedColumn
from stdcalc.case.tables.wide.parameters import Parameter, ParameterNames
from stdcalc.errors import CaseError, quoted, refusal

_SAMPLE_ROWS = 50


@dataclass(frozen=True)
class SortedColumns:
    """`measured` has the columns with measurements and the key of each; that is empty where the rows give it."""

    assignment: Assignment
    measured: list[tuple[FramedColumn, str]] = field(default_factory=list)
    describing: list[Header] = field(default_factory=list)
    skipped: list[ColumnCells] = field(default_factory=list)


@dataclass(frozen=True, kw_only=True)
class _Content:
    column: FramedColumn
    parameter: Parameter | None
    is_filled: bool
    has_numbers: bool
    is_like_the_next: bool
    ignored_as: Header | None


def sort_columns(
    frame: Frame, rows: WideBody, request: Request, quantities: ParameterNames, places: Places
) -> SortedColumns:
    taken = {*rows.quantity_indices, *([rows.names.index] if rows.names else [])}
    contents = [_content(column, rows, request, quantities) for column in frame.columns if column.index not in taken]
    contents = [each for each in contents if each.is_filled or each.ignored_as]
    of_rows = [rows.parameters.get(number) for number in rows.body.row_numbers]
    of_columns = [each.parameter for each in contents if each.column.position and not each.ignored_as]
    found = [*(of_columns if None in of_rows else ()), *of_rows]
    assignment = assign([each for each in found if each], request, places.row(frame.row_number))
    rows_give_keys = any(assignment.key_of(parameter) for parameter in of_rows if parameter)

    result = SortedColumns(assignment)
    skipped: dict[Hashable, list[Header]] = {}
    for content in contents:
        column = content.column
        key = assignment.key_of(content.parameter)
        is_wanted = (bool(key) or rows_give_keys) and not content.ignored_as
        if column.position and is_wanted:
            result.measured.append((column, key))
        elif _describes_rows(content, frame, places, is_wanted=is_wanted, has_key=bool(key)):
            result.describing.append(content.ignored_as or column.header)
        elif column.position and content.parameter and not content.ignored_as:
            header = replace(content.parameter.header, index=column.index)
            skipped.setdefault(content.parameter.identity, []).append(header)
        else:
            skipped[column.index] = [content.ignored_as or column.header]
    for headers in skipped.values():
        indices = [header.index for header in headers]
        result.skipped.append(ColumnCells(headers[0], frame.row_number, Cells(), [], indices))
    _refuse_two_columns_in_one_place(result, frame, places)
    return result


def _content(column: FramedColumn, rows: WideBody, request: Request, quantities: ParameterNames) -> _Content:
    cells = rows.body.column(column.index)
    return _Content(
        column=column,
        parameter=quantities.parameter_in(column.labels),
        is_filled=not all(map(is_missing, cells)),
        has_numbers=any(map(starts_as_number, cells)),
        is_like_the_next=_are_of_one_size(cells, rows.body.column(column.index + 1)),
        ignored_as=_ignored(column, request),
    )


def _are_of_one_size(cells: Sequence[Cell], others: Sequence[Cell]) -> bool:
    pairs = [
        (likely_number(cell), likely_number(other)) for cell, other in zip(cells[:_SAMPLE_ROWS], others, strict=False)
    ]
    ratios = [number / other for number, other in pairs if number is not None and other]
    return bool(ratios) and all(0.5 < ratio < 2 for ratio in ratios)


def _describes_rows(content: _Content, frame: Frame, places: Places, *, is_wanted: bool, has_key: bool) -> bool:
    """Whether an unread column says something of each row, as a lot does. One that may hold measurements is refused."""
    column = content.column
    is_left = column.index < frame.axis.index
    if column.position:
        if content.has_numbers and content.parameter is None and not content.ignored_as:
            raise _refusal("wide.no-parameter", column, frame, places)
        return False
    if not content.has_numbers:
        return True
    if names_a_derived_column(column.header.text) or (content.ignored_as and not is_left):
        return False
    stands_under_the_quantity = is_wanted and (has_key if content.parameter else not is_left)
    is_next_to_the_first = column.index == frame.axis.index - 1 and not (content.ignored_as or content.parameter)
    if stands_under_the_quantity or (
        is_next_to_the_first and content.is_like_the_next and not counts_rows(column.header.text)
    ):
        key = "wide.unclear-time" if frame.shape == "times-across" else "wide.unclear-unit"
        raise _refusal(key, column, frame, places)
    return True


def _ignored(column: FramedColumn, request: Request) -> Header | None:
    """The heading by which the case ignores the column, if it does: its own, or that of its time or unit."""
    headers = [column.header]
    if column.position:
        headers.append(header_of(column.index, cell_text(column.position.cell)))
    return next(filter(request.options.ignores, headers), None)


def _refusal(key: str, column: FramedColumn, frame: Frame, places: Places) -> CaseError:
    place = places.cell(frame.row_number, column.index, column.header.text)
    return refusal(place, TEXTS.error(key, column=places.column_as_typed(column.index)))


def _refuse_two_columns_in_one_place(result: SortedColumns, frame: Frame, places: Places) -> None:
    first_indices: dict[Hashable, int] = {}
    for column, key in result.measured:
        assert column.position is not None
        first = first_indices.setdefault((key, column.position.identity), column.index)
        if first != column.index:
            header = result.assignment.headers.get(key) or next(iter(result.assignment.headers.values()))
            message = TEXTS.error(
                "wide.same-place",
                first=places.column_name(first),
                second=places.column_name(column.index),
                heading=quoted(header.text or key),
                position=quoted(cell_text(column.position.cell) or column.header.text),
                column=places.column_as_typed(column.index),
            )
            raise refusal(places.cell(frame.row_number, column.index), message)
