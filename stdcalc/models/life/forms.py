"""Each life law in the parameters (p, q) that it is fitted in, with the derivatives that Newton's method needs.

Every law is written through z = p·x₁(t) − q·x₂(t). In (p, q) the DM, Weibull and lognormal likelihoods of units
observed from new are concave. For DM and DN, p = 1/(ν√μ) and q = √μ/ν, so that an infinite scale is the ordinary line
p = 0: a maximum at p ≤ 0 proves that the law has no finite one.

Times are plain numbers near 1. Densities are those of ln t, that is t·f(t).
"""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np
from scipy import special

from stdcalc.models.arrays import Floats
from stdcalc.models.life.laws import DM, DN, LOG_ROOT_TWO_PI, LifeLaw, Lognormal, Weibull, mills

# A start for failures that all lie together.
_LEAST_START_SPREAD = 1e-6


@dataclass(frozen=True)
class Regressors:
    x1: Floats
    x2: Floats

    def z(self, p: Any, q: Any) -> Any:
        return p * self.x1 - q * self.x2

    def w(self, p: Any, q: Any) -> Any:
        return p * self.x1 + q * self.x2


@dataclass(frozen=True)
class Slopes:
    """For each row, the first and second derivatives of a logarithm by p and q."""

    p: Any = 0.0
    q: Any = 0.0
    pp: Any = 0.0
    pq: Any = 0.0
    qq: Any = 0.0

    @classmethod
    def through_z(cls, first: Any, second: Any, x: Regressors) -> "Slopes":
        """From the derivatives by z."""
        along = second * x.x1
        return cls(p=first * x.x1, q=-first * x.x2, pp=along * x.x1, pq=-along * x.x2, qq=second * x.x2**2)

    def __add__(self, other: "Slopes") -> "Slopes":
        return Slopes(self.p + other.p, self.q + other.q, self.pp + other.pp, self.pq + other.pq, self.qq + other.qq)

    def __mul__(self, factor: Any) -> "Slopes":
        return Slopes(self.p * factor, self.q * factor, self.pp * factor, self.pq * factor, self.qq * factor)


def _log_normal_density(z: Any) -> Any:
    return -z * z / 2 - LOG_ROOT_TWO_PI


class Form(ABC):
    """Unless a law says otherwise, P = Φ(−z)."""

    family: ClassVar[type[LifeLaw]]
    # How many of p and q, in that order, must be positive.
    positive: ClassVar[int]

    @abstractmethod
    def regressors(self, times: Floats) -> Regressors: ...

    @abstractmethod
    def start(self, times: Floats, counts: Floats, failures: Floats) -> Floats:
        """A point near the maximum. `failures` is the count of a row that failed, and 0 for any other."""

    @abstractmethod
    def law(self, p: Any, q: Any, unit: float) -> LifeLaw:
        """The law of times that were divided by `unit`."""

    @abstractmethod
    def point(self, scale: float, shape: float) -> Floats: ...

    @abstractmethod
    def log_density(self, p: Any, q: Any, x: Regressors) -> Any: ...

    @abstractmethod
    def density_slopes(self, p: float, q: float, x: Regressors) -> Slopes: ...

    def log_survival(self, p: Any, q: Any, x: Regressors) -> Any:
        return special.log_ndtr(-x.z(p, q))

    def survival_slopes(self, p: float, q: float, x: Regressors, log_survival: Floats) -> Slopes:
        z = x.z(p, q)
        hazard = np.exp(_log_normal_density(z) - log_survival)
        return Slopes.through_z(-hazard, hazard * (z - hazard), x)


class _Diffusion(Form):
    positive = 2

    def regressors(self, times: Floats) -> Regressors:
        root = np.sqrt(times)
        return Regressors(root, 1 / root)

    def start(self, times: Floats, counts: Floats, failures: Floats) -> Floats:
        # The geometric mean of the arithmetic and harmonic means, as for a complete sample.
        scale = math.sqrt(np.sum(counts * times) / np.sum(failures / times))
        variance = np.average((times - scale) ** 2 / (times * scale), weights=failures)
        return self.point(scale, max(math.sqrt(variance), _LEAST_START_SPREAD))

    def law(self, p: Any, q: Any, unit: float) -> LifeLaw:
        return self.family(unit * q / p, 1 / np.sqrt(p * q))

    def point(self, scale: float, shape: float) -> Floats:
        return np.array([1 / (shape * math.sqrt(scale)), math.sqrt(scale) / shape])


class _DM(_Diffusion):
    family = DM

    def log_density(self, p: Any, q: Any, x: Regressors) -> Any:
        return _log_normal_density(x.z(p, q)) + np.log(x.w(p, q) / 2)

    def density_slopes(self, p: float, q: float, x: Regressors) -> Slopes:
        inverse = 1 / x.w(p, q)
        of_w = Slopes.through_z(inverse, -(inverse**2), Regressors(x.x1, -x.x2))
        return Slopes.through_z(-x.z(p, q), -1.0, x) + of_w


class _DN(_Diffusion):
    """P = Φ(−z) − φ(z) R(w), with Mills' ratio R."""

    family = DN

    def log_density(self, p: Any, q: Any, x: Regressors) -> Any:
        return _log_normal_density(x.z(p, q)) + np.log(q * x.x2)

    def density_slopes(self, p: float, q: float, x: Regressors) -> Slopes:
        return Slopes.through_z(-x.z(p, q), -1.0, x) + Slopes(q=1 / q, qq=-1 / q**2)

    def log_survival(self, p: Any, q: Any, x: Regressors) -> Any:
        z = x.z(p, q)
        return special.log_ndtr(-z) + np.log1p(-mills(x.w(p, q)) / mills(z))

    def survival_slopes(self, p: float, q: float, x: Regressors, log_survival: Floats) -> Slopes:
        z = x.z(p, q)
        # φ(z) and the second term of P, each as a share of P.
        density = np.exp(_log_normal_density(z) - log_survival)
        tail = density * mills(x.w(p, q))
        by_p = -2 * q * tail
        by_q = 2 * (density * x.x2 - p * tail)
        tail_by_p = 2 * q * tail - density * x.x1
        tail_by_q = 2 * p * tail - density * x.x2
        return Slopes(
            p=by_p,
            q=by_q,
            pp=-2 * q * tail_by_p - by_p**2,
            pq=-2 * tail - 2 * q * tail_by_q - by_p * by_q,
            qq=2 * z * density * x.x2**2 - 2 * p * tail_by_q - by_q**2,
        )


class _LogTime(Form):
    """z = p ln t − q."""

    positive = 1

    def regressors(self, times: Floats) -> Regressors:
        return Regressors(np.log(times), np.ones(len(times)))

    def start(self, times: Floats, counts: Floats, failures: Floats) -> Floats:
        logs = np.log(times)
        p = 1 / max(math.sqrt(np.average(logs**2, weights=counts)), _LEAST_START_SPREAD)
        highest = p * logs.max()
        return np.array([p, highest + math.log(np.sum(counts * np.exp(p * logs - highest)) / failures.sum())])


class _Lognormal(_LogTime):
    family = Lognormal

    def law(self, p: Any, q: Any, unit: float) -> LifeLaw:
        return Lognormal(unit * np.exp(q / p), 1 / p)

    def point(self, scale: float, shape: float) -> Floats:
        return np.array([1 / shape, math.log(scale) / shape])

    def log_density(self, p: Any, q: Any, x: Regressors) -> Any:
        return _log_normal_density(x.z(p, q)) + np.log(p)

    def density_slopes(self, p: float, q: float, x: Regressors) -> Slopes:
        return Slopes.through_z(-x.z(p, q), -1.0, x) + Slopes(p=1 / p, pp=-1 / p**2)


class _Weibull(_LogTime):
    family = Weibull

    def law(self, p: Any, q: Any, unit: float) -> LifeLaw:
        return Weibull(unit * np.exp(q / p), p)

    def point(self, scale: float, shape: float) -> Floats:
        return np.array([shape, shape * math.log(scale)])

    def log_density(self, p: Any, q: Any, x: Regressors) -> Any:
        z = x.z(p, q)
        return z - np.exp(z) + np.log(p)

    def density_slopes(self, p: float, q: float, x: Regressors) -> Slopes:
        hazard = np.exp(x.z(p, q))
        return Slopes.through_z(1 - hazard, -hazard, x) + Slopes(p=1 / p, pp=-1 / p**2)

    def log_survival(self, p: Any, q: Any, x: Regressors) -> Any:
        return -np.exp(x.z(p, q))

    def survival_slopes(self, p: float, q: float, x: Regressors, log_survival: Floats) -> Slopes:
        return Slopes.through_z(log_survival, log_survival, x)


FORMS: dict[str, Form] = {"DM": _DM(), "DN": _DN(), "weibull": _Weibull(), "lognormal": _Lognormal()}
