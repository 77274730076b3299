import numpy as np
import pytest
from scipy import stats

from stdcalc.models.parametric.noncentral_t import distance_lower_bound


@pytest.mark.parametrize("count", [2, 4, 30, 5000])
@pytest.mark.parametrize("confidence", [0.9, 0.995])
def test_the_bound_inverts_scipys_noncentral_t(count, confidence):
    distances = np.array([-3, -0.2, 0, 0.4, 1.4, 2.7, 6])
    bounds = distance_lower_bound(distances, np.full(7, count), confidence)
    assert stats.nct.cdf(distances * count**0.5, count - 1, bounds * count**0.5) == pytest.approx(confidence, abs=1e-7)


def test_the_bound_tends_to_the_normal_one_for_a_long_table():
    (bound,) = distance_lower_bound(np.array([30.0]), np.array([10**6]), 0.9)
    assert bound == pytest.approx(30 - stats.norm.ppf(0.9) * np.sqrt((1 + 450) / 1e6), abs=1e-4)
