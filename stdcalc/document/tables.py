"""A trace's tables as blocks: their first rows, in parts that fit the page."""

from collections.abc import Iterator
from dataclasses import replace

from stdcalc.document import blocks
from stdcalc.document.attachments import WHOLE_ROWS, attachment_name, columns_of, length_of
from stdcalc.document.blocks import Block, Column, Paragraph, Row, text_cell
from stdcalc.document.inline import Content, plain_text
from stdcalc.document.outline import Outline
from stdcalc.document.picture import text_width
from stdcalc.document.requirements import limits_on
from stdcalc.document.symbols import is_users_own, symbol_of
from stdcalc.document.words import Words
from stdcalc.messages.numbers import MISSING
from stdcalc.trace.entries import Entry
from stdcalc.trace.exhibits import Table
from stdcalc.trace.trace import Trace

_ROWS_OF_A_CUT_TABLE = 15
_MOST_TITLED_COLUMNS = 5
# Widths in ems of a table's smallest print.
_PAGE_WIDTH = 62
_WIDEST_IN_ORDINARY_PRINT = 44
_CELL_PADDING = 0.7
_WIDEST_COLUMN = 16


def numbered_table(outline: Outline, table: Table) -> Iterator[blocks.Table]:
    """One table, or several if its columns do not fit side by side."""
    words = outline.words
    entries = columns_of(outline.trace, table)
    by_symbol = len(entries) > _MOST_TITLED_COLUMNS
    titles = _titles(entries, words)
    columns = tuple(
        _column(entry, title, words, by_symbol=by_symbol) for entry, title in zip(entries, titles, strict=True)
    )
    rows = printed_rows(outline.trace, table, words.language, for_decision=table.leads)
    caption = outline.table_caption(table, words.say(table.title))
    parts = _in_parts(blocks.Table("values", columns, rows, caption))
    notes = (*_meanings(columns, words), *_attachment_note(outline.trace, table, words, len(rows)))
    parts[-1] = replace(parts[-1], notes=notes)
    continued = words.text("table-continued", number=outline.table_number(table))
    later_caption = replace(caption, label=continued, title="", anchor="")
    yield parts[0]
    for part in parts[1:]:
        yield replace(part, caption=later_caption)


def introduced(outline: Outline, table: blocks.Table, name: str) -> Iterator[Block]:
    """One of the report's own tables. A formal report numbers it and refers to it; a plain one has its heading."""
    if not outline.is_formal:
        yield table
        return
    yield Paragraph((outline.words.text(f"in-table.{name}", number=outline.table_number(name)),), leads=True)
    yield replace(table, caption=outline.table_caption(name, outline.words.text(name)))


def printed_rows(trace: Trace, table: Table, language: str, *, for_decision: bool = False) -> tuple[Row, ...]:
    """With `for_decision`, numbers are rounded as page one rounds them."""
    entries = columns_of(trace, table)
    total = length_of(trace, table)

    def text(entry: Entry, row: int) -> str:
        if isinstance(entry.cell(row), str):
            return entry.text(language, row)
        if for_decision:
            return replace(entry, unit="").for_decision(language, row, limits_on(trace, entry.name))
        number = entry.printed(row)
        return number.text(language) if number else MISSING

    count = total if total <= WHOLE_ROWS else _ROWS_OF_A_CUT_TABLE
    return tuple(Row(tuple(text_cell(text(entry, row)) for entry in entries)) for row in range(count))


def _titles(entries: list[Entry], words: Words) -> list[str]:
    """Columns with the same title are told apart by the parts that they belong to."""
    titles = [entry.title for entry in entries]
    return [words.say(entry.full_title if titles.count(entry.title) > 1 else entry.title) for entry in entries]


def _column(entry: Entry, title: str, words: Words, *, by_symbol: bool) -> Column:
    unit = words.unit(entry.unit)
    is_numeric = not (entry.rows and isinstance(entry.cell(), str))
    if not entry.symbol:
        return Column((title,), unit, is_numeric)
    symbol = symbol_of(entry, words.language)
    if title == entry.symbol:
        return Column((symbol,), unit, is_numeric)
    if by_symbol:
        return Column((symbol,), unit, is_numeric, hint=title)
    # A symbol that is a word would read as a part of the title.
    separator = ", " if is_users_own(entry) else " "
    return Column((title + separator, symbol), unit, is_numeric)


def _meanings(columns: tuple[Column, ...], words: Words) -> Iterator[Content]:
    """The titles of the columns that are headed by their symbols alone."""
    hinted = [column for column in columns if column.hint]
    note: Content = ()
    for column in hinted:
        ending = "." if column is hinted[-1] else "; "
        note += (*column.heading, f" – {words.in_sentence(column.hint)}{ending}")
    if note:
        yield note


def _attachment_note(trace: Trace, table: Table, words: Words, shown: int) -> Iterator[Content]:
    total = length_of(trace, table)
    name = attachment_name(trace, table)
    if total > shown:
        yield (words.text("table-cut", shown=shown, total=total, name=name),)
    elif name:
        yield (words.text("table-attached", name=name),)


def _in_parts(table: blocks.Table) -> list[blocks.Table]:
    """The columns in groups that each fit the page. Every part repeats the first column, which names the rows."""
    widths = [_least_width(table, index) for index in range(len(table.columns))]
    parts = [[0]]
    for index in range(1, len(widths)):
        if len(parts[-1]) > 1 and sum(widths[each] for each in parts[-1]) + widths[index] > _PAGE_WIDTH:
            parts.append([0])
        parts[-1].append(index)
    return [_with_columns(table, part, sum(widths[each] for each in part)) for part in parts]


def _least_width(table: blocks.Table, index: int) -> float:
    column = table.columns[index]
    texts = [plain_text(column.heading), column.unit, *(plain_text(row.cells[index].content) for row in table.rows)]
    longest_word = max(text_width(word, 1) for text in texts for word in text.split(" "))
    return min(longest_word, _WIDEST_COLUMN) + _CELL_PADDING


def _with_columns(table: blocks.Table, indices: list[int], width: float) -> blocks.Table:
    rows = tuple(Row(tuple(row.cells[index] for index in indices)) for row in table.rows)
    columns = tuple(table.columns[index] for index in indices)
    return replace(table, columns=columns, rows=rows, is_dense=width > _WIDEST_IN_ORDINARY_PRINT)
