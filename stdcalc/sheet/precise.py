"""Expressions at 50 digits and more, with mpmath. Nothing here touches NumPy or the models' kernels."""

import math
import operator
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import mpmath

from stdcalc.sheet.entries import Entry, Step
from stdcalc.sheet.judging import TIE
from stdcalc.sheet.tree import Tree
from stdcalc.units import Unit, parse_unit

DIGITS = 50
# A probability closer to 1 than this many digits is treated as 1.
DEEPEST_TAIL = 400

mp = mpmath.mp.clone()
mp.dps = DIGITS

# The SI value of a name: a number, or a list of them under `sum`.
Lookup = Callable[[str], Any]


def _normal_quantile(p: Any) -> Any:
    if not 0 < p < 1:
        return mp.nan
    if p > 0.5:
        return -_normal_quantile(1 - p)
    # Newton's method on ln Φ, which is concave, converges from the left for any p.
    u = -mp.sqrt(-2 * mp.log(p))
    for _ in range(200):
        cdf = mp.ncdf(u)
        change = (mp.log(cdf) - mp.log(p)) * cdf / mp.npdf(u)
        u -= change
        if abs(change) <= mp.eps * 1000 * max(1, abs(u)):
            break
    return u if p != 0.5 else mp.zero


def _tame(number: Any) -> Any:
    """mpmath has no overflow, so an absurd argument would run for ever."""
    if abs(number) > 1e17:
        raise OverflowError
    return number


def _power(base: Any, exponent: Any) -> Any:
    if base:
        _tame(exponent * mp.log(abs(base)))
    return base**exponent


def _compare(relation: Callable[[Any, Any], bool], left: Any, right: Any) -> bool:
    return relation(right if abs(left - right) <= TIE * abs(right) else left, right)


_OPERATIONS: dict[str, Callable[..., Any]] = {
    **{name: getattr(operator, name) for name in ("add", "sub", "mul", "neg", "abs")},
    **{name: partial(_compare, getattr(operator, name)) for name in ("lt", "le", "gt", "ge")},
    **{name: getattr(mp, name) for name in ("sqrt", "ln", "asin", "acos", "atan", "erf", "sign")},
    "div": operator.truediv,
    "pow": _power,
    "exp": lambda x: mp.exp(_tame(x)),
    "lg": mp.log10,
    "sin": lambda x: mp.sin(_tame(x)),
    "cos": lambda x: mp.cos(_tame(x)),
    "tan": lambda x: mp.tan(_tame(x)),
    "Phi": lambda x: mp.ncdf(_tame(x)),
    "phi": lambda x: mp.npdf(_tame(x)),
    "U": _normal_quantile,
    "Gamma": lambda x: mp.gamma(_tame(x)),
    "upper_gamma": lambda a, x: mp.gammainc(_tame(a), _tame(x)),
    "sum": lambda terms: mp.fsum(terms) if isinstance(terms, list) else terms,
    "min": min,
    "max": max,
}


def exact(number: Any) -> Any:
    """The decimal that a float prints as, which is what a trace and a page hold."""
    return mp.mpf(str(number))


def in_si(magnitude: Any, unit: Unit) -> Any:
    return magnitude * exact(unit.factor) + exact(unit.offset)


def recorded(entry: Entry, row: int) -> Any:
    """An entry's value in SI units; NaN where it has none."""
    cell, tail = entry.cell(row), entry.tail_at(row)
    if cell is None or isinstance(cell, str):
        return mp.nan
    if tail is None:
        return in_si(exact(cell), parse_unit(entry.unit))
    distance = _power(mp.mpf(10), exact(tail))
    return in_si(distance if cell < 0.5 else 1 - distance, parse_unit(entry.unit))


def digits_for(step: Step, row: int) -> int:
    """Enough digits to resolve a probability's distance from 1, or a difference of such probabilities."""
    tail, cell = step.tail_at(row), step.cell(row)
    if tail is None and step.probability and isinstance(cell, float) and cell > 0:
        tail = math.log10(cell)
    return DIGITS + min(max(int(-(tail or 0)), 0), DEEPEST_TAIL)


def settled(compute: Callable[[], Any]) -> Any:
    """The value at triple precision, for a form that cancels; 0 if it only shrinks as the precision grows."""
    values = []
    for factor in (3, 4):
        with mp.workdps(factor * mp.dps):
            values.append(compute())
    return mp.zero if abs(values[1]) < abs(values[0]) * 1e-10 else values[1]


def lookup_in(entries: Mapping[str, Entry], step: Step, row: int, value_of: Callable[[Entry, int], Any]) -> Lookup:
    """Operands at `row`; a list that a step sums to one number is given whole."""

    def lookup(name: str) -> Any:
        entry = entries[name]
        if step.rows is None and entry.rows is not None:
            return [value_of(entry, each) for each in range(entry.rows)]
        return value_of(entry, row)

    return lookup


def evaluate(tree: Tree, lookup: Lookup) -> Any:
    """The value in SI units; NaN where the formula has no real value."""
    try:
        return _evaluate(tree, lookup)
    except (ArithmeticError, ValueError, TypeError, mp.NoConvergence):
        return mp.nan


def _evaluate(tree: Tree, lookup: Lookup) -> Any:
    match tree[0]:
        case "ref":
            return lookup(tree[1])
        case "num":
            return in_si(exact(tree[1]), parse_unit(tree[2]))
        case "pi":
            return +mp.pi
        case "where":
            return _evaluate(tree[2] if _evaluate(tree[1], lookup) else tree[3], lookup)
    operands = [_evaluate(branch, lookup) for branch in tree[1:]]
    if any(not isinstance(operand, list) and mp.isnan(operand) for operand in operands):
        raise ValueError
    result = _OPERATIONS[tree[0]](*operands)
    if isinstance(result, mp.mpc):
        raise ValueError
    return result


def implied(step: Step, formula: Tree, lookup: Lookup, claimed: Any) -> Any:
    """The value that the operands imply: the formula's, or the claimed root after one Newton correction."""
    equals = step.equals
    if equals is None:
        return evaluate(formula, lookup)

    def residual(root: Any) -> Any:
        return evaluate(("sub", formula, equals), lambda name: root if name == step.name else lookup(name))

    width = abs(claimed) * mp.mpf(10) ** -15 or mp.mpf(10) ** -30
    here = residual(claimed)
    slope = (residual(claimed + width) - here) / width
    return claimed - here / slope if slope else mp.nan
