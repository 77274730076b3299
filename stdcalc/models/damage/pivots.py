"""Laws of life that could have given the paths, drawn by generalised pivots.

The scatter within and between units, the mean rate and the starts are drawn from their χ² and normal pivots. A power,
and the share of the gauge's noise, are drawn in proportion to the likelihood that is left when those are integrated
out. For equal schedules and a known power this is the usual pivot of the one-way random model.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from stdcalc.models.arrays import Floats, quiet
from stdcalc.models.damage.grids import Family, Node, Nodes, shares
from stdcalc.models.damage.law import OSCILLATING
from stdcalc.models.damage.likelihood import PathFit, Terms, start_variance, starts
from stdcalc.models.damage.paths import Paths

DRAWS = 10_000
# Fixed, so that the same data always give the same bound.
SEED = 252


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
class Mixture:
    parts: Sequence[_DrawnLaws]

    def reserves(self, n: float) -> Floats:
        # No node at all means that nothing can be shown.
        return np.concatenate([part.reserves(n) for part in self.parts] or [np.array([-np.inf])])


@quiet
def draw_laws(paths: Paths, family: Family, start_sd: float | None) -> Mixture:
    nodes = Nodes(paths, family).nodes()
    if not nodes:
        return Mixture([])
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
    return Mixture(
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


def _laws_at(paths: Paths, node: Node, pivots: _Pivots, is_r_free: bool, start_sd: float | None) -> _DrawnLaws:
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
