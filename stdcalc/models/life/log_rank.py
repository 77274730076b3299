"""Whether groups of units have the same life: the log-rank test, confirmed by permutation."""

import math
from typing import Any

import numpy as np
from scipy import special

from stdcalc.models.arrays import Floats, Indices, quiet
from stdcalc.models.life.nonparametric import Curve, survival_curve
from stdcalc.models.life.records import Records

_SEED = 8646
# Enough permutations for this many to be expected beyond the level, up to a limit.
_PERMUTATIONS_BEYOND_LEVEL = 40
_MOST_PERMUTATIONS = 20_000
# Units with nearly the same exposure are drawn as one class, so that a permutation costs the same at any size.
_EXPOSURE_CLASSES = 24
_MOST_DRAWN_UNITS = 1e9


def log_rank_p_value(records: Records, groups: Indices, level: float, curve: Curve | None = None) -> float:
    """The chance that like units, in the groups numbered by `groups`, would differ as much as these.

    The statistic is Σ (O − E)²/E over the groups' observed and expected failures. Its χ² law gives false alarms on
    small groups, and permutations do where the groups were watched for unequal times. So a χ² p-value below `level` is
    checked by seeded permutations, and the larger of the two counts. `curve` is that of the records, if already made.
    """
    if records.failures == 0:
        return 1.0
    exposures = (curve or survival_curve(records)).exposures
    observed = np.bincount(groups, records.count * records.failed)
    expected = np.bincount(groups, records.count * exposures)
    freedom = np.count_nonzero(expected > 0) - 1
    if freedom < 1:
        return 1.0
    by_chi_square = float(special.chdtrc(freedom, _terms(observed, expected).sum()))
    if by_chi_square >= level or records.count.sum() >= _MOST_DRAWN_UNITS:
        return by_chi_square
    permutations = min(math.ceil(_PERMUTATIONS_BEYOND_LEVEL / level), _MOST_PERMUTATIONS)
    return max(by_chi_square, _by_permutation(records, groups, exposures, permutations))


@quiet
def _terms(observed: Any, expected: Any) -> Any:
    return np.where(expected > 0, (observed - expected) ** 2 / expected, 0)


def _by_permutation(records: Records, groups: Indices, exposures: Floats, permutations: int) -> float:
    """The share of random groupings, of the same sizes, whose statistic is as great as that of `groups`."""
    _, classes = np.unique(2 * _exposure_classes(exposures) + records.failed, return_inverse=True)
    sizes = np.bincount(classes, records.count)
    class_failed = np.bincount(classes, records.count * records.failed) / sizes
    class_exposure = np.bincount(classes, records.count * exposures) / sizes
    seen = _terms(
        np.bincount(groups, records.count * class_failed[classes]),
        np.bincount(groups, records.count * class_exposure[classes]),
    ).sum()

    generator = np.random.default_rng(_SEED)
    left = np.repeat(sizes.astype(np.int64)[:, None], permutations, axis=1)
    statistics = np.zeros(permutations)
    for group_size in np.bincount(groups, records.count).astype(np.int64):
        drawn = _draw(generator, left, group_size)
        left -= drawn
        statistics += _terms(np.einsum("c,cp", class_failed, drawn), np.einsum("c,cp", class_exposure, drawn))
    return (1 + int(np.sum(statistics >= seen * (1 - 1e-9)))) / (1 + permutations)


def _exposure_classes(exposures: Floats) -> Indices:
    """Equal steps of the square root keep the early failures, whose exposures are small, apart."""
    distinct, classes = np.unique(exposures, return_inverse=True)
    if len(distinct) <= _EXPOSURE_CLASSES:
        return classes
    steps: Indices = (np.sqrt(np.maximum(exposures, 0) / distinct[-1]) * _EXPOSURE_CLASSES).astype(np.intp)
    return steps


def _draw(generator: np.random.Generator, left: Any, size: int) -> Any:
    """For each permutation, how many of `size` units drawn without replacement come from each class."""
    drawn = np.zeros_like(left)
    wanted = np.full(left.shape[1], size)
    others = left.sum(axis=0)
    for index, in_class in enumerate(left):
        others = others - in_class
        drawn[index] = generator.hypergeometric(in_class, others, wanted)
        wanted = wanted - drawn[index]
    return drawn
