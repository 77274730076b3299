"""The damage process that observed lives imply: maximum likelihood, and lower bounds. Time is in blocks.

Lives show only the shape of F(n) = Φ((n/μ − 1)/(c·√v(n))), where μ is the median, c the deviation of the damage at the
median over the limit, and v(n) = V(n)/V(μ). The limit is 1 here.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
from scipy import special

from stdcalc.models.arrays import Flags, Floats, Indices, quiet
from stdcalc.models.damage.akaike import Candidate
from stdcalc.models.damage.bounds import Bounds
from stdcalc.models.damage.grids import shares
from stdcalc.models.damage.law import FASTEST_DISCRETE_DECAY, Correlation, DamageLaw
from stdcalc.models.damage.misfits import Misfit, misfit_against
from stdcalc.models.damage.pivots import DRAWS, SEED
from stdcalc.models.life.log_rank import log_rank_p_value
from stdcalc.models.life.records import Records
from stdcalc.models.search import climb

# More distinct times than this are gathered into as many narrow classes for the bounds.
_MOST_CLASSES = 300
_ADAPTATIONS = 3
_TAIL_FREEDOM = 4


@dataclass(frozen=True)
class Lives:
    """Distinct times above 0 in rising order, with the number of units that failed at each, and that still ran."""

    times: Floats
    failed: Floats
    running: Floats

    @classmethod
    def of(cls, times: Floats, has_failed: Flags, counts: Floats) -> "Lives":
        is_used = (times > 0) & (counts > 0)
        distinct, which = np.unique(times[is_used], return_inverse=True)
        failed = np.bincount(which, (counts * has_failed)[is_used]).astype(float)
        return cls(distinct, failed, np.bincount(which, counts[is_used]) - failed)

    @property
    def counts(self) -> Floats:
        return self.failed + self.running

    def distribution(self) -> Floats:
        """Kaplan and Meier's estimate of F at each time."""
        at_risk = np.cumsum(self.counts[::-1])[::-1]
        return 1 - np.cumprod(1 - self.failed / at_risk)

    def in_classes(self) -> "Lives":
        if len(self.times) <= _MOST_CLASSES:
            return self
        # Half of the edges keep the classes narrow in the tails, and half in the bulk.
        evenly = np.geomspace(self.times[0], self.times[-1], _MOST_CLASSES // 2)
        edges = np.union1d(evenly, np.quantile(self.times, np.linspace(0, 1, _MOST_CLASSES // 2)))
        which = np.unique(np.searchsorted(edges, self.times), return_inverse=True)[1]
        times = np.bincount(which, self.counts * self.times) / np.bincount(which, self.counts)
        return Lives(
            times, np.bincount(which, self.failed).astype(float), np.bincount(which, self.running).astype(float)
        )


@dataclass(frozen=True)
class LivesFit(Candidate):
    law: DamageLaw
    log_likelihood: float
    free: tuple[str, ...]
    at_edge: tuple[str, ...]

    @property
    def correlation(self) -> Correlation:
        return self.law.correlation


def _log_likelihood(lives: Lives, reserves: Floats, declines: Floats) -> Any:
    """From the reserve at each time and minus its slope, which may have a row for each of many laws."""
    has_failures = lives.failed > 0
    has_running = lives.running > 0
    log_density = np.log(declines[..., has_failures]) - (reserves[..., has_failures] ** 2 + math.log(2 * math.pi)) / 2
    log_survival = special.log_ndtr(reserves[..., has_running])
    return log_density @ lives.failed[has_failures] + log_survival @ lives.running[has_running]


def _log_likelihood_of_law(lives: Lives, law: DamageLaw) -> float:
    return float(_log_likelihood(lives, law.reserve(lives.times), law.reserve_decline(lives.times)))


@quiet
def fit_lives(lives: Lives, stated: Correlation, free: tuple[str, ...]) -> LivesFit:
    """`free` may name r and alpha. r is sought as the lasting share of the variance at the median."""
    centre = math.log(np.average(lives.times, weights=lives.failed))
    spread = math.sqrt(np.average((np.log(lives.times) - centre) ** 2, weights=lives.failed))
    # The median moves in units of that spread, so that the search is as well scaled for a narrow law.
    ranges = {"median": (-3 / spread, 9 / spread), "cv": (-3.0, 9.0), "r": (0.0, 1.0), "alpha": (-5.0, 8.0)}
    names = ("median", "cv", *free)

    def law_at(point: Floats) -> DamageLaw:
        found = dict(zip(names, map(float, point), strict=True))
        median = math.exp(centre + spread * found["median"])
        correlation = stated
        if "alpha" in found:
            correlation = replace(correlation, alpha=min(math.exp(found["alpha"]) / median, FASTEST_DISCRETE_DECAY))
        if "r" in found:
            lasting = found["r"] * float(replace(correlation, r=0.0).variance(median)) / median**2
            correlation = replace(correlation, r=lasting / (lasting + 1 - found["r"]))
        sd = spread * math.exp(found["cv"]) / math.sqrt(correlation.variance(median))
        return DamageLaw(1.0, 1 / median, sd, correlation)

    def log_likelihood(sample: Lives, point: Floats) -> float:
        return _log_likelihood_of_law(sample, law_at(point))

    bounds = [ranges[name] for name in names]
    classes = lives.in_classes()
    point = np.array([0.0, 0.0, *(0.5 for _ in free)])
    # Censoring makes a long ridge, so the search starts again from where it stopped.
    for sample in (classes, classes, lives):
        point = climb(partial(log_likelihood, sample), bounds, point)
    at_edge = tuple(name for name, x in zip(names, point, strict=True) if x in ranges[name])
    return LivesFit(law_at(point), log_likelihood(lives, point), free, at_edge)


@quiet
def worst_group_of_lives(
    records: Records, groups: Indices, law: DamageLaw, ages: Sequence[float], level: float
) -> Misfit:
    """Whether groups of units differ in life, by the log-rank test at about this level.

    The worst group has the most failures over its fitted hazard. Its law is the pooled one with its own damage rate.
    """
    hazards = records.count * -special.log_ndtr(law.reserve(records.time))
    ratios = np.bincount(groups, records.count * records.failed) / np.bincount(groups, hazards)
    worst = int(np.argmax(np.nan_to_num(ratios)))
    own = records.rows(groups == worst)
    lives = Lives.of(own.time, own.failed, own.count)

    def law_at(point: Floats) -> DamageLaw:
        return replace(law, mean=law.mean * math.exp(point[0]), sd=law.sd * math.exp(point[0]))

    own_law = law_at(climb(lambda point: _log_likelihood_of_law(lives, law_at(point)), [(0.0, 5.0)], np.zeros(1)))
    return replace(misfit_against(law, own_law, ages, log_rank_p_value(records, groups, level)), culprit=worst)


@dataclass(frozen=True)
class _Laws:
    """Many laws at once, as columns. `lasting` is the share of the variance at the median that `fading` lacks."""

    fading: Correlation
    median: Floats
    cv: Floats
    lasting: Floats

    def _shape(self, n: Any) -> Floats:
        faded = self.fading.variance(n) / self.fading.variance(self.median)
        return np.asarray((1 - self.lasting) * faded + self.lasting * (n / self.median) ** 2)

    @quiet
    def reserves(self, n: Any) -> Floats:
        return np.asarray(np.squeeze((1 - n / self.median) / (self.cv * np.sqrt(self._shape(n)))))

    def declines(self, n: Floats) -> Floats:
        shape = self._shape(n)
        faded = self.fading.slope(n) / self.fading.variance(self.median)
        slope = (1 - self.lasting) * faded + 2 * self.lasting * n / self.median**2
        return np.asarray((1 / self.median + (1 - n / self.median) * slope / (2 * shape)) / (self.cv * np.sqrt(shape)))


def lives_bounds(lives: Lives, law: DamageLaw, is_r_free: bool, confidence: float) -> Bounds:
    """Laws are drawn in proportion to their likelihood, evenly in ln μ, ln c and the lasting share.

    For a law of location and scale this gives the exact bound. With r free, any correlation that fades lies between
    the independent and the constant one, so those two span the draws.
    """
    fading = Correlation() if is_r_free else law.correlation
    centre = np.log([law.median, float(law.spread(law.median))])
    return Bounds(law, [_draw(lives.in_classes(), fading, centre, is_r_free)], confidence)


@quiet
def _draw(lives: Lives, fading: Correlation, centre: Floats, is_r_free: bool) -> _Laws:
    """By importance sampling from a Student's t that is adapted to the likelihood. The share is drawn as its score."""
    generator = np.random.default_rng(SEED)
    student = generator.standard_normal((DRAWS, 3)) / np.sqrt(
        generator.chisquare(_TAIL_FREEDOM, (DRAWS, 1)) / _TAIL_FREEDOM
    )
    log_proposal = -(_TAIL_FREEDOM + 3) / 2 * np.log1p((student**2).sum(axis=1) / _TAIL_FREEDOM)
    # A point is ln μ, ln c and the score of the share. `root` is the Cholesky factor of their covariance.
    error = 1.5 / math.sqrt(lives.failed.sum())
    mean = np.r_[centre, 0.0]
    root = np.diag([error * math.exp(centre[1]), error, 1.0])

    def laws_at(points: Floats) -> _Laws:
        lasting = special.ndtr(points[:, 2:]) if is_r_free else np.zeros((len(points), 1))
        return _Laws(fading, np.exp(points[:, :1]), np.exp(points[:, 1:2]), lasting)

    for _ in range(_ADAPTATIONS + 1):
        points = mean + student @ root.T
        laws = laws_at(points)
        logs = _log_likelihood(lives, laws.reserves(lives.times), laws.declines(lives.times)) - points[:, 2] ** 2 / 2
        # Few failures among many survivors leave the likelihood level towards an endless life.
        is_plausible = np.isfinite(logs) & (points[:, 0] < math.log(1e4 * lives.times[-1]))
        weights = shares(np.where(is_plausible, logs - log_proposal, -np.inf))
        mean = weights @ points
        scatter = (points - mean).T @ ((points - mean) * weights[:, None])
        root = np.linalg.cholesky(scatter + 0.02 * root @ root.T)
    chosen = np.searchsorted(np.cumsum(weights), (np.arange(DRAWS) + 0.5) / DRAWS)
    return laws_at(points[np.minimum(chosen, DRAWS - 1)])
