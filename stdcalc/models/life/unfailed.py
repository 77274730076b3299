"""What service without a failure proves of a DM law.

If the scale were below the root μ of ∏ P(tᵢ; μ, ν) = 1 − q, all the units would have survived with a probability
under 1 − q. That root is therefore an exact lower bound at confidence q. Times are in any one unit.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from scipy import special

from stdcalc.models.arrays import Floats, quiet
from stdcalc.models.life.answers import Answer
from stdcalc.models.life.laws import DM, correction

_GRID_POINTS = 17
# Each zoom narrows the range of ν eightfold.
_ZOOMS = 6
_CHEBYSHEV_DEGREE = 16


@dataclass(frozen=True)
class UnfailedService:
    """Positive times, and how many units have run each."""

    times: Floats
    counts: Floats

    def scale_at(self, probability: float, cv: float) -> float:
        """The scale at which all the units survive with this probability."""
        from scipy import optimize

        def excess(log_scale: float) -> float:
            log_survivals = DM(math.exp(log_scale), cv).log_survival(self.times)
            return float(np.sum(self.counts * log_survivals)) - math.log(probability)

        # The root lies between that of the oldest unit alone, and that of all the units being as old.
        oldest = float(self.times.max())
        low = math.log(_scale_for_equal_times(oldest, 1, probability, cv)) - 0.01
        high = math.log(_scale_for_equal_times(oldest, self.counts.sum(), probability, cv)) + 0.01
        return math.exp(optimize.brentq(excess, low, high, xtol=1e-13))


def _scale_for_equal_times(time: float, units: float, probability: float, cv: Any) -> Any:
    """The root in closed form: t K(U(P^(1/N)), ν), for N units that have each run t."""
    return time * correction(special.ndtri_exp(math.log(probability) / units), cv)


@dataclass(frozen=True)
class LeastFavourable:
    """For each age, the safety of an answer's bound, and the law that gives it."""

    safety: Floats
    cv: Floats
    scale: Floats


@dataclass(frozen=True)
class UnfailedBounds:
    """Lower bounds that hold whichever ν between `cv` and `cv_upper` is the true one."""

    service: UnfailedService
    confidence: float
    cv: float
    cv_upper: float

    @quiet
    def least(self, answer: Answer, ages: Floats) -> LeastFavourable:
        """The least may lie inside the range of ν, so a grid is laid over it and narrowed around its best point."""
        rows = np.arange(len(ages))
        low = np.full(len(ages), self.cv)
        high = np.full(len(ages), self.cv_upper)
        for _ in range(_ZOOMS):
            cvs = np.linspace(low, high, _GRID_POINTS, axis=1)
            scales = self._scale_bound(cvs)
            safeties = answer.safety(DM(scales, cvs), ages[:, None])
            best = np.argmin(safeties, axis=1)
            low = cvs[rows, np.maximum(best - 1, 0)]
            high = cvs[rows, np.minimum(best + 1, _GRID_POINTS - 1)]
        return LeastFavourable(safeties[rows, best], cvs[rows, best], scales[rows, best])

    def _scale_bound(self, cvs: Floats) -> Any:
        service = self.service
        if len(service.times) == 1:
            return _scale_for_equal_times(service.times[0], service.counts[0], 1 - self.confidence, cvs)
        return np.exp(self._log_scale_by_log_cv(np.log(cvs)))

    @cached_property
    def _log_scale_by_log_cv(self) -> np.polynomial.Chebyshev:
        """Each root costs several passes over the fleet, and is so smooth in ν that a few of them give all."""

        def log_scales(log_cvs: Floats) -> Floats:
            return np.log([self.service.scale_at(1 - self.confidence, cv) for cv in np.exp(log_cvs)])

        # The margin keeps the range from being empty.
        domain = np.array([math.log(self.cv) - 0.01, math.log(self.cv_upper) + 0.01])
        return np.polynomial.Chebyshev.interpolate(log_scales, _CHEBYSHEV_DEGREE, domain)
