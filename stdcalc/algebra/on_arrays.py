"""An expression on arrays of trials.

A single value is a float or has the shape (trials,). A list has the shape (rows, 1) or (rows, trials).
"""

from collections.abc import Mapping
from typing import Any

import numpy as np

from stdcalc.algebra.nodes import Call, Constant, Node, Reference
from stdcalc.algebra.operations import OPERATIONS
from stdcalc.algebra.value import PI, constant


def as_column(si: Any) -> Any:
    """The nominal rows of a list, shaped for trials."""
    return si[:, None] if np.ndim(si) == 1 else si


def evaluate(tree: Node, values: Mapping[str, Any]) -> Any:
    """NaN in the trials where the expression has no value."""
    match tree:
        case Reference(name):
            return values[name]
        case Constant(magnitude, unit):
            return constant(magnitude, unit).si
        case Call("where", (condition, then, otherwise)):
            truth = _truth(condition, values)
            chosen = np.where(truth == 1, evaluate(then, values), evaluate(otherwise, values))
            return np.where(np.isnan(truth), np.nan, chosen)
        case Call(operation, operands):
            return OPERATIONS[operation].array(*(evaluate(operand, values) for operand in operands))
    return PI.si


def _truth(condition: Node, values: Mapping[str, Any]) -> Any:
    """1 or 0; NaN where a side that counts has no value."""
    assert isinstance(condition, Call)
    operation = OPERATIONS[condition.operation]
    if operation.counts_if:
        first, second = (_truth(operand, values) for operand in condition.operands)
        return np.where(first == operation.counts_if[1], second, first)
    left, right = (evaluate(operand, values) for operand in condition.operands)
    return np.where(np.isnan(left) | np.isnan(right), np.nan, operation.array(left, right))
