"""The likelihood of wear paths under g(y) = a + B(nᵖ) + ε, where B is the damage sum of Rykunich-D.

Damage is in the scale of `Paths.damage`. m and S have closed forms once the terms are known.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from stdcalc.models.arrays import Floats, quiet
from stdcalc.models.damage.akaike import Candidate
from stdcalc.models.damage.covariance import covariance
from stdcalc.models.damage.law import Clock, Correlation, DamageLaw
from stdcalc.models.damage.paths import Paths


@dataclass(frozen=True)
class Terms:
    """All that shapes the paths, but for m and S. `noise` is σ²/S², and the powers are p and λ."""

    correlation: Correlation = field(default_factory=Correlation)
    noise: float = 0.0
    time_power: float = 1.0
    value_power: float = 1.0


@dataclass(frozen=True)
class PathFit(Candidate):
    """`free` names the fitted terms, and `at_edge` those of them that lie at an end of their range.

    `found_at` is where the search ended, in its own coordinates; the search for a like model starts there.
    """

    terms: Terms
    mean: float
    sd: float
    log_likelihood: float
    free: tuple[str, ...] = ()
    at_edge: tuple[str, ...] = ()
    found_at: Mapping[str, float] = field(default_factory=dict)

    @property
    def correlation(self) -> Correlation:
        return self.terms.correlation

    @property
    def is_straight(self) -> bool:
        """Whether r went as near to 1 as the search allows with no noise to help: the paths do not waver at all."""
        return "r" in self.at_edge and self.correlation.r > 0.5 and not (self.terms.noise or self.correlation.alpha)

    @property
    def gauge_sd(self) -> float:
        return self.sd * math.sqrt(self.terms.noise)


@dataclass(frozen=True)
class UnitRates:
    """The paths under given terms, reduced to what the likelihood needs.

    `rates` are the units' own rates by generalised least squares, and `information` is S² over the variance of each.
    Both leave out a unit that has no increment. `within` is the weighted sum of squares about those rates.
    """

    rates: Floats
    information: Floats
    within: float
    log_determinant: float

    @classmethod
    def of(cls, paths: Paths, terms: Terms) -> "UnitRates":
        """Raises `LinAlgError` if the terms make the covariance singular."""
        parts = [Increments(part, terms).unit_rates() for part in paths.parts]
        return cls(
            rates=np.concatenate([part.rates for part in parts]),
            information=np.concatenate([part.information for part in parts]),
            within=sum(part.within for part in parts),
            log_determinant=sum(part.log_determinant for part in parts),
        )

    def weights(self, r: float) -> Floats:
        """S² over the variance of each unit's rate about m."""
        return self.information / (1 + r * self.information)


class Increments:
    """The damage between inspections, with its covariance. Raises `LinAlgError` if that is singular."""

    def __init__(self, paths: Paths, terms: Terms) -> None:
        self.paths = paths
        self.terms = terms
        self.clock = Clock(terms.time_power, paths.origin)
        self.steps = paths.clock_steps(terms.time_power)
        self.damage = paths.damage_steps(terms.value_power)
        self._covariance = covariance(paths, self.clock, self.steps, terms.correlation, terms.noise)
        self._solved_steps = self._covariance.solve(self.steps)
        self._information = paths.unit_sums(self._solved_steps * self.steps)

    def unit_rates(self) -> UnitRates:
        paths = self.paths
        rates = paths.unit_sums(self._solved_steps * self.damage) / np.maximum(self._information, 1e-300)
        residuals = self.damage - paths.for_increments(rates) * self.steps
        within = float(residuals @ self._covariance.solve(residuals))
        return UnitRates(rates[paths.moving], self._information[paths.moving], within, self._covariance.log_determinant)

    def solve(self, column: Floats) -> Floats:
        """The inverse of the whole covariance, per S², times a number for each increment."""
        r = self.terms.correlation.r
        lasting = r * self.paths.unit_sums(self._solved_steps * column) / (1 + r * self._information)
        return self._covariance.solve(column) - self.paths.for_increments(lasting) * self._solved_steps

    def deviations(self, fit: PathFit) -> Floats:
        """Of each increment by itself."""
        return np.asarray(fit.sd * np.sqrt(self.terms.correlation.variance(self.steps) + 2 * self.terms.noise))

    def scores(self, fit: PathFit) -> Floats:
        """Each increment's distance from its fitted mean, in deviations."""
        return (self.damage - fit.mean * self.steps) / self.deviations(fit)

    def model_correlation(self, count: int) -> Floats:
        """Between increments of the median length that lie 0, 1, … inspections apart, as the gauge reads them."""
        step = float(np.median(self.steps))
        variance = self.terms.correlation.variance(step)
        noise = self.terms.noise * np.r_[2, -1, np.zeros(count)][:count]
        return np.asarray(
            (variance * self.terms.correlation.of_steps(step, count) + noise) / (variance + 2 * self.terms.noise)
        )


@quiet
def fit_given(paths: Paths, terms: Terms, sd: float | None = None) -> PathFit:
    """m, and S unless it is given, by maximum likelihood. That is −inf where the terms make the paths impossible.

    The increments are jointly normal, and each unit's first reading is taken as given. The lasting correlation r adds
    a matrix of rank one for each unit, so it acts only through the units' own rates, as in a one-way random model.
    """
    try:
        units = UnitRates.of(paths, terms)
    except np.linalg.LinAlgError:
        return PathFit(terms, math.nan, math.nan, -math.inf)
    r = terms.correlation.r
    weights = units.weights(r)
    mean = float(weights @ units.rates / weights.sum())
    squares = units.within + weights @ (units.rates - mean) ** 2
    variance = squares / paths.count if sd is None else np.float64(sd) ** 2
    log_determinant = units.log_determinant + np.log1p(r * units.information).sum()
    deviance = paths.count * np.log(2 * math.pi * variance) + squares / variance + log_determinant
    value = paths.log_jacobian(terms.value_power) - float(deviance) / 2
    return PathFit(terms, mean, float(np.sqrt(variance)), value if math.isfinite(value) else -math.inf)


def starts(paths: Paths, terms: Terms, mean: float) -> Floats:
    """Each unit's damage at the origin. A unit first read after it is taken back along the mean path."""
    late = Clock(terms.time_power, paths.origin).at(paths.times[paths.first])
    return np.asarray(paths.damage(paths.readings[paths.first], terms.value_power) - mean * late)


def start_variance(paths: Paths, fit: PathFit) -> float:
    """The sample variance of the measured starts, the gauge's noise included; 0 if fewer than two differ."""
    measured = starts(paths, fit.terms, fit.mean)[paths.measured_starts]
    return float(measured.var(ddof=1)) if len(np.unique(measured)) > 1 else 0.0


def fitted_law(paths: Paths, fit: PathFit, start_sd: float | None = None) -> DamageLaw:
    """The law of life. The scatter of the starts is estimated unless it is given; the gauge's noise fails no part."""
    terms = fit.terms
    if start_sd is None:
        start_sd = math.sqrt(max(start_variance(paths, fit) - fit.gauge_sd**2, 0))
    limit = float(paths.damage(paths.threshold, terms.value_power) - starts(paths, terms, fit.mean).mean())
    return DamageLaw(limit, fit.mean, fit.sd, terms.correlation, start_sd, Clock(terms.time_power, paths.origin))
