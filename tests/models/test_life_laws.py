"""The reference is the definition itself, by mpmath at 40 digits: no closed form for the residual life is used."""

import mpmath
import numpy as np
import pytest

from stdcalc.models.life_laws import LAWS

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
    return mp.ncdf((1 - t) / spread) - (mp.exp(2 / shape**2) * mp.ncdf(-(1 + t) / spread) if name == "DN" else 0)


DIFFUSION = [(name, cv, age) for name in ("DM", "DN") for cv in (0.02, 0.3, 3) for age in (0, 0.01, 0.97, 1.5, 100)]
OTHERS = [(name, shape, age) for name in ("weibull", "lognormal") for shape in (0.5, 2) for age in (0, 0.5, 40)]


@pytest.mark.parametrize(("name", "shape", "age"), DIFFUSION + OTHERS)
def test_residual_lives_hold_to_1e_8(name, shape, age):
    law, shape, start = LAWS[name](np.float64(1), np.float64(shape)), mp.mpf(shape), mp.mpf(age)
    mean, life = law.mean_residual_life(np.float64(age)), law.gamma_residual_life(np.float64(age), 0.9)

    def further(x):
        return survival(name, shape, start + x) / here

    here = survival(name, shape, start)
    edges = [
        mean * edge
        for edge in (0, 1e-7, 1e-5, 1e-3, 0.03, 0.5, 0.85, 1, 1.15, 2, 6, 25, 150, 3000, 1e5, 3e6, 1e8, 1e10)
    ]
    with mp.workdps(25):
        assert mean == pytest.approx(
            float(mp.quad(further, edges, method="gauss-legendre", maxdegree=4)), rel=1e-8, abs=0
        )
    assert further(life * (1 - 1e-8)) > 0.9 > further(life * (1 + 1e-8))
    assert law.log_survival(np.float64(age)) == pytest.approx(float(mp.log(here)), rel=1e-10, abs=1e-30)


@pytest.mark.parametrize("name", LAWS)
def test_arrays_give_what_scalars_give(name):
    law, ages = LAWS[name](np.float64(100), np.float64(0.4)), np.array([0, 20, 100, 9000.0])
    assert law.mean_residual_life(ages) == pytest.approx([law.mean_residual_life(age) for age in ages], rel=1e-13)
    assert law.gamma_residual_life(ages, 0.9) == pytest.approx(
        [law.gamma_residual_life(age, 0.9) for age in ages], rel=1e-10
    )
