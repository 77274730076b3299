"""What each unit's own path says of its future: the normal law of its further damage, given its increments."""

from collections.abc import Callable

import numpy as np

from stdcalc.models.arrays import Floats, quiet
from stdcalc.models.damage.likelihood import Increments, PathFit
from stdcalc.models.damage.paths import Paths

_DOUBLINGS = 24
_HALVINGS = 40


class Outlook:
    """The fitted terms are taken as exact. A unit that has been read past the threshold has failed for good."""

    def __init__(self, paths: Paths, fit: PathFit) -> None:
        self._paths = paths
        self._fit = fit
        self._increments = Increments(paths, fit.terms)
        self._clock = self._increments.clock
        taus = self._clock.at(paths.times)
        self._last_tau = taus[paths.last]
        self._unit_of_reading = np.repeat(np.arange(paths.units), paths.increment_counts + 1)
        self._ago = self._last_tau[self._unit_of_reading] - taus
        self._past_variance = fit.terms.correlation.variance(self._ago)
        self._is_last = np.isin(paths.ends, paths.last)
        self._solved_residuals = self._increments.solve(self._increments.damage - fit.mean * self._increments.steps)

        power = fit.terms.value_power
        self._remaining = paths.damage(paths.threshold, power) - paths.damage(paths.readings[paths.last], power)
        self.has_failed = np.isfinite(paths.crossing_times)

    @quiet
    def _reserves(self, further: Floats) -> Floats:
        """After a further time on the clock for each unit.

        By the conditional normal law: with c the covariances below and C those of the increments, the further damage
        has the mean mτ + c′C⁻¹(residuals), and its variance is less by c′C⁻¹c.
        """
        paths = self._paths
        terms = self._fit.terms
        variance = terms.correlation.variance
        # The covariance of each increment with the way from the last reading to the true damage to come.
        covariances = -paths.differences(variance(self._ago + further[self._unit_of_reading]) - self._past_variance) / 2
        covariances -= terms.noise * self._is_last
        expected = self._fit.mean * further + paths.unit_sums(covariances * self._solved_residuals)
        unexplained = (
            variance(further) + terms.noise - paths.unit_sums(covariances * self._increments.solve(covariances))
        )
        return np.asarray((self._remaining - expected) / (self._fit.sd * np.sqrt(np.maximum(unexplained, 1e-300))))

    def reserves_at(self, n: float) -> Floats:
        """At the age of n blocks: −inf for a unit that had failed by then, inf for one that was read sound later."""
        further = self._clock.at(n) - self._last_tau
        reserves = np.where(further > 0, self._reserves(np.maximum(further, 0)), np.inf)
        return np.where(self.has_failed, np.where(self._paths.crossing_times <= n, -np.inf, np.inf), reserves)

    @quiet
    def residual_lives(self, reserve: float) -> Floats:
        """The further blocks until each unit's reserve falls to this; NaN if its path does not lead there."""
        guess = np.abs(self._remaining) / self._fit.mean
        further = _first_fall(lambda taus: np.where(self.has_failed, -1, self._reserves(taus) - reserve), guess)
        lives = self._clock.blocks(self._last_tau + further) - self._paths.times[self._paths.last]
        is_spent = self.has_failed | (further < 1e-12 * guess)
        return np.where(is_spent, 0.0, np.maximum(lives, 0))


def _first_fall(excess: Callable[[Floats], Floats], guess: Floats) -> Floats:
    """Where `excess` first turns negative, by doubling and then bisection; NaN if not within 10⁴ guesses."""
    low = np.zeros(len(guess))
    high = guess / 1024 + 1e-300
    for _ in range(_DOUBLINGS):
        is_ahead = excess(high) > 0
        if not is_ahead.any():
            break
        low = np.where(is_ahead, high, low)
        high = np.where(is_ahead, 2 * high, high)
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        is_before = excess(middle) > 0
        low = np.where(is_before, middle, low)
        high = np.where(is_before, high, middle)
    return np.where(is_ahead, np.nan, high)
