"""What closes a report: departures from the sources, references, provenance and the record of changes."""

from collections.abc import Iterator, Sequence

from stdcalc.document import tables
from stdcalc.document.author import author_line
from stdcalc.document.blocks import (
    Block,
    Cell,
    Column,
    Fact,
    Facts,
    Heading,
    Items,
    PageBreak,
    Paragraph,
    Row,
    Table,
    text_cell,
)
from stdcalc.document.inline import Content, FileName, Span, joined
from stdcalc.document.outline import PUBLISHED_TABLE, Outline
from stdcalc.document.report import Attachment
from stdcalc.document.requirements import signed
from stdcalc.document.words import role_title
from stdcalc.messages.numbers import MISSING, SPACE, Printed
from stdcalc.trace.entries import Standing
from stdcalc.trace.records import Expectation
from stdcalc.units import PERCENT, Shown, parse_unit
from stdcalc.units.printing import quantity_text

_ROUNDING_NOISE = 1e-12
_ROWS_OF_THE_CHANGE_SHEET = 20


def departures(outline: Outline) -> Iterator[Block]:
    words = outline.words
    yield Heading(words.text("departures"), anchor="departures")
    corrected = corrections(outline)
    for text, steps in corrected.items():
        if not steps:
            lead = words.text("correction")
        elif _is_one_step(steps):
            lead = words.text("correction-of-one", steps=steps)
        else:
            lead = words.text("correction-of", steps=steps)
        yield Paragraph((Span(lead, strong=True), f" {text}"))
    if extensions := steps_with(outline, "extension"):
        yield Paragraph((words.text("extension-one" if _is_one_step(extensions) else "extensions", steps=extensions),))
    if cited := steps_with(outline, "cited"):
        yield Paragraph((words.text("cited-one" if _is_one_step(cited) else "cited-steps", steps=cited),))
    if not (corrected or extensions or cited):
        yield Paragraph((words.text("no-departures"),))
    if published(outline):
        yield Heading(words.text("published"), level=2, anchor="published")
        yield from tables.introduced(outline, published_table(outline), PUBLISHED_TABLE)


def corrections(outline: Outline) -> dict[str, str]:
    """Each correction once, with the numbers of its steps. Those of no single step come last."""
    numbers: dict[str, list[int]] = {}
    for step in outline.trace.steps:
        if step.correction:
            numbers.setdefault(outline.words.say(step.correction), []).append(outline.step_numbers[step.name])
    for text in outline.trace.departures:
        numbers.setdefault(outline.words.say(text), [])
    return {text: _ranges(steps) for text, steps in numbers.items()}


def steps_with(outline: Outline, *standings: Standing) -> str:
    return _ranges([outline.step_numbers[step.name] for step in outline.trace.steps if step.standing in standings])


def _ranges(numbers: Sequence[int]) -> str:
    """As in "3, 5–8"."""
    runs: list[list[int]] = []
    for number in numbers:
        if runs and runs[-1][-1] == number - 1:
            runs[-1].append(number)
        else:
            runs.append([number])
    return ", ".join(str(run[0]) if len(run) == 1 else f"{run[0]}–{run[-1]}" for run in runs)


def _is_one_step(ranges: str) -> bool:
    return ranges.isdigit()


def published(outline: Outline) -> list[Expectation]:
    return [item for item in outline.trace.expectations if item.published is not None]


def published_table(outline: Outline) -> Table:
    words = outline.words
    columns = (
        Column((words.text("quantity"),)),
        Column((words.text("our-value"),), numeric=True),
        Column((words.text("published-value"),), numeric=True),
        Column((words.text("difference"),), numeric=True),
    )
    items = published(outline)
    last_of_each = {item.name: item for item in items}
    rows = []
    for item in items:
        title: Content = (outline.link(item.name, words.say(outline.trace.entries[item.name].full_title)),)
        if item.row_label:
            title += (f" ({words.say(item.row_label)})",)
        rows.append(Row((Cell(title), *map(text_cell, published_cells(outline, item)))))
        if item.note and item is last_of_each[item.name]:
            rows.append(Row((text_cell(item.note),), "note"))
    return Table("values", columns, tuple(rows))


def published_cells(outline: Outline, item: Expectation) -> list[str]:
    """Our value, the published one, and their difference."""
    assert item.published is not None
    language = outline.words.language
    entry = outline.trace.entries[item.name]
    theirs = Printed(item.published)
    digits = 5 if entry.probability else max(theirs.digits, 4)
    return [
        entry.text(language, item.row, digits),
        quantity_text(theirs, parse_unit(item.published_unit), language),
        _difference(item.published_difference, language),
    ]


def _difference(share: float | None, language: str) -> str:
    if share is None:
        return MISSING
    if abs(share) < _ROUNDING_NOISE:
        return "0"
    return signed(Shown(100 * share, PERCENT, 2), language)


def references(outline: Outline) -> Iterator[Block]:
    words = outline.words
    yield Heading(words.text("references"), anchor="references")
    if outline.trace.references:
        yield Items(tuple((Paragraph((words.say(text),)),) for text in outline.trace.references), first_number=1)


def authors_references(outline: Outline) -> Iterator[Block]:
    """They go on from the method's own."""
    cited = {outline.words.say(text) for text in outline.trace.references}
    texts = [text for text in outline.trace.document.references if text not in cited]
    if texts:
        items = tuple((Paragraph(author_line(outline, text)),) for text in texts)
        yield Items(items, first_number=len(outline.trace.references) + 1)


def provenance(outline: Outline, attachments: Sequence[Attachment]) -> Iterator[Block]:
    trace = outline.trace
    words = outline.words
    program = f"stdcalc {trace.stdcalc}"
    if words.shows_keys:
        program += f", {trace.procedure}"
    facts = [
        Fact(words.text("program"), (program,)),
        Fact(words.text("libraries"), (", ".join(name + SPACE + version for name, version in trace.libraries),)),
    ]
    if trace.seed is not None:
        facts.append(Fact(words.text("seed"), (str(trace.seed),)))
    facts.append(Fact(words.text("digest"), (trace.digest,)))
    files = [(FileName(attachment.name),) for attachment in attachments]
    facts.append(Fact(words.text("attachments"), joined(files, ", ")))
    if outline.is_formal:
        # A title block has no cell for a position.
        for person in trace.document.signoff:
            if person.position:
                named = ", ".join(filter(None, [person.name, person.position]))
                facts.append(Fact(role_title(person.role, words.language), (named,)))
    yield Heading(words.text("provenance"), anchor="provenance")
    yield Facts(tuple(facts))
    yield Paragraph((words.text("how-to-verify"),), aside=True)


def changes(outline: Outline) -> Iterator[Block]:
    """A formal report always has the sheet, with empty rows for changes that are entered by hand."""
    words = outline.words
    rows = [
        Row((text_cell(change.revision), text_cell(words.date(change.date)), Cell(author_line(outline, change.note))))
        for change in outline.trace.document.changes
    ]
    if outline.is_formal:
        rows += [Row((Cell(()),) * 3)] * (_ROWS_OF_THE_CHANGE_SHEET - len(rows))
    if not rows:
        return
    columns = (Column((words.text("revision"),)), Column((words.text("date"),)), Column((words.text("change"),)))
    if outline.is_formal:
        yield PageBreak()
    yield Heading(words.text("change-sheet") if outline.is_formal else words.text("changes"), anchor="changes")
    yield Table("changes", columns, tuple(rows))
