"""The damage process fitted to wear paths: the references, the further terms, the bounds, and awkward tables."""

import numpy as np
import pytest
from scipy import stats

import stdcalc
from stdcalc.assurance.audit import audit
from stdcalc.corrections import made_since, switched_off
from tests.procedures.damage_life.support import (
    alloy,
    case_of,
    findings,
    fitted,
    public_paths,
    sound_paths,
    table_of,
    wear,
)
from tests.procedures.life_support import trial
from tests.support import codes, refusal, shipped_trace, written

LASER = {"block": "250 h", "threshold": "10 %"}
INDEPENDENT = {"model": "independent"}
WEAR = [0, 1.1, 1.9, 3.2, 4.0, 5.1]


def assert_written(trace, **expected):
    for name, value in expected.items():
        assert trace[name].m == written(value), name


def test_the_lasers_need_no_further_term_and_keep_the_papers_numbers():
    trace = fitted(public_paths("gaas_laser"), **LASER, correlation=None, service_life="4000 h")
    assert_written(trace, mean_per_block="0.5094767", sd_per_block="0.200167", r="0.27222", log_likelihood="69.0718")
    assert_written(trace, gamma_life="3819.4", reliability="0.847")
    assert codes(trace) == ["no-mean-life", "past-threshold"]


def test_the_lasers_contradict_the_independent_model():
    trace = fitted(public_paths("gaas_laser"), **LASER, correlation=INDEPENDENT, service_life="4000 h")
    assert_written(trace, log_likelihood="45.5195", gamma_life="4380.1", reliability="0.990")
    assert "stated-term-contradicted" in findings(trace)


def test_the_liners_have_irregular_inspections_and_no_row_at_time_0():
    trace = fitted(public_paths("cylinder_liners"), block="1000 h", threshold="4 mm", initial_value="0 mm")
    assert_written(trace, mean_per_block="0.0938679", sd_per_block="0.148722", r="0.000000000")
    assert_written(trace, log_likelihood="-37.1061", gamma_life="31261")


@pytest.mark.parametrize(
    ("stated", "power", "expected"),
    [
        ({"gauge_sd": 0, "time_power": 1, "value_power": 1}, "time_power", "486.5243 1.0 0.15914 122464 88977"),
        ({"gauge_sd": 0, "value_power": 1}, "time_power", "609.3078 1.506325 0.20354 118916 95047"),
        ({"gauge_sd": 0}, "value_power", "760.6159 -1.548835 0.50922 119850 97252"),
        ({}, "value_power", "767.8364 -1.542698 0.71479 120253 97849"),
    ],
)
def test_reference_fits_of_alloy_a(stated, power, expected):
    trace = alloy(**stated)
    names = ("log_likelihood", power, "r", "median_life", "gamma_life")
    assert_written(trace, **dict(zip(names, expected.split(), strict=True)))
    assert audit(trace).holds


def test_the_papers_model_stands_beside_the_chosen_one():
    trace = alloy()
    assert list(trace["compared.model"]) == ["chosen", "paper"]
    assert list(trace["compared.gamma_life"].m) == [written("97849"), written("88977")]
    assert "nonlinear-paths" in codes(trace)


def test_where_short_paths_cannot_tell_the_two_powers_apart_the_shorter_life_is_reported():
    trace = alloy(until=50_000)
    assert trace["median_life"].m == written("136670")
    assert trace["compared.median_life"].m[1] == written("163871")
    assert trace["extrapolation"].m == written("2.7334")
    assert "two-ways-of-speeding-up" in codes(trace)


@pytest.mark.parametrize("name", ["gauge-noise", "start-scatter", "lognormal-rate"])
def test_a_trial_gives_its_stated_answer(name):
    trace = stdcalc.calculate(trial(f"wear/{name}"))
    assert trace.expectations
    assert [item.name for item in trace.expectations if not item.met] == []


def test_with_its_corrections_off_a_trial_gives_what_the_first_release_gave():
    table = trial("wear/start-scatter").with_suffix(".csv").read_text("utf-8")
    inputs = {"block": "20000 cycles", "threshold": "0.3 mm", "service_life": "420000 cycles"}
    with switched_off(correction.code for correction in made_since("0.1.0")):
        trace = fitted(table, **inputs, require={"reliability": ">= 0.99"})
    assert trace["reliability"].m == written("0.999999")
    assert trace.verdict == "pass"


def test_zero_deviations_and_powers_of_one_give_the_papers_model():
    readings = wear() + np.arange(6)[:, None] / 4
    with switched_off(["wear-terms"]):
        paper = fitted(readings)
    stated = fitted(readings, start_sd=0, gauge_sd=0, time_power=1, value_power=1)
    assert stated["gamma_life"].m == pytest.approx(paper["gamma_life"].m, rel=1e-9)


def test_a_falling_value_gives_the_life_of_its_mirror_image():
    stated = {"value_power": 1}
    rising = fitted(wear(), **stated)
    falling = fitted(40 - wear(), **stated)
    for name in ("mean_per_block", "gamma_life", "gamma_life_lower", "units.gamma_residual_life"):
        assert falling[name].m == pytest.approx(rising[name].m, rel=1e-5)


def test_the_size_of_the_block_changes_no_life():
    readings = wear() ** 1.4 + 0.3 * np.random.default_rng(2).standard_normal((6, 11))
    hours = fitted(readings, threshold="60 mm")
    minutes = fitted(readings, threshold="60 mm", block="6 min")
    assert hours["time_power"].m > 1.2
    for name in ("gamma_life", "gamma_life_lower"):
        assert minutes[name].m / 60 == pytest.approx(hours[name].m, rel=1e-3)


def test_a_falling_value_speeds_up_under_a_power_above_one():
    trace = fitted(np.sqrt(900 - 40 * wear(10, 15, within=0.05, between=0.1)), threshold="10 mm")
    assert trace["value_power"].m == pytest.approx(2, abs=0.1)


def test_wear_that_slows_down_earns_no_credit():
    trace = fitted(public_paths("metal_wear"), block="10 cycles", threshold="50 µm", initial_value="0 µm")
    assert "slowing-paths" in codes(trace)
    assert trace["time_power"].m == 1
    assert trace["gauge_sd"].m == 0


def test_readings_during_running_in_only_set_the_start():
    steady = wear() + 3
    trace = fitted(np.c_[np.zeros(6), np.full(6, 2.0), steady], running_in="2 h")
    assert trace["gamma_life"].m == pytest.approx(fitted(steady)["gamma_life"].m + 2)


def test_straight_paths_take_their_scatter_from_their_slopes_and_give_no_bound():
    slopes = np.array([1, 2, 1.5])
    trace = fitted(np.outer(slopes, np.arange(5)), correlation=None)
    assert trace["gamma_life"].m == pytest.approx(20 / (1.5 + stats.norm.ppf(0.9) * slopes.std()), rel=1e-5)
    assert trace["gamma_life_lower"] is None


@pytest.mark.parametrize("digits", [2, 4])
def test_rounded_straight_paths_with_full_correlation_have_the_tolerance_bound_of_their_slopes(digits):
    slopes = np.array([1, 2.013, 1.537, 1.2111]) / 3
    readings = np.round(np.outer(slopes, np.arange(9)), digits)
    trace = fitted(readings, correlation={"model": "constant", "r": 1}, time_power=1, start_sd=0)
    factor = stats.nct.ppf(0.95, 3, 2 * stats.norm.ppf(0.9)) / 2
    assert trace["gamma_life_lower"].m == pytest.approx(20 / (slopes.mean() + factor * slopes.std(ddof=1)), rel=0.03)


def test_with_every_term_stated_the_bound_on_the_median_is_students():
    readings = wear(between=0)
    trace = fitted(readings, correlation=INDEPENDENT, time_power=1, gamma=0.5)
    increments = np.diff(readings).ravel()
    upper_rate = increments.mean() + stats.t.ppf(0.95, 59) * stats.sem(increments)
    assert trace["gamma_life_lower"].m == pytest.approx(20 / upper_rate, rel=2e-3)
    assert "bounds-rest-on-statement" in codes(trace)


def test_the_two_bounds_agree():
    life = sound_paths()["gamma_life_lower"]
    assert fitted(wear(), service_life=life)["reliability_lower"].m == pytest.approx(0.9)


def test_five_poppets_cannot_show_300000_cycles():
    trace = shipped_trace("poppet-stroke")
    assert trace["gamma_life_lower"].m < 300_000 < trace["gamma_life"].m
    assert "not-shown-at-confidence" not in codes(trace)


def test_a_requirement_that_only_the_estimate_meets_is_said_to_be_so():
    trace = fitted(wear(), require={"gamma_life": ">= 15 h"})
    assert trace.verdict == "pass"
    assert "not-shown-at-confidence" in codes(trace)


def test_one_path_cannot_meet_a_requirement_on_a_bound():
    trace = fitted([WEAR], correlation=None, require={"gamma_life_lower": ">= 2 h"})
    assert trace.verdict == "fail"
    assert "no-bound" in codes(trace)


def test_a_rigs_log_is_not_too_long():
    readings = wear(8, 2000) + np.random.default_rng(2).standard_normal((8, 2001))
    trace = fitted(readings, threshold="4000 mm", value_power=1)
    assert trace["gauge_sd"].m == pytest.approx(1, rel=0.03)
    assert findings(trace) == {}


@pytest.mark.parametrize("across", ["inspections", "units"])
def test_a_wide_sheet_gives_the_answer_of_the_long_table(across):
    readings = np.round(wear(), 6)
    rows = [["unit", *(f"{time} h" for time in range(11))]]
    rows += [[f"V{unit}", *map(str, path)] for unit, path in enumerate(readings)]
    if across == "units":
        rows = [["time", *(row[0] for row in rows[1:])], *list(zip(*rows, strict=True))[1:]]
    sheet = "\n".join([",wear [mm]", *map(",".join, rows)]) + "\n"
    assert fitted(sheet)["gamma_life_lower"].m == pytest.approx(sound_paths()["gamma_life_lower"].m)


@pytest.mark.parametrize(
    ("readings", "code"),
    [
        ([WEAR], "single-path"),
        ([WEAR, [0, 0, -0.1, 0, -0.2, -0.1]], "improving-paths"),
        ([WEAR, [0, 6, 14, 21]], "past-threshold"),
        ([WEAR, [0, 1, "", 2.5], [0]], "missing-measurements"),
        ([WEAR, [0, 0.9, 2.1, 2.9]], "extrapolated"),
    ],
)
def test_awkward_paths_work_with_a_notice(readings, code):
    trace = fitted(readings, correlation=None)
    assert code in codes(trace)
    assert trace["gamma_life"].m > 0


def marked(heading, mark, otherwise="", readings=None):
    """The second unit has a mark at its sixth inspection."""
    readings = wear() if readings is None else readings
    return table_of(readings, heading, lambda unit, time: mark if (unit, time) == (2, 5) else otherwise)


@pytest.mark.parametrize(
    ("case", "cause"),
    [
        (case_of([[1, 1, 1, 1]]), "flat or move away"),
        (case_of([[5, 4, 3.5, 2]]), "flat or move away"),
        (case_of(wear() + 25), "check that it is not passed at the start"),
        (case_of([WEAR, WEAR[::2], [21, 22, 23]]), "from their first reading, so their life is 0: '3'"),
        (case_of([[0, 1, 2, 3]]), "no scatter"),
        (case_of([[0, 1]]), "at least three increments"),
        (case_of([["", 1, 2, 4]]), "no value at time 0"),
        (case_of([WEAR], value_power=-1), "row 2, column 3 ('wear [mm]'): 'value_power' needs readings above 0"),
        (case_of([WEAR], running_in="9 h"), "no reading is as late"),
        (case_of([WEAR], running_in="2 h", service_life="1 h"), "ends within running-in"),
        ({"procedure": "damage-life", "inputs": {"paths": table_of([WEAR])}}, "usual interval between inspections"),
        (case_of([WEAR], confidence=0.9999), "at most 0.999"),
        (case_of(wear(2, 700), threshold="1 m", correlation={"model": "gaussian"}), "too many inspections"),
        (case_of(marked("remark", "stem broken")), "failures short of the threshold"),
        (case_of(marked("failed", "yes", "no")), "no reading of it reaches the threshold"),
        (case_of(marked("стан", "відмова")), "no reading of it reaches the threshold"),
        (case_of(marked("Примітка", "замінено сідло")), "repairs within a path"),
    ],
)
def test_what_gives_no_life_is_explained(case, cause):
    assert cause in refusal(case)


def test_remarks_that_change_nothing_are_left_unread():
    assert fitted(marked("remark", "no repair needed")).holds


def test_a_unit_may_be_marked_as_failed_once_it_is_past_the_threshold():
    assert "past-threshold" in codes(fitted(marked("status", "failed", "running"), threshold="4 mm"))
