import numpy as np
import pytest
from scipy import special, stats

from stdcalc.models.damage.crossings import Walk
from stdcalc.models.damage.law import Correlation, DamageLaw
from tests.models.damage.wear_paths import CORRELATIONS

WITHOUT_DROP = [each for each in CORRELATIONS if each.r0 == 1]


@pytest.mark.parametrize("correlation", WITHOUT_DROP)
@pytest.mark.parametrize("increments", ["normal", "gamma", "lognormal"])
def test_drawn_paths_have_the_models_mean_and_variance(correlation, increments):
    walk = Walk.of(DamageLaw(0.1, 0.01, 0.008, correlation), increments)
    sums = walk.sample_paths(np.random.default_rng(1), 40_000, 12)[1][:, 12]
    assert sums.mean() == pytest.approx(0.12, rel=0.04)
    assert sums.var() == pytest.approx(0.008**2 * correlation.variance(12.0), rel=0.04)


@pytest.mark.parametrize("correlation", WITHOUT_DROP)
def test_first_crossings_follow_the_analytic_law_when_damage_cannot_heal(correlation):
    law = DamageLaw(1, 0.01, 0.002, correlation)
    lives = Walk.of(law, "normal").lives(np.random.default_rng(1), 10_000)
    n = np.arange(80.0, 125)
    assert np.abs(np.mean(lives[:, None] <= n, axis=0) - special.ndtr(-law.reserve(n))).max() < 0.02


@pytest.mark.parametrize(
    ("name", "rate"),
    [
        ("gamma", stats.gamma(4, scale=0.0025)),
        ("lognormal", stats.lognorm(np.log(1.25) ** 0.5, scale=0.01 / 1.25**0.5)),
    ],
)
def test_full_correlation_has_the_exact_law_of_its_rate(name, rate):
    lives = Walk.of(DamageLaw(1, 0.01, 0.005, Correlation("constant", 1)), name).lives(np.random.default_rng(1), 20_000)
    assert stats.kstest(lives, lambda n: rate.sf(1 / n)).pvalue > 0.01
