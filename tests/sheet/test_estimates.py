"""An estimate counts alike on either side of a requirement."""

import pytest

import stdcalc
from stdcalc.corrections import switched_off
from tests.support import calculate, failed_checks, shipped_case

INPUTS = {"x": {"nominal": 10, "scatter": "normal", "sd": 1}, "a": 8.9, "sizes": [1, 2], "share": 0.999}
STEPS = [{"name": "y", "formula": "x"}, {"name": "z", "formula": "2*x"}]


def simulated(require, trials=3, steps=STEPS[:1]):
    return calculate("worksheet", INPUTS, steps=steps, require=require, simulation={"trials": trials})


@pytest.mark.parametrize(("trials", "outcome"), [(3, "pass-on-estimate"), (1000, "pass")])
def test_a_simulated_mean_as_the_limit_needs_its_bound(trials, outcome):
    assert simulated({"a": "<= y.mean"}, trials).outcome == outcome


@pytest.mark.parametrize(
    ("as_limit", "as_result"),
    [
        ({"a": "< y.mean"}, {"y.mean": "> a"}),
        ({"a": ">= y.sd"}, {"y.sd": "<= a"}),
        ({"a": "<= y.mean_lower"}, {"y.mean_lower": ">= a"}),
    ],
)
def test_either_side_gives_the_same_requirement(as_limit, as_result):
    assert simulated(as_limit).requirements == simulated(as_result).requirements


def test_few_trials_without_a_failure_do_not_show_a_high_share():
    assert simulated({"y": ">= 1", "share": "<= probability"}).outcome == "fail"


@pytest.mark.parametrize("require", [{"y.mean": "<= z.mean"}, {"z.mean": ">= y.mean"}])
def test_two_estimates_meet_on_the_estimate_only(require):
    assert simulated(require | {"y": ">= 1", "z": ">= 1"}, 1000, STEPS).outcome == "pass-on-estimate"


def test_against_a_list_the_notice_names_the_estimate():
    trace = simulated({"sizes": "<= y.mean"})
    assert trace.notices[0].texts.en.startswith(trace.entries["y.mean"].full_title.en)


def test_a_limit_that_leaves_out_trials_fails_a_check():
    trace = simulated({"share": ">= y.sd"}, 1000, [{"name": "y", "formula": "sqrt(x - a)"}])
    assert failed_checks(trace) == {"trials-left-out"}


def test_an_estimated_life_as_the_limit_passes_if_its_bound_does():
    case = shipped_case("valve-residual-life", further_service="100 cycles")
    assert stdcalc.calculate(case | {"require": {"further_service": "<= gamma_residual_life"}}).outcome == "pass"


def test_a_life_as_the_limit_is_checked_for_its_reach():
    records = "time [h],status,count\n1000,running,500\n"
    inputs = {"records": records, "law": "weibull", "shape": 1.1, "further_service": "5000 h"}
    trace = calculate("life-data", inputs, require={"further_service": "<= gamma_residual_life_lower"})
    assert failed_checks(trace) == {"extrapolated"}


def test_an_earlier_report_is_recomputed_with_its_limit_as_exact():
    with switched_off(["estimate-as-limit"]):
        assert simulated({"a": "<= y.mean"}).outcome == "pass"


@pytest.mark.parametrize("require", [{"gamma": "<= reliability"}, {"service_life": "<= gamma_life"}])
def test_a_life_from_stated_values_as_the_limit_is_checked_too(require):
    """Failure comes after five blocks, too few for the normal law that the method takes."""
    inputs = {"block": "1 kcycles", "limit": 1, "mean_per_block": 0.2, "sd_per_block": 0.2, "gamma": 0.999}
    inputs |= {"correlation": {"model": "independent"}, "service_life": "1 kcycles"}
    assert failed_checks(calculate("damage-life", inputs, require=require)) == {"few-blocks"}
    with switched_off(["estimate-as-limit"]):
        assert calculate("damage-life", inputs, require=require).outcome == "pass"


@pytest.mark.parametrize(
    "require", [{"y": ">= 1", "y.lower_quantile": ">= 6.5"}, {"y": "<= 19", "y.upper_quantile": "<= 14"}]
)
@pytest.mark.parametrize(("trials", "outcome"), [(10, "pass-on-estimate"), (100_000, "pass")])
def test_a_simulated_quantile_needs_its_bound(require, trials, outcome):
    """The true quantiles are 7 and 13."""
    assert simulated(require, trials).outcome == outcome


def test_an_earlier_release_took_a_simulated_quantile_as_exact():
    with switched_off(["required-quantile"]):
        assert simulated({"y": ">= 1", "y.lower_quantile": ">= 6.5"}, 10).outcome == "pass"
