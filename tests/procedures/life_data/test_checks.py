import numpy as np
import pytest
from scipy import stats

import stdcalc
from stdcalc.assurance.audit import audit
from tests.procedures.life_support import life_data, notice, table, trial
from tests.support import codes, failed_checks, public_data


def even_lives(count, shape=3, scale=1000):
    """Weibull lives at evenly spaced probabilities: a sample without chance."""
    return stats.weibull_min.ppf((np.arange(count) + 0.5) / count, shape, scale=scale).round(1)


def failures(lives):
    return table("time [h]", *zip(lives))


def in_groups(heading, **groups):
    return table(f"time [h],{heading}", *((life, name) for name, lives in groups.items() for life in lives))


UNLIKE_LOTS = in_groups("lot", A=even_lives(20), B=even_lives(20, scale=500))


@pytest.mark.parametrize("code", ["law-contradicted", "mixed-groups"])
def test_a_trial_case_fails_its_check(code):
    trace = stdcalc.calculate(trial(f"checks/{code}"))
    assert code in failed_checks(trace)
    assert trace.verdict == "fail"
    assert audit(trace).holds


@pytest.mark.parametrize(
    "data",
    [
        "aluminium_31kpsi",
        "bearing_cage",
        "diesel_fans",
        "lieblein_zelen_bearings",
        "repair_times",
        "shock_absorbers",
        "turbine_cracks",
        "circuit_breakers",
    ],
)
def test_sound_public_data_fail_no_check(data):
    assert not failed_checks(life_data(public_data(f"life_{data}.csv")))


def test_one_failure_far_too_early_for_a_known_shape_contradicts_it():
    records = "time [h],status,count\n10,failed,1\n1000,running,20\n"
    assert failed_checks(life_data(records, law="weibull", shape=5, further_service="500 h")) == {"law-contradicted"}


def test_a_known_shape_that_flatters_the_records_is_found():
    assert "better-law" in failed_checks(life_data(failures(even_lives(40, shape=1.5)), law="weibull", shape=3))


def test_a_known_shape_that_errs_on_the_safe_side_stands():
    assert not failed_checks(life_data(failures(even_lives(40)), law="exponential"))


def test_the_same_shape_is_unsafe_for_an_old_unit():
    assert "better-law" in failed_checks(life_data(failures(even_lives(40)), law="exponential", age="1000 h"))


def test_a_pass_that_hangs_on_the_stated_law_says_so():
    require = {"further_service_reliability": ">= 0.999"}
    trace = life_data(failures(even_lives(10, shape=5)), law="DM", further_service="200 h", require=require)
    assert "Weibull" in notice(trace, "stated-law-decides")


def test_pooled_temperatures_are_named():
    trace = life_data(public_data("life_device_a_temperatures.csv"))
    assert "'temperature [°C]'" in notice(trace, "mixed-groups")


def test_one_temperature_fits():
    records = {"file": str(public_data("life_device_a_temperatures.csv")), "where": {"temperature": 60}}
    trace = life_data(records)
    assert trace["failures"].m == 9
    assert not failed_checks(trace)


@pytest.fixture(scope="module")
def unlike_lots():
    return life_data(UNLIKE_LOTS)


def test_the_worst_lot_is_named(unlike_lots):
    assert "group 'B'" in notice(unlike_lots, "mixed-groups")


def test_lots_that_differ_surely_but_little_stand():
    trace = life_data(in_groups("lot", A=even_lives(3000), B=even_lives(3000, scale=960)), law="weibull")
    assert trace["mixed-groups.p_value"].m < 0.01
    assert not failed_checks(trace)


def test_a_failed_check_puts_the_bounds_on_page_one_in_doubt(unlike_lots):
    assert unlike_lots.answer.en.startswith("A check has failed")


@pytest.mark.parametrize(("heading", "failed"), [("temperature [°C]", {"mixed-groups"}), ("cost", set())])
def test_a_condition_of_service_with_many_values_is_compared_in_thirds(heading, failed):
    values = np.arange(20, 80)
    lives = np.random.default_rng(1).permutation(even_lives(60, shape=6)) * np.exp((20 - values) / 60)
    records = table(f"time [h],{heading}", *zip(lives.round(1), values, strict=True))
    assert failed_checks(life_data(records, law="lognormal")) == failed


def test_one_bad_lot_among_twelve_is_named():
    lots = {f"L{number}": even_lives(8, scale=300 if number == 7 else 1000 + number) for number in range(12)}
    assert "group 'L7'" in notice(life_data(in_groups("lot", **lots), law="weibull"), "mixed-groups")


def test_ignoring_a_column_does_not_hide_its_groups(write):
    file = write(UNLIKE_LOTS, "lives.csv")
    assert "mixed-groups" in failed_checks(life_data({"file": str(file), "ignore": ["lot"]}, law="weibull"))


def test_groups_with_one_row_each_are_compared_too():
    records = "time [h],status,count,load [kN]\n5000,running,20,1\n1300,failed,5,2\n300,failed,5,3\n"
    assert "mixed-groups" in failed_checks(life_data(records, law="weibull"))


def test_a_remark_that_only_failed_units_have_is_no_group():
    rows = [(life, "failed", "replaced") for life in even_lives(12)] + [(1500, "running", "")] * 12
    assert "mixed-groups" not in failed_checks(life_data(table("time [h],status,action", *rows), law="weibull"))


@pytest.mark.parametrize(("by_mode", "failed"), [("no", {"mixed-modes"}), ("yes", set())])
def test_an_old_device_g_needs_a_fit_by_mode(by_mode, failed):
    records = public_data("life_device_g_modes.csv")
    assert failed_checks(life_data(records, law="weibull", age="250 kcycles", by_mode=by_mode)) == failed


def test_modes_of_one_shape_may_be_pooled():
    lives = even_lives(40)
    assert not failed_checks(life_data(in_groups("mode", seat=lives[::2], coil=lives[1::2]), age="800 h"))


def test_failures_dated_to_their_inspection_are_found():
    records = "time [h],status,count\n2000,failed,3\n4000,failed,4\n6000,failed,2\n6000,running,1\n"
    assert "tied-failures" in failed_checks(life_data(records))


def test_finely_rounded_times_may_be_tied():
    trace = life_data(failures(even_lives(600).round(-1)), law="weibull")
    assert "checks.tied-failures" in [step.name for step in trace.steps]
    assert not failed_checks(trace)


def test_times_that_are_stated_to_be_exact_may_be_tied():
    assert not failed_checks(life_data("last good [h],time [h],count\n200,200,3\n400,400,4\n600,600,2\n"))


def test_dropping_a_failure_mode_by_a_filter_is_found(write):
    lives = even_lives(20)
    file = write(in_groups("mode", coil=lives[:8], seat=lives[8:]), "lives.csv")
    assert "chosen-by-outcome" in failed_checks(
        life_data({"file": str(file), "where": {"mode": "seat"}}, law="weibull")
    )


@pytest.mark.parametrize(("further", "failed"), [("1900 h", set()), ("2100 h", {"extrapolated"})])
@pytest.mark.parametrize("last_row", ["", "9000,running,1\n"])
def test_a_pass_reaches_twice_the_time_of_two_units_and_no_farther(further, failed, last_row):
    records = "time [h],status,count\n1000,running,500\n" + last_row
    require = {"further_service_reliability_lower": ">= 0.95"}
    assert failed_checks(life_data(records, law="exponential", further_service=further, require=require)) == failed


def test_two_spans_of_one_old_unit_are_not_two_old_units():
    records = "unit,entry [h],time [h],status,count\na,0,8000,S,1\na,8000,9000,S,1\nothers,0,1000,S,500\n"
    require = {"further_service_reliability_lower": ">= 0.95"}
    trace = life_data(records, law="exponential", further_service="8000 h", require=require)
    assert failed_checks(trace) == {"extrapolated"}


@pytest.mark.parametrize(
    ("law", "failed"), [({"law": "exponential"}, set()), ({"law": "weibull", "shape": 0.5}, {"extrapolated"})]
)
def test_many_short_lives_show_a_mean_only_as_the_inverse_of_a_constant_rate(law, failed):
    trace = life_data("time [h],status,count\n100,running,500\n", require={"mean_residual_life": ">= 5000 h"}, **law)
    assert failed_checks(trace) == failed
    assert "extrapolated" in codes(trace)


def test_a_life_far_beyond_the_records_stays_off_page_one():
    trace = life_data("time [h],status,count\n1,F,1\n30,F,1\n200,F,1\n1000,S,300\n")
    assert trace["gamma_residual_life_lower"].m > 2000
    assert list(trace.headline) == ["law"]
    assert "at least" not in trace.answer.en


@pytest.mark.parametrize(("required", "is_said"), [(0.99, False), (0.9999, True)])
def test_a_risk_too_small_for_the_records_to_test_is_pointed_out(required, is_said):
    require = {"further_service_reliability_lower": f">= {required}"}
    trace = life_data(failures(even_lives(10, shape=8)), further_service="100 h", require=require)
    assert trace.verdict == "pass"
    assert ("tail-decides" in codes(trace)) == is_said


def test_units_watched_from_mid_life_show_nothing_of_young_ones():
    records = table("entry [h],time [h]", *((600, life) for life in even_lives(60) if life > 600))
    trace = life_data(records, law="weibull", require={"gamma_residual_life": ">= 300 h"})
    assert failed_checks(trace) == {"before-observation"}


def test_a_fleet_older_than_the_records_is_not_shown():
    fleet = "unit,age [h]\nyoung,100\nold,5000\n"
    records = "time [h],status,count\n400,failed,1\n1000,running,500\n"
    trace = life_data(records, law="exponential", fleet=fleet, require={"fleet.gamma_residual_life_lower": ">= 100 h"})
    assert failed_checks(trace) == {"extrapolated"}


def test_a_waived_check_passes_and_stays_on_the_page():
    waiver = {"mixed-groups": "Both lots are in service, in these shares."}
    trace = life_data(UNLIKE_LOTS, law="weibull", require={"gamma_residual_life_lower": ">= 100 h"}, accept=waiver)
    assert trace.verdict == "pass"
    assert "mixed-groups" in codes(trace)
