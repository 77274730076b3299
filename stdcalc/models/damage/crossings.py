"""Drawing damage paths up to their first crossing of the limit. Lives are in blocks."""

import math
from dataclasses import dataclass, replace

import numpy as np

from stdcalc.models.arrays import Floats
from stdcalc.models.damage.increments import IncrementLaw
from stdcalc.models.damage.law import Clock, DamageLaw

_MOST_STEPS = 2048
# Steps drawn at once, before the paths that have crossed are set aside.
_WINDOW = 32
_LONGEST_IN_MEDIANS = 20
_SCORE_REACH = 8.0
_SCORE_POINTS = 16385


@dataclass(frozen=True)
class Walk:
    """Correlated normal scores, each mapped to the increment law. A step is one unit of the clock, or several.

    `mixing` is the Cholesky factor of the scores' correlation; None if they are independent.
    `quantiles` are of the increment, at evenly spaced scores. With r = 1 a path `is_straight`, and its
    one increment is its slope.
    """

    law: DamageLaw
    increment: IncrementLaw
    step: int
    steps: int
    mixing: Floats | None
    is_straight: bool
    quantiles: Floats

    @classmethod
    def of(cls, law: DamageLaw, increment_law: str) -> "Walk":
        correlation = law.correlation
        on_clock = replace(law, clock=Clock())
        longest = _LONGEST_IN_MEDIANS * on_clock.median if correlation.r else math.inf
        all_failed = 2 * on_clock.life_at_reserve(-6.5)
        horizon = min(float(np.fmin(all_failed, longest)), 1000 * on_clock.median) + 10
        step = math.ceil(horizon / _MOST_STEPS) if correlation.r < 1 else 1
        steps = min(math.ceil(horizon / step), _MOST_STEPS)
        increment = IncrementLaw(increment_law, step * law.mean, law.sd * math.sqrt(correlation.variance(float(step))))
        wanted = correlation.of_steps(step, steps)
        mixing = None
        if correlation.r < 1 and np.abs(wanted[1:]).max() > 1e-9:
            lags = np.abs(np.subtract.outer(np.arange(steps), np.arange(steps)))
            mixing = _cholesky_factor(increment.score_correlation(wanted)[lags])
        quantiles = increment.from_score(np.linspace(-_SCORE_REACH, _SCORE_REACH, _SCORE_POINTS))
        return cls(law, increment, step, steps, mixing, is_straight=correlation.r == 1, quantiles=quantiles)

    def _increments(self, scores: Floats) -> Floats:
        if self.increment.name != "gamma":
            return np.asarray(self.increment.from_score(scores))
        # The gamma quantile costs microseconds, so it is read from a table.
        position = (np.clip(scores, -7.99, 7.99) + _SCORE_REACH) * ((_SCORE_POINTS - 1) / (2 * _SCORE_REACH))
        index = position.astype(np.intp)
        rise = self.quantiles[index + 1] - self.quantiles[index]
        return np.asarray(self.quantiles[index] + (position - index) * rise)

    def _starts(self, generator: np.random.Generator, count: int) -> Floats:
        return self.law.start_sd * generator.standard_normal(count) if self.law.start_sd else np.zeros(count)

    def lives(self, generator: np.random.Generator, count: int) -> Floats:
        """Interpolated within the crossing step; infinite for a path that does not cross within the horizon."""
        starts = self._starts(generator, count)
        taus = self._straight_crossings(generator, starts) if self.is_straight else self._crossings(generator, starts)
        return np.where(starts >= self.law.limit, 0.0, self.law.clock.blocks(np.maximum(taus, 0)))

    def _straight_crossings(self, generator: np.random.Generator, starts: Floats) -> Floats:
        rates = self._increments(generator.standard_normal(len(starts)))
        least = 1e-100 * self.law.limit
        return np.where(rates > least, (self.law.limit - starts) / np.maximum(rates, least), np.inf)

    def _crossings(self, generator: np.random.Generator, starts: Floats) -> Floats:
        taus = np.full(len(starts), np.inf)
        alive = np.arange(len(starts))
        level = starts
        noise = np.empty((len(starts), 0))
        for done in range(0, self.steps, _WINDOW):
            scores = generator.standard_normal((len(alive), min(_WINDOW, self.steps - done)))
            if self.mixing is not None:
                noise = np.hstack([noise, scores])
                scores = noise @ self.mixing[done : done + _WINDOW, : done + _WINDOW].T
            increments = self._increments(scores)
            sums = level[:, None] + np.cumsum(increments, axis=1)
            is_past = sums >= self.law.limit
            has_crossed = is_past.any(axis=1)
            rows = np.flatnonzero(has_crossed)
            first = is_past[has_crossed].argmax(axis=1)
            with np.errstate(all="ignore"):
                overshoot = (sums[rows, first] - self.law.limit) / increments[rows, first]
            taus[alive[rows]] = self.step * (done + first + 1 - overshoot)
            alive = alive[~has_crossed]
            level = sums[~has_crossed, -1]
            if self.mixing is not None:
                noise = noise[~has_crossed]
            if not len(alive):
                break
        return taus

    def sample_paths(self, generator: np.random.Generator, count: int, blocks: float) -> tuple[Floats, Floats]:
        """Times in blocks, and the damage of whole paths at them, for a figure."""
        starts = self._starts(generator, count)[:, None]
        end = float(self.law.clock.at(blocks))
        if self.is_straight:
            taus = np.linspace(0, math.ceil(end), 60)
            return self.law.clock.blocks(taus), starts + self._increments(generator.standard_normal((count, 1))) * taus
        steps = min(math.ceil(end / self.step), self.steps)
        scores = generator.standard_normal((count, steps))
        if self.mixing is not None:
            scores = scores @ self.mixing[:steps, :steps].T
        sums = np.cumsum(np.hstack([starts, self._increments(scores)]), axis=1)
        return self.law.clock.blocks(self.step * np.arange(steps + 1.0)), sums


def _cholesky_factor(correlation: Floats) -> Floats:
    """A smooth correlation is singular to rounding, and a mapped one may be slightly indefinite."""
    jitter = 1e-7 * np.eye(len(correlation))
    try:
        return np.linalg.cholesky(correlation + jitter)
    except np.linalg.LinAlgError:
        values, vectors = np.linalg.eigh(correlation)
        repaired = (vectors * np.maximum(values, 0)) @ vectors.T
        size = np.sqrt(np.diag(repaired))
        return np.linalg.cholesky(repaired / np.outer(size, size) + jitter)
