"""The maximum of a function of a few bounded parameters, which may have several peaks or lie on an edge."""

from collections.abc import Callable, Collection, Sequence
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
_CURVATURE_STEP = 2e-3
_MOST_ASCENTS = 3
# A gain in log-likelihood.
_LONG_WAY = 10.0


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


def climb(
    function: Function, ranges: Ranges, start: Floats, *, near: Collection[int] = (), roughly: bool = False
) -> Floats:
    """For a smooth log-likelihood that is dear to compute.

    A coarse scan along each axis in turn finds the hill, and a quasi-Newton search climbs it. No scan is made along
    the axes on which the start is known to be `near` the peak. `roughly` stops within a few hundredths of a standard
    error, with under half of the evaluations.
    """
    # Finite, and small enough for the line search to step back from.
    loss = _loss(function, undefined=1e12)
    low, high = np.array(ranges).T
    best = np.clip(start, low, high)
    for index in reversed(range(len(ranges))):
        shares = () if index in near else _SCAN
        scanned = [_moved(best, index, low[index] + share * (high[index] - low[index])) for share in shares]
        best = min([best, *scanned], key=loss)
    # The curvature far down the hill is a poor guide near the top, so after a long way the search starts afresh.
    for _ in range(_MOST_ASCENTS):
        foot = best
        best = min([foot, _ascend(loss, foot, low, high, roughly=roughly)], key=loss)
        if loss(foot) - loss(best) < _LONG_WAY:
            break
    return _edge_if_as_good(loss, best, ranges)


def _ascend(loss: Function, start: Floats, low: Floats, high: Floats, *, roughly: bool) -> Floats:
    from scipy import optimize

    # In standard errors every axis is equally curved, which saves most of the steps.
    errors = _standard_errors(loss, start, low, high)

    def unscaled(scaled: Floats) -> Floats:
        return np.asarray(np.clip(scaled * errors, low, high))

    def slopes(scaled: Floats) -> Floats:
        point = unscaled(scaled)
        above = np.minimum(point + _DIFFERENCE_STEP, high)
        below = np.where(roughly & (above > point), point, np.maximum(point - _DIFFERENCE_STEP, low))
        rises = [loss(_moved(point, i, above[i])) - loss(_moved(point, i, below[i])) for i in range(len(point))]
        return np.asarray(rises * errors / (above - below))

    least_gain = 1e-3 if roughly else 1e-10
    peak = optimize.minimize(
        lambda scaled: loss(unscaled(scaled)),
        start / errors,
        jac=slopes,
        method="L-BFGS-B",
        bounds=np.c_[low / errors, high / errors],
        options={"ftol": least_gain / max(abs(loss(start)), 1), "gtol": 1e-6, "maxfun": 60, "maxls": 8},
    )
    return unscaled(peak.x)


def _standard_errors(loss: Function, point: Floats, low: Floats, high: Floats) -> Floats:
    """Along each axis, from the curvature there, and at most 1. As powers of 2 they leave the edges exact."""
    middle = np.clip(point, low + _CURVATURE_STEP, high - _CURVATURE_STEP)
    errors = np.ones(len(point))
    for index in range(len(point)):
        below, at, above = (loss(_moved(point, index, middle[index] + side * _CURVATURE_STEP)) for side in (-1, 0, 1))
        curvature = np.clip(abs(below - 2 * at + above) / _CURVATURE_STEP**2, 1, 1e10)
        errors[index] = 2.0 ** -round(np.log2(curvature) / 2)
    return errors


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
