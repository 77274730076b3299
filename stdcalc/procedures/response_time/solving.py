"""The solver, run so that whoever watches the calculation can stop it."""

from stdcalc.extension.sampling import watcher
from stdcalc.models.arrays import Floats
from stdcalc.models.valve import solver
from stdcalc.models.valve.layout import Wiring

NOMINAL_TOLERANCE = 1e-8


def results_of_rows(wiring: Wiring, rows: Floats, tolerance: float) -> Floats:
    return solver.integrate(wiring, rows, tolerance, poll=watcher.get().poll)


def results_of_one(wiring: Wiring, row: Floats, tolerance: float = NOMINAL_TOLERANCE) -> Floats:
    """A matrix with the one row of results."""
    return results_of_rows(wiring, row[None, :], tolerance)


def recorded_run(wiring: Wiring, row: Floats) -> solver.Run:
    return solver.record(wiring, row, NOMINAL_TOLERANCE, poll=watcher.get().poll)
