import math
from dataclasses import replace

import numpy as np
import pytest
from scipy import optimize

import stdcalc
from stdcalc.procedures.response_time.inputs import CIRCUIT
from tests.references.valve import AC_VALVE, SEAT, Valve, magnet, response_times
from tests.support import codes, refusal, shipped_case, shipped_trace


def direct(**changes):
    return shipped_case("direct-valve-response", **changes)


def pilot(**changes):
    return shipped_case("pilot-valve-response", **changes)


def times(case):
    trace = stdcalc.calculate(case)
    return trace["opening_time"].m, trace["closing_time"].m


@pytest.mark.parametrize(
    ("changes", "expected"),
    [({"supply__voltage": "18 V"}, "38.671 44.207"), ({"solenoid__cone_angle": "90°"}, "26.771 31.800")],
)
def test_reference_valves(changes, expected):
    assert list(times(direct(**changes))) == pytest.approx(list(map(float, expected.split())), rel=1e-3)


@pytest.mark.parametrize(
    ("case", "valve"),
    [
        (
            direct(supply__discharge_resistance=None, supply__clamp_voltage="60 V"),
            Valve(pilot=False, off_resistance=0, clamp=60),
        ),
        (direct(solenoid__cone_angle="90 deg"), Valve(pilot=False, cone=math.pi / 2)),
        (shipped_case("ac-valve-response", supply__voltage="24 V"), replace(AC_VALVE, voltage=24)),
        (
            pilot(chambers__control__heat_transfer="2 W/K", chambers__control__wall_temperature="20 °C"),
            Valve(heat_transfer=2),
        ),
    ],
)
def test_other_supplies_and_a_warm_wall_agree_with_scipy(case, valve):
    assert times(case) == pytest.approx(1e3 * np.array(response_times(valve)), rel=1e-4)


def magnet_table(currents, gaps):
    def point(current, gap):
        linkage = optimize.brentq(lambda psi: magnet(Valve(), psi, gap)[0] - current, 0, 0.75 * (1 - 1e-8), xtol=1e-14)
        return f"{current},{gap * 1e3},{linkage},{magnet(Valve(), linkage, gap)[1]}\n"

    rows = "".join(point(current, gap) for gap in gaps for current in currents)
    return direct(
        solenoid__table=f"current [A],gap [mm],flux linkage [Wb],force [N]\n{rows}",
        **{f"solenoid__{key}": None for key in CIRCUIT},
    )


def test_a_table_gives_the_times_of_the_circuit_it_was_made_from():
    assert times(magnet_table(np.geomspace(0.005, 1, 80), np.geomspace(0.09e-3, 1.2e-3, 24))) == pytest.approx(
        (23.533, 44.224), rel=1e-3
    )


def test_a_real_gas_near_the_ideal_gives_the_ideal_times():
    low = {"reservoirs__inlet__pressure": "1.5 MPa", "bodies__piston__preload": "20 N"}
    assert times(pilot(gas={"name": "air"}, **low)) == pytest.approx(times(pilot(**low)), rel=0.01)
    assert times(pilot(gas={"name": "air"})) != pytest.approx((53.823, 104.889), rel=0.005)


def test_the_least_voltage_and_the_lacking_force_follow_from_the_balance_at_rest():
    resisting = 40 + 6 + 9.9e6 * SEAT

    def pull(current):
        return magnet(
            Valve(), optimize.brentq(lambda psi: magnet(Valve(), psi, 1.1e-3)[0] - current, 0, 0.7499), 1.1e-3
        )[1]

    trace = stdcalc.calculate(direct(supply__voltage="6 V", supply__hold="2 s"))
    assert (trace["opening_time"], trace["closing_time"], trace.verdict, codes(trace)) == (
        None,
        None,
        "fail",
        ["does-not-open"],
    )
    assert trace["lacking_force"].m == pytest.approx(resisting - pull(0.2), rel=1e-6)
    assert trace["least_voltage"].m == pytest.approx(
        30 * optimize.brentq(lambda current: pull(current) - resisting, 0.1, 0.9), rel=1e-4
    )
    assert shipped_trace("direct-valve-response")["static.force"].m[0] == pytest.approx(pull(0.9))


def test_a_valve_that_sticks_open_fails():
    trace = stdcalc.calculate(direct(bodies__armature__static_friction="70 N"))
    assert (trace["closing_time"], trace.verdict, trace["lacking_force"].m) == (
        None,
        "fail",
        pytest.approx(70 - 48 - 9.9e6 * SEAT),
    )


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
        (magnet_table([0.2, 0.5], [0.1e-3, 1.1e-3]), "currents up to 0.5 A"),
        (magnet_table([0.2, 1], [0.1e-3, 0.8e-3]), "gaps from 0.1 to 0.8 mm"),
        (magnet_table(np.linspace(0, 1, 6), [0.1e-3, 1.1e-3]), "add rows at smaller currents"),
    ],
)
def test_a_valve_that_makes_no_sense_is_refused_by_name(case, cause, monkeypatch):
    monkeypatch.setattr("stdcalc.models.valve.solver.integrate", None)
    assert cause in refusal(case)


def test_trials_that_do_not_switch_are_failures():
    least = shipped_trace("direct-valve-response")["least_voltage"].m
    case = direct(trials=4000, supply__voltage={"nominal": "10 V", "scatter": "uniform", "tolerance": "2 V"})
    trace = stdcalc.calculate(case | {"require": {"opening_time": "<= 1 s"}})
    assert trace["probability"].m == pytest.approx((12 - least) / 4, abs=4 * math.sqrt(0.25 / 4000))
    assert (trace["not_opened"], trace["out_of_range"].m, "not-opened" in codes(trace)) == (trace["failures"], 0, True)


def test_an_integration_that_cannot_finish_stops_at_the_step_limit():
    endless = shipped_case("ac-valve-response", supply__frequency="5 kHz", supply__hold="100 s")
    assert "reaches its limit of 100000 steps" in refusal(endless)


def test_a_limit_on_a_bodys_time_is_simulated_and_one_on_the_least_voltage_is_flagged():
    case = shipped_case("direct-valve-response", 200, solenoid__turns={"nominal": 2500, "scatter": "normal", "sd": 100})
    nominal = shipped_trace("direct-valve-response")["opening_time"].m
    limits = {"armature.opening_time": f"<= {nominal * 1.0001} ms", "least_voltage": "<= 27 V"}
    trace = stdcalc.calculate(case | {"require": limits})
    assert (0.35 < trace["probability"].m < 0.65, "nominal-only" in codes(trace)) == (True, True)


@pytest.mark.parametrize(("currents", "coarse"), [(11, True), (41, False)])
def test_a_coarse_magnet_table_is_pointed_out(currents, coarse):
    trace = stdcalc.calculate(magnet_table(np.linspace(0, 1, currents), np.linspace(0.1e-3, 1.1e-3, 6)))
    assert ("coarse-table" in codes(trace), abs(trace["closing_time"].m / 44.224 - 1) > 0.01) == (coarse, coarse)


@pytest.mark.parametrize("hold", ["301 ms", "306 ms"])
def test_a_chattering_valve_fails_whatever_the_phase_at_switch_off(hold):
    light = {"mass": "2 g", "stroke": "1 mm", "preload": "5 N", "stiffness": "12 N/mm", "damping": "1 N*s/m"}
    supply = {"kind": "AC", "voltage": "80 V", "frequency": "50 Hz", "diode_drop": "0.8 V", "hold": hold}
    trace = stdcalc.calculate(direct(supply=supply, solenoid__turns=100, bodies__armature=light))
    assert (trace["opening_time"], trace.verdict) == (None, "fail")
    assert "falls all the way back" in trace.notices[0].texts.en


def test_a_valve_that_the_pressures_open_fails():
    trace = stdcalc.calculate(pilot(chambers__control__starts_as="outlet") | {"require": {"opening_time": "<= 1 s"}})
    assert (trace.verdict, "moves-unpowered" in codes(trace)) == ("fail", True)
