"""xlsx, ods and xls."""

import datetime
import io
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from stdcalc import limits
from stdcalc.case.dates import day_number
from stdcalc.case.decoding import OFFICE_FILE_MARKS, ZIP_MARK
from stdcalc.case.tables.formats.markup import ERROR, SUPERSCRIPT, SheetMarkup, shows_percent
from stdcalc.case.tables.formats.ods_scan import scan_ods
from stdcalc.case.tables.formats.xls_scan import xls_totals
from stdcalc.case.tables.formats.xlsx_scan import scan_xlsx
from stdcalc.case.tables.grid import (
    HEAD_ROWS,
    TOTAL,
    Area,
    Cell,
    DateCell,
    Flaw,
    Grid,
    Rows,
    check_extent,
    starts_as_number,
)
from stdcalc.case.tables.texts import TEXTS
from stdcalc.corrections import in_force
from stdcalc.errors import UnplacedError

_XLS_SUPERSCRIPT = 1
# The number of a day late in the year 9999.
_XLS_LAST_DAY = 2_957_000
# The xls format stores a formula that was never calculated as empty text.
_EMPTY_TEXT = Flaw(TEXTS.error("cell.empty-formula"))
_TIME_OF_DAY = Flaw(TEXTS.error("cell.time"))


@dataclass(frozen=True)
class _Sheet:
    form: str
    name: str
    rows: list[list[Cell]]
    markup: SheetMarkup
    hidden: bool


def is_workbook(content: bytes) -> bool:
    return content.startswith(OFFICE_FILE_MARKS)


def workbook_grids(content: bytes, area: Area | None) -> list[Grid]:
    try:
        sheets = _zipped_sheets(content) if content.startswith(ZIP_MARK) else _xls_sheets(content)
        return [_grid(sheet, area) for sheet in sheets]
    except (UnplacedError, KeyboardInterrupt):
        raise
    except BaseException:  # A panic in calamine is no Exception.
        raise UnplacedError(TEXTS.error("damaged-workbook")) from None


def _grid(sheet: _Sheet, area: Area | None) -> Grid:
    _apply_markup(sheet.rows, sheet.markup)
    rows = Rows(sheet.rows, range(1, len(sheet.rows) + 1)).within(area)
    return Grid(
        f"{sheet.form}, {sheet.name}",
        rows.cells[:HEAD_ROWS],
        rows.numbers[:HEAD_ROWS],
        rows.below,
        sheet=sheet.name,
        hidden=sheet.hidden,
        merged=sheet.markup.merged,
    )


def _apply_markup(rows: list[list[Cell]], markup: SheetMarkup) -> None:
    for row, column in (*markup.percentages, *markup.flaws):
        rows.extend([] for _ in range(row + 1 - len(rows)))
        rows[row].extend([""] * (column + 1 - len(rows[row])))
    for row, column in markup.percentages:
        # A cell that shows 5 % stores 0.05, which a column in % would read a hundred times too small.
        if isinstance(stored := rows[row][column], float):
            rows[row][column] = f"{stored * 100:.15e} %"
    for (row, column), flaw in markup.flaws.items():
        cell = rows[row][column]
        # Flattened, the heading cm³ still reads rightly; the number 10⁶ would become 106.
        if flaw is not SUPERSCRIPT or (isinstance(cell, str) and starts_as_number(cell)):
            rows[row][column] = flaw


def _cell(value: Any) -> Cell:
    if isinstance(value, str | float):
        return value
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, datetime.date):
        moment = value if isinstance(value, datetime.datetime) else datetime.datetime.combine(value, datetime.time())
        return DateCell(TEXTS.error("cell.date", date=str(value)), day_number(moment))
    if isinstance(value, datetime.time | datetime.timedelta):
        return _TIME_OF_DAY
    return float(value)


def _zipped_sheets(content: bytes) -> Iterator[_Sheet]:
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(member.file_size for member in archive.infolist()) > limits.UNPACKED_BYTES:
            raise UnplacedError(TEXTS.error("unpacks-too-large", megabytes=limits.UNPACKED_BYTES // limits.MEGABYTE))
        form = "ods" if "content.xml" in archive.namelist() else "xlsx"
        markups = scan_ods(archive) if form == "ods" else scan_xlsx(archive)
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    hidden = {sheet.name for sheet in book.sheets_metadata if sheet.visible != SheetVisibleEnum.Visible}
    for name, markup in markups.items():
        values = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
        yield _Sheet(form, name, [list(map(_cell, row)) for row in values], markup, name in hidden)


def _xls_sheets(content: bytes) -> Iterator[_Sheet]:
    # calamine would give an error cell as an empty one, and knows nothing of formats.
    import xlrd

    book = xlrd.open_workbook(file_contents=content, formatting_info=True, logfile=io.StringIO())
    # Workbooks older than Excel 97 are read without their formulas.
    totals = dict(enumerate(xls_totals(content))) if in_force("summary-rows") else {}
    for sheet in book.sheets():
        check_extent(sheet.nrows, sheet.ncols)
        rows = [[_xls_cell(cell, book.datemode) for cell in row] for row in sheet.get_rows()]
        markup = _xls_markup(book, sheet)
        markup.flaws |= dict.fromkeys(totals.get(sheet.number, ()), TOTAL)
        yield _Sheet("xls", sheet.name, rows, markup, bool(sheet.visibility))


def _xls_cell(cell: Any, date_mode: int) -> Cell:
    import xlrd

    if cell.ctype == xlrd.XL_CELL_ERROR:
        return ERROR
    if cell.ctype == xlrd.XL_CELL_TEXT and not cell.value:
        return _EMPTY_TEXT
    if cell.ctype == xlrd.XL_CELL_DATE:
        is_calendar_date = 1 <= cell.value < _XLS_LAST_DAY
        return _cell(xlrd.xldate_as_datetime(cell.value, date_mode)) if is_calendar_date else _TIME_OF_DAY
    return _cell(bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value)


def _xls_markup(book: Any, sheet: Any) -> SheetMarkup:
    markup = SheetMarkup()
    formats = [book.format_map.get(style.format_key) for style in book.xf_list]
    percent_styles = {number for number, form in enumerate(formats) if form and shows_percent(form.format_str or "")}
    for row, cells in enumerate(sheet.get_rows()):
        markup.percentages.update((row, column) for column, cell in enumerate(cells) if cell.xf_index in percent_styles)
    for position, runs in sheet.rich_text_runlist_map.items():
        if any(book.font_list[font].escapement == _XLS_SUPERSCRIPT for _, font in runs):
            markup.flaws[position] = SUPERSCRIPT
    for top, bottom, left, right in sheet.merged_cells:
        markup.merged.append(Area(range(top + 1, bottom + 1), range(left, right)))
    return markup
