"""Drawing damage paths up to their first crossing of the limit. Time is in blocks."""

import math
from dataclasses import dataclass

import numpy as np

from stdcalc.models.arrays import Floats
from stdcalc.models.damage import DamageLaw
from stdcalc.models.increments import IncrementLaw

_MOST_STEPS, _WINDOW = 2048, 32
_LONGEST_IN_MEDIANS = 20
_SCORE_REACH, _SCORE_POINTS = 8.0, 16385


@dataclass(frozen=True)
class Walk:
    """Correlated normal scores, each mapped to the increment law. A step is one block, or several in a long life.

    `mixing` is the Cholesky factor of the scores' correlation; None if they are independent.
    """

    limit: float
    increment: IncrementLaw
    step: int
    steps: int
    mixing: Floats | None
    straight: bool
    quantiles: Floats

    @classmethod
    def of(cls, law: DamageLaw, increment_law: str) -> "Walk":
        correlation = law.correlation
        horizon = np.fmin(
            2 * law.life_at_reserve(-6.5), _LONGEST_IN_MEDIANS * law.median if correlation.r else math.inf
        )
        horizon = min(float(horizon), 1000 * law.median) + 10
        step = math.ceil(horizon / _MOST_STEPS) if correlation.r < 1 else 1
        steps = min(math.ceil(horizon / step), _MOST_STEPS)
        increment = IncrementLaw(increment_law, step * law.mean, law.sd * math.sqrt(correlation.variance(float(step))))
        wanted = correlation.of_steps(step, steps)
        mixing = None
        if correlation.r < 1 and np.abs(wanted[1:]).max() > 1e-9:
            lags = np.abs(np.subtract.outer(np.arange(steps), np.arange(steps)))
            mixing = _factor(increment.score_correlation(wanted)[lags])
        quantiles = increment.from_score(np.linspace(-_SCORE_REACH, _SCORE_REACH, _SCORE_POINTS))
        return cls(law.limit, increment, step, steps, mixing, correlation.r == 1, quantiles)

    def _increments(self, scores: Floats) -> Floats:
        if self.increment.name != "gamma":
            return np.asarray(self.increment.from_score(scores))
        # The gamma quantile costs microseconds, so it is read from a table.
        position = (np.clip(scores, -7.99, 7.99) + _SCORE_REACH) * ((_SCORE_POINTS - 1) / (2 * _SCORE_REACH))
        index = position.astype(np.intp)
        return np.asarray(
            self.quantiles[index] + (position - index) * (self.quantiles[index + 1] - self.quantiles[index])
        )

    def lives(self, generator: np.random.Generator, count: int) -> Floats:
        """Interpolated within the crossing step; infinite for a path that does not cross within the horizon."""
        if self.straight:
            rate = self._increments(generator.standard_normal(count))
            return np.where(rate > 1e-100 * self.limit, self.limit / np.maximum(rate, 1e-100 * self.limit), np.inf)
        lives, alive, level = np.full(count, np.inf), np.arange(count), np.zeros(count)
        noise = np.empty((count, 0))
        for start in range(0, self.steps, _WINDOW):
            scores = generator.standard_normal((len(alive), min(_WINDOW, self.steps - start)))
            if self.mixing is not None:
                noise = np.hstack([noise, scores])
                scores = noise @ self.mixing[start : start + _WINDOW, : start + _WINDOW].T
            increments = self._increments(scores)
            sums = level[:, None] + np.cumsum(increments, axis=1)
            past = sums >= self.limit
            crossed = past.any(axis=1)
            rows, first = np.flatnonzero(crossed), past[crossed].argmax(axis=1)
            overshoot = (sums[rows, first] - self.limit) / increments[rows, first]
            lives[alive[rows]] = self.step * (start + first + 1 - overshoot)
            alive, level = alive[~crossed], sums[~crossed, -1]
            noise = noise[~crossed] if self.mixing is not None else noise
            if not len(alive):
                break
        return lives

    def sample_paths(self, generator: np.random.Generator, count: int, blocks: float) -> tuple[Floats, Floats]:
        """Times and whole paths, for a figure."""
        steps = math.ceil(blocks / self.step) if self.straight else min(math.ceil(blocks / self.step), self.steps)
        if self.straight:
            return np.array([0.0, steps]), self._increments(generator.standard_normal((count, 1))) * [0, steps]
        scores = generator.standard_normal((count, steps))
        if self.mixing is not None:
            scores = scores @ self.mixing[:steps, :steps].T
        sums = np.cumsum(self._increments(scores), axis=1)
        return self.step * np.arange(steps + 1.0), np.hstack([np.zeros((count, 1)), sums])


def _factor(correlation: Floats) -> Floats:
    """A smooth correlation is singular to rounding, and a mapped one may be slightly indefinite."""
    jitter = 1e-7 * np.eye(len(correlation))
    try:
        return np.linalg.cholesky(correlation + jitter)
    except np.linalg.LinAlgError:
        values, vectors = np.linalg.eigh(correlation)
        repaired = (vectors * np.maximum(values, 0)) @ vectors.T
        size = np.sqrt(np.diag(repaired))
        return np.linalg.cholesky(repaired / np.outer(size, size) + jitter)
