"""The power law of drift, m₀ + k nᵝ (Rykunich-R, eq. 8 and 9), fitted to the means of endurance tests."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from stdcalc.models.arrays import Floats, Indices
from stdcalc.models.search import maximise

EXPONENT_RANGE = (0.1, 5.0)

_GRID_POINTS = 17
_ZOOMS = 7


@dataclass(frozen=True)
class Drift:
    """`start` and `rate` are in the unit of the means; `rate` is signed."""

    start: float
    rate: float
    exponent: float
    residual_squares: float

    def at(self, blocks: Any) -> Any:
        return self.start + self.rate * blocks**self.exponent


def fit_drift(blocks: Floats, means: Floats, counts: Indices, exponent: float | None) -> Drift:
    """Least squares over all measurements, which weights each mean by its count. For a given β it is linear.

    `blocks` rise from 0 or more. Needs three of them, or two with the exponent given.
    """
    if exponent is not None or np.ptp(means) == 0:
        return _line(blocks, means, counts, exponent or 1.0)
    (best,) = maximise(lambda point: -_line(blocks, means, counts, float(point[0])).residual_squares, [EXPONENT_RANGE])
    return _line(blocks, means, counts, float(best))


def _line(blocks: Floats, means: Floats, counts: Indices, exponent: float) -> Drift:
    """The weighted straight line of the means over nᵝ. n is scaled to end at 1, so that no power overflows."""
    x = (blocks / blocks[-1]) ** exponent
    x_mean = np.average(x, weights=counts)
    y_mean = np.average(means, weights=counts)
    slope = np.sum(counts * (x - x_mean) * (means - y_mean)) / np.sum(counts * (x - x_mean) ** 2)
    squares = np.sum(counts * (means - y_mean - slope * (x - x_mean)) ** 2)
    return Drift(float(y_mean - slope * x_mean), float(slope / blocks[-1] ** exponent), exponent, float(squares))


def refit_drift(blocks: Floats, means: Floats, counts: Indices, exponent: float | None) -> Drift:
    """The same fit with β to about 10⁻⁶, on ever finer grids: quick enough to be repeated for a jackknife."""
    if exponent is not None or np.ptp(means) == 0:
        return _line(blocks, means, counts, exponent or 1.0)
    weights = counts / counts.sum()
    y = means - means @ weights
    low, high = EXPONENT_RANGE
    for _ in range(_ZOOMS):
        grid = np.linspace(low, high, _GRID_POINTS)
        x = (blocks / blocks[-1]) ** grid[:, None]
        x -= (x @ weights)[:, None]
        best = int(np.argmax((x @ (weights * y)) ** 2 / ((x * x) @ weights)))
        low = grid[max(best - 1, 0)]
        high = grid[min(best + 1, _GRID_POINTS - 1)]
    return _line(blocks, means, counts, float(grid[best]))
