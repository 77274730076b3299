import math

import pytest

import stdcalc
from stdcalc.corrections import switched_off
from tests.procedures.valve_support import uniform
from tests.support import codes, failed_checks, refusal, shipped_case, written


def nominal(**changes):
    return shipped_case("o-ring-nominal", **changes)


def ring(**changes):
    return stdcalc.calculate(nominal(**changes))


def scattered(require=None, **changes):
    return stdcalc.calculate(shipped_case("o-ring-scatter", 20_000, **changes) | {"require": require})


def test_a_ring_that_does_not_touch_holds_nothing():
    assert ring(sliding_diameter="27 mm")["allowed_pressure"].m == 0


def test_a_ring_that_does_not_touch_fails_with_nothing_required():
    assert ring(sliding_diameter="27 mm", pressure=None).outcome == "fail"


def test_a_thick_cord_has_its_own_section_factor():
    assert ring(cord_diameter="5 mm")["ring_height"].m == pytest.approx(5 * math.sqrt(1.31 / (25 / 24.5) - 0.31))


def test_a_slightly_loose_ring_is_unstretched_and_passes():
    trace = ring(ring_diameter="20.2 mm")
    assert trace["stretch"].m == 1
    assert trace.verdict == "pass"
    assert "loose-ring" in codes(trace)


def test_a_warm_ring_recovers_fully():
    assert ring(temperature="20 °C")["recovery"].m == 1


def test_the_groove_may_be_in_the_housing():
    assert ring(groove_diameter="25 mm", sliding_diameter="20 mm")["allowed_pressure"].m == written("13.34356")


def test_friction():
    force = ring(friction_coefficient=0.1, contact_width="1.5 mm")["friction_force"]
    assert force.m_as("N") == pytest.approx(0.1 * (1.026428 + 8 * 0.48 / 0.52) * math.pi * 25 * 1.5)


@pytest.mark.parametrize(
    "changes",
    [
        {"cord_diameter": "8 mm"},
        {"hardness": 101},
        {"poisson": 0.5},
        {"temperature": "-70 °C"},
        {"groove_diameter": "25 mm"},
    ],
)
def test_the_models_range_is_enforced(changes):
    assert "inputs." in refusal(shipped_case("o-ring-nominal", **changes))


def test_a_scattered_pressure_is_the_demand_of_each_trial():
    trace = ring(pressure={"nominal": "12 MPa", "scatter": "uniform", "tolerance": "2 MPa"})
    assert trace["probability"].m == pytest.approx((13.34356 - 10) / 4, abs=0.002)
    assert trace["reserve_factor"].m == pytest.approx(13.34356 / (14 - 4 * 0.00135), rel=1e-3)


def test_trials_outside_the_models_range_fail():
    assert ring(hardness=uniform(90, 10))["probability"].m == pytest.approx(0.75, abs=0.002)


@pytest.fixture(scope="module")
def as_shipped():
    return scattered()


def test_each_trial_must_meet_the_cases_own_limits_too(as_shipped):
    by_requirement = scattered({"allowed_pressure": ">= 13 MPa", "squeeze": ">= 0.01"})
    by_input = scattered(pressure="13 MPa")
    assert by_requirement["failures"].m == by_input["failures"].m > 10 * as_shipped["failures"].m


def test_a_pass_at_nominal_values_says_so_when_trials_fail(as_shipped):
    assert "nominal-verdict" in codes(as_shipped)


def test_a_required_share_leaves_no_nominal_verdict():
    assert "nominal-verdict" not in codes(scattered({"probability_lower": ">= 0.9"}))


SLIPS = [
    ("heavy-squeeze", {"sliding_diameter": "22.5 mm"}),
    ("loose-ring", {"ring_diameter": "25.5 mm"}),
    ("overstretched-ring", {"ring_diameter": "15 mm", "sliding_diameter": "24 mm"}),
    ("hot-ring", {"temperature": "298 °C"}),
    ("one-rubber", {"rubber": "NBR"}),
    ("nearly-incompressible", {"poisson": 0.499, "pressure": "40 MPa"}),
    ("extrusion", {"hardness": 92, "temperature": "20 °C", "pressure": "60 MPa"}),
]


@pytest.mark.parametrize(("code", "changes"), SLIPS)
def test_a_pass_outside_the_models_reach_is_not_shown(code, changes):
    trace = ring(**changes)
    assert failed_checks(trace) == {code}
    assert trace.outcome == "not-shown"


@pytest.mark.parametrize(("code", "changes"), SLIPS)
def test_without_its_correction_the_same_ring_passes(code, changes):
    with switched_off([code]):
        assert ring(**changes).verdict == "pass"


def test_a_ratio_near_a_half_is_no_fault_if_the_pass_does_not_need_it():
    assert ring(poisson=0.499).verdict == "pass"


def test_a_check_holds_for_production_and_not_only_for_the_drawing():
    assert failed_checks(ring(trials=1000, temperature=uniform("90 °C", "20 K"))) == {"hot-ring"}


@pytest.mark.parametrize(("correlation", "is_heavy"), [(0, True), (0.99, False)])
def test_the_extremes_of_production_follow_the_correlations(correlation, is_heavy):
    case = nominal(groove_diameter=uniform("20 mm", "1 mm"), sliding_diameter=uniform("24.5 mm", "1 mm"))
    simulation = {"trials": 1000, "correlation": [["groove_diameter", "sliding_diameter", correlation]]}
    assert ("heavy-squeeze" in failed_checks(stdcalc.calculate(case | {"simulation": simulation}))) == is_heavy


def test_an_unnamed_rubber_in_the_cold_qualifies_the_verdict():
    assert [notice.code for notice in ring(rubber=None).notices if notice.beside_verdict] == ["one-rubber"]


def test_a_measured_recovery_takes_the_place_of_the_formula():
    trace = ring(rubber="NBR", measured_recovery=0.5)
    assert trace["allowed_pressure"].m == pytest.approx(13.34356 * 0.5 / 0.6997484, rel=1e-6)
    assert trace.verdict == "pass"


def test_a_probability_names_the_scatter_that_it_leaves_out():
    (notice,) = [notice for notice in scattered(hardness=75).notices if notice.code == "exact-inputs"]
    assert notice.texts.en.endswith("Hardness, IRHD.")


@pytest.mark.parametrize(("groove", "sliding", "place"), [(20, 25, "in the shaft"), (25, 20, "in the housing")])
def test_the_section_shows_the_groove_where_it_is_with_every_size(groove, sliding, place):
    (section,) = ring(groove_diameter=f"{groove} mm", sliding_diameter=f"{sliding} mm").drawings
    sizes = [" ".join(shape.text.en.split()) for shape in section.shapes if shape.text]
    assert place in section.title.en
    assert sizes == ["Ø20 mm", "Ø25 mm", "2.5 mm", "Ø19.5 mm", "Ø3 mm"]


@pytest.mark.parametrize("name", ["SKMS-10", "skms10", "СКМС-10"])
def test_the_papers_rubber_is_known_in_either_script(name):
    assert "one-rubber" not in codes(ring(rubber=name))
