"""From a trace to its report."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import count

from stdcalc.document import closing, decision, figures, tables
from stdcalc.document.attachments import attachments
from stdcalc.document.author import author_blocks
from stdcalc.document.blocks import Block, Contents, Fact, Facts, Heading, PageBreak, Panel, Paragraph, text_items
from stdcalc.document.calculation import Calculation
from stdcalc.document.frame import frame_of
from stdcalc.document.inputs import inputs_table
from stdcalc.document.outline import INPUTS_TABLE, Illustration, Outline
from stdcalc.document.picture import ImageFile
from stdcalc.document.report import LINE_WIDTHS, Report
from stdcalc.document.words import Words
from stdcalc.trace.trace import Trace

_LONGEST_PURPOSE_ON_PAGE_ONE = 300
_LONGEST_RUNNING_NUMBER = 40
_LONGEST_RUNNING_REVISION = 12
_SHORT_DIGEST = 12


def compose(trace: Trace, language: str, *, line_width: float | None = None, gathers_figures: bool = False) -> Report:
    """Formulas are cut into pieces of at most `line_width` ems; by default, of a line of an A4 page."""
    words = Words(language)
    outline = Outline(trace, words, gathers_figures)
    document = trace.document
    files = attachments(trace)
    parts = _Body(outline).parts(line_width or LINE_WIDTHS[document.layout])
    parts["provenance"] = tuple(closing.provenance(outline, files))
    parts["changes"] = tuple(closing.changes(outline))
    headings = [block for part in parts.values() for block in part if isinstance(block, Heading) and block.anchor]
    parts["contents"] = (PageBreak(), Contents(words.text("contents"), tuple(headings)))
    identity = {"document": document.number, "revision": document.revision, "date": words.date(document.date)}
    return Report(
        language=language,
        layout=document.layout,
        title=words.say(document.title),
        organisation=document.organisation,
        logo=ImageFile(document.logo, trace.contents[document.logo]) if document.logo in trace.contents else None,
        identity=tuple(Fact(words.text(key), (text,)) for key, text in identity.items() if text),
        date=document.date,
        program=f"stdcalc {trace.stdcalc}",
        digest=trace.digest,
        running=_running_line(trace, words),
        page_word=words.text("page"),
        of_word=words.text("of"),
        frame=frame_of(document, words) if outline.is_formal else None,
        parts=parts,
        attachments=files,
    )


def _running_line(trace: Trace, words: Words) -> str:
    """What identifies the report on every page."""
    document = trace.document
    items = []
    if document.number:
        items.append(_shortened(document.number, _LONGEST_RUNNING_NUMBER))
    if document.revision:
        items.append(f"{words.text('revision-short')} {_shortened(document.revision, _LONGEST_RUNNING_REVISION)}")
    items.append(f"{words.text('digest-short')} {trace.digest[:_SHORT_DIGEST]}")
    return " · ".join(items)


def _shortened(text: str, most: int) -> str:
    return text if len(text) <= most else text[: most - 1] + "…"


class _Body:
    def __init__(self, outline: Outline) -> None:
        self._outline = outline
        self._trace = outline.trace
        self._words = outline.words
        self._section_numbers = count(1)
        purpose = outline.trace.document.purpose
        self._purpose = author_blocks(outline, purpose) if purpose else ()

    def parts(self, line_width: float) -> dict[str, tuple[Block, ...]]:
        """In the order of the report. The contents keep their place here, and are filled in later."""
        outline = self._outline
        leading_tables = [table for table in self._trace.tables if table.leads]
        # The parts that take a section number are listed at once, so that they take it in this order.
        parts: dict[str, Iterable[Block]] = {
            "purpose": self._short_purpose(),
            "verdict": [decision.subject(outline), *decision.answer_and_verdict(outline)],
            "authors-conclusion": self._authors_conclusion(),
            "leading-tables": [part for table in leading_tables for part in tables.numbered_table(outline, table)],
            "results": decision.results(outline),
            "signoff": [decision.sign_off(outline)],
            "contents": [],
            "task": list(self._task()),
            "inputs": list(self._inputs()),
            "assumptions": list(self._assumptions()),
        }
        calculation = Calculation(outline, line_width, self._next_number())
        parts |= {
            "steps": calculation.steps(),
            "checks": calculation.checks(),
            "figures": self._closing_plots(),
            "schemes": self._closing_schemes(),
            "conclusion": self._formal_conclusion(),
            "departures": closing.departures(outline),
            "references": closing.references(outline),
            "authors-references": closing.authors_references(outline),
            "standards": [Paragraph((self._words.text("standards"),))],
        }
        return {name: tuple(blocks) for name, blocks in parts.items()}

    def _next_number(self) -> str:
        return str(next(self._section_numbers)) if self._outline.is_formal else ""

    def _heading(self, title: str, anchor: str) -> Heading:
        return Heading(title, anchor=anchor, number=self._next_number())

    def _short_purpose(self) -> list[Block]:
        """In the plain layout, a purpose of a sentence or two opens page one."""
        is_short = len(self._trace.document.purpose) <= _LONGEST_PURPOSE_ON_PAGE_ONE
        match self._purpose:
            case (Paragraph(content),) if is_short and not self._outline.is_formal:
                return [Facts((Fact(self._words.text("purpose"), content),))]
        return []

    def _authors_conclusion(self) -> Iterator[Block]:
        if text := self._trace.document.conclusion:
            yield Panel("author", self._words.text("authors-conclusion"), author_blocks(self._outline, text))

    def _task(self) -> Iterator[Block]:
        words = self._words
        purpose = () if self._short_purpose() else self._purpose
        sketches = () if self._outline.gathers_figures else self._trace.document.sketches
        if self._outline.is_formal:
            yield self._heading(words.text("task"), "task")
            yield from purpose
            yield Paragraph((words.text("task-question", question=words.say(self._trace.question)),))
        elif purpose or sketches:
            yield self._heading(words.text("purpose") if purpose else words.text("sketch"), "task")
            yield from purpose
        yield from self._referred_figures(sketches)

    def _inputs(self) -> Iterator[Block]:
        yield self._heading(self._words.text("inputs"), "inputs")
        yield from tables.introduced(self._outline, inputs_table(self._outline), INPUTS_TABLE)

    def _assumptions(self) -> Iterator[Block]:
        words = self._words
        assumptions = [words.say(text) for text in self._trace.assumptions]
        if self._outline.is_formal:
            yield self._heading(words.text("conditions"), "assumptions")
            yield Paragraph((words.text("conditions-method", method=words.say(self._trace.method)),))
            if assumptions:
                yield Paragraph((words.text("assumed"),), leads=True)
        elif assumptions:
            yield self._heading(words.text("assumptions"), "assumptions")
        if assumptions:
            yield text_items(assumptions)

    def _closing_plots(self) -> Iterator[Block]:
        if plots := self._outline.closing_plots:
            yield Heading(self._words.text("figures"), anchor="figures")
            yield from self._referred_figures(plots)

    def _closing_schemes(self) -> Iterator[Block]:
        if self._outline.gathers_figures:
            yield from self._referred_figures([*self._trace.document.sketches, *self._trace.drawings])

    def _referred_figures(self, illustrations: Sequence[Illustration]) -> Iterator[Block]:
        if illustrations:
            reference = self._outline.reference_to(illustrations)
            yield Paragraph((reference,), aside=not self._outline.is_formal, leads=True)
        for illustration in illustrations:
            yield figures.figure(self._outline, illustration)

    def _formal_conclusion(self) -> Iterator[Block]:
        if self._outline.is_formal:
            yield self._heading(self._words.text("conclusion"), "conclusion")
            yield from decision.answer_and_verdict(self._outline)
            yield from self._authors_conclusion()
