"""The mean, deviation and quantiles of any number of trials, in fixed memory.

Values are counted in bins that are the leading bits of their distance from a centre as a float32. A bin is 2⁻¹⁰ of
its distance wide, so a quantile is right to 0.1 % of its distance from the centre, whatever the range turns out to be.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from stdcalc.models.arrays import Floats
from stdcalc.simulation.binning import BINS, DROPPED_BITS, Binner, scale_of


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


def portion(values: Floats, centre: float, binner: Binner | None = None, *, overwrite: bool = False) -> Portion:
    """Of finite values. Whoever makes many portions passes the same `binner`, and lets it `overwrite` the values."""
    if not len(values):
        return Portion(0, 0.0, 0.0, math.inf, -math.inf, np.empty(0, np.uint32), np.empty(0, np.int32))
    binner = binner or Binner(len(values))
    least = float(values.min())
    greatest = float(values.max())
    mean = float(values.mean())
    bins, counts = binner.count(values, centre, farthest=max(greatest - centre, centre - least))
    distance = np.subtract(values, mean, out=values if overwrite else None)
    squares = float(np.einsum("i,i", distance, distance))
    return Portion(len(values), mean, squares, least, greatest, bins, counts)


class Tally:
    def __init__(self, centre: float) -> None:
        self.centre = centre
        self.count = 0
        self.least = math.inf
        self.greatest = -math.inf
        self._mean = 0.0
        self._squares = 0.0
        self._counts = np.zeros(BINS, np.int64)

    def add(self, part: Portion) -> None:
        if not part.count:
            return
        total = self.count + part.count
        shift = part.mean - self._mean
        self._squares += part.squares + shift * shift * self.count * part.count / total
        self._mean += shift * part.count / total
        self.count = total
        self.least = min(self.least, part.least)
        self.greatest = max(self.greatest, part.greatest)
        np.add.at(self._counts, part.bins, part.counts.astype(np.int64))
        vars(self).pop("_curve", None)

    @property
    def mean(self) -> float:
        return self._mean if self.count else math.nan

    @property
    def sd(self) -> float:
        if self.count < 2:
            return math.nan
        return math.sqrt(self._squares / (self.count - 1)) if self.greatest > self.least else 0.0

    @cached_property
    def _curve(self) -> tuple[Floats, Floats]:
        """The number of values below each bin edge."""
        keys = np.flatnonzero(self._counts > 0).astype(np.uint32)
        edges = (np.stack([keys, keys + 1], axis=1) << DROPPED_BITS).view(np.float32).astype(float)
        edges[keys == 0] = 0
        edges.sort(axis=1)
        order = np.argsort(edges.sum(axis=1), kind="stable")
        above = np.cumsum(self._counts[keys[order]])
        values = np.clip(self.centre + scale_of(self.centre) * edges[order].ravel(), self.least, self.greatest)
        return values, np.stack([above - self._counts[keys[order]], above], axis=1).ravel().astype(float)

    def quantile(self, share: float, of: int | None = None) -> float:
        """With `of`, the trials that were not counted lie above all that were; NaN if the quantile is among them."""
        rank = share * (self.count if of is None else of)
        if not self.count or rank > self.count:
            return math.nan
        values, below = self._curve
        return float(np.interp(rank, below, values))

    def below(self, values: Any) -> Floats:
        return np.asarray(np.interp(values, *self._curve, left=0, right=self.count))
