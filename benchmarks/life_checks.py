"""False alarms and power of the checks of `life-data` and `residual-life`. Each sample is a whole seeded case."""

from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

import stdcalc
from benchmarks.coverage import TRUTHS
from benchmarks.measuring import Result

SCALE = 10_000.0
MOST_FALSE_ALARMS = 0.02


@dataclass(frozen=True)
class Register:
    """Synthetic units of three lots and two plants, with two failure modes of one shape. The defaults are sound.

    Ages are shares of the scale. Each unit is watched for a time of its own.
    """

    units: int
    law: str = "weibull"
    # The lives of the first lot are this share of the others'.
    lot_factor: float = 1.0
    # This share of the units fail between 0.03 and 0.06.
    early_share: float = 0.0
    # The second mode is instead a shock with this Weibull shape.
    shock_shape: float | None = None
    # Failures are found at inspections with this period, and the table may or may not say so.
    period: float = 0.0
    has_last_good: bool = False
    has_entry: bool = False
    # This share of the failures is marked as running, and shows only in a remark.
    hidden_share: float = 0.0
    inputs: dict[str, Any] = field(default_factory=dict)

    def table(self, generator: np.random.Generator) -> str:
        units = self.units
        truth = TRUTHS[self.law]
        lots = generator.integers(3, size=units)
        entry = generator.uniform(0, 0.5, units) * (np.arange(units) % 2) * self.has_entry
        lives = truth.isf(truth.sf(entry) * generator.random(units)) * np.where(lots == 0, self.lot_factor, 1)
        lives = np.where(generator.random(units) < self.early_share, generator.uniform(0.03, 0.06, units), lives)
        is_shock = generator.random(units) < 0.4
        if self.shock_shape:
            shocks = 2.5 * generator.weibull(self.shock_shape, units)
            is_shock = shocks < lives
            lives = np.minimum(lives, shocks)

        watched = generator.uniform(0.8, 2.5, units)
        if self.period:
            watched = self.period * np.ceil(watched / self.period)
            lives = entry + self.period * np.ceil((lives - entry) / self.period)
        failed = lives <= entry + watched
        times = np.minimum(lives, entry + watched)
        is_hidden = failed & (np.arange(units) < self.hidden_share * units)
        failed &= ~is_hidden
        columns = {
            "time [h]": np.ceil(10 * SCALE * times) / 10,
            "status": np.where(failed, "failed", "running"),
            "mode": np.where(failed, np.where(is_shock, "shock", "wear"), ""),
            "lot": lots,
            "plant": generator.choice(["north", "south"], units),
        }
        if self.has_last_good:
            columns["last good [h]"] = np.round(SCALE * (times - self.period), 1)
        if self.hidden_share:
            columns["remark"] = np.where(is_hidden, "seized", "")
        if self.has_entry:
            columns["entry [h]"] = np.floor(SCALE * entry)
        rows = zip(*(map(str, column.tolist()) for column in columns.values()), strict=True)
        return "\n".join([",".join(columns), *map(",".join, rows)])

    def case(self, table: Path) -> dict[str, Any]:
        inputs = {"records": table, "further_service": "2000 h"} | self.inputs
        return {"procedure": "life-data", "inputs": inputs}


@dataclass(frozen=True)
class Fleet:
    """Working units of a DM law with ν = 0.5, put into service at an even rate. The case states `scale_factor` times
    the true scale; or, with `overstated`, that every unit is as old as the oldest."""

    units: int
    scale_factor: float = 1.0
    overstated: bool = False

    def table(self, generator: np.random.Generator) -> str:
        ages = generator.uniform(0, 6, 12 * self.units + 200)
        working = ages[generator.random(len(ages)) < TRUTHS["DM"].sf(ages)][: self.units]
        return "\n".join(["unit,age [h]", *(f"V{row},{SCALE * age:.0f}" for row, age in enumerate(working))])

    def case(self, table: Path) -> dict[str, Any]:
        inputs: dict[str, Any] = {"fleet": table, "cv": 0.5, "scale": f"{SCALE * self.scale_factor} h"}
        if self.overstated:
            oldest = np.loadtxt(table, delimiter=",", skiprows=1, usecols=1).max()
            del inputs["scale"]
            inputs |= {"operating_time": f"{oldest} h", "units_observed": self.units, "cv_upper": 0.7}
        return {"procedure": "residual-life", "inputs": inputs, "require": {"fleet.gamma_residual_life": ">= 1 h"}}


def failed_checks(population: Register | Fleet, samples: int) -> list[set[str]]:
    """For each sample that is not refused, as one with too few failures is."""
    generator = np.random.default_rng(population.units)
    found = []
    with TemporaryDirectory() as folder:
        table = Path(folder) / "units.csv"
        for _ in range(samples):
            table.write_text(population.table(generator))
            try:
                trace = stdcalc.calculate(population.case(table))
            except stdcalc.StdcalcError:
                continue
            found.append({check.code for check in trace.checks if not check.holds})
    assert len(found) > 0.9 * samples, f"too many samples were refused: {population}"
    return found


def false_alarms(what: str, population: Register | Fleet, samples: int) -> Result:
    found = failed_checks(population, samples)
    alarms = sum(map(bool, found))
    codes = sorted(set().union(*found))
    by_check = "".join(f"; `{code}` {sum(code in each for each in found)}" for code in codes)
    detail = f"{alarms} of {len(found)} samples{by_check}"
    return Result(f"False alarms, {what}", alarms / len(found), detail, at_most=MOST_FALSE_ALARMS)


def power(code: str, fault: str, population: Register | Fleet, samples: int = 40) -> Result:
    found = failed_checks(population, samples)
    caught = sum(code in each for each in found)
    detail = f"{caught} of {len(found)}, {population.units} units"
    return Result(f"Power of `{code}`: {fault}", caught / len(found), detail)


def studies() -> Iterator[Callable[[], Result]]:
    known_shape = {"law": "weibull", "shape": 2}
    inspected = Register(50, period=0.25, has_last_good=True, has_entry=True, inputs={"law": "weibull"})
    yield partial(false_alarms, "`life-data`, 100 000 rows", Register(100_000, "DM"), 100)
    yield partial(false_alarms, "`life-data`, 10 rows", Register(10, "DM"), 600)
    yield partial(false_alarms, "`life-data`, 10 rows, known shape", Register(10, inputs=known_shape), 1000)
    yield partial(
        false_alarms, "`life-data`, 100 rows, stated law", Register(100, "lognormal", inputs={"law": "lognormal"}), 600
    )
    yield partial(false_alarms, "`life-data`, 50 inspected units, half from mid-life", inspected, 400)
    yield partial(false_alarms, "`residual-life`, 10 rows", Fleet(10), 500)
    yield partial(false_alarms, "`residual-life`, 100 000 rows", Fleet(100_000), 50)

    early = Register(60, "DM", early_share=0.2, inputs={"further_service": "600 h"})
    yield partial(power, "law-contradicted", "a fifth of the units fail early", early)
    yield partial(power, "law-contradicted", "a twentieth fail early", replace(early, units=500, early_share=0.05))
    yield partial(power, "mixed-groups", "one lot of three lives half as long", Register(60, lot_factor=0.5))
    yield partial(power, "mixed-groups", "one lot lives a tenth less", Register(3000, lot_factor=0.9))
    shocks = Register(100, "lognormal", shock_shape=0.7)
    yield partial(power, "mixed-modes", "early shocks beside wear", shocks)
    yield partial(power, "better-law", "the shape 3 stated for 2", Register(50, inputs=known_shape | {"shape": 3}))
    yield partial(
        power,
        "better-law",
        "DM stated for Weibull lives",
        Register(200, inputs={"law": "DM", "further_service": "300 h"}),
    )
    yield partial(power, "tied-failures", "failures dated to their inspection", Register(30, period=0.25))
    yield partial(
        power, "failures-as-running", "a third of the failures only in remarks", Register(30, hidden_share=0.33)
    )
    yield partial(power, "age-contradicts-law", "a fifth of the true scale", Fleet(10, scale_factor=0.2))
    yield partial(
        power, "fleet-contradicts-evidence", "the oldest unit's age stated for all", Fleet(10, overstated=True)
    )


def measure() -> Iterator[Result]:
    with ProcessPoolExecutor() as pool:
        for future in [pool.submit(study) for study in studies()]:
            yield future.result()
