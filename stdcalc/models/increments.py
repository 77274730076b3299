"""The law of one step's damage: normal, gamma or lognormal, each with a given mean and deviation."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

from stdcalc.models.arrays import Floats, quiet

LAWS = ("normal", "gamma", "lognormal")


@dataclass(frozen=True)
class IncrementLaw:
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
        lower, upper = special.gammaincinv(shape, special.ndtr(z)), special.gammainccinv(shape, special.ndtr(-z))
        return np.where(z < 0, lower, upper) * self.mean / shape

    @quiet
    def exceeds(self, x: Any) -> Any:
        """P(increment > x), for positive x."""
        if self.name == "gamma":
            return special.gammaincc(self._gamma_shape, x * self._gamma_shape / self.mean)
        if self.name == "lognormal":
            return special.ndtr(-np.log(x / self.mean) / self._log_sd - self._log_sd / 2)
        return special.ndtr((self.mean - x) / self.sd)

    @quiet
    def log_density(self, x: Floats) -> Floats:
        if self.name == "normal":
            return np.asarray(-(((x - self.mean) / self.sd) ** 2) / 2 - math.log(self.sd * math.sqrt(2 * math.pi)))
        if self.name == "gamma":
            shape = self._gamma_shape
            value = shape * np.log(x * shape / self.mean) - x * shape / self.mean - special.gammaln(shape)
        else:
            z = np.log(x / self.mean) / self._log_sd + self._log_sd / 2
            value = -z * z / 2 - math.log(self._log_sd * math.sqrt(2 * math.pi))
        return np.where(x > 0, value - np.log(x), -np.inf)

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
