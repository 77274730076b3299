"""The later part of real paths is hidden, and the predictions are held against what the specimens went on to do."""

import numpy as np
import pytest

from tests.procedures.damage_life.support import alloy, fitted, public_paths

# Interpolated between the inspections at which the cracks passed 1.6 in.
REAL_MEDIAN = 116_900


def real_lives(name, threshold):
    """By the unit's name; infinite for a specimen that did not reach the threshold."""
    unit, time, value = np.loadtxt(public_paths(name).splitlines()[1:], delimiter=",").T
    lives = {each: np.interp(threshold, value[unit == each], time[unit == each], right=np.inf) for each in set(unit)}
    return {f"{each:.0f}": life for each, life in lives.items()}


def tenth_of(lives):
    ordered = np.sort(list(lives.values()))
    return np.interp(0.1, (np.arange(len(ordered)) + 0.5) / len(ordered), ordered)


@pytest.mark.parametrize(("until", "tolerance"), [(80_000, 0.07), (90_000, 0.05), (np.inf, 0.03)])
def test_cracks_that_settle_the_terms_give_the_real_median(until, tolerance):
    assert np.median(list(real_lives("alloy_a", 1.6).values())) == pytest.approx(REAL_MEDIAN, abs=50)
    assert alloy(until)["median_life"].m == pytest.approx(REAL_MEDIAN, rel=tolerance)


@pytest.mark.parametrize("until", [20_000, 30_000, 40_000, 50_000, 60_000, 70_000])
def test_short_cracks_give_a_bound_that_covers_the_real_lives(until):
    assert alloy(until)["gamma_life_lower"].m < tenth_of(real_lives("alloy_a", 1.6))


@pytest.mark.parametrize("until", [1000, 2000, 3000])
def test_early_readings_of_the_lasers_give_a_bound_that_covers_their_lives(until):
    trace = fitted(public_paths("gaas_laser", until), block="250 h", threshold="10 %", correlation=None)
    assert trace["gamma_life_lower"].m < tenth_of(real_lives("gaas_laser", 10))


def test_each_cracks_own_path_predicts_its_own_crossing():
    trace = alloy(80_000)
    real = real_lives("alloy_a", 1.6)
    lives = np.array([real[name] for name in trace["units.unit"]])
    predicted = 80_000 + trace["units.median_residual_life"].m
    has_crossed = np.isfinite(lives)
    assert np.median(np.abs(predicted / lives - 1)[has_crossed]) < 0.05
    assert predicted[~has_crossed].min() > 120_000
