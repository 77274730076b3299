"""xlsx, ods and xls."""

import datetime
import io
import zipfile
from collections.abc import Sequence
from typing import Any

from stdcalc import limits
from stdcalc.case.tables import sheet_xml
from stdcalc.case.tables.grid import HEAD_ROWS, Cell, Flaw, Grid, check_extent, transposed
from stdcalc.errors import UnplacedError, quoted

_ZIP, _COMPOUND_FILE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _COMPOUND_FILE))


def workbook_grids(content: bytes) -> list[Grid]:
    try:
        form, sheets = _zipped(content) if content.startswith(_ZIP) else ("xls", _binary(content))
    except (UnplacedError, KeyboardInterrupt):
        raise
    except BaseException as error:  # A panic in calamine is no Exception.
        raise UnplacedError(
            f"the workbook is damaged or protected ({quoted(error)}); save it again, or as CSV"
        ) from None
    return [_grid(form, name, rows) for name, rows in sheets.items()]


def _grid(form: str, name: str, rows: Sequence[Sequence[Cell]]) -> Grid:
    return Grid(
        f"{form}, {name}",
        rows[:HEAD_ROWS],
        range(1, HEAD_ROWS + 1),
        lambda header: transposed(rows[header + 1 :], range(header + 2, len(rows) + 1)),
        sheet=name,
    )


def _zipped(content: bytes) -> tuple[str, dict[str, list[list[Cell]]]]:
    from python_calamine import CalamineWorkbook

    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(member.file_size for member in archive.infolist()) > limits.UNPACKED_BYTES:
            raise UnplacedError(f"the workbook unpacks to more than {limits.UNPACKED_BYTES // limits.MEGABYTE} MB")
        form = "ods" if "content.xml" in archive.namelist() else "xlsx"
        oddities = sheet_xml.scan_ods(archive) if form == "ods" else sheet_xml.scan_xlsx(archive)
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    sheets = {}
    for name, odd_cells in oddities.items():
        rows = [list(map(_cell, row)) for row in book.get_sheet_by_name(name).to_python(skip_empty_area=False)]
        for (row, column), oddity in odd_cells.items():
            rows.extend([] for _ in range(row + 1 - len(rows)))
            rows[row].extend([""] * (column + 1 - len(rows[row])))
            rows[row][column] = oddity or _as_percentage(rows[row][column])
        sheets[name] = rows
    return form, sheets


def _cell(value: Any) -> Cell:
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return Flaw(f"the date or time {value}; format the cell as a number and type the value again")
    return value if isinstance(value, str) else float(value)


def _as_percentage(cell: Cell) -> Cell:
    """A cell that shows 5 % stores 0.05, which a column in % would read a hundred times too small."""
    return f"{cell * 100:.15e} %" if isinstance(cell, float) else cell


def _binary(content: bytes) -> dict[str, list[list[Cell]]]:
    # calamine would give an error cell as an empty one, and knows nothing of formats.
    import xlrd

    book = xlrd.open_workbook(file_contents=content, formatting_info=True, logfile=io.StringIO())

    def converted(cell: Any) -> Cell:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return sheet_xml.ERROR
        if cell.ctype == xlrd.XL_CELL_TEXT and not cell.value:
            # This format stores a formula that was never calculated as empty text.
            return Flaw("a formula with no stored value, or with empty text; recalculate it, or clear the cell")
        if cell.ctype == xlrd.XL_CELL_DATE:
            return Flaw("a date or time; format the cell as a number and type the value again")
        if cell.ctype == xlrd.XL_CELL_NUMBER:
            number_format = book.format_map[book.xf_list[cell.xf_index].format_key].format_str
            return _as_percentage(cell.value) if sheet_xml.shows_percent(number_format or "") else float(cell.value)
        return _cell(bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value)

    sheets = {}
    for sheet in book.sheets():
        check_extent(sheet.nrows, sheet.ncols)
        sheets[sheet.name] = [list(map(converted, sheet.row(index))) for index in range(sheet.nrows)]
    return sheets
