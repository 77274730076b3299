"""Tables in Word. Lengths are in millimetres."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from docx.document import Document
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.shared import Mm, Pt, RGBColor
from docx.table import Table

from stdcalc.document import blocks
from stdcalc.document.blocks import LONGEST_WHOLE_WORD, SHORT_TABLE
from stdcalc.document.inline import plain_text
from stdcalc.document.picture import MILLIMETRES_PER_POINT
from stdcalc.render.word.markup import add_paragraph, edges, element, set_style, twips, xml_of
from stdcalc.render.word.styles import BLACK, Look
from stdcalc.render.word.text import add_caption, add_content, add_text

# Widths are shared out by the characters that a column holds.
_LONGEST_WANTED_LINE = 60
_CHARACTER_WIDTH_IN_EMS = 0.58
_CELL_PADDING = 1.2
_SIGNATURE_HEIGHT = 11


def bare_table(document: Document, widths: Sequence[float], borders: Any = None) -> Table:
    """A table without rows, whose columns keep their widths."""
    table: Table = document.add_table(0, len(widths))
    table.autofit = False
    for column, width in zip(table.columns, widths, strict=True):
        column.width = Mm(width)
    padding = [element(f"w:{side}", w=twips(_CELL_PADDING), type="dxa") for side in ("left", "right")]
    xml_of(table).tblPr[:] = [
        element("w:tblW", w=twips(sum(widths)), type="dxa"),
        *([] if borders is None else [borders]),
        element("w:tblLayout", type="fixed"),
        element("w:tblCellMar", *padding),
    ]
    return table


def add_whole_row(table: Table, *, is_head: bool = False) -> Any:
    """A row that is never split between pages. A head is repeated on each page."""
    row = table.add_row()  # type: ignore[no-untyped-call]
    properties = xml_of(row).get_or_add_trPr()
    properties.append(element("w:cantSplit"))
    if is_head:
        properties.append(element("w:tblHeader"))
    return row


@dataclass(frozen=True)
class TableWriter:
    document: Document
    look: Look

    def table(self, table: blocks.Table) -> None:
        if table.caption:
            caption = add_paragraph(self.document, "Caption")
            caption.paragraph_format.keep_with_next = True
            add_caption(caption, table.caption)
        style = self.document.styles["Dense Table Text" if table.is_dense else "Table Text"]
        made = bare_table(self.document, self._widths(table, style.font.size.pt), self._borders())
        self._add_head(made, table.columns, style)
        for number, row in enumerate(table.rows, 1):
            is_last = number == len(table.rows)
            leads = not is_last and (len(table.rows) <= SHORT_TABLE or row.kind == "group")
            self._add_row(made, row, table.columns, style, leads=leads)
        self._close()
        for note in table.notes:
            add_content(add_paragraph(self.document, "Aside"), note)

    def facts(self, facts: blocks.Facts) -> None:
        label_width = 0.22 * self.look.text_width
        table = bare_table(self.document, (label_width, self.look.text_width - label_width))
        for fact in facts.facts:
            label, value = (cell.paragraphs[0] for cell in add_whole_row(table).cells)
            add_text(label, fact.label, colour=RGBColor.from_string(self.look.muted))
            add_content(value, fact.content)
        self._close()

    def signers(self, headings: Sequence[str], signers: Sequence[blocks.Signer]) -> None:
        widths = [share * self.look.text_width for share in (0.22, 0.38, 0.4)]
        table = bare_table(self.document, widths, self._borders())
        style = self.document.styles["Table Text"]
        columns = tuple(blocks.Column((heading,)) for heading in headings)
        self._add_head(table, columns, style)
        for signer in signers:
            cells = (blocks.Cell((signer.role,)), blocks.Cell((signer.name,), signer.position), blocks.Cell(()))
            self._add_row(table, blocks.Row(cells), columns, style, leads=signer is not signers[-1])
            table.rows[-1].height = Mm(_SIGNATURE_HEIGHT)
        self._close()

    def _borders(self) -> Any:
        if self.look.is_formal:
            return edges("w:tblBorders", ("top", "left", "bottom", "right", "insideH", "insideV"), 0.75, BLACK)
        return edges("w:tblBorders", ("bottom", "insideH"), 0.5, "CCD2D8")

    def _widths(self, table: blocks.Table, points: float) -> list[float]:
        """Each column gets room for its longest word, and the rest goes to those whose lines would wrap most."""
        character = _CHARACTER_WIDTH_IN_EMS * points * MILLIMETRES_PER_POINT
        rows = [row for row in table.rows if row.kind in ("values", "detail")]
        least = []
        wanted = []
        for index, column in enumerate(table.columns):
            cells = [row.cells[index] for row in rows]
            texts = [plain_text(column.heading), column.unit]
            texts += [text for cell in cells for text in (plain_text(cell.content), cell.note)]
            word = max(len(word) for text in texts for word in text.split(" "))
            least.append(character * min(word, LONGEST_WHOLE_WORD) + 3 * _CELL_PADDING)
            wanted.append(character * (1 + min(max(map(len, texts)), _LONGEST_WANTED_LINE)) + 3 * _CELL_PADDING)
        spare = self.look.text_width - sum(least)
        if spare <= 0:
            return [width * self.look.text_width / sum(least) for width in least]
        lacking = [most - fewest for fewest, most in zip(least, wanted, strict=True)]
        return [width + spare * lack / sum(lacking) for width, lack in zip(least, lacking, strict=True)]

    def _add_head(self, table: Table, columns: Sequence[blocks.Column], style: Any) -> None:
        for cell, column in zip(add_whole_row(table, is_head=True).cells, columns, strict=True):
            paragraph = _cell_paragraph(cell, style, leads=True)
            add_content(paragraph, column.heading, bold=not self.look.is_formal)
            if column.unit:
                add_text(paragraph, f"\n{column.unit}")
            if self.look.is_formal:
                paragraph.alignment = WD_ALIGN_PARAGRAPH.CENTER
            else:
                paragraph.alignment = WD_ALIGN_PARAGRAPH.RIGHT if column.numeric else None
                xml_of(cell).get_or_add_tcPr().append(element("w:shd", val="clear", fill="EEF2F6"))

    def _add_row(
        self, table: Table, row: blocks.Row, columns: Sequence[blocks.Column], style: Any, *, leads: bool
    ) -> None:
        cells = add_whole_row(table).cells
        if row.kind in ("group", "note"):
            paragraph = _cell_paragraph(cells[0].merge(cells[-1]), style, leads=leads)
            add_content(paragraph, row.cells[0].content, bold=row.kind == "group")
            return
        for made, cell, column in zip(cells, row.cells, columns, strict=True):
            paragraph = _cell_paragraph(made, style, leads=leads)
            paragraph.alignment = WD_ALIGN_PARAGRAPH.RIGHT if column.numeric else None
            colour = self.look.colour_of(cell.tone) if cell.tone else None
            add_content(paragraph, cell.content, bold=bool(cell.tone), colour=colour)
            if cell.note:
                add_text(paragraph, f"\n{cell.note}").font.size = Pt(style.font.size.pt - 1)
        if row.kind == "detail":
            cells[0].paragraphs[0].paragraph_format.left_indent = Mm(4)

    def _close(self) -> None:
        """Word joins two tables unless a paragraph stands between them."""
        add_paragraph(self.document, "Table End")


def _cell_paragraph(cell: Any, style: Any, *, leads: bool) -> Any:
    paragraph = cell.paragraphs[0]
    set_style(paragraph, style)
    paragraph.paragraph_format.keep_with_next = leads or None
    return paragraph
