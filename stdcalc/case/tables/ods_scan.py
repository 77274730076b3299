"""The odd cells of an ods workbook, from its XML."""

import re
import zipfile

from stdcalc.case.tables.grid import Flaw, check_extent
from stdcalc.case.tables.oddities import (
    ERROR,
    LONGEST_TEXT,
    NO_VALUE,
    RAISED,
    TOTAL,
    Oddities,
    sums_up,
    walk,
)

_SHOWN_ERROR = re.compile(r"#[^\W\d][\w/]*[!?]?|Err:\d+")


def scan_ods(archive: zipfile.ZipFile) -> dict[str, Oddities]:
    scan = _OdsSheets()
    walk(archive, "content.xml", scan.start, text=scan.text)
    return scan.sheets


class _OdsSheets:
    def __init__(self) -> None:
        self.sheets: dict[str, Oddities] = {}
        self.oddities: Oddities = {}
        self.rows, self.columns, self.width = range(0), range(0), 0
        self.style, self.raised_styles = "", set[str]()
        self.stored = self.formula = False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "table:table":
            self.oddities = self.sheets[attributes["table:name"]] = {}
            self.rows, self.width = range(0), 0
        elif tag == "table:table-row":
            self.rows = range(self.rows.stop, self.rows.stop + int(attributes.get("table:number-rows-repeated", 1)))
            self.columns = range(0)
        elif tag in ("table:table-cell", "table:covered-table-cell"):
            repeats = int(attributes.get("table:number-columns-repeated", 1))
            self.columns = range(self.columns.stop, self.columns.stop + repeats)
            self._cell(attributes)
        elif tag == "style:style":
            self.style = attributes.get("style:name", "")
        elif tag == "style:text-properties" and re.match("super|[1-9]", attributes.get("style:text-position", "")):
            self.raised_styles.add(self.style)
        elif tag == "text:span" and self.stored and attributes.get("text:style-name") in self.raised_styles:
            self._mark(RAISED)

    def text(self, data: str) -> None:
        # Some spreadsheets store an error as the number 0, and only its text tells.
        if self.formula and _SHOWN_ERROR.fullmatch(data):
            self._mark(ERROR)

    def _cell(self, attributes: dict[str, str]) -> None:
        kind, self.formula = attributes.get("office:value-type"), "table:formula" in attributes
        self.stored = bool(kind or self.formula or "office:value" in attributes)
        if not self.stored:
            return
        self.width = max(self.width, self.columns.stop)
        check_extent(self.rows.stop, self.width)
        if "error" in (kind, attributes.get("calcext:value-type")):
            self._mark(ERROR)
        elif self.formula and sums_up(attributes["table:formula"][:LONGEST_TEXT], self.columns.start):
            self._mark(TOTAL)
        elif self.formula and kind in (None, "float") and "office:value" not in attributes:
            self._mark(NO_VALUE)
        elif kind == "percentage":
            self._mark(None)

    def _mark(self, oddity: Flaw | None) -> None:
        # A cell is marked once: repeated, it may stand for a million.
        if self.oddities.get((self.rows.start, self.columns.start)) is None:
            self.oddities |= {(row, column): oddity for row in self.rows for column in self.columns}
