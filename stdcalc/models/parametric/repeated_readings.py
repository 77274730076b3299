"""Signs that a table which names no units has several rows for each. An extension.

Repeats leave the estimate much as it is and narrow its bound, so the risks here are upper confidence bounds.
"""

from typing import Any

import numpy as np
from scipy import special

from stdcalc.models.arrays import Floats, Indices, quiet
from stdcalc.models.parametric.noncentral_t import distance_lower_bound
from stdcalc.models.parametric.section_misfits import NOTHING_TESTED, Misfits, Sample, misfits_of
from stdcalc.models.parametric.sections import summarise

# A column stands for the units if it has so many values, and leaves at most this share of the variance within them.
_LEAST_UNITS = 3
_MOST_VARIANCE_WITHIN = 0.1


def risk_bound(sample: Sample, count: Any, confidence: float) -> Floats:
    """The upper bound of each section's risk, if its mean and deviation came from `count` units."""
    level = 1 - (1 - confidence) / len(sample.distances)
    distances = [np.where(count >= 2, distance, np.nan) for distance in sample.distances.values()]
    tails = [special.ndtr(-distance_lower_bound(distance, count, level)) for distance in distances]
    return np.asarray(np.minimum(np.sum(tails, axis=0), 1))


def rows_are_copied(sample: Sample, confidence: float) -> Misfits:
    """Every value of every section occurs a multiple of k times. By chance each does so at most half of the time."""
    order = np.lexsort((sample.scores, sample.section))
    is_new = (np.diff(sample.section[order]) != 0) | (np.diff(sample.scores[order]) != 0)
    occurrences = np.diff(np.r_[0, np.flatnonzero(is_new) + 1, len(order)])
    copies = int(np.gcd.reduce(occurrences))
    if copies < 2:
        return NOTHING_TESTED
    p_value = 0.5 ** (len(occurrences) - 1)
    return misfits_of(p_value, risk_bound(sample, sample.count // copies, confidence), sample.sections)


@quiet
def groups_are_units(sample: Sample, groups: Indices, confidence: float) -> Misfits:
    """Fisher's test of the variance between the groups of each section, where next to none is left within them."""
    groups = groups[sample.rows]
    kinds = int(groups.max(initial=0)) + 1
    cells = summarise(sample.section * kinds + groups, sample.scores, len(sample.count) * kinds)
    units = np.count_nonzero(cells.count.reshape(-1, kinds), axis=1)
    within = np.nansum(cells.squares.reshape(-1, kinds), axis=1)
    freedom = sample.count - units
    suspect = (units >= _LEAST_UNITS) & (freedom > 0) & (within / freedom <= _MOST_VARIANCE_WITHIN)
    if not suspect.any():
        return NOTHING_TESTED
    # The squared scores of a section add up to n − 1, and the share of them within groups follows a beta law.
    p_values = special.betainc(freedom / 2, (units - 1) / 2, within / (sample.count - 1))
    risks = risk_bound(sample, units, confidence)
    return misfits_of(np.where(suspect, p_values, 1.0), risks, sample.sections, freedom > 0)
