"""The maximum of a function of one or two bounded parameters, which may have several peaks or lie on an edge."""

from collections.abc import Callable, Sequence
from itertools import product

import numpy as np

from stdcalc.models.arrays import Floats

_GRID_POINTS = {1: 25, 2: 11}
_STARTS = 2


def maximise(function: Callable[[Floats], float], ranges: Sequence[tuple[float, float]]) -> Floats:
    """A grid finds the peaks and a local search climbs them. The function may be −inf where it is not defined."""
    from scipy import optimize

    def loss(point: Floats) -> float:
        value = function(np.atleast_1d(point))
        return -value if np.isfinite(value) else 1e300

    axes = [np.linspace(low, high, _GRID_POINTS[len(ranges)]) for low, high in ranges]
    cell = np.array([axis[1] - axis[0] for axis in axes])
    low, high = np.array(ranges).T
    starts = sorted((np.array(point) for point in product(*axes)), key=loss)[:_STARTS]
    if len(ranges) == 1:
        bounds = (max(starts[0][0] - cell[0], low[0]), min(starts[0][0] + cell[0], high[0]))
        peaks = [
            np.array([optimize.minimize_scalar(loss, bounds=bounds, method="bounded", options={"xatol": 1e-11}).x])
        ]
    else:
        peaks = []
        for start in starts:
            simplex = [start, *(start + np.diag(np.where(start + cell > high, -cell, cell) / 2))]
            options = {"initial_simplex": simplex, "xatol": 1e-8, "fatol": 1e-10, "maxfev": 500}
            peaks.append(optimize.minimize(loss, start, method="Nelder-Mead", bounds=ranges, options=options).x)
    best: Floats = min([starts[0], *peaks], key=loss)
    # An edge that is as good as the best point is the honest answer: the data do not pull away from it.
    for index, edge in product(range(len(ranges)), (low, high)):
        moved = np.where(np.arange(len(ranges)) == index, edge, best)
        if loss(moved) <= loss(best) + 1e-10 * abs(loss(best)):
            best = moved
    return best
