"""Sums and table look-ups in plain arithmetic, cell by cell, so that a checker can work them on a calculator."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import reduce
from typing import Any

from stdcalc.algebra import precise_tables
from stdcalc.algebra.nodes import Call, Constant, Node

# A longer sum is given by its value alone.
MOST_WRITTEN_TERMS = 12


@dataclass(frozen=True)
class Term:
    """A single operand: its precise value, and how it is written."""

    value: Any
    node: Node


@dataclass(frozen=True)
class Column:
    """An operand that is a list: its precise values, and how a row of it is written.

    `mean` writes their mean as a number.
    """

    values: precise_tables.Rows
    cell: Callable[[int], Node]
    mean: Callable[[], Node]

    @property
    def is_short(self) -> bool:
        return len(self.values) <= MOST_WRITTEN_TERMS

    @property
    def cells(self) -> list[Node]:
        return [self.cell(row) for row in range(len(self.values))]


# Takes a Term or a Column for each operand. It gives None where the result is better shown as a bare number.
Longhand = Callable[..., Node | None]


def _call(operation: str, *operands: Node) -> Node:
    return Call(operation, operands)


def _added(terms: list[Node]) -> Node:
    return reduce(lambda total, term: _call("add", total, term), terms)


def of_sum(column: Column) -> Node | None:
    return _added(column.cells) if column.is_short else None


def of_mean(column: Column) -> Node | None:
    return _call("div", _added(column.cells), Constant(len(column.values))) if column.is_short else None


def of_deviation(column: Column) -> Node | None:
    if not column.is_short:
        return None
    squares = [_call("pow", _call("sub", cell, column.mean()), Constant(2)) for cell in column.cells]
    return _call("sqrt", _call("div", _added(squares), Constant(len(squares) - 1)))


def of_count(column: Column) -> Node:
    return Constant(len(column.values))


def of_least(column: Column) -> Node:
    return column.cell(column.values.index(min(column.values)))


def of_greatest(column: Column) -> Node:
    return column.cell(column.values.index(max(column.values)))


def of_look_up(key: Term, keys: Column, values: Column) -> Node:
    return values.cell(precise_tables.row_of(key.value, keys.values))


def of_next_up(x: Term, sizes: Column) -> Node:
    return sizes.cell(precise_tables.row_above(x.value, sizes.values))


def of_next_down(x: Term, sizes: Column) -> Node:
    return sizes.cell(precise_tables.row_below(x.value, sizes.values))


def _straight_line(x: Term, keys: Column, value_at: Callable[[int], Node]) -> Node:
    """y₁ + (y₂ − y₁)·(x − x₁)/(x₂ − x₁) between the two rows around x; on a key, that row's value."""
    below = precise_tables.row_below(x.value, keys.values)
    above = precise_tables.row_above(x.value, keys.values)
    if keys.values[below] == keys.values[above]:
        return value_at(below)
    rise = _call("sub", value_at(above), value_at(below))
    share = _call("div", _call("sub", x.node, keys.cell(below)), _call("sub", keys.cell(above), keys.cell(below)))
    return _call("add", value_at(below), _call("mul", rise, share))


def of_interpolation(x: Term, keys: Column, values: Column) -> Node:
    return _straight_line(x, keys, values.cell)


def of_double_interpolation(x: Term, y: Term, x_keys: Column, y_keys: Column, values: Column) -> Node:
    def along_y(x_row: int) -> Node:
        def corner(y_row: int) -> Node:
            row = precise_tables.row_at(x_keys.values[x_row], y_keys.values[y_row], x_keys.values, y_keys.values)
            return values.cell(row)

        return _straight_line(y, y_keys, corner)

    return _straight_line(x, x_keys, along_y)
