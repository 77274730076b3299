"""Ways in which wear paths can contradict the model fitted to them. Time is in blocks.

Each test gives a one-sided p-value, already multiplied by the number of places at which it looked, and says how much
the misfit matters.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from stdcalc.models import damage_fit
from stdcalc.models.arrays import Floats, Indices, quiet
from stdcalc.models.damage import PARAMETERS, Correlation, DamageLaw
from stdcalc.models.damage_choice import Question
from stdcalc.models.damage_fit import POWERS, Form
from stdcalc.models.damage_likelihood import Increments, PathFit, UnitRates, fitted_law, start_variance, starts
from stdcalc.models.damage_paths import Paths
from stdcalc.models.damage_units import Outlook

# A knee is sought at this share of the paths' length.
_KNEE = 0.8
# A reading may pass the threshold by this many deviations of the gauge before the part does.
_NOISE_MARGIN = 3


@dataclass(frozen=True)
class Misfit:
    """`life_loss` is the share by which the better description shortens a life, and `risk_factor` is the factor by
    which it raises a probability of failure. `culprit` is the index of a unit or a group, and `time` the place."""

    p_value: float = 1.0
    life_loss: float = 0.0
    risk_factor: float = 1.0
    culprit: int = 0
    time: float = 0.0


def _shared(p_value: float, looks: int) -> float:
    return min(p_value * looks, 1.0) if math.isfinite(p_value) else 1.0


def risk_factor(worse_reserve: float, reserve: float) -> float:
    """The ratio of the two probabilities of failure, kept within what a report can print."""
    log_ratio = np.nan_to_num(special.log_ndtr(-worse_reserve) - special.log_ndtr(-reserve))
    return math.exp(np.clip(log_ratio, -20, 20))


def ratio_p_value(gain: float, more_parameters: int) -> float:
    """Of a gain in log-likelihood."""
    return float(special.chdtrc(max(more_parameters, 1), 2 * max(np.nan_to_num(gain), 0)))


def against(law: DamageLaw, better: DamageLaw, ages: Sequence[float], p_value: float) -> Misfit:
    """How much less safe the `better` description is than the law: in its median, and at the worst of the ages."""
    if not (better.mean > 0 and better.limit > 0):
        return Misfit(p_value)
    factor = max(risk_factor(better.least_reserve(age), law.least_reserve(age)) for age in ages)
    return Misfit(p_value, max(round(1 - better.median / law.median, 6), 0.0), factor)


@dataclass(frozen=True)
class _Regression:
    """The mean path m·τ + c·x(τ), and Student's t of c."""

    mean: float
    coefficient: float
    t: float


@quiet
def _regress(increments: Increments, at_readings: Floats) -> _Regression:
    design = np.array([increments.steps, increments.paths.differences(at_readings)])
    solved = np.array([increments.solve(column) for column in design])
    information = solved @ design.T
    freedom = increments.paths.count - 2
    if freedom < 1 or not np.linalg.det(information) > 1e-10 * information[0, 0] * information[1, 1]:
        return _Regression(math.nan, 0.0, 0.0)
    coefficients = np.linalg.solve(information, solved @ increments.damage)
    residuals = increments.damage - coefficients @ design
    variance = residuals @ increments.solve(residuals) / freedom
    t = coefficients[1] / np.sqrt(np.linalg.inv(information)[1, 1] * max(variance, 0))
    return _Regression(float(coefficients[0]), float(coefficients[1]), float(np.nan_to_num(t)))


def curvature_p_value(paths: Paths, fit: PathFit) -> float:
    """Two-sided, of a quadratic term in the mean path."""
    increments = Increments(paths, fit.terms)
    t = _regress(increments, increments.clock.at(paths.times) ** 2).t
    return float(2 * special.stdtr(max(paths.count - 2, 1), -abs(t)))


def bend(paths: Paths, fit: PathFit, law: DamageLaw) -> Misfit:
    """Whether the residuals still turn towards the limit: steadily, or at a knee near the end.

    The loss is that of the median life if the bend goes on, or that of a residual life at the final rate.
    """
    increments = Increments(paths, fit.terms)
    taus = increments.clock.at(paths.times)
    end = float(taus.max())
    knee = _KNEE**fit.terms.time_power * end
    steady = _regress(increments, taus**2 / end)
    sudden = _regress(increments, np.maximum(taus - knee, 0))
    t = max(steady.t, sudden.t)
    if t <= 0:
        return Misfit()
    if steady.t >= sudden.t:
        final_rate = steady.mean + 2 * steady.coefficient
        root = math.sqrt(steady.mean**2 + 4 * steady.coefficient * law.limit / end)
        median = end * (root - steady.mean) / (2 * steady.coefficient)
        loss = 1 - law.clock.blocks(median) / law.median
    else:
        final_rate = sudden.mean + sudden.coefficient
        loss = 0.0
    loss = max(loss, 1 - fit.mean / max(final_rate, fit.mean))
    return Misfit(_shared(special.stdtr(paths.count - 2, -t), 2), life_loss=float(loss))


@dataclass(frozen=True)
class Excess:
    """By the age `time`, `observed` units had failed, where the fit allows `expected`."""

    p_value: float = 1.0
    observed: int = 0
    expected: float = 0.0
    time: float = 0.0

    @property
    def risk_factor(self) -> float:
        return self.observed / max(self.expected, 1e-9) if self.observed else 1.0


def excess_failures(law: DamageLaw, times: Floats, failed: Floats, counts: Floats, ages: Sequence[float]) -> Excess:
    """The exact Poisson test of the failures against the fitted cumulative hazard, summed over the units at risk.

    It looks at each of the `ages`, and at the first failure. `failed` is the number that failed of `counts` at `times`.
    """
    if not failed.any():
        return Excess()
    looks = {min(age, float(times.max())) for age in (*ages, times[failed > 0].min()) if age > 0}
    worst = Excess()
    for age in sorted(looks):
        observed = int(failed[times <= age].sum())
        expected = float(counts @ -special.log_ndtr(law.reserve(np.minimum(times, age))))
        p_value = _shared(special.gammainc(observed, expected), len(looks)) if observed else 1.0
        if p_value <= worst.p_value:
            worst = Excess(p_value, observed, expected, age)
    return worst


def excess_crossings(paths: Paths, fit: PathFit, law: DamageLaw, ages: Sequence[float]) -> Excess:
    crossed = np.isfinite(paths.crossing_times)
    times = np.minimum(paths.crossing_times, paths.times[paths.last])
    as_read = replace(law, limit=law.limit - _NOISE_MARGIN * fit.gauge_sd)
    return excess_failures(as_read, times, crossed.astype(float), np.ones(paths.units), [*ages, math.inf])


@quiet
def jump_back(paths: Paths) -> Misfit:
    """Whether a path retreats as after a repair. The loss is the share of its unit's wear that the retreat hides.

    A reset would spoil any fit, so the yardstick is not the fit but the scatter above the median rate.
    """
    damage = paths.damage(paths.readings)
    increments = paths.differences(damage)
    steps = paths.differences(paths.times)
    scores = (increments - np.median(increments / steps) * steps) / np.sqrt(np.maximum(steps, paths.typical_step))
    worst = int(np.argmin(np.where(increments < 0, scores, np.inf)))
    if increments[worst] >= 0:
        return Misfit()
    # A coarse gauge shows no scatter at all, and then its own step is the yardstick.
    resolution = np.abs(increments[increments != 0]).min() / math.sqrt(12 * paths.typical_step)
    above = scores[scores > 1e-9 * resolution]
    yardstick = max(math.sqrt(np.mean(above**2)), resolution) if len(above) else resolution
    p_value = special.stdtr(max((paths.count - 1) // 2, 1), scores[worst] / yardstick)
    unit = paths.unit[worst]
    wear = np.ptp(damage[paths.first[unit] : paths.last[unit] + 1])
    time = float(paths.times[paths.ends[worst]])
    return Misfit(_shared(p_value, paths.count), float(-increments[worst] / wear), culprit=int(unit), time=time)


@dataclass(frozen=True)
class _Projections:
    """For each unit with an increment: its start, its own rate, its damage at some age by those two, and a weight."""

    starts: Floats
    rates: Floats
    damage: Floats
    weights: Floats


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
    weights = projected.weights
    residuals = projected.damage - np.average(projected.damage, weights=weights)
    scores = residuals * np.sqrt(weights / (1 - weights / weights.sum()))
    worst = int(np.argmax(scores))
    others = max(weights @ residuals**2 - scores[worst] ** 2, 0) / (units - 2)
    p_value = special.stdtr(units - 2, -scores[worst] / np.sqrt(others))
    outlook = Outlook(paths, fit)
    own_risks = [special.ndtr(-outlook.reserves_at(age)).mean() for age in ages]
    factor = max(
        risk_factor(-special.ndtri(risk), law.least_reserve(age)) for risk, age in zip(own_risks, ages, strict=True)
    )
    return Misfit(_shared(p_value, units), risk_factor=factor, culprit=int(paths.moving[worst]))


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
    total = weights @ (projected.damage - np.average(projected.damage, weights=weights)) ** 2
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
    return replace(against(law, own, [age], _shared(p_value, 1)), culprit=int(present[worst]))


def stated_terms(
    paths: Paths, question: Question, fit: PathFit, law: DamageLaw, ages: Sequence[float]
) -> Misfit | None:
    """Whether the paths reject the stated correlation, gauge noise or scatter of the starts; None if none is stated.

    A stated power is not tested here, since one that is too hopeful leaves a bend.
    """
    forms = _freer_forms(paths, question, fit)
    if not forms and question.start_sd is None:
        return None
    p_values = []
    best = fit
    if forms and not paths.is_each_straight:
        best = min((damage_fit.fit(paths, form) for form in forms), key=lambda each: each.aic)
        p_values.append(ratio_p_value(best.log_likelihood - fit.log_likelihood, best.parameters - fit.parameters))
    freedom = int(paths.measured_starts.sum()) - 1
    if question.start_sd is not None and freedom > 0:
        allowed = max(question.start_sd**2 + max(fit.gauge_sd, best.gauge_sd) ** 2, 1e-300)
        p_values.append(float(special.chdtrc(freedom, freedom * start_variance(paths, fit) / allowed)))
    return against(law, fitted_law(paths, best), ages, _shared(min(p_values, default=1.0), max(len(p_values), 1)))


def _freer_forms(paths: Paths, question: Question, fit: PathFit) -> list[Form]:
    """The fitted model with its stated numbers free, and the constant correlation in place of another."""
    correlation = fit.correlation
    others = [term for term in fit.free if term in POWERS]
    is_gauge_stated = "gauge_sd" not in question.by_test
    if is_gauge_stated or "gauge_sd" in fit.free:
        others.append("gauge_sd")
    parameters = [
        name for name in ("r", "alpha", "beta") if name in PARAMETERS[correlation.model] or getattr(correlation, name)
    ]
    if len(paths.moving) < 2 and "r" in parameters:
        parameters.remove("r")
    forms = []
    if is_gauge_stated or not set(parameters) <= set(fit.free):
        forms.append(Form(replace(fit.terms, noise=0.0), (*parameters, *others)))
    if not question.is_auto and correlation.model != "constant" and len(paths.moving) > 1:
        forms.append(Form(replace(fit.terms, correlation=Correlation("constant"), noise=0.0), ("r", *others)))
    return forms
