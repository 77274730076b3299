"""The NumPy forms of the functions that NumPy and SciPy lack. Each gives NaN where the function has no value.

A list has its rows along the first axis. In a simulation the trials run along the last.
"""

from typing import Any

import numpy as np
from scipy import special

from stdcalc.algebra.relations import TIE

# The DN quantile is sought between these multiples of the scale, in natural logarithms.
_LOG_LIFE_RANGE = (-60.0, 60.0)


def floor(x: Any) -> Any:
    """As 0.3/0.1 is 2.9999999999999996 in floats, a number this close to a whole one counts as whole."""
    nearest = np.rint(x)
    return np.where(np.abs(x - nearest) <= TIE * np.abs(nearest), nearest, np.floor(x))


def ceil(x: Any) -> Any:
    return 0 - floor(-x)


def round_half_up(x: Any) -> Any:
    """A half goes away from zero, as on paper."""
    return np.sign(x) * floor(np.abs(x) + 0.5)


def count(rows: Any) -> Any:
    return np.float64(len(rows))


def sample_deviation(rows: Any) -> Any:
    """With the divisor n − 1."""
    # Counted from the first row, equal rows give exactly 0.
    offsets = rows - rows[0]
    squares = np.square(offsets - np.mean(offsets, axis=0))
    return np.sqrt(np.sum(squares, axis=0) / np.float64(len(rows) - 1))


def angle_of(y: Any, x: Any) -> Any:
    # Adding zero turns −0 into 0, which would otherwise give −π.
    return np.where((y == 0) & (x == 0), np.nan, np.arctan2(y + 0.0, x))


def _is_probability(p: Any) -> Any:
    return (p > 0) & (p < 1)


def student_quantile(p: Any, freedom: Any) -> Any:
    quantile = np.where(p == 0.5, 0.0, special.stdtrit(freedom, p))
    return np.where(_is_probability(p) & (freedom > 0), quantile, np.nan)


def chi_square_quantile(p: Any, freedom: Any) -> Any:
    return np.where(_is_probability(p) & (freedom > 0), 2 * special.gammaincinv(freedom / 2, p), np.nan)


def binomial_cdf(k: Any, n: Any, p: Any) -> Any:
    """The chance of at most k events in n trials. As an incomplete beta function it has a value for any real n."""
    k = floor(k)
    chance = np.where(k >= n, 1.0, special.betaincc(k + 1, n - k, p))
    return np.where((k >= 0) & (n >= 0) & (p >= 0) & (p <= 1), chance, np.nan)


def poisson_cdf(k: Any, mean: Any) -> Any:
    """The chance of at most k events, where `mean` are expected."""
    return np.where(k >= 0, special.gammaincc(floor(k) + 1, mean), np.nan)


def _score(age: Any, scale: Any, cv: Any) -> Any:
    """(μ − t)/(ν√(μt)), on which the DM and DN laws are built."""
    return np.where((scale > 0) & (cv > 0), (scale - age) / (cv * np.sqrt(scale * age)), np.nan)


def _reflected(age: Any, scale: Any, cv: Any) -> Any:
    """exp(2/ν²)·Φ(−(μ + t)/(ν√(μt))), by which DN differs from DM, in a form that does not overflow."""
    beyond = (scale + age) / (cv * np.sqrt(2 * scale * age))
    return np.exp(-np.square(_score(age, scale, cv)) / 2) * special.erfcx(beyond) / 2


def dm_survival(age: Any, scale: Any, cv: Any) -> Any:
    """Φ((μ − t)/(ν√(μt))): the share that outlives the age t, for the scale μ in the same unit and the cv ν."""
    return special.ndtr(_score(age, scale, cv))


def dn_survival(age: Any, scale: Any, cv: Any) -> Any:
    """The same under the DN law, which is the inverse Gaussian law with the mean μ."""
    return np.maximum(dm_survival(age, scale, cv) - _reflected(age, scale, cv), 0.0)


def dm_quantile(p: Any, scale: Any, cv: Any) -> Any:
    """The age by which the share p has failed."""
    age = scale * np.exp(2 * np.arcsinh(cv * special.ndtri(p) / 2))
    return np.where(_is_probability(p) & (scale > 0) & (cv > 0), age, np.nan)


def dn_quantile(p: Any, scale: Any, cv: Any) -> Any:
    """The age by which the share p has failed."""
    from scipy.optimize import elementwise

    def excess(log_age: Any, p: Any, cv: Any) -> Any:
        # Each tail is taken where it is small, and so keeps its digits.
        age = np.exp(log_age)
        failed = special.ndtr(-_score(age, 1.0, cv)) + _reflected(age, 1.0, cv)
        return np.where(p < 0.5, failed - p, 1 - p - dn_survival(age, 1.0, cv))

    root = elementwise.find_root(excess, _LOG_LIFE_RANGE, args=(p, cv), tolerances={"xatol": 1e-15})
    has_value = root.success & _is_probability(p) & (scale > 0) & (cv > 0)
    return np.where(has_value, scale * np.exp(root.x), np.nan)
