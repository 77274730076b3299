"""Putting the author's inputs on the sheet."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from stdcalc.extension import EXTENSION, Kernel, Naming, Number, Text, Value, in_force, quoted
from stdcalc.extension.formulas import with_words
from stdcalc.procedures.worksheet.desk import Desk
from stdcalc.procedures.worksheet.names import says_difference
from stdcalc.procedures.worksheet.texts import TEXTS
from stdcalc.procedures.worksheet.values import OwnList, OwnTable, OwnValue, OwnWord, ScatteredList

DIFFERENCE_AS_LEVEL = "difference-as-level"


def names_in(inputs: Mapping[str, OwnValue]) -> Iterator[str]:
    """The names that formulas may use."""
    for name, given in inputs.items():
        if isinstance(given, OwnTable):
            yield from (f"{name}.{column}" for column in given.columns)
        else:
            yield name


def read_input(desk: Desk, name: str, given: OwnValue) -> None:
    if isinstance(given, OwnTable):
        _read_table(desk, name, given)
    elif isinstance(given, ScatteredList):
        _read_scattered_list(desk, name, given)
    else:
        _read(desk, name, given)


def _read(desk: Desk, name: str, given: Number | OwnWord | OwnList, title: str = "") -> Value:
    recorded = desk.sheet.read(given, named=desk.namings.of(name, title or given.title))
    value = with_words(recorded, desk.sheet.results.entry(recorded).value)
    _keep(desk, name, value, given)
    return value


def _keep(desk: Desk, name: str, value: Value, given: Number | OwnWord | OwnList) -> None:
    desk.known[name] = value
    if isinstance(given, OwnList):
        desk.row_labels[value.name] = value
    if not isinstance(given, OwnWord):
        _refuse_false_zero(name, given)
        desk.given[value.name] = given


def _refuse_false_zero(name: str, given: Number | OwnList) -> None:
    """A difference in °C would gain 273.15 K, and one in a gauge unit an atmosphere."""
    if not in_force(DIFFERENCE_AS_LEVEL):
        return
    found = quoted(given.typed or given.unit)
    if given.unit.offset and says_difference(name, given.title):
        raise given.refusal(TEXTS.error("difference-in-celsius", name=quoted(name), found=found))
    if given.gauge and says_difference(name, given.title, of_pressures=True):
        raise given.refusal(TEXTS.error("difference-in-gauge", unit=str(given.unit), name=quoted(name), found=found))


def _read_table(desk: Desk, name: str, table: OwnTable) -> None:
    title = table.title or name
    desk.sheet.read(table.given, named=Naming(Text.of(title), ""))
    columns = [_read(desk, f"{name}.{key}", each, f"{title}: {each.title}") for key, each in table.columns.items()]
    for column in columns:
        desk.row_labels[column.name] = columns[0]


def _read_scattered_list(desk: Desk, name: str, numbers: ScatteredList) -> None:
    """Its items are inputs, and the list is a step that each trial puts together anew."""
    whole = numbers.whole
    naming = desk.namings.of(name, whole.title)
    items = []
    for row, number in enumerate(numbers, start=1):
        item_naming = Naming(Text.of(naming.title, f", {row}"), f"{naming.symbol}_{row}")
        items.append(desk.sheet.read(replace(number, origin=number.origin or whole.origin), named=item_naming))
    si = np.array([item.si for item in items])
    kernel = Kernel(_stacked, tuple(items))
    value = desk.sheet.computed(name, si, EXTENSION, "list-of-items", items, whole.unit, kernel=kernel, named=naming)
    desk.items[name] = items
    _keep(desk, name, value, whole)


def _stacked(*items: Any) -> Any:
    return np.stack(np.broadcast_arrays(*items))
