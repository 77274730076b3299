"""Which inputs matter: the outputs at each input's extremes, and Sobol total indices."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from stdcalc.models.arrays import Floats, quiet
from stdcalc.simulation import laws, seeds
from stdcalc.simulation.execution import run_tasks
from stdcalc.simulation.trials import Model


def _outputs(model: Model, draws: Floats) -> Floats:
    """By watched value and trial; NaN outside the model's range."""
    watched, inside, _ = model.evaluate(draws, model.program.workspace(draws.shape[1]))
    return np.array([np.where(inside & np.isfinite(values), values, np.nan) for values in watched])


def at_extremes(model: Model) -> Floats:
    """By watched value, input, and low or high; the other inputs are nominal."""
    draws = np.repeat([[number.si] for number in model.inputs], 2 * len(model.inputs), axis=1)
    for index, number in enumerate(model.inputs):
        assert number.scatter
        draws[index, 2 * index : 2 * index + 2] = laws.extremes(number.scatter)
    return _outputs(model, draws).reshape(model.watched, -1, 2)


@dataclass(frozen=True)
class _Task:
    model: Model
    plan: seeds.Plan

    @quiet
    def __call__(self, index: int) -> Floats:
        """Count, sum and sum of squares of ½(Δf)², for each input redrawn alone and, last, for all together."""
        model, generator = self.model, seeds.generator(self.plan.seed, seeds.SENSITIVITY, index)
        first, second = np.empty((2, len(model.inputs), self.plan.size(index)))
        model.draw(generator, first)
        model.draw(generator, second)
        base, sums = _outputs(model, first), []
        for redrawn in [*range(len(model.inputs)), slice(None)]:
            mixed = first.copy()
            mixed[redrawn] = second[redrawn]
            change: Any = (_outputs(model, mixed) - base) ** 2 / 2
            sums.append([np.isfinite(change).sum(axis=1), np.nansum(change, axis=1), np.nansum(change**2, axis=1)])
        return np.array(sums)


@quiet
def total_indices(model: Model, plan: seeds.Plan) -> tuple[Floats, Floats]:
    """Jansen's estimator, by watched value and input, and a standard error that errs on the large side."""
    count, first, second = np.moveaxis(np.sum(list(run_tasks(_Task(model, plan), plan.tasks)), axis=0), 1, 0)
    mean = first / count
    variance = np.maximum(second / count - mean**2, 0) / count
    index = mean[:-1] / mean[-1]
    return index.T, (np.sqrt(variance[:-1] + index**2 * variance[-1]) / mean[-1]).T
