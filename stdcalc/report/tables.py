"""A trace's tables: their first rows for the page, and all of them as CSV."""

import csv
import io
import re
from dataclasses import dataclass

from stdcalc.messages.numbers import MISSING
from stdcalc.trace.entries import Entry
from stdcalc.trace.exhibits import Table
from stdcalc.trace.trace import Trace
from stdcalc.units import parse_unit
from stdcalc.units.printing import unit_text

# A table up to the first size is printed whole; a longer one is cut to the second.
_WHOLE_ROWS, _SUMMARY_ROWS = 30, 15
_FORMULA_START = re.compile(r"\s*[=+\-@＝＋－＠]|[\t\r]")


@dataclass(frozen=True)
class Heading:
    name: str
    symbol: str
    title: str
    unit: str
    numeric: bool


@dataclass(frozen=True)
class TableView:
    title: str
    headings: list[Heading]
    rows: list[list[str]]
    total: int
    attachment: str


def _columns(trace: Trace, table: Table) -> list[Entry]:
    return [trace.entries[column] if isinstance(column, str) else column for column in table.columns]


def _length(trace: Trace, table: Table) -> int:
    return min(column.rows or 0 for column in _columns(trace, table))


def attachment_name(trace: Trace, table: Table) -> str:
    if not table.attach and _length(trace, table) <= _WHOLE_ROWS:
        return ""
    name = re.sub(r"[^\w-]", "-", table.name) + ".csv"
    while name.casefold() in (file.name.casefold() for file in trace.files):
        name = f"results-{name}"
    return name


def view(trace: Trace, table: Table, language: str) -> TableView:
    columns, total = _columns(trace, table), _length(trace, table)
    headings = [
        Heading(
            column.name,
            column.symbol,
            column.title.say(language),
            unit_text(parse_unit(column.unit), language),
            not (total and isinstance(column.cell(), str)),
        )
        for column in columns
    ]
    rows = [
        [_cell(column, row, language) for column in columns]
        for row in range(total if total <= _WHOLE_ROWS else _SUMMARY_ROWS)
    ]
    return TableView(table.title.say(language), headings, rows, total, attachment_name(trace, table))


def _cell(column: Entry, row: int, language: str) -> str:
    cell, number = column.cell(row), column.printed(row)
    if isinstance(cell, str):
        return column.text(language, row)
    return number.text(language) if number else MISSING


def as_csv(trace: Trace, table: Table) -> bytes:
    """With a byte-order mark, without which spreadsheets garble Cyrillic."""
    columns = _columns(trace, table)
    header = [f"{column.name} [{column.unit}]" if column.unit else column.name for column in columns]
    values = [column.value for column in columns if isinstance(column.value, tuple)]
    stream = io.StringIO()
    # Text is always quoted, so that a semicolon in it cannot start a new cell in any locale.
    writer = csv.writer(stream, quoting=csv.QUOTE_NONNUMERIC)
    for row in (header, *zip(*values, strict=False)):
        writer.writerow([_inert(cell) if isinstance(cell, str) else cell for cell in row])
    return stream.getvalue().encode("utf-8-sig")


def _inert(text: str) -> str:
    """An apostrophe keeps a spreadsheet from running the text as a formula, whichever separator it assumes."""
    text = re.sub(r";(?=\s*[=+\-@])", ";'", text)
    return f"'{text}" if _FORMULA_START.match(text) else text
