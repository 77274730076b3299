import numpy as np
import pytest
from scipy import integrate, special, stats

from stdcalc.models.damage.crossings import Walk
from stdcalc.models.damage.law import Correlation, DamageLaw

A, B = 0.2, 0.3
DISCRETE = {
    Correlation(): lambda k: 0.0 * k,
    Correlation("constant", 0.2): lambda k: 0.2 + 0 * k,
    Correlation("exponential", 0, A): lambda k: np.exp(-A * k),
    Correlation("exponential", 0.2, A): lambda k: 0.2 + 0.8 * np.exp(-A * k),
}
CONTINUOUS = {
    Correlation("continuous-exponential", 0, A): lambda t: np.exp(-A * t),
    Correlation("damped-cosine", 0, A, B): lambda t: np.exp(-A * t) * np.cos(B * t),
    Correlation("damped-oscillation", 0, A, B): lambda t: np.exp(-A * t) * (np.cos(B * t) + A / B * np.sin(B * t)),
    Correlation("gaussian", 0, A): lambda t: np.exp(-A * t * t),
}
ALL = [*DISCRETE, *CONTINUOUS]


@pytest.mark.parametrize("correlation", DISCRETE)
@pytest.mark.parametrize("n", [1, 2, 80])
def test_variance_is_the_sum_of_covariances(correlation, n):
    lags = np.arange(1, n)
    assert correlation.variance(float(n)) == pytest.approx(
        n + 2 * np.sum((n - lags) * DISCRETE[correlation](lags)), rel=1e-12
    )


@pytest.mark.parametrize("correlation", CONTINUOUS)
@pytest.mark.parametrize("n", [0.3, 2, 80])
def test_variance_is_the_integral_of_covariances(correlation, n):
    integral = integrate.quad(lambda t: (n - t) * CONTINUOUS[correlation](t), 0, n, epsrel=1e-12, limit=200)[0]
    assert correlation.variance(float(n)) == pytest.approx(2 * integral, rel=1e-10)


@pytest.mark.parametrize("model", ["exponential", "continuous-exponential", "gaussian"])
def test_a_vanishing_alpha_tends_to_full_correlation(model):
    assert Correlation(model, 0, 1e-16).variance(80.0) == pytest.approx(6400, rel=1e-11)


@pytest.mark.parametrize("correlation", ALL)
def test_density_is_the_derivative_of_the_distribution(correlation):
    law, n = DamageLaw(1, 0.01, 0.01, correlation), np.array([70.0, 100, 120])
    slope = (special.ndtr(-law.reserve(n + 1e-4)) - special.ndtr(-law.reserve(n - 1e-4))) / 2e-4
    assert law.density(n) == pytest.approx(slope, rel=1e-7)


def test_quadrature_gives_the_closed_form_moments():
    mean, sd = DamageLaw(1, 0.01, 0.03, Correlation()).moments()
    assert (mean, sd**2) == pytest.approx((104.5, 1001.25), rel=1e-10)


@pytest.mark.parametrize("correlation", ALL)
@pytest.mark.parametrize("increments", ["normal", "gamma", "lognormal"])
def test_drawn_paths_have_the_models_mean_and_variance(correlation, increments):
    walk = Walk.of(DamageLaw(0.1, 0.01, 0.008, correlation), increments)
    sums = walk.sample_paths(np.random.default_rng(1), 40_000, 12)[1][:, 12]
    assert (sums.mean(), sums.var()) == pytest.approx((0.12, 0.008**2 * correlation.variance(12.0)), rel=0.04)


@pytest.mark.parametrize("correlation", ALL)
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
