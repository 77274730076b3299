"""The sheet's own expressions as a list of array operations. `compiler.py` makes one.

Everything is in SI units already, so no unit enters the loop. Buffers are reused, so that a block of trials stays in
the cache. Arrays are shaped as `algebra/on_arrays.py` describes.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Protocol

import numpy as np

# The number of an input or of an instruction's result, as a plain `int`; anything else is a constant.
Operand = Any

_NUMBERS_IN_A_LIST = 2**17
_GAP = 40


def is_varying(operand: Operand) -> bool:
    return type(operand) is int


def rows_apart(rows: int, size: int) -> Any:
    """Buffers with gaps between them: NumPy takes adjoining arrays to overlap, and then uses its slow logarithm."""
    return np.empty((rows, size + _GAP))[:, :size]


class Runnable(Protocol):
    def workspace(self, size: int) -> Any: ...

    def run(self, draws: Sequence[Any], workspace: Any) -> list[Any]: ...


@dataclass(frozen=True)
class Instruction:
    """`buffer` is None for a function that makes its own array."""

    function: Callable[..., Any]
    operands: tuple[Operand, ...]
    buffer: int | None = None


@dataclass(frozen=True)
class Program:
    """The results are numbered on from the inputs. `rows` is the length of the longest list that varies."""

    inputs: int
    instructions: tuple[Instruction, ...]
    outputs: tuple[Operand, ...]
    buffers: int
    rows: int = 1

    def workspace(self, size: int) -> Any:
        return rows_apart(self.buffers, size)

    def with_stretched_inputs(self, stretches: Mapping[int, tuple[float, float]]) -> "Program":
        """The program that first multiplies each of these inputs by its factor and adds its shift."""
        first: list[Instruction] = []
        stretched = {}
        for buffer, (index, (factor, shift)) in enumerate(stretches.items(), start=self.buffers):
            product = self.inputs + len(first)
            first.append(Instruction(np.multiply, (index, np.float64(factor)), buffer))
            first.append(Instruction(np.add, (product, np.float64(shift)), buffer))
            stretched[index] = product + 1

        def moved(operand: Operand) -> Operand:
            if not is_varying(operand):
                return operand
            return stretched.get(operand, operand) if operand < self.inputs else operand + len(first)

        rest = [replace(each, operands=tuple(map(moved, each.operands))) for each in self.instructions]
        outputs = tuple(map(moved, self.outputs))
        return replace(self, instructions=(*first, *rest), outputs=outputs, buffers=self.buffers + len(stretches))

    def run(self, draws: Sequence[Any], workspace: Any) -> list[Any]:
        """The outputs, which the next run on this workspace overwrites. A constant one is a scalar."""
        size = len(draws[0])
        at_once = max(_NUMBERS_IN_A_LIST // self.rows, 2)
        if self.rows == 1 or size <= at_once:
            return self._run(draws, workspace[:, :size])
        parts = [slice(start, min(start + at_once, size)) for start in range(0, size, at_once)]
        results = [self._run([draw[part] for draw in draws], workspace[:, part]) for part in parts]
        return [
            np.concatenate([result[index] for result in results], axis=-1) if is_varying(output) else output
            for index, output in enumerate(self.outputs)
        ]

    def _run(self, draws: Sequence[Any], buffers: Any) -> list[Any]:
        results = list(draws)
        with np.errstate(all="ignore"):
            for step in self.instructions:
                operands = [results[operand] if is_varying(operand) else operand for operand in step.operands]
                if step.buffer is None:
                    results.append(step.function(*operands))
                else:
                    results.append(step.function(*operands, out=buffers[step.buffer]))
        return [results[output] if is_varying(output) else output for output in self.outputs]
