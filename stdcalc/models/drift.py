"""The power law of drift, m₀ + k nᵝ, fitted to the means of endurance tests."""

from dataclasses import dataclass

import numpy as np

from stdcalc.models.arrays import Floats, Indices
from stdcalc.models.search import maximise

EXPONENT_RANGE = (0.1, 5.0)


@dataclass(frozen=True)
class Drift:
    start: float
    rate: float
    exponent: float
    residual_squares: float

    def at(self, blocks: Floats) -> Floats:
        return self.start + self.rate * blocks**self.exponent


def fit_drift(blocks: Floats, means: Floats, counts: Indices, exponent: float | None) -> Drift:
    """Least squares over all measurements, which weights each mean by its count. For a given β it is linear."""

    def linear(power: float) -> Drift:
        x = (blocks / blocks[-1]) ** power
        x_mean, y_mean = np.average(x, weights=counts), np.average(means, weights=counts)
        slope = np.sum(counts * (x - x_mean) * (means - y_mean)) / np.sum(counts * (x - x_mean) ** 2)
        squares = np.sum(counts * (means - y_mean - slope * (x - x_mean)) ** 2)
        return Drift(float(y_mean - slope * x_mean), float(slope / blocks[-1] ** power), power, float(squares))

    if exponent is not None or np.ptp(means) == 0:
        return linear(exponent or 1.0)
    (best,) = maximise(lambda point: -linear(float(point[0])).residual_squares, [EXPONENT_RANGE])
    return linear(float(best))


def grows_ever_faster(times: Floats, cvs: Floats) -> bool:
    """Whether the last slopes of the coefficient of variation each exceed the one before, by more than a ripple."""
    slopes = (np.diff(cvs) / np.diff(times))[-3:]
    steepens = len(slopes) >= 2 and np.all(np.diff(slopes) > 0) and slopes[-1] > max(1.2 * slopes[0], 0)
    return bool(steepens and slopes[-2] > 0 and cvs[-1] > 1.2 * cvs.min())
