"""What `run` shows: the steps and tables, then the notices, the requirements, the verdict and, last, the answer."""

from collections.abc import Iterator

from stdcalc.document import blocks
from stdcalc.document.attachments import columns_of, length_of
from stdcalc.document.blocks import Block, Caption, Column, Heading, Paragraph, Row, text_cell
from stdcalc.document.inline import Span
from stdcalc.document.requirements import Judged, judged_requirements
from stdcalc.document.tables import printed_rows
from stdcalc.document.verdict import other_notices, verdict_block
from stdcalc.document.words import Words
from stdcalc.trace.exhibits import Table
from stdcalc.trace.trace import Trace

_DIGITS = 7


def summary_blocks(trace: Trace) -> Iterator[Block]:
    """Values go by their names here, since those are what a user types in `require:` and `explain`."""
    words = Words(trace.language)
    yield Heading(f"{words.say(trace.document.title)} ({trace.procedure})")
    steps = _steps_table(trace, words)
    if steps.rows:
        yield steps
    for table in trace.tables:
        yield _named_table(trace, table, words)
    for notice in other_notices(trace):
        yield Paragraph((f"{words.text('notice')} [{notice.code}]: {words.say(notice.texts)}",), tone="caution")
    for judged in judged_requirements(trace, words):
        yield _requirement_line(judged, words)
    yield verdict_block(trace, words)
    yield Paragraph((Span(words.say(trace.answer), strong=True),))


def _steps_table(trace: Trace, words: Words) -> blocks.Table:
    tabulated = {name for table in trace.tables for name in table.steps}
    columns = (
        Column((words.text("number"),), unbroken=True),
        Column((words.text("name"),), unbroken=True),
        Column((words.text("quantity"),)),
        Column((words.text("value"),), unbroken=True),
    )
    rows = []
    for number, step in enumerate(trace.steps, 1):
        if step.name not in tabulated:
            texts = (str(number), step.name, words.say(step.full_title), step.summary(words.language, _DIGITS))
            rows.append(Row(tuple(map(text_cell, texts))))
    return blocks.Table("values", columns, tuple(rows))


def _named_table(trace: Trace, table: Table, words: Words) -> blocks.Table:
    entries = columns_of(trace, table)
    short_names = [entry.name.rpartition(".")[2] for entry in entries]
    columns = []
    for entry, short_name in zip(entries, short_names, strict=True):
        name = short_name if short_names.count(short_name) == 1 else entry.name
        columns.append(Column((name,), words.unit(entry.unit)))
    rows = printed_rows(trace, table, words.language)
    title = words.say(table.title)
    if (total := length_of(trace, table)) > len(rows):
        title += f" ({len(rows)} / {total})"
    return blocks.Table("values", tuple(columns), rows, Caption("", title))


def _requirement_line(judged: Judged, words: Words) -> Paragraph:
    name = f"{judged.name} [{judged.row_label}]" if judged.row_label else judged.name
    # A bound brings its own sign.
    value = judged.value if judged.value[0] in "≥<>" else f"= {judged.value}"
    limit = f"{judged.limit} ({judged.limit_title})" if judged.limit_title else judged.limit
    line = f"{name} {value}; {limit}: {judged.outcome}, {words.text('margin').lower()} {judged.margin}"
    if judged.is_bound:
        line = f"{judged.title}: {line}"
    return Paragraph((line,), detail=judged.is_bound, tone=judged.tone)
