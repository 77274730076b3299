"""CSV, TSV and pasted text."""

import csv
import gc
import io
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import islice, repeat

from stdcalc.case.tables.grid import HEAD_ROWS, Area, Body, Grid, Rows, check_extent
from stdcalc.case.tables.texts import TEXTS
from stdcalc.errors import UnplacedError

# Where two separators find the same columns, as in a table of one column, the earlier wins.
_SEPARATORS = ("\t", ";", ",", "|")
_HEAD_CHARACTERS = 1_000_000


def text_grids(text: str, form: str, area: Area | None) -> Iterator[Grid]:
    """A grid for each separator. The rows of a text are its lines."""
    check_extent(text.count("\n"), 1)
    first_line = 1
    if area:
        first_line = area.rows.start
        text = "\n".join(text.split("\n")[area.rows.start - 1 : area.rows.stop - 1])
    for separator in _SEPARATORS:
        yield _grid(text, form, separator, first_line, area)


def _grid(text: str, form: str, separator: str, first_line: int, area: Area | None) -> Grid:
    rows = []
    numbers = []
    ends = []
    stream = io.StringIO(text[:_HEAD_CHARACTERS])
    reader = csv.reader(stream, delimiter=separator, skipinitialspace=True)
    # Cut at a wrong separator, the text may make no sense; the right one reports its faults in the body.
    with suppress(csv.Error):
        for row in islice(reader, HEAD_ROWS):
            rows.append(row)
            numbers.append(first_line - 1 + reader.line_num)
            ends.append(stream.tell())

    def body(header: int) -> Body:
        below = text[ends[header] :].rstrip("\n")
        return _body(below, separator, numbers[header] + 1, area)

    return Grid(form, Rows(rows, numbers).within(area).cells, numbers, body, separator=separator)


def _body(text: str, separator: str, first_line: int, area: Area | None) -> Body:
    check_extent(1, text.count(separator))
    if '"' not in text and area is None:
        # A plain rectangle is cut in one pass, at half the cost of the csv module.
        separators_in_a_row = set(map(str.count, text.split("\n"), repeat(separator)))
        if len(separators_in_a_row) == 1:
            width = separators_in_a_row.pop() + 1
            cells = text.replace("\n", separator).split(separator)
            row_numbers = range(first_line, first_line + len(cells) // width)
            return Body([cells[index::width] for index in range(width)], row_numbers)
    with _garbage_collector_paused():
        return _rows(text, separator, first_line).within(area).as_body()


def _rows(text: str, separator: str, first_line: int) -> Rows:
    rows = []
    first_lines = [first_line]
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=True)
    try:
        for row in reader:
            rows.append(row)
            first_lines.append(first_line + reader.line_num)
    except csv.Error:
        raise UnplacedError(TEXTS.error("open-quote", row=str(first_lines[-1]))) from None
    return Rows(rows, first_lines[:-1])


@contextmanager
def _garbage_collector_paused() -> Iterator[None]:
    """The collector would walk a growing list of rows again and again."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()
