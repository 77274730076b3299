"""An input as the trace records it."""

from dataclasses import replace

import numpy as np

from stdcalc.algebra.value import Value
from stdcalc.given import GivenList, GivenTable, Number, Word
from stdcalc.messages import Text
from stdcalc.sheet.law_text import law_text
from stdcalc.sheet.scope import Naming, Scope
from stdcalc.trace.entries import Input
from stdcalc.units import ONE, Unit

Readable = Number | Word | GivenList | GivenTable


def record(scope: Scope, given: Readable, unit: Unit | None, named: Naming | str | None) -> Value:
    """An input that is read a second time gives the same value again."""
    ledger = scope.ledger
    name = given.place.path
    if name in ledger.values:
        return ledger.values[name]
    naming = scope.naming(named or given.key)
    entry = Input(
        name=name,
        symbol=naming.symbol,
        title=naming.title,
        part=scope.label,
        typed=given.typed,
        origin=given.origin,
        default=given.default,
        line=given.place.line,
        exact=True,
    )
    if isinstance(given, Number | GivenList) and given.gauge:
        ledger.gauge_inputs.add(name)
    if isinstance(given, Number):
        target = given.unit if unit is None else unit
        ledger.numbers[name] = given
        entry = _with_number(scope, entry, given, target)
        return ledger.add(entry, np.float64(given.si), target, scatters=given.scatter is not None)
    if isinstance(given, GivenList):
        remark = scope.text("input.gauge") if given.gauge else None
        entry = replace(entry, value=given.cells, unit=str(given.unit), remark=remark)
        magnitudes = np.array([None if isinstance(cell, str) else cell for cell in given.cells], dtype=float)
        return ledger.add(entry, given.unit.to_si(magnitudes), given.unit)
    entry = _with_word(scope, entry, given) if isinstance(given, Word) else _with_table(scope, entry, given)
    return ledger.add(entry, np.float64("nan"), ONE)


def _with_number(scope: Scope, entry: Input, given: Number, unit: Unit) -> Input:
    magnitude = given.magnitude
    if unit != given.unit:
        magnitude = float(f"{given.unit.convert(given.magnitude, unit):.15g}")
    remarks = []
    if given.gauge:
        remarks.append(scope.text("input.gauge"))
    if given.scatter:
        remarks.append(law_text(scope, given.scatter, unit))
    remark = Text.of(list(remarks)) if remarks else None
    return replace(entry, value=magnitude, unit=str(unit), probability=given.probability, remark=remark)


def _with_word(scope: Scope, entry: Input, given: Word) -> Input:
    key = f"word.{given.word}"
    return replace(entry, value=given.word, shown=scope.text(key) if scope.texts.has("texts", key) else None)


def _with_table(scope: Scope, entry: Input, given: GivenTable) -> Input:
    if given.ignored:
        text = scope.text("notice.ignored-columns", table=given.key, columns=list(given.ignored))
        scope.add_notice("ignored-columns", text)
    if given.may_number_columns:
        scope.add_notice("column-numbers", scope.text("notice.column-numbers", table=given.key))
    shown = scope.text("input.table", rows=given.rows)
    return replace(entry, value=given.sha256, shown=shown, remark=given.remark, reading=given.reading)
