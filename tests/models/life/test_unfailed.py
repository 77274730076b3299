import numpy as np
import pytest
from scipy import optimize, stats

from stdcalc.models.life.answers import GammaLife
from stdcalc.models.life.unfailed import UnfailedBounds, UnfailedService

TIMES = np.array([4000.0, 9000, 30000])
COUNTS = np.array([3.0, 2, 1])


def all_survive(scale, cv):
    return np.prod(stats.fatiguelife.sf(TIMES, cv, scale=scale) ** COUNTS)


def test_at_the_root_all_the_units_survive_with_the_given_probability():
    assert all_survive(UnfailedService(TIMES, COUNTS).scale_at(0.05, 0.6), 0.6) == pytest.approx(0.05, rel=1e-10)


@pytest.mark.parametrize("age", [0, 9000, 60000])
def test_a_bound_is_the_least_over_the_range_of_cv(age):
    def life(cv):
        scale = optimize.brentq(lambda scale: all_survive(scale, cv) - 0.05, 1e2, 1e6)
        return stats.fatiguelife.isf(0.9 * stats.fatiguelife.sf(age, cv, scale=scale), cv, scale=scale) - age

    inside = optimize.minimize_scalar(life, bounds=(0.3, 1.2)).fun
    bounds = UnfailedBounds(UnfailedService(TIMES, COUNTS), 0.95, cv=0.3, cv_upper=1.2)
    found = np.exp(bounds.least(GammaLife(0.9), np.array([float(age)])).safety[0])
    assert found == pytest.approx(min(life(0.3), inside, life(1.2)), rel=1e-7)
