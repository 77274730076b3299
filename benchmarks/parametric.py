"""False alarms, power and coverage of the two parametric procedures. Each sample is a whole seeded case."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
from scipy import special

import stdcalc
from benchmarks._checks import count_failing
from benchmarks.measuring import Result

# The parameter is 100 ± 2 when new, and drifts by 5 in 1000 h.
START = 100.0
SD = 2.0
DRIFT = 5.0
LIFE = 1000.0
# Three deviations from the mean at the end of life.
LIMIT = 111.0
# The share of a reading's variance that is its unit's own, and stays with it.
PERSISTENCE = 0.8


@dataclass(frozen=True)
class Population:
    """Synthetic units that are each read at every inspection. The defaults are sound.

    `age` in `mean` and `sd` is a share of the service life; `distort` changes the standard scores.
    """

    units: int
    inspections: int = 5
    tested: float = 1.0
    persistence: float = PERSISTENCE
    mean: Callable[[Any], Any] = lambda age: START + DRIFT * age
    sd: Callable[[Any], Any] = lambda age: SD + 0 * age
    distort: Callable[[Any], Any] = lambda scores: scores
    # Every fifth unit is of a second lot, which lies so many deviations higher.
    lot_shift: float = 0.0
    # After each inspection so many of the units leave: the highest ones, or any.
    leaving: float = 0.0
    highest_leave: bool = False
    time_scatter: float = 0.0
    # Under another heading than "unit", the units are an unread column. Each is read so many times at an inspection.
    unit_heading: str = "unit"
    repeats: int = 1
    parameter: dict[str, Any] = field(default_factory=dict)
    inputs: dict[str, Any] = field(default_factory=dict)

    def rows(self, generator: np.random.Generator) -> Any:
        """Unit, time, value and lot."""
        own = generator.standard_normal(self.units)
        present = np.arange(self.units)
        blocks = []
        for age in np.linspace(0, self.tested, self.inspections):
            noise = generator.standard_normal(len(present))
            scores = self.distort(np.sqrt(self.persistence) * own[present] + np.sqrt(1 - self.persistence) * noise)
            ages = np.abs(age + generator.uniform(-self.time_scatter, self.time_scatter, len(present)))
            lot = present % 5 == 0
            values = self.mean(ages) + self.sd(ages) * (scores + self.lot_shift * lot)
            blocks.append(np.c_[present, LIFE * ages, values, lot])
            order = np.argsort(scores) if self.highest_leave else generator.permutation(len(present))
            present = present[order[: len(present) - int(self.leaving * len(present))]]
        rows = np.repeat(np.concatenate(blocks), self.repeats, axis=0)
        if self.repeats > 1:
            rows[:, 2] += SD / 10 * generator.standard_normal(len(rows))
        return rows


def inspections(population: Population, table: Path) -> dict[str, Any]:
    parameters = {"x": {"upper": f"{LIMIT} mm"} | population.parameter}
    inputs = {"parameters": parameters, "measurements": table}
    return {"procedure": "parametric-reliability", "inputs": inputs | population.inputs}


def reserve(population: Population, table: Path) -> dict[str, Any]:
    parameters = {"x": {"upper": f"{LIMIT} mm", "analogue": table} | population.parameter}
    inputs = {"block": "100 h", "service_life": f"{LIFE} h", "required_probability": 0.99, "parameters": parameters}
    return {"procedure": "parametric-reserve", "inputs": inputs | population.inputs}


Procedure = Callable[[Population, Path], dict[str, Any]]


def traces(procedure: Procedure, population: Population, samples: int) -> Iterator[stdcalc.Trace]:
    generator = np.random.default_rng(population.units)
    with TemporaryDirectory() as folder:
        table = Path(folder) / "readings.csv"
        for _ in range(samples):
            rows = population.rows(generator)
            lines = map("{:.0f},{:.1f},{:.3f},{:.0f}".format, *rows.T.tolist())
            table.write_text("\n".join([f"{population.unit_heading},time [h],x [mm],lot", *lines]))
            yield stdcalc.calculate(procedure(population, table))


def false_alarms(what: str, procedure: Procedure, population: Population, samples: int) -> Result:
    alarms = count_failing(traces(procedure, population, samples))
    return Result(f"False alarms, {what}", alarms / samples, f"{alarms} of {samples} samples", at_most=0.02)


def power(code: str, fault: str, procedure: Procedure, population: Population, samples: int = 30) -> Result:
    found = count_failing(traces(procedure, population, samples), code)
    return Result(f"Power of `{code}`: {fault}", found / samples, f"{found} of {samples}, {population.units} units")


def coverage(what: str, procedure: Procedure, population: Population, samples: int = 150) -> Result:
    """How often the 90 % bound at the end of life lies below the true probability."""
    truth = special.ndtr((LIMIT - population.mean(1.0)) / population.sd(1.0))
    bounds = [np.ravel(trace["probability_lower"].m)[-1] for trace in traces(procedure, population, samples)]
    held = int(np.sum(np.array(bounds) <= truth))
    return Result(f"Coverage of the 90 % bound, {what}", held / samples, f"{held} of {samples}", at_least=0.86)


def all_false_alarms() -> Iterator[Result]:
    # Every check has something to test: two lots, units that leave, scattered times, stated coefficients.
    untidy = Population(30, leaving=0.1, time_scatter=0.002, inputs={"time_tolerance": "5 h"})
    long = replace(untidy, units=12_500, inspections=10, leaving=0.052)
    true_coefficients = {"rate": "0.5 mm", "exponent": 1, "initial_cv": SD / START, "cv_growth": 0}
    yield false_alarms(
        "`parametric-reliability`, 10 rows",
        inspections,
        Population(10, inspections=1, mean=lambda age: START + DRIFT + age),
        500,
    )
    yield false_alarms("`parametric-reliability`, 30 units", inspections, untidy, 300)
    yield false_alarms("`parametric-reliability`, 100 000 rows", inspections, long, 100)
    rounded = Population(30, distort=lambda scores: np.round(2 * scores) / 2)
    yield false_alarms("`parametric-reliability`, readings rounded to 0.5σ", inspections, rounded, 200)
    unnamed = replace(rounded, units=10, unit_heading="tag")
    yield false_alarms("`parametric-reliability`, the same with 10 unnamed units", inspections, unnamed, 200)
    yield false_alarms("`parametric-reserve`, tested for 60 % of the life", reserve, Population(8, tested=0.6), 200)
    yield false_alarms("`parametric-reserve`, 10 rows", reserve, Population(2), 300)
    yield false_alarms("`parametric-reserve`, 30 units", reserve, replace(untidy, parameter=true_coefficients), 300)
    yield false_alarms("`parametric-reserve`, 100 000 rows", reserve, long, 100)


def all_powers() -> Iterator[Result]:
    skewed = Population(50, distort=lambda scores: 1.6 * (np.exp(scores / 2) - 1.13))
    yield power("doubtful-normality", "lognormal readings, σ = 0.5", inspections, skewed)
    straggler = Population(100, distort=lambda scores: np.r_[7.0, scores[1:]], parameter={"upper": "118 mm"})
    yield power("outside-limits", "one unit 7σ out", inspections, straggler)
    clipped = Population(40, distort=lambda scores: np.minimum(scores, 0.5))
    yield power("gauge-limited", "a scale that ends 0.5σ above the mean", inspections, clipped)
    repeated = Population(4, unit_heading="tag", repeats=8)
    yield power("repeated-readings", "each unit read eight times", inspections, repeated)
    yield power("mixed-groups", "a fifth of the units 2σ higher", inspections, Population(50, lot_shift=2))
    culled = Population(30, leaving=0.1, highest_leave=True)
    yield power("units-drop-out", "the worst tenth leaves each time", inspections, culled)
    merged = Population(50, inspections=1, time_scatter=1, inputs={"time_tolerance": "600 h"})
    yield power("section-too-wide", "the whole life in one section", inspections, merged)

    humped = Population(5, inspections=9, mean=lambda age: START + 6 * np.sin(2.6 * age))
    yield power("drift-contradicted", "a hump of 3σ", reserve, humped)
    halved = Population(10, parameter={"rate": "0.25 mm", "exponent": 1})
    yield power("drift-understated", "half the true rate", reserve, halved)
    tight = Population(10, parameter={"initial_cv": 0.01, "cv_growth": 0})
    yield power("scatter-understated", "half the true scatter", reserve, tight)
    runaway = Population(30, persistence=0.95, sd=lambda age: 1 + 3 * age**4)
    yield power("zone-iv", "scatter that quadruples as t⁴", reserve, runaway)
    yield power("mixed-groups", "the same in an analogue", reserve, Population(50, lot_shift=2))


def all_coverages() -> Iterator[Result]:
    growing = Population(8, sd=lambda age: SD * (0.7 + 0.3 * age))
    yield coverage("an analogue tested for the whole life", reserve, growing)
    yield coverage("an analogue tested for half of it", reserve, replace(growing, tested=0.5))


def measure() -> Iterator[Result]:
    yield from all_false_alarms()
    yield from all_powers()
    yield from all_coverages()
