"""A stated damage process: its law of life, and its simulation."""

import numpy as np
import pytest
from scipy import integrate, stats

from stdcalc.assurance.audit import audit
from stdcalc.corrections import switched_off
from tests.procedures.damage_life.support import STUDY
from tests.support import calculate, codes, refusal, shipped_case, written

WITH_TERMS = STUDY | {"start_sd": 0.1, "time_power": 1.3, "service_life": "30 h"}


def study(changes=None, **rest):
    return calculate("damage-life", STUDY | (changes or {}), **rest)


@pytest.mark.parametrize(
    ("correlation", "gamma_life", "reliability", "hazard"),
    [
        (None, "87.97939", "0.9873263", "0.00417177"),
        ({"model": "constant", "r": 0.2}, "62.85024", "0.7073105", "0.0164934"),
        ({"model": "constant", "r": 1}, "43.82982", "0.5987063", "0.0100912"),
        ({"model": "exponential", "alpha": 1e-14}, "43.82982", "0.5987063", "0.0100912"),
        ({"model": "damped-oscillation", "alpha": 1e-14, "beta": 1e-14}, "43.82982", "0.5987063", "0.0100912"),
        ({"model": "gaussian", "alpha": 0.2, "r0": 0}, "87.97939", "0.9873263", "0.00417177"),
    ],
)
def test_reference_values(correlation, gamma_life, reliability, hazard):
    trace = study({"correlation": correlation})
    assert trace["gamma_life"].m == written(gamma_life)
    assert trace["reliability"].m == written(reliability)
    assert trace["hazard"].m == written(hazard)
    assert audit(trace).holds


def test_the_moments_of_life_are_those_of_equation_12():
    trace = study({"sd_per_block": 0.03})
    assert trace["mean_life"].m == pytest.approx(104.5)
    assert trace["life_sd"].m ** 2 == pytest.approx(1001.25)


def test_lives_that_do_not_exist_are_null_with_a_notice():
    trace = study({"gamma": 0.1, "correlation": {"model": "constant", "r": 1}})
    assert trace["mean_life"] is None
    assert trace["gamma_life"] is None
    assert codes(trace) == ["gamma-is-survival", "no-gamma-life", "no-mean-life"]


@pytest.mark.parametrize("gamma", [0.2, 0.5, 0.999])
@pytest.mark.parametrize("terms", [{}, WITH_TERMS])
def test_the_reliability_at_the_gamma_life_is_gamma(gamma, terms):
    inputs = terms | {"gamma": gamma, "correlation": {"model": "constant", "r": 0.2}}
    trace = study(inputs)
    assert study(inputs | {"service_life": trace["gamma_life"]})["reliability"].m == pytest.approx(gamma)
    assert audit(trace).holds


def test_a_density_too_small_for_a_float_is_not_printed_as_zero():
    trace = study({"service_life": "2 h"})
    assert "10⁻" in trace.find("density").text("en")
    assert audit(trace).holds


def survival_with_terms(n):
    return stats.norm.cdf((1 - 0.01 * n**1.3) / np.sqrt(1e-4 * n**1.3 + 0.1**2))


def test_stated_terms_enter_the_reliability_the_density_and_the_mean():
    trace = study(WITH_TERMS)
    assert trace["reliability"].m == pytest.approx(survival_with_terms(30))
    assert trace["density"].m == pytest.approx((survival_with_terms(29.9999) - survival_with_terms(30.0001)) / 2e-4)
    assert trace["mean_life"].m == pytest.approx(integrate.quad(survival_with_terms, 0, 100)[0])


def test_the_noise_of_a_gauge_fails_no_part():
    assert study({"gauge_sd": 0.3})["reliability"].m == written("0.9873263")


def test_a_stated_power_of_the_readings_is_pariss_law():
    crack = {"limit": None, "threshold": "16 mm", "initial_value": "4 mm", "value_power": -0.5}
    blocks = integrate.quad(lambda length: 1 / (0.01 * length**1.5), 4, 16)[0]
    assert study(crack)["median_life"].m == pytest.approx(blocks)


RIPPLE = {"sd_per_block": 0.1, "correlation": {"model": "damped-cosine", "alpha": 0.001, "beta": 0.3}}


def survival_with_ripple(n):
    variance = 2 * 0.1**2 * integrate.quad(lambda lag: (n - lag) * np.exp(-0.001 * lag) * np.cos(0.3 * lag), 0, n)[0]
    return stats.norm.cdf((1 - 0.01 * n) / np.sqrt(variance))


@pytest.mark.parametrize("hours", [8, 20])
def test_survival_never_rises_under_an_oscillating_correlation(hours):
    least = min(map(survival_with_ripple, np.linspace(1, hours, 200)))
    assert study(RIPPLE | {"service_life": f"{hours} h"})["reliability"].m == pytest.approx(least, abs=1e-5)


def test_release_0_1_let_survival_recover():
    with switched_off(["survival-never-rises"]):
        assert study(RIPPLE | {"service_life": "20 h"})["reliability"].m == pytest.approx(survival_with_ripple(20))


@pytest.mark.parametrize(
    ("case", "cause"),
    [
        (shipped_case("damage-study-r0", correlation={"model": "constant"}), "correlation.r: is missing"),
        (shipped_case("damage-study-r0", correlation={"model": "auto"}), "only measured paths"),
        (shipped_case("damage-study-r0", correlation={"model": "constant", "r": 0.1, "r0": 0.5}), "correlation.r0"),
        (shipped_case("damage-study-r0", sd_per_block="1 mm"), "one kind"),
        (shipped_case("damage-study-r0", value_power=0.5), "needs the readings"),
        (shipped_case("reference/damage-observed-lives", life_sd="300 kcycles"), "√5"),
    ],
)
def test_what_gives_no_life_is_explained(case, cause):
    assert cause in refusal(case)


@pytest.mark.parametrize(("sd", "differs"), [(0.002, False), (0.05, True)])
def test_the_simulation_says_when_paths_cross_and_come_back(sd, differs):
    trace = study({"sd_per_block": sd}, simulation={"trials": 20_000})
    assert ("first-crossing-differs" in codes(trace)) == differs


def test_full_correlation_with_a_gamma_rate_has_its_exact_lives():
    inputs = {"sd_per_block": 0.004, "correlation": {"model": "constant", "r": 1}}
    trace = study(inputs, simulation={"trials": 100_000, "increment_law": "gamma"})
    life = stats.invgamma(6.25, scale=625)
    for name, exact in (("median_life", life.median()), ("gamma_life", life.ppf(0.1)), ("mean_life", life.mean())):
        assert abs(trace[f"simulated.{name}"].m - exact) < 4 * trace[f"simulated.{name}_error"].m < 1


def test_the_simulation_follows_the_starts_and_the_power_of_time():
    trace = study(WITH_TERMS, simulation={"trials": 20_000})
    assert trace["simulated.reliability"].m == pytest.approx(survival_with_terms(30), abs=0.01)


@pytest.mark.parametrize(("margin", "is_doubted"), [(0.1, True), (5, False)])
def test_a_simulated_life_passes_on_the_estimate_within_its_sampling_error(margin, is_doubted):
    least = study(simulation={"trials": 1000})["simulated.gamma_life"].m - margin
    trace = study(simulation={"trials": 1000}, require={"simulated.gamma_life": f">= {least} h"})
    assert trace.verdict == "pass"
    assert ("not-shown-at-confidence" in codes(trace)) == is_doubted
