"""How many rows an expression has, where some of its names are lists."""

from collections.abc import Callable, Iterator

from stdcalc.algebra.nodes import Call, Node, Reference, walk
from stdcalc.algebra.operations import OPERATIONS

# Gives the number of rows of a name, or None if it is a single value.
RowsOf = Callable[[str], int | None]


def rows_in(tree: Node, rows_of: RowsOf) -> int | None:
    """None for a single value. Lists of different lengths raise a ValueError."""
    lengths = {rows_of(name) for name in _taken_row_by_row(tree)} - {None}
    if len(lengths) > 1:
        raise ValueError(lengths)
    return lengths.pop() if lengths else None


def _taken_row_by_row(tree: Node) -> Iterator[str]:
    if isinstance(tree, Reference) and tree.row is None:
        yield tree.name
    if isinstance(tree, Call):
        for position, operand in enumerate(tree.operands):
            if position not in OPERATIONS[tree.operation].whole_lists:
                yield from _taken_row_by_row(operand)


def takes_whole_lists(tree: Node) -> bool:
    return any(isinstance(node, Call) and OPERATIONS[node.operation].whole_lists for node in walk(tree))


def fits_rows(tree: Node, rows: int | None, rows_of: RowsOf) -> bool:
    """Whether a step of so many rows can hold the expression, and each row that the expression singles out exists."""
    cells = [node for node in walk(tree) if isinstance(node, Reference)]
    if any(cell.row is not None and cell.row >= (rows_of(cell.name) or 0) for cell in cells):
        return False
    try:
        return rows is None or rows_in(tree, rows_of) in (None, rows)
    except ValueError:
        return False
