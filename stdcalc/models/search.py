"""The maximum of a function of a few bounded parameters, which may have several peaks or lie on an edge."""

from collections.abc import Callable, Sequence
from itertools import product

import numpy as np

from stdcalc.models.arrays import Floats

Function = Callable[[Floats], float]
Ranges = Sequence[tuple[float, float]]

# Points along each axis, by the number of parameters.
_GRID_POINTS = {1: 25, 2: 11}
_STARTS = 2
# Where `climb` looks along each axis first, as shares of its range.
_SCAN = (0.0, 0.04, 0.12, 0.25, 0.45, 0.7, 0.95)
_DIFFERENCE_STEP = 1e-5


def maximise(function: Function, ranges: Ranges) -> Floats:
    """For one or two parameters. A grid finds the peaks and a local search climbs them.

    The function may be −inf where it is not defined.
    """
    from scipy import optimize

    loss = _loss(function, undefined=1e300)
    axes = [np.linspace(low, high, _GRID_POINTS[len(ranges)]) for low, high in ranges]
    cell = np.array([axis[1] - axis[0] for axis in axes])
    low, high = np.array(ranges).T
    starts = sorted((np.array(point) for point in product(*axes)), key=loss)[:_STARTS]
    peaks = []
    if len(ranges) == 1:
        bounds = (max(starts[0][0] - cell[0], low[0]), min(starts[0][0] + cell[0], high[0]))
        peak = optimize.minimize_scalar(loss, bounds=bounds, method="bounded", options={"xatol": 1e-11})
        peaks.append(np.array([peak.x]))
    else:
        for start in starts:
            inwards = np.where(start + cell > high, -cell, cell)
            simplex = [start, *(start + np.diag(inwards / 2))]
            options = {"initial_simplex": simplex, "xatol": 1e-8, "fatol": 1e-10, "maxfev": 500}
            peaks.append(optimize.minimize(loss, start, method="Nelder-Mead", bounds=ranges, options=options).x)
    return _edge_if_as_good(loss, min([starts[0], *peaks], key=loss), ranges)


def climb(function: Function, ranges: Ranges, start: Floats) -> Floats:
    """For a smooth function that is dear to compute, such as a log-likelihood.

    A coarse scan along each axis in turn finds the hill, and a quasi-Newton search climbs it.
    """
    from scipy import optimize

    # Finite, and small enough for the line search to step back from.
    loss = _loss(function, undefined=1e12)
    low, high = np.array(ranges).T
    best = np.clip(start, low, high)
    for index in reversed(range(len(ranges))):
        scanned = [_moved(best, index, low[index] + share * (high[index] - low[index])) for share in _SCAN]
        best = min([best, *scanned], key=loss)

    def slopes(point: Floats) -> Floats:
        below = np.maximum(point - _DIFFERENCE_STEP, low)
        above = np.minimum(point + _DIFFERENCE_STEP, high)
        rises = [loss(_moved(point, i, above[i])) - loss(_moved(point, i, below[i])) for i in range(len(point))]
        return np.asarray(rises / (above - below))

    options = {"ftol": 1e-13, "gtol": 1e-6, "maxfun": 60, "maxls": 8}
    peak = optimize.minimize(loss, best, jac=slopes, method="L-BFGS-B", bounds=ranges, options=options).x
    return _edge_if_as_good(loss, min([best, peak], key=loss), ranges)


def _loss(function: Function, undefined: float) -> Function:
    """Minus the function, computed once for each point."""
    known: dict[bytes, float] = {}

    def loss(point: Floats) -> float:
        point = np.atleast_1d(point)
        key = point.tobytes()
        if key not in known:
            value = function(point)
            known[key] = -value if np.isfinite(value) else undefined
        return known[key]

    return loss


def _moved(point: Floats, index: int, value: float) -> Floats:
    return np.where(np.arange(len(point)) == index, value, point)


def _edge_if_as_good(loss: Function, best: Floats, ranges: Ranges) -> Floats:
    """An edge that is as good as the best point is the honest answer: the data do not pull away from it."""
    for index, ends in enumerate(ranges):
        for end in ends:
            moved = _moved(best, index, end)
            if loss(moved) <= loss(best) + 1e-10 * abs(loss(best)):
                best = moved
    return best
