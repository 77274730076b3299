import pytest
from scipy import stats

import stdcalc
from tests.support import CASES, calculate, codes, refusal


def criterion(limit, seed=1):
    inputs = {"x": {"nominal": 10, "scatter": "normal", "sd": 1}}
    return {
        "procedure": "worksheet",
        "inputs": inputs,
        "steps": [{"name": "y", "formula": "x"}],
        "require": {"y": f"< {limit}"},
        "simulation": {"trials": 50_000, "seed": seed},
    }


def test_the_product_and_a_bound_that_needs_no_independence():
    trace = calculate(
        "valve-reliability", {"criteria": {"a": criterion(12), "b": criterion(11.5, 2), "safe": criterion(20)}}
    )
    assert trace["probability"].m == pytest.approx(trace["a.probability"].m * trace["b.probability"].m)
    assert trace["probability"].m == pytest.approx(stats.norm.cdf(2) * stats.norm.cdf(1.5), abs=0.006)
    risks = [
        stats.beta.ppf(1 - 0.05 / 3, trace[f"{name}.failures"].m + 1, 50_000 - trace[f"{name}.failures"].m)
        for name in ("a", "b", "safe")
    ]
    assert (trace["probability_lower"].m, trace["limiting_criterion"]) == (pytest.approx(1 - sum(risks)), "b")


def test_without_a_failure_the_valve_gets_a_bound():
    trace = calculate(
        "valve-reliability",
        {"criteria": {"a": criterion(20), "b": criterion(19)}},
        require={"probability": ">= 0.99999"},
    )
    assert (trace.find("probability").text("en")[0], trace["limiting_criterion"], "too-few-trials" in codes(trace)) == (
        "≥",
        "b",
        True,
    )


def test_a_criterion_by_path_keeps_its_own_result_and_is_attached():
    trace = calculate("valve-reliability", {"criteria": {"ring": CASES / "o-ring-scatter.yaml"}})
    assert trace["ring.failures"] == stdcalc.calculate(CASES / "o-ring-scatter.yaml")["failures"]
    assert (trace.find("ring.hardness").file, trace.files[1].name) == ("o-ring-scatter.yaml",) * 2


def test_a_criterion_that_fails_fails_the_valve():
    assert calculate("valve-reliability", {"criteria": {"a": criterion(9)}}).verdict == "fail"


def test_a_criterion_must_give_a_probability():
    assert "needs a scattered input" in refusal(
        {"procedure": "valve-reliability", "inputs": {"criteria": {"a": CASES / "o-ring-nominal.yaml"}}}
    )


def test_cases_that_include_each_other_are_refused(write):
    write("procedure: valve-reliability\ninputs: {criteria: {x: ../a.yaml}}\n", "sub/b.yaml")
    assert "includes itself" in refusal(
        write("procedure: valve-reliability\ninputs: {criteria: {x: sub/b.yaml}}\n", "a.yaml")
    )


def test_what_a_criterion_leaves_unused_is_pointed_out():
    trace = calculate("valve-reliability", {"criteria": {"a": criterion(12)}}, simulation={"trials": 1000})
    assert "own-simulations" in codes(trace)
    expecting = {"criteria": {"a": criterion(12) | {"expect": {"y": 11}}}}
    assert "CRITERION.RESULT" in refusal({"procedure": "valve-reliability", "inputs": expecting})


def test_the_valves_limit_on_a_criterions_step_counts_in_its_trials():
    trace = calculate("valve-reliability", {"criteria": {"a": criterion(12)}}, require={"a.y": "> 9"})
    assert trace["probability"].m == pytest.approx(stats.norm.cdf(2) - stats.norm.cdf(-1), abs=0.006)
    assert len(trace.requirements) == 2
