"""A trace in the terminal. All text goes through `rich.Text`, so none of it is read as markup."""

from collections.abc import Iterable, Iterator, Sequence

from rich import box
from rich.console import RenderableType
from rich.table import Table
from rich.text import Text

from stdcalc.document.requirements import judged_requirements
from stdcalc.document.verdict import other_notices, verdict_block
from stdcalc.document.words import REPORT_TEXTS, Words
from stdcalc.errors import printable
from stdcalc.report import tables
from stdcalc.report.formulas import Formulas
from stdcalc.trace.entries import Entry, Input, Step
from stdcalc.trace.trace import CASE_FILE, Trace

_DIGITS = 7
_COLOURS = {"pass": "green", "caution": "yellow", "fail": "red", "": ""}


def plain(text: str, style: str = "") -> Text:
    return Text(printable(text).replace("\u00a0", " "), style=style)


def grid(headings: Sequence[str], rows: Iterable[Sequence[str]], unbroken: Sequence[int] = ()) -> Table:
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    body = [[plain(cell) for cell in row] for row in rows]
    for index, heading in enumerate(headings):
        longest = max(len(heading), *(len(row[index]) for row in body), 0)
        # Under `min_width` Rich lets a table outgrow the terminal, and then cuts off digits.
        table.add_column(plain(heading), overflow="fold", width=min(longest, 32) if index in unbroken else None)
    for row in body:
        table.add_row(*row)
    return table


def summary(trace: Trace) -> Iterator[RenderableType]:
    """The steps, then the notices, the requirements and, last, the answer."""
    language = trace.language

    def word(key: str) -> str:
        return REPORT_TEXTS.text(key).say(language)

    yield plain(f"{trace.document.title.say(language)} ({trace.procedure})\n", "bold")
    tabulated = {name for table in trace.tables for name in table.steps}
    rows = [
        (str(number), step.name, step.full_title.say(language), step.summary(language, _DIGITS))
        for number, step in enumerate(trace.steps, 1)
        if step.name not in tabulated
    ]
    if rows:
        yield grid((word("number"), word("name"), word("quantity"), word("value")), rows, unbroken=(0, 1, 3))
    for table in trace.tables:
        view = tables.view(trace, table, language)
        names = [heading.name.rpartition(".")[2] for heading in view.headings]
        headings = [
            f"{name if names.count(name) == 1 else heading.name}\n{heading.unit}"
            for name, heading in zip(names, view.headings, strict=True)
        ]
        yield plain(
            f"\n{view.title}" + (f" ({len(view.rows)} / {view.total})" if view.total > len(view.rows) else ""), "bold"
        )
        yield grid(headings, view.rows)
    yield ""
    for notice in other_notices(trace):
        yield plain(f"{word('notice')} [{notice.code}]: {notice.texts.say(language)}", "yellow")
    for each in judged_requirements(trace, Words(language)):
        row = f" [{each.row_label}]" if each.row_label else ""
        value = each.value if each.value[0] in "≥<>" else f"= {each.value}"
        line = f"{each.name}{row} {value}; {each.limit}: {each.outcome}, {word('margin').lower()} {each.margin}"
        yield plain(line, _COLOURS[each.tone])
    verdict = verdict_block(trace, Words(language))
    yield plain(". ".join([f"{verdict.label}: {verdict.line}", *verdict.qualifiers]), f"bold {_COLOURS[verdict.tone]}")
    for finding in verdict.findings:
        yield plain(f"{finding.label} [{finding.code}]: {finding.text}", _COLOURS[finding.tone])
    yield plain(trace.answer.say(language), "bold")


def explanation(trace: Trace, name: str) -> Iterator[RenderableType]:
    """One value, then each of its ancestors once: steps from last to first, then the inputs."""
    wanted = {trace.find(name).name}
    for step in reversed(trace.steps):
        if step.name in wanted:
            wanted.update(step.operands)
            yield from _explained_step(trace, step)
    for given in trace.inputs:
        if given.name in wanted:
            yield from _explained_input(trace, given)


def _heading(entry: Entry, language: str) -> Text:
    return plain(f"{entry.name} = {entry.summary(language, 10)}", "bold") + plain(
        f"  {entry.full_title.say(language)}", "not bold"
    )


def _explained_step(trace: Trace, step: Step) -> Iterator[RenderableType]:
    language = trace.language
    yield _heading(step, language)
    lines = []
    if step.expression is not None:
        lines = [
            "".join(box.text for box in line).strip() for line in Formulas(trace, language, 1e9, False).of_step(step)
        ]
        if step.worked:
            lines[-1] += f" = {step.text(language, step.worked.row)}"
            lines[-1] += f"  [{step.worked.row_label.say(language)}]" if step.worked.row_label else ""
    lines += [text.say(language) for text in (step.method, step.correction) if text]
    lines.append(f"source: {step.source.say(language)} ({step.standing})")
    operands = [trace.entries[name] for name in step.operands]
    if operands:
        lines.append("from: " + ", ".join(f"{entry.name} ({entry.symbol})".removesuffix(" ()") for entry in operands))
    yield from (plain(f"    {line}") for line in lines)
    yield ""


def _explained_input(trace: Trace, given: Input) -> Iterator[RenderableType]:
    yield _heading(given, trace.language)
    place = "default" if given.default else f"{given.file or CASE_FILE}, line {given.line}"
    details = [
        f"{place}: {given.typed}".removesuffix(": "),
        given.remark and given.remark.say(trace.language),
        given.origin,
    ]
    yield plain("    " + "; ".join(detail for detail in details if detail))
