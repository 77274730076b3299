import pytest
from scipy import stats

from stdcalc.corrections import switched_off
from tests.support import calculate, codes, failed_checks

FEW_TRIALS = {"trials": 40_000}
CLEARANCE = [{"name": "clearance", "formula": "bore - shaft", "unit": "µm"}]


def fit(deviations, require=(), simulation=FEW_TRIALS):
    """A clearance whose mean lies so many deviations above its limit, and whose nominal always meets it."""
    shaft = {"nominal": "25 mm", "scatter": "normal", "sd": "10 µm", "shift": f"{10 - 10 * deviations} µm"}
    limits = {"clearance": ">= 40 µm", **dict(require)}
    inputs = {"bore": "25.05 mm", "shaft": shaft}
    return calculate("worksheet", inputs, steps=CLEARANCE, require=limits, simulation=simulation)


def test_a_nominal_pass_that_most_units_miss_is_not_shown():
    trace = fit(-1.4)
    assert trace["probability"].m == pytest.approx(stats.norm.cdf(-1.4), abs=0.005)
    assert trace.outcome == "not-shown"
    assert failed_checks(trace) == {"scatter-misses"}


def test_a_share_over_nine_in_ten_passes_and_stands_beside_the_verdict():
    trace = fit(2)
    (beside,) = [notice for notice in trace.notices if notice.beside_verdict]
    assert trace.verdict == "pass"
    assert "with production scatter 2." in beside.texts.en


def test_a_share_beyond_three_deviations_leaves_the_verdict_plain():
    assert not any(notice.beside_verdict for notice in fit(3.4).notices)


@pytest.mark.parametrize(
    "require", [{"probability": ">= 0.5"}, {"probability_lower": ">= 0.5"}, {"failures": "<= 20000"}]
)
def test_a_stated_share_takes_the_place_of_the_check(require):
    assert fit(0.5, require).verdict == "pass"


@pytest.mark.parametrize(
    "require",
    [
        {"probability": "<= 0.9"},
        {"probability": ">= 0"},
        {"clearance.mean": ">= 1 µm"},
        {"reserve_factor": ">= 0.2"},
        {"failures": "<= 40000"},
    ],
)
def test_a_requirement_that_asks_for_no_share_does_not(require):
    assert failed_checks(fit(0.5, require)) == {"scatter-misses"}


def with_required_reserve(gap_limit):
    """The size has a reserve of 20/13. The gap has the mean 0.2 mm and the deviation 1 mm."""
    inputs = {"x": {"nominal": "10 mm", "scatter": "normal", "sd": "1 mm"}}
    steps = [{"name": "gap", "formula": "x - [9.8 mm]"}, {"name": "size", "formula": "x"}]
    require = {"gap": gap_limit, "size": "<= 20 mm", "reserve_factor": ">= 1.2"}
    return calculate("worksheet", inputs, steps=steps, require=require, simulation=FEW_TRIALS)


def test_a_required_reserve_takes_the_place_of_the_check():
    assert with_required_reserve("<= 5 mm").checks == ()


@pytest.mark.parametrize("limit", [">= 0 mm", [">= 0 mm", "<= 5 mm"]])
def test_a_required_reserve_does_not_cover_a_limit_without_a_ratio(limit):
    assert failed_checks(with_required_reserve(limit)) == {"scatter-misses"}


def test_without_the_correction_a_required_reserve_covers_every_limit():
    with switched_off(["reserve-without-ratio"]):
        assert with_required_reserve(">= 0 mm").outcome == "pass"


def test_a_share_required_of_one_output_does_not_cover_another():
    inputs = {"x": {"nominal": 1, "scatter": "normal", "sd": 0.1}}
    steps = [{"name": "safe", "formula": "x"}, {"name": "tight", "formula": "x"}]
    require = {"safe": ">= 0.1", "tight": [">= 0.95", "<= 1.05"], "safe.probability_lower": ">= 0.99"}
    trace = calculate("worksheet", inputs, steps=steps, require=require, simulation=FEW_TRIALS)
    assert trace["tight.probability"].m == pytest.approx(2 * stats.norm.cdf(0.5) - 1, abs=0.01)
    assert failed_checks(trace) == {"scatter-misses"}


@pytest.mark.parametrize(
    "require", [{"probability": ">= 0.99"}, {"reserve_factor": ">= 0.5"}, {"clearance.mean": ">= 66 µm"}]
)
def test_too_few_trials_pass_on_the_estimate_only(require):
    assert fit(2.75, require, {"trials": 120, "seed": 3}).outcome == "pass-on-estimate"


def test_enough_trials_show_a_reserve():
    trace = fit(4, {"reserve_factor": ">= 1.1"})
    assert trace.outcome == "pass"
    # The 0.135 % quantile is 80 − 30 µm, against 40 µm.
    assert 1.15 < trace["reserve_factor_lower"].m < trace["reserve_factor"].m < 1.3


def bore_with(law, size, **head):
    inputs = {"bore": {"nominal": size, "scatter": law}}
    return calculate("worksheet", inputs, steps=[{"name": "d", "formula": "bore"}], simulation={"trials": 100}, **head)


@pytest.mark.parametrize(
    ("law", "size", "field", "holds"),
    [
        # The fields, in µm, are those of the tables of fits, which round the formulas' values.
        ("diameter-H11", "25 mm", (0, 130), False),
        ("diameter-H11", "4.5 mm", (0, 75), True),
        ("diameter-H9", "24 mm", (0, 52), True),
        ("diameter-H9", "150 mm", (0, 100), True),
        ("diameter-f9", "24 mm", (-20, -72), True),
        ("diameter-f9", "40 mm", (-25, -87), True),
        ("diameter-f9", "3.5 mm", (-10, -38), True),
        ("length-H12", "24 mm", (0, 210), True),
        ("length-H12", "24.5 mm", (0, 210), False),
    ],
)
def test_a_named_law_is_held_against_its_tolerance_field(law, size, field, holds):
    trace = bore_with(law, size)
    ends = [trace[f"tolerance_fields.{end}"].m[0] for end in ("start", "end")]
    assert ends == pytest.approx(field, rel=0.1)
    assert ("law-outside-tolerance" not in codes(trace)) == holds


def test_a_plants_own_law_is_held_against_the_field_in_its_name():
    laws = {"our-h7": {"law": "normal", "mean": "0.02 %", "sd": "0.01 %"}}
    assert failed_checks(bore_with("our-h7", "20 mm", scatter_laws=laws)) == {"law-outside-tolerance"}


@pytest.mark.parametrize(("trials", "is_warned"), [(28, True), (29, False)])
def test_trials_too_few_to_show_nine_in_ten_stand_beside_the_verdict(trials, is_warned):
    # 0.9²⁸ > 0.05 ≥ 0.9²⁹
    assert ("share-not-shown" in codes(fit(6, simulation={"trials": trials}))) == is_warned
