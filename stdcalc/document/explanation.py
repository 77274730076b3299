"""What `explain` shows: one value, then each of its ancestors once. Steps run from last to first, then the inputs."""

from collections.abc import Iterator

from stdcalc.algebra.operations import is_condition
from stdcalc.document.blocks import Block, Paragraph
from stdcalc.document.formulas import written_lines
from stdcalc.document.inline import Span
from stdcalc.document.symbols import symbol_of
from stdcalc.document.words import Words
from stdcalc.trace.entries import Entry, Input, Step
from stdcalc.trace.trace import CASE_FILE, Trace

_DIGITS = 10


def explanation_blocks(trace: Trace, name: str) -> Iterator[Block]:
    words = Words(trace.language)
    wanted = {trace.find(name).name}
    for step in reversed(trace.steps):
        if step.name in wanted:
            wanted.update(step.operands)
            yield _headline(step, words)
            yield from (Paragraph((line,), detail=True) for line in _step_details(trace, step, words))
            yield Paragraph(())
    for given in trace.inputs:
        if given.name in wanted:
            yield _headline(given, words)
            yield Paragraph((_input_details(given, words),), detail=True)


def _headline(entry: Entry, words: Words) -> Paragraph:
    value = Span(f"{entry.name} = {entry.summary(words.language, _DIGITS)}", strong=True)
    return Paragraph((value, f"  {words.say(entry.full_title)}"))


def _step_details(trace: Trace, step: Step, words: Words) -> list[str]:
    lines = written_lines(trace, step, words.language) if step.expression is not None else []
    if lines and step.worked:
        sign = "→" if is_condition(step.expression) else "="
        lines[-1] += f" {sign} {step.text(words.language, step.worked.row)}"
        if step.worked.row_label:
            lines[-1] += f"  [{words.say(step.worked.row_label)}]"
    texts = [step.method, step.correction]
    for check in trace.checks:
        if check.step == step.name:
            texts += [check.finding, check.advice]
    lines += [words.say(text) for text in texts if text]
    standing = words.text("as-published" if step.standing == "published" else step.standing)
    lines.append(words.text("explain-source", source=words.say(step.source), standing=standing))
    if step.operands:
        named = [_name_and_symbol(trace.entries[name], words) for name in step.operands]
        lines.append(words.text("explain-operands", names=", ".join(named)))
    return lines


def _name_and_symbol(entry: Entry, words: Words) -> str:
    return f"{entry.name} ({symbol_of(entry, words.language).written})" if entry.symbol else entry.name


def _input_details(given: Input, words: Words) -> str:
    place = words.text("file-line", file=given.file or CASE_FILE, line=str(given.line))
    if given.default:
        place = words.text("default")
    if given.typed:
        place += f": {given.typed}"
    return "; ".join(filter(None, [place, words.say(given.remark), given.origin]))
