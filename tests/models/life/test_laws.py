"""The reference is the definition itself, by mpmath at 40 digits: no closed form for the residual life is used."""

from itertools import pairwise

import mpmath
import numpy as np
import pytest

from stdcalc.models.life.laws import LAWS

mp = mpmath.mp.clone()
mp.dps = 40


def survival(name, shape, t):
    if t == 0:
        return mp.one
    spread = shape * mp.sqrt(t)
    if name == "weibull":
        return mp.exp(-(t**shape))
    if name == "lognormal":
        return mp.ncdf(-mp.log(t) / shape)
    if name == "DM":
        return mp.ncdf((1 - t) / spread)
    return mp.ncdf((1 - t) / spread) - mp.exp(2 / shape**2) * mp.ncdf(-(1 + t) / spread)


DIFFUSION = [(name, cv, age) for name in ("DM", "DN") for cv in (0.02, 0.3, 3) for age in (0, 0.01, 0.97, 1.5, 100)]
OTHERS = [(name, shape, age) for name in ("weibull", "lognormal") for shape in (0.5, 2) for age in (0, 0.5, 40)]
EVERY_POINT = pytest.mark.parametrize(("name", "shape", "age"), DIFFUSION + OTHERS)
# Multiples of the mean, between which the integrand is smooth.
QUADRATURE_EDGES = (0, 1e-7, 1e-5, 1e-3, 0.03, 0.5, 0.85, 1, 1.15, 2, 6, 25, 150, 3000, 1e5, 3e6, 1e8, 1e10)
NODES, WEIGHTS = np.polynomial.legendre.leggauss(24)


def unit_law(name, shape):
    return LAWS[name](np.float64(1), np.float64(shape))


def further_survival(name, shape, age):
    at_age = survival(name, mp.mpf(shape), mp.mpf(age))
    return lambda further: survival(name, mp.mpf(shape), mp.mpf(age) + further) / at_age


@EVERY_POINT
def test_the_mean_residual_life_holds_to_1e_8(name, shape, age):
    mean = unit_law(name, shape).mean_residual_life(np.float64(age))
    integrand = further_survival(name, shape, age)
    edges = [mean * edge for edge in QUADRATURE_EDGES]
    # The survival only falls, so what lies beyond this edge is under 10⁻¹⁴ of the mean.
    while integrand(edges[-2]) * QUADRATURE_EDGES[-1] < 1e-14:
        edges.pop()
    integral = 0
    for start, end in pairwise(edges):
        half = (end - start) / 2
        integral += half * mp.fdot(WEIGHTS, map(integrand, start + half * (1 + NODES)))
    assert mean == pytest.approx(float(integral), rel=1e-8, abs=0)


@EVERY_POINT
def test_the_gamma_residual_life_holds_to_1e_8(name, shape, age):
    life = unit_law(name, shape).gamma_residual_life(np.float64(age), 0.9)
    surviving = further_survival(name, shape, age)
    assert surviving(life * (1 - 1e-8)) > 0.9 > surviving(life * (1 + 1e-8))


@EVERY_POINT
def test_the_survival_keeps_its_digits_in_both_tails(name, shape, age):
    expected = float(mp.log(survival(name, mp.mpf(shape), mp.mpf(age))))
    assert unit_law(name, shape).log_survival(np.float64(age)) == pytest.approx(expected, rel=1e-10, abs=1e-30)


@pytest.mark.parametrize("name", LAWS)
def test_arrays_give_what_scalars_give(name):
    law = unit_law(name, 0.4)
    ages = np.array([0, 0.2, 1, 90])
    means = [law.mean_residual_life(age) for age in ages]
    lives = [law.gamma_residual_life(age, 0.9) for age in ages]
    assert law.mean_residual_life(ages) == pytest.approx(means, rel=1e-13)
    assert law.gamma_residual_life(ages, 0.9) == pytest.approx(lives, rel=1e-10)
