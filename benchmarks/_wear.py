"""Synthetic wear paths and lives with a known truth, and their cases. They are drawn with no code of the product."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
from scipy import optimize, special

import stdcalc

Numbers = Any


@dataclass(frozen=True)
class Truth:
    """Readings rise from `start` by 1 mm in a block of 1 h at first, and one is taken after every block.

    The median life is `reach` times the length of the paths, and the service life is the one of reliability `gamma`.
    `cv` is S/m. The last four fields describe faults, which `reserve` does not know.
    """

    units: int = 5
    readings: int = 10
    r: float = 0.3
    cv: float = 0.3
    reach: float = 2.0
    gamma: float = 0.9
    start: float = 0.0
    start_sd: float = 0.0
    gauge_sd: float = 0.0
    time_power: float = 1.0
    value_power: float = 1.0
    # The extra wear of running-in, most of which comes in the first block.
    running_in: float = 0.0
    inputs: dict[str, Any] = field(default_factory=lambda: {"correlation": {"model": "constant"}})
    # Every other unit is of a second lot, whose rate is higher by this share.
    lot_excess: float = 0.0
    starts_follow_rates: bool = False
    distort_scores: Callable[[Numbers], Numbers] = lambda scores: scores
    spoil_readings: Callable[[Numbers], Numbers] = lambda readings: readings

    @property
    def limit(self) -> float:
        return float((self.reach * self.readings) ** self.time_power)

    def reserve(self, blocks: float) -> float:
        tau = blocks**self.time_power
        remaining = self.limit - self.running_in - tau
        return float(remaining / np.sqrt(self.cv**2 * tau * (1 + (tau - 1) * self.r) + self.start_sd**2))

    @property
    def life(self) -> float:
        reserve = special.ndtri(self.gamma)
        return float(optimize.brentq(lambda n: self.reserve(n) - reserve, 1e-6, self.reach * self.readings))

    def _reading(self, damage: Numbers) -> Numbers:
        if self.value_power == 1:
            return self.start + damage
        return self.start * (1 + self.value_power * damage / self.start) ** (1 / self.value_power)

    def _case(self, **inputs: Any) -> dict[str, Any]:
        common = {"block": "1 h", "gamma": self.gamma, "service_life": f"{self.life} h"}
        return {"procedure": "damage-life", "inputs": common | inputs | self.inputs}

    def case_of_paths(self, generator: np.random.Generator, table: Path) -> dict[str, Any]:
        steps = np.diff(np.arange(self.readings + 1.0) ** self.time_power)
        lots = np.arange(self.units)[:, None] % 2
        scores = self.distort_scores(generator.standard_normal((self.units, 1)))
        rates = 1 + self.cv * np.sqrt(self.r) * scores + self.lot_excess * lots
        walk = self.cv * np.sqrt((1 - self.r) * steps) * generator.standard_normal((self.units, self.readings))
        starts = self.start_sd * (scores if self.starts_follow_rates else generator.standard_normal((self.units, 1)))
        damage = np.cumsum(np.hstack([starts, rates * steps + walk]), axis=1)
        damage -= self.running_in * np.expm1(-np.arange(self.readings + 1.0))
        readings = self.spoil_readings(self._reading(damage + self.gauge_sd * generator.standard_normal(damage.shape)))
        lines = (
            f"{unit},{time},{reading:.3f},{'AB'[unit % 2]}"
            for unit, path in enumerate(readings.tolist())
            for time, reading in enumerate(path)
        )
        table.write_text("\n".join(["unit,time [h],wear [mm],lot", *lines]))
        return self._case(paths=table, threshold=f"{self._reading(self.limit)} mm")

    def case_of_lives(self, generator: np.random.Generator, table: Path) -> dict[str, Any]:
        """Lives with the distribution Φ(−reserve), for p = 1 and equal starts. The test ends at 1.1 median lives."""
        score = self.distort_scores(generator.standard_normal(self.units))
        a = 1 - (score * self.cv) ** 2 * self.r
        b = 2 * self.limit + (score * self.cv) ** 2 * (1 - self.r)
        denominator = b + np.sign(score) * np.sqrt(b * b - 4 * a * self.limit**2)
        lives = 2 * self.limit**2 / np.maximum(denominator, 1e-9) / (1 + self.lot_excess * (np.arange(self.units) % 2))
        end = max(1.1 * self.limit, np.sort(lives)[4] + 0.01)
        lines = (
            f"{min(life, end):.3f},{'failed' if life < end else 'running'},{'AB'[unit % 2]}"
            for unit, life in enumerate(lives.tolist())
        )
        table.write_text("\n".join(["time [h],status,lot", *lines]))
        return self._case(lives=table)


Maker = Callable[[Truth, np.random.Generator, Path], dict[str, Any]]


def traces(truth: Truth, samples: int, make: Maker = Truth.case_of_paths) -> Iterator[stdcalc.Trace]:
    generator = np.random.default_rng(truth.units)
    with TemporaryDirectory() as folder:
        for _ in range(samples):
            yield stdcalc.calculate(make(truth, generator, Path(folder) / "table.csv"))
