"""The law of one step's damage: normal, gamma or lognormal, each with a given mean and deviation."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

from stdcalc.models.arrays import Floats, Indices, quiet

LAWS = ("normal", "gamma", "lognormal")


@dataclass(frozen=True)
class IncrementLaw:
    """`name` is one of `LAWS`. The gamma and lognormal laws need a mean above 0."""

    name: str
    mean: float
    sd: float

    @property
    def _gamma_shape(self) -> float:
        return (self.mean / self.sd) ** 2

    @property
    def _log_sd(self) -> float:
        return math.sqrt(math.log1p((self.sd / self.mean) ** 2))

    def from_score(self, z: Any) -> Any:
        """The quantile at Φ(z)."""
        if self.name == "normal":
            return self.mean + self.sd * z
        if self.name == "lognormal":
            return self.mean * np.exp(self._log_sd * z - self._log_sd**2 / 2)
        shape = self._gamma_shape
        lower = special.gammaincinv(shape, special.ndtr(z))
        upper = special.gammainccinv(shape, special.ndtr(-z))
        return np.where(z < 0, lower, upper) * self.mean / shape

    @quiet
    def exceeds(self, x: Any) -> Any:
        """P(increment > x), for positive x."""
        if self.name == "gamma":
            return special.gammaincc(self._gamma_shape, x * self._gamma_shape / self.mean)
        if self.name == "lognormal":
            return special.ndtr(-np.log(x / self.mean) / self._log_sd - self._log_sd / 2)
        return special.ndtr((self.mean - x) / self.sd)

    def score_correlation(self, wanted: Floats) -> Floats:
        """The correlation that normal scores need for the increments made from them to have the wanted one."""
        if self.name == "normal":
            return wanted
        # Mehler's formula: the increments' correlation is a power series in the scores'.
        nodes, weights = special.roots_hermitenorm(60)
        values = self.from_score(nodes) * weights
        terms = [np.sum(values * special.eval_hermitenorm(k, nodes)) ** 2 / math.factorial(k) for k in range(1, 30)]
        grid = np.linspace(-1, 1, 4001)
        reached = np.polynomial.polynomial.polyval(grid, [0, *terms]) / sum(terms)
        return np.asarray(np.interp(wanted, np.maximum.accumulate(reached), grid))


@quiet
def likeliest_law(increments: Floats, means: Floats, deviations: Floats) -> str:
    """Of `LAWS`, each increment having its own mean and deviation."""
    if increments.min() <= 0:
        return "normal"
    shapes = (means / deviations) ** 2
    ratios = increments / means
    log_sd = np.sqrt(np.log1p(1 / shapes))
    root_two_pi = math.sqrt(2 * math.pi)
    log_densities = {
        "normal": -(((increments - means) / deviations) ** 2) / 2 - np.log(deviations * root_two_pi),
        "gamma": shapes * (np.log(ratios * shapes) - ratios) - special.gammaln(shapes) - np.log(increments),
        "lognormal": -((np.log(ratios) / log_sd + log_sd / 2) ** 2) / 2 - np.log(log_sd * root_two_pi * increments),
    }
    return max(LAWS, key=lambda law: log_densities[law].sum())


def sample_correlation(scores: Floats, unit: Indices, most_lags: int) -> Floats:
    """Between standardised increments of one unit that lie 0, 1, … inspections apart, about the common mean."""
    values = []
    for lag in range(min(most_lags, len(scores) - 1) + 1):
        end = len(scores) - lag
        pairs = (scores[lag:] * scores[:end])[unit[lag:] == unit[:end]]
        if len(pairs) < 3:
            break
        values.append(pairs.mean() / np.mean(scores**2))
    return np.array(values)
