"""Which inputs matter: the outputs at each input's extremes, and Sobol total indices."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from stdcalc.models.arrays import Floats, quiet
from stdcalc.simulation import laws, seeds
from stdcalc.simulation.execution import run_tasks
from stdcalc.simulation.model import Model


def _outputs(model: Model, draws: Any, workspace: Any) -> Floats:
    """By watched value and trial; NaN outside the model's range."""
    evaluation = model.evaluate(draws, workspace)
    return np.array([np.where(evaluation.inside & np.isfinite(row), row, np.nan) for row in evaluation.watched])


def at_extremes(model: Model) -> Floats:
    """By watched value, input, and low or high; the other inputs are nominal."""
    population = model.population
    nominal = [[number.si] for number in population.inputs]
    draws = np.repeat(nominal, 2 * len(nominal), axis=1)
    for index, law in enumerate(population.scatters):
        draws[index, 2 * index : 2 * index + 2] = laws.extremes(law)
    return _outputs(model, draws, model.program.workspace(draws.shape[1])).reshape(model.watched, -1, 2)


@dataclass(frozen=True)
class _Task:
    model: Model
    plan: seeds.Plan

    @quiet
    def __call__(self, index: int) -> Floats:
        """Count, sum and sum of squares of ½(Δf)², for each input redrawn alone and, last, for all together.

        Correlated inputs cannot be redrawn one without the other, so each stands for its whole group.
        """
        population = self.model.population
        generator = seeds.generator(self.plan.seed, seeds.SENSITIVITY, index)
        first, second = np.empty((2, len(population.inputs), self.plan.size(index)))
        population.draw(generator, first)
        population.draw(generator, second)
        workspace = self.model.program.workspace(self.plan.size(index))
        base = _outputs(self.model, first, workspace)
        sums = []
        everything = range(len(population.inputs))
        for redrawn in map(list, (*population.dependence.groups, everything)):
            mixed = [second[row] if row in redrawn else first[row] for row in everything]
            change: Any = (_outputs(self.model, mixed, workspace) - base) ** 2 / 2
            sums.append([np.isfinite(change).sum(axis=1), np.nansum(change, axis=1), np.nansum(change**2, axis=1)])
        return np.array(sums)


@quiet
def total_indices(model: Model, plan: seeds.Plan) -> tuple[Floats, Floats]:
    """Jansen's estimator, by watched value and input, and a standard error that errs on the large side."""
    sums = np.sum(list(run_tasks(_Task(model, plan), plan.tasks)), axis=0)
    count, total, total_of_squares = np.moveaxis(sums, 1, 0)
    mean = total / count
    variance_of_mean = np.maximum(total_of_squares / count - mean**2, 0) / count
    index = mean[:-1] / mean[-1]
    error = np.sqrt(variance_of_mean[:-1] + index**2 * variance_of_mean[-1]) / mean[-1]
    return index.T, error.T
