"""The sheet's own expressions as a list of array operations.

Everything is in SI units already, so no unit enters the loop. What does not scatter is folded to a constant, equal
sub-expressions are computed once, and buffers are reused so that a block of trials stays in the cache.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, cast

import numpy as np

from stdcalc.algebra.nodes import Call, Constant, Node, Pi, Reference
from stdcalc.algebra.operations import OPERATIONS, is_condition
from stdcalc.algebra.value import PI, constant
from stdcalc.sheet.model import Recipe
from stdcalc.trace.entries import Step

# An index of a result, or a constant.
Operand = int | np.float64 | np.bool_

_POWERS: dict[Any, Any] = {2: np.square, 0.5: np.sqrt, -1: np.reciprocal}


@dataclass(frozen=True)
class _Instruction:
    """`buffer` is None for a function that makes its own array."""

    function: Callable[..., Any]
    operands: tuple[Operand, ...]
    buffer: int | None


@dataclass(frozen=True)
class Program:
    instructions: tuple[_Instruction, ...]
    outputs: tuple[Operand, ...]
    buffers: int

    @property
    def varying(self) -> list[bool]:
        return [type(output) is int for output in self.outputs]

    def workspace(self, size: int) -> Any:
        return np.empty((self.buffers, size))

    def run(self, draws: Sequence[Any], workspace: Any) -> list[Any]:
        """The outputs, which the next run on this workspace overwrites. A constant one is a scalar."""
        results, buffers = list(draws), workspace[:, : len(draws[0])]
        with np.errstate(all="ignore"):
            for step in self.instructions:
                operands = [results[operand] if type(operand) is int else operand for operand in step.operands]
                results.append(
                    step.function(*operands)
                    if step.buffer is None
                    else step.function(*operands, out=buffers[step.buffer])
                )
        return [results[output] if type(output) is int else output for output in self.outputs]


def compile_program(recipe: Recipe, inputs: Sequence[str], outputs: Sequence[Node]) -> Program:
    compiler = _Compiler(recipe, inputs)
    return compiler.finish([compiler.operand(tree) for tree in outputs])


def _row(rows: Any, index: np.float64) -> Any:
    return rows[int(index)]


def _compared_in(condition: Node) -> list[Node]:
    """The sides of every comparison in a condition."""
    if not (isinstance(condition, Call) and is_condition(condition)):
        return [condition]
    return [side for operand in condition.operands for side in _compared_in(operand)]


def _choose(condition: Any, then: Any, otherwise: Any, *compared: Any) -> Any:
    """A trial whose condition has no value has no result."""
    chosen = np.where(condition, then, otherwise)
    for side in compared:
        if (undefined := np.isnan(side)).any():
            chosen = np.where(undefined, np.nan, chosen)
    return chosen


@dataclass(frozen=True)
class _Named:
    """An operation by name, which can be sent to a worker where a lambda cannot."""

    name: str

    def __call__(self, *operands: Any) -> Any:
        return OPERATIONS[self.name].array(*operands)


class _Compiler:
    def __init__(self, recipe: Recipe, inputs: Sequence[str]) -> None:
        self.first = len(inputs)
        self.calls: list[tuple[Callable[..., Any], tuple[Operand, ...], bool]] = []
        self.known: dict[object, int] = {}
        self.names: dict[str, Operand] = {name: index for index, name in enumerate(inputs)}
        self.recipe = recipe
        # In order, so that a long chain of steps needs no deep recursion.
        for step in recipe.steps:
            self._define(step)

    def _define(self, step: Step) -> None:
        kernel = self.recipe.kernels.get(step.name)
        if step.rows is not None:
            return
        result: Operand = self.recipe.values[step.name].si
        if kernel:
            operands = tuple(self.operand(value.tree) for value in kernel.operands)
            if any(type(operand) is int for operand in operands):
                result = self._call(kernel.function, operands, buffered=False)
                if kernel.row is not None:
                    result = self._call(_row, (result, np.float64(kernel.row)), buffered=False)
        elif step.kind == "formula" and step.expression and set(step.operands) & self.names.keys():
            result = self.operand(step.expression)
        if type(result) is int:
            self.names[step.name] = result

    def operand(self, tree: Node) -> Operand:
        match tree:
            case Reference(name):
                return self.names.get(name, self.recipe.values[name].si)
            case Constant(magnitude, unit):
                return np.float64(constant(magnitude, unit).si)
            case Pi():
                return np.float64(PI.si)
        operation = tree.operation
        operands = tuple(map(self.operand, tree.operands))
        varying = [type(operand) is int for operand in operands]
        if operation == "where" and not varying[0]:
            return operands[1] if operands[0] else operands[2]
        if operation == "where":
            compared = map(self.operand, _compared_in(tree.operands[0]))
            return self._call(_choose, (*operands, *compared), buffered=False)
        if not any(varying):
            with np.errstate(all="ignore"):
                return cast(Operand, np.asarray(OPERATIONS[operation].array(*operands))[()])
        if operation == "pow" and not varying[1] and operands[1] in _POWERS:
            return self._call(_POWERS[operands[1]], operands[:1], buffered=True)
        if operation == "mul" and not all(varying) and operands[varying.index(False)] == 1:
            return operands[varying.index(True)]
        function = OPERATIONS[operation].array
        if isinstance(function, np.ufunc):
            return self._call(function, operands, buffered=True)
        return self._call(_Named(operation), operands, buffered=False)

    def _call(self, function: Callable[..., Any], operands: tuple[Operand, ...], *, buffered: bool) -> int:
        key = (function, tuple((type(operand) is int, operand) for operand in operands))
        if key not in self.known:
            self.known[key] = self.first + len(self.calls)
            self.calls.append((function, operands, buffered))
        return self.known[key]

    def finish(self, outputs: list[Operand]) -> Program:
        """Drop what no output needs, and hand each buffer on once its last reader has run."""
        last_use = {output: len(self.calls) + self.first for output in outputs if type(output) is int}
        for index in reversed(range(self.first, self.first + len(self.calls))):
            if index in last_use:
                for operand in self.calls[index - self.first][1]:
                    if type(operand) is int:
                        last_use.setdefault(operand, index)
        kept = [index for index in sorted(last_use) if index >= self.first]
        position = {index: index for index in range(self.first)} | {
            index: self.first + at for at, index in enumerate(kept)
        }

        def moved(operands: Sequence[Operand]) -> tuple[Operand, ...]:
            return tuple(position[operand] if type(operand) is int else operand for operand in operands)

        instructions, held, free, buffers = [], dict[int, int](), list[int](), 0
        for index in kept:
            function, operands, buffered = self.calls[index - self.first]
            free += [held.pop(result) for result in list(held) if last_use[result] == index]
            if buffered and not free:
                free, buffers = [buffers], buffers + 1
            if buffered:
                held[index] = free.pop()
            instructions.append(_Instruction(function, moved(operands), held.get(index)))
        return Program(tuple(instructions), moved(outputs), buffers)
