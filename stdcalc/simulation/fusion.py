"""A program whose plain arithmetic runs in a few compiled loops, without a pass through memory for each operation.

Logarithms, tables, kernels and the like stay with NumPy, between the loops. The results are those of the program.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from stdcalc.simulation.loops import FORMS, WIDTH, Loop
from stdcalc.simulation.machine_code import Routine, compiled
from stdcalc.simulation.program import Instruction, Program, is_varying, rows_apart

# Beyond this, the time to compile a loop grows faster than its length.
_LONGEST_LOOP = 200


@dataclass(frozen=True)
class _Pass:
    """One pass over a block: a compiled loop, or else one instruction. `buffers` has one for each result it writes."""

    instructions: dict[int, Instruction]
    buffers: dict[int, int]
    loop: Loop | None = None
    routine: Routine | None = None


class FusedProgram:
    """Takes the place of a `Program`, for one thread. It is quickest when given the same arrays again and again."""

    def __init__(self, program: Program, passes: Sequence[_Pass], truths: set[int]) -> None:
        self._program = program
        self._passes = passes
        self._truths = truths
        self._buffers = 1 + max((buffer for each in passes for buffer in each.buffers.values()), default=-1)
        self._draws: Any = None
        self._workspace: Any = None
        self._results: dict[int, Any] = {}
        self._actions: list[Callable[[], object]] = []

    def workspace(self, size: int) -> Any:
        return rows_apart(max(self._buffers, self._program.buffers), size)

    def run(self, draws: Sequence[Any], workspace: Any) -> list[Any]:
        if len(draws[0]) < WIDTH:
            return self._program.run(draws, workspace)
        if draws is not self._draws or workspace is not self._workspace:
            self._bind(draws, workspace)
        with np.errstate(all="ignore"):
            for action in self._actions:
                action()
        return [self._results[output] if is_varying(output) else output for output in self._program.outputs]

    def _bind(self, draws: Sequence[Any], workspace: Any) -> None:
        self._draws = draws
        self._workspace = workspace
        size = len(draws[0])
        self._results = dict(enumerate(draws))
        self._actions = []
        for each in self._passes:
            for number, buffer in each.buffers.items():
                row = workspace[buffer]
                self._results[number] = (row.view(bool) if number in self._truths else row)[:size]
            if each.loop and each.routine:
                arrays = [self._results[number] for number in (*each.loop.reads, *each.loop.writes)]
                # Machine code checks nothing.
                assert all(array.shape == (size,) and array.flags.c_contiguous for array in arrays)
                assert all(array.dtype in (np.float64, np.bool_) for array in arrays)
                self._actions.append(each.routine.bound([each.loop.constants, *arrays], size))
            else:
                self._actions.append(partial(self._call, each))

    def _call(self, single: _Pass) -> None:
        ((number, instruction),) = single.instructions.items()
        results = self._results
        operands = [results[operand] if is_varying(operand) else operand for operand in instruction.operands]
        if instruction.buffer is not None:
            instruction.function(*operands, out=results[number])
        elif number in single.buffers:
            results[number][:] = instruction.function(*operands)
        else:
            results[number] = instruction.function(*operands)


def fused(program: Program) -> FusedProgram | None:
    """None for a program with lists that vary, and on a system that cannot compile."""
    if program.rows > 1:
        return None
    instructions = dict(enumerate(program.instructions, program.inputs))
    fusable, truths = _fusable(instructions)
    groups = _groups(instructions, fusable)
    last_readers = {
        operand: index
        for index, group in enumerate(groups)
        for instruction in group.values()
        for operand in filter(is_varying, instruction.operands)
    }
    last_readers |= dict.fromkeys(filter(is_varying, program.outputs), len(groups))
    read_by_loops = {operand for number in fusable for operand in filter(is_varying, instructions[number].operands)}

    passes = []
    held: dict[int, int] = {}
    free: list[int] = []
    for index, group in enumerate(groups):
        is_loop = next(iter(group)) in fusable
        writes = [number for number in group if last_readers.get(number, -1) > index]
        if not is_loop:
            # A function that makes its own array needs a buffer only to hand its result to a loop.
            writes = [number for number in writes if group[number].buffer is not None or number in read_by_loops]
        for number in writes:
            held[number] = free.pop() if free else len(held)
        loop = Loop(group, writes, truths) if is_loop else None
        routine = compiled(loop.source) if loop else None
        if loop and not routine:
            return None
        passes.append(_Pass(group, {number: held[number] for number in writes}, loop, routine))
        # Only after the pass, so that a loop never writes what it reads.
        free += [held.pop(number) for number in list(held) if last_readers[number] == index]
    return FusedProgram(program, passes, truths)


def _fusable(instructions: dict[int, Instruction]) -> tuple[set[int], set[int]]:
    """The instructions that a loop can hold, and those among them that give truths."""
    fusable: set[int] = set()
    truths: set[int] = set()
    for number, instruction in instructions.items():
        form = FORMS.get(instruction.function)
        if form is None:
            continue
        fits = [
            (operand in truths) == (position in form.truths)
            if is_varying(operand)
            else isinstance(operand, float) and position not in form.truths
            for position, operand in enumerate(instruction.operands)
        ]
        if all(fits):
            fusable.add(number)
            if form.gives_truth:
                truths.add(number)
    return fusable, truths


def _groups(instructions: dict[int, Instruction], fusable: set[int]) -> list[dict[int, Instruction]]:
    """In the order of their running: a loop, the calls that wait for it, the loop that waits for those, and so on."""
    # Even turns are loops, and odd ones calls. The inputs are there before the first.
    turns: dict[int, int] = {}
    by_turn: dict[int, list[int]] = {}
    for number, instruction in instructions.items():
        earliest = max(turns.get(operand, 0) for operand in filter(is_varying, instruction.operands))
        is_loop_turn = earliest % 2 == 0
        turns[number] = earliest if is_loop_turn == (number in fusable) else earliest + 1
        by_turn.setdefault(turns[number], []).append(number)
    groups = []
    for turn, numbers in sorted(by_turn.items()):
        length = 1 if turn % 2 else _LONGEST_LOOP
        for start in range(0, len(numbers), length):
            groups.append({number: instructions[number] for number in numbers[start : start + length]})
    return groups
