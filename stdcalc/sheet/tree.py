"""The stored form of an expression.

A tree is `("ref", name)`, `("num", magnitude, unit)`, `("pi",)` or `(operation, tree, ...)`.
"""

from collections.abc import Callable, Iterator
from typing import Any

from stdcalc import limits
from stdcalc.errors import UnplacedError, quoted
from stdcalc.units import parse_unit

Tree = tuple[Any, ...]

RELATIONS = {"lt": "<", "le": "≤", "gt": ">", "ge": "≥"}
LEAVES = ("ref", "num", "pi")
ARITY = {
    **dict.fromkeys(("neg", "abs", "sqrt", "exp", "ln", "lg", "sin", "cos", "tan", "asin", "acos", "atan"), 1),
    **dict.fromkeys(("erf", "Phi", "phi", "U", "Gamma", "sum", "sign"), 1),
    **dict.fromkeys(("add", "sub", "mul", "div", "pow", "min", "max", "upper_gamma", *RELATIONS), 2),
    "where": 3,
}


def nodes(tree: Tree) -> Iterator[Tree]:
    yield tree
    if tree[0] not in LEAVES:
        for branch in tree[1:]:
            yield from nodes(branch)


def references(*trees: Tree) -> tuple[str, ...]:
    """The names that the trees use, in order of first use."""
    return tuple(dict.fromkeys(node[1] for tree in trees for node in nodes(tree) if node[0] == "ref"))


def renamed(tree: Tree, rename: Callable[[str], str]) -> Tree:
    if tree[0] == "ref":
        return ("ref", rename(tree[1]))
    return tree if tree[0] in LEAVES else (tree[0], *(renamed(branch, rename) for branch in tree[1:]))


def branches(tree: Tree) -> list[tuple[Tree | None, Tree]]:
    """A chain of `where` as (condition, formula) pairs; the last has no condition."""
    return [(tree[1], tree[2]), *branches(tree[3])] if tree[0] == "where" else [(None, tree)]


def checked(raw: object, depth: int = 0) -> Tree:
    """A tree from untrusted JSON."""
    if depth > limits.FORMULA_TERMS + limits.FORMULA_DEPTH:
        raise UnplacedError("an expression is nested too deeply")
    match raw:
        case ["ref", str(name)]:
            return ("ref", name)
        case ["num", int() | float() as magnitude, str(unit)]:
            parse_unit(unit)
            return ("num", magnitude, unit)
        case ["pi"]:
            return ("pi",)
        case [str(operation), *operands] if ARITY.get(operation) == len(operands):
            return (operation, *(checked(operand, depth + 1) for operand in operands))
    raise UnplacedError(f"{quoted(raw)} is not an expression")
