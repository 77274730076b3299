"""Tables as HTML."""

from html import escape

from stdcalc.document.blocks import LONGEST_WHOLE_WORD, SHORT_TABLE, Caption, Cell, Column, Row, Table
from stdcalc.document.inline import plain_text
from stdcalc.render.html.inline import InlineWriter, classes

# A numbered table of up to this many columns is not stretched across the page.
_NARROW_TABLE = 3


def caption_html(caption: Caption) -> str:
    return f"<b>{escape(caption.label)}</b> {escape(caption.title)}"


def continuation_anchor(number: int) -> str:
    return f"continued-{number}"


def word_breaking(text: str) -> str:
    """The class of an element that holds this text. Breaking words in every cell would triple the layout's time."""
    return "long" if max(map(len, text.split(" "))) > LONGEST_WHOLE_WORD else ""


def table_html(table: Table, inline: InlineWriter, continuation: str = "") -> str:
    """With a `continuation`, the head starts with an empty row of that id, for the words that head later pages."""
    head = "<tr>" + "".join(_heading(column, inline) for column in table.columns) + "</tr>"
    if continuation:
        head = f'<tr class="continuation"><td colspan="{len(table.columns)}" id="{continuation}"></td></tr>{head}'
    body = "\n".join(_row(row, table.columns, inline) for row in table.rows)
    is_narrow = table.caption is not None and table.kind == "values" and len(table.columns) <= _NARROW_TABLE
    kinds = classes("data", table.kind, table.is_dense and "wide", is_narrow and "narrow")
    html = f"<table{kinds}><thead>{head}</thead>\n{body}</table>"
    if inline.on_screen:
        html = f'<div class="scroll">{html}</div>'
    html += "".join(f'<p class="aside note">{inline.content(note)}</p>' for note in table.notes)
    if table.caption is None:
        return html
    caption_kinds = classes("caption", bool(continuation) and "over-continuation")
    caption = f"<p{caption_kinds}{inline.target(table.caption.anchor)}>{caption_html(table.caption)}</p>"
    is_short = len(table.rows) <= SHORT_TABLE and table.kind == "values"
    return f"<div{classes('tabulated', is_short and 'short')}>{caption}{html}</div>"


def _heading(column: Column, inline: InlineWriter) -> str:
    hint = f' title="{escape(column.hint)}"' if column.hint else ""
    unit = f'<div class="unit">{escape(column.unit)}</div>' if column.unit else ""
    kinds = classes(column.numeric and "number", word_breaking(f"{plain_text(column.heading)} {column.unit}"))
    return f"<th{kinds}{hint}>{inline.content(column.heading)}{unit}</th>"


def _row(row: Row, columns: tuple[Column, ...], inline: InlineWriter) -> str:
    if row.kind in ("group", "note"):
        content = row.cells[0].content
        kinds = classes(row.kind == "note" and "aside", word_breaking(plain_text(content)))
        cells = f'<td colspan="{len(columns)}"{kinds}>{inline.content(content)}</td>'
    else:
        cells = "".join(_cell(cell, column, inline) for cell, column in zip(row.cells, columns, strict=True))
    return f"<tr{classes(row.kind != 'values' and row.kind)}{inline.target(row.anchor)}>{cells}</tr>"


def _cell(cell: Cell, column: Column, inline: InlineWriter) -> str:
    text = plain_text(cell.content)
    breaking = word_breaking(f"{text} {cell.note}")
    is_unbroken = (column.unbroken or column.numeric) and not breaking and " " not in text
    kinds = classes(
        column.numeric and "number", is_unbroken and "unbroken", breaking, cell.tone and "judged", cell.tone
    )
    note = f'<div class="aside">{escape(cell.note)}</div>' if cell.note else ""
    return f"<td{kinds}>{inline.content(cell.content)}{note}{inline.links(cell.links)}</td>"
