"""The table of inputs: each as it was read, and where it came from."""

import re
from collections.abc import Iterator
from itertools import groupby

from stdcalc.document.attachments import WHOLE_ROWS
from stdcalc.document.blocks import Cell, Column, Row, Table, text_cell
from stdcalc.document.outline import Outline
from stdcalc.document.steps import used_by
from stdcalc.document.symbols import symbol_of
from stdcalc.document.words import Words
from stdcalc.messages.numbers import MISSING
from stdcalc.trace.entries import INPUT_DIGITS, Input
from stdcalc.units.numbers import normalise

_ISO_DATE = re.compile(r"\d{4}-\d\d-\d\d")


def inputs_table(outline: Outline) -> Table:
    words = outline.words
    columns = (
        Column((words.text("quantity"),)),
        Column((words.text("symbol"),), unbroken=True),
        Column((words.text("value"),)),
        Column((words.text("origin"),)),
    )
    rows: list[Row] = []
    for part, inputs in groupby(outline.trace.inputs, key=lambda given: given.part):
        if part or rows:
            rows.append(Row((text_cell(words.say(part) or words.text("common")),), "group"))
        rows += [row for given in inputs for row in _rows(outline, given)]
    return Table("inputs", columns, tuple(rows))


def _rows(outline: Outline, given: Input) -> Iterator[Row]:
    words = outline.words
    cells = (
        Cell((words.say(given.title),), links=used_by(outline, given.name)),
        Cell((symbol_of(given, words.language),) if given.symbol else ()),
        Cell((as_read(given, words.language),), note="" if given.reading else words.say(given.remark)),
        text_cell(_origin(given, words)),
    )
    yield Row(cells, anchor=outline.anchors[given.name])
    if given.reading and given.remark:
        yield Row((text_cell(words.text("how-read", account=given.remark)),), "note")


def _origin(given: Input, words: Words) -> str:
    if given.default:
        place = words.text("default")
    elif given.file:
        place = words.text("file-line", file=given.file, line=str(given.line))
    else:
        place = words.text("line", line=str(given.line))
    if typed := as_typed(given, words.language):
        place += f", {words.text('typed')} {typed}"
    return f"{given.origin}; {place}" if given.origin else place


def as_read(given: Input, language: str) -> str:
    """A checker needs every value of a list, so one is cut short only if it is as long as a table that is cut."""
    if given.rows is not None and given.rows <= WHOLE_ROWS:
        return "; ".join(given.text(language, row, INPUT_DIGITS) for row in range(given.rows))
    if isinstance(given.value, str) and _ISO_DATE.fullmatch(given.value):
        return Words(language).date(given.value)
    return MISSING if given.value is None else given.summary(language, INPUT_DIGITS)


def as_typed(given: Input, language: str) -> str:
    """Empty where it would only repeat the value."""
    stored = f"{given.value:.15g}{given.unit}" if isinstance(given.value, float) else str(given.value)
    forms = (stored, as_read(given, language), as_read(given, "en"))
    if given.default or _without_spaces(given.typed) in map(_without_spaces, forms):
        return ""
    return given.typed


def _without_spaces(text: str) -> str:
    return normalise(text).replace(" ", "")
