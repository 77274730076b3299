"""The coefficient of variation of an endurance test, inspection by inspection. Times are in any one unit."""

from typing import Any

import numpy as np
from scipy import special

from stdcalc.models.arrays import Floats, quiet

# The growth that tells a trend of the coefficient of variation from a ripple.
_MORE_THAN_A_RIPPLE = 1.2


def grows_ever_faster(times: Floats, cvs: Floats) -> bool:
    """Whether the last slopes of the coefficient of variation each exceed the one before (Rykunich-R, zone IV)."""
    slopes = (np.diff(cvs) / np.diff(times))[-3:]
    if len(slopes) < 2 or slopes[-2] <= 0:
        return False
    steepens = np.all(np.diff(slopes) > 0) and slopes[-1] > _MORE_THAN_A_RIPPLE * slopes[0]
    return bool(steepens and cvs[-1] > _MORE_THAN_A_RIPPLE * cvs.min())


@quiet
def cv_p_value(cv: Any, count: Any, claimed: float) -> Any:
    """The chance of so large a sample coefficient of variation, by McKay's χ² approximation; for a true one to 1/3."""
    biased_square = cv**2 * (count - 1) / count
    return special.chdtrc(count - 1, count * (1 + 1 / claimed**2) * biased_square / (1 + biased_square))


def cv_gain(blocks: Floats, cvs: Floats, until: float) -> float:
    """What the coefficient of variation gains from the last of `blocks` to `until`, at its mean slope; at least 0."""
    if len(blocks) < 2 or until <= blocks[-1]:
        return 0.0
    centred = (blocks - blocks.mean()) / blocks[-1]
    slope = centred @ cvs / (centred @ centred)
    return max(float(slope), 0.0) * (until / float(blocks[-1]) - 1)
