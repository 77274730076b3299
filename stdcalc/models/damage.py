"""The sum of correlated damage increments, and the life at which it passes a limit. Time is in blocks."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

from stdcalc.models.arrays import Floats, quiet

# The parameters that each model needs. `exponential` may have r as well.
PARAMETERS = {
    "independent": (),
    "constant": ("r",),
    "exponential": ("alpha",),
    "continuous-exponential": ("alpha",),
    "damped-cosine": ("alpha", "beta"),
    "damped-oscillation": ("alpha", "beta"),
    "gaussian": ("alpha",),
}
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(12)


@quiet
def _remainder(w: Any) -> Any:
    """(eʷ − 1 − w)/w², by its series where the difference cancels; w may be complex."""
    series = 0.0
    for order in range(15, 2, -1):
        series = w / order * (1 + series)
    return np.where(np.abs(w) < 0.4, (1 + series) / 2, (np.exp(w) - 1 - w) / (w * w))


@quiet
def _growth(w: Any) -> Any:
    """(eʷ − 1)/w."""
    return np.where(np.abs(w) < 0.4, 1 + w * _remainder(w), (np.exp(w) - 1) / w)


@dataclass(frozen=True)
class Correlation:
    model: str = "independent"
    r: float = 0.0
    alpha: float = 0.0
    beta: float = 0.0

    def variance(self, n: Any) -> Any:
        """V(n)/S²."""
        r, alpha = self.r, self.alpha
        match self.model:
            case "independent" | "constant":
                return n * (1 - r + n * r)
            case "exponential":
                fading = n * (n * _remainder(-alpha * n) - _remainder(-alpha))
                return n * (1 - r + n * r) + self._discrete_weight * fading
            case "gaussian":
                return (
                    n * math.sqrt(math.pi / alpha) * special.erf(n * math.sqrt(alpha))
                    + np.expm1(-alpha * n * n) / alpha
                )
        return 2 * n * n * np.real(self._amplitude * _remainder(-self._decay * n))

    def slope(self, n: Any) -> Any:
        """V′(n)/S²."""
        r, alpha = self.r, self.alpha
        match self.model:
            case "independent" | "constant":
                return 1 - r + 2 * n * r
            case "exponential":
                return 1 - r + 2 * n * r + self._discrete_weight * (n * _growth(-alpha * n) - _remainder(-alpha))
            case "gaussian":
                return math.sqrt(math.pi / alpha) * special.erf(n * math.sqrt(alpha))
        return 2 * n * np.real(self._amplitude * _growth(-self._decay * n))

    def of_steps(self, length: float, count: int) -> Floats:
        """The correlation between increments over `length` blocks that lie 0, 1, … steps apart."""
        variances = self.variance(length * np.abs(np.arange(-1.0, count + 1)))
        return np.asarray(np.diff(variances, 2) / (2 * variances[0]))

    @property
    def _discrete_weight(self) -> float:
        return float(2 * (1 - self.r) * math.exp(-self.alpha) / _growth(-self.alpha) ** 2)

    @property
    def _decay(self) -> complex | float:
        return complex(self.alpha, -self.beta) if self.beta else self.alpha

    @property
    def _amplitude(self) -> complex | float:
        return complex(1, -self.alpha / self.beta) if self.model == "damped-oscillation" else 1.0


@dataclass(frozen=True)
class DamageLaw:
    limit: float
    mean: float
    sd: float
    correlation: Correlation

    @property
    def median(self) -> float:
        return self.limit / self.mean

    @quiet
    def reserve(self, n: Any) -> Any:
        """(B₀ − nm)/√V, whose Φ is the reliability."""
        return (self.limit - n * self.mean) / (self.sd * np.sqrt(self.correlation.variance(n)))

    @quiet
    def reserve_decline(self, n: Any) -> Any:
        """Minus the slope of the reserve: f = φ(reserve) times this."""
        variance = self.correlation.variance(n)
        rate = self.mean + (self.limit - n * self.mean) * self.correlation.slope(n) / (2 * variance)
        return rate / (self.sd * np.sqrt(variance))

    def density(self, n: Any) -> Any:
        return np.exp(-(self.reserve(n) ** 2) / 2) / math.sqrt(2 * math.pi) * self.reserve_decline(n)

    def life_at_reserve(self, reserve: float) -> float:
        """The first n at which the reserve falls to this; NaN if it never does."""
        from scipy import optimize

        if reserve == 0:
            return self.median
        # Dense near the median, where an oscillating variance can give several roots.
        spread = np.concatenate([np.geomspace(1e-12, 0.01, 500, endpoint=False), np.linspace(0.01, 1, 4000)])
        lives = self.median * (np.r_[1e-100, spread] if reserve > 0 else 1 / spread[::-1])
        past = np.flatnonzero(self.reserve(lives) <= reserve)
        if not past.size or past[0] == 0:
            return math.nan
        low, high = lives[past[0] - 1 : past[0] + 1]
        return float(
            optimize.brentq(lambda n: self.reserve(n) - reserve, low, high, xtol=1e-300, rtol=1e-15, maxiter=500)
        )

    def moments(self) -> tuple[float, float]:
        """The mean and deviation of life by quadrature about the median, where nothing cancels. They need r = 0."""
        width = min(self.sd * math.sqrt(self.correlation.variance(self.median)) / self.limit, 1.0) * self.median
        first = second = 0.0
        # Panels grow geometrically away from the median, so that a tail of any length is covered.
        for side, edges in (
            (-1, np.geomspace(width / 100, self.median, 400)),
            (1, np.geomspace(width / 100, 1e40 * self.median, 6000)),
        ):
            low, high = np.r_[0, edges[:-1]][:, None], edges[:, None]
            distance = low + (high - low) * (_NODES + 1) / 2
            beyond = special.ndtr(side * self.reserve(self.median + side * distance)) * _WEIGHTS * (high - low) / 2
            first += side * float(beyond.sum())
            second += 2 * float((distance * beyond).sum())
        return self.median + first, math.sqrt(second - first**2)
