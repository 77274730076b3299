"""How a likelihood would change if the sample were a little different: the φ(θ) that the modified root r* needs.

φ has a component for each axis of the fit's standard errors.
"""

from abc import ABC, abstractmethod
from dataclasses import replace
from typing import Any

import numpy as np

from stdcalc.models.arrays import Floats
from stdcalc.models.life.fit import Fit
from stdcalc.models.life.likelihood import Likelihood

# In standard errors.
_SHIFT = 1e-3
# Against the exact bounds of a normal sample, r* falls short by about this share divided by the number of failures.
# Where that number is random, its steps already put the bounds on the safe side.
_SHORTFALL = 0.3


class SampleSpace(ABC):
    # |∂φ/∂θ| at the maximum.
    determinant: float
    # The share by which U(q) is raised for what r* itself leaves uncorrected.
    allowance: float = 0.0

    @abstractmethod
    def phi(self, p: Floats, q: Floats) -> Any:
        """By component, then in the shape of p and q; up to a constant."""


def sample_space(fit: Fit, axes: Floats) -> SampleSpace:
    """The columns of `axes` are steps of one standard error."""
    records = fit.likelihood.records
    is_exact = not records.is_interval.any() and not records.entry.any()
    stops_at_failures = is_exact and np.isin(records.time[~records.failed], records.time[records.failed]).all()
    return _MovingTimes(fit, axes) if stops_at_failures else _Scores(fit, axes)


class _MovingTimes(SampleSpace):
    """Fraser and Reid's φ, for a test that ran until all units had failed or was stopped at a failure.

    Another such sample has the same number of failures at other times: each time keeps its probability as the
    parameters move, and φ is the likelihood's derivative along that movement.
    """

    def __init__(self, fit: Fit, axes: Floats) -> None:
        likelihood = fit.likelihood
        records = likelihood.records
        form = likelihood.form
        p, q = fit.point
        x = form.regressors(records.time / likelihood.unit)
        log_survival = form.log_survival(p, q, x)
        slopes = form.survival_slopes(p, q, x, log_survival)
        hazard_by_log_time = np.exp(form.log_density(p, q, x) - log_survival)
        movements = np.einsum("in,ij->jn", [slopes.p, slopes.q], axes) / hazard_by_log_time

        def moved(log_shift: Floats) -> Likelihood:
            times = records.time * np.exp(log_shift)
            return Likelihood(fit.name, replace(records, time=times, last_good=times), likelihood.unit)

        self.allowance = _SHORTFALL / records.failures
        self._pairs = [(moved(_SHIFT * movement), moved(-_SHIFT * movement)) for movement in movements]
        gradients = [
            later.derivatives(fit.point).gradient - earlier.derivatives(fit.point).gradient
            for later, earlier in self._pairs
        ]
        self.determinant = abs(float(np.linalg.det(np.array(gradients) @ axes / (2 * _SHIFT))))

    def phi(self, p: Floats, q: Floats) -> Any:
        return np.array([later.values(p, q) - earlier.values(p, q) for later, earlier in self._pairs]) / (2 * _SHIFT)


class _Scores(SampleSpace):
    """Severini's empirical φ(θ) = Σ ℓᵢ(θ) sᵢ(θ̂), for independent records with a random number of failures."""

    def __init__(self, fit: Fit, axes: Floats) -> None:
        self._likelihood = fit.likelihood
        scores = np.einsum("ni,ij->nj", fit.likelihood.scores(fit.point), axes)
        self._weights = fit.likelihood.records.count[:, None] * scores
        self.determinant = float(np.linalg.det(np.einsum("ni,nj->ij", self._weights, scores)))

    def phi(self, p: Floats, q: Floats) -> Any:
        return np.einsum("...n,ni->i...", self._likelihood.by_row(p, q), self._weights)
