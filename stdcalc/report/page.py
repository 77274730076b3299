"""What an organisation's template sees of the trace. Our own templates use none of it.

A template may have been written by copying a block of `base.html` from release 0.1.0, so every name that those blocks
use is kept here, and gives what the report itself would show.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from markupsafe import Markup

from stdcalc.algebra.nodes import references
from stdcalc.document import blocks, closing, decision, figures, inputs, requirements, tables
from stdcalc.document.calculation import uses_normal_law
from stdcalc.document.inline import Symbol
from stdcalc.document.outline import Outline
from stdcalc.document.picture import Picture
from stdcalc.document.report import Attachment
from stdcalc.document.steps import citation, used_by
from stdcalc.document.verdict import verdict_line
from stdcalc.document.words import Words, role_title
from stdcalc.messages import Argument, Text
from stdcalc.render.html.inline import symbol_html
from stdcalc.render.html.steps import citation_html
from stdcalc.render.html.writer import BlockWriter
from stdcalc.trace.entries import Entry, Input, Step
from stdcalc.trace.exhibits import Table
from stdcalc.trace.records import Equation, Expectation, Requirement
from stdcalc.trace.trace import Trace


def template_variables(trace: Trace, writer: BlockWriter, *, gathers_figures: bool) -> Mapping[str, object]:
    outline = Outline(trace, Words(writer.report.language), gathers_figures)
    page = Page(outline, writer)
    return {
        "trace": trace,
        "document": trace.document,
        "page": page,
        "parts": page.parts,
        "say": page.say,
        "word": page.word,
    }


@dataclass(frozen=True)
class Section:
    title: str
    steps: list[Step]
    equations: list[Equation]
    tables: list[Table]


class Page:
    """The trace in one language, numbered and worded."""

    def __init__(self, outline: Outline, writer: BlockWriter) -> None:
        self._outline = outline
        self._words = outline.words
        self._writer = writer
        self.trace = outline.trace
        self.language = outline.words.language
        self.date = outline.words.date(outline.trace.document.date)
        self.numbers = outline.step_numbers
        self.users = outline.users
        self.headline = decision.headline(outline)
        self.uses_normal_law = uses_normal_law(outline)
        self.corrections = closing.corrections(outline)
        self.extensions = closing.steps_with(outline, "extension")
        self.published = closing.published(outline)
        self.parts = Parts(outline, writer)

    def say(self, text: Text | None) -> str:
        return self._words.say(text)

    def word(self, key: str, /, **arguments: Argument) -> str:
        # The three values of `trace.verdict` do not tell a PASS from one on the estimate, or with a waiver.
        if key == f"verdict.{self.trace.verdict}":
            return verdict_line(self.trace, self.language)
        return self._words.text(key, **arguments)

    def title(self, entry: Entry) -> str:
        return self.say(entry.full_title)

    def role(self, role: str) -> str:
        return role_title(role, self.language)

    def symbol(self, symbol: str) -> Markup:
        return Markup(symbol_html(Symbol(symbol)))

    def anchor(self, name: str) -> str:
        return self._outline.anchors[name]

    def worked_label(self, step: Step) -> str:
        return self.say(step.worked.row_label) if step.worked else ""

    def starts_worked_row(self, step: Step) -> bool:
        return self.word("worked-row", row=self.worked_label(step)) in self.parts.block_of(step).remarks

    def requirement(self, requirement: Requirement) -> tuple[str, str, str]:
        judged = requirements.judged(self.trace, requirement, self._words)
        return judged.value, judged.limit, judged.margin

    def as_read(self, given: Input) -> str:
        return inputs.as_read(given, self.language)

    def as_typed(self, given: Input) -> str:
        return inputs.as_typed(given, self.language)

    def published_cells(self, item: Expectation) -> list[str]:
        return closing.published_cells(self._outline, item)

    @property
    def attachments(self) -> list[Attachment]:
        return [file for file in self._writer.report.attachments if file.relationship != "Supplement"]

    @cached_property
    def sections(self) -> list[Section]:
        return [
            Section(
                section.title,
                [item for item in section.items if isinstance(item, Step)],
                [item for item in section.items if isinstance(item, Equation)],
                [item for item in section.items if isinstance(item, Table)],
            )
            for section in self._outline.sections
        ]

    def step_title(self, step: Step) -> str:
        return self.parts.block_of(step).title

    def step_lines(self, step: Step) -> list[Markup]:
        return self._lines(self.parts.block_of(step))

    def equation_lines(self, equation: Equation) -> list[Markup]:
        return self._lines(self.parts.block_of(equation))

    def _lines(self, block: blocks.Step) -> list[Markup]:
        bare = blocks.Step(
            title=block.title,
            citation=block.citation,
            definition=block.definition,
            working=block.working,
            result=block.result,
        )
        return [Markup(line) for line in self._writer.steps.lines(bare)]

    def variables(self, section: Section) -> list[Entry]:
        used = {name for equation in section.equations for name in (equation.left, *references(equation.expression))}
        return [variable for variable in self.trace.variables if variable.name in used]

    def figure_urls(self) -> list[str]:
        urls = []
        for plot in self.trace.figures:
            figure = figures.figure(self._outline, plot)
            assert isinstance(figure.picture, Picture)
            urls.append(self._writer.medium.picture_url(figure.picture, figure.description))
        return urls


class Parts:
    """Pieces of the report, as HTML."""

    def __init__(self, outline: Outline, writer: BlockWriter) -> None:
        self._outline = outline
        self._writer = writer
        items = [item for section in outline.sections for item in section.items if isinstance(item, Step | Equation)]
        made = [block for block in writer.report.parts["steps"] if isinstance(block, blocks.Step)]
        self._blocks = {id(item): block for item, block in zip(items, made, strict=True)}

    def block_of(self, item: Step | Equation) -> blocks.Step:
        return self._blocks[id(item)]

    def _html(self, *made: blocks.Block) -> Markup:
        return Markup(self._writer.sequence(made))

    def link(self, name: str, text: object) -> Markup:
        return Markup(self._writer.inline.content((self._outline.link(name, str(text)),)))

    def used_by(self, name: str) -> Markup:
        return Markup(self._writer.inline.links(used_by(self._outline, name)))

    def citation(self, item: Step | Equation) -> Markup:
        return Markup(citation_html(citation(self._outline, item)))

    def results_table(self) -> Markup:
        return self._html(decision.headline_table(self._outline))

    def requirements_table(self) -> Markup:
        return self._html(decision.requirements_table(self._outline))

    def inputs_table(self) -> Markup:
        return self._html(inputs.inputs_table(self._outline))

    def published_table(self) -> Markup:
        return self._html(closing.published_table(self._outline))

    def step(self, step: Step) -> Markup:
        return self._html(self.block_of(step))

    def equation(self, equation: Equation) -> Markup:
        return self._html(self.block_of(equation))

    def variables(self, _section: Section) -> Markup:
        """Nothing, since each equation explains its own."""
        return Markup()

    def data_table(self, table: Table, _number: int = 0) -> Markup:
        """A table has the number by which the steps refer to it."""
        return self._html(*tables.numbered_table(self._outline, table))
