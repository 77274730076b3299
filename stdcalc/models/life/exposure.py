"""The failures that records hold between two ages, against those that a law expects of the units then at risk.

The expected number is the law's cumulative hazard summed over the time that each unit was watched. If the law is true,
the failures are a Poisson stream in that sum, whatever the censoring and the entry ages. A failure known only to an
interval is spread over it as the law says, which can only bring the two numbers closer.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from stdcalc.models.arrays import quiet
from stdcalc.models.life.laws import Lifetime
from stdcalc.models.life.records import Records


@dataclass(frozen=True)
class Tally:
    """Numbers of failures. An interval may lend a fraction of one."""

    observed: float
    expected: float

    @property
    def p_value(self) -> float:
        """The Poisson probability of as many failures or more."""
        return float(special.gammainc(self.observed, self.expected)) if self.observed > 0 else 1.0


class Exposure:
    @quiet
    def __init__(self, law: Lifetime, records: Records) -> None:
        self._law = law
        self._records = records
        self._exact = records.rows(records.is_exact_failure)
        self._interval_counts = records.count[records.is_interval]
        # Cumulative hazards.
        self._at_entry = -law.log_survival(records.entry) if records.entry.any() else np.zeros(1)
        self._at_last_good = -law.log_survival(records.last_good)
        self._at_interval_start = self._at_last_good[records.is_interval]
        self._at_interval_end = -law.log_survival(records.time[records.is_interval])

    @quiet
    def between(self, start: float = 0.0, end: float = math.inf) -> Tally:
        """For the ages above `start` and up to `end`."""
        low = -self._law.log_survival(np.float64(start))
        high = -self._law.log_survival(np.float64(end)) if end < math.inf else math.inf
        watched = np.clip(self._at_last_good, low, high) - np.clip(self._at_entry, low, high)
        exact = self._exact
        observed = np.sum(exact.count * ((exact.time > start) & (exact.time <= end)))

        # Within each interval, hazards are counted from its start.
        whole = np.maximum(self._at_interval_end - self._at_interval_start, 1e-300)
        first = np.clip(low - self._at_interval_start, 0, whole)
        last = np.clip(high - self._at_interval_start, 0, whole)
        share = np.exp(-first) * np.expm1(first - last) / np.expm1(-whole)
        watched_within = np.maximum(share - (last - first) / np.expm1(whole), 0)
        return Tally(
            observed=float(observed + np.sum(self._interval_counts * share)),
            expected=float(np.sum(self._records.count * watched) + np.sum(self._interval_counts * watched_within)),
        )
