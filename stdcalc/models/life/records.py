"""Records of lives: failures, failures between inspections, running units, and units observed from mid-life."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from stdcalc.models.arrays import Flags, Floats, Indices, quiet

# The ranks at which a sketch is cut come from about this many rows.
_RANKED_ROWS = 20_000


@dataclass(frozen=True)
class Records:
    """Rows of `count` like units, with ages in any one unit: 0 ≤ entry ≤ last_good ≤ time, and 0 < time.

    A unit was observed from `entry`, and last seen working at `last_good`. That equals `time` for a running unit and
    for a failure whose time is known; otherwise the failure came between the two.
    """

    entry: Floats
    last_good: Floats
    time: Floats
    failed: Flags
    count: Floats

    @classmethod
    def of(cls, time: Any, failed: Any, count: Any = 1.0, *, last_good: Any = None, entry: Any = 0.0) -> "Records":
        """Single values stand for whole columns. A running unit's `last_good` is not used."""
        times = np.asarray(time, dtype=float)
        has_failed = np.broadcast_to(np.asarray(failed, dtype=bool), times.shape)
        return cls(
            entry=np.broadcast_to(np.asarray(entry, dtype=float), times.shape),
            last_good=times if last_good is None else np.where(has_failed, last_good, times),
            time=times,
            failed=has_failed,
            count=np.broadcast_to(np.asarray(count, dtype=float), times.shape),
        )

    def __len__(self) -> int:
        return len(self.time)

    def rows(self, chosen: Flags | Indices) -> "Records":
        if chosen.dtype == bool and chosen.all():
            return self
        # Indices are several times faster than a mask.
        rows = np.flatnonzero(chosen) if chosen.dtype == bool else chosen
        return Records(self.entry[rows], self.last_good[rows], self.time[rows], self.failed[rows], self.count[rows])

    @cached_property
    def failures(self) -> float:
        return float(np.sum(self.count * self.failed))

    @cached_property
    def is_interval(self) -> Flags:
        return self.last_good < self.time

    @cached_property
    def is_exact_failure(self) -> Flags:
        return self.failed & ~self.is_interval

    @property
    def midpoint(self) -> Floats:
        return (self.last_good + self.time) / 2

    @cached_property
    def time_of_two_units(self) -> float:
        """The longest time that two units have reached, so that one mistyped row cannot set it."""
        longest = int(np.argmax(self.time))
        if len(self) == 1 or self.count[longest] > 1:
            return float(self.time[longest])
        return float(np.delete(self.time, longest).max())

    @cached_property
    def can_show_a_shape(self) -> bool:
        """Failures at one exact time cannot. Whether intervals can, only the fit tells."""
        times = self.time.compress(self.failed)
        return len(times) > 0 and bool(self.is_interval.any() or np.ptp(times) > 0)

    def as_inspected(self) -> "Records":
        """As if each exact failure had only been found at its time, and had come since the failure time before it.

        The first gap is taken to be as long as the second. Needs failures at two times.
        """
        exact = self.is_exact_failure
        looks = np.unique(self.time[exact])
        before = np.r_[max(2 * looks[0] - looks[1], 0), looks[:-1]]
        last_good = self.last_good.copy()
        last_good[exact] = np.maximum(before[np.searchsorted(looks, self.time[exact])], self.entry[exact])
        return replace(self, last_good=last_good)

    def failing_only(self, of_mode: Flags) -> "Records":
        """The records as one mode sees them: a unit that failed otherwise ran until then, or to mid-interval."""
        is_own = self.failed & of_mode
        midpoint = self.midpoint
        return replace(
            self,
            last_good=np.where(is_own, self.last_good, midpoint),
            time=np.where(is_own, self.time, midpoint),
            failed=is_own,
        )


@quiet
def sketch(records: Records, cells: int) -> Records:
    """At most about `cells` rows of each kind, whose likelihood has nearly the shape of the whole one.

    Neighbouring rows are merged at the mean logarithms of their ages. A few records come back as they are.
    """
    if len(records) <= cells:
        return records
    # A number for each kind of row, with one bit for each trait.
    kinds = records.failed + 2 * records.is_interval + 4 * (records.last_good == 0) + 8 * (records.entry > 0)
    parts = [_merged(records.rows(kinds == kind), cells) for kind in np.flatnonzero(np.bincount(kinds))]
    return Records(
        entry=np.concatenate([part.entry for part in parts]),
        last_good=np.concatenate([part.last_good for part in parts]),
        time=np.concatenate([part.time for part in parts]),
        failed=np.concatenate([part.failed for part in parts]),
        count=np.concatenate([part.count for part in parts]),
    )


def _merged(records: Records, cells: int) -> Records:
    """Rows of one kind, in cells by their time and by the ratios of their ages."""
    if len(records) <= cells:
        return records
    gaps = []
    if 0 < records.last_good[0] < records.time[0]:
        gaps.append(records.time / records.last_good)
    if records.entry[0] > 0:
        gaps.append(records.last_good / records.entry)
    bins_per_gap = 8 if len(gaps) == 1 else 4
    cell = _bin_by_rank(records.time, cells // bins_per_gap ** len(gaps))
    for gap in gaps:
        cell = cell * bins_per_gap + _bin_by_rank(gap, bins_per_gap)
    counts = np.bincount(cell, records.count)
    is_filled = counts > 0

    def mean(ages: Floats) -> Floats:
        if not ages.any():
            return np.zeros(np.count_nonzero(is_filled))
        means: Floats = np.exp(np.bincount(cell, records.count * np.log(ages))[is_filled] / counts[is_filled])
        return means

    time = mean(records.time)
    return Records.of(
        time,
        records.failed[0],
        counts[is_filled],
        last_good=mean(records.last_good) if records.is_interval[0] else time,
        entry=mean(records.entry),
    )


def _bin_by_rank(values: Floats, bins: int) -> Indices:
    """Bins are narrower towards both ends, where a row weighs most on the shape."""
    ranked = np.sort(values[:: 1 + len(values) // _RANKED_ROWS])
    shares = (1 - np.cos(np.pi * np.arange(1, bins) / bins)) / 2
    return np.searchsorted(ranked[(shares * len(ranked)).astype(int)], values)
