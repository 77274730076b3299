"""One-sided confidence bounds from the likelihood of a fit.

The parameters whose log-likelihood lies r²/2 below the maximum form a contour. The least value of a quantity on it is
the quantity's profile-likelihood bound at the likelihood root r. With few failures r is far from normal, so the bound
is taken where Barndorff-Nielsen's modified root r* = r + ln(u/r)/r equals U(q).

With φ from `sample_space`, and the angle λ along the contour as the nuisance parameter,

    u = |φ(θ̂) − φ(θ), ∂φ/∂λ| / |∂φ/∂θ at θ̂| · √(|j(θ̂)| / j_λλ(θ)).

Points are given by an angle and a distance from the maximum, in standard errors, so that |j(θ̂)| = 1.
"""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from scipy import special

from stdcalc.models.arrays import Flags, Floats, Indices, quiet
from stdcalc.models.life.fit import EDGE, Fit
from stdcalc.models.life.laws import LifeLaw
from stdcalc.models.life.sample_space import SampleSpace, sample_space

# Takes laws whose parameters have one row, or a row for each of its own; gives a row for each thing that is bounded.
Quantity = Callable[[LifeLaw], Any]

_ANGLES = 48
_ANGLE_STEP = 2 * math.pi / _ANGLES
_FAN = np.linspace(-1, 1, 17)
# The roots, around U(q), at which r* is computed. The contour of each is a ring.
_ROOT_OFFSETS = np.array([-0.5, 0.1, 0.7, 1.4])
_LEAST_ROOT = 1e-3
_MOST_CORRECTION = 2.0
# In standard errors. A contour that has not closed by then is open.
_FARTHEST = 1e6
_NUDGE = 1e-4
_ROOT_TOLERANCE = 1e-8
_MOST_STEPS = 100
# Two records cannot tell how the scores of two parameters scatter.
_SINGULAR = 1e-6


@dataclass(frozen=True)
class _Points:
    """`at_edge` marks where the contour would leave the laws of the family, and follows their edge instead."""

    p: Floats
    q: Floats
    at_edge: Flags


@dataclass(frozen=True)
class Least:
    """For each row of a quantity, its bound, and whether that lies at the edge of the family of laws."""

    value: Floats
    at_edge: Flags


class ProfileBounds:
    """For a confidence above 0.5. Without `modified`, the bounds are those of the plain likelihood root."""

    def __init__(self, best: Fit, confidence: float, *, modified: bool = True) -> None:
        self._exact_law = best.law
        self._fit = best.of_sketch or best
        self._likelihood = self._fit.likelihood
        self._confidence = confidence
        self._target = float(special.ndtri(confidence))
        self._modified = modified
        self._axes = np.linalg.inv(np.linalg.cholesky(-self._fit.hessian)).T
        self._roots = max(self._target, 1.0) + _ROOT_OFFSETS if modified else np.array([self._target])

    @quiet
    def least(self, quantity: Quantity) -> Least:
        """The lower bound of a quantity, which should be on a logarithmic scale."""
        on_rings = self._on_rings(quantity, self._rings)
        rows = np.arange(len(on_rings))
        roots = self._roots_for(quantity, on_rings) if self._modified else np.full(len(rows), self._target)
        nearest_ring = np.argmin(np.abs(self._roots - roots[:, None]), axis=1)
        angles = _ANGLE_STEP * np.argmin(on_rings[rows, nearest_ring], axis=1)

        # Fans of angles, each eight times narrower than the last, close in on the least value.
        width = 2 * _ANGLE_STEP
        for _ in range(2 if self._modified else 7):
            fan = angles[:, None] + width * _FAN
            points = self._contour(roots[:, None], fan)
            values = self._values(quantity, points.p, points.q)
            best = np.argmin(values, axis=1)
            angles = fan[rows, best]
            width /= 8
        least = values[rows, best]
        if self._fit.law != self._exact_law:
            # A sketch has the shape of the whole likelihood, but its maximum lies a little aside.
            least = least + np.ravel(quantity(self._exact_law) - quantity(self._fit.law))
        return Least(least, points.at_edge[rows, best])

    def _values(self, quantity: Quantity, p: Floats, q: Floats) -> Floats:
        values = np.atleast_2d(quantity(self._likelihood.law(p, q)))
        return np.where(np.isnan(values), np.inf, values)

    def _on_rings(self, quantity: Quantity, points: _Points) -> Floats:
        """By row of the quantity, ring and angle."""
        values = self._values(quantity, points.p.reshape(1, -1), points.q.reshape(1, -1))
        return values.reshape(-1, *points.p.shape)

    # The contours

    @cached_property
    def _rings(self) -> _Points:
        return self._contour(self._roots[:, None], _ANGLE_STEP * np.arange(_ANGLES))

    def _contour(self, roots: Floats, angles: Floats) -> _Points:
        roots, angles = np.broadcast_arrays(roots, angles)
        centre = self._fit.point
        heading = np.einsum("ij,j...->i...", self._axes, [np.cos(angles), np.sin(angles)])

        def root_at(distance: Floats, rays: Indices) -> Any:
            along_p, along_q = heading.reshape(2, -1)[:, rays]
            values = self._likelihood.values(centre[0] + distance * along_p, centre[1] + distance * along_q)
            drop = np.where(np.isnan(values), np.inf, self._fit.log_likelihood - values)
            return np.sqrt(2 * np.clip(drop, 0, 1e3))

        limit = np.full(angles.shape, _FARTHEST)
        for index in range(self._likelihood.form.positive):
            to_zero = -centre[index] / heading[index] * (1 - EDGE)
            limit = np.where(heading[index] < 0, np.minimum(limit, to_zero), limit)

        distance = _distances(root_at, roots.ravel(), limit.ravel()).reshape(angles.shape)
        return _Points(centre[0] + distance * heading[0], centre[1] + distance * heading[1], distance == limit)

    # The modified root

    def _roots_for(self, quantity: Quantity, on_rings: Floats) -> Floats:
        """For each row of the quantity, the r at which r* equals U(q)."""
        if self._sample_space.determinant < _SINGULAR:
            return np.full(len(on_rings), self._root_of_normal_sample())
        target = self._target * (1 + self._sample_space.allowance)
        roots = []
        for corrections in self._corrections(quantity, on_rings):
            known = np.isfinite(corrections)
            root = target
            for _ in range(8 if known.any() else 0):
                root = target - np.interp(root, self._roots[known], corrections[known])
            roots.append(max(root, _LEAST_ROOT))
        return np.array(roots)

    def _root_of_normal_sample(self) -> float:
        """The root that is exact for the mean of as many normal values as there are failures."""
        size = max(self._likelihood.records.failures, 2)
        student = special.stdtrit(size - 1, self._confidence)
        return math.sqrt(size * math.log1p(student**2 / (size - 1)))

    def _corrections(self, quantity: Quantity, on_rings: Floats) -> Floats:
        """r* − r, by row and ring; NaN where the least value lies at the edge, and the theory does not hold."""
        at_least = _Interpolation(on_rings)
        # By the envelope theorem the profile falls with the quantity as the likelihood does along the ray.
        profile_slope = self._outward_drop / (on_rings - self._on_rings(quantity, self._nudged_rings))
        nuisance_information = at_least(profile_slope) * at_least(_second_difference(on_rings))
        phi = [at_least(component) for component in self._phi_drop]
        phi_slope = [at_least(_first_difference(component)) for component in self._phi_drop]
        area = np.abs(phi[0] * phi_slope[1] - phi[1] * phi_slope[0])
        u = area / self._sample_space.determinant / np.sqrt(nuisance_information)
        corrections = np.log(u / self._roots) / self._roots
        is_sound = np.isfinite(corrections) & ~at_least.is_near(self._rings.at_edge)
        return np.where(is_sound, np.clip(corrections, -_MOST_CORRECTION, _MOST_CORRECTION), np.nan)

    @cached_property
    def _nudged_rings(self) -> _Points:
        rings = self._rings
        centre = self._fit.point
        return _Points(
            rings.p + _NUDGE * (rings.p - centre[0]), rings.q + _NUDGE * (rings.q - centre[1]), rings.at_edge
        )

    @cached_property
    def _outward_drop(self) -> Any:
        nudged = self._nudged_rings
        return self._likelihood.values(self._rings.p, self._rings.q) - self._likelihood.values(nudged.p, nudged.q)

    @cached_property
    def _sample_space(self) -> SampleSpace:
        return sample_space(self._fit, self._axes)

    @cached_property
    def _phi_drop(self) -> Any:
        """φ(θ̂) − φ(θ), by component, ring and angle."""
        at_maximum = self._sample_space.phi(*self._fit.point[:, None, None])
        return at_maximum - self._sample_space.phi(self._rings.p, self._rings.q)


def _distances(root_at: Callable[[Floats, Indices], Floats], roots: Floats, limit: Floats) -> Floats:
    """How far along each ray the likelihood root reaches `roots`; the `limit` if it does not.

    The root is nearly the distance itself, so a few secant steps find it; a step that would leave the bracket halves it
    instead. SciPy's elementwise solver spends three times as long on its own bookkeeping.
    """
    near = np.zeros(len(roots))
    far = np.full(len(roots), np.inf)
    previous = np.zeros(len(roots))
    previous_excess = -roots
    distance = np.minimum(roots, limit)
    rays = np.arange(len(roots))
    for _ in range(_MOST_STEPS):
        here = distance[rays]
        excess = root_at(here, rays) - roots[rays]
        low = near[rays] = np.where(excess < 0, here, near[rays])
        high = far[rays] = np.where(excess < 0, far[rays], here)
        secant = here - excess * (here - previous[rays]) / (excess - previous_excess[rays])
        is_sound = (secant > low) & (secant < np.minimum(high, 4 * here))
        following = np.minimum(np.where(is_sound, secant, np.minimum((low + high) / 2, 4 * here)), limit[rays])
        previous[rays] = here
        previous_excess[rays] = excess
        is_open = (np.abs(excess) > _ROOT_TOLERANCE) & (np.abs(following - here) > 1e-14 * here)
        rays = rays[is_open]
        if not len(rays):
            break
        distance[rays] = following[is_open]
    return distance


def _first_difference(around: Floats) -> Any:
    return (np.roll(around, -1, axis=-1) - np.roll(around, 1, axis=-1)) / (2 * _ANGLE_STEP)


def _second_difference(around: Floats) -> Any:
    return (np.roll(around, -1, axis=-1) - 2 * around + np.roll(around, 1, axis=-1)) / _ANGLE_STEP**2


class _Interpolation:
    """Reads any function of the angle, by a parabola, at the angle where `values` is least on each ring."""

    def __init__(self, values: Floats) -> None:
        nearest = np.argmin(values, axis=-1)
        self._shape = values.shape
        self._rows, self._rings = np.indices(nearest.shape)
        self._angles = {offset: (nearest + offset) % _ANGLES for offset in range(-2, 3)}
        before, middle, after = self._at(values, (-1, 0, 1))
        self._offset = (before - after) / (2 * (before - 2 * middle + after))

    def _at(self, around: Any, offsets: Iterable[int]) -> list[Any]:
        """The values so many steps of the angle from the least one."""
        whole = np.broadcast_to(around, self._shape)
        return [whole[self._rows, self._rings, self._angles[offset]] for offset in offsets]

    def __call__(self, around: Floats) -> Any:
        before, middle, after = self._at(around, (-1, 0, 1))
        return middle + self._offset * (after - before) / 2 + self._offset**2 * (before - 2 * middle + after) / 2

    def is_near(self, marked: Flags) -> Any:
        return np.any(self._at(marked, range(-2, 3)), axis=0)
