"""Measured wear paths as flat arrays. Time is in blocks, and readings are in the unit of their column."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from stdcalc.models.arrays import Flags, Floats, Indices
from stdcalc.models.damage.law import Clock

_REMEMBERED = 3
# Arrays of this length stay in the processor's cache, which halves the time of a likelihood.
_READINGS_IN_PART = 12_000


@dataclass(frozen=True)
class Path:
    """One unit's readings, in the order of their times. The first is its start."""

    times: Floats
    readings: Floats


@dataclass(frozen=True)
class Batch:
    """The units with one number of inspections, for a covariance that is a full matrix.

    `increments` has a row of indices for each unit. `schedule` says which row of `times` each unit follows.
    """

    increments: Indices
    times: Floats
    schedule: Indices


class Paths:
    """The readings of all units end to end, and the increments between the neighbouring readings of each.

    `origin` is the time from which damage is counted: 0, or the end of running-in.
    `measured_starts` marks the units whose start was read, not assumed.
    """

    def __init__(
        self,
        paths: Sequence[Path],
        threshold: float,
        origin: float = 0.0,
        measured_starts: Sequence[bool] | bool = True,
    ) -> None:
        self.paths = paths
        self.threshold = threshold
        self.origin = origin
        self.measured_starts = np.broadcast_to(measured_starts, len(paths))
        self.times: Floats = np.concatenate([path.times for path in paths])
        self.readings: Floats = np.concatenate([path.readings for path in paths])

        lengths = np.array([len(path.times) for path in paths])
        self.increment_counts: Indices = lengths - 1
        self.last: Indices = np.cumsum(lengths) - 1
        self.first: Indices = self.last - self.increment_counts
        # For each increment: its unit, the reading that ends it, and whether it follows another of that unit.
        self.unit: Indices = np.repeat(np.arange(len(paths)), self.increment_counts)
        self.ends: Indices = np.delete(np.arange(len(self.times)), self.first)
        self.follows = np.diff(self.unit, prepend=-1) == 0
        self._first_increments = np.flatnonzero(~self.follows)
        # A search changes one term at a time, so the last few are asked for again and again.
        self.clock_steps = lru_cache(_REMEMBERED)(self._clock_steps)
        self.damage_steps = lru_cache(_REMEMBERED)(self._damage_steps)

        # The mean first reading, and 1 if the readings rise to the threshold or −1 if they fall to it.
        self.start = float(self.readings[self.first].mean())
        self.direction = 1 if threshold > self.start else -1

    @property
    def units(self) -> int:
        return len(self.paths)

    @property
    def count(self) -> int:
        """Of increments."""
        return len(self.ends)

    @cached_property
    def parts(self) -> list["Paths"]:
        """The units that have an increment, a few at a time, with damage on the scale of the whole."""
        breaks = np.flatnonzero(np.diff(self.first[self.moving] // _READINGS_IN_PART)) + 1
        parts = []
        for units in np.split(self.moving, breaks):
            part = Paths([self.paths[unit] for unit in units], self.threshold, self.origin)
            part.start = self.start
            part.direction = self.direction
            parts.append(part)
        return parts

    @cached_property
    def moving(self) -> Indices:
        """The units that have an increment."""
        return np.flatnonzero(self.increment_counts)

    @cached_property
    def span(self) -> float:
        """From the origin to the last reading of all."""
        return float(self.times.max()) - self.origin

    @cached_property
    def typical_step(self) -> float:
        return float(np.median(self.differences(self.times)))

    @property
    def steps_in_span(self) -> float:
        return max(self.span / self.typical_step, 1.0)

    def differences(self, at_readings: Floats) -> Floats:
        """One for each increment."""
        return np.asarray(np.diff(at_readings)[self._within_units], float)

    @cached_property
    def _within_units(self) -> Flags:
        """For each pair of neighbouring readings, whether one unit has both."""
        return np.isin(np.arange(1, len(self.times)), self.first, invert=True)

    def _clock_steps(self, time_power: float) -> Floats:
        return self.differences(Clock(time_power, self.origin).at(self.times))

    def _damage_steps(self, value_power: float) -> Floats:
        return self.differences(self.damage(self.readings, value_power))

    def unit_sums(self, of_increments: Floats) -> Floats:
        sums = np.zeros(self.units)
        sums[self.moving] = np.add.reduceat(of_increments, self._first_increments)
        return sums

    def for_increments(self, of_units: Floats) -> Floats:
        """Each unit's number, once for each of its increments."""
        return np.repeat(of_units, self.increment_counts)

    def damage(self, readings: Any, value_power: float = 1.0) -> Any:
        """Readings as damage, which rises towards the limit and is 0 at the mean start.

        This is (y^λ − 1)/λ, shifted, and scaled to a slope of 1 at the mean start, so that no power loses digits.
        """
        if value_power == 1:
            return self.direction * (readings - self.start)
        logarithm = np.log(readings / self.start)
        straightened = np.expm1(value_power * logarithm) / value_power if value_power else logarithm
        return self.direction * self.start * straightened

    def reading(self, damage: Floats, value_power: float = 1.0) -> Floats:
        """The inverse of `damage`; NaN where no reading gives that damage."""
        if value_power == 1:
            return self.start + self.direction * damage
        straightened = self.direction * damage / self.start
        with np.errstate(all="ignore"):
            logarithm = np.log1p(value_power * straightened) / value_power if value_power else straightened
            return np.asarray(self.start * np.exp(logarithm))

    def log_jacobian(self, value_power: float) -> float:
        """What the likelihood of the damage gains to become that of the readings."""
        return (value_power - 1) * self._log_sum if value_power != 1 else 0.0

    @cached_property
    def _log_sum(self) -> float:
        return float(np.log(self.readings[self.ends] / self.start).sum())

    @cached_property
    def is_positive(self) -> bool:
        """Whether a power of the readings and of the threshold exists."""
        return bool(self.readings.min() > 0 and self.threshold > 0)

    @cached_property
    def is_past(self) -> Flags:
        """For each reading, whether it has reached the threshold."""
        return self.direction * (self.readings - self.threshold) >= -1e-12 * abs(self.threshold)

    @cached_property
    def crossing_times(self) -> Floats:
        """For each unit, the first time that it was read at or past the threshold; infinite if it never was."""
        return np.minimum.reduceat(np.where(self.is_past, self.times, np.inf), self.first)

    @cached_property
    def mean_rate(self) -> float:
        """All the damage over all the time."""
        return float(self.differences(self.damage(self.readings)).sum() / self.differences(self.times).sum())

    def _rates(self) -> Floats:
        return self.differences(self.readings) / self.differences(self.times)

    @cached_property
    def is_each_straight(self) -> bool:
        rates = self._rates()
        return bool(np.all(np.abs(np.diff(rates)[self.follows[1:]]) <= 1e-9 * abs(self.mean_rate)))

    @cached_property
    def roughness(self) -> float:
        """The share of the scatter of the rates that lies between neighbouring increments of one unit: up to 1."""
        rates = self._rates()
        changes = np.diff(rates)[self.follows[1:]]
        if not len(changes) or not rates.var():
            return 1.0
        return float(np.clip(np.mean(changes**2) / 2 / rates.var(), 1e-14, 1))

    @cached_property
    def matrix_work(self) -> int:
        """The squared number of inspections, summed over the units."""
        return int(np.sum((self.increment_counts + 1) ** 2))

    @cached_property
    def schedule_work(self) -> int:
        """The same, summed over the distinct schedules of inspection."""
        lengths = {path.times.tobytes(): len(path.times) for path in self.paths}
        return sum(length**2 for length in lengths.values())

    @cached_property
    def batches(self) -> list[Batch]:
        batches = []
        for count in np.unique(self.increment_counts[self.moving]):
            units = np.flatnonzero(self.increment_counts == count)
            readings = self.first[units, None] + np.arange(count + 1)
            times, schedule = np.unique(self.times[readings], axis=0, return_inverse=True)
            # Each earlier unit has one reading more than it has increments.
            batches.append(Batch(readings[:, :-1] - units[:, None], times, schedule.ravel()))
        return batches


def gauge_step(increments: Floats) -> float:
    """The least difference that these increments show, not all 0. The gauge resolves that much or finer."""
    gaps = np.diff(np.sort(np.r_[0, increments]))
    return float(gaps[gaps > 1e-9 * np.abs(increments).max()].min())
