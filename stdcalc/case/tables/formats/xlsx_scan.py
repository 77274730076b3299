"""The markup of an xlsx workbook, from its XML."""

import posixpath
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.etree import ElementTree

from stdcalc.case.tables.formats.markup import (
    ERROR,
    LONGEST_TEXT,
    NO_VALUE,
    SUPERSCRIPT,
    SheetMarkup,
    shows_percent,
    sums_up,
    walk,
)
from stdcalc.case.tables.grid import TOTAL, Flaw, check_extent, column_index
from stdcalc.case.tables.options import parse_range
from stdcalc.corrections import in_force

_BUILT_IN_PERCENT_FORMATS = {"9", "10"}


@dataclass(frozen=True)
class _Book:
    """What the sheets of a workbook share. Styles and strings go by their numbers, as text."""

    percent_styles: set[str]
    superscript_strings: set[str]
    # Programs that write formulas without calculating them store 0, and ask the spreadsheet to do it on opening.
    is_uncalculated: bool


def scan_xlsx(archive: zipfile.ZipFile) -> dict[str, SheetMarkup]:
    workbook = ElementTree.fromstring(archive.read("xl/workbook.xml"))
    is_uncalculated = any(item.get("fullCalcOnLoad") in ("1", "true") for item in workbook.iterfind("{*}calcPr"))
    book = _Book(_percent_styles(archive), _superscript_strings(archive), is_uncalculated)
    members = _linked_members(archive, "xl/workbook.xml")
    sheets = {}
    for sheet in workbook.iterfind("{*}sheets/{*}sheet"):
        link = next(value for key, value in sheet.attrib.items() if key.endswith("}id"))
        if "chartsheets/" in members[link]:
            continue
        scan = _XlsxSheet(book, set(_totals_rows(archive, members[link])))
        walk(archive, members[link], scan.start, scan.end, scan.text)
        sheets[sheet.attrib["name"]] = scan.markup
    return sheets


def _linked_members(archive: zipfile.ZipFile, member: str) -> dict[str, str]:
    """The files of the archive that one of them refers to, by the identifiers of the links."""
    folder, name = posixpath.split(member)
    links = f"{folder}/_rels/{name}.rels"
    if links not in archive.namelist():
        return {}
    targets = {link.attrib["Id"]: link.attrib["Target"] for link in ElementTree.fromstring(archive.read(links))}
    return {link: posixpath.normpath(posixpath.join(folder, path)).lstrip("/") for link, path in targets.items()}


def _totals_rows(archive: zipfile.ZipFile, sheet_member: str) -> Iterator[tuple[int, range]]:
    """The row and the columns of the totals of each Excel table on a sheet."""
    for member in _linked_members(archive, sheet_member).values():
        if member.startswith("xl/tables/") and member in archive.namelist() and in_force("summary-rows"):
            table = ElementTree.fromstring(archive.read(member))
            area = parse_range(table.get("ref", ""))
            if area and table.get("totalsRowCount", "0") != "0":
                yield area.rows[-1] - 1, area.columns


def _percent_styles(archive: zipfile.ZipFile) -> set[str]:
    if "xl/styles.xml" not in archive.namelist():
        return set()
    styles = ElementTree.fromstring(archive.read("xl/styles.xml"))
    custom = styles.iterfind("{*}numFmts/{*}numFmt")
    formats = {item.get("numFmtId") for item in custom if shows_percent(item.get("formatCode", ""))}
    formats |= _BUILT_IN_PERCENT_FORMATS
    cell_styles = enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
    return {str(number) for number, style in cell_styles if style.get("numFmtId") in formats}


def _superscript_strings(archive: zipfile.ZipFile) -> set[str]:
    numbers: set[str] = set()
    number = -1

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal number
        if tag.rpartition(":")[2] == "si":
            number += 1
        if attributes.get("val") == "superscript":
            numbers.add(str(number))

    if "xl/sharedStrings.xml" in archive.namelist():
        walk(archive, "xl/sharedStrings.xml", start)
    return numbers


@dataclass(slots=True)
class _XlsxCell:
    """`formula` holds the attributes of its formula, if it has one."""

    attributes: dict[str, str] = field(default_factory=dict)
    formula: dict[str, str] | None = None
    formula_text: str = ""
    value: str = ""
    has_value: bool = False
    has_superscript: bool = False


class _XlsxSheet:
    def __init__(self, book: _Book, totals_rows: set[tuple[int, range]]) -> None:
        self.book = book
        self.totals_rows = totals_rows
        self.markup = SheetMarkup()
        self.row = -1
        self.column = -1
        self.last_row = -1
        self.last_column = -1
        self.cell = _XlsxCell()
        self.open_tag = ""
        # A formula dragged along a row is written once, and its copies refer to it.
        self.shared_totals: set[str] = set()

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self.open_tag = tag = tag.rpartition(":")[2]
        if tag == "c":
            self.cell = _XlsxCell(attributes)
            self._move_to(attributes.get("r", ""))
        elif tag == "v" and self.cell.attributes.get("t") == "str":
            # A formula may rightly give empty text.
            self.cell.has_value = True
        elif tag == "row":
            self.row = int(attributes["r"]) - 1 if "r" in attributes else self.row + 1
            self.column = -1
        elif tag == "f":
            self.cell.formula = attributes
        elif tag == "vertAlign" and attributes.get("val") == "superscript":
            self.cell.has_superscript = True
        elif tag == "mergeCell" and (area := parse_range(attributes.get("ref", ""))):
            self.markup.merged.append(area)

    def _move_to(self, reference: str) -> None:
        letters = reference.rstrip("0123456789")
        if letters:
            self.column = column_index(letters)
            self.row = int(reference[len(letters) :]) - 1
        else:
            self.column += 1

    def text(self, data: str) -> None:
        cell = self.cell
        if self.open_tag in ("v", "t"):
            cell.has_value = True
        if self.open_tag == "v":
            cell.value = (cell.value + data)[:LONGEST_TEXT]
        elif self.open_tag == "f":
            cell.formula_text = (cell.formula_text + data)[:LONGEST_TEXT]

    def end(self, tag: str) -> None:
        self.open_tag = ""
        if tag.rpartition(":")[2] != "c" or not (self.cell.has_value or self.cell.formula is not None):
            return
        if self.row > self.last_row or self.column > self.last_column:
            self.last_row = max(self.row, self.last_row)
            self.last_column = max(self.column, self.last_column)
            check_extent(self.last_row + 1, self.last_column + 1)
        if flaw := self._flaw():
            self.markup.flaws[self.row, self.column] = flaw
        elif self.cell.attributes.get("s") in self.book.percent_styles:
            self.markup.percentages.add((self.row, self.column))

    def _flaw(self) -> Flaw | None:
        cell = self.cell
        kind = cell.attributes.get("t")
        if cell.formula is not None:
            if self._is_total(cell.formula.get("si", "")):
                return TOTAL
            if not cell.has_value or (self.book.is_uncalculated and cell.value == "0"):
                return NO_VALUE
        if cell.has_superscript or (kind == "s" and cell.value in self.book.superscript_strings):
            return SUPERSCRIPT
        return ERROR if kind == "e" else None

    def _is_total(self, shared_formula: str) -> bool:
        if shared_formula in self.shared_totals:
            return True
        if sums_up(self.cell.formula_text, self.column):
            if shared_formula:
                self.shared_totals.add(shared_formula)
            return True
        return any(self.row == row and self.column in columns for row, columns in self.totals_rows)
