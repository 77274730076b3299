"""The life of a unit that fails by whichever of several independent modes comes first."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from stdcalc.models.arrays import Floats, quiet
from stdcalc.models.life.answers import at_many_ages
from stdcalc.models.life.laws import LifeLaw, Lifetime

_QUADRATURE_POINTS = 4000
_MOST_AGES = 200


@dataclass(frozen=True)
class CompetingModes(Lifetime):
    """Survival is the product of the modes' survivals."""

    modes: tuple[LifeLaw, ...]

    def log_survival(self, age: Any) -> Any:
        return sum(mode.log_survival(age) for mode in self.modes)

    def log_further_survival(self, age: Any, further: Any) -> Any:
        return sum(mode.log_further_survival(age, further) for mode in self.modes)

    def _shortest_life(self, age: Any, gamma: Any) -> Any:
        return np.fmin.reduce([mode.gamma_residual_life(age, gamma) for mode in self.modes])

    @quiet
    def gamma_residual_life(self, age: Any, gamma: Any) -> Any:
        """A root, between the lives that the modes give alone."""
        from scipy.optimize import elementwise

        def excess(log_life: Any, age: Any, gamma: Any) -> Any:
            return np.log(self.log_further_survival(age, np.exp(log_life)) / np.log(gamma)).clip(-50, 50)

        # The whole lasts no longer than any mode, and at least until one has used its equal share of the hazard.
        low = np.log(self._shortest_life(age, gamma ** (1 / len(self.modes)))) - 0.01
        high = np.log(self._shortest_life(age, gamma)) + 0.01
        root = elementwise.find_root(excess, (low, high), args=(age, gamma), tolerances={"xatol": 1e-13, "xrtol": 0})
        return np.exp(root.x)[()]

    @quiet
    def mean_residual_life(self, age: Any) -> Any:
        def guide(ages: Floats) -> Any:
            return np.log(self._shortest_life(ages, 0.5))

        log_means = at_many_ages(self._log_mean, guide, np.ravel(age), _MOST_AGES)
        return np.exp(log_means).reshape(np.shape(age))[()]

    def _log_mean(self, ages: Floats) -> Any:
        """The trapezoid rule in the logarithm of the further life, where the integrand dies away at both ends."""
        low = np.log(self._shortest_life(ages, 0.5)) - 30
        high = np.log(self._shortest_life(ages, 1e-30))
        logs = np.linspace(low, high, _QUADRATURE_POINTS, axis=1)
        integrand = np.exp(logs + self.log_further_survival(ages[:, None], np.exp(logs)))
        return np.log(np.trapezoid(integrand, logs, axis=1))
