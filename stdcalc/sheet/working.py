"""Choosing the digits with which a substituted line, worked as printed, gives the printed result."""

import math
from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from stdcalc.messages.numbers import Printed
from stdcalc.sheet import precise
from stdcalc.sheet.entries import RESULT_DIGITS, Entry, Step, Worked
from stdcalc.sheet.precise import mp
from stdcalc.sheet.tree import branches
from stdcalc.units import Unit, parse_unit

_MOST_DIGITS = 17


def printed_in_si(number: Printed | None, unit: Unit) -> Any:
    if number is None:
        return mp.nan
    magnitude = precise.exact(number.number)
    return precise.in_si(1 - magnitude if number.below_one else magnitude, unit)


def substituted(step: Step, entries: Mapping[str, Entry], row: int, digits: int) -> precise.Lookup:
    """The operands as they are printed."""

    return precise.lookup_in(entries, step, row, lambda entry, at: printed_in_si(*entry.operand(at, digits)))


def worked(step: Step, entries: Mapping[str, Entry], start: Worked) -> Step:
    """The step with its working. Where floats cancelled or underflowed, it takes the formula's precise value."""
    working, formula = _work(step, entries, start), step.expression
    if (
        working
        and formula
        and not working.reproduces
        and step.kind == "formula"
        and not step.stable
        and step.rows is None
    ):
        unit, lookup = parse_unit(step.unit), precise.lookup_in(entries, step, 0, precise.recorded)
        value = precise.settled(
            lambda: (precise.evaluate(formula, lookup) - precise.exact(unit.offset)) / precise.exact(unit.factor)
        )
        if math.isfinite(float(value)):
            tail = float(mp.log10(value)) if 0 < value < 1e-300 else None
            step = replace(step, value=float(value), tail=tail, stable=True)
            working = _work(step, entries, start)
    return replace(step, worked=working)


def _work(step: Step, entries: Mapping[str, Entry], start: Worked) -> Worked | None:
    result = step.printed(start.row)
    if step.expression is None or result is None:
        return None
    unit, choices = parse_unit(step.unit), branches(step.expression)

    def branch_at(digits: int) -> int:
        lookup = substituted(step, entries, start.row, digits)
        return next(i for i, (when, _) in enumerate(choices) if when is None or precise.evaluate(when, lookup) is True)

    with mp.workdps(precise.digits_for(step, start.row)):
        claimed = printed_in_si(result, unit)
        # An exact result has dropped its trailing zeros, which still count.
        last_place = min(precise.exact(result.last_place), abs(precise.exact(result.number)) / 100)
        allowed = max(last_place * unit.factor, abs(claimed) * mp.eps * 100)
        branch = branch_at(_MOST_DIGITS)
        for digits in range(RESULT_DIGITS, _MOST_DIGITS + 1):
            compute = partial(
                precise.implied, step, choices[branch][1], substituted(step, entries, start.row, digits), claimed
            )
            close = abs(compute() - claimed) <= allowed
            if not close and (not claimed or digits == _MOST_DIGITS):
                close = abs(precise.settled(compute) - claimed) <= allowed
            if close and branch_at(digits) == branch:
                return replace(start, branch=branch, digits=digits)
    return replace(start, branch=branch, reproduces=False)
