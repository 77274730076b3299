"""Monte Carlo trials of a sheet, in seeded tasks."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from stdcalc.algebra.relations import Relation, meets
from stdcalc.algebra.value import Value
from stdcalc.given import Number
from stdcalc.sheet.ledger import Criterion
from stdcalc.sheet.model import Recipe
from stdcalc.simulation import laws, seeds
from stdcalc.simulation.execution import run_tasks
from stdcalc.simulation.program import Program, compile_program
from stdcalc.simulation.tally import Portion, Tally, portion

# Large enough that threads seldom queue for the GIL, small enough to stay in the cache.
BLOCK = 2**15
TASK_SIZE = 2**18
# No generator gives a normal deviate beyond this.
_FARTHEST_DRAW = 14


@dataclass(frozen=True)
class Model:
    """The scattered inputs and a program whose outputs are the watched values, then the ranges, then `extras`."""

    inputs: tuple[Number, ...]
    program: Program
    watched: int
    ranges: int
    # The inputs whose law can leave their bounds.
    bounded: tuple[int, ...]

    @classmethod
    def of(cls, recipe: Recipe, watched: Sequence[Value], extras: Sequence[Value] = ()) -> "Model":
        inputs = tuple(number for number in recipe.numbers.values() if number.scatter)
        trees = [value.tree for value in (*watched, *recipe.ranges, *extras)]
        bounded = [
            index
            for index, number in enumerate(inputs)
            if number.scatter and not number.bounds.hold(np.array(laws.extremes(number.scatter, _FARTHEST_DRAW))).all()
        ]
        program = compile_program(recipe, [number.place.path for number in inputs], trees)
        return cls(inputs, program, len(watched), len(recipe.ranges), tuple(bounded))

    def draw(self, generator: np.random.Generator, draws: Any) -> None:
        for number, row in zip(self.inputs, draws, strict=True):
            assert number.scatter
            laws.draw(number.scatter, generator, row)

    def evaluate(self, draws: Any, workspace: Any) -> tuple[list[Any], Any, list[Any]]:
        """The watched values, whether each trial is inside the model's range, and the extras."""
        results = self.program.run(draws, workspace)
        inside = np.ones(draws.shape[1], bool)
        for condition in results[self.watched : self.watched + self.ranges]:
            if np.ndim(condition):
                inside &= condition
        for index in self.bounded:
            inside &= self.inputs[index].bounds.hold(draws[index])
        return results[: self.watched], inside, results[self.watched + self.ranges :]


@dataclass
class Counts:
    """`failures` are the trials that miss any criterion; `missed` counts each criterion alone."""

    failures: int = 0
    outside: int = 0
    missed: Any = 0
    flagged: Any = 0


@dataclass
class Outcome:
    counts: Counts = field(default_factory=Counts)
    tallies: list[Tally] = field(default_factory=list)


@dataclass(frozen=True)
class _Task:
    model: Model
    plan: seeds.Plan
    centres: tuple[float, ...]
    # Each criterion's watched value and relation. The limits are the first extras, and the flags follow.
    criteria: tuple[tuple[int, Relation], ...]

    def __call__(self, index: int) -> tuple[Counts, list[Portion]]:
        model, size, generator = self.model, self.plan.size(index), seeds.generator(self.plan.seed, seeds.TRIALS, index)
        draws, workspace = np.empty((len(model.inputs), min(BLOCK, size))), model.program.workspace(min(BLOCK, size))
        kept, filled, counts = np.empty((model.watched, size)), [0] * model.watched, Counts()
        for start in range(0, size, BLOCK):
            block = draws[:, : size - start]
            model.draw(generator, block)
            watched, inside, extras = model.evaluate(block, workspace)
            passing = inside.copy()
            for number, values in enumerate(watched):
                usable = inside & np.isfinite(values)
                passing &= usable
                values = np.broadcast_to(values, usable.shape)
                values = values if usable.all() else values[usable]
                kept[number, filled[number] : filled[number] + len(values)] = values
                filled[number] += len(values)
            counts.outside += len(passing) - int(np.count_nonzero(passing))
            met = [
                inside & meets(watched[at], relation, limit)
                for (at, relation), limit in zip(self.criteria, extras, strict=False)
            ]
            for each in met:
                passing &= each
            counts.failures += len(passing) - int(np.count_nonzero(passing))
            counts.missed += np.array([len(each) - np.count_nonzero(each) for each in met], int)
            counts.flagged += np.array([np.count_nonzero(inside & flag) for flag in extras[len(met) :]], int)
        return counts, [
            portion(row[:count], centre) for row, count, centre in zip(kept, filled, self.centres, strict=True)
        ]


def run_trials(
    recipe: Recipe,
    plan: seeds.Plan,
    watched: Sequence[Value],
    criteria: Sequence[Criterion],
    flags: Sequence[Value] = (),
) -> Outcome:
    """Tally the watched values, which include each criterion's output; count the failures and the flags."""
    model = Model.of(recipe, watched, [*(criterion.limit for criterion in criteria), *flags])
    centres = tuple(float(np.nan_to_num(value.si, posinf=0, neginf=0)) for value in watched)
    trees = [value.tree for value in watched]
    task = _Task(model, plan, centres, tuple((trees.index(each.output.tree), each.relation) for each in criteria))
    outcome = Outcome(tallies=[Tally(centre) for centre in centres])
    for counts, portions in run_tasks(task, plan.tasks):
        for name, count in vars(counts).items():
            setattr(outcome.counts, name, getattr(outcome.counts, name) + count)
        for tally, share in zip(outcome.tallies, portions, strict=True):
            tally.add(share)
    return outcome
