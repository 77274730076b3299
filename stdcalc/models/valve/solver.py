"""The compiled solver, as Python calls it.

Its finite differences magnify a change in the last bit to 10⁻⁷ of a trial's time, and more in a sensitivity index. So
the order of its arithmetic is part of what a seed means: signed reports would no longer verify if it changed.
"""

import ctypes
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from stdcalc.limits import SOLVER_STEPS
from stdcalc.models.arrays import Floats
from stdcalc.models.valve import layout as at
from stdcalc.models.valve.integration import go_on
from stdcalc.models.valve.layout import Wiring, gas_mass_at, state_size, times_at, travel_at
from stdcalc.models.valve.loading import aligned_zeros, work_for
from stdcalc.models.valve.workspace import NumberEach

# Called at each pause; it may raise to stop the run. Ctrl-C is heard at a pause too.
Poll = Callable[[], None]

# In rounds times the squared size of the state: a few hundredths of a second.
_WORK_BETWEEN_PAUSES = 2**17


@dataclass(frozen=True, eq=False)
class Run:
    """One valve's row of results, and its course. The 2-D arrays have a row for each body or chamber."""

    results: Floats
    time: Floats
    current: Floats
    linkage: Floats
    travel: Floats
    speed: Floats
    gas_mass: Floats
    energy: Floats
    pressure: Floats


def integrate(valve: Wiring, rows: Floats, tolerance: float, poll: Poll = lambda: None) -> Floats:
    """A row of results for each row of parameters."""
    return _solve(valve, rows, tolerance, poll)


def record(valve: Wiring, row: Floats, tolerance: float, poll: Poll = lambda: None) -> Run:
    states = state_size(valve)
    # Each step has its time, the current, the state and the chambers' pressures.
    history = np.full((SOLVER_STEPS, 2 + states + valve.chambers), np.nan)
    results = _solve(valve, row[None, :], tolerance, poll, history)[0]
    columns = history[np.isfinite(history[:, 0])].T
    state = columns[2 : 2 + states]
    bodies = state[travel_at(0) : travel_at(valve.bodies)]
    chambers = state[gas_mass_at(valve, 0) : gas_mass_at(valve, valve.chambers)]
    return Run(
        results=results,
        time=columns[0],
        current=columns[1],
        linkage=state[0],
        travel=bodies[0::2],
        speed=bodies[1::2],
        gas_mass=chambers[0::2],
        energy=chambers[1::2],
        pressure=columns[2 + states :],
    )


def _solve(valve: Wiring, rows: Floats, tolerance: float, poll: Poll, history: Floats | None = None) -> Floats:
    rows = np.ascontiguousarray(rows, float)
    results = np.full((len(rows), times_at(valve.bodies)), np.nan)
    results[:, at.DROPOUTS] = 0
    work = work_for(valve)
    work.tolerance = tolerance
    work.unstarted = len(rows)
    work.unfinished = len(rows)
    parameters = aligned_zeros(rows.shape[1] * ctypes.sizeof(NumberEach))
    work.parameters = parameters.ctypes.data
    work.parameter_count = rows.shape[1]
    work.next_parameters = rows.ctypes.data
    work.parameters_stride = rows.shape[1] * rows.itemsize
    work.next_results = results.ctypes.data
    work.results_stride = results.shape[1] * results.itemsize
    if history is not None:
        work.history = history.ctypes.data
        work.history_stride = history.strides[0]
    work.rounds_between_pauses = _WORK_BETWEEN_PAUSES // work.states**2
    while work.unfinished:
        go_on(ctypes.addressof(work))
        poll()
    return results
