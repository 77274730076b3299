"""Measurements grouped by inspection, and the probability of staying within limits."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

from stdcalc.models.arrays import Floats, Indices, quiet

_NORMALITY_RISK, _MOST_TESTED_SECTIONS, _MOST_TESTED_VALUES = 0.05, 100, 5000
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(64)
_REACH = 8.0


@dataclass(frozen=True)
class Sections:
    """`squares` is the sum of squared deviations from the mean."""

    count: Indices
    mean: Floats
    squares: Floats


@quiet
def summarise(section: Indices, values: Floats, sections: int) -> Sections:
    """NaN is a missing measurement."""
    if (missing := np.isnan(values)).any():
        section, values = section[~missing], values[~missing]
    count = np.bincount(section, minlength=sections)
    # Measured from one of its own values, a section loses no digits to a large mean, and equal values give exactly 0.
    origin = np.zeros(sections)
    origin[section] = values
    shifted = values - origin[section]
    centre = np.bincount(section, shifted, sections) / count
    squares = np.bincount(section, (shifted - centre[section]) ** 2, sections)
    return Sections(count, origin + centre, np.where(count > 0, squares, np.nan))


@quiet
def log_inside_and_outside(u_lower: Any, u_upper: Any) -> tuple[Any, Any]:
    """ln[Φ(u_upper) − Φ(u_lower)] and the logarithm of its complement, each from the tails."""
    outside = np.logaddexp(special.log_ndtr(u_lower), special.log_ndtr(-u_upper))
    near, far = np.minimum(u_upper, -u_lower), np.minimum(u_lower, -u_upper)
    inside = special.log_ndtr(near) + np.log(-np.expm1(np.minimum(special.log_ndtr(far) - special.log_ndtr(near), 0)))
    return np.where(outside < -1, np.log1p(-np.exp(outside)), inside)[()], np.minimum(outside, 0)


@quiet
def log_all_hold(logs: list[tuple[Any, Any]]) -> tuple[Any, Any]:
    """The same pair of logarithms for a product of independent probabilities."""
    inside = np.sum([log for log, _ in logs], axis=0)
    rare = np.logaddexp.reduce([complement for _, complement in logs], axis=0)
    return inside, np.where(rare < -40, rare, np.log(-np.expm1(inside)))[()]


def _noncentral_t_cdf(t: Floats, freedom: Floats, centre: Floats) -> Floats:
    """P(Z + δ ≤ tS) for t ≥ 0, integrated over whichever of Z and S leaves the smoother integrand.

    SciPy's series grows slow and then fails at the large δ that long tables give.
    """
    result = np.empty_like(t)
    gentle = t * t <= 2 * freedom
    half, score = freedom[gentle, None] / 2, _REACH * _NODES
    unique, which = np.unique(half, return_inverse=True)
    deviation = np.sqrt(special.gammainccinv(unique[:, None], special.ndtr(score))[which.ravel()] / half)
    weights = _WEIGHTS * np.exp(-(score**2) / 2)
    result[gentle] = special.ndtr(t[gentle, None] * deviation - centre[gentle, None]) @ weights / weights.sum()

    half, shift = freedom[~gentle, None] / 2, centre[~gentle, None]
    low = np.clip(-shift, -_REACH, _REACH)
    z = low + (_REACH - low) * (_NODES + 1) / 2
    above = special.gammaincc(half, half * ((z + shift) / t[~gentle, None]) ** 2) * np.exp(-z * z / 2)
    result[~gentle] = special.ndtr(low[:, 0]) + above @ _WEIGHTS * (_REACH - low[:, 0]) / 2 / np.sqrt(2 * np.pi)
    return result


@quiet
def distance_lower_bound(distance: Floats, count: Indices, confidence: float) -> Floats:
    """The lower confidence bound of (limit − μ)/σ, from its estimate; NaN where that is NaN."""
    from scipy.optimize import elementwise

    def excess(centre: Floats, t: Floats, freedom: Floats) -> Floats:
        flipped = _noncentral_t_cdf(np.abs(t), freedom, np.where(t < 0, -centre, centre))
        return np.where(t < 0, 1 - flipped, flipped) - confidence

    bound, known = np.full(len(distance), np.nan), np.isfinite(distance)
    size = count[known].astype(float)
    t = distance[known] * np.sqrt(size)
    reach = 2 * (abs(special.ndtri(confidence)) + 1) * np.sqrt(1 + t * t / (2 * size - 2))
    root = elementwise.find_root(
        excess, (t - reach, t + reach), args=(t, size - 1), tolerances={"xrtol": 1e-11, "xatol": 1e-11}
    )
    bound[known] = np.where(root.success, root.x, np.nan) / np.sqrt(size)
    return bound


def doubtful_sections(section: Indices, values: Floats, summary: Sections) -> list[int]:
    """Sections that Shapiro–Wilk rejects, at 5 % for all together. Long tables are tested on an even sample."""
    from scipy import stats

    testable = np.flatnonzero((summary.count >= 4) & (summary.squares > 0))
    doubtful = []
    tested = testable[:: -(-len(testable) // _MOST_TESTED_SECTIONS) or 1]
    for index in tested.tolist():
        sample = values[section == index]
        # Sorted before thinning, so that the order of the rows does not matter.
        sample = np.sort(sample[~np.isnan(sample)])
        stride = -(-len(sample) // _MOST_TESTED_VALUES)
        sample = sample[stride // 2 :: stride] - summary.mean[index]
        if np.ptp(sample) > 0 and stats.shapiro(sample / np.ptp(sample)).pvalue < _NORMALITY_RISK / len(tested):
            doubtful.append(index)
    return doubtful
