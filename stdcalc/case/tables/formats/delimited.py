"""CSV, TSV and pasted text."""

import csv
import gc
import io
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import islice

from stdcalc.case.tables.grid import HEAD_ROWS, Area, Body, Cells, Grid, Rows, check_extent
from stdcalc.case.tables.texts import TEXTS
from stdcalc.errors import UnplacedError

# Where two separators find the same columns, as in a table of one column, the earlier wins.
_SEPARATORS = ("\t", ";", ",", "|")
_HEAD_CHARACTERS = 1_000_000
_PIECE_CHARACTERS = 30_000


def text_grids(text: str, form: str, area: Area | None) -> Iterator[Grid]:
    """A grid for each separator. The rows of a text are its lines."""
    check_extent(text.count("\n"), 1)
    first_line = 1
    if area:
        first_line = area.rows.start
        text = "\n".join(text.split("\n")[area.rows.start - 1 : area.rows.stop - 1])
    head = io.StringIO(text[:_HEAD_CHARACTERS])
    for separator in _SEPARATORS:
        head.seek(0)
        yield _grid(text, head, form, separator, first_line, area)


def _grid(text: str, head: io.StringIO, form: str, separator: str, first_line: int, area: Area | None) -> Grid:
    rows = []
    numbers = []
    ends = []
    reader = csv.reader(head, delimiter=separator, skipinitialspace=True)
    # Cut at a wrong separator, the text may make no sense; the right one reports its faults in the body.
    with suppress(csv.Error):
        for row in islice(reader, HEAD_ROWS):
            rows.append(row)
            numbers.append(first_line - 1 + reader.line_num)
            ends.append(head.tell())

    def body(header: int) -> Body:
        below = text[ends[header] :].rstrip("\n")
        return _body(below, separator, numbers[header] + 1, area)

    return Grid(form, Rows(rows, numbers).within(area).cells, numbers, body, separator=separator)


def _body(text: str, separator: str, first_line: int, area: Area | None) -> Body:
    check_extent(1, text.count(separator))
    if '"' not in text and area is None and (width := _common_width(text, separator)):
        columns = _columns(text, separator, width)
        return Body(columns, range(first_line, first_line + len(columns[0])))
    with _garbage_collector_paused():
        return _rows(text, separator, first_line).within(area).as_body()


def _common_width(text: str, separator: str) -> int | None:
    """The number of cells in a line, if it is the same in all. The separators and line ends alone show it."""
    other_bytes = bytes(set(range(256)) - {ord(separator), ord("\n")})
    outline = text.encode().translate(None, other_bytes) + b"\n"
    width = outline.index(b"\n") + 1
    repeats_first_line = outline.count(outline[:width]) * width == len(outline)
    return width if repeats_first_line else None


def _columns(text: str, separator: str, width: int) -> list[Cells]:
    """A rectangle without quotes needs no csv module.

    It is sorted into the text of each column first, a small piece at a time. A column's cells then lie together in
    memory, and every later pass over them is several times quicker.
    """
    parts: list[list[str]] = [[] for _ in range(width)]
    for piece in _pieces(text):
        cells = piece.replace("\n", separator).split(separator)
        for index in range(width):
            parts[index].append("\n".join(cells[index::width]))
    return [Cells.of_lines("\n".join(column)) for column in parts]


def _pieces(text: str) -> Iterator[str]:
    """Runs of whole lines, without the line ends between the runs."""
    start = 0
    while (stop := text.find("\n", start + _PIECE_CHARACTERS)) >= 0:
        yield text[start:stop]
        start = stop + 1
    yield text[start:]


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
