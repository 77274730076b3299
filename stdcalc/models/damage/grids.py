"""How likely the paths make each power, gauge noise and lasting variance, once m and S are integrated out."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from stdcalc.models.arrays import Floats
from stdcalc.models.damage.fit import GREATEST_TIME_POWER, LEAST_TIME_POWER, LONG_PATHS, VALUE_POWER_REACH
from stdcalc.models.damage.law import FASTEST_DISCRETE_DECAY
from stdcalc.models.damage.likelihood import Terms, UnitRates
from stdcalc.models.damage.paths import Paths

# What is less likely than the peak by this logarithm is left out of a grid.
_NEGLIGIBLE = 8.0
# The weight from which the paths count as slowing down.
_LIKELY = 0.9
_POWER_NODES = 25
_NOISE_NODES = 7
_LASTING_NODES = 48


@dataclass(frozen=True)
class Family:
    """The terms about which laws are drawn, and which of them are free.

    `power` names the free power, if there is one. `other_power` is set if both are free.
    """

    terms: Terms
    is_r_free: bool
    is_noise_free: bool
    power: str | None = None
    other_power: str | None = None


def with_power(terms: Terms, name: str, value: float) -> Terms:
    return replace(terms, time_power=value) if name == "time_power" else replace(terms, value_power=value)


@dataclass(frozen=True)
class _Grid:
    """Cells of equal width along one parameter, and the logarithm of each cell's weight."""

    nodes: Floats
    log_weights: Floats


def _zoomed_grid(log_density: Callable[[Floats], Floats], low: float, high: float, count: int) -> _Grid:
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
    return _Grid(nodes, logs + math.log(edges[1] - edges[0]))


def shares(log_weights: Floats) -> Floats:
    """The weights, scaled to a sum of 1."""
    weights = np.exp(log_weights - log_weights.max())
    return np.asarray(weights / weights.sum())


def _log_total(log_weights: Floats) -> float:
    return float(np.logaddexp.reduce(log_weights))


class Node:
    """The paths under fixed powers and noise, with a grid over the lasting variance, as a multiple of S²."""

    def __init__(self, paths: Paths, terms: Terms, is_r_free: bool) -> None:
        self.terms = terms
        units = UnitRates.of(paths, terms)
        self._rates = units.rates
        self._information = units.information
        self._within = units.within
        self._count = paths.count
        if is_r_free:
            # Below 0 the variance between units stands for "none", as in the analysis of variance.
            typical = self._information.mean()
            least = math.log1p(-0.999 * typical / self._information.max())
            most = 25 - math.log(paths.roughness)
            grid = _zoomed_grid(lambda nodes: self._log_density(np.expm1(nodes) / typical), least, most, _LASTING_NODES)
            self.lasting = np.expm1(grid.nodes) / typical
            self.log_weights = grid.log_weights
        else:
            self.lasting = np.array([terms.correlation.r])
            self.log_weights = self._log_density(self.lasting)
        # The mean is taken as flat in the damage at the end of the paths, on the scale of the readings.
        scale = terms.time_power * math.log(paths.span) + paths.log_jacobian(terms.value_power) * (1 - 1 / paths.count)
        self.log_weight = _log_total(self.log_weights) + scale - units.log_determinant / 2

    def pooled(self, lasting: Floats) -> tuple[Floats, Floats, Floats]:
        """For each lasting variance: the mean rate, its information, and the sum of squares about it."""
        weights = self._information / (1 + lasting[:, None] * self._information)
        information = weights.sum(axis=1)
        mean = weights @ self._rates / information
        return mean, information, self._within + (weights * (self._rates - mean[:, None]) ** 2).sum(axis=1)

    def _log_density(self, lasting: Floats) -> Floats:
        """The restricted likelihood of each lasting variance, with S² integrated out, less a constant."""
        _, information, squares = self.pooled(lasting)
        log_determinant = np.log1p(lasting[:, None] * self._information).sum(axis=1)
        return np.asarray(-(log_determinant + np.log(information) + (self._count - 1) * np.log(squares)) / 2)


class Nodes:
    """The nodes of a family, by its power and the ratio of the noise to the variance of a typical step."""

    def __init__(self, paths: Paths, family: Family) -> None:
        self._paths = paths
        self._family = family
        self._steps_in_span = paths.steps_in_span
        self._terms = family.terms
        if family.is_r_free:
            r = family.terms.correlation.r
            noise = family.terms.noise / max(1 - r, 1e-12)
            self._terms = replace(family.terms, correlation=replace(family.terms.correlation, r=0.0), noise=noise)
        self._known: dict[Terms, Node | None] = {}

    def nodes(self) -> list[Node]:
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

        grid = _zoomed_grid(log_density, *self._range_of(self._family.power), _POWER_NODES)
        speeds_up_above_one = self._family.power == "time_power" or self._paths.direction < 0
        slows = grid.nodes < 1 if speeds_up_above_one else grid.nodes > 1
        # Wear that likely slows down is running in, and earns no credit. Real doubt counts both ways.
        return np.ones(1) if shares(grid.log_weights)[slows].sum() > _LIKELY else grid.nodes

    def _noise_ratios(self, power: float) -> Floats:
        # The walk shows through the noise once in about √ratio readings. Thousands of such looks settle the ratio.
        looks = self._paths.count / math.sqrt(1 + self._fitted_ratio)
        if not self._family.is_noise_free or (looks > LONG_PATHS and not self._terms.correlation.r):
            return np.array([self._fitted_ratio])

        # The noise competes only with the share of a step's variance that a stated r leaves within a unit.
        correlation = self._terms.correlation
        step = self._paths.span**self._terms.time_power / self._steps_in_span
        scale = max(1 - correlation.r * step**2 / float(correlation.variance(step)), 1e-14)

        def log_density(nodes: Floats) -> Floats:
            return np.array([self._log_weight(power, ratio) for ratio in scale * np.expm1(nodes)])

        # Beyond this the noise hides the walk of a whole path.
        most = math.log1p(10 * self._steps_in_span**2 / scale)
        # The ratio then carries all the doubt about S as well, and needs a finer grid.
        count = _NOISE_NODES * (5 if scale < 0.5 else 1)
        return scale * np.expm1(_zoomed_grid(log_density, 0, most, count).nodes)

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

    def _at(self, power: float, ratio: float) -> Node | None:
        terms = self._terms
        if self._family.power:
            terms = with_power(terms, self._family.power, power)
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

    def _node(self, terms: Terms, ratio: float) -> Node | None:
        """The correlation keeps its reach as a share of the paths' length, whatever p is."""
        shrinking = self._paths.span ** (self._terms.time_power - terms.time_power)
        correlation = terms.correlation
        if correlation.alpha:
            alpha = correlation.alpha * shrinking ** (2 if correlation.model == "gaussian" else 1)
            alpha = min(alpha, FASTEST_DISCRETE_DECAY) if correlation.model == "exponential" else alpha
            terms = replace(terms, correlation=replace(correlation, alpha=alpha, beta=correlation.beta * shrinking))
        terms = replace(terms, noise=ratio * self._step_variance(terms))
        if terms not in self._known:
            try:
                node = Node(self._paths, terms, self._family.is_r_free)
                self._known[terms] = node if math.isfinite(node.log_weight) else None
            except np.linalg.LinAlgError:
                self._known[terms] = None
        return self._known[terms]
