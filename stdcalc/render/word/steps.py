"""A step in Word."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from docx.document import Document
from docx.enum.table import WD_CELL_VERTICAL_ALIGNMENT
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.shared import Mm, RGBColor
from docx.text.paragraph import Paragraph

from stdcalc.document import formula_tree as tree
from stdcalc.document.blocks import Result, Step
from stdcalc.document.formula_tree import Formula, Line, in_rows
from stdcalc.document.inline import Content, joined, plain_text
from stdcalc.document.notation import estimated_width
from stdcalc.render.word.markup import add_paragraph, xml_of
from stdcalc.render.word.omml import displayed
from stdcalc.render.word.styles import Look
from stdcalc.render.word.tables import add_whole_row, bare_table
from stdcalc.render.word.text import add_content, add_text

# In ems. LibreOffice sets every equation in 12 points, whatever the text around it.
LINE_WIDTH = 34
_FORMULA_NUMBER_WIDTH = 12


@dataclass(frozen=True)
class StepWriter:
    document: Document
    look: Look

    def step(self, step: Step) -> None:
        paragraphs = [self._head(step)]
        if step.formula_number:
            self._numbered_definition(step)
            paragraphs += self._listed_legend(step)
        paragraphs += self._working(step)
        paragraphs += self._asides(step)
        for paragraph in paragraphs[:-1]:
            paragraph.paragraph_format.keep_with_next = True

    def _head(self, step: Step) -> Paragraph:
        head = add_paragraph(self.document, "Step")
        muted = RGBColor.from_string(self.look.muted)
        if self.look.is_formal:
            add_text(head, f"{step.number} ".lstrip())
        else:
            add_text(head, f"{step.number}\t", bold=True, colour=RGBColor.from_string(self.look.accent))
        add_text(head, step.title)
        if step.key:
            add_text(head, f" {step.key}", colour=muted)
        if source := "; ".join(filter(None, (step.citation.source, step.citation.badge))):
            add_text(head, f" ({source})", colour=muted)
        return head

    def _numbered_definition(self, step: Step) -> None:
        """In a table, since Word shrinks the fractions of an equation that shares its line with a number."""
        widths = (self.look.text_width - _FORMULA_NUMBER_WIDTH, _FORMULA_NUMBER_WIDTH)
        formula, number = add_whole_row(bare_table(self.document, widths)).cells
        rows = self._rows(step.definition)
        if step.legend:
            rows[-1] += (tree.Word(","),)
        for index, row in enumerate(rows):
            paragraph = formula.add_paragraph() if index else formula.paragraphs[0]
            paragraph.alignment = WD_ALIGN_PARAGRAPH.CENTER
            paragraph.paragraph_format.keep_with_next = True
            xml_of(paragraph).append(displayed(row, "center"))
        number.vertical_alignment = WD_CELL_VERTICAL_ALIGNMENT.CENTER
        number.paragraphs[0].alignment = WD_ALIGN_PARAGRAPH.RIGHT
        number.paragraphs[0].paragraph_format.keep_with_next = True
        add_text(number.paragraphs[0], step.formula_number)

    def _listed_legend(self, step: Step) -> list[Paragraph]:
        if not step.legend:
            return []
        legend = add_paragraph(self.document, "Working")
        legend.paragraph_format.first_line_indent = Mm(-self.look.indent)
        add_content(legend, (f"{step.legend_lead}\t", *_meanings(step, ";\n")))
        return [legend]

    def _working(self, step: Step) -> Iterator[Paragraph]:
        lines = list(step.unnumbered_lines)
        result = step.result
        # An equation cannot wrap, so a result that may goes below it as text.
        if result and lines and not result.may_wrap:
            lines[-1] += (_as_formula(result),)
            result = None
        for row in self._rows(lines):
            paragraph = add_paragraph(self.document, "Working")
            xml_of(paragraph).append(displayed(row, "left"))
            yield paragraph
        if result:
            paragraph = add_paragraph(self.document, "Working")
            add_content(paragraph, result.lead)
            add_text(paragraph, result.value, bold=not result.is_list)
            yield paragraph

    def _asides(self, step: Step) -> list[Paragraph]:
        sentences: list[Content] = [(text,) for text in (step.method, *step.remarks) if text]
        if step.legend and not step.formula_number:
            sentences.insert(0, (f"{step.legend_lead} ", *_meanings(step, "; ")))
        if not sentences:
            return []
        aside = add_paragraph(self.document, "Aside")
        aside.paragraph_format.left_indent = Mm(self.look.indent)
        add_content(aside, joined(sentences, " "))
        return [aside]

    def _rows(self, lines: Iterable[Line]) -> list[Line]:
        """Word would break a long equation by itself, but LibreOffice lets it run off the page."""
        rows: list[Line] = []
        for line in lines:
            rows += [row.shown for row in in_rows(line, estimated_width, LINE_WIDTH, repeats_sign=self.look.is_formal)]
        return rows


def _meanings(step: Step, separator: str) -> Content:
    entries = [(each.symbol, f"\u00a0– {each.text.removesuffix('.')}") for each in step.legend]
    return (*joined(entries, separator), ".")


def _as_formula(result: Result) -> Formula:
    sign = plain_text(result.lead).strip()
    return tree.Run((tree.Sign(sign) if sign else tree.Space(0.25), tree.Word(result.value)))
