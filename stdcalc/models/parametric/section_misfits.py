"""Tests of the claim that the readings of each section are one normal sample of all the units.

All are extensions. They work on scores, (reading − mean)/deviation within a section, so nothing here has a unit. Each
is one-sided towards a limit, and gives the risk of leaving the limits under the description that it prefers.
"""

import math
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from scipy import special

from stdcalc.models.arrays import Flags, Floats, Indices, quiet
from stdcalc.models.normality import (
    LEAST_FOR_KURTOSIS,
    LEAST_FOR_SKEWNESS,
    kurtosis_score,
    shifted_gamma_tail,
    skewness_score,
)
from stdcalc.models.parametric.sections import Sections, summarise

# A sum of squared scores below this is rounding: the readings are equal.
_NO_SPREAD = 1e-9
_NORMALITY_RISK = 0.05
_MOST_TESTED_SECTIONS = 100
_MOST_TESTED_VALUES = 5000


@dataclass(frozen=True)
class Misfits:
    """One entry for each test that could be made: its p-value, the risk if it is right, and the section it concerns."""

    p_values: Floats
    risks: Floats
    sections: Indices


NOTHING_TESTED = Misfits(np.zeros(0), np.zeros(0), np.zeros(0, int))


def misfits_of(p_values: Any, risks: Any, sections: Any, testable: Any = True) -> Misfits:
    """The arguments broadcast against each other. Entries without a p-value or a risk are left out."""
    p_values, risks, sections, testable = np.broadcast_arrays(p_values, risks, sections, testable)
    kept = testable & np.isfinite(p_values) & np.isfinite(risks)
    return Misfits(p_values[kept], risks[kept], sections[kept])


def joined(*parts: Misfits) -> Misfits:
    return Misfits(
        np.concatenate([part.p_values for part in parts]),
        np.concatenate([part.risks for part in parts]),
        np.concatenate([part.sections for part in parts]),
    )


@dataclass(frozen=True)
class Sample:
    """`rows` marks the table's readings that have a score. `distances` are from each section's mean to a limit, in
    deviations, under the key +1 for an upper limit and −1 for a lower one."""

    rows: Flags
    section: Indices
    scores: Floats
    count: Indices
    distances: dict[int, Floats]

    @property
    def sections(self) -> Indices:
        return np.arange(len(self.count))

    def total(self, terms: Any) -> Any:
        return np.bincount(self.section, terms, len(self.count))

    @quiet
    def risk(self, shift: Any = 0.0, scale: Any = 1.0) -> Any:
        """Of leaving the limits, if the scores had this mean and this deviation."""
        return sum(special.ndtr((sign * shift - distance) / scale) for sign, distance in self.distances.items())


@quiet
def sample_of(section: Indices, values: Floats, summary: Sections, distances: dict[int, Floats]) -> Sample:
    """Leaves out the sections that have no spread, or NaN for a distance."""
    usable = summary.squares > 0
    for distance in distances.values():
        usable &= np.isfinite(distance)
    rows = usable[section] & ~np.isnan(values)
    if not rows.all():
        section = section[rows]
        values = values[rows]
    scores = (values - summary.mean[section]) / summary.sd[section]
    return Sample(rows, section, scores, np.where(usable, summary.count, 0), distances)


@quiet
def heavy_tails(sample: Sample) -> Misfits:
    """Skewness towards a limit, with the tail of a shifted gamma law; kurtosis, with that of Student's law."""
    n = sample.count.astype(float)
    variance = (n - 1) / n
    squares = sample.scores * sample.scores
    fourth_powers = squares * squares
    skewness = sample.total(squares * sample.scores) / n / variance**1.5
    kurtosis = sample.total(fourth_powers) / n / variance**2
    parts = []
    for sign, distance in sample.distances.items():
        normal_tail = special.ndtr(-distance)
        other_tail = sample.risk() - normal_tail

        gamma_tail = shifted_gamma_tail(distance, skewness)
        risk = other_tail + np.where(sign * skewness > 1e-6, gamma_tail, normal_tail)
        p_value = special.ndtr(-skewness_score(sign * skewness, n))
        parts.append(misfits_of(p_value, risk, sample.sections, n >= LEAST_FOR_SKEWNESS))

        # Stragglers on the far side raise the kurtosis too, and do no harm.
        excess = 2 * sample.total(fourth_powers * (sign * sample.scores > 0)) / n / variance**2 - 3
        freedom = 4 + 6 / excess
        student_tail = special.stdtr(freedom, -distance * np.sqrt(freedom / (freedom - 2)))
        risk = other_tail + np.where(excess > 0, student_tail, normal_tail)
        p_value = special.ndtr(-kurtosis_score(kurtosis, n))
        parts.append(misfits_of(p_value, risk, sample.sections, n >= LEAST_FOR_KURTOSIS))
    return joined(*parts)


@quiet
def too_many_outside(sample: Sample, outside: Indices) -> Misfits:
    """The count outside the limits in each section, against the binomial law.

    Given the mean and deviation of n ≥ 3 normal readings, the score of each follows a beta law. Its tail is used, since
    a straggler widens the fitted normal law and would hide in it.
    """
    n = sample.count
    chance = np.zeros(len(n))
    for distance in sample.distances.values():
        edge = np.clip((1 - distance * np.sqrt(n) / (n - 1)) / 2, 0, 1)
        chance += special.betainc(n / 2 - 1, n / 2 - 1, edge)
    p_value = np.where(outside > 0, special.betainc(outside, n - outside + 1, np.minimum(chance, 1)), 1.0)
    return misfits_of(p_value, outside / n, sample.sections, n >= 3)


@quiet
def group_stands_out(sample: Sample, member: Flags) -> Misfits:
    """One group against the rest of each section: Student's test of its mean, and Fisher's of its variance."""
    member = member[sample.rows]
    group = summarise(sample.section[member], sample.scores[member], len(sample.count))
    rest = summarise(sample.section[~member], sample.scores[~member], len(sample.count))
    freedom = sample.count - 2
    within = group.squares + rest.squares
    pooled_sd = np.sqrt(within / freedom)
    t = (group.mean - rest.mean) / (pooled_sd * np.sqrt(1 / group.count + 1 / rest.count))
    risk = sample.risk(group.mean, pooled_sd)
    testable = (group.count >= 2) & (within > _NO_SPREAD)
    parts = [
        misfits_of(special.stdtr(freedom, -sign * t), risk, sample.sections, testable) for sign in sample.distances
    ]

    p_value = special.fdtrc(group.count - 1, rest.count - 1, (group.sd / rest.sd) ** 2)
    risk = sample.risk(group.mean, group.sd)
    return joined(*parts, misfits_of(p_value, risk, sample.sections, testable & (rest.squares > _NO_SPREAD)))


@quiet
def drift_within_sections(sample: Sample, delays: Floats, earliest: Floats, latest: Floats) -> Misfits:
    """The slope of the scores over the times that one section joins, and the risk at its worse end.

    `delays` are of each reading, `earliest` and `latest` of each section; all are measured from the section's time.
    """
    delays = delays[sample.rows]
    centre = sample.total(delays) / sample.count
    delays = delays - centre[sample.section]
    spread = sample.total(delays * delays)
    slope = sample.total(delays * sample.scores) / spread
    freedom = sample.count - 2
    sd = np.sqrt(np.maximum(sample.count - 1 - slope**2 * spread, _NO_SPREAD) / freedom)
    p_value = 2 * special.stdtr(freedom, -np.abs(slope) * np.sqrt(spread) / sd)
    risk = np.maximum(sample.risk(slope * (earliest - centre), sd), sample.risk(slope * (latest - centre), sd))
    return misfits_of(p_value, risk, sample.sections, (freedom > 0) & (latest > earliest))


@quiet
def worst_units_leave(sample: Sample, units: Indices) -> Misfits:
    """Whether the units that miss the next inspection stood nearer a limit than a random choice would.

    The sum of their last scores has a known variance under random choice, however a unit's readings are correlated.
    """
    measured = np.flatnonzero(sample.count)
    units = units[sample.rows]
    if len(measured) < 2 or np.all(sample.count[measured] == np.count_nonzero(np.bincount(units))):
        return NOTHING_TESTED
    place = np.cumsum(sample.count > 0)[sample.section]
    # The gap of one place keeps a unit's last reading from adjoining the next unit's first.
    key = units * (len(measured) + 1) + place
    order = np.argsort(key)
    followed = np.flatnonzero(np.diff(key[order]) == 1)
    earlier = order[followed]
    later = order[followed + 1]
    before = summarise(sample.section[earlier], sample.scores[earlier], len(sample.count))
    after = summarise(sample.section[later], sample.scores[later], len(sample.count))

    # The scores of a section add up to 0, so those who leave have the opposite sum of those who stay.
    leavers_sum = -np.nansum(before.count * before.mean)
    variance = np.nansum(before.count * (sample.count - before.count) / sample.count)
    risks = np.nan_to_num(_risk_had_all_stayed(sample, measured, before, after))
    worst = measured[np.argmax(risks[measured])]
    p_values = special.ndtr(-np.array(list(sample.distances)) * leavers_sum / np.sqrt(variance))
    return misfits_of(p_values, risks[worst], worst, variance > 0)


def _risk_had_all_stayed(sample: Sample, measured: Indices, before: Sections, after: Sections) -> Any:
    """Carries the whole first sample forward, by the shift and the stretch that the staying units show."""
    shift = np.zeros(len(sample.count))
    scale = np.ones(len(sample.count))
    sd_before = before.sd
    sd_after = after.sd
    for this, following in pairwise(measured):
        if before.squares[this] > _NO_SPREAD and after.squares[following] > _NO_SPREAD:
            stretch = sd_after[following] / sd_before[this]
            shift[following] = after.mean[following] + (shift[this] - before.mean[this]) * stretch
            scale[following] = scale[this] * stretch
    return sample.risk(shift, scale)


def doubtful_sections(section: Indices, values: Floats, summary: Sections) -> list[int]:
    """Sections that Shapiro–Wilk rejects, at 5 % for all together. Long tables are tested on an even sample."""
    from scipy import stats

    testable = np.flatnonzero((summary.count >= 4) & (summary.squares > 0))
    tested = testable[:: max(math.ceil(len(testable) / _MOST_TESTED_SECTIONS), 1)]
    doubtful = []
    for index in tested.tolist():
        sample = values[section == index]
        # Sorted before thinning, so that the order of the rows does not matter.
        sample = np.sort(sample[~np.isnan(sample)])
        stride = math.ceil(len(sample) / _MOST_TESTED_VALUES)
        sample = sample[stride // 2 :: stride] - summary.mean[index]
        if np.ptp(sample) > 0 and stats.shapiro(sample / np.ptp(sample)).pvalue < _NORMALITY_RISK / len(tested):
            doubtful.append(index)
    return doubtful
