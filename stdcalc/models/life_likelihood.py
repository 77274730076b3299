"""Log-likelihoods of right-censored lives, with their derivatives.

Every law is written through z = p·x₁(t) − q·x₂(t). In (p, q) the DM, Weibull and lognormal likelihoods are concave.
For DM and DN, p = 1/(ν√μ) and q = √μ/ν, so that an infinite scale is the ordinary line p = 0: a maximum at p ≤ 0
proves that the law has no finite one.
"""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar

import numpy as np
from scipy import special

from stdcalc.models.arrays import Floats
from stdcalc.models.life_laws import DM, DN, LOG_ROOT_TWO_PI, LifeLaw, Lognormal, Weibull, mills

Derivatives = tuple[float, Floats, Floats]


@dataclass(frozen=True)
class Records:
    """Positive times, and how many units failed or were still running at each."""

    failures: Floats
    failure_counts: Floats
    suspensions: Floats
    suspension_counts: Floats


def _sum(weights: Floats, values: Floats) -> float:
    # Not BLAS: its threads would make the last digits depend on the machine's load.
    return float(np.einsum("i,i", weights, values))


def _through_z(first: Floats, second: Floats, x1: Floats, x2: Floats) -> tuple[Floats, Floats]:
    """The gradient and Hessian of a sum whose terms have these derivatives by z."""
    along, across = second * x1, second * x2
    mixed = -_sum(along, x2)
    return np.array([_sum(first, x1), -_sum(first, x2)]), np.array(
        [[_sum(along, x1), mixed], [mixed, _sum(across, x2)]]
    )


class Likelihood(ABC):
    """Times are divided by their geometric mean, so that nothing depends on their unit."""

    can_be_unbounded: ClassVar[bool] = False

    def __init__(self, records: Records) -> None:
        self.failed, self.running = records.failure_counts, records.suspension_counts
        self.total = float(self.failed.sum())
        self.log_unit = _sum(self.failed, np.log(records.failures)) / self.total
        self.unit = math.exp(self.log_unit)
        self.x1, self.x2 = self._regressors(records.failures / self.unit)
        self.s1, self.s2 = self._regressors(records.suspensions / self.unit)

    @abstractmethod
    def _regressors(self, times: Floats) -> tuple[Floats, Floats]: ...

    @abstractmethod
    def start(self) -> Floats: ...

    @abstractmethod
    def law(self, point: Floats) -> LifeLaw: ...

    @abstractmethod
    def _of_failures(self, p: float, q: float, *, slopes: bool) -> Derivatives: ...

    def _of_suspensions(self, p: float, q: float, *, slopes: bool) -> Derivatives:
        z = p * self.s1 - q * self.s2
        log_survival = special.log_ndtr(-z)
        if not slopes:
            return _sum(self.running, log_survival), _FLAT[0], _FLAT[1]
        hazard = np.exp(-z * z / 2 - LOG_ROOT_TWO_PI - log_survival)
        first = -self.running * hazard
        return _sum(self.running, log_survival), *_through_z(first, first * (hazard - z), self.s1, self.s2)

    def derivatives(self, point: Floats, *, slopes: bool = True) -> Derivatives:
        """The log-likelihood in the records' own unit; NaN outside the domain."""
        with np.errstate(all="ignore"):
            failed, running = (part(*point, slopes=slopes) for part in (self._of_failures, self._of_suspensions))
        return failed[0] + running[0] - self.total * self.log_unit, failed[1] + running[1], failed[2] + running[2]

    def value(self, point: Floats) -> float:
        return self.derivatives(point, slopes=False)[0]

    def _normal_core(self, p: float, q: float, *, slopes: bool) -> Derivatives:
        """Σ ln φ(z) over the failures."""
        z = p * self.x1 - q * self.x2
        weighted = self.failed * z
        value = -_sum(weighted, z) / 2 - self.total * LOG_ROOT_TWO_PI
        return value, *(_through_z(-weighted, -self.failed, self.x1, self.x2) if slopes else _FLAT)

    def _with_log(self, core: Derivatives, index: int, parameter: float) -> Derivatives:
        """Add the logarithm of one parameter for each failure."""
        unit = np.eye(2)[index]
        return (
            core[0] + self.total * float(np.log(parameter)),
            core[1] + self.total / parameter * unit,
            core[2] - self.total / parameter**2 * np.outer(unit, unit),
        )


_FLAT: tuple[Floats, Floats] = (np.zeros(2), np.zeros((2, 2)))


class _Diffusion(Likelihood):
    can_be_unbounded = True
    family: ClassVar[type[LifeLaw]]

    def _regressors(self, times: Floats) -> tuple[Floats, Floats]:
        root = np.sqrt(times)
        return root, 1 / root

    def start(self) -> Floats:
        arithmetic = (_sum(self.failed, self.x1**2) + _sum(self.running, self.s1**2)) / self.total
        scale = math.sqrt(arithmetic * self.total / _sum(self.failed, self.x2**2))
        z = (self.x1**2 - scale) * self.x2 / math.sqrt(scale)
        cv = math.sqrt(_sum(self.failed, z * z) / self.total)
        return np.array([1 / (cv * math.sqrt(scale)), math.sqrt(scale) / cv])

    def law(self, point: Floats) -> LifeLaw:
        return self.family(self.unit * point[1] / point[0], 1 / np.sqrt(point[0] * point[1]))


class _DM(_Diffusion):
    family = DM

    def _of_failures(self, p: float, q: float, *, slopes: bool) -> Derivatives:
        value, gradient, hessian = self._normal_core(p, q, slopes=slopes)
        w = p * self.x1 + q * self.x2
        value += _sum(self.failed, np.log(w)) - self.total * math.log(2)
        if not slopes:
            return value, gradient, hessian
        more = _through_z(self.failed / w, -self.failed / (w * w), self.x1, -self.x2)
        return value, gradient + more[0], hessian + more[1]


class _DN(_Diffusion):
    family = DN

    def _of_failures(self, p: float, q: float, *, slopes: bool) -> Derivatives:
        return self._with_log(self._normal_core(p, q, slopes=slopes), 1, q)

    def _of_suspensions(self, p: float, q: float, *, slopes: bool) -> Derivatives:
        x1, x2, weights = self.s1, self.s2, self.running
        z = p * x1 - q * x2
        above = mills(p * x1 + q * x2)
        # P = φ(z)·scaled. Below z = −26 the unit is sure to survive, and Mills' ratio would soon overflow.
        clipped = np.maximum(z, -26)
        scaled = mills(clipped) - above
        value = _sum(weights, np.log(scaled) - clipped * clipped / 2 - LOG_ROOT_TWO_PI)
        if not slopes:
            return value, *_FLAT
        a = 1 / scaled
        e = a * above
        by_p, by_q = -2 * q * e, 2 * (a * x2 - p * e)
        e_by_p, e_by_q = 2 * q * e - a * x1, 2 * p * e - a * x2
        mixed = _sum(weights, -2 * e - 2 * q * e_by_q - by_p * by_q)
        hessian = [
            [_sum(weights, -2 * q * e_by_p - by_p * by_p), mixed],
            [mixed, _sum(weights, 2 * z * a * x2 * x2 - 2 * p * e_by_q - by_q * by_q)],
        ]
        return value, np.array([_sum(weights, by_p), _sum(weights, by_q)]), np.array(hessian)


class _LogTime(Likelihood):
    def _regressors(self, times: Floats) -> tuple[Floats, Floats]:
        return np.log(times), np.ones(len(times))

    def start(self) -> Floats:
        logs, weights = np.concatenate([self.x1, self.s1]), np.concatenate([self.failed, self.running])
        p = 1 / math.sqrt(np.average(logs**2, weights=weights))
        return np.array([p, special.logsumexp(p * logs, b=weights / self.total)])


class _Lognormal(_LogTime):
    def law(self, point: Floats) -> LifeLaw:
        return Lognormal(self.unit * np.exp(point[1] / point[0]), 1 / point[0])

    def _of_failures(self, p: float, q: float, *, slopes: bool) -> Derivatives:
        return self._with_log(self._normal_core(p, q, slopes=slopes), 0, p)


class _Weibull(_LogTime):
    def law(self, point: Floats) -> LifeLaw:
        return Weibull(self.unit * np.exp(point[1] / point[0]), point[0])

    def _of_failures(self, p: float, q: float, *, slopes: bool) -> Derivatives:
        z = p * self.x1 - q
        hazard = self.failed * np.exp(z)
        rest = _through_z(self.failed - hazard, -hazard, self.x1, self.x2) if slopes else _FLAT
        return self._with_log((_sum(self.failed, z) - float(hazard.sum()), *rest), 0, p)

    def _of_suspensions(self, p: float, q: float, *, slopes: bool) -> Derivatives:
        hazard = self.running * np.exp(p * self.s1 - q)
        return -float(hazard.sum()), *(_through_z(-hazard, -hazard, self.s1, self.s2) if slopes else _FLAT)


LIKELIHOODS: dict[str, type[Likelihood]] = {"DM": _DM, "DN": _DN, "weibull": _Weibull, "lognormal": _Lognormal}
