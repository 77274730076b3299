"""Drawing from the scatter laws."""

import math

import numpy as np

from stdcalc.given import Scatter
from stdcalc.models.arrays import Floats


def _log_moments(law: Scatter) -> tuple[float, float]:
    variance = math.log1p((law.sd / law.mean) ** 2)
    return math.log(law.mean) - variance / 2, math.sqrt(variance)


def draw(law: Scatter, generator: np.random.Generator, out: Floats) -> None:
    if law.shape == "triangular":
        out[:] = generator.triangular(law.low, law.mean, law.high, len(out))
        return
    if law.shape == "uniform":
        generator.random(out=out)
        origin, size = law.low, law.high - law.low
    else:
        generator.standard_normal(out=out)
        origin, size = (law.mean, law.sd) if law.shape == "normal" else _log_moments(law)
    out *= size
    out += origin
    if law.shape == "lognormal":
        np.exp(out, out=out)


def extremes(law: Scatter, deviations: float = 3) -> tuple[float, float]:
    """The ends of a bounded law; otherwise the points this many normal deviations out."""
    if law.shape == "normal":
        return law.mean - deviations * law.sd, law.mean + deviations * law.sd
    if law.shape == "lognormal":
        centre, spread = _log_moments(law)
        return math.exp(centre - deviations * spread), math.exp(centre + deviations * spread)
    return law.low, law.high
