"""What records say of life, in three forms: a free shape, a known shape, and several failure modes together.

Each gives a law and the lower confidence bound of any answer. Ages are in the unit of the records.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from scipy import special

from stdcalc.models.arrays import Floats, quiet
from stdcalc.models.life.answers import LEAST_HAZARD, Answer, Chance, GammaLife, Reliability, Scale
from stdcalc.models.life.exposure import Exposure
from stdcalc.models.life.fit import Fit
from stdcalc.models.life.laws import LAWS, LifeLaw, Lifetime
from stdcalc.models.life.likelihood import Likelihood
from stdcalc.models.life.modes import CompetingModes
from stdcalc.models.life.profile_bounds import ProfileBounds
from stdcalc.models.life.records import Records

# Half the 95 % point of χ² with one degree of freedom: the records do not tell laws apart that are this close.
PLAUSIBLE_DROP = 1.92

# A scale is looked for up to e^64 times the longest time, and as far below it.
_LOG_SCALE_STEPS = (0.25, 1, 4, 16, 64)


class Estimate(ABC):
    @property
    @abstractmethod
    def law(self) -> Lifetime | None:
        """None if the records give a bound and no estimate."""

    @abstractmethod
    def least(self, answer: Answer, ages: Floats) -> Floats:
        """The safety of the answer's lower bound at each age."""

    def has_bound_of(self, answer: Answer) -> bool:
        return True


class OneLaw(Estimate):
    """An estimate by a single law, whose scale has bounds too."""

    @property
    @abstractmethod
    def law(self) -> LifeLaw | None: ...

    @abstractmethod
    def scale_lower(self) -> float: ...

    @abstractmethod
    def scale_upper(self) -> float:
        """Infinite where the records set no limit."""


class FreeShape(OneLaw):
    """The first of `fits` is the chosen law. A bound of a life is the least that any of them gives."""

    def __init__(self, fits: list[Fit], confidence: float, *, modified: bool = True) -> None:
        self.fits = fits
        self._profiles = [ProfileBounds(fit, confidence, modified=modified) for fit in fits]

    @property
    def law(self) -> LifeLaw:
        return self.fits[0].law

    def least(self, answer: Answer, ages: Floats) -> Floats:
        bounds = [profile.least(lambda law: answer.safety(law, ages[:, None])).value for profile in self._profiles]
        least: Floats = np.min(bounds, axis=0)
        return least

    def scale_lower(self) -> float:
        """Of the chosen law alone, since each law's scale means something else."""
        return float(np.exp(self._profiles[0].least(lambda law: Scale().safety(law, 0.0)).value[0]))

    @quiet
    def scale_upper(self) -> float:
        found = self._profiles[0].least(lambda law: -Scale().safety(law, 0.0))
        return math.inf if found.at_edge[0] else float(np.exp(-found.value[0]))


def plausible(fits: list[Fit]) -> list[Fit]:
    """The fits that the records do not tell from the best one, best first."""
    ranked = sorted(fits, key=lambda fit: -fit.log_likelihood)
    return [fit for fit in ranked if ranked[0].log_likelihood - fit.log_likelihood <= PLAUSIBLE_DROP]


@dataclass(frozen=True)
class KnownShape(OneLaw):
    """The bounds are the scales at which the law expects χ²(q; 2r + 2)/2 and χ²(1 − q; 2r)/2 failures, r being seen.

    For Weibull's law that is scale^β = 2Σtᵝ/χ². They are conservative, as any exact bounds on a count are.
    """

    name: str
    shape: float
    records: Records
    confidence: float

    @cached_property
    def law(self) -> LifeLaw | None:
        """None without a failure, or if no unit is known to have outlived any age."""
        if self.records.failures == 0 or not np.any(self.records.last_good > self.records.entry):
            return None
        scale = self._scale_where(self._slope)
        return LAWS[self.name](scale, self.shape) if 0 < scale < math.inf else None

    @property
    def log_likelihood(self) -> float:
        assert self.law is not None
        return self._likelihood.derivatives(self._point(self.law.scale)).value

    @cached_property
    def bounding_law(self) -> LifeLaw:
        expected = special.gammaincinv(self.records.failures + 1, self.confidence)
        scale = self._scale_expecting(expected)
        return LAWS[self.name](min(scale, self.law.scale) if self.law else scale, self.shape)

    def least(self, answer: Answer, ages: Floats) -> Floats:
        least: Floats = answer.safety(self.bounding_law, ages[:, None])[:, 0]
        return np.where(np.isnan(least), -np.inf, least)

    def scale_lower(self) -> float:
        return float(self.bounding_law.scale)

    def scale_upper(self) -> float:
        if self.law is None:
            return math.inf
        expected = special.gammaincinv(self.records.failures, 1 - self.confidence)
        return float(max(self._scale_expecting(expected), self.law.scale))

    @cached_property
    def _likelihood(self) -> Likelihood:
        return Likelihood(self.name, self.records, float(self.records.time.max()))

    def _point(self, scale: float) -> Floats:
        return self._likelihood.form.point(scale / self._likelihood.unit, self.shape)

    def _slope(self, scale: float) -> float:
        """A multiple of the log-likelihood's derivative by the scale."""
        heading = self._point(scale * 2) - self._point(scale / 2)
        return float(self._likelihood.derivatives(self._point(scale)).gradient @ heading)

    def _scale_expecting(self, failures: float) -> float:
        def excess(scale: float) -> float:
            tally = Exposure(LAWS[self.name](scale, self.shape), self.records).between()
            return float(np.log(tally.expected / failures))

        return self._scale_where(excess)

    @quiet
    def _scale_where(self, falling: Callable[[float], float]) -> float:
        """The root of a function that falls with the scale; 0 or infinity if it keeps its sign."""
        from scipy import optimize

        longest = float(self.records.time.max())

        def at(log_ratio: float) -> float:
            value = falling(longest * math.exp(log_ratio))
            if math.isnan(value):
                # Far from the records a float gives out, on the side that the function was heading for.
                return -math.copysign(1e100, log_ratio)
            return float(np.clip(value, -1e100, 1e100))

        side = 1.0 if at(0.0) > 0 else -1.0
        near = 0.0
        for step in _LOG_SCALE_STEPS:
            if at(side * step) * side <= 0:
                return longest * math.exp(optimize.brentq(at, near, side * step, xtol=1e-13, maxiter=500))
            near = side * step
        return math.inf if side > 0 else 0.0


@dataclass(frozen=True)
class ByMode(Estimate):
    """Independent modes, each with an estimate. Their cumulative hazards add.

    The bound of the sum is the sum of the estimates plus the root of the summed squares of each mode's distance to its
    own bound: the method of variance estimates recovery.
    """

    modes: list[OneLaw]

    @cached_property
    def law(self) -> CompetingModes:
        return CompetingModes(tuple(mode.law for mode in self.modes if mode.law))

    def has_bound_of(self, answer: Answer) -> bool:
        return isinstance(answer, Chance | GammaLife)

    @quiet
    def least(self, answer: Answer, ages: Floats) -> Floats:
        if isinstance(answer, GammaLife):
            return self._least_life(answer, ages)
        assert isinstance(answer, Chance)
        return -np.log(self._greatest_hazard(answer, ages))

    def _greatest_hazard(self, answer: Chance, ages: Floats) -> Floats:
        estimates = np.array([answer.hazard(law, ages[:, None])[:, 0] for law in self.law.modes])
        bounds = np.exp(-np.array([mode.least(answer, ages) for mode in self.modes]))
        distance = np.sqrt(np.sum(np.maximum(bounds - estimates, 0) ** 2, axis=0))
        greatest: Floats = np.maximum(estimates.sum(axis=0) + distance, LEAST_HAZARD)
        return greatest

    def _least_life(self, answer: GammaLife, ages: Floats) -> Floats:
        """The further service whose reliability has the lower bound γ."""
        from scipy.optimize import elementwise

        def excess(log_life: Floats, ages: Floats) -> Any:
            hazards = self._greatest_hazard(Reliability(np.exp(log_life)[:, None]), ages)
            return np.clip(np.log(hazards / -math.log(answer.gamma)), -50, 50)

        # At the first age no mode's bound has more than an equal share of the hazard, so the sum is within its limit.
        share = GammaLife(answer.gamma ** (1 / (2 * len(self.modes))))
        low = np.min([mode.least(share, ages) for mode in self.modes], axis=0)
        high = answer.safety(self.law, ages)
        found = elementwise.find_root(excess, (low, high), args=(ages,), tolerances={"xatol": 1e-6, "fatol": 1e-6})
        return np.asarray(np.where(found.success, found.x, low), float)
