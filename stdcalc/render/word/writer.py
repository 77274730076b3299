"""Blocks as the body of a Word document."""

from collections.abc import Iterable

from docx.document import Document
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.shared import Mm
from docx.text.paragraph import Paragraph

from stdcalc.document import blocks
from stdcalc.document.blocks import Block
from stdcalc.document.report import Report
from stdcalc.render.word.markup import add_field, add_paragraph, element, xml_of
from stdcalc.render.word.pictures import add_picture
from stdcalc.render.word.steps import StepWriter
from stdcalc.render.word.styles import Look
from stdcalc.render.word.tables import TableWriter
from stdcalc.render.word.text import add_caption, add_content, add_text

# In millimetres.
_TALLEST_FIGURE = 170
_LIST_INDENT = 6


class BodyWriter:
    def __init__(self, document: Document, report: Report, look: Look) -> None:
        self._document = document
        self._report = report
        self._look = look
        self._tables = TableWriter(document, look)
        self._steps = StepWriter(document, look)
        self._bookmarks: dict[str, int] = {}
        self._breaks_page = False

    def sequence(self, items: Iterable[Block], style: str = "Body Text", depth: int = 0) -> None:
        """`style` is that of ordinary paragraphs, and `depth` counts the lists that they are in."""
        for block in items:
            self._block(block, style, depth)

    def _block(self, block: Block, style: str, depth: int) -> None:
        match block:
            case blocks.PageBreak():
                self._breaks_page = True
            case blocks.Heading():
                self._heading(block)
            case blocks.Paragraph():
                self._text(block, style, depth)
            case blocks.Items():
                self._items(block, style, depth)
            case blocks.Facts():
                self._tables.facts(block)
            case blocks.Panel():
                label = self._paragraph("Panel")
                label.paragraph_format.keep_with_next = True
                add_text(label, block.label, bold=True)
                self.sequence(block.blocks, "Panel")
                self._paragraph("Table End")
            case blocks.Verdict():
                self._verdict(block)
            case blocks.Table():
                self._tables.table(block)
            case blocks.Step():
                self._steps.step(block)
            case blocks.Figure():
                self._figure(block)
            case blocks.SignOff():
                if signers := [signer for signer in block.signers if not signer.in_title_block]:
                    add_text(self._paragraph("Minor Heading"), block.title)
                    self._tables.signers(block.headings, signers)
            case blocks.Contents():
                if self._report.looks_long:
                    self._contents(block)

    def _paragraph(self, style: str) -> Paragraph:
        paragraph = add_paragraph(self._document, style)
        paragraph.paragraph_format.page_break_before = self._breaks_page or None
        self._breaks_page = False
        return paragraph

    def _heading(self, heading: blocks.Heading) -> None:
        if not heading.anchor:
            add_text(self._paragraph("Minor Heading"), heading.numbered)
            return
        paragraph = self._paragraph(f"Heading {heading.level}")
        if self._look.is_formal and heading.level == 1 and not heading.number:
            paragraph.alignment = WD_ALIGN_PARAGRAPH.CENTER
            paragraph.paragraph_format.first_line_indent = Mm(0)
        name = self._bookmark(heading)
        number = self._bookmarks[heading.anchor]
        xml_of(paragraph).append(element("w:bookmarkStart", id=number, name=name))
        add_text(paragraph, heading.numbered)
        xml_of(paragraph).append(element("w:bookmarkEnd", id=number))

    def _bookmark(self, heading: blocks.Heading) -> str:
        return f"_Toc{self._bookmarks.setdefault(heading.anchor, len(self._bookmarks) + 1):06}"

    def _text(self, text: blocks.Paragraph, style: str, depth: int, marker: str = "") -> None:
        """With a `marker`, it opens an item of a list."""
        paragraph = self._paragraph("Aside" if text.aside else style)
        paragraph.paragraph_format.keep_with_next = text.leads or None
        if depth:
            paragraph.paragraph_format.left_indent = Mm(_LIST_INDENT * depth)
            paragraph.paragraph_format.first_line_indent = Mm(-_LIST_INDENT if marker else 0)
        content = (f"{marker}\t", *text.content) if marker else text.content
        add_content(paragraph, content, colour=self._look.colour_of(text.tone) if text.tone else None)

    def _items(self, items: blocks.Items, style: str, depth: int) -> None:
        """The numbers are typed, since the text refers to them and Word would count on from another list."""
        bullet = "–" if self._look.is_formal else "•"
        for index, item in enumerate(items.items):
            marker = bullet if items.first_number is None else f"{items.first_number + index}."
            if item and isinstance(item[0], blocks.Paragraph):
                self._text(item[0], style, depth + 1, marker)
                self.sequence(item[1:], style, depth + 1)
            else:
                self.sequence(item, style, depth + 1)

    def _verdict(self, verdict: blocks.Verdict) -> None:
        line = f"{verdict.label} — {verdict.line}"
        add_text(self._paragraph("Verdict"), line, bold=True, colour=self._look.colour_of(verdict.tone))
        for qualifier in verdict.qualifiers:
            add_text(self._paragraph("Verdict"), qualifier)
        for finding in verdict.findings:
            paragraph = self._paragraph("Verdict")
            add_text(paragraph, f"{finding.label}.", bold=True, colour=self._look.colour_of(finding.tone))
            add_text(paragraph, f" {finding.text}")
        self._paragraph("Table End")

    def _figure(self, figure: blocks.Figure) -> None:
        room = (self._look.text_width, _TALLEST_FIGURE)
        add_picture(self._paragraph("Figure"), figure.picture, figure.description, room)
        caption = self._paragraph("Caption")
        caption.alignment = WD_ALIGN_PARAGRAPH.CENTER
        add_caption(caption, figure.caption)

    def _contents(self, contents: blocks.Contents) -> None:
        """Each page number is a field of its own, since LibreOffice leaves those of a TOC field empty on opening."""
        title = self._paragraph("Minor Heading")
        if self._look.is_formal:
            title.alignment = WD_ALIGN_PARAGRAPH.CENTER
        add_text(title, contents.title)
        for heading in contents.headings:
            entry = self._paragraph(f"toc {heading.level}")
            add_text(entry, f"{heading.numbered}\t")
            add_field(entry, rf"PAGEREF {self._bookmark(heading)} \h", "")
