"""Life laws: survival and residual life, accurate far into the tail.

Ages and scales are in any one unit, and all arguments broadcast, the parameters included. The diffusion laws hold to
a relative 10⁻⁸ for ν from 0.02 to 3 and ages up to 100 scales.

    DM         P = Φ(−z)
    DN         P = Φ(−z) − e^(2/ν²) Φ(−w)
    Weibull    P = exp(−(τ/μ)^β)
    lognormal  P = Φ(−ln(τ/μ)/σ)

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
    """Mills' ratio Φ(−x)/φ(x). It overflows below x = −37."""
    return math.sqrt(math.pi / 2) * special.erfcx(x * math.sqrt(0.5))


def _mills_deficit(x: Any) -> Any:
    """1 − x R(x), by its asymptotic series, for x of 20 and more."""
    inverse_square = 1 / (x * x)
    series = 0.0
    for order in range(23, 1, -2):
        series = order * inverse_square * (1 - series)
    return inverse_square * (1 - series)


def correction(u: Any, cv: Any) -> Any:
    """K(u, ν) = 1 + ν²u²/2 + νu√(1 + ν²u²/4) of Cespedes' steps 3 and 4, in a form that does not cancel for u < 0.

    It is the age, in scales, at which a DM law's probability of failure is Φ(u).
    """
    return np.exp(2 * np.arcsinh(cv * u / 2))


class Lifetime(ABC):
    """The distribution of a unit's life, with the survival function P."""

    @abstractmethod
    def log_survival(self, age: Any) -> Any:
        """ln P(τ)."""

    @abstractmethod
    def mean_residual_life(self, age: Any) -> Any:
        """The integral of P beyond τ, divided by P(τ)."""

    @abstractmethod
    def gamma_residual_life(self, age: Any, gamma: Any) -> Any:
        """The x for which P(τ + x) = γ P(τ)."""

    @quiet
    def log_failure(self, age: Any) -> Any:
        """ln(1 − P(τ))."""
        return np.log(-np.expm1(self.log_survival(age)))

    def log_further_survival(self, age: Any, further: Any) -> Any:
        """ln P(τ + x)/P(τ)."""
        return self.log_survival(age + further) - self.log_survival(age)

    @quiet
    def log_further_failure(self, age: Any, further: Any) -> Any:
        """ln(1 − P(τ + x)/P(τ)); early in life it comes from the failure probabilities, which do not round to 1."""
        before = self.log_failure(age)
        after = self.log_failure(age + further)
        early = after + np.log(-np.expm1(before - after)) - self.log_survival(age)
        late = np.log(-np.expm1(self.log_further_survival(age, further)))
        return np.where(after < -1, early, late)[()]


@dataclass(frozen=True)
class LifeLaw(Lifetime):
    """A law of two parameters: a positive `scale` in the unit of the ages, and a positive plain `shape`."""

    scale: Any
    shape: Any


def target_quantile(law: LifeLaw, age: Any, gamma: Any) -> Any:
    """−U(γ P(τ)), the normal quantile at which the γ-percent residual life ends; also where P(τ) underflows."""
    return -special.ndtri_exp(np.log(gamma) + law.log_survival(age))


class _Diffusion(LifeLaw):
    def _arguments(self, age: Any) -> tuple[Any, Any]:
        """z and w."""
        spread = self.shape * np.sqrt(self.scale) * np.sqrt(age)
        return (age - self.scale) / spread, (age + self.scale) / spread

    @abstractmethod
    def _scaled_survival(self, z: Any, w: Any) -> Any:
        """P/φ(z)."""

    @abstractmethod
    def _scaled_density(self, age: Any, z: Any, w: Any) -> Any:
        """f/φ(z)."""

    @quiet
    def log_further_survival(self, age: Any, further: Any) -> Any:
        # Past the scale, the two huge exponents are subtracted by algebra.
        later = age + further
        exponent = further * (1 / self.scale - np.divide(self.scale, age) / later) / (2 * self.shape**2)
        ratio = self._scaled_survival(*self._arguments(later)) / self._scaled_survival(*self._arguments(age))
        return np.where(age > self.scale, np.log(ratio) - exponent, super().log_further_survival(age, further))[()]

    def _failure_rate(self, age: Any) -> Any:
        z, w = self._arguments(age)
        return self._scaled_density(age, z, w) / self._scaled_survival(z, w)

    def _refined_by_newton(self, age: Any, life: Any, gamma: Any) -> Any:
        """Restore the digits that subtracting a large age has cost."""
        for _ in range(2):
            life = life + (self.log_further_survival(age, life) - np.log(gamma)) / self._failure_rate(age + life)
        return life


class DM(_Diffusion):
    """Birnbaum–Saunders. `scale` is the median, and `shape` is ν."""

    def _scaled_survival(self, z: Any, w: Any) -> Any:
        return mills(z)

    def _scaled_density(self, age: Any, z: Any, w: Any) -> Any:
        return w / (2 * age)

    @quiet
    def log_survival(self, age: Any) -> Any:
        z, _ = self._arguments(age)
        return special.log_ndtr(-z)

    @quiet
    def log_failure(self, age: Any) -> Any:
        z, _ = self._arguments(age)
        return special.log_ndtr(z)

    @quiet
    def mean_residual_life(self, age: Any) -> Any:
        """Cespedes' step 6, with e^(2/ν²) for the copy's e^(2ν²), and divided through by φ(z)."""
        z, w = self._arguments(age)
        excess = self.scale * self.shape**2 / 2
        return self.scale + excess - age + (excess * mills(w) + self.shape * np.sqrt(self.scale * age)) / mills(z)

    @quiet
    def gamma_residual_life(self, age: Any, gamma: Any) -> Any:
        """μ K(−U(γ P(τ)), ν) − τ."""
        life = self.scale * correction(target_quantile(self, age, gamma), self.shape) - age
        return self._refined_by_newton(age, life, gamma)


class DN(_Diffusion):
    """Inverse Gaussian. `scale` is the mean, and `shape` is the coefficient of variation ν."""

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
        """[(μ − τ) R(z) + (μ + τ) R(w)] / [R(z) − R(w)]. Far out the numerator cancels, and a series gives it."""
        z, w = self._arguments(age)
        below = mills(z)
        above = mills(w)
        ratio = above / below
        life = (self.scale - age + (self.scale + age) * ratio) / (1 - ratio)
        is_far = z > 20
        if np.any(is_far):
            deficit = _mills_deficit(z) - _mills_deficit(w)
            life = np.where(is_far, self.shape * np.sqrt(self.scale * age) * deficit / (below - above), life)[()]
        return life

    @quiet
    def gamma_residual_life(self, age: Any, gamma: Any) -> Any:
        """It has no closed form, so it is found as a root. NaN if it is under e⁻⁸⁰ of the mean."""
        from scipy.optimize import elementwise

        def excess(log_life: Any, age: Any, gamma: Any, scale: Any, shape: Any) -> Any:
            return np.maximum(DN(scale, shape).log_further_survival(age, np.exp(log_life)) - np.log(gamma), -1e3)

        # Markov's inequality bounds the quantile by the mean.
        high = np.log(self.mean_residual_life(age) / gamma)
        root = elementwise.find_root(
            excess, (high - 80, high), args=(age, gamma, self.scale, self.shape), tolerances={"xatol": 1e-9, "xrtol": 0}
        )
        return self._refined_by_newton(age, np.exp(np.where(root.success, root.x, np.nan)), gamma)[()]


class Weibull(LifeLaw):
    """`scale` is the age by which 63.2 % have failed, and `shape` is β."""

    @quiet
    def log_survival(self, age: Any) -> Any:
        return -np.power(age / self.scale, self.shape)

    @quiet
    def log_failure(self, age: Any) -> Any:
        log_hazard = self.shape * np.log(age / self.scale)
        return np.where(log_hazard < -40, log_hazard, super().log_failure(age))[()]

    @quiet
    def mean_residual_life(self, age: Any) -> Any:
        """μ a eˣ Γ(a, x), with a = 1/β, x = (τ/μ)^β and the upper incomplete gamma function."""
        a = 1 / self.shape
        x = -self.log_survival(age)
        # e^x Γ(a, x), by its asymptotic series where e^x would overflow.
        series = 1.0
        for order in range(12, 0, -1):
            series = 1 + (a - order) / x * series
        scaled = np.where(x < 500, special.gamma(a) * special.gammaincc(a, x) * np.exp(x), x ** (a - 1) * series)
        return (self.scale * a * scaled)[()]

    @quiet
    def gamma_residual_life(self, age: Any, gamma: Any) -> Any:
        """μ ((τ/μ)^β − ln γ)^(1/β) − τ; late in life, in a form that does not subtract the age."""
        used = -self.log_survival(age)
        allowed = -np.log(gamma)
        early = self.scale * (used + allowed) ** (1 / self.shape) - age
        late = age * np.expm1(np.log1p(allowed / used) / self.shape)
        return np.where(used > allowed, late, early)[()]


class Lognormal(LifeLaw):
    """`scale` is the median, and `shape` the deviation of the logarithm."""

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
        """μ e^(σ²/2) Φ(σ − z)/Φ(−z) − τ, with z = ln(τ/μ)/σ; past the median, through Mills' ratio."""
        z = self._argument(age)
        early = self.scale * np.exp(self.shape**2 / 2) * special.ndtr(self.shape - z) / special.ndtr(-z) - age
        late = age * (mills(z - self.shape) / mills(z) - 1)
        return np.where(z > 0, late, early)[()]

    @quiet
    def gamma_residual_life(self, age: Any, gamma: Any) -> Any:
        """μ exp(−σ U(γ P(τ))) − τ."""
        return self.scale * np.exp(self.shape * target_quantile(self, age, gamma)) - age


LAWS: dict[str, type[LifeLaw]] = {"DM": DM, "DN": DN, "weibull": Weibull, "lognormal": Lognormal}
