"""Probabilities of staying within limits, kept as logarithms."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

from stdcalc.models.arrays import quiet

# Below this logarithm, 1 − ∏(1 − Q) equals ΣQ to the last digit.
_RARE_LOG = -40


@dataclass(frozen=True)
class LogProbability:
    """The natural logarithms of a probability and of its complement, so that neither tail rounds away."""

    inside: Any
    outside: Any

    @property
    def odds(self) -> Any:
        """The log odds, which keep their order where the probabilities themselves round to 0 or 1."""
        return np.subtract(self.inside, self.outside)


@quiet
def log_within(u_lower: Any, u_upper: Any) -> LogProbability:
    """Φ(u_upper) − Φ(u_lower) (Fateeva, step 5), from the tails. A missing limit is ∓∞; crossed limits give 0."""
    outside = np.logaddexp(special.log_ndtr(u_lower), special.log_ndtr(-u_upper))
    near = special.log_ndtr(np.minimum(u_upper, -u_lower))
    far = special.log_ndtr(np.minimum(u_lower, -u_upper))
    inside = near + np.log(-np.expm1(np.minimum(far - near, 0)))
    inside = np.where(outside < -1, np.log1p(-np.exp(outside)), inside)
    return LogProbability(inside[()], np.minimum(outside, 0))


@quiet
def log_all_hold(logs: list[LogProbability]) -> LogProbability:
    """The product of the probabilities of independent events."""
    inside = np.sum([log.inside for log in logs], axis=0)
    rare = np.logaddexp.reduce([log.outside for log in logs], axis=0)
    return LogProbability(inside, np.where(rare < _RARE_LOG, rare, np.log(-np.expm1(inside)))[()])


@quiet
def log_none_fails(log_risks: list[Any]) -> LogProbability:
    """1 − ΣQ, and not below 0: the least probability that all events hold, however they depend (Boole)."""
    outside = np.minimum(np.logaddexp.reduce(log_risks, axis=0), 0)
    inside = np.where(outside < -1, np.log1p(-np.exp(outside)), np.log(-np.expm1(outside)))
    return LogProbability(inside[()], outside)
