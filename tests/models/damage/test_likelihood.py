import numpy as np
import pytest
from scipy import stats

from stdcalc.models.damage.law import Correlation
from stdcalc.models.damage.likelihood import Terms, fit_given
from tests.models.damage.wear_paths import CORRELATIONS, covariance_of_sums, drawn_paths

SCHEDULES = [np.array([1.0, 3, 4, 7, 9]), np.array([2.0]), np.array([1.5, 4]), np.array([1.0, 3, 4, 7, 9])]


def dense_log_likelihood(paths, terms, mean, sd):
    """The density of the readings, given the first of each unit, from the whole matrix."""
    power = terms.value_power
    total = 0.0
    for path in paths.paths:
        taus = path.times[1:] ** terms.time_power
        damage = path.readings**power / power
        # Every reading shares the noise of the first.
        noise = terms.noise * (np.eye(len(taus)) + 1)
        law = stats.multivariate_normal(mean * taus, sd**2 * (covariance_of_sums(terms.correlation, taus) + noise))
        total += law.logpdf(damage[1:] - damage[0]) + (power - 1) * np.log(path.readings[1:]).sum()
    return total


@pytest.mark.parametrize("correlation", CORRELATIONS)
@pytest.mark.parametrize("noise", [0, 0.7])
def test_the_likelihood_is_the_normal_density_of_the_readings(correlation, noise):
    paths = drawn_paths(correlation, SCHEDULES, gauge_sd=0.1)
    terms = Terms(correlation, noise)
    fit = fit_given(paths, terms)
    assert fit.log_likelihood == pytest.approx(dense_log_likelihood(paths, terms, fit.mean, fit.sd), rel=1e-9)


def test_under_powers_it_is_still_the_density_of_the_readings():
    correlation = Correlation("exponential", r=0.2, alpha=0.2)
    paths = drawn_paths(correlation, SCHEDULES, start=3.0)
    terms = Terms(correlation, noise=0.3, time_power=1.4, value_power=-0.5)
    fit = fit_given(paths, terms)
    scale = paths.start ** (terms.value_power - 1)
    expected = dense_log_likelihood(paths, terms, fit.mean * scale, fit.sd * scale)
    assert fit.log_likelihood == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize(("mean_factor", "sd_factor"), [(1.01, 1), (0.99, 1), (1, 1.01), (1, 0.99)])
def test_no_neighbouring_mean_or_deviation_is_likelier(mean_factor, sd_factor):
    terms = Terms(Correlation("constant", r=0.4), noise=0.5)
    paths = drawn_paths(terms.correlation, SCHEDULES, gauge_sd=0.1)
    fit = fit_given(paths, terms)
    assert dense_log_likelihood(paths, terms, fit.mean * mean_factor, fit.sd * sd_factor) < fit.log_likelihood


def test_rough_paths_are_impossible_under_full_correlation():
    paths = drawn_paths(Correlation(), SCHEDULES)
    assert fit_given(paths, Terms(Correlation("constant", r=1.0))).log_likelihood == -np.inf
