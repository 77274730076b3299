"""The odd cells of an xlsx workbook, from its XML."""

import zipfile
from xml.etree import ElementTree

from stdcalc.case.tables.grid import Flaw, check_extent
from stdcalc.case.tables.oddities import (
    ERROR,
    LONGEST_TEXT,
    NO_VALUE,
    RAISED,
    TOTAL,
    Oddities,
    column_index,
    shows_percent,
    sums_up,
    walk,
)


def scan_xlsx(archive: zipfile.ZipFile) -> dict[str, Oddities]:
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.attrib["Id"]: link.attrib["Target"] for link in links}
    book = ElementTree.fromstring(archive.read("xl/workbook.xml"))
    percent_styles, raised_strings = _percent_styles(archive), _raised_strings(archive)
    # Programs that write formulas without calculating them store 0, and ask the spreadsheet to do it on opening.
    uncalculated = any(item.get("fullCalcOnLoad") in ("1", "true") for item in book.iterfind("{*}calcPr"))
    sheets = {}
    for sheet in book.iterfind("{*}sheets/{*}sheet"):
        target = targets[next(value for key, value in sheet.attrib.items() if key.endswith("}id"))]
        if "chartsheets/" not in target:
            scan = _XlsxSheet(percent_styles, raised_strings, uncalculated)
            walk(archive, target[1:] if target.startswith("/") else f"xl/{target}", scan.start, scan.end, scan.text)
            sheets[sheet.attrib["name"]] = scan.oddities
    return sheets


def _percent_styles(archive: zipfile.ZipFile) -> set[str]:
    if "xl/styles.xml" not in archive.namelist():
        return set()
    styles = ElementTree.fromstring(archive.read("xl/styles.xml"))
    custom = styles.iterfind("{*}numFmts/{*}numFmt")
    formats = {"9", "10"} | {item.get("numFmtId") for item in custom if shows_percent(item.get("formatCode", ""))}
    return {str(i) for i, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf")) if style.get("numFmtId") in formats}


def _raised_strings(archive: zipfile.ZipFile) -> set[str]:
    raised: set[str] = set()
    index = -1

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal index
        index += tag.rpartition(":")[2] == "si"
        if attributes.get("val") == "superscript":
            raised.add(str(index))

    if "xl/sharedStrings.xml" in archive.namelist():
        walk(archive, "xl/sharedStrings.xml", start)
    return raised


class _XlsxSheet:
    def __init__(self, percent_styles: set[str], raised_strings: set[str], uncalculated: bool) -> None:
        self.percent_styles, self.raised_strings, self.uncalculated = percent_styles, raised_strings, uncalculated
        self.oddities: Oddities = {}
        self.row = self.column = self.last_row = self.last_column = -1
        self.cell: dict[str, str] = {}
        self.formula: dict[str, str] | None = None
        # A formula dragged along a row is written once, and its copies refer to it.
        self.shared_totals: set[str | None] = set()
        self.inside = self.formula_text = self.value = ""
        self.stored = self.raised = False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self.inside = tag = tag.rpartition(":")[2]
        if tag == "row":
            self.row, self.column = int(attributes.get("r", self.row + 2)) - 1, -1
        elif tag == "c":
            self.cell, self.formula, self.stored, self.raised = attributes, None, False, False
            self.formula_text = self.value = ""
            letters = attributes.get("r", "").rstrip("0123456789")
            self.column = column_index(letters) if letters else self.column + 1
            if letters:
                self.row = int(attributes["r"][len(letters) :]) - 1
        elif tag == "f":
            self.formula = attributes
        elif tag == "vertAlign":
            self.raised |= attributes.get("val") == "superscript"
        elif tag == "v" and self.cell.get("t") == "str":
            # A formula may rightly give empty text.
            self.stored = True

    def text(self, data: str) -> None:
        self.stored |= self.inside in ("v", "t")
        if self.inside == "v":
            self.value = (self.value + data)[:LONGEST_TEXT]
        elif self.inside == "f":
            self.formula_text = (self.formula_text + data)[:LONGEST_TEXT]

    def end(self, tag: str) -> None:
        self.inside = ""
        if tag.rpartition(":")[2] != "c" or not (self.stored or self.formula is not None):
            return
        if self.row > self.last_row or self.column > self.last_column:
            self.last_row, self.last_column = max(self.row, self.last_row), max(self.column, self.last_column)
            check_extent(self.last_row + 1, self.last_column + 1)
        if (flaw := self._flaw()) or self.cell.get("s") in self.percent_styles:
            self.oddities[self.row, self.column] = flaw

    def _flaw(self) -> Flaw | None:
        if self.formula is not None:
            shared = self.formula.get("si")
            if sums_up(self.formula_text, self.column) or (shared and shared in self.shared_totals):
                self.shared_totals.add(shared)
                return TOTAL
            if not self.stored or (self.uncalculated and self.value == "0"):
                return NO_VALUE
        if self.raised or (self.cell.get("t") == "s" and self.value in self.raised_strings):
            return RAISED
        return ERROR if self.cell.get("t") == "e" else None
