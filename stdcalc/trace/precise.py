"""The recorded values of a trace as 50-digit numbers, and what a step's formula makes of them."""

import math
from collections.abc import Callable, Mapping
from typing import Any

from stdcalc.algebra.evaluation import Lookup, evaluate
from stdcalc.algebra.nodes import Call, Node
from stdcalc.algebra.precise import DIGITS, exact, in_si, mp, power
from stdcalc.trace.entries import Entry, Step
from stdcalc.units import parse_unit

# A probability closer to 1 than this many digits is treated as 1.
DEEPEST_TAIL = 400


def recorded(entry: Entry, row: int) -> Any:
    """An entry's value in SI units; NaN where it has none."""
    cell = entry.cell(row)
    if cell is None or isinstance(cell, str):
        return mp.nan
    magnitude = exact(cell)
    if (tail := entry.tail_at(row)) is not None:
        distance = power(mp.mpf(10), exact(tail))
        magnitude = distance if cell < 0.5 else 1 - distance
    return in_si(magnitude, parse_unit(entry.unit))


def digits_for(step: Step, row: int) -> int:
    """Enough digits to resolve a probability's distance from 1, or a difference of such probabilities."""
    tail = step.tail_at(row)
    cell = step.cell(row)
    if tail is None and step.probability and isinstance(cell, float) and cell > 0:
        tail = math.log10(cell)
    leading_zeros = max(int(-(tail or 0)), 0)
    return DIGITS + min(leading_zeros, DEEPEST_TAIL)


def lookup_in(entries: Mapping[str, Entry], step: Step, row: int, value_of: Callable[[Entry, int], Any]) -> Lookup:
    """Operands at `row`; a list that a step sums to one number is given whole."""

    def lookup(name: str) -> Any:
        entry = entries[name]
        if step.rows is None and entry.rows is not None:
            return [value_of(entry, each) for each in range(entry.rows)]
        return value_of(entry, row)

    return lookup


def implied(step: Step, formula: Node, lookup: Lookup, claimed: Any) -> Any:
    """The value that the operands imply: the formula's, or the claimed root after one Newton correction."""
    if step.equals is None:
        # Adding zero turns a condition's True or False into a number.
        return evaluate(formula, lookup) + mp.zero
    difference = Call("sub", (formula, step.equals))

    def residual(root: Any) -> Any:
        return evaluate(difference, lambda name: root if name == step.name else lookup(name))

    width = abs(claimed) * mp.mpf(10) ** -15 or mp.mpf(10) ** -30
    at_claimed = residual(claimed)
    slope = (residual(claimed + width) - at_claimed) / width
    return claimed - at_claimed / slope if slope else mp.nan
