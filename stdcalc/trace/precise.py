"""The recorded values of a trace as 50-digit numbers, and what a step's formula makes of them."""

import math
from collections.abc import Callable, Mapping
from typing import Any

from stdcalc.algebra.evaluation import Evaluator
from stdcalc.algebra.nodes import Call
from stdcalc.algebra.precise import DIGITS, exact, in_si, mp, power
from stdcalc.trace.entries import Entry, Step
from stdcalc.units import parse_unit

# A probability closer to 1 than this many digits is treated as 1.
DEEPEST_TAIL = 400
# Widens the step of a slope's estimate beyond the distance within which two values count as equal.
_WIDER_THAN_A_TIE = 10**5

# Gives the SI value of an entry in a row.
ValueOf = Callable[[Entry, int], Any]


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


def evaluator_of(entries: Mapping[str, Entry], value_of: ValueOf) -> Evaluator:
    def cell_of(name: str, row: int) -> Any:
        entry = entries[name]
        cell = entry.cell(row)
        return cell if isinstance(cell, str) else value_of(entry, row)

    return Evaluator(cell_of, lambda name: entries[name].rows)


def with_unknown(operands: Evaluator, name: str, root: Any) -> Evaluator:
    """The operands of an equation, with a value for its unknown."""
    return Evaluator(
        lambda each, row: root if each == name else operands.cell_of(each, row),
        lambda each: None if each == name else operands.rows_of(each),
    )


def implied(step: Step, operands: Evaluator, row: int, claimed: Any) -> Any:
    """The value that the operands imply: the formula's, or the claimed root after one Newton correction."""
    assert step.expression is not None
    if step.equals is None:
        # Adding zero turns a condition's True or False into a number.
        return operands.value(step.expression, row) + mp.zero
    difference = Call("sub", (step.expression, step.equals))

    def residual(root: Any) -> Any:
        return with_unknown(operands, step.name, root).value(difference, row)

    width = abs(claimed) * mp.mpf(10) ** -15 if claimed else mp.mpf(10) ** -30
    at_claimed = residual(claimed)
    slope = (residual(claimed + width) - at_claimed) / width
    if not slope or not mp.isfinite(slope):
        # On a row of a table a step this small still counts as that row, and past the last row there is no value.
        width *= _WIDER_THAN_A_TIE
        slopes = [(residual(claimed + change) - at_claimed) / change for change in (width, -width)]
        slope = next((each for each in slopes if each and mp.isfinite(each)), 0)
    return claimed - at_claimed / slope if slope else mp.nan
