"""The markup of an ods workbook, from its XML."""

import re
import zipfile

from stdcalc.case.tables.formats.markup import ERROR, LONGEST_TEXT, NO_VALUE, SUPERSCRIPT, SheetMarkup, sums_up, walk
from stdcalc.case.tables.grid import TOTAL, Area, Flaw, check_extent

_SHOWN_ERROR = re.compile(r"#[^\W\d][\w/]*[!?]?|Err:\d+")


def scan_ods(archive: zipfile.ZipFile) -> dict[str, SheetMarkup]:
    scan = _OdsSheets()
    walk(archive, "content.xml", scan.start, text=scan.text)
    return scan.sheets


class _OdsSheets:
    """One element may stand for many equal rows or cells, so the current cell is a range of each."""

    def __init__(self) -> None:
        self.sheets: dict[str, SheetMarkup] = {}
        self.markup = SheetMarkup()
        self.rows = range(0)
        self.columns = range(0)
        self.width = 0
        self.style = ""
        self.superscript_styles: set[str] = set()
        self.has_content = False
        self.has_formula = False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "table:table":
            self.markup = self.sheets[attributes["table:name"]] = SheetMarkup()
            self.rows = range(0)
            self.width = 0
        elif tag == "table:table-row":
            self.rows = _following(self.rows, attributes.get("table:number-rows-repeated"))
            self.columns = range(0)
        elif tag in ("table:table-cell", "table:covered-table-cell"):
            self.columns = _following(self.columns, attributes.get("table:number-columns-repeated"))
            self._cell(attributes)
        elif tag == "style:style":
            self.style = attributes.get("style:name", "")
        elif tag == "style:text-properties" and re.match("super|[1-9]", attributes.get("style:text-position", "")):
            self.superscript_styles.add(self.style)
        elif tag == "text:span" and self.has_content and attributes.get("text:style-name") in self.superscript_styles:
            self._mark(SUPERSCRIPT)

    def text(self, data: str) -> None:
        # Some spreadsheets store an error as the number 0, and only its text tells.
        if self.has_formula and _SHOWN_ERROR.fullmatch(data):
            self._mark(ERROR)

    def _cell(self, attributes: dict[str, str]) -> None:
        kind = attributes.get("office:value-type")
        self.has_formula = "table:formula" in attributes
        self.has_content = bool(kind or self.has_formula or "office:value" in attributes)
        if not self.has_content:
            return
        self.width = max(self.width, self.columns.stop)
        check_extent(self.rows.stop, self.width)
        self._note_merging(attributes)
        if self.has_formula and sums_up(attributes["table:formula"][:LONGEST_TEXT], self.columns.start):
            self._mark(TOTAL)
        elif "error" in (kind, attributes.get("calcext:value-type")):
            self._mark(ERROR)
        elif self.has_formula and kind in (None, "float") and "office:value" not in attributes:
            self._mark(NO_VALUE)
        elif kind == "percentage":
            self.markup.percentages.update((row, column) for row in self.rows for column in self.columns)

    def _note_merging(self, attributes: dict[str, str]) -> None:
        height = int(attributes.get("table:number-rows-spanned", 1))
        width = int(attributes.get("table:number-columns-spanned", 1))
        if height * width > 1:
            top = self.rows.start + 1
            left = self.columns.start
            self.markup.merged.append(Area(range(top, top + height), range(left, left + width)))

    def _mark(self, flaw: Flaw) -> None:
        # A cell is marked once: repeated, it may stand for a million.
        if (self.rows.start, self.columns.start) not in self.markup.flaws:
            self.markup.flaws |= {(row, column): flaw for row in self.rows for column in self.columns}


def _following(previous: range, repeats: str | None) -> range:
    return range(previous.stop, previous.stop + int(repeats or 1))
