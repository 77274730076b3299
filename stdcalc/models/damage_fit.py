"""Maximum likelihood on the increments of measured wear paths, and what follows for each unit. Time is in blocks."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

from stdcalc import limits
from stdcalc.errors import UnplacedError
from stdcalc.models.arrays import Floats, Indices, quiet
from stdcalc.models.damage import Correlation, DamageLaw
from stdcalc.models.search import maximise


@dataclass(frozen=True)
class Path:
    """One unit's damage, rising towards the limit, at times that start from 0."""

    times: Floats
    damage: Floats


@dataclass(frozen=True)
class PathFit:
    correlation: Correlation
    mean: float
    sd: float
    log_likelihood: float
    free: tuple[str, ...] = ()
    at_edge: tuple[str, ...] = ()

    @property
    def parameters(self) -> int:
        return 2 + len(self.free)


class _Batch:
    """The units with one number of inspections. Units on the same schedule share a covariance matrix."""

    def __init__(self, units: list[int], paths: Sequence[Path], rate: float) -> None:
        self.units = np.array(units)
        self.times, schedule = np.unique([paths[unit].times for unit in units], axis=0, return_inverse=True)
        self.schedule: Indices = schedule.ravel()
        self.steps = np.diff(self.times)
        # Centred on the overall rate, so that the sums of squares do not cancel.
        self.centred = np.diff([paths[unit].damage for unit in units]) - rate * self.steps[self.schedule]
        self.counts = np.bincount(self.schedule)
        members = [self.centred[self.schedule == index] for index in range(len(self.times))]
        self.sums = np.array([group.sum(axis=0) for group in members])
        self.products = np.array([group.T @ group for group in members])
        lags = np.abs(self.times[:, :, None] - self.times[:, None, :])
        self._lags, where = np.unique(lags, return_inverse=True)
        self._where = where.reshape(lags.shape)

    def precision(self, correlation: Correlation) -> tuple[Floats, Floats]:
        """The inverse covariance of the increments per S², and its log-determinant's negative, for each schedule."""
        covariance = -np.diff(np.diff(correlation.variance(self._lags)[self._where], axis=1), axis=2) / 2
        pivots = np.einsum("gii->gi", np.linalg.cholesky(covariance))
        if not np.all(pivots**2 > 1e-11 * np.einsum("gii->gi", covariance)):
            raise np.linalg.LinAlgError
        return np.linalg.inv(covariance), 2 * np.log(pivots).sum(axis=1)


class Paths:
    def __init__(self, paths: Sequence[Path]) -> None:
        self.paths = paths
        by_length = defaultdict(list)
        for unit, path in enumerate(paths):
            by_length[len(path.times) - 1].append(unit)
        by_length.pop(0, None)
        schedules = {path.times.tobytes(): len(path.times) for path in paths}
        if (
            sum(len(path.times) ** 2 for path in paths) > limits.PATH_WORK
            or sum(length**2 for length in schedules.values()) > limits.PATH_SCHEDULE_WORK
        ):
            raise UnplacedError(
                "the paths have too many inspections to fit a correlation; keep every second or tenth one"
            )
        self.steps = np.concatenate([np.diff(path.times) for path in paths])
        self.increments = np.concatenate([np.diff(path.damage) for path in paths])
        self.rate = float(self.increments.sum() / self.steps.sum())
        self._batches = [_Batch(units, paths, self.rate) for units in by_length.values()]

    @property
    def each_straight(self) -> bool:
        rates = [np.diff(path.damage) / np.diff(path.times) for path in self.paths if len(path.times) > 1]
        return all(np.ptp(own) <= 1e-9 * abs(self.rate) for own in rates)

    def _regress(self, correlation: Correlation, degree: int) -> tuple[Floats, Floats, float, float]:
        """Generalised least squares of a polynomial mean path: coefficients, information, residual, log-determinant."""
        information, moment, squares, log_determinant = np.zeros((degree, degree)), np.zeros(degree), 0.0, 0.0
        for batch in self._batches:
            precision, logs = batch.precision(correlation)
            design = np.stack([np.diff(batch.times**power) for power in range(1, degree + 1)], axis=2)
            weighted = precision @ design
            information += np.einsum("g,gia,gib->ab", batch.counts, design, weighted)
            moment += np.einsum("gi,gia->a", batch.sums, weighted)
            squares += float(np.sum(precision * batch.products))
            log_determinant += float(batch.counts @ logs)
        coefficients = np.linalg.solve(information, moment)
        return coefficients, information, squares - float(coefficients @ moment), log_determinant

    @quiet
    def given(self, correlation: Correlation) -> PathFit:
        """m and S have closed forms once the correlation is known."""
        count = len(self.increments)
        try:
            (shift,), _, residual, log_determinant = self._regress(correlation, 1)
        except np.linalg.LinAlgError:
            return PathFit(correlation, math.nan, math.nan, -math.inf)
        value = -(count * (np.log(2 * math.pi * residual / count) + 1) + log_determinant) / 2
        return PathFit(
            correlation, self.rate + shift, np.sqrt(residual / count), value if np.isfinite(value) else -math.inf
        )

    def fit(self, model: str, free: Sequence[str], stated: Mapping[str, float]) -> PathFit:
        span, step = max(path.times[-1] for path in self.paths), float(np.median(self.steps))
        slowest, fastest = math.log(1e-3 / span), math.log(20 / step)
        power = 2 if model == "gaussian" else 1
        # r is searched as −ln(1 − r), α as its logarithm; a faster β than this would look like a slower one.
        ranges = {"r": (0.0, 14.0), "alpha": (power * slowest, power * fastest), "beta": (0.01 / span, math.pi / step)}
        if model == "exponential":
            ranges["alpha"] = (min(slowest, 0), math.log(20))

        def at(point: Floats) -> PathFit:
            natural: dict[str, Any] = {"r": lambda x: -math.expm1(-x), "alpha": math.exp, "beta": float}
            values = {name: natural[name](x) + 0.0 for name, x in zip(free, point, strict=True)}
            return self.given(Correlation(model, **stated, **values))

        point = maximise(lambda x: at(x).log_likelihood, [ranges[name] for name in free]) if free else np.array([])
        best = at(point)
        at_edge = tuple(name for name, x in zip(free, point, strict=True) if x in ranges[name])
        return PathFit(best.correlation, best.mean, best.sd, best.log_likelihood, tuple(free), at_edge)

    @quiet
    def bend_probability(self, correlation: Correlation) -> float:
        """The two-sided p-value of a quadratic term in the mean path; 1 where it cannot be tested."""
        freedom = len(self.increments) - 2
        try:
            coefficients, information, residual, _ = self._regress(correlation, 2)
            t = coefficients[1] / np.sqrt(np.linalg.inv(information)[1, 1] * max(residual, 0) / freedom)
        except (np.linalg.LinAlgError, ZeroDivisionError):
            return 1.0
        return float(np.nan_to_num(2 * special.stdtr(freedom, -abs(t)), nan=1.0))

    def standardised(self, fit: PathFit) -> Floats:
        return np.asarray(
            (self.increments - fit.mean * self.steps) / (fit.sd * np.sqrt(fit.correlation.variance(self.steps)))
        )

    def sample_correlation(self, fit: PathFit, most_lags: int) -> Floats:
        """Between increments of one unit that lie 0, 1, … inspections apart, about the common mean."""
        scores = self.standardised(fit)
        unit = np.repeat(np.arange(len(self.paths)), [len(path.times) - 1 for path in self.paths])
        values = []
        for lag in range(min(most_lags, len(scores) - 1) + 1):
            pairs = (scores[lag:] * scores[: len(scores) - lag])[unit[lag:] == unit[: len(unit) - lag]]
            if len(pairs) < 3:
                break
            values.append(pairs.mean() / np.mean(scores**2))
        return np.array(values)

    @quiet
    def residual_lives(self, fit: PathFit, remaining: Floats, reserve: float) -> Floats:
        """For each unit, the further time at which its reserve, given its own path, falls to `reserve`."""
        lives = np.zeros(len(self.paths))
        for unit, path in enumerate(self.paths):
            if len(path.times) == 1 and remaining[unit] > 0:
                lives[unit] = DamageLaw(remaining[unit], fit.mean, fit.sd, fit.correlation).life_at_reserve(reserve)
        for batch in self._batches:
            lives[batch.units] = self._batch_lives(batch, fit, remaining[batch.units], reserve)
        return np.where(remaining > 0, lives, 0.0)

    def _batch_lives(self, batch: _Batch, fit: PathFit, remaining: Floats, reserve: float) -> Floats:
        variance, precision = fit.correlation.variance, batch.precision(fit.correlation)[0]
        precision = precision[batch.schedule] if len(precision) > 1 else precision
        ago = (batch.times[:, -1:] - batch.times)[batch.schedule]
        past, surprise = variance(ago), batch.centred - (fit.mean - self.rate) * batch.steps[batch.schedule]

        def excess(further: Floats) -> Any:
            link = -np.diff(variance(ago + further[:, None]) - past) / 2
            weights = link @ precision[0] if len(precision) == 1 else np.einsum("ui,uij->uj", link, precision)
            expected = fit.mean * further + np.sum(weights * surprise, axis=1)
            spread = fit.sd * np.sqrt(np.maximum(variance(further) - np.sum(weights * link, axis=1), 1e-300))
            return (remaining - expected) / spread - reserve

        return _first_fall(excess, remaining / fit.mean)


def _first_fall(excess: Any, guess: Floats) -> Floats:
    """Where `excess` first turns negative, by doubling and then bisection; NaN if not within 10⁴ guesses."""
    low, high = np.zeros(len(guess)), np.abs(guess) / 1024 + 1e-300
    for _ in range(24):
        rising = excess(high) > 0
        if not rising.any():
            break
        low, high = np.where(rising, high, low), np.where(rising, 2 * high, high)
    for _ in range(50):
        middle = (low + high) / 2
        before = excess(middle) > 0
        low, high = np.where(before, middle, low), np.where(before, high, middle)
    return np.where(rising, np.nan, high)
