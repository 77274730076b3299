"""A whole expression at 50 digits and more, for the audit and for choosing the digits to print."""

from collections.abc import Callable
from typing import Any

from stdcalc.algebra.nodes import Call, Constant, Node, Reference
from stdcalc.algebra.operations import OPERATIONS
from stdcalc.algebra.precise import exact, in_si, mp
from stdcalc.units import parse_unit

# Gives the SI value of a name: a number, or a list of them under `sum`.
Lookup = Callable[[str], Any]


def evaluate(tree: Node, lookup: Lookup) -> Any:
    """The value in SI units; NaN where the formula has no real value. A condition gives True or False."""
    try:
        return _evaluate(tree, lookup)
    except (ArithmeticError, ValueError, TypeError, mp.NoConvergence):
        return mp.nan


def _evaluate(tree: Node, lookup: Lookup) -> Any:
    match tree:
        case Reference(name):
            return lookup(name)
        case Constant(magnitude, unit):
            return in_si(exact(magnitude), parse_unit(unit))
        case Call("where", (condition, then, otherwise)):
            # The branch that is not taken may have no value.
            return _evaluate(then if _evaluate(condition, lookup) else otherwise, lookup)
        case Call():
            return _apply(tree, lookup)
    return +mp.pi


def _apply(call: Call, lookup: Lookup) -> Any:
    operation = OPERATIONS[call.operation]
    operands = [evaluate(operand, lookup) for operand in call.operands]
    if any(not isinstance(operand, list) and mp.isnan(operand) for operand in operands):
        # As in the arrays, a value that does not exist meets no condition.
        return False if operation.is_condition else mp.nan
    result = operation.precise(*operands)
    return mp.nan if isinstance(result, mp.mpc) else result
