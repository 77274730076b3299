"""Signs that the gauge, not the units, has shaped the readings nearest a limit. An extension, on scores."""

from typing import Any

import numpy as np
from scipy import special

from stdcalc.models.arrays import Floats, quiet
from stdcalc.models.parametric.section_misfits import Misfits, Sample, joined, misfits_of

# Fewer equal readings than this can never be significant.
_LEAST_PILE = 4
# A pile is compared with the readings up to so many deviations short of it.
_NEIGHBOURHOOD = 1.5
# A step of the gauge above so many deviations leaves the deviation itself unknown. It takes seven readings to show.
_COARSE_STEP = 2.5
_LEAST_READINGS = 7


@quiet
def gauge_hides_tail(sample: Sample) -> Misfits:
    """Readings piled at the end of the scale, or a step so coarse that most of them are equal."""
    return joined(*(_towards_limit(sample, sign) for sign in sample.distances))


def _towards_limit(sample: Sample, sign: int) -> Misfits:
    scores = sign * sample.scores
    top = _greatest(sample, scores)
    is_top = scores == top[sample.section]
    second = _greatest(sample, np.where(is_top, -np.inf, scores))
    at_top = sample.total(is_top)
    at_second = sample.total(scores == second[sample.section])

    # Any value within a step may hide behind a reading, which adds the variance of a uniform law.
    step = top - second
    is_coarse = (step > _COARSE_STEP) & (np.maximum(at_top, at_second) > sample.count / 2)
    p_values = np.where(is_coarse, 0.0, 1.0)
    scale = np.where(is_coarse, np.sqrt(1 + step**2 / 12), 1.0)
    shift = np.zeros(len(top))

    is_piled = (at_top >= _LEAST_PILE) & ~is_coarse
    rows = np.flatnonzero(is_piled[sample.section])
    ordered = scores[rows[np.lexsort((scores[rows], sample.section[rows]))]]
    piled = np.flatnonzero(is_piled)
    for section, own in zip(piled, np.split(ordered, np.cumsum(sample.count[piled]))[:-1], strict=True):
        p_values[section] = _pile_p_value(own)
        if p_values[section] < 1:
            scale[section], shift[section] = _line_below_pile(own)
    return misfits_of(p_values, sample.risk(sign * shift, scale), sample.sections, sample.count >= _LEAST_READINGS)


def _greatest(sample: Sample, scores: Floats) -> Floats:
    greatest = np.full(len(sample.count), -np.inf)
    np.maximum.at(greatest, sample.section, scores)
    return greatest


def _pile_p_value(ordered: Floats) -> float:
    """However a normal law is rounded, its last value is no likelier than each of the values just short of it."""
    top = ordered[-1]
    near = ordered[(ordered < top) & (ordered > top - _NEIGHBOURHOOD)]
    distinct = len(np.unique(near))
    if distinct < 3:
        return 1.0
    return float(special.betainc(np.sum(ordered == top), len(near) + 1, 1 / (distinct + 1)))


def _line_below_pile(ordered: Floats) -> Any:
    """The slope and intercept of the normal probability plot of the readings short of the pile."""
    count = len(ordered)
    expected = special.ndtri((np.arange(count) + 0.5) / count)
    below = ordered < ordered[-1]
    return np.polyfit(expected[below], ordered[below], 1)
