"""A formula as its line with numbers shows it: each sum and table look-up replaced by its longhand."""

from collections.abc import Callable
from typing import Any

from stdcalc.algebra.evaluation import NO_VALUE_ERRORS, Evaluator
from stdcalc.algebra.longhand import Column, Term
from stdcalc.algebra.nodes import Call, Constant, Node, Reference, references
from stdcalc.algebra.operations import OPERATIONS
from stdcalc.algebra.precise import mp
from stdcalc.algebra.rows import takes_whole_lists
from stdcalc.algebra.value import Value, recomputed
from stdcalc.units import coherent_unit


class Writer:
    """`evaluator` gives the recorded values, which decide the rows. What is given as a bare number gets `digits`."""

    def __init__(self, evaluator: Evaluator, value_of: Callable[[str], Value], digits: int) -> None:
        self._evaluator = evaluator
        self._value_of = value_of
        self._digits = digits

    def formula(self, tree: Node, row: int) -> Node:
        """A chain of branches keeps its shape. Those that the report does not work stay as they are."""
        if not (isinstance(tree, Call) and tree.operation == "where"):
            return self.written(tree, row)
        condition, then, otherwise = tree.operands
        if self._evaluator.value(condition, row) is True:
            then = self.written(then, row)
        else:
            otherwise = self.formula(otherwise, row)
        return Call(tree.operation, (self.written(condition, row), then, otherwise))

    def written(self, tree: Node, row: int, *, is_cell: bool = False) -> Node:
        """Inside a longhand, names are pinned to their row, and a further sum or look-up is a bare number."""
        if isinstance(tree, Reference) and is_cell and self._evaluator.rows_of(tree.name) is not None:
            return Reference(tree.name, row)
        if not isinstance(tree, Call):
            return tree
        operation = OPERATIONS[tree.operation]
        if operation.longhand:
            longhand = None if is_cell else operation.longhand(*self._operands(tree, row))
            return longhand or self._number(self._evaluator.value(tree, row), like=tree)
        try:
            return Call(tree.operation, tuple(self.written(each, row, is_cell=is_cell) for each in tree.operands))
        except NO_VALUE_ERRORS:
            if not operation.counts_if or not takes_whole_lists(tree):
                raise
            return self.written(self._operand_that_counts(tree, row), row, is_cell=is_cell)

    def _operand_that_counts(self, choice: Call, row: int) -> Node:
        """For a choice whose other operand lies outside its table."""
        holds = self._evaluator.value(choice.operands[0], row) is True
        positions = [at for at, counts_if in OPERATIONS[choice.operation].counts_if.items() if counts_if == holds]
        return choice.operands[positions[0] if positions else 0]

    def _operands(self, call: Call, row: int) -> list[Term | Column]:
        whole_lists = OPERATIONS[call.operation].whole_lists
        operands: list[Term | Column] = []
        for position, operand in enumerate(call.operands):
            if position in whole_lists:
                operands.append(self._column(operand))
            else:
                operands.append(Term(self._evaluator.value(operand, row), self.written(operand, row, is_cell=True)))
        return operands

    def _column(self, tree: Node) -> Column:
        values = self._evaluator.column(tree)
        return Column(
            values,
            cell=lambda row: self.written(tree, row, is_cell=True),
            mean=lambda: self._number(mp.fsum(values) / len(values), like=tree),
        )

    def _number(self, si: Any, like: Node) -> Node:
        """In the unit of the first name in `like` that is of the same kind."""
        if not mp.isfinite(si):
            raise ValueError
        dimension = recomputed(like, self._value_of).dimension
        named = [self._value_of(name) for name in references(like)]
        units = [value.unit.difference for value in named if dimension and value.dimension == dimension]
        unit = units[0] if units else coherent_unit(dimension)
        return Constant(float(mp.nstr(si / unit.factor, self._digits)), str(unit))
