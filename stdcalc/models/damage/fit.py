"""Seeking the terms of wear paths that have the greatest likelihood."""

import math
from dataclasses import dataclass, replace

import numpy as np

from stdcalc.models.arrays import Floats
from stdcalc.models.damage.law import FASTEST_DISCRETE_DECAY, Correlation
from stdcalc.models.damage.likelihood import PathFit, Terms, fit_given
from stdcalc.models.damage.paths import Paths
from stdcalc.models.search import climb, maximise

POWERS = ("time_power", "value_power")
# The terms that the paper's model lacks and that enter by test.
EXTRA_TERMS = ("gauge_sd", *POWERS)

# p is sought between these, and λ no farther than this from 1.
LEAST_TIME_POWER = 0.1
GREATEST_TIME_POWER = 6.0
VALUE_POWER_REACH = 10.0

# With more increments than this, the likelihood has one sharp peak, and each evaluation counts.
LONG_PATHS = 5_000

# At the edge of its range, 1 − r is e^−14, and the noise is e^16 times the variance of a step.
_R_REACH = 14.0
_NOISE_REACH = 16.0


@dataclass(frozen=True)
class Form:
    """A model to be fitted: `stated` holds the terms that are not `free`.

    `gauge_sd` is a stated σ, in the unit of the readings. With `may_slow` a power may slow the damage down.
    """

    stated: Terms
    free: tuple[str, ...] = ()
    gauge_sd: float = 0.0
    may_slow: bool = False

    def freeing(self, *names: str) -> "Form":
        return replace(self, free=(*self.free, *(name for name in names if name not in self.free)))


def fit_on_grid(paths: Paths, form: Form) -> PathFit:
    """For the paper's model, with up to two parameters of the correlation. A fine grid finds the highest peak."""
    correlation = form.stated.correlation
    slowest = math.log(1e-3 / paths.span)
    fastest = math.log(20 / paths.typical_step)
    # r is searched as −ln(1 − r), α as its logarithm; a faster β than this would look like a slower one.
    ranges = {
        "r": (0.0, _R_REACH),
        "alpha": (slowest, fastest),
        "beta": (0.01 / paths.span, math.pi / paths.typical_step),
    }
    if correlation.model == "gaussian":
        ranges["alpha"] = (2 * slowest, 2 * fastest)
    if correlation.model == "exponential":
        ranges["alpha"] = (min(slowest, 0), math.log(FASTEST_DISCRETE_DECAY))

    def at(point: Floats) -> PathFit:
        found = dict(zip(form.free, map(float, point), strict=True))
        sought = replace(
            correlation,
            r=abs(math.expm1(-found["r"])) if "r" in found else correlation.r,
            alpha=math.exp(found["alpha"]) if "alpha" in found else correlation.alpha,
            beta=found.get("beta", correlation.beta),
        )
        return fit_given(paths, replace(form.stated, correlation=sought))

    point = np.array([])
    if form.free:
        point = maximise(lambda x: at(x).log_likelihood, [ranges[name] for name in form.free])
    at_edge = tuple(name for name, x in zip(form.free, point, strict=True) if x in ranges[name])
    found = at(point)
    found_at = _SearchSpace(paths, form).coordinates_of(found.correlation)
    return replace(found, free=form.free, at_edge=at_edge, found_at=found_at)


def fit(paths: Paths, form: Form, near: PathFit | None = None) -> PathFit:
    """For any terms, in few evaluations of the likelihood. `near` is the fit of a like model, to start from."""
    space = _SearchSpace(paths, form)
    ranges = [space.range_of(name) for name in space.names]
    known = near.found_at if near else {}
    point = np.array([])
    if ranges:
        start = np.array([known.get(name, space.start_of(name)) for name in space.names])
        # Short paths can have several peaks, and are cheap to scan.
        is_long = paths.count > LONG_PATHS
        point = climb(
            lambda x: space.fit_at(x).log_likelihood,
            ranges,
            start,
            near=[index for index, name in enumerate(space.names) if is_long and name in known],
            roughly=is_long,
        )
    found_at = dict(zip(space.names, map(float, point), strict=True))
    at_edge = tuple(name for name in form.free if found_at[name] in space.range_of(name))
    return replace(space.fit_at(point), free=form.free, at_edge=at_edge, found_at=found_at)


def _value_power_scale(paths: Paths) -> float:
    """ln of the greatest reading over the least: a change of λ by 1 bends the paths by about this much."""
    return max(math.log(paths.readings.max() / paths.readings.min()), 0.05)


class _SearchSpace:
    """Coordinates in which the likelihood is about equally curved, whatever the block and the powers are.

    With T for the length of the paths on the clock, they are:
        r            ln(1 + Tr/(1 − r))
        alpha        ln αT; for `gaussian`, ln √α·T
        beta         β times a typical step
        gauge_sd     ln(1 + σ²/(ρV)), with V of a typical step and ρ the paths' roughness
        time_power   ln p
        value_power  ±(1 − λ)·ln(greatest reading/least), positive if the damage speeds up

    A stated σ ties S to the noise ratio σ²/S², so that ratio is then sought in place of S.
    """

    def __init__(self, paths: Paths, form: Form) -> None:
        self._paths = paths
        self._form = form
        self._steps_in_span = paths.steps_in_span
        # Smooth paths have a noise, and a 1 − r, far below the usual.
        self._further_reach = -math.log(paths.roughness)
        self.names = (*form.free, "gauge_sd") if form.gauge_sd else form.free

    def range_of(self, name: str) -> tuple[float, float]:
        may_slow = self._form.may_slow
        match name:
            case "r":
                return 0.0, _R_REACH + math.log(self._steps_in_span) + self._further_reach
            case "alpha":
                return math.log(1e-3), math.log(20 * self._steps_in_span)
            case "beta":
                return 0.01 / self._steps_in_span, math.pi
            case "gauge_sd":
                return (1e-12 if self._form.gauge_sd else 0.0), _NOISE_REACH + self._further_reach
            case "time_power":
                return (math.log(LEAST_TIME_POWER) if may_slow else 0.0), math.log(GREATEST_TIME_POWER)
        reach = VALUE_POWER_REACH * _value_power_scale(self._paths)
        return (-reach if may_slow else 0.0), reach

    def start_of(self, name: str) -> float:
        usual = {"r": 1.0, "alpha": math.log(self._steps_in_span), "beta": 0.5, "gauge_sd": 0.5}
        return usual.get(name, 0.0)

    def coordinates_of(self, correlation: Correlation) -> dict[str, float]:
        """Of the free parameters, for p = 1."""
        span = self._paths.span
        decay = math.sqrt(correlation.alpha) if correlation.model == "gaussian" else correlation.alpha
        coordinates = {
            "r": math.log1p(span * correlation.r / max(1 - correlation.r, 1e-300)),
            "alpha": math.log(max(decay * span, 1e-300)),
            "beta": correlation.beta * span / self._steps_in_span,
        }
        return {name: coordinates[name] for name in self.names}

    def fit_at(self, point: Floats) -> PathFit:
        found = dict(zip(self.names, map(float, point), strict=True))
        terms = self._form.stated
        if "time_power" in found:
            terms = replace(terms, time_power=math.exp(found["time_power"]))
        if "value_power" in found:
            speeding = found["value_power"] / _value_power_scale(self._paths)
            terms = replace(terms, value_power=1 - self._paths.direction * speeding)
        span = self._paths.span**terms.time_power
        terms = replace(terms, correlation=self._correlation(found, span))
        if "gauge_sd" not in found:
            return fit_given(self._paths, terms)
        step_variance = float(terms.correlation.variance(span / self._steps_in_span))
        noise = math.expm1(found["gauge_sd"]) * self._paths.roughness * step_variance
        sd = self._form.gauge_sd / math.sqrt(noise) if self._form.gauge_sd else None
        return fit_given(self._paths, replace(terms, noise=noise), sd)

    def _correlation(self, found: dict[str, float], span: float) -> Correlation:
        correlation = self._form.stated.correlation
        if "r" in found:
            odds = math.expm1(found["r"]) / span
            correlation = replace(correlation, r=odds / (1 + odds))
        if "alpha" in found:
            alpha = math.exp(found["alpha"]) / span
            if correlation.model == "gaussian":
                alpha = alpha**2
            if correlation.model == "exponential":
                alpha = min(alpha, FASTEST_DISCRETE_DECAY)
            correlation = replace(correlation, alpha=alpha)
        if "beta" in found:
            correlation = replace(correlation, beta=found["beta"] * self._steps_in_span / span)
        return correlation
