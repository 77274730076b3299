import numpy as np
import pytest
from scipy import integrate, special

from stdcalc.models.damage.law import Correlation, DamageLaw

ALPHA = 0.2
BETA = 0.3
DISCRETE = {
    Correlation(): lambda k: 0.0 * k,
    Correlation("constant", 0.2): lambda k: 0.2 + 0 * k,
    Correlation("exponential", 0, ALPHA): lambda k: np.exp(-ALPHA * k),
    Correlation("exponential", 0.2, ALPHA): lambda k: 0.2 + 0.8 * np.exp(-ALPHA * k),
}
CONTINUOUS = {
    Correlation("continuous-exponential", 0, ALPHA): lambda t: np.exp(-ALPHA * t),
    Correlation("damped-cosine", 0, ALPHA, BETA): lambda t: np.exp(-ALPHA * t) * np.cos(BETA * t),
    Correlation("damped-oscillation", 0, ALPHA, BETA): lambda t: (
        np.exp(-ALPHA * t) * (np.cos(BETA * t) + ALPHA / BETA * np.sin(BETA * t))
    ),
    Correlation("gaussian", 0, ALPHA): lambda t: np.exp(-ALPHA * t * t),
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
    law = DamageLaw(1, 0.01, 0.01, correlation)
    n = np.array([70.0, 100, 120])
    slope = (special.ndtr(-law.reserve(n + 1e-4)) - special.ndtr(-law.reserve(n - 1e-4))) / 2e-4
    assert law.density(n) == pytest.approx(slope, rel=1e-7)


def test_quadrature_gives_the_closed_form_moments():
    mean, sd = DamageLaw(1, 0.01, 0.03, Correlation()).moments()
    assert mean == pytest.approx(104.5, rel=1e-10)
    assert sd**2 == pytest.approx(1001.25, rel=1e-10)
