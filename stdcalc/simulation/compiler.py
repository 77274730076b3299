"""Turning a sheet's steps into a program. What does not vary is folded to a constant, and nothing is computed twice."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from stdcalc.algebra.nodes import Call, Constant, Node, Pi, Reference
from stdcalc.algebra.on_arrays import as_column
from stdcalc.algebra.operations import OPERATIONS, is_condition
from stdcalc.algebra.rows import rows_in
from stdcalc.algebra.value import PI, constant, with_words
from stdcalc.sheet.model import Recipe
from stdcalc.simulation.program import Instruction, Operand, Program, is_varying
from stdcalc.trace.entries import Entry, Step

_POWERS: dict[float, Callable[..., Any]] = {2: np.square, 0.5: np.sqrt, -1: np.reciprocal}


def compile_program(recipe: Recipe, inputs: Sequence[str], outputs: Sequence[Node]) -> Program:
    """`inputs` name the single values that vary. One that is a step is given, and not computed."""
    compiler = _Compiler(recipe, inputs)
    return compiler.finish([compiler.operand(tree) for tree in outputs])


@dataclass(frozen=True)
class ByName:
    """An operation by its name, which can be sent to a worker where a lambda cannot."""

    name: str

    def __call__(self, *operands: Any) -> Any:
        return OPERATIONS[self.name].array(*operands)


def either_missing(left: Any, right: Any) -> Any:
    return np.isnan(left) | np.isnan(right)


def choose(condition: Any, then: Any, otherwise: Any, is_undecided: Any) -> Any:
    """A trial whose condition has no value has no result."""
    chosen = np.where(condition, then, otherwise)
    return np.where(is_undecided, np.nan, chosen) if np.any(is_undecided) else chosen


def undecided_in_turn(first_undecided: Any, first: Any, counts_if: Any, second_undecided: Any) -> Any:
    """For `and` and `or`: the second condition need not have a value where the first decides."""
    return first_undecided | ((first == counts_if) & second_undecided)


def _row(rows: Any, index: np.float64) -> Any:
    return rows[int(index)]


@dataclass(frozen=True)
class _Call:
    function: Callable[..., Any]
    operands: tuple[Operand, ...]
    is_buffered: bool
    rows: int


class _Compiler:
    def __init__(self, recipe: Recipe, inputs: Sequence[str]) -> None:
        self._recipe = recipe
        self._inputs = len(inputs)
        self._calls: list[_Call] = []
        self._results: dict[object, int] = {}
        self._varying: dict[str, int] = {name: index for index, name in enumerate(inputs)}
        # In order, so that a long chain of steps needs no deep recursion.
        for step in recipe.steps:
            if step.name not in inputs and is_varying(result := self._result_of(step)):
                self._varying[step.name] = result

    def _result_of(self, step: Step) -> Operand:
        """None for a step that keeps its nominal value."""
        kernel = self._recipe.kernels.get(step.name)
        if kernel is None:
            is_repeated = step.kind == "formula" and not self._varying.keys().isdisjoint(step.operands)
            return self.operand(step.expression) if step.expression and is_repeated else None
        operands = [self.operand(value.tree) for value in kernel.operands]
        if not any(map(is_varying, operands)):
            return None
        # A kernel takes a list that does not vary as the sheet holds it.
        operands = [np.ravel(each) if np.ndim(each) == 2 else each for each in operands]
        result = self._call(kernel.function, operands, rows=step.rows)
        return result if kernel.row is None else self._call(_row, [result, np.float64(kernel.row)])

    def operand(self, tree: Node) -> Operand:
        match tree:
            case Reference(name):
                return self._varying[name] if name in self._varying else self._nominal(name)
            case Constant(magnitude, unit):
                return np.float64(constant(magnitude, unit).si)
            case Pi():
                return np.float64(PI.si)
        operands = [self.operand(operand) for operand in tree.operands]
        rows = self._rows(tree)
        if tree.operation == "where":
            condition = operands[0]
            if not is_varying(condition) and rows is None:
                return operands[1] if condition else operands[2]
            return self._call(choose, [*operands, self._undecided(tree.operands[0])], rows=rows)
        return self._operation(tree.operation, operands, rows)

    def _nominal(self, name: str) -> Operand:
        value = self._recipe.values[name]
        if isinstance(value.entry, Entry) and isinstance(value.entry.value, str | tuple):
            value = with_words(value, value.entry.value)
        return as_column(value.si)

    def _rows(self, tree: Node) -> int | None:
        def rows_of(name: str) -> int | None:
            si = self._recipe.values[name].si
            return len(si) if np.ndim(si) else None

        return rows_in(tree, rows_of)

    def _operation(self, name: str, operands: list[Operand], rows: int | None) -> Operand:
        function = OPERATIONS[name].array
        fixed = [operand for operand in operands if not is_varying(operand) and np.ndim(operand) == 0]
        if len(fixed) == 1 and len(operands) == 2 and any(map(is_varying, operands)):
            varying = next(filter(is_varying, operands))
            if name == "pow" and is_varying(operands[0]) and fixed[0] in _POWERS:
                return self._call(_POWERS[fixed[0]], [varying], rows=rows)
            if name == "mul" and fixed[0] == 1:
                return varying
        return self._call(function if isinstance(function, np.ufunc) else ByName(name), operands, rows=rows)

    def _undecided(self, condition: Node) -> Operand:
        if not (isinstance(condition, Call) and is_condition(condition)):
            return self._call(either_missing, [self.operand(condition)] * 2)
        first, second = condition.operands
        rows = self._rows(condition)
        if counts_if := OPERATIONS[condition.operation].counts_if:
            operands = [self._undecided(first), self.operand(first), np.bool_(counts_if[1]), self._undecided(second)]
            return self._call(undecided_in_turn, operands, rows=rows)
        return self._call(either_missing, [self.operand(first), self.operand(second)], rows=rows)

    def _call(self, function: Callable[..., Any], operands: Sequence[Operand], rows: int | None = None) -> Operand:
        if not any(map(is_varying, operands)):
            with np.errstate(all="ignore"):
                folded = np.asarray(function(*operands))
            return folded.reshape(())[()] if rows is None else folded
        key = (function, *(each if is_varying(each) else np.asarray(each).tobytes() for each in operands))
        if key not in self._results:
            self._results[key] = self._inputs + len(self._calls)
            is_buffered = isinstance(function, np.ufunc) and rows is None and "dd->?" not in function.types
            self._calls.append(_Call(function, tuple(operands), is_buffered, rows or 1))
        return self._results[key]

    def finish(self, outputs: list[Operand]) -> Program:
        """Drop what no output needs, and number the rest anew."""
        needed = {output for output in outputs if is_varying(output)}
        for number, call in reversed(list(enumerate(self._calls, self._inputs))):
            if number in needed:
                needed.update(filter(is_varying, call.operands))
        kept = sorted(needed.union(range(self._inputs)))
        new_numbers = {number: new for new, number in enumerate(kept)}

        def renumbered(operands: Sequence[Operand]) -> tuple[Operand, ...]:
            return tuple(new_numbers[operand] if is_varying(operand) else operand for operand in operands)

        calls = [self._calls[number - self._inputs] for number in kept[self._inputs :]]
        calls = [replace(call, operands=renumbered(call.operands)) for call in calls]
        return _with_buffers(self._inputs, calls, renumbered(outputs))


def _with_buffers(inputs: int, calls: Sequence[_Call], outputs: tuple[Operand, ...]) -> Program:
    """A buffer is handed on once its last reader has run."""
    last_reader = {
        operand: number for number, call in enumerate(calls, inputs) for operand in filter(is_varying, call.operands)
    }
    for output in filter(is_varying, outputs):
        last_reader.pop(output, None)
    instructions = []
    held: dict[int, int] = {}
    free: list[int] = []
    for number, call in enumerate(calls, inputs):
        free += [held.pop(result) for result in list(held) if last_reader.get(result) == number]
        if call.is_buffered:
            held[number] = free.pop() if free else len(held)
        instructions.append(Instruction(call.function, call.operands, held.get(number)))
    rows = max((call.rows for call in calls), default=1)
    return Program(inputs, tuple(instructions), outputs, len(held) + len(free), rows)
