import math
from dataclasses import replace

import numpy as np
import pytest
from scipy import optimize

import stdcalc
from tests.procedures.valve_support import REFERENCE, alternating, direct, pilot, steady_point, times, uniform
from tests.references.valve import AC_VALVE, SEAT, Valve, response_times
from tests.support import codes, refusal, shipped_case, shipped_trace

# The preload, the static friction, and the pressure on the seat.
RESISTING_FORCE = 40 + 6 + 9.9e6 * SEAT


def pull_at_rest(current):
    return steady_point(REFERENCE, current, 1.1e-3)[1]


@pytest.mark.parametrize(
    ("changes", "expected"),
    [({"supply__voltage": "18 V"}, (38.671, 44.207)), ({"solenoid__cone_angle": "90°"}, (26.771, 31.800))],
)
def test_reference_valves(changes, expected):
    assert times(direct(**changes)) == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize(
    ("case", "valve"),
    [
        (
            direct(supply__discharge_resistance=None, supply__clamp_voltage="60 V"),
            Valve(pilot=False, off_resistance=0, clamp=60),
        ),
        (direct(solenoid__cone_angle="90 deg"), Valve(pilot=False, cone=math.pi / 2)),
        (alternating(supply__voltage="24 V"), replace(AC_VALVE, voltage=24)),
        (
            pilot(chambers__control__heat_transfer="2 W/K", chambers__control__wall_temperature="20 °C"),
            Valve(heat_transfer=2),
        ),
    ],
)
def test_other_supplies_and_a_warm_wall_agree_with_scipy(case, valve):
    assert times(case) == pytest.approx(1e3 * np.array(response_times(valve)), rel=1e-4)


def test_a_real_gas_near_the_ideal_gives_the_ideal_times():
    low = {"reservoirs__inlet__pressure": "1.5 MPa", "bodies__piston__preload": "20 N"}
    assert times(pilot(gas={"name": "air"}, **low)) == pytest.approx(times(pilot(**low)), rel=0.01)


def test_a_dense_real_gas_does_not():
    assert times(pilot(gas={"name": "air"})) != pytest.approx((53.823, 104.889), rel=0.005)


@pytest.mark.parametrize(
    ("case", "cause"),
    [
        (
            pilot(orifices__feed__to="contrl"),
            "orifices.feed.to: there is no reservoir or chamber named 'contrl'; did you mean 'control'?",
        ),
        (pilot(solenoid__moves="plunger"), "no body named 'plunger'"),
        (pilot(chambers__spare={"volume": "1 cm^3", "starts_as": "inlet"}), "'spare' is not connected"),
        (pilot(bodies__piston__faces=None), "'piston' is not connected"),
        (pilot(chambers__control__volume="2 cm^3"), "would close the chamber 'control'"),
        (pilot(watch=None), "watch: is missing"),
        (direct(solenoid__cone_angle=90), "has no unit; needed is an angle (deg)"),
        (direct(bodies__armature__stiffness="8 N*s/m"), "a quantity in N*s/m; needed is a quantity in N/mm"),
        (direct(bodies__armature__sliding_friction="9 N"), "must not exceed"),
    ],
)
def test_a_valve_that_makes_no_sense_is_refused_by_name(case, cause, monkeypatch):
    monkeypatch.setattr("stdcalc.models.valve.solver.integrate", None)
    assert cause in refusal(case)


def test_an_integration_that_cannot_finish_stops_at_the_step_limit():
    endless = alternating(supply__frequency="5 kHz", supply__hold="100 s")
    assert "reaches its limit of 100000 steps" in refusal(endless)


@pytest.mark.parametrize("hold", ["101 ms", "106 ms"])
def test_a_chattering_valve_fails_whatever_the_phase_at_switch_off(hold):
    light = {"mass": "2 g", "stroke": "1 mm", "preload": "5 N", "stiffness": "12 N/mm", "damping": "1 N*s/m"}
    supply = {"kind": "AC", "voltage": "80 V", "frequency": "50 Hz", "diode_drop": "0.8 V", "hold": hold}
    trace = stdcalc.calculate(direct(supply=supply, solenoid__turns=100, bodies__armature=light))
    assert trace["opening_time"] is None
    assert trace.verdict == "fail"
    assert "falls all the way back" in trace.notices[0].texts.en


def test_a_valve_that_does_not_open_fails_with_the_force_that_it_lacks():
    trace = stdcalc.calculate(direct(supply__voltage="6 V", supply__hold="2 s"))
    assert trace["opening_time"] is None
    assert trace.outcome == "fail"
    assert trace["lacking_force"].m == pytest.approx(RESISTING_FORCE - pull_at_rest(0.2), rel=1e-6)


def test_a_valve_that_sticks_open_fails_with_the_force_that_it_lacks():
    trace = stdcalc.calculate(direct(bodies__armature__static_friction="70 N"))
    assert trace["closing_time"] is None
    assert trace.outcome == "fail"
    assert trace["lacking_force"].m == pytest.approx(70 - 48 - 9.9e6 * SEAT)


def test_a_valve_that_the_pressures_open_fails():
    trace = stdcalc.calculate(pilot(chambers__control__starts_as="outlet") | {"require": {"opening_time": "<= 1 s"}})
    assert trace.outcome == "fail"
    assert "moves-unpowered" in codes(trace)


def test_the_least_voltage_follows_from_the_balance_at_rest():
    current = optimize.brentq(lambda current: pull_at_rest(current) - RESISTING_FORCE, 0.1, 0.9)
    assert stdcalc.calculate(direct(supply__hold="2 s"))["least_voltage"].m == pytest.approx(30 * current, rel=1e-4)


@pytest.mark.parametrize(("name", "share"), [("force", 1), ("force_75", 0.75), ("force_50", 0.5), ("force_25", 0.25)])
def test_the_static_force_is_a_family_over_the_current(name, share):
    expected = [steady_point(REFERENCE, share * 0.9, gap)[1] for gap in np.linspace(1.1e-3, 0.1e-3, 6)]
    assert shipped_trace("direct-valve-response")[f"static.{name}"].m == pytest.approx(expected)


def test_trials_that_do_not_switch_are_failures():
    least = shipped_trace("direct-valve-response")["least_voltage"].m
    case = direct(trials=4000, supply__voltage=uniform("10 V", "2 V"))
    trace = stdcalc.calculate(case | {"require": {"opening_time": "<= 1 s"}})
    assert trace["probability"].m == pytest.approx((12 - least) / 4, abs=4 * math.sqrt(0.25 / 4000))
    assert trace["not_opened"] == trace["failures"]


def test_a_limit_on_a_bodys_time_is_simulated():
    case = direct(trials=200, solenoid__turns=uniform(2500, 100))
    trace = stdcalc.calculate(case | {"require": {"armature.opening_time": "<= 23.535 ms"}})
    assert 0.35 < trace["probability"].m < 0.65


def test_a_limit_on_the_least_voltage_is_said_to_be_nominal():
    case = direct(trials=10, solenoid__turns=uniform(2500, 100))
    assert "nominal-only" in codes(stdcalc.calculate(case | {"require": {"least_voltage": "<= 27 V"}}))


@pytest.fixture(scope="module")
def scattered_voltage():
    case = direct(trials=4000, supply__voltage=uniform("27 V", "9 V"))
    return stdcalc.calculate(case | {"require": {"opening_time": "<= 50 ms", "closing_time": "<= 50 ms"}})


def test_opening_and_closing_each_have_a_reserve_factor(scattered_voltage):
    # The reference valve opens in 38.671 ms at 18 V, and closes in about 44.224 ms at any voltage.
    assert scattered_voltage["opening_time.reserve_factor"].m == pytest.approx(50 / 38.671, rel=0.01)
    assert scattered_voltage["closing_time.reserve_factor"].m == pytest.approx(50 / 44.224, rel=0.001)


def test_sensitivities_are_in_percent_of_the_nominal(scattered_voltage):
    change = scattered_voltage["opening_time.change_at_low"]
    assert change.m_as("%") == pytest.approx([100 * (38.671 / 23.533 - 1)], rel=1e-3)


def balanced(**seal_changes):
    case = shipped_case("balanced-valve-response", 10)
    case["inputs"]["bodies"]["poppet"]["seals"][0] |= seal_changes
    return case


def test_the_scatter_of_a_rings_friction_reaches_the_times():
    trace = stdcalc.calculate(balanced())
    # At the widest contact, by hand: 267.487 N presses the ring on the stem at the nominal width.
    load = 1.1 * 267.487
    valve = replace(
        REFERENCE, balanced=True, preload=50, static_friction=3 + 0.08 * load, sliding_friction=2 + 0.05 * load
    )
    row = trace["scattered_inputs"].index("bodies.poppet.seals.1.contact_width")
    assert trace["closing_time.at_high"].m[row] == pytest.approx(1e3 * response_times(valve)[1], rel=1e-3)


def test_a_ring_on_a_body_is_checked_as_any_ring():
    trace = stdcalc.calculate(balanced(temperature="298 °C"))
    assert [check.step for check in trace.checks if not check.holds] == ["poppet.seal1.checks.hot-ring"]


def test_a_ring_cannot_stick_less_than_it_slides():
    assert "must not be less than friction_coefficient" in refusal(balanced(static_friction_coefficient=0.01))


def test_the_scheme_shows_every_block_by_its_name():
    (scheme,) = shipped_trace("pilot-valve-response").drawings
    labels = {shape.text.en for shape in scheme.shapes if shape.text}
    assert {"armature", "piston", "inlet", "outlet", "control", "feed", "seat"} <= labels
