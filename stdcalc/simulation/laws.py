"""Drawing from the scatter laws."""

import math
from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np
from scipy import special

from stdcalc.models.arrays import Floats
from stdcalc.stated import Scatter

# A Weibull law's shape is looked for between these; they cover every coefficient of variation that a case may state.
_WEIBULL_SHAPES = (0.1, 1e7)
_BISECTIONS = 80


def starts_uniform(law: Scatter) -> bool:
    """Whether a draw starts as a uniform number, or else as a normal one. This is part of what a seed means."""
    return law.shape in ("uniform", "triangular")


def from_standard(law: Scatter, draws: Floats) -> None:
    """Turn standard uniform or normal numbers into the law's, in place."""
    if law.shape == "triangular":
        draws[:] = _triangular_at_share(law, draws)
    elif law.shape == "uniform":
        _stretch(draws, law.high - law.low, law.low)
    elif law.shape == "normal" and not law.is_cut_off:
        _stretch(draws, law.sd, law.mean)
    else:
        draws[:] = at_score(law, draws)


def _triangular_at_share(law: Scatter, share: Floats) -> Any:
    """The quantile, with the products grouped so that it has the bits of NumPy's `triangular`."""
    width = law.high - law.low
    rising = law.low + np.sqrt(share * ((law.mean - law.low) * width))
    falling = law.high - np.sqrt((1 - share) * ((law.high - law.mean) * width))
    return np.where(share <= (law.mean - law.low) / width, rising, falling)


def _stretch(draws: Floats, factor: float, shift: float) -> None:
    if (factor, shift) != (1, 0):
        draws *= factor
        draws += shift


def standard_form(law: Scatter) -> tuple[Scatter, tuple[float, float]] | None:
    """The law whose draws, times a factor and plus a shift, are those of this law to the last bit; else None."""
    if law.shape == "uniform":
        return replace(law, low=0.0, high=1.0), (law.high - law.low, law.low)
    if law.shape == "normal" and not law.is_cut_off:
        return replace(law, mean=0.0, sd=1.0), (law.sd, law.mean)
    return None


def at_score(law: Scatter, score: Any) -> Any:
    """The law's quantile at the probability Φ(score), accurate in both tails."""
    match law.shape:
        case "normal":
            return _cut_normal(law, score) if law.is_cut_off else law.mean + law.sd * score
        case "lognormal":
            variance = math.log1p((law.sd / law.mean) ** 2)
            return np.exp(score * math.sqrt(variance) + (math.log(law.mean) - variance / 2))
        case "uniform":
            return law.low + (law.high - law.low) * special.ndtr(score)
        case "triangular":
            return _triangular(law, score)
        case "weibull":
            shape = _weibull_shape(law.sd / law.mean)
            scale = law.mean / math.gamma(1 + 1 / shape)
            return scale * (-special.log_ndtr(-score)) ** (1 / shape)
    # Gumbel's law of largest values.
    scale = law.sd * math.sqrt(6) / math.pi
    return law.mean - scale * (np.euler_gamma + np.log(-special.log_ndtr(score)))


def _cut_normal(law: Scatter, score: Any) -> Any:
    low = (law.low - law.mean) / law.sd
    high = (law.high - law.mean) / law.sd
    kept = special.ndtr(high) - special.ndtr(low)
    # Each half is counted from its own end, where the probabilities are small and keep their digits.
    is_upper = np.asarray(score) > 0
    beyond = np.where(is_upper, special.ndtr(-high), special.ndtr(low)) + kept * special.ndtr(-np.abs(score))
    standard = np.where(is_upper, -1, 1) * special.ndtri(beyond)
    return np.clip(law.mean + law.sd * standard, law.low, law.high)


def _triangular(law: Scatter, score: Any) -> Any:
    width = law.high - law.low
    below = special.ndtr(score)
    rising = law.low + np.sqrt(below * width * (law.mean - law.low))
    falling = law.high - np.sqrt(special.ndtr(-score) * width * (law.high - law.mean))
    return np.where(below * width < law.mean - law.low, rising, falling)


@lru_cache(maxsize=256)
def _weibull_shape(variation: float) -> float:
    """The shape k at which Γ(1 + 2/k)/Γ(1 + 1/k)² = 1 + variation²."""
    target = math.log1p(variation**2)
    low, high = _WEIBULL_SHAPES
    for _ in range(_BISECTIONS):
        shape = math.sqrt(low * high)
        if _log_second_moment(1 / shape) > target:
            low = shape
        else:
            high = shape
    return shape


def _log_second_moment(x: float) -> float:
    """ln Γ(1 + 2x) − 2 ln Γ(1 + x); by its series where the two terms cancel."""
    if x > 1e-3:
        return math.lgamma(1 + 2 * x) - 2 * math.lgamma(1 + x)
    return float(sum((-x) ** power * special.zeta(power) * (2**power - 2) / power for power in range(2, 7)))


def extremes(law: Scatter, deviations: float = 3) -> tuple[float, float]:
    """The ends of a bounded law; otherwise the quantiles that lie this many normal deviations out."""
    if law.shape in ("uniform", "triangular"):
        return law.low, law.high
    if law.is_cut_off:
        low = law.low if math.isfinite(law.low) else at_score(law, -deviations)
        high = law.high if math.isfinite(law.high) else at_score(law, deviations)
        return float(low), float(high)
    return float(at_score(law, -deviations)), float(at_score(law, deviations))
