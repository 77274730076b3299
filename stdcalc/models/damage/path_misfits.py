"""Ways in which the course of wear paths can contradict their fit. Time is in blocks."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from stdcalc.models.arrays import Floats, quiet
from stdcalc.models.damage.increments import IncrementLaw
from stdcalc.models.damage.law import DamageLaw
from stdcalc.models.damage.likelihood import Increments, PathFit
from stdcalc.models.damage.misfits import Excess, Misfit, bonferroni, excess_failures
from stdcalc.models.damage.paths import Paths, gauge_step

# A knee is sought at this share of the paths' length.
_KNEE = 0.8
# A reading may pass the threshold by this many deviations of the gauge before the part does.
_NOISE_MARGIN = 3


@dataclass(frozen=True)
class _Regression:
    """The mean path m·τ + c·x(τ), and Student's t of c."""

    mean: float
    coefficient: float
    t: float


@quiet
def _regress(increments: Increments, at_readings: Floats) -> _Regression:
    """Generalised least squares under the fitted covariance. `at_readings` is x at each reading."""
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
    return Misfit(bonferroni(special.stdtr(paths.count - 2, -t), 2), life_loss=float(loss))


@quiet
def runaway(paths: Paths, fit: PathFit) -> Misfit:
    """Whether one unit speeds up in the last fifth of its own path. The loss is that of its residual life."""
    increments = Increments(paths, fit.terms)
    taus = increments.clock.at(paths.times)
    knees = np.repeat(_KNEE**fit.terms.time_power * taus[paths.last], paths.increment_counts + 1)
    late_steps = paths.differences(np.maximum(taus - knees, 0))
    solved = increments.solve(late_steps)
    residuals = increments.damage - fit.mean * increments.steps
    information = paths.unit_sums(solved * late_steps)
    extra_rates = paths.unit_sums(solved * residuals) / information

    is_tested = paths.increment_counts >= 3
    scores = np.where(is_tested, extra_rates * np.sqrt(information), 0)
    worst = int(np.argmax(scores))
    freedom = paths.count - 2
    if scores[worst] <= 0 or freedom < 2:
        return Misfit()
    others = max(residuals @ increments.solve(residuals) - scores[worst] ** 2, 1e-12 * scores[worst] ** 2) / freedom
    by_student = special.stdtr(freedom, -scores[worst] / math.sqrt(others))
    # Skewed increments give a large one now and then, and the sum of many forgives it.
    final_rate = fit.mean + extra_rates[worst]
    by_gamma = IncrementLaw("gamma", fit.mean, math.sqrt(others / information[worst])).exceeds(final_rate)
    p_value = bonferroni(max(by_student, float(by_gamma)), int(is_tested.sum()))
    return Misfit(p_value, life_loss=float(1 - fit.mean / final_rate), culprit=worst)


def excess_crossings(paths: Paths, fit: PathFit, law: DamageLaw, ages: Sequence[float]) -> Excess:
    """Whether more units were read past the threshold than the law allows, given the gauge's noise."""
    crossed = np.isfinite(paths.crossing_times)
    times = np.minimum(paths.crossing_times, paths.times[paths.last])
    as_read = replace(law, limit=law.limit - _NOISE_MARGIN * fit.gauge_sd)
    return excess_failures(as_read, times, crossed.astype(float), np.ones(paths.units), [*ages, math.inf])


@quiet
def jump_back(paths: Paths) -> Misfit:
    """Whether a path retreats as after a repair. The loss is the share of its unit's wear that the retreat hides.

    A reset would spoil any fit, so the yardstick is not the fit but the scatter about the median rate.
    """
    damage = paths.damage(paths.readings)
    increments = paths.differences(damage)
    steps = paths.differences(paths.times)
    scores = (increments - np.median(increments / steps) * steps) / np.sqrt(np.maximum(steps, paths.typical_step))
    worst = int(np.argmin(np.where(increments < 0, scores, np.inf)))
    if increments[worst] >= 0:
        return Misfit()
    # A coarse gauge shows no scatter at all, and then its own step is the yardstick.
    rounding = gauge_step(increments) / math.sqrt(6 * paths.typical_step)

    def p_value_against(others: Floats, freedom: int) -> float:
        yardstick = max(math.sqrt(np.mean(others**2)), rounding) if len(others) else rounding
        return float(special.stdtr(max(freedom, 1), scores[worst] / yardstick))

    # The first is the sharper test of one reset; the second holds where there are several.
    p_value = min(
        p_value_against(np.delete(scores, worst), paths.count - 2),
        p_value_against(scores[scores > 1e-9 * rounding], (paths.count - 1) // 2),
    )
    unit = paths.unit[worst]
    wear = np.ptp(damage[paths.first[unit] : paths.last[unit] + 1])
    time = float(paths.times[paths.ends[worst]])
    loss = float(-increments[worst] / wear)
    return Misfit(bonferroni(p_value, 2 * paths.count), life_loss=loss, culprit=int(unit), time=time)
