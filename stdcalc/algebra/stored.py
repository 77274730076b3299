"""An expression in JSON: `["ref", name]`, `["num", magnitude, unit]`, `["pi"]` or `[operation, operand, ...]`.

One row of a list is `["ref", name, row]`.
"""

from typing import Any

from stdcalc import limits
from stdcalc.algebra.nodes import Call, Constant, Node, Pi, Reference
from stdcalc.algebra.operations import OPERATIONS
from stdcalc.algebra.texts import TEXTS
from stdcalc.errors import UnplacedError, quoted
from stdcalc.units import parse_unit


def to_stored(tree: Node) -> list[Any]:
    match tree:
        case Reference(name, None):
            return ["ref", name]
        case Reference(name, row):
            return ["ref", name, row]
        case Constant(magnitude, unit):
            return ["num", magnitude, unit]
        case Call(operation, operands):
            return [operation, *map(to_stored, operands)]
    return ["pi"]


def from_stored(raw: object, depth: int = 0) -> Node:
    """A tree from JSON that nobody vouches for."""
    if depth > limits.FORMULA_TERMS + limits.FORMULA_DEPTH:
        raise UnplacedError(TEXTS.error("stored-too-deep"))
    match raw:
        case ["ref", str(name)]:
            return Reference(name)
        case ["ref", str(name), int(row)] if row >= 0:
            return Reference(name, row)
        case ["num", int() | float() as magnitude, str(unit)]:
            parse_unit(unit)
            return Constant(magnitude, unit)
        case ["pi"]:
            return Pi()
        case [str(name), *operands] if name in OPERATIONS and OPERATIONS[name].arity == len(operands):
            return Call(name, tuple(from_stored(operand, depth + 1) for operand in operands))
    raise UnplacedError(TEXTS.error("stored-not-an-expression", found=quoted(raw)))
