import numpy as np
import pytest
from scipy import integrate, stats

from stdcalc.models.life.laws import Lognormal, Weibull
from stdcalc.models.life.modes import CompetingModes

WHOLE = CompetingModes((Weibull(450.0, 0.67), Lognormal(340.0, 0.25)))


def survival(age):
    return stats.weibull_min.sf(age, 0.67, scale=450) * stats.lognorm.sf(age, 0.25, scale=340)


@pytest.mark.parametrize("age", [0, 100, 600])
def test_the_mean_is_the_integral_of_the_product(age):
    expected = integrate.quad(survival, age, 3000, epsabs=0)[0] / survival(age)
    assert WHOLE.mean_residual_life(np.float64(age)) == pytest.approx(expected, rel=1e-7)


@pytest.mark.parametrize("age", [0, 100, 600])
def test_over_the_gamma_life_the_product_falls_to_gamma(age):
    life = WHOLE.gamma_residual_life(np.float64(age), 0.9)
    assert survival(age + life) / survival(age) == pytest.approx(0.9, rel=1e-10)
