"""The scattered pilot valve beside a Python loop over SciPy's LSODA, at equal accuracy."""

from collections.abc import Iterator
from unittest import mock

import numpy as np

import stdcalc
from benchmarks.measuring import Result, median_seconds
from stdcalc.models.valve import layout as at
from stdcalc.models.valve import solver
from tests.references.valve import Valve, response_times
from tests.support import shipped_case

TRIALS, SAMPLE = 100_000, 40
TOLERANCES = (1e-3, 3e-4, 1e-4, 3e-5, 1e-5, 3e-6, 1e-6)


def run(trials: int) -> None:
    stdcalc.calculate(shipped_case("pilot-valve-scatter", trials))


def sampled_trials() -> tuple[list[Valve], np.ndarray]:
    """The valves that a simulation draws, and the times that it finds for them."""
    with mock.patch.object(solver, "integrate", wraps=solver.integrate) as spy:
        run(SAMPLE)
    wiring, rows, tolerance = next(call.args for call in spy.call_args_list if len(call.args[1]) == SAMPLE)
    piston, feed = at.FIXED + at.BODY, at.FIXED + 2 * at.BODY + 3 * at.SPACE
    slots = {"voltage": at.VOLTAGE, "turns": at.TURNS, "process_gap": at.PROCESS_GAP, "neck_area": at.NECK_AREA}
    slots |= {"preload": at.FIXED + at.PRELOAD, "piston_stiffness": piston + at.STIFFNESS, "feed": feed + at.DIAMETER}
    valves = [Valve(**{name: float(row[slot]) for name, slot in slots.items()}) for row in rows]
    times = at.RESULTS + at.TIMES + np.array([at.OPENING_TIME, at.CLOSING_TIME])
    return valves, solver.integrate(wiring, rows, tolerance)[:, times]


def measure() -> Iterator[Result]:
    valves, found = sampled_trials()
    exact = np.array([response_times(valve, 1e-10) for valve in valves])

    def error(times: object) -> float:
        return float(np.sqrt(np.mean((np.array(times) / exact - 1) ** 2)))

    # SciPy gets the tightest tolerance at which it is still less accurate than we are.
    errors = {tolerance: error([response_times(valve, tolerance) for valve in valves]) for tolerance in TOLERANCES}
    tolerance = min((tolerance for tolerance in TOLERANCES if errors[tolerance] >= error(found)), default=TOLERANCES[0])
    own, loop = median_seconds(
        lambda: run(TRIALS), lambda: [response_times(valve, tolerance) for valve in valves], rounds=2
    )
    detail = (
        f"{TRIALS / own:.0f} and {SAMPLE / loop:.1f} trials/s; "
        f"r.m.s. error {error(found):.0e} and {errors[tolerance]:.0e} "
        f"(LSODA at {tolerance:g})"
    )
    yield Result("Pilot valve, trials per second over LSODA", TRIALS / own * loop / SAMPLE, detail, at_least=100)
