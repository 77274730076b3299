"""What an engineer asks of a life law, in a form that bounds and checks can treat alike.

An answer's `safety` is a logarithm that grows as the answer gets better: that of a life, or minus that of a
cumulative hazard. It has no limit on either side, and keeps the digits of a probability near 1.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from stdcalc.models.arrays import Floats, quiet
from stdcalc.models.life.laws import LifeLaw, Lifetime

# A lower bound may always be lowered, and no sample shows certainty.
_HIGHEST_PROBABILITY = 1 - 1e-12
# Keeps the logarithm finite where nothing can fail.
LEAST_HAZARD = 1e-300


class Answer(ABC):
    @abstractmethod
    def safety(self, law: Lifetime, age: Any) -> Any:
        """ln(life), or −ln(−ln P) for a probability P. The age broadcasts with the law's parameters."""

    def value(self, safety: Any) -> Any:
        """The life or the probability that has this safety."""
        return np.exp(safety)


@dataclass(frozen=True)
class Scale(Answer):
    @quiet
    def safety(self, law: Lifetime, age: Any) -> Any:
        assert isinstance(law, LifeLaw)
        return np.log(law.scale) + np.zeros_like(age)


@dataclass(frozen=True)
class MeanLife(Answer):
    @quiet
    def safety(self, law: Lifetime, age: Any) -> Any:
        return np.log(law.mean_residual_life(age))


@dataclass(frozen=True)
class GammaLife(Answer):
    """The further life that is reached with the probability `gamma`."""

    gamma: float

    @quiet
    def safety(self, law: Lifetime, age: Any) -> Any:
        return np.log(law.gamma_residual_life(age, self.gamma))


class Chance(Answer):
    """A probability of no failure."""

    @abstractmethod
    def hazard(self, law: Lifetime, age: Any) -> Any:
        """Minus the logarithm of the probability."""

    @quiet
    def safety(self, law: Lifetime, age: Any) -> Any:
        return -np.log(np.maximum(self.hazard(law, age), LEAST_HAZARD))

    @quiet
    def value(self, safety: Any) -> Any:
        return np.minimum(np.exp(-np.exp(-safety)), _HIGHEST_PROBABILITY)


@dataclass(frozen=True)
class Survival(Chance):
    """From new to the age."""

    def hazard(self, law: Lifetime, age: Any) -> Any:
        return -law.log_survival(age)


@dataclass(frozen=True)
class Reliability(Chance):
    """Over further service from the age. `further` may be an array that broadcasts with the ages."""

    further: Any

    def hazard(self, law: Lifetime, age: Any) -> Any:
        return -law.log_further_survival(age, self.further)


@quiet
def at_many_ages(
    costly: Callable[[Floats], Floats], guide: Callable[[Floats], Floats], ages: Floats, knots: int
) -> Floats:
    """A costly safety at each age.

    With more than `knots` distinct ages it is computed at about that many, and its gap from the cheap `guide` is
    interpolated between them.
    """
    distinct, which = np.unique(ages, return_inverse=True)
    if len(distinct) <= knots:
        return costly(distinct)[which]
    by_rank = np.quantile(distinct, np.linspace(0, 1, knots // 2))
    by_root = np.linspace(np.sqrt(distinct[0]), np.sqrt(distinct[-1]), knots // 2)[1:-1] ** 2
    chosen = np.union1d(by_rank, by_root)
    gap = np.interp(distinct, chosen, costly(chosen) - guide(chosen))
    safeties: Floats = guide(distinct) + gap
    return safeties[which]
