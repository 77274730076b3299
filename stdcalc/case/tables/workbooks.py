"""xlsx, ods and xls."""

import datetime
import io
import zipfile
from collections.abc import Iterator, Sequence
from typing import Any

from stdcalc import limits
from stdcalc.case.tables.grid import HEAD_ROWS, Cell, Flaw, Grid, check_extent, starts_as_number, transposed
from stdcalc.case.tables.oddities import ERROR, RAISED, shows_percent
from stdcalc.case.tables.ods_scan import scan_ods
from stdcalc.case.tables.xlsx_scan import scan_xlsx
from stdcalc.errors import UnplacedError, quoted

_ZIP, _COMPOUND_FILE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_SUPERSCRIPT = 1


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _COMPOUND_FILE))


def workbook_grids(content: bytes) -> list[Grid]:
    try:
        return list(_zipped(content) if content.startswith(_ZIP) else _binary(content))
    except (UnplacedError, KeyboardInterrupt):
        raise
    except BaseException as error:  # A panic in calamine is no Exception.
        raise UnplacedError(
            f"the workbook is damaged or protected ({quoted(error)}); save it again, or as CSV"
        ) from None


def _grid(form: str, name: str, rows: Sequence[Sequence[Cell]], hidden: bool) -> Grid:
    return Grid(
        f"{form}, {name}",
        rows[:HEAD_ROWS],
        range(1, HEAD_ROWS + 1),
        lambda header: transposed(rows[header + 1 :], range(header + 2, len(rows) + 1)),
        sheet=name,
        hidden=hidden,
    )


def _zipped(content: bytes) -> Iterator[Grid]:
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(member.file_size for member in archive.infolist()) > limits.UNPACKED_BYTES:
            raise UnplacedError(f"the workbook unpacks to more than {limits.UNPACKED_BYTES // limits.MEGABYTE} MB")
        form = "ods" if "content.xml" in archive.namelist() else "xlsx"
        oddities = scan_ods(archive) if form == "ods" else scan_xlsx(archive)
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    hidden = {sheet.name for sheet in book.sheets_metadata if sheet.visible != SheetVisibleEnum.Visible}
    for name, odd_cells in oddities.items():
        rows = [list(map(_cell, row)) for row in book.get_sheet_by_name(name).to_python(skip_empty_area=False)]
        for (row, column), oddity in odd_cells.items():
            rows.extend([] for _ in range(row + 1 - len(rows)))
            rows[row].extend([""] * (column + 1 - len(rows[row])))
            rows[row][column] = _with_oddity(rows[row][column], oddity)
        yield _grid(form, name, rows, name in hidden)


def _with_oddity(cell: Cell, oddity: Flaw | None) -> Cell:
    # Flattened, the header cm³ still reads rightly; the number 10⁶ would become 106.
    if oddity is RAISED and not (isinstance(cell, str) and starts_as_number(cell)):
        return cell
    return oddity or _as_percentage(cell)


def _cell(value: Any) -> Cell:
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return Flaw(f"the date or time {value}; format the cell as a number and type the value again")
    return value if isinstance(value, str) else float(value)


def _as_percentage(cell: Cell) -> Cell:
    """A cell that shows 5 % stores 0.05, which a column in % would read a hundred times too small."""
    return f"{cell * 100:.15e} %" if isinstance(cell, float) else cell


def _binary(content: bytes) -> Iterator[Grid]:
    # calamine would give an error cell as an empty one, and knows nothing of formats.
    import xlrd

    book = xlrd.open_workbook(file_contents=content, formatting_info=True, logfile=io.StringIO())

    def converted(cell: Any) -> Cell:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return ERROR
        if cell.ctype == xlrd.XL_CELL_TEXT and not cell.value:
            # This format stores a formula that was never calculated as empty text.
            return Flaw("a formula with no stored value, or with empty text; recalculate it, or clear the cell")
        if cell.ctype == xlrd.XL_CELL_DATE:
            return Flaw("a date or time; format the cell as a number and type the value again")
        if cell.ctype == xlrd.XL_CELL_NUMBER:
            number_format = book.format_map[book.xf_list[cell.xf_index].format_key].format_str
            return _as_percentage(cell.value) if shows_percent(number_format or "") else float(cell.value)
        return _cell(bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value)

    for sheet in book.sheets():
        check_extent(sheet.nrows, sheet.ncols)
        rows = [list(map(converted, sheet.row(index))) for index in range(sheet.nrows)]
        for (row, column), runs in sheet.rich_text_runlist_map.items():
            if any(book.font_list[font].escapement == _SUPERSCRIPT for _, font in runs):
                rows[row][column] = _with_oddity(rows[row][column], RAISED)
        yield _grid("xls", sheet.name, rows, bool(sheet.visibility))
