"""Choosing the digits with which a substituted line, worked as printed, gives the printed result."""

import math
from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from stdcalc.algebra.evaluation import Lookup, evaluate
from stdcalc.algebra.nodes import Node, branches
from stdcalc.algebra.precise import exact, in_si, mp, settled
from stdcalc.messages.numbers import Printed
from stdcalc.trace import precise
from stdcalc.trace.entries import RESULT_DIGITS, Entry, Step, Worked
from stdcalc.units import Unit, parse_unit

_MOST_DIGITS = 17


def with_working(step: Step, entries: Mapping[str, Entry], start: Worked) -> Step:
    """The step with its working. Where floats cancelled or underflowed, it takes the formula's precise value."""
    working = _work(step, entries, start)
    is_plain_formula = step.kind == "formula" and not step.stable and step.rows is None
    if working and not working.reproduces and is_plain_formula and step.expression:
        step = _with_precise_value(step, step.expression, entries)
        working = _work(step, entries, start)
    return replace(step, worked=working)


def _with_precise_value(step: Step, formula: Node, entries: Mapping[str, Entry]) -> Step:
    unit = parse_unit(step.unit)
    lookup = precise.lookup_in(entries, step, 0, precise.recorded)
    value = settled(lambda: (evaluate(formula, lookup) - exact(unit.offset)) / exact(unit.factor))
    if not math.isfinite(float(value)):
        return step
    tail = float(mp.log10(value)) if 0 < value < 1e-300 else None
    return replace(step, value=float(value), tail=tail, stable=True)


def _work(step: Step, entries: Mapping[str, Entry], start: Worked) -> Worked | None:
    result = step.printed(start.row)
    if step.expression is None or result is None:
        return None
    unit = parse_unit(step.unit)
    choices = branches(step.expression)

    def as_printed(digits: int) -> Lookup:
        return precise.lookup_in(entries, step, start.row, lambda entry, row: _in_si(*entry.operand(row, digits)))

    def branch_at(digits: int) -> int:
        taken = (each.condition is None or evaluate(each.condition, as_printed(digits)) is True for each in choices)
        return next(index for index, is_taken in enumerate(taken) if is_taken)

    with mp.workdps(precise.digits_for(step, start.row)):
        claimed = _in_si(result, unit)
        # An exact result has dropped its trailing zeros, which still count.
        last_place = min(exact(result.last_place), abs(exact(result.number)) / 100)
        allowed = max(last_place * unit.factor, abs(claimed) * mp.eps * 100)
        branch = branch_at(_MOST_DIGITS)
        for digits in range(RESULT_DIGITS, _MOST_DIGITS + 1):
            compute = partial(precise.implied, step, choices[branch].formula, as_printed(digits), claimed)
            is_close = abs(compute() - claimed) <= allowed
            if not is_close and (not claimed or digits == _MOST_DIGITS):
                is_close = abs(settled(compute) - claimed) <= allowed
            if is_close and branch_at(digits) == branch:
                return replace(start, branch=branch, digits=digits)
    return replace(start, branch=branch, reproduces=False)


def _in_si(number: Printed | None, unit: Unit) -> Any:
    if number is None:
        return mp.nan
    magnitude = exact(number.number)
    return in_si(1 - magnitude if number.below_one else magnitude, unit)
