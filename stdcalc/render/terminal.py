"""Blocks in the terminal. All text goes through `rich.Text`, so none of it is read as markup."""

from collections.abc import Iterable, Iterator, Sequence

from rich import box
from rich import table as rich_table
from rich.console import RenderableType
from rich.text import Text

from stdcalc.document.blocks import Block, Heading, Paragraph, Span, Table, Verdict, plain_text
from stdcalc.errors import printable

_COLOURS = {"pass": "green", "caution": "yellow", "fail": "red", "": ""}
_INDENT = "    "
_WIDEST_UNBROKEN_COLUMN = 32


def render_terminal(blocks: Iterable[Block]) -> Iterator[RenderableType]:
    """It takes the blocks that a summary and an explanation are made of."""
    for block in blocks:
        match block:
            case Heading():
                yield plain(f"{block.numbered}\n", "bold")
            case Paragraph():
                yield _paragraph(block)
            case Table():
                yield from _table(block)
            case Verdict():
                yield from _verdict(block)
            case _:
                raise TypeError(type(block).__name__)


def plain(text: str, style: str = "") -> Text:
    return Text(printable(text).replace("\u00a0", " "), style=style)


def grid(headings: Sequence[str], rows: Iterable[Sequence[str]], unbroken: Sequence[int] = ()) -> rich_table.Table:
    table = rich_table.Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    body = [[plain(cell) for cell in row] for row in rows]
    for index, heading in enumerate(headings):
        longest = max(len(heading), *(len(row[index]) for row in body), 0)
        # Under `min_width` Rich lets a table outgrow the terminal, and then cuts off digits.
        width = min(longest, _WIDEST_UNBROKEN_COLUMN) if index in unbroken else None
        table.add_column(plain(heading), overflow="fold", width=width)
    for row in body:
        table.add_row(*row)
    return table


def _paragraph(paragraph: Paragraph) -> Text:
    line = plain(_INDENT if paragraph.detail else "", _COLOURS[paragraph.tone])
    for inline in paragraph.content:
        is_strong = isinstance(inline, Span) and inline.strong
        line.append(plain(plain_text((inline,)), "bold" if is_strong else ""))
    return line


def _table(table: Table) -> Iterator[RenderableType]:
    if table.caption:
        yield plain(table.caption.title, "bold")
    has_units = any(column.unit for column in table.columns)
    headings = [plain_text(column.heading) + (f"\n{column.unit}" if has_units else "") for column in table.columns]
    rows = [[plain_text(cell.content) for cell in row.cells] for row in table.rows]
    yield grid(headings, rows, [index for index, column in enumerate(table.columns) if column.unbroken])
    yield ""


def _verdict(verdict: Verdict) -> Iterator[Text]:
    line = ". ".join([f"{verdict.label}: {verdict.line}", " ".join(verdict.qualifiers)]).removesuffix(". ")
    yield plain(line, f"bold {_COLOURS[verdict.tone]}")
    for finding in verdict.findings:
        yield plain(f"{finding.label} [{finding.code}]: {finding.text}", _COLOURS[finding.tone])
