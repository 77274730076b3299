"""Finding the header of a sheet with a row for each inspection and a column for each unit."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from stdcalc.case.tables.columns import TIME, UNIT, Request, counts_rows
from stdcalc.case.tables.grid import Cell, Grid, cell_text, is_blank
from stdcalc.case.tables.headers import folded, header_of
from stdcalc.case.tables.number_cells import is_missing, likely_number
from stdcalc.case.tables.places import Places
from stdcalc.case.tables.rows.words import names_a_derived_column
from stdcalc.case.tables.texts import TEXTS
from stdcalc.case.tables.wide.frame import (
    REACH,
    Frame,
    FramedColumn,
    GroupRow,
    Position,
    filled_cells,
    own_header,
    owners,
    rows_above,
    spread_headings,
)
from stdcalc.case.tables.wide.parameters import ParameterNames, is_bare_unit
from stdcalc.case.tables.wide.times import time_in, time_label
from stdcalc.errors import Place, quoted, refusal

_SAYS_UNIT = re.compile(
    r"\b(?:unit|valve|pump|specimen|sample|item|serial|s/n|sn|no|вир[іо]б|клапан|насос|зраз[ок]|агрегат|зав|издели|"
    r"образ)[^\W\d]{0,3}(?![^\W\d])|[№#]",
    re.IGNORECASE,
)
_NUMBERED = re.compile(r"\d|(?:^| )[^\W\d]$")
_QUANTITY = re.compile(r"[-+]?\d+[.,]\d+.*|[-+]?\d+ ?(?:%|°.|[^\W\d]{2,}\S*)|[-+]?\d+ [^\W\d]")


@dataclass(frozen=True)
class _Name:
    """`Flow, valve 2 [l/s]` names `valve 2`, and its `rest` is `Flow [l/s]`."""

    text: str
    rest: str

    @property
    def is_numbered(self) -> bool:
        """As 17, A and `valve 2` are, and `inlet` and `0.5 MPa` are not."""
        return bool(_NUMBERED.search(self.text)) and not _QUANTITY.fullmatch(self.text)


def units_across(grid: Grid, request: Request, names: ParameterNames, file: Place) -> Frame | None:
    for row, cells in enumerate(grid.head):
        headings = request.match(cells).get(TIME.key, [])
        indices = [heading.index for heading in headings] or _unheaded_times(grid, row)
        last_row = _last_header_row(grid, row, indices[0]) if len(indices) == 1 else None
        if last_row is not None and (frame := _frame(grid, row, last_row, indices[0], request, names, file)):
            return frame
    return None


def _unheaded_times(grid: Grid, row: int) -> list[int]:
    """The first column, if times with their units start right below this row."""
    here, first, second = (time_in(grid.cell(each, 0)) for each in range(row, row + 3))
    # The first may be `Initial`.
    return [0] if here is None and first and second and second.kind == "quantity" else []


def _last_header_row(grid: Grid, row: int, time_index: int) -> int | None:
    """The row above the first time."""
    for below in range(row + 1, row + REACH + 2):
        cell = grid.cell(below, time_index)
        if time_in(cell):
            return below - 1
        if not (is_missing(cell) or is_bare_unit(cell_text(cell)) or _SAYS_UNIT.search(cell_text(cell))):
            break
    return None


def _frame(
    grid: Grid, time_row: int, last_row: int, time_index: int, request: Request, names: ParameterNames, file: Place
) -> Frame | None:
    rows = [*range(last_row, time_row - 1, -1), *rows_above(grid, time_row)]
    found = {row: _names_in(grid, row, time_index, names) for row in rows}
    numbered = [row for row in rows if len({name.text for name in found[row].values() if name.is_numbered}) > 1]
    named = [row for row in rows if len({name.text for name in found[row].values()}) > 1]
    axis_row = next(iter(numbered or named), None)
    if axis_row is None:
        return None
    is_stated = bool(request.options.across)
    units = {
        index: name
        for index, name in found[axis_row].items()
        if name.is_numbered or not numbered or (is_stated and not name.rest)
    }
    taken = {time_index, *range(min(units), max(units) + 1)}
    if _has_column_of_units(grid, range(time_row, last_row + 1), taken, request):
        return None
    first = min(units)
    others = sorted((row for row in rows if row != axis_row), key=lambda row: (row < axis_row, abs(row - axis_row)))
    label_rows = {row: spread_headings(grid, row, first) for row in others}
    columns = []
    for index, owner in enumerate(owners(grid, axis_row)):
        starts_anew = owner != index and index in filled_cells(grid, axis_row - 1)
        name = None if owner is None or starts_anew else units.get(owner)
        header = own_header(grid, index, min(axis_row, time_row), last_row)
        labels = [name.rest if name else header.text, *(row[index] for row in label_rows.values())]
        columns.append(FramedColumn(header, Position(name.text, folded(name.text)) if name else None, labels))
    placed = [column for column in columns if column.position]
    if not is_stated and not (numbered and _are_surely_units(placed, names)):
        if not numbered and not _share_a_parameter(placed, names):
            return None
        message = TEXTS.error("wide.may-be-units", headings=[quoted(name.text) for name in units.values()])
        raise refusal(Places(file, grid).row(grid.head_numbers[axis_row]), message)
    groups = [_group(grid, row, headings, placed, names) for row, headings in label_rows.items()]
    return Frame(
        grid=grid,
        shape="units-across",
        axis_row=axis_row,
        last_row=last_row,
        axis=header_of(first, ""),
        columns=columns,
        time_index=time_index,
        groups=[group for group in groups if group],
    )


def _names_in(grid: Grid, row: int, time_index: int, names: ParameterNames) -> dict[int, _Name]:
    cells = {index: cell for index, cell in filled_cells(grid, row).items() if index > time_index}
    return {index: name for index, cell in cells.items() if (name := _name_in(cell, names))}


def _name_in(cell: Cell, names: ParameterNames) -> _Name | None:
    text = cell_text(cell)
    is_unit = len(text) > 1 and is_bare_unit(text) and not text[0].isupper()
    if not text or is_unit or names.key_of(text) or names_a_derived_column(text):
        return None
    header = header_of(0, text)
    name = header.name if header.has_known_unit else text
    unit = f"[{header.unit}]" if header.has_known_unit else ""
    for parameter in names.names:
        pattern = rf"(?<!\w){re.escape(parameter)}(?![^\W\d])"
        remainder, count = re.subn(pattern, "", name, count=1, flags=re.IGNORECASE)
        if count:
            return _Name(remainder.strip(" ,:_-()"), f"{parameter} {unit}".strip())
    return _Name(name, unit) if name else None


def _has_column_of_units(grid: Grid, rows: range, taken: set[int], request: Request) -> bool:
    """Then each row is one unit's, and the columns are something else."""
    headings = [heading for row in rows for heading in request.match(grid.head[row]).get(UNIT.key, [])]
    outside = [heading for heading in headings if heading.index not in taken]
    filled = [heading for heading in outside if not is_blank(grid.cell(rows.stop, heading.index))]
    return any(not counts_rows(heading.text) for heading in filled)


def _are_surely_units(placed: Sequence[FramedColumn], names: ParameterNames) -> bool:
    """`d1 [mm]` and `d2 [mm]` may be two sizes of one unit, unless they stand below one quantity's name."""

    def is_unit(column: FramedColumn) -> bool:
        assert column.position is not None
        parameter = names.parameter_in(column.labels[1:])
        says_unit = any(map(_SAYS_UNIT.search, [cell_text(column.position.cell), *column.labels[1:2]]))
        return says_unit or bool(parameter and (parameter.key or parameter.header.name))

    return all(map(is_unit, placed))


def _share_a_parameter(placed: Sequence[FramedColumn], names: ParameterNames) -> bool:
    parameters = [names.parameter_in(column.labels) for column in placed]
    identities = [parameter.identity for parameter in parameters if parameter and parameter.header.name]
    return len(set(identities)) < len(identities)


def _group(
    grid: Grid, row: int, headings: Sequence[str], placed: Sequence[FramedColumn], names: ParameterNames
) -> GroupRow | None:
    """A row that gives each unit a lot or a condition, and names no quantity."""
    texts = {headings[column.index] for column in placed}
    is_quantity = any(likely_number(text) is None and len(text) > 1 and names.parameter_in([text]) for text in texts)
    if len(texts) < 2 or is_quantity:
        return None
    left = [cell for index, cell in filled_cells(grid, row).items() if index < placed[0].index]
    is_own = left and not time_label(cell_text(left[-1]))
    return GroupRow(header_of(placed[0].index, left[-1] if is_own else ""), headings)
