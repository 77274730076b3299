"""Ways in which the units can fail to be a sample of one normal population. Time is in blocks."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from stdcalc.models.arrays import Floats, Indices, quiet
from stdcalc.models.damage.law import DamageLaw
from stdcalc.models.damage.likelihood import PathFit, UnitRates, starts
from stdcalc.models.damage.misfits import Misfit, bonferroni, misfit_against, risk_factor
from stdcalc.models.damage.outlook import Outlook
from stdcalc.models.damage.paths import Paths, gauge_step
from stdcalc.models.normality import LEAST_FOR_SKEWNESS, shifted_gamma_tail, skewness_score


@dataclass(frozen=True)
class _Projections:
    """For each unit with an increment: its start, its own rate, its damage at some age by those two, and a weight."""

    starts: Floats
    rates: Floats
    damage: Floats
    weights: Floats

    @property
    def residuals(self) -> Floats:
        return np.asarray(self.damage - np.average(self.damage, weights=self.weights))

    @property
    def scores(self) -> Floats:
        """The residuals over their own deviations."""
        return np.asarray(self.residuals * np.sqrt(self.weights / (1 - self.weights / self.weights.sum())))


def _projections(paths: Paths, fit: PathFit, law: DamageLaw, age: float) -> _Projections:
    units = UnitRates.of(paths, fit.terms)
    tau = law.clock.at(age) or law.limit / law.mean
    own_starts = starts(paths, fit.terms, fit.mean)[paths.moving]
    variances = law.start_sd**2 + fit.gauge_sd**2 + (fit.sd * tau) ** 2 / units.weights(fit.correlation.r)
    return _Projections(own_starts, units.rates, own_starts + units.rates * tau, 1 / variances)


@quiet
def fast_unit(paths: Paths, fit: PathFit, law: DamageLaw, ages: Sequence[float]) -> Misfit:
    """Whether one unit heads for the limit faster than the scatter of the others allows (Grubbs's test).

    The risk is the share of the measured units that their own paths take past the limit, over the fitted share,
    at the worst of the `ages`.
    """
    units = len(paths.moving)
    if units < 4:
        return Misfit()
    projected = _projections(paths, fit, law, ages[0])
    scores = projected.scores
    worst = int(np.argmax(scores))
    others = max(projected.weights @ projected.residuals**2 - scores[worst] ** 2, 0) / (units - 2)
    p_value = special.stdtr(units - 2, -scores[worst] / np.sqrt(others))
    outlook = Outlook(paths, fit)
    own_risks = [special.ndtr(-outlook.reserves_at(age)).mean() for age in ages]
    factor = max(
        risk_factor(-special.ndtri(risk), law.least_reserve(age)) for risk, age in zip(own_risks, ages, strict=True)
    )
    return Misfit(bonferroni(p_value, units), risk_factor=factor, culprit=int(paths.moving[worst]))


@quiet
def skew(paths: Paths, fit: PathFit, law: DamageLaw, ages: Sequence[float]) -> Misfit:
    """Whether the damage that the units head for has a long tail towards the limit.

    The risk is that under a shifted gamma law with the same mean, variance and skewness, at the worst of the `ages`.
    """
    units = len(paths.moving)
    if units < LEAST_FOR_SKEWNESS:
        return Misfit()
    scores = _projections(paths, fit, law, ages[0]).scores
    skewness = float(np.mean((scores - scores.mean()) ** 3) / scores.std() ** 3)
    if not skewness > 1e-3:
        return Misfit()
    reserves = [law.least_reserve(age) for age in ages]
    tails = [shifted_gamma_tail(reserve, skewness) for reserve in reserves]
    factor = max(risk_factor(-special.ndtri(tail), reserve) for tail, reserve in zip(tails, reserves, strict=True))
    return Misfit(float(special.ndtr(-skewness_score(skewness, units))), risk_factor=factor)


@quiet
def start_and_rate(paths: Paths, fit: PathFit, law: DamageLaw, ages: Sequence[float]) -> Misfit:
    """Whether the units that start nearer the limit also wear faster, which widens the scatter of the damage."""
    is_read_at_origin = (paths.measured_starts & (paths.times[paths.first] == paths.origin))[paths.moving]
    projected = _projections(paths, fit, law, ages[0])
    own_starts = projected.starts[is_read_at_origin]
    freedom = len(own_starts) - 2
    if freedom < 2 or not np.ptp(own_starts):
        return Misfit()
    covariances = np.cov(own_starts, projected.rates[is_read_at_origin])
    correlation = min(covariances[0, 1] / np.sqrt(covariances[0, 0] * covariances[1, 1]), 1 - 1e-12)
    if not correlation > 0:
        return Misfit()

    def factor_at(age: float) -> float:
        widening = np.sqrt(1 + 2 * covariances[0, 1] * law.clock.at(age) / law.spread(age) ** 2)
        return risk_factor(law.reserve(age) / widening, law.reserve(age))

    p_value = special.stdtr(freedom, -correlation * math.sqrt(freedom / (1 - correlation**2)))
    return Misfit(float(p_value), risk_factor=max(map(factor_at, ages)))


@dataclass(frozen=True)
class Copies:
    """A `share` of the units repeats the increments of another. `pair` is the least likely such two."""

    p_value: float = 1.0
    share: float = 0.0
    pair: tuple[int, int] = (0, 0)


def copies(paths: Paths, fit: PathFit) -> Copies:
    """Whether two units have the same increments, beyond what a coarse gauge explains.

    The chance that a unit repeats one increment of another is its density under the fit, times the gauge's step.
    """
    first_with: dict[bytes, int] = {}
    pairs = []
    size = np.abs(paths.readings).max()
    for unit in map(int, paths.moving):
        increments = np.round(np.diff(paths.paths[unit].readings) / size, 10) + 0.0
        if increments.any() and (first := first_with.setdefault(increments.tobytes(), unit)) != unit:
            pairs.append((first, unit))
    if not pairs:
        return Copies()

    def log_chance(pair: tuple[int, int]) -> float:
        readings = paths.paths[pair[0]].readings
        step = gauge_step(np.diff(readings))
        # Where rounding is all the scatter, the normal density understates that chance; a factor of e covers it.
        return (len(readings) - 1) * min(fit.log_likelihood / paths.count + math.log(step) + 1, 0)

    worst = min(pairs, key=log_chance)
    p_value = bonferroni(math.exp(log_chance(worst)), math.comb(len(paths.moving), 2))
    return Copies(p_value, len(pairs) / len(paths.moving), worst)


@quiet
def worst_group(paths: Paths, fit: PathFit, law: DamageLaw, groups: Indices, age: float) -> Misfit:
    """Whether groups of units differ in where their paths lead by `age`: a weighted analysis of variance.

    The worst group's law has its own mean start and rate, and the scatter that is left within the groups.
    """
    projected = _projections(paths, fit, law, age)
    present, member = np.unique(groups[paths.moving], return_inverse=True)
    within_freedom = len(member) - len(present)
    if len(present) < 2 or within_freedom < 1:
        return Misfit()
    weights = projected.weights

    def group_means(values: Floats) -> Floats:
        return np.bincount(member, weights * values) / np.bincount(member, weights)

    means = group_means(projected.damage)
    total = weights @ projected.residuals**2
    within = weights @ (projected.damage - means[member]) ** 2
    ratio = (total - within) / (len(present) - 1) / (within / within_freedom)
    p_value = special.fdtrc(len(present) - 1, within_freedom, max(ratio, 0))

    worst = int(np.argmax(means))
    narrowing = math.sqrt(np.nan_to_num(within / within_freedom / (total / (len(member) - 1)), nan=1.0)) or 1e-9
    own = replace(
        law,
        limit=law.limit - (group_means(projected.starts)[worst] - projected.starts.mean()),
        mean=group_means(projected.rates)[worst],
        sd=law.sd * narrowing,
        start_sd=law.start_sd * narrowing,
    )
    return replace(misfit_against(law, own, [age], bonferroni(p_value, 1)), culprit=int(present[worst]))
