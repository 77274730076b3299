"""Maximum-likelihood fits of a life law, their profile-likelihood bounds, and the Kaplan–Meier curve."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy import special

from stdcalc.errors import UnplacedError
from stdcalc.models.arrays import Floats, quiet
from stdcalc.models.life_laws import LifeLaw
from stdcalc.models.life_likelihood import LIKELIHOODS, Likelihood, Records

_MOST_ITERATIONS = 200
_ANGLES = 12
_EDGE = 1e-9


@dataclass(frozen=True)
class Fit:
    likelihood: Likelihood
    point: Floats
    log_likelihood: float
    hessian: Floats

    @property
    def law(self) -> LifeLaw:
        return self.likelihood.law(self.point)


def fit(name: str, records: Records) -> Fit | None:
    """Newton's method with a line search. None means that the likelihood has no finite maximum."""
    likelihood = LIKELIHOODS[name](records)
    point = likelihood.start()
    value, gradient, hessian = likelihood.derivatives(point)
    for _ in range(_MOST_ITERATIONS):
        size = np.sqrt(np.abs(np.diag(hessian)))
        if not np.isfinite([value, *gradient, *size]).all() or not size.all():
            break
        curvatures, directions = np.linalg.eigh(-hessian / np.outer(size, size))
        step = directions @ (directions.T @ (gradient / size) / np.maximum(np.abs(curvatures), 1e-15)) / size
        if gradient @ step < 1e-13 * likelihood.total and curvatures[0] > 0:
            # A true maximum: the slope vanishes and the curvature is negative both ways.
            point = point + step
            return Fit(likelihood, point, value, hessian) if point[0] > _EDGE * np.abs(point).max() else None
        for _ in range(60):
            trial = likelihood.derivatives(point + step)
            if trial[0] >= value - 1e-13 * abs(value):
                point, (value, gradient, hessian) = point + step, trial
                break
            step = step / 2
        else:
            break
    raise UnplacedError(f"the fit of the {name} law did not converge; check that the failure times really differ")


class Region:
    """The parameters whose likelihood lies within U(q)²/2 of the maximum.

    The extreme of a quantity over this region is its one-sided profile-likelihood bound at confidence q.
    """

    def __init__(self, best: Fit, confidence: float) -> None:
        self._best, self._reach = best, float(special.ndtri(confidence))
        self._axes = np.linalg.inv(np.linalg.cholesky(-best.hessian)).T
        self._boundary = cache(self._find_boundary)

    def _excess(self, point: Floats) -> float:
        drop = self._best.log_likelihood - self._best.likelihood.value(point)
        return (math.sqrt(2 * min(max(drop, 0), 1e6)) if not math.isnan(drop) else 1e4) - self._reach

    def _find_boundary(self, angle: float) -> LifeLaw:
        from scipy import optimize

        centre, likelihood = self._best.point, self._best.likelihood
        direction = self._axes @ (math.cos(angle), math.sin(angle))
        positive = range(2 if likelihood.can_be_unbounded else 1)
        farthest = min((-centre[i] / direction[i] * (1 - _EDGE) for i in positive if direction[i] < 0), default=1e9)

        @cache
        def excess(radius: float) -> float:
            return self._excess(centre + radius * direction) if radius else -self._reach

        near, far = 0.0, min(1.1 * self._reach, farthest)
        while excess(far) < 0 and far < farthest:
            near, far = far, min(2 * far, farthest)
        radius = far if excess(far) < 0 else optimize.brentq(excess, near, far, xtol=1e-10)
        return likelihood.law(centre + radius * direction)

    @quiet
    def least(self, quantity: Callable[[LifeLaw], float]) -> float:
        from scipy import optimize

        def along(angle: float) -> float:
            value = float(quantity(self._boundary(angle)))
            return math.inf if math.isnan(value) else value

        width = 2 * math.pi / _ANGLES
        start = min((width * index for index in range(_ANGLES)), key=along)
        found = optimize.minimize_scalar(
            along, bounds=(start - width, start + width), method="bounded", options={"xatol": 1e-7}
        )
        return min(float(found.fun), along(start))

    @quiet
    def greatest_scale(self) -> float:
        """Infinite where the region reaches the law's limit p = 0."""
        from scipy import optimize

        if self._best.likelihood.can_be_unbounded:
            q = self._best.point[1]
            limit = optimize.minimize_scalar(
                lambda log_ratio: -self._best.likelihood.value(np.array([0, q * math.exp(log_ratio)])),
                bounds=(-30, 5),
                method="bounded",
            )
            if self._best.log_likelihood + limit.fun <= self._reach**2 / 2:
                return math.inf
        return float(np.exp(-self.least(lambda law: -np.log(law.scale))))


def kaplan_meier(records: Records) -> tuple[Floats, Floats]:
    """The distinct failure times and the survival just after each. A unit suspended at a failure's time outlived it."""
    times, which = np.unique(np.concatenate([records.failures, records.suspensions]), return_inverse=True)
    leaving = np.bincount(which, np.concatenate([records.failure_counts, records.suspension_counts]))
    failing = np.bincount(which[: len(records.failures)], records.failure_counts, len(times))
    survival = np.cumprod(1 - failing / np.cumsum(leaving[::-1])[::-1])
    return times[failing > 0], survival[failing > 0]
