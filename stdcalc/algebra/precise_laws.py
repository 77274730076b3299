"""Laws of probability at 50 digits, from their definitions. Each raises a ValueError outside its range."""

from collections.abc import Callable
from typing import Any

from stdcalc.algebra import precise
from stdcalc.algebra.precise import mp

_MOST_TERMS = 20_000
_MOST_DOUBLINGS = 11
_BISECTIONS = 14
_MOST_SECANT_STEPS = 60
# Beyond this the series of the incomplete functions would run for minutes.
_LARGEST_SHAPE = 1e7


def _require(condition: bool) -> None:
    if not condition:
        raise ValueError


def _incomplete_beta(a: Any, b: Any, x: Any) -> Any:
    """I_x(a, b), by its continued fraction, which converges quickly on the near side of the mean."""
    if x in (0, 1):
        return x
    if x > (a + 1) / (a + b + 2):
        return 1 - _incomplete_beta(b, a, 1 - x)
    # Lentz's method: the fraction is the product of the ratios of its successive numerators and denominators.
    numerators = mp.one
    denominators = mp.zero
    fraction = mp.one
    for index in range(1, _MOST_TERMS):
        m = index // 2
        if index % 2:
            term = -(a + m) * (a + b + m) * x / ((a + 2 * m) * (a + 2 * m + 1))
        else:
            term = m * (b - m) * x / ((a + 2 * m - 1) * (a + 2 * m))
        numerators = 1 + term / numerators
        denominators = 1 / (1 + term * denominators)
        fraction *= numerators * denominators
        if abs(numerators * denominators - 1) < 100 * mp.eps:
            return x**a * (1 - x) ** b / (a * mp.beta(a, b) * fraction)
    raise mp.NoConvergence


def _lower_gamma(a: Any, x: Any) -> Any:
    """P(a, x), the regularised lower incomplete gamma function."""
    _require(a <= _LARGEST_SHAPE)
    if x > a + 40 * mp.sqrt(a) + 40:
        return 1 - mp.gammainc(a, x, regularized=True)
    series = mp.hyp1f1(1, a + 1, x, maxterms=10**6)
    return mp.exp(a * mp.log(x) - x - mp.loggamma(a + 1)) * series


def _quantile(cdf: Callable[[Any], Any], p: Any, guess: Any) -> Any:
    """The positive x at which a rising `cdf` reaches p: bracketed, bisected and then polished, all in ln x."""

    def excess(log_ratio: Any) -> Any:
        return cdf(guess * mp.exp(log_ratio)) - p

    width = mp.mpf(0.5)
    for _ in range(_MOST_DOUBLINGS):
        if excess(-width) < 0 < excess(width):
            break
        width *= 2
    low = -width
    high = width
    for _ in range(_BISECTIONS):
        middle = (low + high) / 2
        if excess(middle) < 0:
            low = middle
        else:
            high = middle
    root = mp.findroot(excess, (low, high), solver="secant", verify=False, maxsteps=_MOST_SECANT_STEPS)
    return guess * mp.exp(root)


def student_quantile(p: Any, freedom: Any) -> Any:
    _require(0 < p < 1 and freedom > 0)
    if p == 0.5:
        return mp.zero

    def within(t: Any) -> Any:
        return _incomplete_beta(mp.mpf(0.5), freedom / 2, t * t / (freedom + t * t))

    return mp.sign(p - 0.5) * _quantile(within, abs(2 * p - 1), guess=mp.one)


def chi_square_quantile(p: Any, freedom: Any) -> Any:
    _require(0 < p < 1 and freedom > 0)
    return _quantile(lambda x: _lower_gamma(freedom / 2, x / 2), p, guess=freedom)


def binomial_cdf(k: Any, n: Any, p: Any) -> Any:
    k = precise.floor(k)
    _require(k >= 0 and n >= 0 and 0 <= p <= 1)
    return mp.one if k >= n else _incomplete_beta(n - k, k + 1, 1 - p)


def poisson_cdf(k: Any, mean: Any) -> Any:
    _require(k >= 0 and mean >= 0)
    shape = precise.floor(k) + 1
    if mean > shape + 5 * mp.sqrt(shape):
        return mp.gammainc(shape, mean, regularized=True)
    return 1 - _lower_gamma(shape, mean) if mean else mp.one


def dm_survival(age: Any, scale: Any, cv: Any) -> Any:
    _require(age >= 0 and scale > 0 and cv > 0)
    return precise.normal_cdf((scale - age) / (cv * mp.sqrt(scale * age))) if age else mp.one


def dn_survival(age: Any, scale: Any, cv: Any) -> Any:
    first_term = dm_survival(age, scale, cv)
    if not age:
        return first_term
    return first_term - precise.exp(2 / cv**2) * precise.normal_cdf(-(scale + age) / (cv * mp.sqrt(scale * age)))


def dm_quantile(p: Any, scale: Any, cv: Any) -> Any:
    _require(0 < p < 1 and scale > 0 and cv > 0)
    half = cv * precise.normal_quantile(p) / 2
    return scale * (half + mp.sqrt(1 + half**2)) ** 2


def dn_quantile(p: Any, scale: Any, cv: Any) -> Any:
    _require(0 < p < 1 and scale > 0 and cv > 0)
    return _quantile(lambda age: 1 - dn_survival(age, scale, cv), p, guess=scale)
