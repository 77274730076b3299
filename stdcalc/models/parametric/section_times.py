"""Sorting readings into sections by their operating time."""

import math
from dataclasses import dataclass

import numpy as np

from stdcalc.models.arrays import Floats, Indices

# Keeps a gap that equals the tolerance within it, whatever a change of units has rounded.
_SLACK = 1 + 1e-9
_ROUND_FACTORS = (1, 2, 5)
_DECADES_TRIED = 4


@dataclass(frozen=True)
class Schedule:
    """`section` is each reading's index into the other arrays. `times` is the mean time of a section's readings."""

    section: Indices
    times: Floats
    earliest: Floats
    latest: Floats

    def too_wide(self, tolerance: float) -> Indices:
        """The sections that a chain of small gaps has stretched beyond ± the tolerance."""
        return np.flatnonzero(self.latest - self.earliest > 2 * tolerance * _SLACK)

    @property
    def lone_readings(self) -> int:
        return int(np.sum(np.bincount(self.section) == 1))


def schedule_of(times: Floats, tolerance: float = 0.0) -> Schedule:
    """A section ends where the gap to the next time exceeds the tolerance. Both are in one unit."""
    distinct, which = np.unique(times, return_inverse=True)
    if tolerance == 0:
        return Schedule(which, distinct, distinct, distinct)
    ends = np.diff(distinct) > tolerance * _SLACK
    section = np.r_[0, np.cumsum(ends)][which]
    earliest = distinct[np.r_[True, ends]]
    latest = distinct[np.r_[ends, True]]
    delay = np.bincount(section, times - earliest[section]) / np.bincount(section)
    return Schedule(section, earliest + delay, earliest, latest)


def suggested_tolerance(times: Floats, units: Indices | None) -> float | None:
    """The least round tolerance that leaves the fewest readings alone, if it leaves fewer than equal times do.

    Its sections must lie further apart than they are wide, and hold no unit twice.
    """
    exact = schedule_of(times)
    if exact.lone_readings == 0 or len(exact.times) == 1:
        return None
    # A tenth of the whole record is no longer "about the same time".
    most = exact.times[-1] / 10
    top = math.floor(math.log10(most))
    tolerances = [factor * 10.0**decade for decade in range(top - _DECADES_TRIED, top + 1) for factor in _ROUND_FACTORS]
    best = None
    best_schedule = exact
    for tolerance in (tolerance for tolerance in tolerances if tolerance <= most):
        schedule = schedule_of(times, tolerance)
        leaves_fewer_alone = schedule.lone_readings < best_schedule.lone_readings
        # Only the names of the units can tell the halves of one inspection from two inspections.
        joins_halves = best is not None and units is not None and len(schedule.times) < len(best_schedule.times)
        if (leaves_fewer_alone or joins_halves) and _is_clear(schedule, tolerance, units):
            best = tolerance
            best_schedule = schedule
    return best


def _is_clear(schedule: Schedule, tolerance: float, units: Indices | None) -> bool:
    widths = schedule.latest - schedule.earliest
    gaps = schedule.earliest[1:] - schedule.latest[:-1]
    if schedule.too_wide(tolerance).size or np.any(gaps <= widths.max()):
        return False
    return units is None or len(np.unique(units * len(widths) + schedule.section)) == len(units)
