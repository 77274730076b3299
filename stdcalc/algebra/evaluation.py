"""A whole expression at 50 digits and more, for the audit and for choosing the digits to print."""

from collections.abc import Callable
from typing import Any

from stdcalc.algebra.nodes import Call, Constant, Node, Reference
from stdcalc.algebra.operations import OPERATIONS
from stdcalc.algebra.precise import exact, in_si, mp
from stdcalc.algebra.precise_tables import Rows
from stdcalc.algebra.rows import RowsOf, rows_in
from stdcalc.units import parse_unit

# Gives the SI value of a name in a row; a word stays a word. A single value is the same in every row.
CellOf = Callable[[str, int], Any]

NO_VALUE_ERRORS = (ArithmeticError, ValueError, TypeError, mp.NoConvergence)


class Evaluator:
    """It remembers what it has taken from whole lists, so that x − mean(x) costs one mean and not one for each row."""

    def __init__(self, cell_of: CellOf, rows_of: RowsOf) -> None:
        self.cell_of = cell_of
        self.rows_of = rows_of
        # By the node and the precision.
        self._columns: dict[tuple[Node, int], Rows] = {}
        self._reduced: dict[tuple[Node, int], Any] = {}

    def value(self, tree: Node, row: int = 0) -> Any:
        """The value in SI units; NaN where the formula has no real value. A condition gives True or False."""
        try:
            return self._value(tree, row)
        except NO_VALUE_ERRORS:
            return mp.nan

    def column(self, tree: Node) -> Rows:
        """The values in all the rows."""
        key = (tree, mp.prec)
        if key not in self._columns:
            self._columns[key] = Rows(self.value(tree, row) for row in range(rows_in(tree, self.rows_of) or 1))
        return self._columns[key]

    def _value(self, tree: Node, row: int) -> Any:
        match tree:
            case Reference(name, own_row):
                return self.cell_of(name, row if own_row is None else own_row)
            case Constant(magnitude, unit):
                return in_si(exact(magnitude), parse_unit(unit))
            case Call(name) if OPERATIONS[name].whole_lists and rows_in(tree, self.rows_of) is None:
                key = (tree, mp.prec)
                if key not in self._reduced:
                    self._reduced[key] = self._applied(tree, row)
                return self._reduced[key]
            case Call():
                return self._applied(tree, row)
        return +mp.pi

    def _applied(self, call: Call, row: int) -> Any:
        operation = OPERATIONS[call.operation]
        operands: list[Any] = []
        for position, operand in enumerate(call.operands):
            if position in operation.whole_lists:
                operands.append(self.column(operand))
            elif position in operation.counts_if and bool(operands[0]) != operation.counts_if[position]:
                # The branch that is not taken may have no value.
                operands.append(None)
            else:
                operands.append(self.value(operand, row))
        if any(isinstance(operand, mp.mpf) and mp.isnan(operand) for operand in operands):
            # As in the arrays, a value that does not exist meets no condition.
            return False if operation.is_condition else mp.nan
        result = operation.precise(*operands)
        return mp.nan if isinstance(result, mp.mpc) else result
