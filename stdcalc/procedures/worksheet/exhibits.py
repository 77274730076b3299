"""The author's prose, and the tables that let a checker see every row."""

import re
from collections.abc import Sequence

import numpy as np

from stdcalc.extension import Argument, Naming, Shown, Text, Value, Word
from stdcalc.extension.formulas import TableUse
from stdcalc.procedures.worksheet.desk import Desk, Result, is_numeric

# {name} stands for a value, and a doubled brace for the brace itself.
_BLANK = re.compile(r"(\{\{|\}\}|\{[^{}]*\})")
# The table of inputs shows so many rows of a list.
_ROWS_IN_A_SUMMARY = 6
_SOUGHT_DIGITS = 6


def write_prose(desk: Desk, text: Word) -> None:
    parts: list[Text | str] = []
    for index, piece in enumerate(_BLANK.split(text.word)):
        if index % 2 == 0:
            parts.append(piece)
        elif piece in ("{{", "}}"):
            parts.append(piece[0])
        else:
            parts.append(in_words(desk, desk.named(piece[1:-1].strip(), text)))
    desk.sheet.exhibits.paragraph(Text.of(*parts))


def in_words(desk: Desk, value: Value) -> Text:
    """A gauge pressure stays as it was typed, since the sheet holds the absolute one."""
    given = desk.given.get(value.name)
    if given and given.gauge and given.typed:
        return Text.of(given.typed)
    if np.ndim(value.si):
        return Text.each(desk.sheet.results.entry(value).summary)
    return desk.sheet.text("value", value=value)


def show_rows_used(desk: Desk, result: Result, uses: Sequence[TableUse]) -> None:
    """One table for the rows that a step has read from each table or list."""
    distinct = {(tuple(column.text for column in use.columns), use.rows): use for use in uses}
    for number, use in enumerate(distinct.values(), start=1):
        rows = list(use.rows)
        columns = [desk.sheet.exhibits.column("row", [row + 1 for row in rows])]
        for argument in use.columns:
            value = argument.value
            naming = _naming(desk, value) if value.entry else Naming(Text.of(argument.text), "")
            cells = value.si[rows] if is_numeric(value) else value.si[rows].tolist()
            if value.entry:
                desk.tabled.add(value.name)
            exact = value.entry is not None and value.name in desk.given
            columns.append(desk.sheet.exhibits.column(f"column-{len(columns)}", cells, value.unit, naming, exact=exact))
        part = desk.sheet.part(f"{result.name}.{number}")
        part.exhibits.table("rows-used", columns, title=result.value.title, sought=_sought(use))


def _sought(use: TableUse) -> list[Argument]:
    """Each value in the unit of its keys. A list goes by what the author wrote for it."""
    described: list[Argument] = []
    for sought, keys in zip(use.sought, use.columns, strict=False):
        if np.ndim(sought.si):
            described.append(sought.text)
        elif is_numeric(sought.value):
            described.append(Shown(keys.unit.from_si(sought.si), keys.unit, _SOUGHT_DIGITS))
        else:
            described.append(str(sought.si))
    return described


def _naming(desk: Desk, value: Value) -> Naming:
    entry = desk.sheet.results.entry(value)
    return Naming(entry.title, entry.symbol)


def show_lists(desk: Desk, results: Sequence[Result]) -> None:
    """Lists that were computed one after another, beside those that they come from: one table for each length."""
    for rows in dict.fromkeys(len(result.value.si) for result in results):
        _show_lists_of_one_length(desk, [result for result in results if len(result.value.si) == rows])


def _show_lists_of_one_length(desk: Desk, results: Sequence[Result]) -> None:
    rows = len(results[0].value.si)
    names = [desk.row_labels[results[0].name].name]
    names += [name for result in results for name in result.operands if name in desk.row_labels]
    computed = [result.name for result in results]
    sources = [name for name in dict.fromkeys(names) if name not in computed]
    values = [desk.sheet.results[name] for name in (*sources, *computed)]
    _show_table(desk, results[-1].name, [value for value in values if len(value.si) == rows])


def show_long_inputs(desk: Desk) -> None:
    """The lists that would otherwise be seen only by their first rows."""
    by_label: dict[str, list[Value]] = {}
    for name in desk.given:
        value = desk.sheet.results[name]
        if np.size(value.si) > _ROWS_IN_A_SUMMARY and name not in desk.tabled and name not in desk.items:
            by_label.setdefault(desk.row_labels[name].name, []).append(value)
    if by_label:
        desk.sheet.section("lists")
    for label, values in by_label.items():
        _show_table(desk, desk.short_name(label), values)


def _show_table(desk: Desk, name: str, values: Sequence[Value]) -> None:
    desk.tabled.update(value.name for value in values)
    numbers = desk.sheet.exhibits.column("row", list(range(1, len(values[0].si) + 1)))
    columns = [value if value.name in desk.results else desk.sheet.results.entry(value) for value in values]
    titles = [value.title for value in values if value.name in desk.results] or [value.title for value in values]
    desk.sheet.part(name).exhibits.table("rows", [numbers, *columns], attach=True, titles=list(titles))
