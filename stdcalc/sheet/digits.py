"""Choosing the digits with which a substituted line, worked as printed, gives the printed result."""

import math
from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from stdcalc.algebra.evaluation import NO_VALUE_ERRORS, Evaluator
from stdcalc.algebra.nodes import Node, Reference, branches
from stdcalc.algebra.precise import exact, in_si, mp, settled, working_at
from stdcalc.algebra.rows import takes_whole_lists
from stdcalc.algebra.value import Value, with_words
from stdcalc.algebra.writing_out import Writer
from stdcalc.corrections import in_force
from stdcalc.messages.numbers import Printed
from stdcalc.trace import precise
from stdcalc.trace.entries import RESULT_DIGITS, Entry, Step, Worked
from stdcalc.units import Unit, parse_unit

_MOST_DIGITS = 17
# A float that agrees this well with the precise value has neither cancelled nor underflowed.
_SOUND_AGREEMENT = 1e-9


def with_working(step: Step, entries: Mapping[str, Entry], start: Worked, *, for_print: bool = True) -> Step:
    """The step with its working. Where floats cancelled or underflowed, it takes the formula's precise value.

    A step that is not `for_print` gets the same value and the same row, but its digits are not sought.
    """
    if step.expression is None or not isinstance(step.cell(start.row), int | float):
        return step
    may_be_repaired = step.kind == "formula" and not step.stable and step.rows is None
    with working_at(precise.digits_for(step, start.row)):
        search = _Search(step, entries, start)
        if not for_print and (not may_be_repaired or search.is_sound()):
            return replace(step, worked=start) if start.row and in_force("study-rows") else step
        working = search.working()
        if not working.reproduces and may_be_repaired:
            step = _with_precise_value(step, step.expression, entries)
            working = _Search(step, entries, start).working()
    return replace(step, worked=working)


def _with_precise_value(step: Step, formula: Node, entries: Mapping[str, Entry]) -> Step:
    unit = parse_unit(step.unit)
    operands = precise.evaluator_of(entries, precise.recorded)
    value = settled(lambda: (operands.value(formula) - exact(unit.offset)) / exact(unit.factor))
    if not math.isfinite(float(value)):
        return step
    tail = float(mp.log10(value)) if 0 < value < 1e-300 else None
    return replace(step, value=float(value), tail=tail, stable=True)


class _Search:
    """Tries more and more digits in the operands of one step, in the row that the report works."""

    def __init__(self, step: Step, entries: Mapping[str, Entry], start: Worked) -> None:
        self._step = step
        self._entries = entries
        self._start = start
        self._row = start.row
        self._recorded = precise.evaluator_of(entries, precise.recorded)

    def is_sound(self) -> bool:
        """Whether the value that floats gave is the formula's, at 50 digits."""
        recorded = precise.recorded(self._step, self._row)
        implied = precise.implied(self._step, self._recorded, self._row, recorded)
        return bool(abs(implied - recorded) <= _SOUND_AGREEMENT * abs(recorded))

    def working(self) -> Worked:
        """With the fewest digits at which the line gives the printed result, to one unit of its last place."""
        result = self._step.printed(self._row)
        assert result is not None
        unit = parse_unit(self._step.unit)
        claimed = _in_si(result, unit)
        # An exact result has dropped its trailing zeros, which still count.
        last_place = min(exact(result.last_place), abs(exact(result.number)) / 100)
        allowed = max(last_place * unit.factor, abs(claimed) * mp.eps * 100)
        branch = self._branch_taken(self._step, self._as_printed(_MOST_DIGITS))
        for digits in range(RESULT_DIGITS, _MOST_DIGITS + 1):
            line = self._written_out(digits)
            operands = self._as_printed(digits)
            compute = partial(precise.implied, line, operands, self._row, claimed)
            is_close = abs(compute() - claimed) <= allowed
            if not is_close and (not claimed or digits == _MOST_DIGITS):
                is_close = abs(settled(compute) - claimed) <= allowed
            if is_close and self._branch_taken(line, operands) == branch:
                return replace(self._working_of(line), branch=branch, digits=digits)
        return replace(self._working_of(self._written_out(RESULT_DIGITS)), branch=branch, reproduces=False)

    def _working_of(self, line: Step) -> Worked:
        if line is self._step:
            return self._start
        return replace(self._start, expression=line.expression, equals=line.equals)

    def _as_printed(self, digits: int) -> Evaluator:
        return precise.evaluator_of(self._entries, lambda entry, row: _in_si(*entry.operand(row, digits)))

    def _branch_taken(self, line: Step, operands: Evaluator) -> int:
        assert line.expression is not None
        if line.equals is not None:
            return 0
        choices = branches(line.expression)
        for index, choice in enumerate(choices):
            if choice.condition is not None and operands.value(choice.condition, self._row) is True:
                return index
        return len(choices) - 1

    def _written_out(self, digits: int) -> Step:
        """The step with the formula that its line with numbers shows."""
        step = self._step
        assert step.expression is not None
        if not any(takes_whole_lists(tree) for tree in (step.expression, step.equals) if tree):
            return step
        operands = self._recorded
        if step.equals is not None:
            operands = precise.with_unknown(operands, step.name, precise.recorded(step, self._row))
        writer = Writer(operands, self._value_of, digits)
        try:
            if step.equals is None:
                return replace(step, expression=writer.formula(step.expression, self._row))
            left, right = (writer.written(side, self._row) for side in (step.expression, step.equals))
        except NO_VALUE_ERRORS:
            return step
        return replace(step, expression=left, equals=right)

    def _value_of(self, name: str) -> Value:
        entry = self._step if name == self._step.name else self._entries[name]
        unit = parse_unit(entry.unit)
        cells = entry.value if isinstance(entry.value, tuple) else (entry.value,)
        si = unit.to_si(np.array([np.nan if isinstance(cell, str) else cell for cell in cells], dtype=float))
        value = Value(Reference(name), si if entry.rows else si[0], unit.dimension, entry)
        return with_words(value, entry.value)


def _in_si(number: Printed | None, unit: Unit) -> Any:
    if number is None:
        return mp.nan
    magnitude = exact(number.number)
    return in_si(1 - magnitude if number.below_one else magnitude, unit)
