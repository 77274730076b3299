"""Page one, from which an approver decides."""

from collections.abc import Iterator

from stdcalc.document.blocks import (
    Block,
    Cell,
    Column,
    Fact,
    Facts,
    Heading,
    Panel,
    Paragraph,
    Row,
    Signer,
    SignOff,
    Table,
    text_cell,
    text_items,
)
from stdcalc.document.frame import title_block_rows
from stdcalc.document.outline import Outline
from stdcalc.document.requirements import Judged, judged_requirements, limits_on, summary_for_decision
from stdcalc.document.symbols import is_users_own
from stdcalc.document.verdict import other_notices, verdict_block
from stdcalc.document.words import role_title
from stdcalc.trace.document import signature_anchor
from stdcalc.trace.entries import Entry, Step


def subject(outline: Outline) -> Facts:
    trace = outline.trace
    words = outline.words
    facts = [
        Fact(words.text("question"), (words.say(trace.question),)),
        Fact(words.text("method"), (words.say(trace.method),)),
    ]
    if trace.document.object:
        facts.insert(0, Fact(words.text("object"), (trace.document.object,)))
    return Facts(tuple(facts))


def answer_and_verdict(outline: Outline) -> Iterator[Block]:
    """They come before any table, so that no length of one can push them off the page."""
    words = outline.words
    yield Panel("answer", words.text("answer"), (Paragraph((words.say(outline.trace.answer),)),))
    yield verdict_block(outline.trace, words)


def results(outline: Outline) -> Iterator[Block]:
    words = outline.words
    if outline.trace.requirements:
        yield requirements_table(outline)
    if headline(outline):
        yield headline_table(outline)
    if notices := other_notices(outline.trace):
        yield Heading(words.text("notices"))
        yield text_items([words.say(notice.texts) for notice in notices], "notices")


def headline(outline: Outline) -> list[Entry]:
    """The leading results that no other table of the page shows."""
    trace = outline.trace
    shown = {judged.name for judged in judged_requirements(trace, outline.words)}
    shown.update(name for table in trace.tables if table.leads for name in table.steps)
    if trace.outcome == "pass-on-estimate":
        shown.update(requirement.bound.name for requirement in trace.requirements if requirement.bound)
    return [trace.entries[name] for name in trace.headline if name not in shown]


def headline_table(outline: Outline) -> Table:
    words = outline.words
    columns = (Column((words.text("quantity"),)), Column((words.text("value"),), numeric=True))
    return Table("values", columns, tuple(_headline_row(outline, entry) for entry in headline(outline)))


def _headline_row(outline: Outline, entry: Entry) -> Row:
    words = outline.words
    limits = limits_on(outline.trace, entry.name)
    row_label = words.say(entry.worked.row_label) if isinstance(entry, Step) and entry.worked else ""
    value = entry.leading(words.language, limits)
    # A procedure works the row that matters most. Any other row must not pass for the answer.
    if entry.rows is not None and (is_users_own(entry) or not row_label):
        row_label = ""
        value = summary_for_decision(outline.trace, entry, words.language)
    return Row((_title_cell(outline, entry.name, words.say(entry.full_title), row_label), text_cell(value)))


def requirements_table(outline: Outline) -> Table:
    words = outline.words
    columns = (
        Column((words.text("quantity"),)),
        Column((words.text("value"),), numeric=True),
        Column((words.text("limit"),), numeric=True),
        Column((words.text("margin"),), numeric=True),
        Column((words.text("outcome"),)),
    )
    rows = tuple(_requirement_row(outline, judged) for judged in judged_requirements(outline.trace, words))
    return Table("requirements", columns, rows)


def _requirement_row(outline: Outline, judged: Judged) -> Row:
    cells = (
        _title_cell(outline, judged.name, judged.title, judged.row_label),
        text_cell(judged.value),
        Cell((judged.limit,), note=judged.limit_title),
        text_cell(judged.margin),
        Cell((judged.outcome,), tone=judged.tone),
    )
    return Row(cells, "detail" if judged.is_bound else "values")


def _title_cell(outline: Outline, name: str, title: str, row_label: str) -> Cell:
    link = outline.link(name, title)
    return Cell((link, f" ({row_label})") if row_label else (link,))


def sign_off(outline: Outline) -> SignOff:
    words = outline.words
    signoff = outline.trace.document.signoff
    in_title_block = title_block_rows(signoff) if outline.is_formal else []
    signers = [
        Signer(
            role=role_title(person.role, words.language),
            name=person.name,
            position=person.position,
            anchor=signature_anchor(index),
            in_title_block=index in in_title_block,
        )
        for index, person in enumerate(signoff)
    ]
    headings = (words.text("role"), words.text("person"), words.text("signature"))
    return SignOff(words.text("signoff"), headings, tuple(signers))
