import math

import numpy as np
import pytest
from scipy import special, stats

from stdcalc.simulation import laws
from stdcalc.simulation.binomial import safe_rank
from stdcalc.stated import Scatter
from tests.support import calculate, refusal

SCORES = np.array([-7, -2, -0.3, 0, 1, 7])


def like(peer):
    return Scatter({"weibull_min": "weibull", "gumbel_r": "gumbel"}[peer.dist.name], peer.mean(), peer.std()), peer


@pytest.mark.parametrize(
    ("law", "peer"),
    [
        like(stats.weibull_min(0.7, scale=3)),
        like(stats.weibull_min(12, scale=3)),
        like(stats.weibull_min(3000, scale=3)),
        like(stats.gumbel_r(5, 2)),
        (Scatter("normal", 1, 2, low=0, high=4), stats.truncnorm(-0.5, 1.5, 1, 2)),
        (Scatter("normal", 1, 2, low=9), stats.truncnorm(4, math.inf, 1, 2)),
        (Scatter("normal", 1, 2, high=-7), stats.truncnorm(-math.inf, -4, 1, 2)),
        (Scatter("triangular", 1, low=0, high=4), stats.triang(0.25, 0, 4)),
    ],
)
def test_the_quantiles_agree_with_scipy(law, peer):
    central = SCORES[1:-1]
    assert laws.at_score(law, central) == pytest.approx(peer.ppf(special.ndtr(central)), rel=1e-7)
    assert np.all(np.diff(laws.at_score(law, SCORES)) > 0)


def spread_of(**law):
    steps = [{"name": "y", "formula": "x"}]
    return calculate("worksheet", {"x": {"nominal": "20 mm", **law}}, steps=steps, simulation={"trials": 100_000})


@pytest.mark.parametrize("shape", ["weibull", "gumbel"])
def test_a_law_has_the_stated_mean_and_deviation(shape):
    trace = spread_of(scatter=shape, sd="2 mm")
    assert trace["y.mean"].m == pytest.approx(20, abs=0.02)
    assert trace["y.sd"].m == pytest.approx(2, abs=0.02)


def test_a_cut_stays_at_the_drawings_limits_when_the_law_shifts():
    trace = spread_of(scatter="normal", sd="1 mm", shift="1 mm", max="1 mm")
    assert trace["y.at_high"].m == pytest.approx([21])
    assert trace["y.mean"].m == pytest.approx(21 - math.sqrt(2 / math.pi), abs=0.006)


@pytest.mark.parametrize(
    ("ends", "cause"),
    [
        ({"min": "19.9 mm", "max": "20.1 mm"}, "look like the extreme values"),
        ({"min": "19.9 mm"}, "look like the extreme values"),
        ({"max": "20.1 mm"}, "look like the extreme values"),
        ({"min": "1 %", "max": "2 %", "sd": "0.01 mm"}, "nearly all"),
    ],
)
def test_a_cut_that_cannot_be_meant_is_refused(ends, cause):
    law = {"nominal": "20 mm", "scatter": "normal", "sd": "1 mm"} | ends
    assert cause in refusal({"procedure": "worksheet", "inputs": {"x": law}, "steps": [{"name": "y", "formula": "x"}]})


@pytest.mark.parametrize("trials", [100, 2217, 2218, 10**6])
def test_the_safe_rank_is_the_binomial_quantile(trials):
    assert safe_rank(trials, 0.00135, 0.95) == stats.binom.ppf(0.05, trials, 0.00135)


@pytest.mark.parametrize("mode", [0.1, 0.37, 2.3])
def test_a_triangular_law_draws_the_numbers_of_numpys(mode):
    draws = np.random.default_rng(1).random(10_000)
    laws.from_standard(Scatter("triangular", mode, low=0.1, high=2.3), draws)
    assert draws.tobytes() == np.random.default_rng(1).triangular(0.1, mode, 2.3, 10_000).tobytes()
