"""Lower confidence bounds on the life that wear paths show, by generalised pivots. Time is in blocks.

Each draw is a law of life that could have given the paths. The scatter within and between units, the mean rate and
the starts are drawn from their χ² and normal pivots. A power, and the share of the gauge's noise, are drawn in
proportion to the likelihood that is left when those are integrated out. For equal schedules and a known power this is
the usual pivot of the one-way random model. A bound is a quantile of the draws' reserves.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Protocol

import numpy as np

from stdcalc.models.arrays import Floats, quiet
from stdcalc.models.damage import OSCILLATING, Correlation, DamageLaw, root_between
from stdcalc.models.damage_choice import Choice, Question, base_form
from stdcalc.models.damage_fit import (
    GREATEST_TIME_POWER,
    LEAST_TIME_POWER,
    POWERS,
    VALUE_POWER_REACH,
    fit,
)
from stdcalc.models.damage_likelihood import Increments, PathFit, Terms, start_variance, starts
from stdcalc.models.damage_paths import Paths

DRAWS = 10_000
# Fixed, so that the same data always give the same bound.
SEED = 252

# What is less likely than the peak by this logarithm is left out of a grid.
_NEGLIGIBLE = 8.0
_SURELY = 0.995
_POWER_NODES = 25
_NOISE_NODES = 7
_LASTING_NODES = 48


class Draws(Protocol):
    def reserves(self, n: float) -> Floats:
        """Of each drawn law after n blocks."""


@dataclass(frozen=True)
class Bounds:
    """The least that any of the `families` of draws allows at the confidence, and never more than the estimate."""

    estimate: DamageLaw
    families: Sequence[Draws]
    confidence: float

    def reserve(self, n: float) -> float:
        """The lower bound of the reserve, whose Φ is that of the reliability."""
        quantiles = [_quantile(draws.reserves(n), 1 - self.confidence) for draws in self.families]
        return min(self.estimate.least_reserve(n), *quantiles)

    def life(self, reserve: float) -> float:
        """The lower bound of the life at this reserve; 0 if none can be shown, NaN if there is no such life."""
        estimate = self.estimate.life_at_reserve(reserve)
        if not estimate or math.isnan(estimate) or self.reserve(estimate) >= reserve:
            return estimate
        origin = self.estimate.clock.origin
        earliest = origin + 1e-9 * (estimate - origin)
        if self.reserve(earliest) <= reserve:
            return 0.0
        return root_between(lambda n: min(self.reserve(n), 40) - reserve, earliest, estimate)


def _quantile(values: Floats, share: float) -> float:
    rank = int(share * len(values))
    return float(np.partition(values, rank)[rank])


@dataclass(frozen=True)
class _Family:
    """The terms about which laws are drawn, and which of them are free."""

    terms: Terms
    is_r_free: bool
    is_noise_free: bool
    power: str | None
    other_power: str | None


def path_bounds(paths: Paths, question: Question, choice: Choice, law: DamageLaw, confidence: float) -> Bounds | None:
    """None if the paths cannot show how units differ."""
    stated_correlation = question.form.stated.correlation
    is_r_free = question.is_auto or "r" in question.form.free or _may_also_last(stated_correlation)
    if is_r_free and len(paths.moving) < 2:
        return None
    fits = [choice.chosen]
    # A correlation that fades slowly looks like one that lasts, and promises less scatter.
    if question.is_auto and choice.chosen.terms.correlation.alpha:
        fits.append(fit(paths, base_form(paths, question).freeing(*choice.entered)))
    families = [family for each in fits for family in _families(each, question, choice, is_r_free)]
    return Bounds(law, [_draw(paths, family, question.start_sd) for family in families], confidence)


def _may_also_last(correlation: Correlation) -> bool:
    """A named model that fades does not say that units are alike; `independent` and a stated r do."""
    return correlation.model not in ("independent", "constant") and not correlation.r


def _families(fitted: PathFit, question: Question, choice: Choice, is_r_free: bool) -> list[_Family]:
    """One for each way of speeding up that the paths leave open."""
    entered = [name for name in POWERS if name in fitted.free]
    family = _Family(fitted.terms, is_r_free, "gauge_sd" in fitted.free, None, None)
    if len(entered) == len(POWERS):
        return [replace(family, power="time_power", other_power="value_power")]
    if entered and choice.other_power is None:
        return [replace(family, power=entered[0])]
    if not entered and "time_power" not in question.by_test:
        return [family]
    without = _with_power(fitted.terms, entered[0], 1.0) if entered else fitted.terms
    return [
        replace(family, terms=fitted.terms if power in entered else without, power=power)
        for power in POWERS
        if power in question.by_test
    ]


def _with_power(terms: Terms, name: str, value: float) -> Terms:
    return replace(terms, time_power=value) if name == "time_power" else replace(terms, value_power=value)


@dataclass(frozen=True)
class Grid:
    """Cells of equal width along one parameter, and the logarithm of each cell's weight."""

    nodes: Floats
    log_weights: Floats


def zoomed(log_density: Callable[[Floats], Floats], low: float, high: float, count: int) -> Grid:
    """A grid over the part of a range in which a density with one peak is not negligible."""
    for _ in range(12):
        edges = np.linspace(low, high, count + 1)
        nodes = (edges[:-1] + edges[1:]) / 2
        logs = np.nan_to_num(log_density(nodes), nan=-1e300, neginf=-1e300)
        kept = np.flatnonzero(logs >= logs.max() - _NEGLIGIBLE)
        first = max(kept[0] - 1, 0)
        last = min(kept[-1] + 1, count - 1)
        if last - first + 1 > 0.7 * count:
            break
        low = edges[first]
        high = edges[last + 1]
    return Grid(nodes, logs + math.log(edges[1] - edges[0]))


def shares(log_weights: Floats) -> Floats:
    weights = np.exp(log_weights - log_weights.max())
    return np.asarray(weights / weights.sum())


def _log_total(log_weights: Floats) -> float:
    return float(np.logaddexp.reduce(log_weights))


class _Node:
    """The paths under fixed powers and noise, with a grid over the lasting variance, as a multiple of S²."""

    def __init__(self, paths: Paths, terms: Terms, is_r_free: bool) -> None:
        self.terms = terms
        increments = Increments(paths, terms)
        self._rates = increments.rates
        self._information = increments.information
        self._within = increments.within
        self._count = paths.count
        if is_r_free:
            # Below 0 the variance between units stands for "none", as in the analysis of variance.
            typical = self._information.mean()
            least = math.log1p(-0.999 * typical / self._information.max())
            grid = zoomed(lambda nodes: self._log_density(np.expm1(nodes) / typical), least, 25.0, _LASTING_NODES)
            self.lasting = np.expm1(grid.nodes) / typical
            self.log_weights = grid.log_weights
        else:
            self.lasting = np.array([terms.correlation.r])
            self.log_weights = self._log_density(self.lasting)
        # The mean is taken as flat in the damage at the end of the paths, on the scale of the readings.
        scale = terms.time_power * math.log(paths.span) + paths.log_jacobian(terms.value_power) * (1 - 1 / paths.count)
        self.log_weight = _log_total(self.log_weights) + scale - increments.covariance.log_determinant / 2

    def pooled(self, lasting: Floats) -> tuple[Floats, Floats, Floats]:
        """For each lasting variance: the mean rate, its information, and the sum of squares about it."""
        weights = self._information / (1 + lasting[:, None] * self._information)
        information = weights.sum(axis=1)
        mean = weights @ self._rates / information
        return mean, information, self._within + (weights * (self._rates - mean[:, None]) ** 2).sum(axis=1)

    def _log_density(self, lasting: Floats) -> Floats:
        _, information, squares = self.pooled(lasting)
        log_determinant = np.log1p(lasting[:, None] * self._information).sum(axis=1)
        return np.asarray(-(log_determinant + np.log(information) + (self._count - 1) * np.log(squares)) / 2)


class _Nodes:
    """The nodes of a family, by its power and the ratio of the noise to the variance of a typical step."""

    def __init__(self, paths: Paths, family: _Family) -> None:
        self._paths = paths
        self._family = family
        self._steps_in_span = max(paths.span / paths.typical_step, 1.0)
        self._terms = family.terms
        if family.is_r_free:
            r = family.terms.correlation.r
            noise = family.terms.noise / max(1 - r, 1e-12)
            self._terms = replace(family.terms, correlation=replace(family.terms.correlation, r=0.0), noise=noise)
        self._known: dict[Terms, _Node | None] = {}

    def nodes(self) -> list[_Node]:
        powers = self._powers()
        ratios = self._noise_ratios(float(np.median(powers)))
        return [node for ratio in ratios for power in powers if (node := self._at(power, ratio))]

    @property
    def _fitted_ratio(self) -> float:
        return self._terms.noise / self._step_variance(self._terms)

    def _powers(self) -> Floats:
        if self._family.power is None:
            return np.ones(1)

        def log_density(powers: Floats) -> Floats:
            return np.array([self._log_weight(power, self._fitted_ratio) for power in powers])

        grid = zoomed(log_density, *self._range_of(self._family.power), _POWER_NODES)
        speeds_up_above_one = self._family.power == "time_power" or self._paths.direction < 0
        slows = grid.nodes < 1 if speeds_up_above_one else grid.nodes > 1
        # Wear that surely slows down is running in, and earns no credit. Doubt about it counts both ways.
        return np.ones(1) if shares(grid.log_weights)[slows].sum() > _SURELY else grid.nodes

    def _noise_ratios(self, power: float) -> Floats:
        if not self._family.is_noise_free:
            return np.array([self._fitted_ratio])

        def log_density(nodes: Floats) -> Floats:
            return np.array([self._log_weight(power, ratio) for ratio in np.expm1(nodes)])

        # Beyond this the noise hides the walk of a whole path.
        most = math.log1p(10 * self._steps_in_span**2)
        return np.expm1(zoomed(log_density, 0, most, _NOISE_NODES).nodes)

    @staticmethod
    def _range_of(power: str) -> tuple[float, float]:
        if power == "time_power":
            return LEAST_TIME_POWER, GREATEST_TIME_POWER
        return 1 - VALUE_POWER_REACH, 1 + VALUE_POWER_REACH

    def _step_variance(self, terms: Terms) -> float:
        return float(terms.correlation.variance(self._paths.span**terms.time_power / self._steps_in_span))

    def _log_weight(self, power: float, ratio: float) -> float:
        node = self._at(power, ratio)
        return node.log_weight if node else -math.inf

    def _at(self, power: float, ratio: float) -> _Node | None:
        terms = self._terms
        if self._family.power:
            terms = _with_power(terms, self._family.power, power)
        if self._family.other_power:
            terms = replace(terms, value_power=self._best_value_power(power))
        return self._node(terms, ratio)

    def _best_value_power(self, time_power: float) -> float:
        """Where both powers are free, λ follows p along the ridge of the likelihood."""
        from scipy import optimize

        def loss(value_power: float) -> float:
            node = self._node(replace(self._terms, time_power=time_power, value_power=value_power), self._fitted_ratio)
            return -node.log_weight if node else 1e300

        bounds = (1.0, 1 + VALUE_POWER_REACH) if self._paths.direction < 0 else (1 - VALUE_POWER_REACH, 1.0)
        return float(optimize.minimize_scalar(loss, bounds=bounds, method="bounded", options={"xatol": 1e-3}).x)

    def _node(self, terms: Terms, ratio: float) -> _Node | None:
        """The correlation keeps its reach as a share of the paths' length, whatever p is."""
        shrinking = self._paths.span ** (self._terms.time_power - terms.time_power)
        correlation = terms.correlation
        if correlation.alpha:
            alpha = correlation.alpha * shrinking ** (2 if correlation.model == "gaussian" else 1)
            alpha = min(alpha, 20.0) if correlation.model == "exponential" else alpha
            terms = replace(terms, correlation=replace(correlation, alpha=alpha, beta=correlation.beta * shrinking))
        terms = replace(terms, noise=ratio * self._step_variance(terms))
        if terms not in self._known:
            try:
                node = _Node(self._paths, terms, self._family.is_r_free)
                self._known[terms] = node if math.isfinite(node.log_weight) else None
            except np.linalg.LinAlgError:
                self._known[terms] = None
        return self._known[terms]


@dataclass(frozen=True)
class _DrawnLaws:
    """`lasting` is the variance of the units' rates beyond what the correlation of `terms` gives them."""

    terms: Terms
    origin: float
    limit: Floats
    mean: Floats
    variance: Floats
    lasting: Floats
    start_variance: Floats

    @quiet
    def reserves(self, n: float) -> Floats:
        tau = max(n - self.origin, 0.0) ** self.terms.time_power
        correlation = self.terms.correlation
        # Survival never rises, and only an oscillating correlation could make it.
        taus = np.linspace(0, tau, 41)[1:, None] if correlation.model in OSCILLATING else np.array([[tau]])
        spread = np.sqrt(self.variance * correlation.variance(taus) + self.lasting * taus**2 + self.start_variance)
        return np.asarray(((self.limit - self.mean * taus) / spread).min(axis=0))


@dataclass(frozen=True)
class _Mixture:
    parts: Sequence[_DrawnLaws]

    def reserves(self, n: float) -> Floats:
        # No node at all means that nothing can be shown.
        return np.concatenate([part.reserves(n) for part in self.parts] or [[-np.inf]])


@quiet
def _draw(paths: Paths, family: _Family, start_sd: float | None) -> _Mixture:
    nodes = _Nodes(paths, family).nodes()
    if not nodes:
        return _Mixture([])
    # Drawn once for all nodes, so that a small change of the weights moves few draws.
    generator = np.random.default_rng(SEED)
    measured = int(paths.measured_starts.sum())
    pivots = _Pivots(
        cell=generator.random(DRAWS),
        within=generator.chisquare(paths.count - 1, DRAWS),
        mean=generator.standard_normal(DRAWS),
        start=generator.standard_normal(DRAWS) / math.sqrt(max(measured, 1)),
        start_scatter=generator.chisquare(max(measured - 1, 1), DRAWS) / max(measured - 1, 1),
    )
    ends = np.rint(DRAWS * np.cumsum(shares(np.array([node.log_weight for node in nodes])))).astype(int)
    own_draws = [slice(first, end) for first, end in zip([0, *ends[:-1]], ends, strict=True)]
    return _Mixture(
        [
            _laws_at(paths, node, pivots.part(own), family.is_r_free, start_sd)
            for node, own in zip(nodes, own_draws, strict=True)
            if own.stop > own.start
        ]
    )


@dataclass(frozen=True)
class _Pivots:
    """Random numbers whose laws do not depend on the process."""

    cell: Floats
    within: Floats
    mean: Floats
    start: Floats
    start_scatter: Floats

    def part(self, own: slice) -> "_Pivots":
        return _Pivots(self.cell[own], self.within[own], self.mean[own], self.start[own], self.start_scatter[own])


def _laws_at(paths: Paths, node: _Node, pivots: _Pivots, is_r_free: bool, start_sd: float | None) -> _DrawnLaws:
    terms = node.terms
    cells = np.minimum(np.searchsorted(np.cumsum(shares(node.log_weights)), pivots.cell), len(node.lasting) - 1)
    means, information, squares = node.pooled(node.lasting)
    variance = squares[cells] / pivots.within
    lasting = np.maximum(node.lasting[cells], 0) * variance if is_r_free else np.zeros(len(cells))
    mean = means[cells] + pivots.mean * np.sqrt(variance / information[cells])

    typical = PathFit(terms, float(np.median(mean)), math.nan, math.nan)
    of_readings = start_variance(paths, typical) / pivots.start_scatter
    of_starts = np.maximum(of_readings - terms.noise * variance, 0)
    if start_sd is not None:
        of_starts = np.full(len(cells), start_sd**2)
    start = starts(paths, terms, typical.mean).mean() + pivots.start * np.sqrt(of_readings)
    limit = paths.damage(paths.threshold, terms.value_power) - start
    return _DrawnLaws(terms, paths.origin, limit, mean, variance, lasting, of_starts)
