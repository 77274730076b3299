"""How near a limit may truly be, given its distance from a sample's mean in the sample's deviations.

For n normal readings, √n times that distance follows the noncentral t law with n − 1 degrees of freedom, whose centre δ
is √n times the true distance.
"""

from typing import Any

import numpy as np
from scipy import special

from stdcalc.models.arrays import Floats, quiet

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(64)
# The normal density is negligible beyond this many deviations.
_REACH = 8.0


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
