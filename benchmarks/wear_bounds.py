"""How often the 95 % bounds of `damage-life` hold. Each sample is a whole seeded case."""

from collections.abc import Iterator

import numpy as np

from benchmarks._wear import Maker, Truth, traces
from benchmarks.measuring import Result


def coverage(
    what: str, truth: Truth, samples: int, most: float | None = 0.98, make: Maker = Truth.case_of_paths
) -> Result:
    """The service life is the true γ-percent life, so the bounds on life and on reliability hold together."""
    bounds = np.array([trace["gamma_life_lower"].m for trace in traces(truth, samples, make)]) / truth.life
    held = int(np.sum(bounds <= 1))
    detail = f"{held} of {samples}; the median bound is {np.median(bounds):.2f} of the true life"
    return Result(f"Coverage of the 95 % bound, {what}", held / samples, detail, at_least=0.93, at_most=most)


def measure() -> Iterator[Result]:
    yield coverage("5 paths, r = 0.3", Truth(), 300)
    yield coverage("5 paths, r = 0.1, correlation chosen", Truth(r=0.1, inputs={}), 150)
    yield coverage("5 paths, r = 0", Truth(r=0), 100, most=None)
    yield coverage("5 paths, scattered starts, noisy gauge", Truth(start_sd=1, gauge_sd=0.3), 250)
    yield coverage("5 paths that speed up with age", Truth(time_power=1.3, cv=0.5), 250)
    yield coverage("5 cracks that speed themselves up", Truth(start=60, value_power=-1), 200)
    yield coverage("20 paths, a fifth of the life", Truth(units=20, reach=5), 300)
    yield coverage("5 paths with unstated running-in", Truth(running_in=0.4, reach=4), 200, most=None)
    yield coverage("10 lives", Truth(units=10), 200, most=None, make=Truth.case_of_lives)
