"""Lower confidence bounds on life, as quantiles over drawn laws that could have given the data. Time is in blocks."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Protocol

import numpy as np

from stdcalc.models.arrays import Floats
from stdcalc.models.damage.choice import Choice, Question, base_form
from stdcalc.models.damage.fit import POWERS, fit
from stdcalc.models.damage.grids import Family, with_power
from stdcalc.models.damage.law import DamageLaw, root_between
from stdcalc.models.damage.likelihood import PathFit
from stdcalc.models.damage.paths import Paths
from stdcalc.models.damage.pivots import draw_laws

# Smoother paths than this were computed, and show nothing of how the wear goes on.
_LEAST_MEASURED_ROUGHNESS = 1e-10


class Draws(Protocol):
    def reserves(self, n: float) -> Floats:
        """Of each drawn law after n blocks."""


@dataclass(frozen=True)
class Bounds:
    """The least that any of the `families` of draws allows at the confidence, and never more than the estimate."""

    estimate: DamageLaw
    families: Sequence[Draws]
    confidence: float

    def reserve(self, n: float) -> float:
        """The lower bound of the reserve, whose Φ is that of the reliability."""
        quantiles = [_quantile(draws.reserves(n), 1 - self.confidence) for draws in self.families]
        return min(self.estimate.least_reserve(n), *quantiles)

    def life(self, reserve: float) -> float:
        """The lower bound of the life at this reserve; 0 if none can be shown, NaN if there is no such life."""
        estimate = self.estimate.life_at_reserve(reserve)
        if not estimate or math.isnan(estimate) or self.reserve(estimate) >= reserve:
            return estimate
        origin = self.estimate.clock.origin
        earliest = origin + 1e-9 * (estimate - origin)
        if self.reserve(earliest) <= reserve:
            return 0.0
        # The reserve is capped, since it may be infinite at the start.
        return root_between(lambda n: min(self.reserve(n), 40) - reserve, earliest, estimate)


def _quantile(values: Floats, share: float) -> float:
    rank = int(share * len(values))
    return float(np.partition(values, rank)[rank])


def path_bounds(paths: Paths, question: Question, choice: Choice, law: DamageLaw, confidence: float) -> Bounds | None:
    """None if the paths cannot show how units differ, or are too straight to have been measured."""
    if is_r_free(question) and len(paths.moving) < 2:
        return None
    if choice.chosen.is_straight or paths.roughness < _LEAST_MEASURED_ROUGHNESS:
        return None
    fits = [choice.chosen]
    # A correlation that fades slowly looks like one that lasts, and promises less scatter.
    if question.is_auto and choice.chosen.terms.correlation.alpha:
        fits.append(fit(paths, base_form(paths, question).freeing(*choice.entered), choice.base_fit))
    families = [family for each in fits for family in _families(each, question, choice)]
    return Bounds(law, [draw_laws(paths, family, question.start_sd) for family in families], confidence)


def is_r_free(question: Question) -> bool:
    """A named model that fades does not say that units are alike; `independent` and a stated r do."""
    if question.is_auto or "r" in question.form.free:
        return True
    correlation = question.form.stated.correlation
    return correlation.model not in ("independent", "constant") and not correlation.r


def _families(fitted: PathFit, question: Question, choice: Choice) -> list[Family]:
    """One for each way of speeding up that the paths leave open."""
    entered = [name for name in POWERS if name in fitted.free]
    family = Family(fitted.terms, is_r_free=is_r_free(question), is_noise_free="gauge_sd" in fitted.free)
    if len(entered) == len(POWERS):
        return [replace(family, power="time_power", other_power="value_power")]
    if entered and choice.other_power is None:
        return [replace(family, power=entered[0])]
    if not entered and "time_power" not in question.by_test:
        return [family]
    without = with_power(fitted.terms, entered[0], 1.0) if entered else fitted.terms
    return [
        replace(family, terms=fitted.terms if power in entered else without, power=power)
        for power in POWERS
        if power in question.by_test
    ]
