"""A table that goes on in further blocks of columns to the right, with its header repeated or without."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import chain, pairwise

from stdcalc.case.tables.column_cells import ColumnCells
from stdcalc.case.tables.columns import TIME, Request
from stdcalc.case.tables.grid import Body, Cell, Cells, cell_text, is_blank
from stdcalc.case.tables.header_search import Candidate
from stdcalc.case.tables.headers import folded
from stdcalc.case.tables.layout import Layout, with_merged_cells_filled
from stdcalc.case.tables.long_table import long_layout
from stdcalc.case.tables.places import Places
from stdcalc.case.tables.texts import TEXTS
from stdcalc.errors import Place, refusal

_AND_OTHERS = "..."
_SAYS_FAILURE = re.compile("fail|відмов|отказ", re.IGNORECASE)


def without_block_titles(request: Request) -> Request:
    """The case may choose the headings above the blocks as a column. The header's own row has no such heading."""
    chosen = {key: name for key, name in request.chosen.items() if not name.endswith(_AND_OTHERS)}
    return replace(request, options=replace(request.options, columns=chosen))


def block_starts(header: Candidate, request: Request, file: Place) -> list[int]:
    """The first column of each block; empty for an ordinary table.

    A time alone under a repeated heading makes no block, since two such columns may be a start and an end,
    unless the headings above them tell failed units from others.
    """
    if request.options.continued:
        first = min(heading.index for heading in header.headers)
        starts = [first, *request.options.continued]
        if starts[1] <= max(heading.index for heading in header.matched):
            message = TEXTS.error("continued-inside", start=Places(file, header.grid).column_name(starts[1]))
            raise refusal(request.options.place.child("continued"), message)
        return starts
    times = header.found.get(TIME.key, [])
    if len(times) < 2 or len({folded(time.text) for time in times}) > 1:
        return []
    step = times[1].index - times[0].index
    headings = [folded(cell_text(cell)) for cell in header.cells]
    # A block starts at the first heading that comes again one step to the right.
    first = next(index for index, text in enumerate(headings[:-step]) if text and text == headings[index + step])
    starts = [first + time.index - times[0].index for time in times]
    blocks = [[text for text in headings[start : start + step] if text] for start in starts]
    is_shared = all(len(found) == len(times) or found[-1].index < starts[0] for found in header.found.values())
    is_list_of_failures = any(map(_SAYS_FAILURE.search, _titles(header, starts)))
    is_block = len(blocks[0]) > 1 or is_list_of_failures
    return starts if is_shared and is_block and all(block == blocks[0] for block in blocks) else []


def blocks_layout(header: Candidate, starts: list[int], request: Request, file: Place) -> Layout:
    """Columns to the left of the first block, such as the unit's name, belong to every block."""
    width = min(stop - start for start, stop in pairwise(starts))
    body = header.grid.body(header.row)
    last = max(len(body.columns), starts[-1] + width)
    is_grouped = all(found[0].index >= starts[0] for found in header.found.values())
    titles = _titles(header, starts) if is_grouped else []
    layouts = []
    for number, (start, stop) in enumerate(pairwise([*starts, last])):
        columns = range(start, stop)
        if any(not is_blank(cell) for index in columns for cell in body.column(index)):
            block = _block(header, body, starts[0], columns, width, request)
            if titles:
                block = _with_title_as_column(block, titles[0] + _AND_OTHERS, titles[number], request)
            layout = long_layout(block, _with_own_skips(request, block), file)
            layouts.append(_with_title_in_its_place(layout, len(block.cells) - 1, start) if titles else layout)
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
    blank = Cells.blank(len(body))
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


def _titles(header: Candidate, starts: list[int]) -> list[str]:
    """The headings above the blocks, such as two lots; none unless they differ."""
    width = starts[1] - starts[0]
    above = [[cell_text(header.grid.cell(header.row - 1, start + step)) for step in range(width)] for start in starts]
    titles = [next(filter(None, texts), "") for texts in above]
    return titles if len(set(titles) - {""}) > 1 else []


def _with_title_as_column(block: Candidate, heading: str, title: str, request: Request) -> Candidate:
    body = block.grid.body(block.row)
    headings = [*block.cells, *[""] * (len(body.columns) - len(block.cells)), heading]
    columns = [*map(body.column, range(len(headings) - 1)), Cells([title] * len(body))]
    grid = replace(block.grid, head=[*block.grid.head[:-1], headings], body=lambda _: Body(columns, body.row_numbers))
    return Candidate(grid, block.row, request.match(headings))


def _with_title_in_its_place(layout: Layout, added: int, start: int) -> Layout:
    def placed(column: ColumnCells) -> ColumnCells:
        if column.header.index != added:
            return column
        row = column.header_row - 1
        return ColumnCells(replace(column.header, index=start), row, column.cells, [row] * layout.rows)

    read = {key: placed(column) for key, column in layout.read.items()}
    return replace(layout, read=read, unread=list(map(placed, layout.unread)))


def _joined(parts: Sequence[ColumnCells]) -> ColumnCells:
    return replace(
        parts[0],
        cells=Cells(chain.from_iterable(part.cells for part in parts)),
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
            parts.append(block.get(name) or replace(sample, cells=Cells.blank(layout.rows), row_numbers=numbers))
        joined.append(_joined(parts))
    return joined
