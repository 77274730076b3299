"""The mean, deviation and quantiles of any number of trials, in fixed memory.

Values are counted in bins that are the leading bits of their distance from a centre as a float32. A bin is 2⁻¹⁰ of
its distance wide, so a quantile is right to 0.1 % of its distance from the centre, whatever the range turns out to be.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from stdcalc.models.arrays import Floats

_DROPPED_BITS = 13
_BINS = 1 << (32 - _DROPPED_BITS)
_FARTHEST = 1e38


@dataclass(frozen=True)
class Portion:
    """One task's share. It travels between machines, so only the occupied bins are kept."""

    count: int
    mean: float
    squares: float
    least: float
    greatest: float
    bins: NDArray[np.uint32]
    counts: NDArray[np.int32]


def _scale(centre: float) -> float:
    return abs(centre) or 1.0


def portion(values: Floats, centre: float) -> Portion:
    """Of finite values."""
    if not len(values):
        return Portion(0, 0.0, 0.0, math.inf, -math.inf, np.empty(0, np.uint32), np.empty(0, np.int32))
    least, greatest, mean = float(values.min()), float(values.max()), float(values.mean())
    distance = values - mean
    squares = float(np.einsum("i,i", distance, distance))
    np.subtract(values, centre, out=distance)
    if max(greatest - centre, centre - least) > _FARTHEST * _scale(centre):
        np.clip(distance, -_FARTHEST * _scale(centre), _FARTHEST * _scale(centre), out=distance)
    keys = np.multiply(distance, 1 / _scale(centre), out=np.empty(len(values), np.float32), casting="same_kind").view(
        np.uint32
    )
    keys >>= _DROPPED_BITS
    counts = np.bincount(keys)
    bins = np.flatnonzero(counts > 0)
    return Portion(len(values), mean, squares, least, greatest, bins.astype(np.uint32), counts[bins].astype(np.int32))


class Tally:
    def __init__(self, centre: float) -> None:
        self.centre = centre
        self.count, self.least, self.greatest = 0, math.inf, -math.inf
        self._mean = self._squares = 0.0
        self._counts = np.zeros(_BINS, np.int64)

    def add(self, part: Portion) -> None:
        if not part.count:
            return
        total, shift = self.count + part.count, part.mean - self._mean
        self._squares += part.squares + shift * shift * self.count * part.count / total
        self._mean += shift * part.count / total
        self.count, self.least, self.greatest = total, min(self.least, part.least), max(self.greatest, part.greatest)
        self._counts[part.bins] += part.counts

    @property
    def mean(self) -> float:
        return self._mean if self.count else math.nan

    @property
    def sd(self) -> float:
        if self.count < 2:
            return math.nan
        return math.sqrt(self._squares / (self.count - 1)) if self.greatest > self.least else 0.0

    def _curve(self) -> tuple[Floats, Floats]:
        """The number of values below each bin edge."""
        keys = np.flatnonzero(self._counts).astype(np.uint32)
        edges = (np.stack([keys, keys + 1], axis=1) << _DROPPED_BITS).view(np.float32).astype(float)
        edges[keys == 0] = 0
        edges.sort(axis=1)
        order = np.argsort(edges.sum(axis=1), kind="stable")
        above = np.cumsum(self._counts[keys[order]])
        values = np.clip(self.centre + _scale(self.centre) * edges[order].ravel(), self.least, self.greatest)
        return values, np.stack([above - self._counts[keys[order]], above], axis=1).ravel().astype(float)

    def quantile(self, share: float, of: int | None = None) -> float:
        """With `of`, the trials that were not counted lie above all that were; NaN if the quantile is among them."""
        rank = share * (self.count if of is None else of)
        if not self.count or rank > self.count:
            return math.nan
        values, below = self._curve()
        return float(np.interp(rank, below, values))

    def below(self, values: Any) -> Floats:
        return np.asarray(np.interp(values, *self._curve(), left=0, right=self.count))
