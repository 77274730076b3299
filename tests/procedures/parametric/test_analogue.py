"""`parametric-reserve` with coefficients fitted to endurance tests."""

import pytest
from scipy import stats

import stdcalc
from stdcalc import corrections
from stdcalc.assurance.audit import audit
from tests.procedures.parametric.support import followed, notice_text, reserve_case, table
from tests.support import codes, failed_checks, refusal, shipped_case, written


def steady(time, score):
    return 100 + time / 200 + 2 * score


def fitted_case(rows, parameter=None, **inputs):
    return reserve_case({"upper": "112 mm", "analogue": table(rows)} | (parameter or {}), **inputs)


def fitted(rows, parameter=None, **inputs):
    return stdcalc.calculate(fitted_case(rows, parameter, **inputs))


def test_a_stated_initial_mean_wins_and_leaves_the_fitted_rate():
    trace = stdcalc.calculate(shipped_case("reference/reserve-from-analogue", parameters__voltage__initial_mean="15 V"))
    assert trace["voltage.initial_mean"].m == 15
    assert trace["voltage.rate"].m == written("0.12000")
    assert failed_checks(trace) == set()


def test_where_units_keep_their_rank_the_bound_is_that_of_one_normal_sample():
    trace = fitted(followed(lambda time, score: (100 + time / 200) * (1 + 0.02 * score)))
    root = 10**0.5
    assert stats.nct.cdf(7 / 2.1 * root, 9, trace["x.u_bound"].m * root) == pytest.approx(0.9, abs=1e-4)


def test_the_bound_of_the_reserve_is_students():
    mean = 105 + stats.t.ppf(0.9, 9) * 2 / 10**0.5
    assert fitted(followed(steady))["x.reserve_final_lower"].m == pytest.approx(112 / mean, rel=1e-6)


def test_a_few_units_pass_on_the_estimate_only():
    assert codes(fitted(followed(steady, units=4))) == ["not-shown-at-confidence"]


def test_many_units_pass_on_the_bound():
    trace = fitted(followed(steady, units=30))
    assert trace.verdict == "pass"
    assert codes(trace) == []


def test_one_unit_gives_no_bound():
    rows = [(1, time, steady(time, 0)) for time in (0, 500, 1000)]
    trace = fitted(rows, {"initial_cv": 0.02, "cv_growth": 0})
    assert trace["probability_lower"] is None
    assert "not-shown-at-confidence" in codes(trace)


def test_the_joint_bound_takes_a_stated_parameter_at_its_own_risk():
    case = fitted_case(followed(steady))
    case["inputs"]["parameters"]["y"] = {
        "upper": "106 mm",
        "initial_mean": "100 mm",
        "initial_cv": 0.02,
        "rate": "0 mm",
    }
    trace = stdcalc.calculate(case)
    assert trace["probability_lower"].m == pytest.approx(trace["x.probability_lower"].m - stats.norm.sf(3))
    assert audit(trace).holds


def test_with_two_limits_the_tests_give_the_direction():
    trace = fitted(followed(lambda time, score: 105 - time / 200 + 2 * score), {"lower": "92 mm"})
    assert trace["x.lower.final_mean"].m == pytest.approx(100)
    assert trace["x.upper.final_mean"].m == pytest.approx(105)
    assert audit(trace).holds


def test_a_direction_that_the_tests_contradict_is_not_shown():
    assert "drift-contradicted" in failed_checks(fitted(followed(steady), {"lower": "90 mm", "towards": "lower"}))


def humped():
    return fitted(followed(lambda time, score: 100 + time * (1100 - time) / 40000 + 2 * score, units=5))


def test_a_hump_that_the_power_law_misses_is_not_shown():
    assert "At 500 h" in notice_text(humped(), "drift-contradicted")


def test_a_peak_in_mid_life_is_found_where_the_fit_meets_the_requirement():
    means = [16, 17.5, 18.4, 18.9, 19.2, 19.4, 19.4, 19.2, 18.8, 18.2, 17.6]
    rows = [(unit, 50 * block, mean + (unit - 2) / 5) for block, mean in enumerate(means) for unit in range(5)]
    parameter = {"upper": "19.8 V", "analogue": table(rows, "unit,time [kcycles],x [V]")}
    trace = stdcalc.calculate(reserve_case(parameter, block="50 kcycles", service_life="500 kcycles"))
    assert trace["x.probability"].m > 0.99
    assert trace.verdict == "fail"
    assert "At 250 kcycles" in notice_text(trace, "drift-contradicted")


def test_release_0_1_passed_the_hump():
    with corrections.switched_off(["drift-contradicted"]):
        assert humped().verdict == "pass"


def test_a_misfit_that_leaves_the_answer_safe_passes():
    early_bump = followed(lambda time, score: steady(time, score) + (0.8 if time == 250 else 0))
    assert failed_checks(fitted(early_bump)) == set()


@pytest.mark.parametrize(
    ("stated", "failed"),
    [
        ({"rate": "0.2 mm"}, ["drift-understated"]),
        ({"rate": "0.6 mm"}, []),
        ({"initial_cv": 0.008}, ["scatter-understated"]),
        ({"initial_cv": 0.008, "cv_growth": 0}, ["scatter-understated"]),
        ({"initial_cv": 0.019, "cv_growth": 0}, []),
    ],
)
def test_stated_coefficients_are_held_against_the_tests(stated, failed):
    assert failed_checks(fitted(followed(steady), stated)) == set(failed)


def test_a_stated_growth_that_the_tests_exceed_is_not_shown():
    rows = followed(lambda time, score: 100 + time / 200 + (1.5 + time / 1000) * score)
    assert failed_checks(fitted(rows, {"cv_growth": "5 %"})) == {"scatter-understated"}


def runaway(**inputs):
    times = range(0, 1001, 125)
    rows = followed(lambda time, score: 100 + (1.5 + 2 * max(time / 500 - 1, 0) ** 2) * score, times=times)
    return fitted(rows, **inputs)


def test_a_life_that_reaches_zone_four_is_not_shown():
    assert failed_checks(runaway()) == {"zone-iv"}


def test_a_life_that_ends_before_zone_four_has_only_a_notice():
    trace = runaway(service_life="500 h")
    assert trace.verdict == "pass"
    assert "zone-iv" in codes(trace)


SHORT = followed(steady, times=(0, 100, 200, 300))


def test_a_life_far_beyond_the_tests_is_not_shown():
    assert failed_checks(fitted(SHORT)) == {"extrapolated"}


def required_to_last(life):
    """The fit allows 18 000 h, from tests of 1000 h."""
    case = fitted_case(followed(steady), {"upper": "200 mm"})
    return stdcalc.calculate(case | {"require": {"x.allowed_life": f">= {life}"}})


@pytest.mark.parametrize(("life", "failed"), [("2000 h", []), ("2100 h", ["extrapolated"])])
def test_an_allowed_life_is_shown_up_to_twice_the_tests(life, failed):
    assert failed_checks(required_to_last(life)) == set(failed)


def test_the_finding_gives_the_required_life_in_the_unit_of_the_service_life():
    assert "life of 2100 h" in notice_text(required_to_last("2100 h"), "extrapolated")


def test_release_0_2_passed_an_allowed_life_far_beyond_the_tests():
    with corrections.switched_off(["limit-on-allowed-life"]):
        assert required_to_last("10000 h").verdict == "pass"


def test_one_unit_that_runs_on_does_not_extend_the_tests():
    assert failed_checks(fitted([*SHORT, (5, 1000, 105)])) == {"extrapolated"}


def test_stated_coefficients_may_reach_beyond_the_tests():
    assert failed_checks(fitted(SHORT, {"rate": "0.5 mm", "exponent": 1, "cv_growth": "10 %"})) == set()


HALF_LIFE = (0, 100, 200, 300, 400, 500)


def test_a_mean_that_turns_towards_the_limit_as_the_tests_end_is_not_shown():
    rows = followed(lambda time, score: 100 - time / 25 + time**2 / 14000 + 2 * score, times=HALF_LIFE)
    assert failed_checks(fitted(rows)) == {"drift-contradicted"}


def test_a_stated_growth_that_the_tests_would_outrun_is_not_shown():
    rows = followed(lambda time, score: 100 + (1 + time / 250) * score, times=HALF_LIFE)
    assert failed_checks(fitted(rows, {"cv_growth": 2.1})) == {"scatter-understated"}


def test_a_design_of_another_size_is_told_so():
    assert "unlike-analogue" in codes(fitted(followed(steady), {"initial_mean": "1000 mm", "upper": "1100 mm"}))


def test_page_one_shows_no_fitted_life_beyond_the_tests():
    assert "x.allowed_life" not in fitted(followed(steady)).headline


def test_a_lot_of_the_analogue_that_drifts_faster_is_not_shown():
    rows = followed(steady, units=40)
    rows = [
        (unit, time, value + time / 170, "B") if unit % 8 == 4 else (unit, time, value, "A")
        for unit, time, value in rows
    ]
    case = reserve_case({"upper": "116 mm", "analogue": table(rows, "unit,time [h],x [mm],lot")})
    assert "mixed-groups" in failed_checks(stdcalc.calculate(case))


def test_an_analogue_that_loses_its_worst_units_is_not_shown():
    rows = [(unit, time, value) for unit, time, value in followed(steady, units=30) if unit < 30 - time / 125]
    assert "units-drop-out" in failed_checks(fitted(rows))


WIDENING = followed(lambda time, score: 100 + (1 + time / 1000) * score, units=5)
SCATTERED = [(unit, time + unit - 2 if time else 0, value) for unit, time, value in WIDENING]


def test_scattered_times_are_refused_with_the_line_to_add():
    assert "'time_tolerance: 2 h'" in refusal(fitted_case(SCATTERED))


def test_release_0_1_missed_the_growth_of_scatter_at_scattered_times():
    with corrections.switched_off(["scattered-times"]):
        assert fitted(SCATTERED)["x.cv_growth"].m == 0


def test_times_within_the_tolerance_show_the_growth_of_scatter():
    assert fitted(SCATTERED, time_tolerance="2 h")["x.cv_growth"].m == pytest.approx(1)


def with_last_reading(value, units):
    *rows, (unit, time, _) = followed(steady, units)
    return [*rows, (unit, time, value)]


def test_a_tested_valve_outside_a_limit_that_the_law_calls_near_impossible_is_not_shown():
    assert "outside-limits" in failed_checks(fitted(with_last_reading(117, units=100), {"upper": "116 mm"}))


def test_a_tested_valve_outside_that_the_law_expects_is_a_notice():
    assert "1 of 150" in notice_text(fitted(with_last_reading(113, units=30)), "measured-outside")


def test_valves_that_leave_the_limit_after_the_service_life_are_ordinary_data():
    assert codes(fitted(followed(steady, units=30, times=(0, 500, 1000, 3000)))) == []


LATE = (800, 900, 1000)


@pytest.mark.parametrize("stated", [{"initial_mean": "100 mm"}, {"lower": "85 mm"}])
def test_an_answer_that_rests_on_the_time_before_the_tests_is_not_shown(stated):
    assert failed_checks(fitted(followed(steady, times=LATE), stated)) == {"late-start"}


def test_late_tests_still_show_the_end_of_life():
    trace = fitted(followed(steady, units=30, times=LATE))
    assert trace.verdict == "pass"
    assert codes(trace) == ["late-start"]


def test_a_stated_mean_well_on_the_safe_side_of_the_tested_one_is_told_so():
    assert "100 mm" in notice_text(fitted(followed(steady), {"initial_mean": "95 mm"}), "unlike-analogue")
