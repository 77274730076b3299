import mpmath
import numpy as np
import pytest
from scipy import stats

import stdcalc
from stdcalc.assurance.audit import audit
from tests.support import calculate, codes, public_data, refusal, shipped_case, shipped_trace, written


def inspected(values, **limits):
    rows = "".join(f"0,{value}\n" for value in values)
    return calculate(
        "parametric-reliability", {"parameters": {"x": limits}, "measurements": f"time [h],x [mm]\n{rows}"}
    )


def test_the_pumps_lower_bounds():
    trace = shipped_trace("pump-parametric-reliability")
    assert (trace["flow.probability_lower"].m[4], trace["pulsation.probability_lower"].m[0]) == (
        written("0.85313"),
        written("0.75159"),
    )
    assert trace["limiting_parameter"] == ["pulsation"] * 4 + ["leakage"]
    assert trace["probability"].m[4] == pytest.approx(0.996647 * 0.998544 * 0.991855, abs=2e-6)


@pytest.mark.parametrize(("required", "verdict", "first"), [(0.97, "pass", None), (0.98, "fail", 0)])
def test_the_verdict_and_the_first_inspection_that_falls_short(required, verdict, first):
    trace = stdcalc.calculate(shipped_case("pump-parametric-reliability", required_probability=required))
    assert (trace.verdict, trace["first_shortfall"].m if "first_shortfall" in trace else None) == (verdict, first)


def test_nists_certified_values_hold_to_eight_digits():
    trace = inspected(public_data("nist_numacc4.csv").read_text().split("\n", 1)[1].split(), upper="10000001 mm")
    assert (trace["x.mean"].m[0], trace["x.sd"].m[0]) == (
        pytest.approx(10000000.2, rel=1e-14),
        pytest.approx(0.1, rel=1e-8),
    )


@pytest.mark.parametrize("distance", [10, 37])
def test_failure_probabilities_stay_accurate_to_1e_300(distance):
    trace = inspected([-1, 0, 1], upper=f"{distance} mm")
    assert trace["x.failure_probability"].m[0] == pytest.approx(float(mpmath.ncdf(-distance)), rel=1e-11, abs=0)
    assert trace.find("probability").text("en").startswith("1\u00a0−")


@pytest.mark.parametrize(("lower", "upper"), [(-2, 3), (15, 16), (-90, 80)])
def test_two_limits(lower, upper):
    trace = inspected([-1, 0, 1], lower=f"{lower} mm", upper=f"{upper} mm")
    assert trace["x.probability"].m[0] == pytest.approx(stats.norm.sf(lower) - stats.norm.sf(upper), rel=1e-10, abs=0)
    assert audit(trace).holds


def test_two_limits_share_the_risk_of_the_bound():
    trace = inspected([-1, 0, 1, 0.5, -0.5], lower="-4 mm", upper="5 mm")
    assert stats.nct.cdf(trace["x.u_upper"].m * 5**0.5, 4, trace["x.k_upper"].m * 5**0.5) == pytest.approx([0.95])


@pytest.mark.parametrize("values", [[1], [0.1, 0.1, 0.1], ["-", "-"]])
def test_without_a_spread_there_is_no_estimate_and_no_pass(values):
    rows = "".join(f"0,{value}\n" for value in values)
    inputs = {
        "parameters": {"x": {"upper": "2 mm"}},
        "measurements": f"time [h],x [mm]\n{rows}",
        "required_probability": 0.9,
    }
    trace = calculate("parametric-reliability", inputs)
    assert (trace.find("x.probability").value, trace.verdict, "no-estimate" in codes(trace)) == ((None,), "fail", True)


def test_only_a_skewed_sample_raises_doubt_of_normality():
    scores = np.random.default_rng(1).standard_normal(60)
    assert ["doubtful-normality" in codes(inspected(values, upper="99 mm")) for values in (scores, np.exp(scores))] == [
        False,
        True,
    ]


def test_a_temperature_keeps_its_scale_and_its_deviation_is_a_difference():
    inputs = {"parameters": {"x": {"upper": "80 °C"}}, "measurements": "time [h],x [K]\n0,333.15\n0,343.15\n0,353.15\n"}
    trace = calculate("parametric-reliability", inputs)
    assert [trace[f"x.{name}"].m[0] for name in ("mean", "sd", "u_upper")] == pytest.approx([70, 10, 1])


def design(**changes):
    return shipped_case("valve-parametric-reserve", **{f"parameters__{key}": value for key, value in changes.items()})


@pytest.mark.parametrize("name", ["opening_voltage", "stroke"])
def test_the_required_mean_and_the_allowed_life_just_meet_the_requirement(name):
    trace = shipped_trace("valve-parametric-reserve")
    for case in (
        design(**{f"{name}__initial_mean": trace[f"{name}.required_initial_mean"]}),
        shipped_case("valve-parametric-reserve", service_life=trace[f"{name}.allowed_life"]),
    ):
        assert stdcalc.calculate(case)[f"{name}.probability"].m == pytest.approx(0.999, abs=1e-12)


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
    trace = stdcalc.calculate(design(**changes))
    assert (trace.verdict, code in codes(trace), trace[absent]) == ("fail", True, None)


def test_only_growth_of_scatter_counts():
    assert stdcalc.calculate(design(stroke__cv_growth="-20 %", stroke__load_cv_growth="10 %"))[
        "stroke.final_cv"
    ].m == pytest.approx(0.044)


def test_ratios_refuse_celsius():
    assert "K, not °C" in refusal(
        design(heat={"upper": "80 °C", "initial_mean": "40 °C", "initial_cv": 0.1, "rate": "1 K"})
    )


def test_stated_coefficients_win_over_fitted_ones():
    trace = stdcalc.calculate(shipped_case("reference/reserve-from-analogue", parameters__voltage__initial_mean="15 V"))
    assert (trace["voltage.initial_mean"].m, trace["voltage.rate"].m, codes(trace)) == (15, written("0.12000"), [])


def test_scatter_that_grows_ever_faster_is_zone_four():
    rows = "".join(f"{unit},{100 * n},{1 - 0.02 * n + unit * 0.005 * 2**n}\n" for n in range(5) for unit in (-1, 0, 1))
    trace = stdcalc.calculate(design(stroke={"lower": "0.5 mm", "analogue": f"unit,time [kcycles],x [mm]\n{rows}"}))
    assert (codes(trace), trace["stroke.rate"].m) == (["extrapolated", "zone-iv"], pytest.approx(0.004, rel=1e-5))
