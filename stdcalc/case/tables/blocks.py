"""A table that goes on in further blocks of columns to the right, with its header repeated or without."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import chain, pairwise

from stdcalc.case.tables.column_cells import ColumnCells
from stdcalc.case.tables.columns import TIME, Request
from stdcalc.case.tables.grid import Body, Cell, Grid, cell_text, is_blank
from stdcalc.case.tables.header_search import Candidate
from stdcalc.case.tables.headers import folded, header_of
from stdcalc.case.tables.layout import Layout, with_merged_cells_filled
from stdcalc.case.tables.long_table import long_layout
from stdcalc.case.tables.places import Places
from stdcalc.case.tables.texts import TEXTS
from stdcalc.errors import Place, refusal


def block_starts(header: Candidate, request: Request, file: Place) -> list[int]:
    """The first column of each block; empty for an ordinary table.

    A time alone under a repeated heading makes no block, since two such columns may be a start and an end.
    """
    if request.options.continued:
        first = min(heading.index for heading in header.headers)
        starts = [first, *request.options.continued]
        if starts[1] <= max(heading.index for matches in header.found.values() for heading in matches):
            message = TEXTS.error("continued-inside", start=Places(file, header.grid).column_name(starts[1]))
            raise refusal(request.options.place.child("continued"), message)
        return starts
    times = header.found.get(TIME.key, [])
    if len(times) < 2 or len({folded(time.text) for time in times}) > 1:
        return []
    step = times[1].index - times[0].index
    headings = [folded(cell_text(cell)) for cell in header.cells]
    repeated = [
        index for index, text in enumerate(headings) if text and headings[index + step : index + step + 1] == [text]
    ]
    starts = [time.index - times[0].index + repeated[0] for time in times]
    blocks = [[text for text in headings[start : start + step] if text] for start in starts]
    is_shared = all(len(found) == len(times) or found[-1].index < starts[0] for found in header.found.values())
    return starts if is_shared and len(blocks[0]) > 1 and all(block == blocks[0] for block in blocks) else []


def blocks_layout(header: Candidate, starts: list[int], request: Request, file: Place) -> Layout:
    """Columns to the left of the first block, such as the unit's name, belong to every block."""
    width = min(stop - start for start, stop in pairwise(starts))
    body = header.grid.body(header.row)
    last = max(len(body.columns), starts[-1] + width)
    layouts = []
    for start, stop in pairwise([*starts, last]):
        columns = range(start, stop)
        if any(not is_blank(cell) for index in columns for cell in body.column(index)):
            block = _block(header, body, starts[0], columns, width, request)
            layout = long_layout(block, _with_own_skips(request, block), file)
            layouts.append(_with_group(layout, header, starts, start))
    if not layouts:
        raise refusal(header.place(file), TEXTS.error("no-rows"))
    keys = [key for key in layouts[0].read if all(key in layout.read for layout in layouts)]
    if any(set(layout.read) != set(keys) for layout in layouts):
        raise refusal(header.place(file), TEXTS.error("unlike-blocks"))
    return replace(
        layouts[0],
        shape="side-by-side",
        read={key: _joined([layout.read[key] for layout in layouts]) for key in keys},
        unread=_joined_unread(layouts),
        left_out=list(dict.fromkeys(rows for layout in layouts for rows in layout.left_out)),
    )


def _block(header: Candidate, body: Body, first: int, columns: range, width: int, request: Request) -> Candidate:
    """The sheet as it would be without the other blocks."""
    headings: list[Cell] = [
        *header.cells[:first],
        *[""] * (columns.start - first),
        *header.cells[first : first + width],
    ]
    headings += [""] * (columns.start + width - len(headings))
    headings += header.cells[len(headings) : columns.stop]
    blank = [""] * len(body)
    cells = [body.column(index) if index < first or index in columns else blank for index in range(columns.stop)]
    shared = with_merged_cells_filled(header.grid, Body(cells, body.row_numbers), except_in=columns)
    empty = {row for row in range(len(shared)) if all(is_blank(shared.columns[index][row]) for index in columns)}
    head = [*header.grid.head[: header.row], headings]
    grid = replace(header.grid, head=head, body=lambda _: shared.without(empty))
    return Candidate(grid, header.row, request.match(headings))


def _with_own_skips(request: Request, block: Candidate) -> Request:
    """A row that the case skips may be empty in this block."""
    numbers = block.grid.body(block.row).row_numbers
    skip = [span for span in request.options.skip if any(number in span for number in numbers)]
    return replace(request, options=replace(request.options, skip=skip))


def _with_group(layout: Layout, header: Candidate, starts: list[int], start: int) -> Layout:
    """Different headings above the blocks, such as two lots, are one more column."""
    width = starts[1] - starts[0]
    titles = {each: _title_above(header.grid, header.row, range(each, each + width)) for each in starts}
    if len(set(titles.values()) - {""}) < 2:
        return layout
    numbers = [header.row_number - 1] * layout.rows
    group = ColumnCells(header_of(start, titles[starts[0]] + "…"), numbers[0], [titles[start]] * layout.rows, numbers)
    return replace(layout, unread=[*layout.unread, group])


def _title_above(grid: Grid, header_row: int, columns: range) -> str:
    return next(filter(None, (cell_text(grid.cell(header_row - 1, index)) for index in columns)), "")


def _joined(parts: Sequence[ColumnCells]) -> ColumnCells:
    return replace(
        parts[0],
        cells=list(chain.from_iterable(part.cells for part in parts)),
        row_numbers=list(chain.from_iterable(part.row_numbers for part in parts)),
        indices=[part.header.index for part in parts for _ in part.cells],
    )


def _joined_unread(layouts: Sequence[Layout]) -> list[ColumnCells]:
    """A column that one block lacks is empty in its rows."""
    by_block = [{column.heading or column.header.index: column for column in layout.unread} for layout in layouts]
    joined = []
    for name, sample in {name: column for block in reversed(by_block) for name, column in block.items()}.items():
        parts = []
        for layout, block in zip(layouts, by_block, strict=True):
            numbers = next(iter(layout.read.values())).row_numbers
            parts.append(block.get(name) or replace(sample, cells=[""] * layout.rows, row_numbers=numbers))
        joined.append(_joined(parts))
    return joined
