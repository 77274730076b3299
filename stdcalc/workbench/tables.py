"""How each column of a case's tables was read, with its first cells, so that the user can choose another reading."""

from collections.abc import Mapping, Sequence
from datetime import date
from functools import lru_cache
from typing import Any

from stdcalc.case.decoding import decode
from stdcalc.case.folder import Folder, joined
from stdcalc.case.tables import STATUS, UNIT
from stdcalc.case.tables.formats.delimited import text_grids
from stdcalc.case.tables.formats.workbooks import is_workbook, workbook_grids
from stdcalc.case.tables.grid import Cell, DateCell, Grid, column_index
from stdcalc.case.tables.watching import SeenTable
from stdcalc.errors import StdcalcError, printable
from stdcalc.messages.languages import conventions
from stdcalc.stated.table_reading import ColumnReading, TableReading
from stdcalc.units import parse_unit
from stdcalc.units.printing import unit_text
from stdcalc.workbench.form.shapes import as_list
from stdcalc.workbench.text.spans import Data

_SAMPLE_CELLS = 4
_LONGEST_SAMPLE = 40
_SOURCE_KEYS = ("table", "file", "value")

Head = Mapping[int, Sequence[Cell]]


def tables_as_read(seen: Mapping[str, SeenTable], data: Data, folder: Folder, language: str) -> dict[str, Any]:
    """By the paths of their fields."""
    return {path: _table(table, _content(path, data, folder), language) for path, table in seen.items()}


def _table(table: SeenTable, content: bytes, language: str) -> dict[str, Any]:
    reading = table.reading
    rows = _first_rows(content, reading) if reading else []
    return {
        "choices": [(key, title.say(language)) for key, title in table.choices.items()],
        "sheets": table.sheets,
        "sheet": reading.sheet if reading else "",
        "columns": [_column(column, rows, language) for column in _in_file_order(reading)],
    }


def _index(column: ColumnReading) -> int:
    name = column.columns[0]
    return int(name) - 1 if name.isdigit() else column_index(name)


def _in_file_order(reading: TableReading | None) -> list[ColumnReading]:
    return sorted((column for column in reading.columns if column.columns), key=_index) if reading else []


def _column(column: ColumnReading, rows: Sequence[Sequence[Cell]], language: str) -> dict[str, Any]:
    index = _index(column)
    cells = [_cell_text(row[index], language) for row in rows if index < len(row)]
    return {
        "heading": column.heading,
        "name": column.name,
        "columns": column.columns,
        "use": column.use,
        "key": column.key,
        "takesUnit": column.key not in ("", UNIT.key, STATUS.key),
        "unit": unit_text(parse_unit(column.unit), language) if column.unit else "",
        "samples": list(dict.fromkeys(filter(None, cells)))[:_SAMPLE_CELLS],
    }


def _cell_text(cell: Cell, language: str) -> str:
    if isinstance(cell, str):
        return printable(cell.strip())[:_LONGEST_SAMPLE]
    if isinstance(cell, float):
        return f"{cell:.10g}".replace(".", conventions(language).decimal_sign)
    if isinstance(cell, DateCell) and 1 <= cell.day <= date.max.toordinal():
        return date.fromordinal(int(cell.day)).isoformat()
    return ""


def _content(path: str, data: Data, folder: Folder) -> bytes:
    """Empty for a table of an included file, which has no field in this form."""
    node: Data | None = data
    for key in path.split("."):
        items = {str(number): item for number, item in enumerate(as_list(node), 1)}
        node = (node if isinstance(node, dict) else items).get(key)
    while isinstance(node, dict):
        node = next((node[key] for key in _SOURCE_KEYS if key in node), None)
    if not isinstance(node, str):
        return b""
    return node.encode(errors="replace") if "\n" in node.strip() else folder.contents.get(joined("", node), b"")


def _first_rows(content: bytes, reading: TableReading) -> list[Sequence[Cell]]:
    """Those below the header. Of the ways to cut a text, the one that was read gives the same headings."""
    headings = {column.heading for column in reading.columns}

    def likeness(head: Head) -> int:
        return sum(isinstance(cell, str) and " ".join(cell.split()) in headings for cell in head[reading.header_row])

    heads = [head for sheet, head in _heads(content) if sheet == reading.sheet and reading.header_row in head]
    best = max(heads, key=likeness, default={})
    return [row for number, row in best.items() if number > reading.header_row]


@lru_cache(maxsize=4)
def _heads(content: bytes) -> list[tuple[str, Head]]:
    """The first rows of each sheet, by their numbers. They are kept, so that an edit does not read a file twice."""
    try:
        grids: Sequence[Grid] = (
            workbook_grids(content, None) if is_workbook(content) else list(text_grids(*decode(content), None))
        )
    except StdcalcError:
        return []
    return [(grid.sheet, dict(zip(grid.head_numbers, grid.head, strict=False))) for grid in grids]
