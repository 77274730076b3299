import mpmath
import numpy as np
import pytest
from scipy import optimize, stats

import stdcalc
from stdcalc import corrections
from stdcalc.assurance.audit import audit
from tests.procedures.parametric.support import (
    followed,
    ideal_scores,
    inspected,
    inspection_case,
    notice_text,
    table,
)
from tests.support import calculate, codes, failed_checks, public_data, refusal, shipped_case, shipped_trace, written

PUMP = "pump-parametric-reliability"
UPPER = {"upper": "111 mm"}


def pump_required(probability):
    return stdcalc.calculate(shipped_case(PUMP, required_probability=probability))


@pytest.mark.parametrize(("name", "row", "bound"), [("flow", 4, "0.85313"), ("pulsation", 0, "0.75159")])
def test_the_pumps_lower_bounds(name, row, bound):
    assert shipped_trace(PUMP)[f"{name}.probability_lower"].m[row] == written(bound)


def test_the_limiting_parameter_changes_with_time():
    assert shipped_trace(PUMP)["limiting_parameter"] == ["pulsation"] * 4 + ["leakage"]


def test_the_joint_probability_is_the_product():
    assert shipped_trace(PUMP)["probability"].m[4] == pytest.approx(0.996647 * 0.998544 * 0.991855, abs=2e-6)


def test_the_joint_bound_shares_the_risk_among_the_parameters():
    def risk(u):
        centre = optimize.brentq(lambda centre: stats.nct.cdf(2 * u, 3, centre) - (1 - 0.1 / 3), -5, 10)
        return stats.norm.sf(centre / 2)

    expected = 1 - risk(2.7111) - risk(2.9769) - risk(2.4023)
    assert shipped_trace(PUMP)["probability_lower"].m[4] == pytest.approx(expected, abs=2e-5)


def test_four_pumps_pass_on_the_estimate_only():
    trace = pump_required(0.97)
    assert trace.verdict == "pass"
    assert {"not-shown-at-confidence", "not-shown-with-confidence"} <= set(codes(trace))


def test_enough_units_pass_on_the_bound():
    trace = inspected(100 + 2 * ideal_scores(40), UPPER, required_probability=0.999)
    assert trace.verdict == "pass"
    assert codes(trace) == []


@pytest.mark.parametrize(
    ("name", "limit", "is_estimate"),
    [
        ("flow.mean", ">= 650 cm^3/s", True),
        ("flow.failure_probability", "<= 0.01", True),
        ("flow.failure_probability", "<= 0.2", False),
        ("flow.probability_lower", ">= 0.8", False),
        ("flow.k_lower", ">= 1", False),
    ],
)
def test_a_stated_requirement_knows_an_estimate_from_a_bound(name, limit, is_estimate):
    trace = stdcalc.calculate(shipped_case(PUMP) | {"require": {name: limit}})
    assert ("not-shown-at-confidence" in codes(trace)) == is_estimate


def test_a_shortfall_fails_and_names_its_first_inspection():
    trace = pump_required(0.98)
    assert trace.verdict == "fail"
    assert trace["first_shortfall"].m == 0


def test_nists_certified_values_hold_to_eight_digits():
    values = public_data("nist_numacc4.csv").read_text().split("\n", 1)[1].split()
    trace = inspected(values, {"upper": "10000001 mm"})
    assert trace["x.mean"].m[0] == pytest.approx(10000000.2, rel=1e-14)
    assert trace["x.sd"].m[0] == pytest.approx(0.1, rel=1e-8)


@pytest.mark.parametrize("distance", [10, 37])
def test_failure_probabilities_stay_accurate_to_1e_300(distance):
    trace = inspected([-1, 0, 1], {"upper": f"{distance} mm"})
    assert trace["x.failure_probability"].m[0] == pytest.approx(float(mpmath.ncdf(-distance)), rel=1e-11, abs=0)
    assert trace.find("probability").text("en").startswith("1\u00a0−")


@pytest.mark.parametrize(("lower", "upper"), [(-2, 3), (15, 16), (-90, 80)])
def test_two_limits(lower, upper):
    trace = inspected([-1, 0, 1], {"lower": f"{lower} mm", "upper": f"{upper} mm"})
    assert trace["x.probability"].m[0] == pytest.approx(stats.norm.sf(lower) - stats.norm.sf(upper), rel=1e-10, abs=0)
    assert audit(trace).holds


def test_two_limits_share_the_risk_of_the_bound():
    trace = inspected([-1, 0, 1, 0.5, -0.5], {"lower": "-4 mm", "upper": "5 mm"})
    assert stats.nct.cdf(trace["x.u_upper"].m * 5**0.5, 4, trace["x.k_upper"].m * 5**0.5) == pytest.approx([0.95])


@pytest.mark.parametrize("values", [[1], [0.1, 0.1, 0.1], ["-", "-"]])
def test_without_a_spread_there_is_no_estimate_and_no_pass(values):
    trace = inspected(values, {"upper": "2 mm"}, required_probability=0.9)
    assert trace.find("x.probability").value == (None,)
    assert trace.verdict == "fail"
    assert "no-estimate" in codes(trace)


def test_a_temperature_keeps_its_scale_and_its_deviation_is_a_difference():
    trace = stdcalc.calculate(inspection_case("time [h],x [K]\n0,333.15\n0,343.15\n0,353.15\n", {"upper": "80 °C"}))
    assert trace["x.mean"].m[0] == pytest.approx(70)
    assert trace["x.sd"].m[0] == pytest.approx(10)


# Checks


def skewed(limits):
    return inspected(np.exp(0.7 * ideal_scores(80)), limits, required_probability=0.99)


def test_skewness_towards_the_limit_is_not_shown():
    trace = skewed({"upper": "7 mm"})
    assert failed_checks(trace) == {"doubtful-normality"}
    assert trace.verdict == "fail"


def test_page_one_claims_no_bound_beside_a_failed_check():
    assert "at least" not in skewed({"upper": "7 mm"}).answer.en


def test_skewness_away_from_the_limit_is_only_a_notice():
    trace = skewed({"lower": "-3 mm"})
    assert trace.verdict == "pass"
    assert "doubtful-normality" in codes(trace)


def test_release_0_1_passed_the_skewed_sample_with_a_notice():
    with corrections.switched_off(["doubtful-normality"]):
        trace = skewed({"upper": "7 mm"})
    assert trace.verdict == "pass"
    assert codes(trace) == ["doubtful-normality"]


def test_readings_rounded_to_half_a_deviation_fail_no_check():
    assert failed_checks(inspected(np.round(100 + 2 * ideal_scores(3000)), UPPER)) == set()


def test_readings_piled_at_the_end_of_a_scale_are_not_shown():
    trace = inspected(np.minimum(105 + 2 * ideal_scores(40), 106), {"upper": "110 mm"})
    # Without the end of the scale, the limit is 2.5 deviations away, which is a risk of 0.006.
    assert "about 0.006" in notice_text(trace, "gauge-limited")


@pytest.mark.parametrize(("limit", "failed"), [("100.6 mm", ["gauge-limited"]), ("104 mm", [])])
def test_a_gauge_too_coarse_for_the_scatter_matters_only_near_the_limit(limit, failed):
    assert failed_checks(inspected([99] + [100] * 39, {"upper": limit})) == set(failed)


def test_a_reading_outside_that_the_law_calls_near_impossible_is_not_shown():
    trace = inspected([*(100 + ideal_scores(99)), 112], UPPER, required_probability=0.999)
    assert "outside-limits" in failed_checks(trace)


def test_readings_outside_that_the_law_expects_are_a_notice():
    trace = inspected(100 + 5 * ideal_scores(100), UPPER)
    assert failed_checks(trace) == set()
    assert notice_text(trace, "measured-outside").startswith("x: 1 of 100")


def two_lots(second_lot):
    rows = [(0, value, "A") for value in 100 + ideal_scores(60)] + [(0, value, "B") for value in second_lot]
    return stdcalc.calculate(inspection_case(table(rows, "time [h],x [mm],lot"), {"upper": "106 mm"}))


@pytest.mark.parametrize("second_lot", [103 + ideal_scores(8), 100 + 2.5 * ideal_scores(20)], ids=["higher", "wider"])
def test_a_lot_that_is_less_safe_is_named(second_lot):
    assert "the group “B”" in notice_text(two_lots(second_lot), "mixed-groups")


def test_lots_that_are_each_safer_than_their_mixture_pass():
    assert failed_checks(two_lots(96 + ideal_scores(60))) == set()


def with_leavers(has_left):
    rows = followed(lambda time, score: 100 + time / 200 + 2 * score, units=30)
    kept = [(unit, time, value) for unit, time, value in rows if not has_left(unit, time)]
    return stdcalc.calculate(inspection_case(table(kept), UPPER))


def test_the_removal_of_the_worst_units_is_not_shown():
    trace = with_leavers(lambda unit, time: unit >= 30 - time / 125)
    # With all 30 units the limit is three deviations from the last mean.
    assert "about 0.0013" in notice_text(trace, "units-drop-out")


def test_the_removal_of_ordinary_units_is_a_notice():
    trace = with_leavers(lambda unit, time: unit % 5 == 2 and time > 500)
    assert failed_checks(trace) == set()
    assert notice_text(trace, "fewer-units").startswith("x: 6 of 30")


# Times that scatter

SCATTERED = table([(1, 0, 100), (2, 0, 101), (3, 0, 99), (1, 998, 104), (2, 1003, 106), (3, 1002, 102)])


def test_times_within_the_tolerance_form_one_section():
    trace = stdcalc.calculate(inspection_case(SCATTERED, UPPER, time_tolerance="240 min"))
    assert trace["times"].m == pytest.approx([0, 1001])
    assert trace["x.u_upper"].m == pytest.approx([11, 3.5])


def test_scattered_times_get_the_line_to_add():
    trace = stdcalc.calculate(inspection_case(SCATTERED, UPPER))
    assert "“time_tolerance: 5 h”" in notice_text(trace, "scattered-times")


def test_a_tolerance_that_joins_two_readings_of_a_unit_is_refused():
    assert "within 'time_tolerance'" in refusal(inspection_case(SCATTERED, UPPER, time_tolerance="1000 h"))


def test_a_tolerance_of_another_kind_is_refused():
    assert "times are in h" in refusal(inspection_case(SCATTERED, UPPER, time_tolerance="5 cycles"))


def spread_over_life(tolerance):
    scores = np.random.default_rng(1).permutation(ideal_scores(50))
    rows = [(unit, 20 * unit, 100 + unit / 6 + score) for unit, score in enumerate(scores)]
    return inspection_case(table(rows), {"upper": "110 mm"}, time_tolerance=tolerance)


def test_times_that_chain_into_one_long_section_are_refused():
    assert "would run together" in refusal(spread_over_life("20 h"))


def test_a_tolerance_that_hides_the_drift_is_not_shown():
    assert failed_checks(stdcalc.calculate(spread_over_life("500 h"))) == {"section-too-wide"}


def four_units(header, row):
    """Eight rows for each reading of four units."""
    readings = followed(lambda time, score: 100 + time / 200 + 2 * score, units=4)
    rows = [row(*reading, repeat) for reading in readings for repeat in range(8)]
    return calculate(**inspection_case(table(rows, header), {"upper": "112 mm"}, required_probability=0.99))


def test_copied_rows_do_not_pass_for_more_units():
    trace = four_units("time [h],x [mm]", lambda unit, time, value, repeat: (time, value))
    assert "repeated-readings" in failed_checks(trace)


def test_repeated_readings_under_an_unknown_heading_do_not_pass_for_more_units():
    trace = four_units("tag,time [h],x [mm]", lambda unit, time, value, repeat: (unit, time, value + repeat / 100))
    assert "repeated-readings" in failed_checks(trace)


def test_a_column_that_does_not_explain_the_scatter_is_no_sign_of_repeats():
    rows = [(index % 4, 0, 100 + 2 * score) for index, score in enumerate(ideal_scores(32))]
    assert failed_checks(calculate(**inspection_case(table(rows, "tag,time [h],x [mm]"), {"upper": "107 mm"}))) == set()
