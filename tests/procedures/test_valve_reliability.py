import pytest
from scipy import stats

import stdcalc
from stdcalc.corrections import switched_off
from tests.support import CASES, codes, refusal, shipped_case

TRIALS = 20_000
WAIVER = {"hot-ring": "The rubber is rated for 200 °C."}


def criterion(limit, seed=1, **rest):
    """A normal result of 10 ± 1, which must stay below the limit."""
    return {
        "procedure": "worksheet",
        "inputs": {"x": {"nominal": 10, "scatter": "normal", "sd": 1}, "least": 9},
        "steps": [{"name": "y", "formula": "x"}],
        "require": {"y": f"< {limit}"},
        "simulation": {"trials": TRIALS, "seed": seed},
    } | rest


def valve(criteria, **rest):
    return {"procedure": "valve-reliability", "inputs": {"criteria": criteria}, **rest}


def worked(criteria, **rest):
    return stdcalc.calculate(valve(criteria, **rest))


def hot_ring(**rest):
    return shipped_case("o-ring-scatter", 2000, temperature="150 °C") | rest


@pytest.fixture(scope="module")
def three_criteria():
    return worked({"a": criterion(12), "b": criterion(11.5, 2), "safe": criterion(20)})


def test_the_probability_is_the_product(three_criteria):
    assert three_criteria["probability"].m == pytest.approx(stats.norm.cdf(2) * stats.norm.cdf(1.5), abs=0.008)


def test_the_bound_needs_no_independence(three_criteria):
    failures = [three_criteria[f"{name}.failures"].m for name in ("a", "b", "safe")]
    risks = [stats.beta.ppf(1 - 0.05 / 3, count + 1, TRIALS - count) for count in failures]
    assert three_criteria["probability_lower"].m == pytest.approx(1 - sum(risks))


def test_the_least_likely_criterion_is_the_limiting_one(three_criteria):
    assert three_criteria["limiting_criterion"] == "b"


def test_the_report_opens_with_one_table_of_the_criteria(three_criteria):
    (table,) = [table for table in three_criteria.tables if table.leads]
    assert table.columns[0].value == ("a", "b", "safe")


def test_without_a_failure_the_least_reserve_limits():
    assert worked({"a": criterion(20), "b": criterion(19)})["limiting_criterion"] == "b"


def test_without_a_failure_the_valve_gets_only_a_bound():
    trace = worked({"a": criterion(20), "b": criterion(19)}, require={"probability": ">= 0.99999"})
    assert trace.find("probability").text("en").startswith("≥")
    assert trace.verdict == "fail"
    assert "too-few-trials" in codes(trace)


def test_a_product_that_its_bound_does_not_support_passes_on_the_estimate():
    barely_tried = criterion(20, simulation={"trials": 10})
    trace = worked({"a": criterion(13), "b": barely_tried}, require={"probability": ">= 0.99"})
    assert trace.outcome == "pass-on-estimate"


def test_a_product_that_its_bound_supports_passes():
    assert worked({"a": criterion(13), "b": criterion(20)}, require={"probability": ">= 0.99"}).outcome == "pass"


def test_criteria_that_each_pass_nine_in_ten_do_not_make_a_valve_that_does():
    criteria = {name: criterion(11.5) for name in "abc"}
    trace = worked(criteria)
    assert [check.step for check in trace.checks if not check.holds] == ["checks.scatter-misses"]
    assert trace.outcome == "not-shown"
    with switched_off(["scatter-misses"]):
        assert worked(criteria).verdict == "pass"


def test_a_share_that_the_valve_requires_is_the_engineers_choice():
    assert worked({"a": criterion(11)}, require={"probability_lower": ">= 0.8"}).outcome == "pass"


def test_a_share_of_nothing_is_no_requirement():
    assert worked({"a": criterion(11)}, require={"probability_lower": ">= 0"}).outcome == "not-shown"


def test_a_criterion_that_fails_fails_the_valve():
    assert worked({"a": criterion(9)}).outcome == "fail"


def test_a_failed_check_of_a_criterion_reaches_the_valves_verdict():
    trace = worked({"ring": hot_ring(), "b": criterion(20)}, require={"probability_lower": ">= 0.9"})
    assert trace.outcome == "not-shown"
    assert trace.notices[0].texts.en.startswith("Moving O-ring seal: The ring reaches")


@pytest.mark.parametrize(("inner", "outer"), [({"accept": WAIVER}, {}), ({}, {"accept": WAIVER})])
def test_either_case_may_waive_a_criterions_check(inner, outer):
    trace = worked({"ring": hot_ring(**inner)}, **outer)
    assert trace.verdict == "pass"
    assert [check.reason for check in trace.checks if check.accepted] == [WAIVER["hot-ring"]]


@pytest.mark.parametrize("require", [{"a.y": "> 9"}, {"a.y": "> a.least"}, {"a.x": "> 9"}, {"inputs.a.x": "> 9"}])
def test_the_valves_limit_on_a_criterion_counts_in_its_trials(require):
    trace = worked({"a": criterion(12)}, require=require)
    assert trace["probability"].m == pytest.approx(stats.norm.cdf(2) - stats.norm.cdf(-1), abs=0.01)
    assert len(trace.requirements) == 2


def test_a_criterion_by_path_keeps_its_own_result_and_is_attached(write):
    path = write((CASES / "o-ring-scatter.yaml").read_text("utf-8").replace("1000000", "5000"), "ring.yaml")
    trace = worked({"ring": path})
    assert trace["ring.failures"] == stdcalc.calculate(path)["failures"]
    assert trace.find("ring.hardness").file == "ring.yaml"


def test_a_ring_that_is_judged_at_less_than_the_seats_pressure_is_pointed_out():
    def with_seat_at(pressure):
        seat = shipped_case("seat-leakage-scatter", 2000, pressure_high=pressure)
        return codes(worked({"ring": shipped_case("o-ring-scatter", 2000), "seat": seat}))

    assert "lower-ring-pressure" in with_seat_at("10 MPa")
    assert "lower-ring-pressure" not in with_seat_at("8 MPa")


def test_trials_that_no_criterion_uses_are_pointed_out():
    assert "own-simulations" in codes(worked({"a": criterion(12)}, simulation={"trials": 1000}))


@pytest.mark.parametrize(
    ("case", "cause"),
    [
        (valve({}), "is empty"),
        (valve({"a": CASES / "o-ring-nominal.yaml"}), "needs a scattered input"),
        (valve({"a": valve({"b": criterion(12)})}), "cannot be a whole valve"),
        (valve({"a": criterion(12, expect={"y": 11})}), "CRITERION.RESULT"),
        (valve({"a": criterion(12, study={"solve": "x", "between": [1, 2]})}), "has no study of its own"),
        (valve({"a": criterion(12), "b": criterion(13)}, require={"a.y": "> b.least"}), "is not a part of"),
    ],
)
def test_what_cannot_count_is_refused(case, cause):
    assert cause in refusal(case)


def test_cases_that_include_each_other_are_refused(write):
    write("procedure: valve-reliability\ninputs: {criteria: {x: ../a.yaml}}\n", "sub/b.yaml")
    outer = write("procedure: valve-reliability\ninputs: {criteria: {x: sub/b.yaml}}\n", "a.yaml")
    assert "includes itself" in refusal(outer)


def test_a_criterion_written_in_place_may_name_an_input_as_its_limit():
    trace = worked({"a": criterion(0, require={"y": "> least"})})
    assert trace["a.probability"].m == pytest.approx(stats.norm.cdf(1), abs=0.01)
