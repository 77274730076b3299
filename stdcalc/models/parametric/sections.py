"""Measurements grouped by inspection, and the probability of staying within limits."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

from stdcalc.models.arrays import Floats, Indices, quiet

_NORMALITY_RISK = 0.05
_MOST_TESTED_SECTIONS = 100
_MOST_TESTED_VALUES = 5000
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(64)
# The normal density is negligible beyond this many deviations.
_REACH = 8.0
# Below this logarithm, 1 − ∏(1 − Q) equals ΣQ to the last digit.
_RARE_LOG = -40


@dataclass(frozen=True)
class Sections:
    """One value for each inspection. `squares` is the sum of squared deviations from the mean."""

    count: Indices
    mean: Floats
    squares: Floats

    @property
    @quiet
    def sd(self) -> Floats:
        return np.sqrt(self.squares / (self.count - 1))

    @property
    @quiet
    def cv(self) -> Floats:
        return self.sd / self.mean


@dataclass(frozen=True)
class LogProbability:
    """The natural logarithms of a probability and of its complement, so that neither tail rounds away."""

    inside: Any
    outside: Any

    @property
    def odds(self) -> Any:
        """The log odds, which keep their order where the probabilities themselves round to 0 or 1."""
        return np.subtract(self.inside, self.outside)


@quiet
def summarise(section: Indices, values: Floats, sections: int) -> Sections:
    """The count, mean and squares of each section (Fateeva, eq. 2 and 3), in the unit of `values`. NaN is missing."""
    missing = np.isnan(values)
    if missing.any():
        section = section[~missing]
        values = values[~missing]
    count = np.bincount(section, minlength=sections)
    # Measured from one of its own values, a section loses no digits to a large mean, and equal values give exactly 0.
    origin = np.zeros(sections)
    origin[section] = values
    shifted = values - origin[section]
    centre = np.bincount(section, shifted, sections) / count
    squares = np.bincount(section, (shifted - centre[section]) ** 2, sections)
    return Sections(count, origin + centre, np.where(count > 0, squares, np.nan))


@quiet
def log_within(u_lower: Any, u_upper: Any) -> LogProbability:
    """Φ(u_upper) − Φ(u_lower) (Fateeva, step 5), from the tails. A missing limit is ∓∞; crossed limits give 0."""
    outside = np.logaddexp(special.log_ndtr(u_lower), special.log_ndtr(-u_upper))
    near = special.log_ndtr(np.minimum(u_upper, -u_lower))
    far = special.log_ndtr(np.minimum(u_lower, -u_upper))
    inside = near + np.log(-np.expm1(np.minimum(far - near, 0)))
    inside = np.where(outside < -1, np.log1p(-np.exp(outside)), inside)
    return LogProbability(inside[()], np.minimum(outside, 0))


@quiet
def log_all_hold(logs: list[LogProbability]) -> LogProbability:
    """The product of the probabilities of independent events."""
    inside = np.sum([log.inside for log in logs], axis=0)
    rare = np.logaddexp.reduce([log.outside for log in logs], axis=0)
    return LogProbability(inside, np.where(rare < _RARE_LOG, rare, np.log(-np.expm1(inside)))[()])


@quiet
def log_none_fails(log_risks: list[Any]) -> LogProbability:
    """1 − ΣQ, and not below 0: the least probability that all events hold, however they depend (Boole)."""
    outside = np.minimum(np.logaddexp.reduce(log_risks, axis=0), 0)
    inside = np.where(outside < -1, np.log1p(-np.exp(outside)), np.log(-np.expm1(outside)))
    return LogProbability(inside[()], outside)


def _noncentral_t_cdf(t: Floats, freedom: Floats, centre: Floats) -> Floats:
    """P(Z + δ ≤ tS) for t ≥ 0, integrated over whichever of Z and S leaves the smoother integrand.

    SciPy's series grows slow and then fails at the large δ that long tables give.
    """
    result = np.empty_like(t)
    gentle = t * t <= 2 * freedom
    result[gentle] = _integral_over_deviation(t[gentle, None], freedom[gentle, None] / 2, centre[gentle, None])
    result[~gentle] = _integral_over_mean(t[~gentle, None], freedom[~gentle, None] / 2, centre[~gentle, None])
    return result


def _integral_over_deviation(t: Floats, half_freedom: Floats, centre: Floats) -> Any:
    score = _REACH * _NODES
    distinct, which = np.unique(half_freedom, return_inverse=True)
    half_chi_square = special.gammainccinv(distinct[:, None], special.ndtr(score))[which.ravel()]
    deviation = np.sqrt(half_chi_square / half_freedom)
    weights = _WEIGHTS * np.exp(-(score**2) / 2)
    return special.ndtr(t * deviation - centre) @ weights / weights.sum()


def _integral_over_mean(t: Floats, half_freedom: Floats, centre: Floats) -> Any:
    low = np.clip(-centre, -_REACH, _REACH)
    z = low + (_REACH - low) * (_NODES + 1) / 2
    above = special.gammaincc(half_freedom, half_freedom * ((z + centre) / t) ** 2) * np.exp(-z * z / 2)
    return special.ndtr(low[:, 0]) + above @ _WEIGHTS * (_REACH - low[:, 0]) / 2 / np.sqrt(2 * np.pi)


@quiet
def distance_lower_bound(distance: Floats, count: Any, confidence: float, mean_count: Any = None) -> Floats:
    """The lower confidence bound of (limit − μ)/σ from its estimate, by the noncentral t law; NaN where that is NaN.

    Exact for a normal sample of `count` ≥ 2. A mean that is only as precise as that of fewer readings has `mean_count`.
    """
    from scipy.optimize import elementwise

    def excess(centre: Floats, t: Floats, freedom: Floats) -> Floats:
        flipped = _noncentral_t_cdf(np.abs(t), freedom, np.where(t < 0, -centre, centre))
        return np.where(t < 0, 1 - flipped, flipped) - confidence

    known = np.isfinite(distance)
    freedom = count[known] - 1.0
    size = (count if mean_count is None else mean_count)[known].astype(float)
    t = distance[known] * np.sqrt(size)
    reach = 2 * (abs(special.ndtri(confidence)) + 1) * np.sqrt(1 + t * t / (2 * freedom))
    root = elementwise.find_root(
        excess, (t - reach, t + reach), args=(t, freedom), tolerances={"xrtol": 1e-11, "xatol": 1e-11}
    )
    bound = np.full(len(distance), np.nan)
    bound[known] = np.where(root.success, root.x, np.nan) / np.sqrt(size)
    return bound


def doubtful_sections(section: Indices, values: Floats, summary: Sections) -> list[int]:
    """Sections that Shapiro–Wilk rejects, at 5 % for all together. Long tables are tested on an even sample."""
    from scipy import stats

    testable = np.flatnonzero((summary.count >= 4) & (summary.squares > 0))
    tested = testable[:: max(math.ceil(len(testable) / _MOST_TESTED_SECTIONS), 1)]
    doubtful = []
    for index in tested.tolist():
        sample = values[section == index]
        # Sorted before thinning, so that the order of the rows does not matter.
        sample = np.sort(sample[~np.isnan(sample)])
        stride = math.ceil(len(sample) / _MOST_TESTED_VALUES)
        sample = sample[stride // 2 :: stride] - summary.mean[index]
        if np.ptp(sample) > 0 and stats.shapiro(sample / np.ptp(sample)).pvalue < _NORMALITY_RISK / len(tested):
            doubtful.append(index)
    return doubtful
