"""Each way in which a hurried engineer got a PASS that the valve does not deserve."""

import math
from dataclasses import replace
from functools import cache

import pytest

import stdcalc
from stdcalc.corrections import switched_off
from tests.procedures.valve_support import alternating, direct, pilot, times, uniform
from tests.references.valve import AC_VALVE, response_times
from tests.support import codes, failed_checks


def limited(case, **limits):
    return case | {"require": {name: f"<= {limit}" for name, limit in limits.items()}}


def briefly_alternating(**changes):
    """Every phase is worked for the whole hold, and three periods are enough to open."""
    return alternating(supply__hold="60 ms", **changes)


def failed_in(case):
    return failed_checks(stdcalc.calculate(case))


# The valve opens in 19.17 ms at 0°, and in up to 21.29 ms at other phases.
LUCKY_PHASE = limited(briefly_alternating(), opening_time="20 ms")
BACK_FACE_ONLY = [{"space": "inlet", "pushes": "back", "diameter": "1.2 mm"}]
LIGHT_ARMATURE = {"mass": "2 g", "stroke": "1 mm", "preload": "5 N", "stiffness": "12 N/mm", "damping": "10 N*s/m"}
RIPPLE = {"kind": "AC", "voltage": "100 V", "frequency": "50 Hz", "diode_drop": "0.8 V", "hold": "105 ms"}
UNPRESSED_RING = {
    "ring_diameter": "7.8 mm",
    "cord_diameter": "2.5 mm",
    "groove_diameter": "12.2 mm",
    "sliding_diameter": "8 mm",
    "hardness": 75,
    "poisson": 0.48,
    "temperature": "20 °C",
    "pressure": "0.1 MPa",
    "contact_width": "1 mm",
    "friction_coefficient": 0.08,
}
METHANE = {"heat_ratio": 1.31, "gas_constant": "518.3 J/(kg*K)"}

UNDESERVED = {
    "phase-matters": LUCKY_PHASE,
    "pilot-watched": limited(pilot(watch="armature"), opening_time="30 ms"),
    "short-hold": limited(direct(supply__hold="25 ms"), closing_time="42 ms"),
    "no-such-iron": direct(solenoid__saturation="20 T") | {"require": {"closing_time": ">= 100 ms"}},
    "missing-face": limited(
        direct(bodies__armature__faces=BACK_FACE_ONLY, reservoirs__outlet__pressure="9 MPa"), closing_time="45 ms"
    ),
    "narrow-faces": limited(direct(orifices__seat__diameter="3 mm"), opening_time="25 ms"),
    "seal-pressure": limited(direct(bodies__armature__seals=[UNPRESSED_RING]), closing_time="50 ms"),
    "unsettled-start": limited(
        pilot(chambers__control={"volume": "4 cm^3", "pressure": "6.5 MPa", "temperature": "293.15 K"}),
        opening_time="50 ms",
    ),
    "dense-gas": limited(pilot(gas=METHANE), opening_time="48 ms"),
    "real-gas-flow": limited(
        pilot(gas={"name": "helium"}, reservoirs__inlet__pressure="20 MPa"), opening_time="33.6 ms"
    ),
}


@cache
def undeserved(code):
    return stdcalc.calculate(UNDESERVED[code])


@pytest.mark.parametrize("code", UNDESERVED)
def test_the_pass_is_not_shown(code):
    assert failed_checks(undeserved(code)) == {code}
    assert undeserved(code).outcome == "not-shown"


@pytest.mark.parametrize("code", UNDESERVED)
def test_without_its_correction_it_is_a_pass(code):
    with switched_off([code]):
        assert stdcalc.calculate(UNDESERVED[code]).verdict == "pass"


@pytest.mark.parametrize("code", UNDESERVED)
def test_limits_that_leave_room_for_the_doubt_are_met(code):
    case = limited(UNDESERVED[code], opening_time="1 s", closing_time="1 s")
    assert stdcalc.calculate(case).outcome == "pass"


OTHER_LIMITS = {
    # Once it has settled, the valve takes 102 ms to close.
    "short-hold": limited(alternating(supply__hold="22 ms"), longest_closing_time="90 ms"),
    # With faces as wide as its seat, the valve needs 11 V.
    "narrow-faces": limited(direct(orifices__seat__diameter="2 mm"), least_voltage="10 V", opening_time="1 s"),
}


@pytest.mark.parametrize("code", OTHER_LIMITS)
def test_a_limit_on_a_result_that_is_not_worked_again_is_not_shown_either(code):
    assert failed_in(OTHER_LIMITS[code]) == {code}


@pytest.mark.parametrize("code", OTHER_LIMITS)
def test_release_0_2_passed_such_a_limit(code):
    with switched_off(["limits-beside-times"]):
        assert stdcalc.calculate(OTHER_LIMITS[code]).verdict == "pass"


def test_the_phase_casts_no_doubt_on_such_a_limit():
    case = limited(alternating(supply__hold="100 ms"), opening_time="25 ms", longest_opening_time="25 ms")
    assert stdcalc.calculate(case).outcome == "pass"


def test_the_longest_time_over_all_phases_agrees_with_scipy():
    trace = undeserved("phase-matters")
    phases = range(0, 180, 15)
    by_phase = [response_times(replace(AC_VALVE, hold=0.03, phase=math.radians(phase)), 1e-6)[0] for phase in phases]
    assert trace["longest_opening_time"].m == pytest.approx(1e3 * max(by_phase), rel=2e-3)


def test_narrow_faces_are_judged_by_the_valve_with_whole_ones():
    faces = [face | {"diameter": "3 mm"} for face in direct()["inputs"]["bodies"]["armature"]["faces"]]
    opening, _ = times(direct(orifices__seat__diameter="3 mm", bodies__armature__faces=faces))
    assert undeserved("narrow-faces")["narrow-faces.limit_share"].m == pytest.approx(opening / 25)


def test_a_low_sealed_pressure_is_judged_by_the_valve_with_the_high_one():
    _, closing = times(direct(bodies__armature__seals=[UNPRESSED_RING | {"pressure": "10 MPa"}]))
    assert undeserved("seal-pressure")["seal-pressure.limit_share"].m == pytest.approx(closing / 50)


def test_a_stated_phase_is_the_engineers_choice():
    trace = stdcalc.calculate(limited(briefly_alternating(supply__phase="0 deg"), opening_time="20 ms"))
    assert trace.verdict == "pass"
    assert "one-phase" in codes(trace)


def test_a_scattered_phase_is_left_to_the_trials():
    case = limited(briefly_alternating(trials=200, supply__phase=uniform("90 deg", "90 deg")), opening_time="25 ms")
    assert "phase-matters" not in {check.code for check in stdcalc.calculate(case).checks}


@pytest.mark.parametrize(("share", "failed"), [(0.6, set()), (0.99, {"phase-matters"})])
def test_with_scatter_the_worst_phase_must_leave_the_required_share(share, failed):
    case = briefly_alternating(trials=400, supply__voltage={"nominal": "36 V", "scatter": "normal", "sd": "1.5 V"})
    require = {"opening_time": "<= 22.5 ms", "probability_lower": f">= {share}"}
    assert failed_in(case | {"require": require}) == failed


def test_a_body_that_moves_once_a_chamber_has_drained_is_found():
    vent = {"from": "control", "to": "outlet", "diameter": "0.7 mm", "discharge": 0.8}
    assert "moves-unpowered" in failed_in(pilot(orifices__vent=vent, watch="armature"))


def test_a_valve_that_buzzes_off_its_stop_is_not_shown_to_be_open():
    case = direct(supply=RIPPLE, solenoid__turns=100, bodies__armature=LIGHT_ARMATURE)
    assert "leaves-stop" in failed_in(limited(case, opening_time="1 s"))


@pytest.mark.parametrize(
    ("name", "constants", "pressure"),
    [("air", {"heat_ratio": 1.4, "gas_constant": "287.05 J/(kg*K)"}, "40 MPa"), ("methane", METHANE, "10 MPa")],
)
def test_the_error_allowed_for_an_ideal_gas_is_what_coolprop_gives(name, constants, pressure):
    ideal = stdcalc.calculate(pilot(gas=constants, reservoirs__inlet__pressure=pressure))
    real_opening, _ = times(pilot(gas={"name": name}, reservoirs__inlet__pressure=pressure))
    error = abs(real_opening / ideal["opening_time"].m - 1)
    assert ideal["dense-gas.time_change"].m == pytest.approx(error, rel=0.1)
