"""Monte Carlo trials of a sheet, in seeded tasks."""

import operator
import sys
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import reduce
from typing import Any

import numpy as np

from stdcalc.algebra.value import Value, constant
from stdcalc.sheet.model import Recipe
from stdcalc.sheet.repeating import Criterion
from stdcalc.simulation import laws, seeds
from stdcalc.simulation.binning import Binner
from stdcalc.simulation.drawing import Drawer, compiled_loop
from stdcalc.simulation.execution import run_tasks
from stdcalc.simulation.model import Model, Population
from stdcalc.simulation.program import Program, rows_apart
from stdcalc.simulation.tally import Portion, Tally, portion

# Large enough that threads seldom queue for the GIL, small enough to stay in the cache.
BLOCK = 2**15
TASK_SIZE = 2**18
# With fewer, loading the compiler takes longer than it saves. The results are the same either way.
TRIALS_THAT_REPAY_COMPILING = 2**23

_COMPARISONS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}


@dataclass(frozen=True)
class Counts:
    """Numbers of trials. A trial that lies `outside` the model's range, or has no result, is one of the `failures`."""

    failures: int = 0
    outside: int = 0
    # By watched value, the trials that miss a limit on it; by flag, those that raise it.
    missed: Any = 0
    flagged: Any = 0

    def __add__(self, other: "Counts") -> "Counts":
        return Counts(
            failures=self.failures + other.failures,
            outside=self.outside + other.outside,
            missed=self.missed + other.missed,
            flagged=self.flagged + other.flagged,
        )


@dataclass(frozen=True)
class Outcome:
    counts: Counts
    tallies: list[Tally]


def _fused(model: Model) -> Model:
    """A plain law is drawn in its standard form, and the loops stretch and shift it, in the same two operations."""
    from stdcalc.simulation.fusion import fused

    assert isinstance(model.program, Program)
    population = model.population
    scatters = list(population.scatters)
    stretches = {}
    for index, law in enumerate(scatters):
        is_on_its_own = index not in model.bounded and index not in population.dependence.members
        if is_on_its_own and (standard := laws.standard_form(law)):
            scatters[index], stretches[index] = standard
    program = fused(model.program.with_stretched_inputs(stretches))
    return (
        replace(model, population=replace(population, scatters=tuple(scatters)), program=program) if program else model
    )


class _TaskMemory:
    """What one thread needs for a task. It serves task after task, since fresh memory costs as much as the draws."""

    def __init__(self, model: Model, plan: seeds.Plan) -> None:
        compiles = plan.trials >= TRIALS_THAT_REPAY_COMPILING
        size = plan.size(0)
        self.model = _fused(model) if compiles else model
        self.draws = rows_apart(len(model.population.inputs), min(BLOCK, size))
        self.drawer = Drawer(model.population.starts_uniform, self.draws, compiled_loop() if compiles else None)
        self.workspace = self.model.program.workspace(min(BLOCK, size))
        self.kept = np.empty((model.watched, size))
        self.binner = Binner(size, compiles=compiles)


@dataclass(frozen=True)
class _Task:
    """The model's extras are the conditions of `_conditions`."""

    model: Model
    plan: seeds.Plan
    centres: tuple[float, ...]
    # The watched values that have a limit.
    limited: tuple[int, ...]
    idle_memories: list[_TaskMemory] = field(default_factory=list)

    def __reduce__(self) -> tuple[Any, ...]:
        """Memory stays on the machine that has made it."""
        return _Task, (self.model, self.plan, self.centres, self.limited)

    def __call__(self, index: int) -> tuple[Counts, list[Portion]]:
        try:
            memory = self.idle_memories.pop()
        except IndexError:
            memory = _TaskMemory(self.model, self.plan)
        outcome = self._run(index, memory)
        self.idle_memories.append(memory)
        return outcome

    def _run(self, index: int, memory: _TaskMemory) -> tuple[Counts, list[Portion]]:
        model = memory.model
        size = self.plan.size(index)
        memory.drawer.start_as(seeds.generator(self.plan.seed, seeds.TRIALS, index))
        filled = [0] * model.watched
        held: list[list[int]] = []
        for start in range(0, size, BLOCK):
            block = memory.draws if size - start >= BLOCK else memory.draws[:, : size - start]
            memory.drawer.fill(block.shape[1])
            model.population.from_standard(block)
            evaluation = model.evaluate(block, memory.workspace)
            conditions = evaluation.extras
            held.append([int(np.count_nonzero(condition)) for condition in conditions])
            for row, values in enumerate(evaluation.watched):
                usable = held[-1][row]
                is_all = usable == block.shape[1] or np.ndim(values) == 0
                memory.kept[row, filled[row] : filled[row] + usable] = values if is_all else values[conditions[row]]
                filled[row] += usable
        portions = [
            portion(memory.kept[row, : filled[row]], centre, memory.binner, overwrite=True)
            for row, centre in enumerate(self.centres)
        ]
        return self._counts(size, np.sum(held, axis=0)[model.watched :].tolist()), portions

    def _counts(self, size: int, held: list[int]) -> Counts:
        with_result, passing, *others = held
        missed = np.zeros(self.model.watched, int)
        missed[list(self.limited)] = [size - within for within in others[: len(self.limited)]]
        return Counts(size - passing, size - with_result, missed, np.array(others[len(self.limited) :], int))


def _conditions(watched: Sequence[Value], criteria: Sequence[Sequence[Criterion]]) -> list[Value]:
    """What is counted: each watched value is finite; all are; the trial passes; each value meets its `criteria`.

    As expressions, they are computed in the same loops as the values.
    """
    finite = [abs(value) < replace(constant(sys.float_info.max), dimension=value.dimension) for value in watched]
    within = [
        _all([_COMPARISONS[each.relation](each.output, each.limit) for each in on_one_value])
        for on_one_value in criteria
    ]
    return [*finite, _all(finite), _all([*finite, *within]), *within]


def _all(conditions: Sequence[Value]) -> Value:
    return reduce(operator.and_, conditions)


def run_trials(
    recipe: Recipe,
    population: Population,
    plan: seeds.Plan,
    watched: Sequence[Value],
    criteria: Sequence[Criterion],
    flags: Sequence[Value] = (),
) -> Outcome:
    """Tally the watched values, which include each criterion's output; count the failures and the flags."""
    trees = [value.tree for value in watched]
    by_row: dict[int, list[Criterion]] = {}
    for criterion in criteria:
        by_row.setdefault(trees.index(criterion.output.tree), []).append(criterion)
    model = Model.of(recipe, population, watched, [*_conditions(watched, list(by_row.values())), *flags])
    centres = tuple(float(np.nan_to_num(value.si, posinf=0, neginf=0)) for value in watched)
    counts = Counts()
    tallies = [Tally(centre) for centre in centres]
    for task_counts, portions in run_tasks(_Task(model, plan, centres, tuple(by_row)), plan.tasks):
        counts += task_counts
        for tally, task_portion in zip(tallies, portions, strict=True):
            tally.add(task_portion)
    return Outcome(counts, tallies)
