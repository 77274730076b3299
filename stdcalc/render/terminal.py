"""Blocks in the terminal. All text goes through `rich.Text`, so none of it is read as markup."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from rich import box
from rich import table as rich_table
from rich.console import Console, ConsoleOptions, RenderableType, RenderResult
from rich.text import Text

from stdcalc.document.blocks import Block, Heading, Paragraph, Table, Verdict
from stdcalc.document.inline import Span, plain_text
from stdcalc.errors import printable

_COLOURS = {"pass": "green", "caution": "yellow", "fail": "red", "": ""}
_INDENT = "    "
_WIDEST_UNBROKEN_COLUMN = 32
_WIDEST_BROKEN_NAME = 11
_GUTTER = 2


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
    """`unbroken` are the indices of the columns that keep their width while the others wrap."""
    table = rich_table.Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    body = [[plain(cell) for cell in row] for row in rows]
    for index, heading in enumerate(headings):
        longest = max(_width(heading), *(_width(row[index].plain) for row in body), 0)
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
    yield _FittedTable(table)
    yield ""


@dataclass(frozen=True)
class _FittedTable:
    """Left to itself, Rich would break a number at the space between its thousands, and a name anywhere."""

    table: Table

    def __rich_console__(self, _console: Console, options: ConsoleOptions) -> RenderResult:
        columns = self.table.columns
        names = [plain_text(column.heading) for column in columns]
        rows = [[_in_lines(plain_text(cell.content), "; ") for cell in row.cells] for row in self.table.rows]
        widths = [max(len(name), *(_width(row[index]) for row in rows), 0) for index, name in enumerate(names)]
        if sum(widths) + _GUTTER * len(widths) > options.max_width:
            names = [_in_lines(name, "_", _WIDEST_BROKEN_NAME) for name in names]
        if any(column.unit for column in columns):
            names = [f"{name}\n{column.unit}" for name, column in zip(names, columns, strict=True)]
        yield grid(names, rows, [index for index, column in enumerate(columns) if column.unbroken])


def _width(text: str) -> int:
    return max(map(len, text.split("\n")))


def _in_lines(text: str, separator: str, width: int = _WIDEST_UNBROKEN_COLUMN) -> str:
    """Broken only after a separator, in lines as full as they can be."""
    *earlier, last = text.split(separator)
    lines = [""]
    for piece in [*(each + separator for each in earlier), last]:
        if lines[-1] and len(lines[-1] + piece.rstrip()) > width:
            lines.append("")
        lines[-1] += piece
    return "\n".join(line.rstrip() for line in lines)


def _verdict(verdict: Verdict) -> Iterator[Text]:
    line = f"{verdict.label}: {verdict.line}"
    if verdict.qualifiers:
        line += ". " + " ".join(verdict.qualifiers)
    yield plain(line, f"bold {_COLOURS[verdict.tone]}")
    for finding in verdict.findings:
        yield plain(f"{finding.label} [{finding.code}]: {finding.text}", _COLOURS[finding.tone])
