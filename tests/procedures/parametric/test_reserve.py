import numpy as np
import pytest
from scipy import stats

import stdcalc
from stdcalc import corrections
from stdcalc.assurance.audit import audit
from tests.procedures.parametric.support import reserve_case, valve_design
from tests.support import codes, failed_checks, refusal, shipped_case, shipped_trace, written

VALVE = "valve-parametric-reserve"
STATED = {"initial_cv": 0.02, "rate": "0.5 mm"}
BETWEEN = STATED | {"lower": "92 mm", "upper": "112 mm"}


def designed(parameter, **inputs):
    return stdcalc.calculate(reserve_case(parameter, **inputs))


def between_limits(mean):
    law = stats.norm(mean, 0.02 * mean)
    return law.cdf(112) - law.cdf(92)


@pytest.mark.parametrize("name", ["opening_voltage", "stroke"])
def test_the_required_mean_just_meets_the_requirement(name):
    mean = shipped_trace(VALVE)[f"{name}.required_initial_mean"]
    trace = stdcalc.calculate(valve_design(**{f"{name}__initial_mean": mean}))
    assert trace[f"{name}.probability"].m == pytest.approx(0.999, abs=1e-12)


@pytest.mark.parametrize("name", ["opening_voltage", "stroke"])
def test_the_allowed_life_just_meets_the_requirement(name):
    trace = stdcalc.calculate(shipped_case(VALVE, service_life=shipped_trace(VALVE)[f"{name}.allowed_life"]))
    assert trace[f"{name}.probability"].m == pytest.approx(0.999, abs=1e-12)


@pytest.mark.parametrize(
    ("changes", "code", "absent"),
    [
        ({"stroke__initial_cv": 0.3}, "no-design-works", "stroke.required_initial_mean"),
        ({"opening_voltage__rate": "2 V"}, "no-design-works", "opening_voltage.required_initial_mean"),
        ({"stroke__rate": "0.1 mm"}, "drift-exceeds-mean", "stroke.probability"),
        ({"opening_voltage__initial_mean": "23 V"}, "short-from-start", "opening_voltage.allowed_life"),
    ],
)
def test_a_design_that_cannot_work_fails_and_says_why(changes, code, absent):
    trace = stdcalc.calculate(valve_design(**changes))
    assert trace.verdict == "fail"
    assert code in codes(trace)
    assert trace[absent] is None


def test_only_growth_of_scatter_counts():
    trace = stdcalc.calculate(valve_design(stroke__cv_growth="-20 %", stroke__load_cv_growth="10 %"))
    assert trace["stroke.final_cv"].m == pytest.approx(0.044)


def test_ratios_refuse_celsius():
    heat = {"upper": "80 °C", "initial_mean": "40 °C", "initial_cv": 0.1, "rate": "1 K"}
    assert "K, not °C" in refusal(valve_design(heat=heat))


def test_page_one_says_that_stated_coefficients_have_no_bound():
    assert "has no confidence bound" in shipped_trace(VALVE).answer.en


# Checks

SHIFTED_AWAY = STATED | {"lower": "92 mm", "initial_mean": "100 mm", "load_shift": "-5 %"}


def test_a_pass_that_is_owed_to_a_negative_load_shift_is_not_shown():
    assert failed_checks(designed(SHIFTED_AWAY)) == {"load-shift-credited"}


def test_release_0_1_passed_the_negative_load_shift():
    with corrections.switched_off(["load-shift-credited"]):
        assert designed(SHIFTED_AWAY).verdict == "pass"


def alike(count):
    """Parameters that each have a risk of 0.0062, where 0.01 is allowed."""
    parameter = STATED | {"upper": "110.25 mm", "initial_mean": "100 mm"}
    return designed(None, parameters={f"x{number}": parameter for number in range(count)})


def test_a_joint_risk_well_above_the_allowed_one_is_not_shown():
    assert failed_checks(alike(3)) == {"joint-below-required"}


def test_a_joint_risk_just_above_the_allowed_one_is_a_notice():
    trace = alike(2)
    assert trace.verdict == "pass"
    assert codes(trace) == ["joint-below-required"]


# Two limits


@pytest.mark.parametrize(
    ("direction", "means"),
    [({"towards": "upper"}, (100, 105)), ({"towards": "lower"}, (95, 100)), ({}, (95, 105))],
)
def test_two_limits_give_the_least_probability_over_the_life(direction, means):
    trace = designed(BETWEEN | {"initial_mean": "100 mm"} | direction)
    assert trace["x.probability"].m == pytest.approx(between_limits(np.linspace(*means, 101)).min(), rel=1e-12)
    assert audit(trace).holds


@pytest.mark.parametrize("side", ["lower", "upper"])
def test_each_end_of_the_window_just_meets_the_requirement_with_both_tails(side):
    narrow = BETWEEN | {"lower": "100 mm", "rate": "0.05 mm", "towards": "upper"}
    mean = designed(narrow)[f"x.{side}.required_initial_mean"]
    assert designed(narrow | {"initial_mean": mean})["x.probability"].m == pytest.approx(0.99, abs=1e-11)


def test_the_allowed_life_between_two_limits_just_meets_the_requirement():
    parameter = BETWEEN | {"initial_mean": "100 mm", "towards": "upper"}
    life = designed(parameter)["x.allowed_life"]
    assert designed(parameter, service_life=life)["x.probability"].m == pytest.approx(0.99, abs=1e-11)


@pytest.mark.parametrize("changes", [{"initial_cv": 0.1}, {"rate": "1.5 mm", "towards": "upper"}])
def test_limits_that_leave_no_window_fail(changes):
    trace = designed(BETWEEN | changes)
    assert trace.verdict == "fail"
    assert "no-design-works" in codes(trace)


def test_a_direction_needs_two_limits():
    assert "with one limit" in refusal(reserve_case(STATED | {"upper": "112 mm", "towards": "lower"}))


# Without an initial mean


def without_mean(*names):
    case = shipped_case(VALVE)
    for name in names:
        del case["inputs"]["parameters"][name]["initial_mean"]
    return stdcalc.calculate(case)


def test_the_required_mean_needs_no_initial_mean():
    trace = without_mean("opening_voltage", "stroke")
    assert trace["opening_voltage.required_initial_mean"].m == written("16.96310")
    assert trace.verdict == "none"


def test_page_one_rounds_a_required_mean_to_its_safe_side():
    assert "no lower than 0.7566" in without_mean("stroke").answer.en


def test_a_pass_says_which_parameters_it_leaves_out():
    (notice,) = without_mean("stroke").notices
    assert notice.code == "not-judged"
    assert notice.beside_verdict
