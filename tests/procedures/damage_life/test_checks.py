"""Each way of getting a PASS that the data do not support, and the sound data beside it."""

import numpy as np
import pytest

import stdcalc
from stdcalc.corrections import switched_off
from tests.procedures.damage_life.support import STUDY, alloy, case_of, findings, fitted, table_of, wear
from tests.support import calculate, codes

NORMAL = np.random.default_rng(3).standard_normal((100, 1))
TIMES = np.arange(11)


def test_sound_paths_with_an_idle_column_hold_every_check():
    paths = table_of(wear(12) + NORMAL[:12] / 3, "lot", lambda unit, time: unit % 2)
    trace = fitted(paths, threshold="11 mm", gauge_sd=0, require={"gamma_life_lower": ">= 5 h"})
    assert trace.verdict == "pass"
    assert len(trace.checks) == 5


def test_cracks_contradict_the_straight_paths_that_a_case_states():
    assert "still bend" in findings(alloy(time_power=1, value_power=1))["paths-contradict-model"]


def test_a_knee_at_the_end_of_the_paths_is_found():
    trace = fitted(wear() + 1.5 * np.maximum(TIMES - 8, 0), threshold="40 mm")
    assert "still bend" in findings(trace)["paths-contradict-model"]


def test_the_answer_opens_with_a_caveat_when_a_check_fails():
    assert alloy(time_power=1, value_power=1).answer.en.startswith("A check has failed")


def test_one_unit_that_runs_away_is_named():
    readings = wear(12)
    readings[2] += 2 * np.maximum(TIMES - 8, 0)
    assert "Unit 3 speeds up" in findings(fitted(readings))["paths-contradict-model"]


def test_a_reset_path_is_named_with_its_time():
    readings = wear()
    readings[1, 6:] -= readings[1, 5]
    assert "Unit 2 jumps back at 6\u00a0h" in findings(fitted(readings))["paths-contradict-model"]


@pytest.mark.parametrize(
    "readings", [[[0, 1, 2.1, 3, 0.1, 1.2, 2.1]], wear() - (TIMES > 5) * wear()[:, 5:6]], ids=["one path", "every path"]
)
def test_resets_are_found_however_few_or_many(readings):
    assert "jumps back" in findings(fitted(readings))["paths-contradict-model"]


def test_the_flicker_of_a_coarse_gauge_is_no_reset():
    readings = np.round(wear(10, 30) / 8 + 0.1 * np.random.default_rng(2).standard_normal((10, 31)))
    assert np.diff(readings).min() == -1
    assert findings(fitted(readings, threshold="8 mm")) == {}


def test_more_crossings_than_the_fit_allows_are_counted():
    readings = wear(30, between=0.02, within=0.1)
    readings[:3] *= 1.6
    trace = fitted(readings, threshold="14 mm", correlation={"model": "independent"})
    assert "units at the limit was 3" in findings(trace)["paths-contradict-model"]


def test_a_rogue_unit_is_named():
    readings = wear(20, between=0.05)
    readings[4] *= 1.6
    assert "Unit 5 heads for the limit" in findings(fitted(readings, service_life="13 h"))["units-contradict-model"]


def test_a_long_tail_of_rates_is_found():
    readings = wear(100, between=0, within=0.05) * np.exp(0.45 * NORMAL)
    trace = fitted(readings, threshold="60 mm", gamma=0.995)
    assert "farther from the mean" in findings(trace)["units-contradict-model"]


def test_worn_starts_that_wear_faster_are_found():
    readings = wear(20, between=0) + NORMAL[:20] * (2 + 0.15 * TIMES)
    assert "also wear faster" in findings(fitted(readings, gamma=0.99))["units-contradict-model"]


def test_a_copied_path_is_found_even_from_another_start():
    readings = np.round(wear(3), 2)
    assert "Units 1 and 4" in findings(fitted(np.vstack([readings, readings[0] + 0.1])))["repeated-paths"]


def test_short_coarse_paths_may_coincide():
    trace = fitted(np.round(wear(20, 3) * 2) / 2)
    assert "repeated-paths" in [check.code for check in trace.checks if check.holds]


@pytest.mark.parametrize(
    "stated",
    [
        {"correlation": {"model": "independent"}},
        {"correlation": {"model": "constant", "r": 0.01}},
        {"correlation": {"model": "exponential", "alpha": 2}},
        {"start_sd": 0},
    ],
)
def test_a_hopeful_statement_is_contradicted(stated):
    trace = fitted(wear(15, between=0.3) + 1.5 * NORMAL[:15], gamma=0.99, **stated)
    assert "stated-term-contradicted" in findings(trace)


def test_a_cautious_statement_is_not():
    trace = fitted(wear(15) + NORMAL[:15] / 10, start_sd="3 mm")
    assert findings(trace) == {}


def two_lots():
    readings = wear(16, between=0.08) * np.where(np.arange(16) % 2, 1.4, 1)[:, None]
    return table_of(readings, "lot", lambda unit, time: "" if time else "AB"[unit % 2])


def test_a_lot_that_wears_faster_is_named_though_only_first_rows_say_it():
    finding = findings(fitted(two_lots()))["mixed-groups"]
    assert "column “lot” splits the units" in finding
    assert "group “A”" in finding


def test_a_lot_that_shows_only_in_the_names_of_the_units_is_found():
    heading, *rows = [row.split(",") for row in two_lots().splitlines()]
    lines = [f"L{int(unit) % 2}-{unit},{time},{value}" for unit, time, value, _ in rows]
    assert "group “L0-…”" in findings(fitted("\n".join([",".join(heading[:3]), *lines])))["mixed-groups"]


def test_a_check_can_be_waived_in_writing():
    case = case_of(two_lots(), require={"gamma_life_lower": ">= 5 h"})
    trace = stdcalc.calculate(case | {"accept": {"mixed-groups": "Both lots are fitted at random."}})
    assert "mixed-groups" in findings(trace)
    assert trace.verdict == "pass"


@pytest.mark.parametrize(("least", "is_beyond"), [("45 h", False), ("1000 h", True)])
def test_a_threshold_in_the_wrong_unit_shows_no_long_life(least, is_beyond):
    trace = fitted(wear(), threshold="20 m", require={"gamma_life_lower": f">= {least}"})
    assert ("beyond-the-tests" in findings(trace)) == is_beyond


def far_beyond(require):
    """Paths of 10 h, which a threshold in the wrong unit carries to 1000 h."""
    return fitted(wear(), threshold="20 m", service_life="1000 h", require=require, simulation={"trials": 100})


@pytest.mark.parametrize(
    "require",
    [
        {"simulated.gamma_life": ">= 1000 h"},
        {"simulated.reliability": ">= 0.9"},
        {"units.gamma_residual_life": ">= 1000 h"},
        {"hazard": "<= 1e-6 1/h"},
    ],
)
def test_a_limit_on_a_further_result_shows_no_long_life_either(require):
    assert list(findings(far_beyond(require))) == ["beyond-the-tests"]


def test_release_0_2_passed_a_simulated_life_far_beyond_the_tests():
    with switched_off(["limits-on-further-lives"]):
        assert far_beyond({"simulated.gamma_life": ">= 1000 h"}).verdict == "pass"


@pytest.mark.parametrize(("law", "disagrees"), [("normal", False), ("lognormal", True)])
@pytest.mark.parametrize("require", [{"reliability": ">= 0.99"}, {"gamma_life": ">= 45 h"}])
def test_a_skewed_rate_overturns_what_the_normal_sum_meets(law, disagrees, require):
    straight = {"sd_per_block": 0.005, "correlation": {"model": "constant", "r": 1}, "increment_law": law}
    inputs = STUDY | straight | {"service_life": "40 h", "gamma": 0.99}
    trace = calculate("damage-life", inputs, simulation={"trials": 20_000}, require=require)
    assert trace.verdict == ("fail" if disagrees else "pass")
    assert ("simulation-disagrees" in findings(trace)) == disagrees


@pytest.mark.parametrize(
    "process",
    [
        {"mean_per_block": 0.2, "sd_per_block": 0.12, "service_life": "2 h"},
        {"mean_per_block": 0.01, "sd_per_block": 0.05, "service_life": "20 h"},
    ],
    ids=["few blocks", "rare large increments"],
)
def test_a_short_sum_cannot_show_a_far_tail(process):
    trace = calculate("damage-life", STUDY | process, require={"reliability": ">= 0.999"})
    assert trace["reliability"].m > 0.999
    assert list(findings(trace)) == ["few-blocks"]


@pytest.mark.parametrize("require", [{"simulated.reliability": ">= 0.999"}, {"u": ">= 3.1"}])
def test_a_short_sum_cannot_show_it_under_another_name(require):
    inputs = STUDY | {"mean_per_block": 0.2, "sd_per_block": 0.12, "service_life": "2 h"}
    trace = calculate("damage-life", inputs, require=require, simulation={"trials": 10_000})
    assert list(findings(trace)) == ["few-blocks"]


def test_a_short_sum_with_room_to_spare_gets_a_notice_only():
    inputs = STUDY | {"mean_per_block": 0.2, "sd_per_block": 0.05, "service_life": "2 h"}
    trace = calculate("damage-life", inputs, require={"reliability": ">= 0.99"})
    assert trace.verdict == "pass"
    assert codes(trace) == ["few-blocks"]
