"""An expression as a tree of typed nodes."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Reference:
    """An input or an earlier step. In a line with numbers, `row` singles out one row of a list, counted from 0."""

    name: str
    row: int | None = None


@dataclass(frozen=True, slots=True)
class Constant:
    magnitude: float
    unit: str = ""


@dataclass(frozen=True, slots=True)
class Pi:
    pass


@dataclass(frozen=True, slots=True)
class Call:
    """`operation` is a name in the table of operations."""

    operation: str
    operands: tuple["Node", ...]


Node = Reference | Constant | Pi | Call

# A bare zero fits any dimension.
ZERO = Constant(0)


@dataclass(frozen=True)
class Branch:
    """One formula of a choice. The last branch has no condition."""

    condition: Node | None
    formula: Node


def walk(tree: Node) -> Iterator[Node]:
    """Every node, each before its operands."""
    waiting = [tree]
    while waiting:
        node = waiting.pop()
        yield node
        if isinstance(node, Call):
            waiting += reversed(node.operands)


def references(*trees: Node) -> tuple[str, ...]:
    """The names that the trees use, in order of first use."""
    names = (node.name for tree in trees for node in walk(tree) if isinstance(node, Reference))
    return tuple(dict.fromkeys(names))


def renamed(tree: Node, rename: Callable[[str], str]) -> Node:
    if isinstance(tree, Reference):
        return Reference(rename(tree.name), tree.row)
    if isinstance(tree, Call):
        return Call(tree.operation, tuple(renamed(operand, rename) for operand in tree.operands))
    return tree


def branches(tree: Node) -> list[Branch]:
    """The branches of a chain of `where`. Any other formula is a single branch."""
    if isinstance(tree, Call) and tree.operation == "where":
        condition, formula, otherwise = tree.operands
        return [Branch(condition, formula), *branches(otherwise)]
    return [Branch(None, tree)]
