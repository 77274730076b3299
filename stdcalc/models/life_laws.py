"""Life laws: survival and residual life, accurate far into the tail.

The diffusion laws are written through Mills' ratio R(x) = Φ(−x)/φ(x), with z = (τ − μ)/(ν√(μτ)) and
w = (τ + μ)/(ν√(μτ)). Since e^(2/ν²) φ(w) = φ(z), the factor that overflows never appears.
"""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

from stdcalc.models.arrays import quiet

LOG_ROOT_TWO_PI = 0.5 * math.log(2 * math.pi)


def mills(x: Any) -> Any:
    return math.sqrt(math.pi / 2) * special.erfcx(x * math.sqrt(0.5))


def _mills_deficit(x: Any) -> Any:
    """1 − x R(x), by its asymptotic series, for x of 20 and more."""
    inverse_square, series = 1 / (x * x), 0.0
    for order in range(23, 1, -2):
        series = order * inverse_square * (1 - series)
    return inverse_square * (1 - series)


def correction(u: Any, cv: Any) -> Any:
    """K(u, ν), written so that it does not cancel for negative u."""
    return np.exp(2 * np.arcsinh(cv * u / 2))


@dataclass(frozen=True)
class LifeLaw(ABC):
    scale: float
    shape: float

    @abstractmethod
    def log_survival(self, age: Any) -> Any: ...

    @abstractmethod
    def mean_residual_life(self, age: Any) -> Any: ...

    @abstractmethod
    def gamma_residual_life(self, age: Any, gamma: float) -> Any: ...

    def log_failure(self, age: Any) -> Any:
        with np.errstate(all="ignore"):
            return np.log(-np.expm1(self.log_survival(age)))

    def log_further_survival(self, age: Any, further: Any) -> Any:
        """ln P(τ + x)/P(τ)."""
        return self.log_survival(age + further) - self.log_survival(age)

    @quiet
    def log_further_failure(self, age: Any, further: Any) -> Any:
        """ln(1 − P(τ + x)/P(τ)); early in life it comes from the failure probabilities, which do not round to 1."""
        before, after = self.log_failure(age), self.log_failure(age + further)
        early = after + np.log(-np.expm1(before - after)) - self.log_survival(age)
        return np.where(after < -1, early, np.log(-np.expm1(self.log_further_survival(age, further))))[()]


def target_quantile(law: LifeLaw, age: Any, gamma: float) -> Any:
    """−U(γ P(τ)), also where P(τ) underflows."""
    return -special.ndtri_exp(math.log(gamma) + law.log_survival(age))


class _Diffusion(LifeLaw):
    def _arguments(self, age: Any) -> tuple[Any, Any]:
        spread = self.shape * np.sqrt(self.scale) * np.sqrt(age)
        return (age - self.scale) / spread, (age + self.scale) / spread

    @abstractmethod
    def _scaled_survival(self, z: Any, w: Any) -> Any:
        """P/φ(z)."""

    @quiet
    def log_further_survival(self, age: Any, further: Any) -> Any:
        # Past the scale, the two huge exponents are subtracted by algebra.
        later = age + further
        exponent = further * (1 / self.scale - self.scale / age / later) / (2 * self.shape**2)
        ratio = self._scaled_survival(*self._arguments(later)) / self._scaled_survival(*self._arguments(age))
        return np.where(age > self.scale, np.log(ratio) - exponent, super().log_further_survival(age, further))[()]

    def _failure_rate(self, age: Any) -> Any:
        z, w = self._arguments(age)
        return self._scaled_density(age, z, w) / self._scaled_survival(z, w)

    @abstractmethod
    def _scaled_density(self, age: Any, z: Any, w: Any) -> Any:
        """f/φ(z)."""

    def _polished(self, age: Any, life: Any, gamma: float) -> Any:
        """Newton steps, which restore the digits that subtracting a large age has cost."""
        for _ in range(2):
            life = life + (self.log_further_survival(age, life) - math.log(gamma)) / self._failure_rate(age + life)
        return life


class DM(_Diffusion):
    """Birnbaum–Saunders."""

    def _scaled_survival(self, z: Any, w: Any) -> Any:
        return mills(z)

    def _scaled_density(self, age: Any, z: Any, w: Any) -> Any:
        return w / (2 * age)

    @quiet
    def log_survival(self, age: Any) -> Any:
        return special.log_ndtr(-self._arguments(age)[0])

    @quiet
    def log_failure(self, age: Any) -> Any:
        return special.log_ndtr(self._arguments(age)[0])

    @quiet
    def mean_residual_life(self, age: Any) -> Any:
        z, w = self._arguments(age)
        excess = self.scale * self.shape**2 / 2
        return self.scale + excess - age + (excess * mills(w) + self.shape * np.sqrt(self.scale * age)) / mills(z)

    @quiet
    def gamma_residual_life(self, age: Any, gamma: float) -> Any:
        return self._polished(age, self.scale * correction(target_quantile(self, age, gamma), self.shape) - age, gamma)


class DN(_Diffusion):
    """Inverse Gaussian."""

    def _scaled_survival(self, z: Any, w: Any) -> Any:
        return mills(z) - mills(w)

    def _scaled_density(self, age: Any, z: Any, w: Any) -> Any:
        return np.sqrt(self.scale / age) / (self.shape * age)

    @quiet
    def log_survival(self, age: Any) -> Any:
        z, w = self._arguments(age)
        return special.log_ndtr(-z) + np.log1p(-mills(w) / mills(z))

    @quiet
    def log_failure(self, age: Any) -> Any:
        z, w = self._arguments(age)
        early = np.log(mills(-z) + mills(w)) - z * z / 2 - LOG_ROOT_TWO_PI
        return np.where(z < 0, early, super().log_failure(age))[()]

    @quiet
    def mean_residual_life(self, age: Any) -> Any:
        ages = np.atleast_1d(np.asarray(age, dtype=float))
        z, w = self._arguments(ages)
        below, above = mills(z), mills(w)
        ratio = above / below
        life = (self.scale - ages + (self.scale + ages) * ratio) / (1 - ratio)
        if (far := z > 20).any():
            deficit = _mills_deficit(z[far]) - _mills_deficit(w[far])
            life[far] = self.shape * np.sqrt(self.scale * ages[far]) * deficit / (below[far] - above[far])
        return life.reshape(np.shape(age))[()]

    @quiet
    def gamma_residual_life(self, age: Any, gamma: float) -> Any:
        from scipy.optimize import elementwise

        def excess(log_life: Any, age: Any) -> Any:
            return np.maximum(self.log_further_survival(age, np.exp(log_life)) - math.log(gamma), -1e3)

        # Markov's inequality bounds the quantile by the mean.
        high = np.log(self.mean_residual_life(age) / gamma)
        root = elementwise.find_root(excess, (high - 80, high), args=(age,), tolerances={"xatol": 1e-9, "xrtol": 0})
        return self._polished(age, np.exp(np.where(root.success, root.x, np.nan)), gamma)[()]


class Weibull(LifeLaw):
    @quiet
    def log_survival(self, age: Any) -> Any:
        return -np.power(age / self.scale, self.shape)

    @quiet
    def log_failure(self, age: Any) -> Any:
        log_hazard = self.shape * np.log(age / self.scale)
        return np.where(log_hazard < -40, log_hazard, super().log_failure(age))[()]

    @quiet
    def mean_residual_life(self, age: Any) -> Any:
        a, x = 1 / self.shape, -self.log_survival(age)
        # e^x Γ(a, x), by its asymptotic series where e^x would overflow.
        series = 1.0
        for order in range(12, 0, -1):
            series = 1 + (a - order) / x * series
        scaled = np.where(x < 500, special.gamma(a) * special.gammaincc(a, x) * np.exp(x), x ** (a - 1) * series)
        return (self.scale * a * scaled)[()]

    @quiet
    def gamma_residual_life(self, age: Any, gamma: float) -> Any:
        used, allowed = -self.log_survival(age), -math.log(gamma)
        early = self.scale * (used + allowed) ** (1 / self.shape) - age
        return np.where(used > allowed, age * np.expm1(np.log1p(allowed / used) / self.shape), early)[()]


class Lognormal(LifeLaw):
    """`scale` is the median."""

    def _argument(self, age: Any) -> Any:
        return np.log(np.divide(age, self.scale)) / self.shape

    @quiet
    def log_survival(self, age: Any) -> Any:
        return special.log_ndtr(-self._argument(age))

    @quiet
    def log_failure(self, age: Any) -> Any:
        return special.log_ndtr(self._argument(age))

    @quiet
    def mean_residual_life(self, age: Any) -> Any:
        z = self._argument(age)
        early = self.scale * np.exp(self.shape**2 / 2) * special.ndtr(self.shape - z) / special.ndtr(-z) - age
        return np.where(z > 0, age * (mills(z - self.shape) / mills(z) - 1), early)[()]

    @quiet
    def gamma_residual_life(self, age: Any, gamma: float) -> Any:
        return self.scale * np.exp(self.shape * target_quantile(self, age, gamma)) - age


LAWS: dict[str, type[LifeLaw]] = {"DM": DM, "DN": DN, "weibull": Weibull, "lognormal": Lognormal}
