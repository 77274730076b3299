"""False alarms and power of the checks of `damage-life`. Each sample is a whole seeded case."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

import stdcalc
from benchmarks._checks import count_failing
from benchmarks._wear import Maker, Numbers, Truth, traces
from benchmarks.measuring import Result


def false_alarms(what: str, truth: Truth, samples: int, make: Maker = Truth.case_of_paths) -> Result:
    alarms = count_failing(traces(truth, samples, make))
    return Result(f"False alarms, `damage-life`, {what}", alarms / samples, f"{alarms} of {samples}", at_most=0.02)


def power(code: str, fault: str, truth: Truth, make: Maker = Truth.case_of_paths, samples: int = 20) -> Result:
    found = count_failing(traces(truth, samples, make), code)
    return Result(f"Power of `{code}`: {fault}", found / samples, f"{found} of {samples}, {truth.units} units")


def all_false_alarms() -> Iterator[Result]:
    yield false_alarms("10 rows of paths", Truth(units=2, readings=4), 300)
    # Every test has something to look at: two lots, scattered starts, crossings, and a stated term.
    stated = {"correlation": {"model": "constant"}, "gauge_sd": "0 mm"}
    yield false_alarms("12 paths, half of which cross", Truth(units=12, reach=1, start_sd=0.5, inputs=stated), 500)
    yield false_alarms("a gauge as coarse as a block's wear", Truth(units=20, spoil_readings=np.round), 150)
    yield false_alarms("100 000 rows of paths", Truth(units=1000, readings=99, start_sd=2), 50)
    yield false_alarms("10 lives", Truth(units=10), 200, Truth.case_of_lives)
    yield false_alarms("100 000 lives", Truth(units=100_000), 20, Truth.case_of_lives)


def repair_one(readings: Numbers) -> Numbers:
    readings[0, 6:] -= readings[0, 5]
    return readings


def knee(readings: Numbers, units: slice, extra_rate: float) -> Numbers:
    readings[units, -2:] += extra_rate * np.array([1, 2])
    return readings


def power_on_paths() -> Iterator[Result]:
    code = "paths-contradict-model"
    yield power(code, "a repair half-way", Truth(spoil_readings=repair_one))
    yield power(code, "the rate doubles in the last fifth", Truth(spoil_readings=lambda y: knee(y, slice(None), 1)))
    yield power(code, "one unit's rate triples", Truth(units=10, spoil_readings=lambda y: knee(y, slice(1), 2)))
    yield power(code, "a stated power of 0.7 for straight wear", Truth(inputs={"time_power": 0.7}))

    code = "units-contradict-model"
    rogue = Truth(units=20, gamma=0.999, distort_scores=lambda scores: np.vstack([[8.0], scores[1:]]))
    yield power(code, "one unit 8σ faster", rogue)
    skewed = Truth(units=100, r=0.8, gamma=0.99, distort_scores=lambda scores: 1.66 * (np.exp(scores / 2) - 1.13))
    yield power(code, "lognormal rates, σ = 0.5", skewed)
    linked = Truth(units=15, gamma=0.99, start_sd=2, starts_follow_rates=True)
    yield power(code, "worn starts wear faster", linked)

    yield power("repeated-paths", "one path entered twice", Truth(spoil_readings=lambda y: np.vstack([y, y[:1]])))
    alike = Truth(units=10, inputs={"correlation": {"model": "independent"}})
    yield power("stated-term-contradicted", "`independent` for r = 0.3", alike)
    yield power("mixed-groups", "a lot that wears 40 % faster", Truth(units=16, lot_excess=0.4))


def power_on_lives() -> Iterator[Result]:
    many = Truth(units=200, gamma=0.999)
    weak = replace(many, distort_scores=lambda scores: np.r_[9.0, 10.0, 11.0, scores[3:]])
    yield power("lives-contradict-model", "three failures at a third of the median", weak, Truth.case_of_lives)
    yield power("mixed-groups", "a lot with 30 % less life", Truth(units=30, lot_excess=0.43), Truth.case_of_lives)


def simulation_disagrees(what: str, law: str, samples: int = 50) -> Result:
    """With r = 1 the normal sum is exact for a normal rate, and just meets the requirement."""
    inputs = {"block": "1 h", "limit": 1, "mean_per_block": 0.01, "sd_per_block": 0.005, "service_life": "40 h"}
    inputs |= {"correlation": {"model": "constant", "r": 1}, "increment_law": law}
    case = {"procedure": "damage-life", "inputs": inputs, "require": {"reliability": ">= 0.99865"}}
    seeded = (case | {"simulation": {"trials": 10_000, "seed": seed}} for seed in range(samples))
    found = count_failing(map(stdcalc.calculate, seeded))
    return Result(what, found / samples, f"{found} of {samples}", at_most=0.02 if law == "normal" else None)


def measure() -> Iterator[Result]:
    yield from all_false_alarms()
    yield simulation_disagrees("False alarms, `simulation-disagrees`, a requirement just met", "normal", 200)
    yield from power_on_paths()
    yield from power_on_lives()
    yield simulation_disagrees("Power of `simulation-disagrees`: a lognormal rate", "lognormal", 20)
