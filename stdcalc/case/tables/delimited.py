"""CSV, TSV and pasted text."""

import csv
import gc
import io
from collections.abc import Iterator
from functools import partial
from itertools import islice, repeat

from stdcalc.case.tables.grid import HEAD_ROWS, Body, Grid, check_extent, transposed
from stdcalc.errors import UnplacedError

# Where two separators find the same columns, as in a table of one column, the earlier wins.
_SEPARATORS = ("\t", ";", ",", "|")


def text_grids(text: str, form: str) -> Iterator[Grid]:
    check_extent(text.count("\n"), 1)
    for separator in _SEPARATORS:
        head, numbers, ends = [], [], []
        stream = io.StringIO(text[:1_000_000])
        reader = csv.reader(stream, delimiter=separator, skipinitialspace=True)
        try:
            for row in islice(reader, HEAD_ROWS):
                head.append(row)
                numbers.append(reader.line_num)
                ends.append(stream.tell())
        except csv.Error:
            pass
        yield Grid(form, head, numbers, partial(_body, text, separator, numbers, ends), separator=separator)


def _body(text: str, separator: str, numbers: list[int], ends: list[int], header: int) -> Body:
    body, first = text[ends[header] :].rstrip("\n"), numbers[header] + 1
    check_extent(1, body.count(separator))
    if '"' not in body:
        # A plain rectangle is cut in one pass, at half the cost of the csv module.
        widths = set(map(str.count, body.split("\n"), repeat(separator)))
        if len(widths) == 1:
            width = widths.pop() + 1
            cells = body.replace("\n", separator).split(separator)
            return Body([cells[index::width] for index in range(width)], range(first, first + len(cells) // width))
    return _quoted_body(body, separator, first)


def _quoted_body(body: str, separator: str, first: int) -> Body:
    rows: list[list[str]] = []
    starts = [first]
    reader = csv.reader(io.StringIO(body), delimiter=separator, skipinitialspace=True, strict=True)
    # The collector would walk the growing list of rows again and again.
    collecting = gc.isenabled()
    gc.disable()
    try:
        for row in reader:
            rows.append(row)
            starts.append(first + reader.line_num)
        return transposed(rows, starts[:-1])
    except csv.Error:
        raise UnplacedError(
            f"row {starts[-1]}: a quotation mark is not closed, or text follows it; check the quotes"
        ) from None
    finally:
        if collecting:
            gc.enable()
