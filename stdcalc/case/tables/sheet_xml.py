"""What calamine does not tell: formulas without a value, error cells, percent formats, and a sheet's extent.

It gives the first two as empty cells, which would pass for missing measurements.
"""

import re
import zipfile
from collections.abc import Callable
from functools import cache
from xml.etree import ElementTree
from xml.parsers import expat

from stdcalc.case.tables.grid import Flaw, check_extent

NO_VALUE = Flaw("a formula with no stored value; open the file in a spreadsheet, recalculate and save it")
ERROR = Flaw("a spreadsheet error such as #DIV/0!; correct the cell or empty it")

# By (row, column), from 0. None marks a number shown as a percentage.
Oddities = dict[tuple[int, int], Flaw | None]


def shows_percent(number_format: str) -> bool:
    return "%" in re.sub(r'"[^"]*"|\\.', "", number_format)


def _walk(
    archive: zipfile.ZipFile,
    member: str,
    start: Callable[[str, dict[str, str]], None],
    end: Callable[[str], None] | None = None,
    text: Callable[[str], None] | None = None,
) -> None:
    parser = expat.ParserCreate()
    parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = start, end, text
    with archive.open(member) as stream:
        parser.ParseFile(stream)


def scan_xlsx(archive: zipfile.ZipFile) -> dict[str, Oddities]:
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.attrib["Id"]: link.attrib["Target"] for link in links}
    percent_styles = _percent_styles(archive)
    sheets = {}
    for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind("{*}sheets/{*}sheet"):
        target = targets[next(value for key, value in sheet.attrib.items() if key.endswith("}id"))]
        if "chartsheets/" not in target:
            scan = _XlsxSheet(percent_styles)
            _walk(archive, target[1:] if target.startswith("/") else f"xl/{target}", scan.start, scan.end, scan.text)
            sheets[sheet.attrib["name"]] = scan.oddities
    return sheets


def _percent_styles(archive: zipfile.ZipFile) -> set[str]:
    if "xl/styles.xml" not in archive.namelist():
        return set()
    styles = ElementTree.fromstring(archive.read("xl/styles.xml"))
    custom = styles.iterfind("{*}numFmts/{*}numFmt")
    formats = {"9", "10"} | {item.get("numFmtId") for item in custom if shows_percent(item.get("formatCode", ""))}
    return {str(i) for i, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf")) if style.get("numFmtId") in formats}


@cache
def _column_index(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**place for place, letter in enumerate(reversed(letters[:8]))) - 1


class _XlsxSheet:
    def __init__(self, percent_styles: set[str]) -> None:
        self.percent_styles = percent_styles
        self.oddities: Oddities = {}
        self.row = self.column = self.last_row = self.last_column = -1
        self.cell: dict[str, str] = {}
        self.inside = ""
        self.formula = self.stored = False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self.inside = tag = tag.rpartition(":")[2]
        if tag == "row":
            self.row, self.column = int(attributes.get("r", self.row + 2)) - 1, -1
        elif tag == "c":
            self.cell, self.formula, self.stored = attributes, False, False
            letters = attributes.get("r", "").rstrip("0123456789")
            self.column = _column_index(letters) if letters else self.column + 1
            if letters:
                self.row = int(attributes["r"][len(letters) :]) - 1
        elif tag == "f":
            self.formula = True
        elif tag == "v" and self.cell.get("t") == "str":
            # A formula may rightly give empty text.
            self.stored = True

    def text(self, _data: str) -> None:
        self.stored |= self.inside in ("v", "t")

    def end(self, tag: str) -> None:
        self.inside = ""
        if tag.rpartition(":")[2] != "c" or not (self.stored or self.formula):
            return
        if self.row > self.last_row or self.column > self.last_column:
            self.last_row, self.last_column = max(self.row, self.last_row), max(self.column, self.last_column)
            check_extent(self.last_row + 1, self.last_column + 1)
        if not self.stored or self.cell.get("t") == "e":
            self.oddities[self.row, self.column] = ERROR if self.stored else NO_VALUE
        elif self.cell.get("s") in self.percent_styles:
            self.oddities[self.row, self.column] = None


def scan_ods(archive: zipfile.ZipFile) -> dict[str, Oddities]:
    scan = _OdsSheets()
    _walk(archive, "content.xml", scan.start)
    return scan.sheets


class _OdsSheets:
    def __init__(self) -> None:
        self.sheets: dict[str, Oddities] = {}
        self.oddities: Oddities = {}
        self.rows, self.column, self.width = range(0), 0, 0

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "table:table":
            self.oddities = self.sheets[attributes["table:name"]] = {}
            self.rows, self.width = range(0), 0
        elif tag == "table:table-row":
            self.rows = range(self.rows.stop, self.rows.stop + int(attributes.get("table:number-rows-repeated", 1)))
            self.column = 0
        elif tag in ("table:table-cell", "table:covered-table-cell"):
            columns = range(self.column, self.column + int(attributes.get("table:number-columns-repeated", 1)))
            self.column = columns.stop
            self._cell(columns, attributes)

    def _cell(self, columns: range, attributes: dict[str, str]) -> None:
        kind, formula = attributes.get("office:value-type"), "table:formula" in attributes
        if not (kind or formula or "office:value" in attributes):
            return
        self.width = max(self.width, columns.stop)
        check_extent(self.rows.stop, self.width)
        oddity: Flaw | None
        if attributes.get("calcext:value-type") == "error":
            oddity = ERROR
        elif formula and kind in (None, "float") and "office:value" not in attributes:
            oddity = NO_VALUE
        elif kind == "percentage":
            oddity = None
        else:
            return
        self.oddities |= {(row, column): oddity for row in self.rows for column in columns}
