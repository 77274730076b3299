import numpy as np
import pytest

from stdcalc.models.parametric.drift import refit_drift
from stdcalc.models.parametric.endurance import endurance_of
from stdcalc.models.parametric.scatter_growth import cv_p_value

BLOCKS = np.arange(5.0)


@pytest.mark.parametrize("exponent", [0.3, 1.0, 2.7])
def test_the_quick_fit_finds_an_exact_power_law(exponent):
    drift = refit_drift(BLOCKS, 10 - 0.2 * BLOCKS**exponent, np.arange(1, 6), None)
    assert drift.exponent == pytest.approx(exponent, abs=1e-5)


def test_the_jackknife_error_of_a_mean_is_the_usual_one():
    values = np.random.default_rng(1).normal(10, 1, (6, 5))
    units, section = np.indices(values.shape)
    tests = endurance_of(BLOCKS, section.ravel(), units.ravel(), values.ravel(), None)
    assert tests.error_of(lambda part: part.summary.mean) == pytest.approx(values.std(axis=0, ddof=1) / 6**0.5)


def test_mckays_test_keeps_its_level():
    samples = np.random.default_rng(1).normal(1, 0.1, (20000, 6))
    cvs = samples.std(axis=1, ddof=1) / samples.mean(axis=1)
    assert np.mean(cv_p_value(cvs, 6, 0.1) < 0.05) == pytest.approx(0.05, abs=0.005)
