import numpy as np
import pytest
from scipy import stats

from stdcalc.models.damage.likelihood import Terms, fit_given
from stdcalc.models.damage.outlook import Outlook
from tests.models.damage.wear_paths import CORRELATIONS, covariance_of_sums, drawn_paths

TIMES = np.array([1.0, 3, 4, 7])
THRESHOLD = 8.0


@pytest.mark.parametrize("correlation", CORRELATIONS[1::2])
@pytest.mark.parametrize(("noise", "time_power"), [(0, 1), (2, 1.3)])
def test_a_units_residual_life_is_that_of_the_conditional_normal_law(correlation, noise, time_power):
    paths = drawn_paths(correlation, [TIMES] * 3, threshold=THRESHOLD)
    fit = fit_given(paths, Terms(correlation, noise, time_power))
    life = Outlook(paths, fit).residual_lives(stats.norm.ppf(0.9))[0]

    # Counted from the noisy first reading: the later readings, and last the true damage to come.
    taus = np.r_[TIMES, TIMES[-1] + life] ** time_power
    joint = fit.sd**2 * (covariance_of_sums(correlation, taus) + noise * (1 + np.diag([1, 1, 1, 1, 0])))
    weights = np.linalg.solve(joint[:-1, :-1], joint[:-1, -1])
    mean = fit.mean * taus[-1] + weights @ (paths.paths[0].readings[1:] - fit.mean * taus[:-1])
    sd = np.sqrt(joint[-1, -1] - weights @ joint[:-1, -1])
    assert stats.norm.cdf(THRESHOLD, mean, sd) == pytest.approx(0.9, abs=1e-8)


def test_a_unit_that_was_read_past_the_threshold_has_no_life_left():
    paths = drawn_paths(CORRELATIONS[1], [TIMES, 4 * TIMES], threshold=THRESHOLD)
    lives = Outlook(paths, fit_given(paths, Terms(CORRELATIONS[1]))).residual_lives(0.0)
    assert lives[0] > lives[1] == 0
