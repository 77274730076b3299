"""The rows of a wide sheet: which of them hold measurements, of which quantity, and what names them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from stdcalc.case.tables.columns import UNIT, Request, counts_rows
from stdcalc.case.tables.grid import HEAD_COLUMNS, Area, Body, Cells, cell_text, is_blank, starts_as_number
from stdcalc.case.tables.headers import Header, folded
from stdcalc.case.tables.layout import with_merged_cells_filled
from stdcalc.case.tables.options import range_text
from stdcalc.case.tables.places import Places
from stdcalc.case.tables.rows.records import Roles
from stdcalc.case.tables.rows.trimming import trim
from stdcalc.case.tables.texts import TEXTS, unknown_column
from stdcalc.case.tables.wide.frame import Frame
from stdcalc.case.tables.wide.parameters import Parameter, ParameterNames
from stdcalc.case.tables.wide.row_quantities import (
    named_in_columns,
    named_in_place_of_a_unit,
    quantity_columns,
    quantity_in,
)
from stdcalc.errors import refusal
from stdcalc.stated.table_reading import LeftOut


@dataclass(frozen=True)
class WideBody:
    """`names` heads the column of the units, or of the times where the units run across.

    `parameters` has, by row number, the quantity that a row names for itself or takes from a heading among the rows.
    `quantity_indices` are the columns that name these.
    """

    body: Body
    names: Header | None
    parameters: dict[int, Parameter]
    quantity_indices: Sequence[int]
    left_out: list[LeftOut]


def wide_body(frame: Frame, request: Request, quantities: ParameterNames, places: Places) -> WideBody:
    options = request.options
    measured = [column.index for column in frame.columns if column.position]
    body = with_merged_cells_filled(frame.grid, frame.grid.body(frame.last_row), except_in=measured)
    body = body.without_blank_rows()
    if not all(is_blank(cell) for column in body.columns[HEAD_COLUMNS:] for cell in column):
        raise refusal(places.row(frame.row_number), TEXTS.error("wide.too-wide", most=str(HEAD_COLUMNS)))
    leading = _leading_columns(frame, body, min(measured), request)

    headings, parameters = _headings_among_rows(frame, body, measured, request, quantities, places)
    left_out = [LeftOut.of("heading", [body.row_numbers[row] for row in sorted(headings)])] if headings else []
    body = body.without(headings)
    worded = [header.index for header in leading if header.index != frame.time_index]
    quantity_indices = quantity_columns(body, worded, measured, quantities)
    others = [header for header in leading if header.index not in quantity_indices]
    names = _column_of_names(frame, body, others, request)
    if quantity_indices:
        parameters |= named_in_columns(body, quantity_indices, quantities)
        body = _with_names_filled_down(body, names, quantity_indices[0])
    elif names:
        parameters |= named_in_place_of_a_unit(body, names.index, quantities)

    name_indices = frozenset([names.index] if names else [])
    roles = Roles(
        read=name_indices | set(measured),
        measured=frozenset(measured),
        names=name_indices if frame.shape == "times-across" else frozenset(),
        headings={column.index: column.header for column in frame.columns},
        is_row_a_unit=True,
    )
    # A row that names its own quantity, such as a temperature, is in no doubt.
    strays = [range(number, number + 1) for number, parameter in parameters.items() if parameter.is_stray]
    options = replace(options, keep=[*options.keep, *strays])
    trimmed = trim(body, roles, places, frame.row_number, options)
    return WideBody(trimmed.body, names, parameters, quantity_indices, [*left_out, *trimmed.left_out])


def _leading_columns(frame: Frame, body: Body, first_measured: int, request: Request) -> list[Header]:
    """The filled columns to the left of the measurements. They name the rows, or describe them."""
    headers = [column.header for column in frame.columns if column.index < first_measured]
    filled = [header for header in headers if not all(map(is_blank, body.column(header.index)))]
    return [header for header in filled if not request.options.ignores(header)]


def _headings_among_rows(
    frame: Frame, body: Body, measured: list[int], request: Request, quantities: ParameterNames, places: Places
) -> tuple[set[int], dict[int, Parameter]]:
    """The rows that repeat the header or start another quantity's part of the sheet, and the quantity of each other."""
    times_or_units = [frame.grid.cell(frame.axis_row, index) for index in measured]
    corner = {folded(column.header.text) for column in frame.columns if column.index < min(measured)} - {""}
    headings = set()
    parameters = {}
    current = None
    for row, number in enumerate(body.row_numbers):
        if request.options.skips(number):
            continue
        filled = [cell for cell in body.row(row) if not is_blank(cell)]
        values = [body.column(index)[row] for index in measured]
        words = [cell_text(cell) for cell in filled if not starts_as_number(cell)]
        titles = [word for word in words if folded(word) not in corner]
        is_headed = len(titles) < len(words)
        has_values = any(map(starts_as_number, values))
        if values == times_or_units and (is_headed or len(filled) <= len(values)):
            headings.add(row)
        elif not has_values and (is_headed or len(filled) == 1) and (named := quantity_in(titles, quantities)):
            headings.add(row)
            current = named
        elif has_values and is_headed:
            area = Area(range(frame.grid.head_numbers[0], number), range(len(body.columns)))
            raise refusal(places.row(number), TEXTS.error("wide.other-header", cells=range_text(area)))
        elif current:
            parameters[number] = current
    return headings, parameters


def _with_names_filled_down(body: Body, names: Header | None, quantity_index: int) -> Body:
    """A unit is named once, beside the first of its quantities."""
    if names is None:
        return body
    own = body.column(names.index)
    rows = zip(own, own.filled_down(), body.column(quantity_index), strict=True)
    cells = Cells(cell if is_blank(quantity) else above for cell, above, quantity in rows)
    return body.with_columns({names.index: cells})


def _column_of_names(frame: Frame, body: Body, leading: list[Header], request: Request) -> Header | None:
    """Under an unknown heading, the units are in the column that tells the most rows apart."""
    if frame.time_index is not None:
        return frame.columns[frame.time_index].header
    texts = {header.index: header.text for header in leading}
    found = request.match([texts.get(column.index, "") for column in frame.columns]).get(UNIT.key, [])
    if UNIT.key in request.chosen and not found:
        place = request.options.place.child("columns").child(UNIT.key)
        raise unknown_column(place, request.chosen[UNIT.key], texts.values())
    worded = [header for header in leading if not header.has_known_unit or header.index == 0]
    rivals = [header for header in found if not counts_rows(header.text)] or found or worded

    def fit(header: Header) -> tuple[int, bool]:
        return len(set(body.column(header.index)) - {""}), not counts_rows(header.text)

    return max(rivals, key=fit, default=None)
