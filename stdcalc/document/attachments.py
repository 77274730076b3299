"""The files that a report carries: the case and all that it read, the trace, and long tables as CSV."""

import csv
import io
import re

from stdcalc.document.report import Attachment
from stdcalc.pdf.attachments import TRACE_FILE
from stdcalc.trace.entries import Entry
from stdcalc.trace.exhibits import Table
from stdcalc.trace.trace import Trace

# A table up to this size is printed whole; a longer one is cut, and attached.
WHOLE_ROWS = 30
_FORMULA_START = re.compile(r"\s*[=+\-@＝＋－＠]|[\t\r]")


def attachments(trace: Trace) -> tuple[Attachment, ...]:
    tables = {attachment_name(trace, table): table for table in trace.tables}
    return (
        *(Attachment(file.name, trace.contents[file.name], "Source") for file in trace.files),
        Attachment(TRACE_FILE, trace.to_json().encode(), "Data"),
        *(Attachment(name, as_csv(trace, table), "Data") for name, table in tables.items() if name),
    )


def columns_of(trace: Trace, table: Table) -> list[Entry]:
    return [trace.entries[column] if isinstance(column, str) else column for column in table.columns]


def length_of(trace: Trace, table: Table) -> int:
    return min(column.rows or 0 for column in columns_of(trace, table))


def attachment_name(trace: Trace, table: Table) -> str:
    """Empty for a table that is not attached."""
    if not table.attach and length_of(trace, table) <= WHOLE_ROWS:
        return ""
    name = re.sub(r"[^\w-]", "-", table.name) + ".csv"
    while name.casefold() in (file.name.casefold() for file in trace.files):
        name = f"results-{name}"
    return name


def as_csv(trace: Trace, table: Table) -> bytes:
    """With a byte-order mark, without which spreadsheets garble Cyrillic."""
    columns = columns_of(trace, table)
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
