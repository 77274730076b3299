"""The compiled solver against closed forms. Each valve is assembled from a case, as a user's would be."""

from unittest import mock

import numpy as np
import pytest

import stdcalc
from stdcalc.algebra.evaluation import evaluate
from stdcalc.algebra.precise import exact
from stdcalc.models.valve import layout as at
from stdcalc.models.valve import solver
from stdcalc.trace import precise
from tests.references import valve as reference
from tests.support import shipped_case

K, R, T = 1.4, 287.05, 293.15
ORIFICE = {"diameter": "1 mm", "discharge": 0.8}


def recorded(case):
    with mock.patch.object(solver, "record", wraps=solver.record) as spy:
        trace = stdcalc.calculate(case)
    wiring, row, _ = spy.call_args.args
    return trace, wiring, row, solver.record(wiring, row, 1e-9)[1]


def with_chambers(chambers, orifices, **changes):
    return recorded(shipped_case("direct-valve-response", chambers=chambers, orifices=orifices, **changes))[3]


def test_an_unsaturated_coil_rises_as_an_rl_circuit():
    history = recorded(
        shipped_case("direct-valve-response", solenoid__saturation="1e9 T", bodies__armature__preload="1e5 N")
    )[3]
    reluctance = (1.1e-3 / 200e-6 + 0.15e-3 / 600e-6 + 10e-3 / (2000 * 150e-6)) / (4e-7 * np.pi)
    assert history[:, 1] == pytest.approx(
        0.9 * -np.expm1(-history[:, 0] * 30 * reluctance / 2500**2), rel=1e-7, abs=1e-12
    )


def test_a_choked_chamber_blows_down_isentropically():
    history = with_chambers(
        {"tank": {"volume": "40 cm^3", "starts_as": "inlet"}}, {"vent": {"from": "tank", "to": "outlet", **ORIFICE}}
    )
    rate = 0.8 * np.pi * 1e-6 / 4 / 40e-6 * np.sqrt(K * R * T) * (2 / (K + 1)) ** ((K + 1) / (2 * (K - 1)))
    assert history[:, -1] == pytest.approx(
        10e6 * (1 + (K - 1) / 2 * rate * history[:, 0]) ** (-2 * K / (K - 1)), rel=1e-7
    )


def test_an_empty_insulated_chamber_fills_to_k_times_the_inlet_temperature():
    empty = {"tank": {"volume": "1 cm^3", "pressure": "1 Pa", "temperature": "293.15 K"}}
    *_, mass, energy, pressure = with_chambers(empty, {"fill": {"from": "tank", "to": "inlet", **ORIFICE}})[-1]
    assert ((K - 1) * energy / (mass * R), pressure) == pytest.approx((K * T, 10e6), rel=1e-6)


def test_mass_and_energy_are_conserved_between_two_chambers():
    chambers = {"a": {"volume": "3 cm^3", "starts_as": "inlet"}, "b": {"volume": "5 cm^3", "starts_as": "outlet"}}
    history = with_chambers(chambers, {"link": {"from": "a", "to": "b", "opened_by": "armature", **ORIFICE}})
    totals = history[:, 5:7] + history[:, 7:9]
    assert totals == pytest.approx(np.tile(totals[0], (len(totals), 1)), rel=1e-9)
    assert history[-1, -2] == pytest.approx((3 * 10e6 + 5 * 0.1e6) / 8, rel=1e-6)


def test_reverse_flow_uses_its_own_diameter():
    tank = {"tank": {"volume": "40 cm^3", "starts_as": "inlet"}}
    forward = with_chambers(tank, {"vent": {"from": "tank", "to": "outlet", **ORIFICE}})
    backward = with_chambers(
        tank,
        {"vent": {"from": "outlet", "to": "tank", "diameter": "9 mm", "reverse_diameter": "1 mm", "discharge": 0.8}},
    )
    assert backward[-1, -1] == pytest.approx(forward[-1, -1], rel=1e-9)


def test_a_seat_that_the_armature_pushes_shut_stops_the_flow():
    tank = {"tank": {"volume": "40 cm^3", "starts_as": "inlet"}}
    history = with_chambers(tank, {"vent": {"from": "tank", "to": "outlet", "closed_by": "armature", **ORIFICE}})
    held = history[(history[:, 0] > 0.03) & (history[:, 0] < 0.3), -1]
    assert np.ptp(held) == 0 < history[0, -1] - held[0]


def test_trials_keep_a_tenth_of_a_percent_against_scipy_on_random_valves():
    from stdcalc.procedures.response_time.motion import trial_tolerance

    _, wiring, row, _ = recorded(shipped_case("pilot-valve-response"))
    spaces = at.FIXED + 2 * at.BODY
    slots = {
        "voltage": at.VOLTAGE,
        "turns": at.TURNS,
        "resistance": at.RESISTANCE,
        "process_gap": at.PROCESS_GAP,
        "neck_area": at.NECK_AREA,
        "preload": at.FIXED + at.PRELOAD,
        "piston_stiffness": at.FIXED + at.BODY + at.STIFFNESS,
        "volume": spaces + at.VOLUME,
        "feed": spaces + 3 * at.SPACE + at.DIAMETER,
    }
    rows = np.tile(row, (12, 1))
    rows[:, list(slots.values())] *= np.random.default_rng(1).uniform(0.85, 1.15, (12, len(slots)))
    times = at.RESULTS + at.TIMES + np.array([at.OPENING_TIME, at.CLOSING_TIME])
    expected = [
        reference.response_times(reference.Valve(**{name: each[slot] for name, slot in slots.items()})) for each in rows
    ]
    assert solver.integrate(wiring, rows, trial_tolerance(wiring))[:, times] == pytest.approx(
        np.array(expected), rel=1e-3
    )
    assert solver.integrate(wiring, rows, 1e-8)[:, times] == pytest.approx(np.array(expected), rel=2e-5)


def test_the_printed_equations_give_the_slopes_that_the_solver_follows():
    trace, _, _, history = recorded(shipped_case("pilot-valve-response"))
    # While the piston rises the armature is at its stop, so the seat is wide open.
    row = np.flatnonzero((history[:, 5] > 1e-3) & (history[:, 0] < 0.3))[0]
    _, _, linkage, armature, _, piston, speed, mass, energy, pressure = history[row]
    slopes = np.gradient(history[row - 1 : row + 2], history[row - 1 : row + 2, 0], axis=0)[1]
    known = {}

    def printed(title, **variables):
        known.update({f"variables.{name}": exact(value) for name, value in variables.items()})
        equation = next(each for each in trace.equations if each.title.en.startswith(title))
        value = evaluate(
            equation.expression, lambda name: known[name] if name in known else precise.recorded(trace.entries[name], 0)
        )
        known.update({} if equation.rate else {equation.left: value})
        return float(value)

    def flow(diameter, upstream, temperature, downstream):
        printed("Area of a seat", diameter=diameter, lift=armature)
        printed("Pressure ratio", upstream=upstream, downstream=downstream)
        return printed("Flow through", discharge=0.8, upstream_temperature=temperature)

    printed("Working gap", travel=armature)
    printed("Flux", linkage=linkage)
    assert printed("Magnetic circuit") == pytest.approx(history[row, 1], rel=1e-9)
    temperature = printed("Temperature of", energy=energy, gas_mass=mass)
    assert printed("Pressure of", room=4e-6 - reference.PISTON * piston) == pytest.approx(pressure, rel=1e-9)
    flows = {"inflow": flow(0.5e-3, 10e6, T, pressure), "outflow": flow(1.2e-3, pressure, temperature, 0.1e6)}
    assert printed("Mass in", **flows) == pytest.approx(slopes[7], rel=1e-3)
    power = printed(
        "Energy in", enthalpy_inflow=flows["inflow"] * K * R * T / (K - 1), room_rate=-reference.PISTON * speed
    )
    assert power == pytest.approx(slopes[8], rel=1e-3)
