"""The compiled solver against closed forms. Each valve is assembled from a case, as a user's would be."""

from unittest import mock

import numpy as np
import pytest

import stdcalc
from stdcalc.algebra.evaluation import Evaluator
from stdcalc.algebra.precise import exact
from stdcalc.models.valve import layout as at
from stdcalc.models.valve import solver
from stdcalc.trace import precise
from tests.references import valve as reference
from tests.support import ROOT, shipped_case, written

K, R, T = 1.4, 287.05, 293.15
ORIFICE = {"diameter": "1 mm", "discharge": 0.8}
TANK = {"tank": {"volume": "40 cm^3", "starts_as": "inlet"}}
VENT = {"from": "tank", "to": "outlet", **ORIFICE}


def recorded(case):
    with mock.patch.object(solver, "record", wraps=solver.record) as spy:
        trace = stdcalc.calculate(case)
    wiring, row, _ = spy.call_args_list[0].args
    return trace, wiring, row, solver.record(wiring, row, 1e-9)


def run_of(**changes):
    return recorded(shipped_case("direct-valve-response", **changes))[3]


def test_an_unsaturated_coil_rises_as_an_rl_circuit():
    run = run_of(solenoid__saturation="1e9 T", bodies__armature__preload="1e5 N")
    reluctance = (1.1e-3 / 200e-6 + 0.15e-3 / 600e-6 + 10e-3 / (2000 * 150e-6)) / (4e-7 * np.pi)
    assert run.current == pytest.approx(0.9 * -np.expm1(-run.time * 30 * reluctance / 2500**2), rel=1e-7, abs=1e-12)


def test_a_choked_chamber_blows_down_isentropically():
    run = run_of(chambers=TANK, orifices={"vent": VENT})
    rate = 0.8 * np.pi * 1e-6 / 4 / 40e-6 * np.sqrt(K * R * T) * (2 / (K + 1)) ** ((K + 1) / (2 * (K - 1)))
    expected = 10e6 * (1 + (K - 1) / 2 * rate * run.time) ** (-2 * K / (K - 1))
    assert run.pressure[0] == pytest.approx(expected, rel=1e-7)


def test_an_empty_insulated_chamber_fills_to_k_times_the_inlet_temperature():
    empty = {"tank": {"volume": "1 cm^3", "pressure": "1 Pa", "temperature": "293.15 K"}}
    run = run_of(chambers=empty, orifices={"fill": VENT | {"to": "inlet"}})
    assert (K - 1) * run.energy[0, -1] / (run.gas_mass[0, -1] * R) == pytest.approx(K * T, rel=1e-6)
    assert run.pressure[0, -1] == pytest.approx(10e6, rel=1e-6)


@pytest.mark.parametrize("count", [2, 7])
def test_mass_and_energy_are_conserved_in_a_chain_of_chambers(count):
    chambers = {f"c{number}": {"volume": "1 cm^3", "starts_as": "outlet"} for number in range(count)}
    chambers["c0"] = {"volume": "3 cm^3", "starts_as": "inlet"}
    links = {f"o{number}": {"from": f"c{number - 1}", "to": f"c{number}", **ORIFICE} for number in range(1, count)}
    links["o1"]["opened_by"] = "armature"
    run = run_of(chambers=chambers, orifices=links)
    for total in (run.gas_mass.sum(axis=0), run.energy.sum(axis=0)):
        assert total == pytest.approx(total[0], rel=1e-9)
    assert run.pressure[:, -1] == pytest.approx((3 * 10e6 + (count - 1) * 0.1e6) / (count + 2), rel=1e-6)


def test_reverse_flow_uses_its_own_diameter():
    turned = VENT | {"from": "outlet", "to": "tank", "diameter": "9 mm", "reverse_diameter": "1 mm"}
    forward = run_of(chambers=TANK, orifices={"vent": VENT})
    backward = run_of(chambers=TANK, orifices={"vent": turned})
    assert backward.pressure[0, -1] == pytest.approx(forward.pressure[0, -1], rel=1e-9)


def test_a_seat_that_the_armature_pushes_shut_stops_the_flow():
    run = run_of(chambers=TANK, orifices={"vent": VENT | {"closed_by": "armature"}})
    held = run.pressure[0, (run.time > 0.03) & (run.time < 0.3)]
    assert np.ptp(held) == 0
    assert held[0] < run.pressure[0, 0]


def test_the_order_of_the_bodies_changes_no_time():
    case = shipped_case("pilot-valve-response")
    case["inputs"]["bodies"] = dict(reversed(case["inputs"]["bodies"].items()))
    assert stdcalc.calculate(case)["closing_time"].m == written("104.889")


def test_a_run_goes_on_after_a_pause_as_if_there_had_been_none(monkeypatch):
    _, wiring, row, _ = recorded(shipped_case("pilot-valve-response"))
    rows = np.tile(row, (3, 1))
    unbroken = solver.integrate(wiring, rows, 1e-4)
    monkeypatch.setattr(solver, "_WORK_BETWEEN_PAUSES", at.state_size(wiring) ** 2)
    poll = mock.Mock()
    np.testing.assert_array_equal(solver.integrate(wiring, rows, 1e-4, poll), unbroken)
    assert poll.call_count > unbroken[:, at.STEPS].max()


@pytest.mark.parametrize("name", ["pilot-valve-response", "ac-valve-response", "magnet-table-response"])
def test_a_trial_gives_the_same_bits_beside_others_as_alone(name):
    """The valves differ widely, so that neighbours are in different phases, and some fail."""
    _, wiring, row, _ = recorded(ROOT / "cases" / f"{name}.yaml")
    rows = row * np.random.default_rng(2).lognormal(0, 0.2, (19, len(row)))
    rows[:, at.HEAT_RATIO] = row[at.HEAT_RATIO]
    rows[4, at.VOLTAGE] /= 10
    together = solver.integrate(wiring, rows, 1e-3)
    assert {at.SWITCHED} < set(together[:, at.STATUS])
    np.testing.assert_array_equal(together, [solver.integrate(wiring, each[None], 1e-3)[0] for each in rows])


def test_a_seed_gives_the_times_that_the_first_release_gave():
    """The values are those of release 0.1.0. A change in the order of the arithmetic moves them by 1e-7."""
    trace = stdcalc.calculate(shipped_case("pilot-valve-scatter", 128))
    assert trace["opening_time.mean"].m == pytest.approx(1e3 * 6.9093452810067 / 128, rel=1e-9)
    assert trace["closing_time.mean"].m == pytest.approx(1e3 * 13.497257938366227 / 128, rel=1e-9)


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
    rows = np.tile(row, (6, 1))
    rows[:, list(slots.values())] *= np.random.default_rng(1).uniform(0.85, 1.15, (6, len(slots)))
    times = at.RESULTS + at.TIMES + np.array([at.OPENING_TIME, at.CLOSING_TIME])
    expected = [
        reference.response_times(reference.Valve(**{name: each[slot] for name, slot in slots.items()})) for each in rows
    ]
    assert solver.integrate(wiring, rows, trial_tolerance(wiring))[:, times] == pytest.approx(
        np.array(expected), rel=1e-3
    )
    assert solver.integrate(wiring, rows, 1e-8)[:, times] == pytest.approx(np.array(expected), rel=2e-5)


def test_the_printed_equations_give_the_slopes_that_the_solver_follows():
    trace, _, _, run = recorded(shipped_case("pilot-valve-response"))
    # While the piston rises the armature is at its stop, so the seat is wide open.
    row = np.flatnonzero((run.travel[1] > 1e-3) & (run.time < 0.3))[0]
    armature, piston = run.travel[:, row]
    linkage = run.linkage[row]
    speed = run.speed[1, row]
    mass = run.gas_mass[0, row]
    energy = run.energy[0, row]
    pressure = run.pressure[0, row]
    known = {}

    def slope(values):
        return np.gradient(values[row - 1 : row + 2], run.time[row - 1 : row + 2])[1]

    def printed(title, **variables):
        known.update({f"variables.{name}": exact(value) for name, value in variables.items()})
        equation = next(each for each in trace.equations if each.title.en.startswith(title))
        operands = Evaluator(
            lambda name, row: known[name] if name in known else precise.recorded(trace.entries[name], row),
            rows_of=lambda name: None,
        )
        value = operands.value(equation.expression)
        known.update({} if equation.rate else {equation.left: value})
        return float(value)

    def flow(diameter, upstream, temperature, downstream):
        printed("Area of a seat", diameter=diameter, lift=armature)
        printed("Pressure ratio", upstream=upstream, downstream=downstream)
        return printed("Flow through", discharge=0.8, upstream_temperature=temperature)

    printed("Working gap", travel=armature)
    printed("Flux", linkage=linkage)
    assert printed("Magnetic circuit") == pytest.approx(run.current[row], rel=1e-9)
    temperature = printed("Temperature of", energy=energy, gas_mass=mass)
    assert printed("Pressure of", room=4e-6 - reference.PISTON * piston) == pytest.approx(pressure, rel=1e-9)
    flows = {"inflow": flow(0.5e-3, 10e6, T, pressure), "outflow": flow(1.2e-3, pressure, temperature, 0.1e6)}
    assert printed("Mass in", **flows) == pytest.approx(slope(run.gas_mass[0]), rel=1e-3)
    power = printed(
        "Energy in", enthalpy_inflow=flows["inflow"] * K * R * T / (K - 1), room_rate=-reference.PISTON * speed
    )
    assert power == pytest.approx(slope(run.energy[0]), rel=1e-3)
