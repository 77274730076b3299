"""Survival estimated without a law.

For exact failures this is the Kaplan–Meier estimate, with each unit at risk from its entry age. With failures between
inspections it is Turnbull's: each is shared among the ages that its interval holds, by the estimate itself, until the
estimate no longer changes.
"""

from dataclasses import dataclass

import numpy as np

from stdcalc.models.arrays import Floats, Indices, quiet
from stdcalc.models.life.records import Records

# Intervals with more distinct ends than this are widened to a grid of as many ages.
_MOST_INTERVAL_ENDS = 80
_MOST_ITERATIONS = 1000
_SETTLED = 1e-7


@dataclass(frozen=True)
class Curve:
    """`hazards` are the shares of the units at risk that fail at `ages`. A unit suspended at such an age outlived it.

    `exposures` holds, for a unit of each record, the sum of the hazards that it ran: its expected number of failures.
    """

    ages: Floats
    hazards: Floats
    exposures: Floats

    @property
    def survival(self) -> Floats:
        """Just after each age."""
        return np.cumprod(1 - self.hazards)


@quiet
def survival_curve(records: Records) -> Curve:
    """For records with at least one failure."""
    return _turnbull(records) if records.is_interval.any() else _kaplan_meier(records)


def _kaplan_meier(records: Records) -> Curve:
    """The hazard at each time of failure is the number failing over the number at risk."""
    times, which = np.unique(records.time, return_inverse=True)
    failing = np.bincount(which, records.count * records.failed)
    at_risk = np.cumsum(np.bincount(which, records.count)[::-1])[::-1]
    late = np.flatnonzero(records.entry)
    # The first of the times at which a unit that entered late is at risk.
    entered = np.searchsorted(times, records.entry[late], side="right")
    yet_to_enter = np.cumsum(np.bincount(entered, records.count[late], len(times) + 1)[::-1])[::-1][1:]
    hazards = failing / np.maximum(at_risk - yet_to_enter, 1)

    cumulative = np.r_[0, np.cumsum(hazards)]
    exposures = cumulative[which + 1]
    exposures[late] -= cumulative[entered]
    steps = np.flatnonzero(failing > 0)
    return Curve(times[steps], hazards[steps], exposures)


def _turnbull(records: Records) -> Curve:
    """The hazards of greatest likelihood, at up to 80 ages, for failures that are known only to intervals."""
    ages = _possible_ages(records)
    size = len(ages)
    # A unit is sure to have outlived the ages from `entered` up to `first`, and failed from `first` up to `beyond`.
    beyond = np.searchsorted(ages, records.time) + 1
    first = np.searchsorted(ages, records.last_good, side="right")
    first = np.where(records.failed, np.minimum(first, beyond - 1), first)
    entered = np.minimum(np.searchsorted(ages, records.entry, side="right"), first)
    outliving = np.cumsum(np.bincount(entered, records.count, size + 1) - np.bincount(first, records.count, size + 1))

    failed = records.failed
    counts = records.count[failed]
    intervals = np.bincount(first[failed] * size + beyond[failed] - 1, counts, size * size).reshape(size, size)
    hazards = _self_consistent(intervals.astype(float), outliving[:size])
    at_failure = _hazard_at_failure(hazards, first[failed], beyond[failed] - 1)

    cumulative = np.r_[0, np.cumsum(hazards)]
    at_exit = cumulative[first]
    at_exit[failed] = at_failure
    return Curve(ages, hazards, at_exit - cumulative[entered])


def _possible_ages(records: Records) -> Floats:
    """Moving an interval's failures to its end, or to just before a unit enters, never lowers the likelihood."""
    ends = records.time[records.failed]
    ages = np.union1d(ends, records.entry[(records.entry > 0) & (records.entry < ends.max())])
    chosen = np.linspace(0, len(ages) - 1, min(len(ages), _MOST_INTERVAL_ENDS)).round().astype(int)
    possible: Floats = ages[chosen]
    return possible


def _chances(hazards: Floats) -> Floats:
    """In row i and column j, the chance that a unit which reaches the age i fails at the age j."""
    is_later = np.triu(np.ones((len(hazards), len(hazards)), bool), 1)
    outlives_previous = np.where(is_later, np.r_[1, 1 - hazards[:-1]], 1.0)
    return np.triu(np.cumprod(outlives_previous, axis=1) * hazards)


def _sums_from_the_right(matrix: Floats) -> Floats:
    return np.cumsum(matrix[:, ::-1], axis=1)[:, ::-1]


def _self_consistent(intervals: Floats, outliving: Floats) -> Floats:
    """`intervals` counts the failures that came at one of the ages from its row to its column."""
    size = len(outliving)
    hazards = 1 / (size + 1 - np.arange(size))
    for _ in range(_MOST_ITERATIONS):
        chances = _chances(hazards)
        weights = np.where(intervals > 0, intervals / np.cumsum(chances, axis=1), 0)
        failing = chances * _sums_from_the_right(weights)
        at_risk = outliving + np.triu(_sums_from_the_right(failing)).sum(axis=0)
        updated = np.where(at_risk > 0, np.minimum(failing.sum(axis=0) / at_risk, 1), 0)
        is_settled = np.abs(np.cumprod(1 - updated) - np.cumprod(1 - hazards)).max() < _SETTLED * size
        hazards = updated
        if is_settled:
            break
    return hazards


def _hazard_at_failure(hazards: Floats, first: Indices, last: Indices) -> Floats:
    """The mean of the cumulative hazard at a failure that came at one of the ages from `first` to `last`."""
    chances = _chances(hazards)
    means = np.cumsum(chances * np.cumsum(hazards), axis=1) / np.cumsum(chances, axis=1)
    return means[first, last]
