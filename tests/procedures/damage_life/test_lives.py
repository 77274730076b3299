"""The damage process fitted to observed lives."""

import numpy as np
import pytest
from scipy import stats

from stdcalc.models.damage.law import Correlation
from stdcalc.models.damage.lives import Lives, fit_lives
from tests.procedures.damage_life.support import findings
from tests.support import calculate, codes, refusal, shipped_trace

INDEPENDENT = {"model": "independent"}


def quantiles(law, count):
    return law.ppf((np.arange(count) + 0.5) / count)


def table(lives, heading="time [h]"):
    return "\n".join([heading, *map(str, lives)]) + "\n"


def observed(lives, require=None, **inputs):
    return calculate("damage-life", {"block": "1 h", "lives": lives, **inputs}, require=require)


def test_the_independent_model_is_the_law_of_birnbaum_and_saunders():
    lives = quantiles(stats.weibull_min(4, scale=100), 30)
    shape, _, scale = stats.fatiguelife.fit(lives, floc=0)
    trace = observed(table(lives), correlation=INDEPENDENT)
    assert trace["gamma_life"].m == pytest.approx(stats.fatiguelife.ppf(0.1, shape, scale=scale), rel=1e-5)


def test_with_full_correlation_the_bound_is_the_tolerance_bound_of_the_rates():
    rates = quantiles(stats.norm(0.01, 0.001), 10)
    trace = observed(table(1 / rates), correlation={"model": "constant", "r": 1})
    factor = stats.nct.ppf(0.95, 9, np.sqrt(10) * stats.norm.ppf(0.9)) / np.sqrt(10)
    assert trace["gamma_life_lower"].m == pytest.approx(1 / (rates.mean() + factor * rates.std(ddof=1)), rel=0.005)


def lives_of_constant_model(count):
    """m = 0.04, S = 0.03 and r = 0.1."""
    n = np.geomspace(1, 1e4, 100_000)
    return np.interp(quantiles(stats.norm, count), (0.04 * n - 1) / (0.03 * np.sqrt(n * (0.9 + 0.1 * n))), n)


def test_many_lives_give_back_their_correlation():
    lives = Lives.of(lives_of_constant_model(2000), np.ones(2000, bool), np.ones(2000))
    assert fit_lives(lives, Correlation("constant"), ("r",)).correlation.r == pytest.approx(0.1, rel=0.1)


def test_many_lives_can_reject_a_stated_correlation():
    lives = table(np.round(lives_of_constant_model(1000)))
    trace = observed(lives, correlation={"model": "constant", "r": 1}, service_life="10 h")
    assert trace["stated_terms.p_value"].m < 0.01


def test_the_observed_distribution_is_drawn_over_the_three_models():
    trace = shipped_trace("stem-lives")
    figure = next(each for each in trace.figures if "observed distribution" in each.title.en)
    assert [series.label.en for series in figure.series] == ["observed", "independent", "constant", "exponential"]


def test_early_failures_that_the_fit_does_not_allow_are_found():
    lives = np.r_[40, 42, 45, np.round(quantiles(stats.norm(100, 8), 300))]
    assert "lives-contradict-model" in findings(observed(table(lives)))


def test_a_weaker_lot_is_found():
    lives = quantiles(stats.norm(100, 10), 15)
    rows = [*(f"{life},A" for life in lives), *(f"{0.7 * life},B" for life in lives)]
    assert "group “B”" in findings(observed(table(rows, "time [h],lot")))["mixed-groups"]


def test_a_requirement_on_an_estimate_is_said_to_be_so():
    trace = observed(table([90, 100, 115, 130]), require={"gamma_life": ">= 85 h"})
    assert "not-shown-at-confidence" in codes(trace)


@pytest.mark.parametrize(
    ("lives", "cause"),
    [
        ("time [h],status\n10,failed\n12,failed\n15,running\n", "three or more different times"),
        ("time [h]\n0\n10\n12\n15\n", "a failure's must be above 0"),
        ("unit,time [h]\n1,10\n2,12\n3,15\n2,19\n", "this is the unit of row 3 again"),
        ("last_good [h],time [h]\n5,10\n10,12\n12,15\n", "last seen working"),
        ("time [h],status,count\n10,F,1\n12,F,1\n15,F,1\n16,S,5000\n", "do not settle the median"),
    ],
)
def test_what_gives_no_process_is_explained(lives, cause):
    assert cause in refusal({"procedure": "damage-life", "inputs": {"block": "1 h", "lives": lives}})
