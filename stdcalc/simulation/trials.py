"""Monte Carlo trials of a sheet, in seeded tasks."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from stdcalc.algebra.relations import Relation, meets
from stdcalc.algebra.value import Value
from stdcalc.sheet.model import Recipe
from stdcalc.sheet.repeating import Criterion
from stdcalc.simulation import seeds
from stdcalc.simulation.execution import run_tasks
from stdcalc.simulation.model import Evaluation, Model, Population
from stdcalc.simulation.tally import Portion, Tally, portion

# Large enough that threads seldom queue for the GIL, small enough to stay in the cache.
BLOCK = 2**15
TASK_SIZE = 2**18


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


@dataclass(frozen=True)
class _Limit:
    """A criterion inside a task. Its limit is the model's extra of the same number."""

    watched: int
    relation: Relation


@dataclass(frozen=True)
class _Task:
    """The model's extras are the limits, then the flags."""

    model: Model
    plan: seeds.Plan
    centres: tuple[float, ...]
    limits: tuple[_Limit, ...]

    def __call__(self, index: int) -> tuple[Counts, list[Portion]]:
        model = self.model
        size = self.plan.size(index)
        generator = seeds.generator(self.plan.seed, seeds.TRIALS, index)
        draws = np.empty((len(model.population.inputs), min(BLOCK, size)))
        workspace = model.program.workspace(min(BLOCK, size))
        kept = np.empty((model.watched, size))
        filled = [0] * model.watched
        counts = Counts()
        for start in range(0, size, BLOCK):
            block = draws[:, : size - start]
            model.population.draw(generator, block)
            evaluation = model.evaluate(block, workspace)
            has_result = evaluation.inside.copy()
            for row, values in enumerate(evaluation.watched):
                is_usable = evaluation.inside & np.isfinite(values)
                has_result &= is_usable
                usable = _selected(values, is_usable)
                kept[row, filled[row] : filled[row] + len(usable)] = usable
                filled[row] += len(usable)
            counts += self._count(evaluation, has_result)
        return counts, [portion(kept[row, : filled[row]], centre) for row, centre in enumerate(self.centres)]

    def _count(self, evaluation: Evaluation, has_result: Any) -> Counts:
        passes = has_result.copy()
        within: dict[int, Any] = {}
        for limit, level in zip(self.limits, evaluation.extras, strict=False):
            is_met = meets(evaluation.watched[limit.watched], limit.relation, level)
            within[limit.watched] = within.get(limit.watched, evaluation.inside) & is_met
            passes &= is_met
        missed = [_count_false(within[row]) if row in within else 0 for row in range(self.model.watched)]
        flagged = [np.count_nonzero(evaluation.inside & flag) for flag in evaluation.extras[len(self.limits) :]]
        return Counts(_count_false(passes), _count_false(has_result), np.array(missed, int), np.array(flagged, int))


def _selected(values: Any, is_usable: Any) -> Any:
    everywhere = np.broadcast_to(values, is_usable.shape)
    return everywhere if is_usable.all() else everywhere[is_usable]


def _count_false(flags: Any) -> int:
    return len(flags) - int(np.count_nonzero(flags))


def run_trials(
    recipe: Recipe,
    population: Population,
    plan: seeds.Plan,
    watched: Sequence[Value],
    criteria: Sequence[Criterion],
    flags: Sequence[Value] = (),
) -> Outcome:
    """Tally the watched values, which include each criterion's output; count the failures and the flags."""
    model = Model.of(recipe, population, watched, [*(criterion.limit for criterion in criteria), *flags])
    centres = tuple(float(np.nan_to_num(value.si, posinf=0, neginf=0)) for value in watched)
    trees = [value.tree for value in watched]
    limits = tuple(_Limit(trees.index(criterion.output.tree), criterion.relation) for criterion in criteria)
    counts = Counts()
    tallies = [Tally(centre) for centre in centres]
    for task_counts, portions in run_tasks(_Task(model, plan, centres, limits), plan.tasks):
        counts += task_counts
        for tally, task_portion in zip(tallies, portions, strict=True):
            tally.add(task_portion)
    return Outcome(counts, tallies)
