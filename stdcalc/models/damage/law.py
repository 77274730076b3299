"""The sum of correlated damage increments, and the life at which it passes a limit. Time is in blocks."""

import math
from collections.abc import Callable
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
# The models of continuous time, whose correlation may drop at once from 1 to r0 (Rykunich-D, eq. 44).
CONTINUOUS = ("continuous-exponential", "damped-cosine", "damped-oscillation", "gaussian")
# The models whose variance ripples, so that the reserve may dip and recover.
OSCILLATING = ("damped-cosine", "damped-oscillation")
# No fit takes the α of `exponential` above this, where neighbouring blocks are as good as independent.
FASTEST_DISCRETE_DECAY = 20.0

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(12)


@quiet
def _remainder(w: Any) -> Any:
    """(eʷ − 1 − w)/w², by its series where the difference cancels; w may be complex."""
    is_small = np.abs(w) < 0.4
    series = 0.0
    if np.any(is_small):
        for order in range(15, 2, -1):
            series = w / order * (1 + series)
    return np.where(is_small, (1 + series) / 2, (np.exp(w) - 1 - w) / (w * w))


@quiet
def _exprel(w: Any) -> Any:
    """(eʷ − 1)/w."""
    return np.where(np.abs(w) < 0.4, 1 + w * _remainder(w), (np.exp(w) - 1) / w)


@dataclass(frozen=True)
class Correlation:
    """The correlation between the damage of different blocks (Rykunich-D, eq. 19, 35–38, 44, 47–54).

    `r` is the part that lasts, from 0 to 1. `alpha` and `beta` are per block. `r0` is the value just beside lag 0.
    """

    model: str = "independent"
    r: float = 0.0
    alpha: float = 0.0
    beta: float = 0.0
    r0: float = 1.0

    def variance(self, n: Any) -> Any:
        """V(n)/S², the variance of the sum of n ≥ 0 blocks' damage over that of one block's.

        For whole blocks it is n + 2Σ(n − k)r(k), and in continuous time 2∫(n − τ)r(τ)dτ (eq. 43). The closed forms are
        rearranged so that they keep their digits as α tends to 0.
        """
        if self.model in CONTINUOUS:
            return (1 - self.r0) * n + self.r0 * self._continuous_variance(n)
        without_fading = n * (1 - self.r + n * self.r)
        if self.model != "exponential":
            return without_fading
        fading = n * (n * _remainder(-self.alpha * n) - _remainder(-self.alpha))
        return without_fading + self._discrete_weight * fading

    def slope(self, n: Any) -> Any:
        """V′(n)/S²."""
        if self.model in CONTINUOUS:
            return 1 - self.r0 + self.r0 * self._continuous_slope(n)
        without_fading = 1 - self.r + 2 * n * self.r
        if self.model != "exponential":
            return without_fading
        return without_fading + self._discrete_weight * (n * _exprel(-self.alpha * n) - _remainder(-self.alpha))

    def of_steps(self, length: float, count: int) -> Floats:
        """The correlation between increments over `length` blocks that lie 0, 1, … steps apart."""
        variances = self.variance(length * np.abs(np.arange(-1.0, count + 1)))
        return np.asarray(np.diff(variances, 2) / (2 * variances[0]))

    @property
    def fading_share(self) -> float:
        """For the two exponential models: the factor of e^(−ατ) in the covariance of the rate, per S²."""
        return self._discrete_weight / 2 if self.model == "exponential" else self.r0

    def _continuous_variance(self, n: Any) -> Any:
        if self.model == "gaussian":
            return n * self._continuous_slope(n) + np.expm1(-self.alpha * n * n) / self.alpha
        return 2 * n * n * np.real(self._amplitude * _remainder(-self._decay * n))

    def _continuous_slope(self, n: Any) -> Any:
        if self.model == "gaussian":
            return math.sqrt(math.pi / self.alpha) * special.erf(n * math.sqrt(self.alpha))
        return 2 * n * np.real(self._amplitude * _exprel(-self._decay * n))

    @property
    def _discrete_weight(self) -> float:
        """2(1 − r)xα²/(1 − x)² with x = e^(−α): the factor of the fading part of V under `exponential`."""
        return float(2 * (1 - self.r) * math.exp(-self.alpha) / _exprel(-self.alpha) ** 2)

    @property
    def _decay(self) -> complex | float:
        """z in r(τ) = Re(A·e^(−zτ)), the one form of the continuous models other than `gaussian`."""
        return complex(self.alpha, -self.beta) if self.beta else self.alpha

    @property
    def _amplitude(self) -> complex | float:
        """A in the same form."""
        return complex(1, -self.alpha / self.beta) if self.model == "damped-oscillation" else 1.0


@dataclass(frozen=True)
class Clock:
    """The time in which damage grows evenly: τ = (n − origin)^power, and 0 until the end of running-in, `origin`."""

    power: float = 1.0
    origin: float = 0.0

    def at(self, n: Any) -> Any:
        return np.maximum(n - self.origin, 0.0) ** self.power

    def blocks(self, tau: Any) -> Any:
        """The inverse of `at`."""
        return self.origin + tau ** (1 / self.power)

    @quiet
    def rate(self, n: Any) -> Any:
        """dτ/dn."""
        return np.where(n > self.origin, self.power * np.abs(n - self.origin) ** (self.power - 1), 0.0)


@dataclass(frozen=True)
class DamageLaw:
    """P(n) = Φ((B₀ − mτ)/√(V(τ) + s₀²)), with τ from the clock; Rykunich-D, eq. 45, when τ = n and s₀ = 0.

    `limit`, `mean`, `sd` and `start_sd` are B₀, m, S and s₀, in one unit. B₀ and m must be above 0.
    """

    limit: float
    mean: float
    sd: float
    correlation: Correlation
    start_sd: float = 0.0
    clock: Clock = Clock()

    @property
    def median(self) -> float:
        return float(self.clock.blocks(self.limit / self.mean))

    def spread(self, n: Any) -> Any:
        """The deviation of the damage after n blocks, with that of the start."""
        return np.hypot(self.sd * np.sqrt(self.correlation.variance(self.clock.at(n))), self.start_sd)

    @quiet
    def reserve(self, n: Any) -> Any:
        """The distance to the limit in deviations, whose Φ is the chance of being inside it at n."""
        return (self.limit - self.clock.at(n) * self.mean) / self.spread(n)

    @quiet
    def reserve_decline(self, n: Any) -> Any:
        """Minus the slope of the reserve: f = φ(reserve) times this."""
        tau = self.clock.at(n)
        spread = self.spread(n)
        widening = (self.sd / spread) ** 2 * self.correlation.slope(tau) / 2
        return self.clock.rate(n) * (self.mean + (self.limit - tau * self.mean) * widening) / spread

    def density(self, n: Any) -> Any:
        """f(n) = −dP/dn, per block (eq. 46, corrected). It is negative while an oscillating reserve recovers."""
        return np.exp(-(self.reserve(n) ** 2) / 2) / math.sqrt(2 * math.pi) * self.reserve_decline(n)

    def least_reserve(self, n: float) -> float:
        """The least reserve up to n. It is the reserve at n unless the correlation oscillates."""
        from scipy import optimize

        at_end = float(self.reserve(n))
        if self.correlation.model not in OSCILLATING:
            return at_end
        # The last two periods are looked at closely, in case the whole range holds very many.
        end = self.clock.at(n)
        periods = 4 * math.pi / self.correlation.beta
        taus = np.union1d(np.linspace(0, end, 2001), np.linspace(max(end - periods, 0), end, 201))
        times = self.clock.blocks(taus[1:])
        lowest = int(np.argmin(self.reserve(times)))
        bracket = (times[max(lowest - 1, 0)], times[min(lowest + 1, len(times) - 1)])
        dip = optimize.minimize_scalar(self.reserve, bounds=bracket, method="bounded", options={"xatol": 1e-10 * n})
        return min(float(dip.fun), at_end)

    def life_at_reserve(self, reserve: float) -> float:
        """The first n at which the reserve falls to this: 0 if it starts lower, NaN if it never does."""
        if reserve == 0:
            return self.median
        if self.limit <= reserve * self.start_sd:
            return 0.0
        # Dense near the median, where an oscillating variance can give several roots.
        shares = np.concatenate([np.geomspace(1e-12, 0.01, 500, endpoint=False), np.linspace(0.01, 1, 4000)])
        taus = self.limit / self.mean * (np.r_[1e-100, shares] if reserve > 0 else 1 / shares[::-1])
        lives = self.clock.blocks(taus)
        past = np.flatnonzero(self.reserve(lives) <= reserve)
        if not past.size or past[0] == 0:
            return math.nan
        return root_between(lambda n: self.reserve(n) - reserve, lives[past[0] - 1], lives[past[0]])

    def moments(self, *, never_rising: bool = True) -> tuple[float, float]:
        """The mean and deviation of life by quadrature about the median, where nothing cancels. They need r = 0.

        With `never_rising`, the chance of survival at each time is the least up to that time.
        """
        median = self.median
        width = min(float(self.spread(median)) / self.limit, 1.0) * median
        farthest = 1e40 ** (1 / max(self.clock.power, 1)) * median
        # Panels grow geometrically away from the median, so that a tail of any length is covered.
        before, weights_before = _panels(np.geomspace(width / 100, median, 400))
        after, weights_after = _panels(np.geomspace(width / 100, farthest, 6000))
        offsets = np.r_[-before[::-1], after]
        reserves = self.reserve(median + offsets)
        if never_rising:
            reserves = np.fmin.accumulate(reserves)
        beyond = special.ndtr(np.sign(offsets) * reserves) * np.r_[weights_before[::-1], weights_after]
        shift = float(np.sign(offsets) @ beyond)
        return median + shift, math.sqrt(2 * float(np.abs(offsets) @ beyond) - shift**2)


def _panels(edges: Floats) -> tuple[Floats, Floats]:
    """Gauss–Legendre nodes and weights, from 0 through each of the edges."""
    low = np.r_[0, edges[:-1]][:, None]
    half_width = (edges[:, None] - low) / 2
    return (low + half_width * (_NODES + 1)).ravel(), (half_width * _WEIGHTS).ravel()


def root_between(function: Callable[[float], float], low: float, high: float) -> float:
    """To the last digit. The function must change its sign between the two."""
    from scipy import optimize

    return float(optimize.brentq(function, low, high, xtol=1e-300, rtol=1e-15, maxiter=500))
