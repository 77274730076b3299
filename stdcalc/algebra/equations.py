"""The roots of an equation in a range, for the nominal values and for arrays of trials.

The range is scanned for changes of sign, and each is narrowed down. A pole or a jump is no root.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from stdcalc.algebra import on_arrays
from stdcalc.algebra.nodes import Node
from stdcalc.algebra.relations import TIE
from stdcalc.models.arrays import Floats, quiet

SCAN_POINTS = 1001
# Trials are scanned at these shares of the way from the nominal root to each end, and at these multiples of it.
_SHARES_OF_THE_WAY = np.array([1 / 256, 1 / 32, 1 / 8, 1 / 4, 1 / 2, 3 / 4])
_MULTIPLES = np.array([0.5, 2])
# What is left of the difference of the sides at a root, relative to their size.
_RESIDUE = 1e-9
_SAME_ROOT = 1e-7
_SAME_AS_ZERO = 1e-11
_EDGE_BISECTIONS = 55
_NUMBERS_AT_ONCE = 2**16


@dataclass(frozen=True)
class Equation:
    left: Node
    right: Node
    unknown: str


@dataclass(frozen=True)
class Search:
    """What a scan has found. `ends` is left minus right at the first and the last point where both have a value."""

    roots: list[float]
    jumps: list[float]
    ends: tuple[float, float] | None


@dataclass(frozen=True)
class _Crossings:
    """Changes of sign: in which trial, where, and whether the sides are equal there."""

    trials: Any
    places: Floats
    is_root: Any


class _Scanner:
    """`values` are shaped as `on_arrays` takes them."""

    def __init__(self, equation: Equation, values: Mapping[str, Any]) -> None:
        self._equation = equation
        self._values = values
        self._varying = [name for name, value in values.items() if np.ndim(value) and np.shape(value)[-1] > 1]
        self.trials = max((np.shape(values[name])[-1] for name in self._varying), default=1)
        rows = max((len(value) for value in values.values() if np.ndim(value) == 2), default=1)
        self._at_once = max(_NUMBERS_AT_ONCE // rows, 1)

    def difference(self, x: Floats, trials: Any, tie: float = 0.0) -> Floats:
        """Left minus right at each x in its trial; 0 where they agree within `tie`, and NaN where one has no value."""
        difference = np.empty(len(x))
        for start in range(0, len(x), self._at_once):
            part = slice(start, start + self._at_once)
            values = {**self._values, self._equation.unknown: x[part]}
            values |= {name: self._values[name][..., trials[part]] for name in self._varying}
            left = on_arrays.evaluate(self._equation.left, values)
            right = on_arrays.evaluate(self._equation.right, values)
            difference[part] = np.where(np.abs(left - right) < tie * np.abs(right), 0.0, left - right)
        return np.where(np.isfinite(difference), difference, np.nan)

    def scan(self, grid: Floats) -> Floats:
        """By point and trial."""
        trials = np.tile(np.arange(self.trials), len(grid))
        return self.difference(np.repeat(grid, self.trials), trials, TIE).reshape(len(grid), self.trials)

    def crossings(self, grid: Floats, scanned: Floats) -> _Crossings:
        points, trials = np.nonzero(np.sign(scanned[:-1]) * np.sign(scanned[1:]) < 0)
        between = self._narrowed(grid[points], grid[points + 1], trials)
        points, trials = np.nonzero(scanned == 0)
        return _together(between, _Crossings(trials, grid[points], np.ones(len(points), bool)))

    def crossings_at_edges(self, grid: Floats, scanned: Floats, is_wanted: Any) -> _Crossings:
        """Those between the last point that has a value and the place where the value ends, as a table does."""
        has_value = ~np.isnan(scanned)
        points, trials = np.nonzero((has_value[:-1] != has_value[1:]) & is_wanted)
        first_has_value = has_value[points, trials]
        inner = np.where(first_has_value, points, points + 1)
        edge = grid[inner]
        beyond = grid[np.where(first_has_value, points + 1, points)]
        for _ in range(_EDGE_BISECTIONS if len(points) else 0):
            middle = (edge + beyond) / 2
            is_beyond = np.isnan(self.difference(middle, trials))
            edge = np.where(is_beyond, edge, middle)
            beyond = np.where(is_beyond, middle, beyond)
        at_inner = scanned[inner, trials]
        at_edge = self.difference(edge, trials, _RESIDUE)
        turns = np.sign(at_inner) * np.sign(at_edge) < 0
        touches = (at_edge == 0) & (at_inner != 0)
        between = self._narrowed(grid[inner][turns], edge[turns], trials[turns])
        return _together(between, _Crossings(trials[touches], edge[touches], np.ones(touches.sum(), bool)))

    def _narrowed(self, start: Floats, end: Floats, trials: Any) -> _Crossings:
        from scipy.optimize import elementwise

        if not len(trials):
            return _Crossings(trials, start, np.zeros(0, bool))
        bracket = (np.minimum(start, end), np.maximum(start, end))
        found = elementwise.find_root(self._for_scipy, bracket, args=(trials,), maxiter=200)
        places = np.where(np.isfinite(found.x), found.x, found.bracket[0])
        size = np.maximum(*(np.abs(self.difference(side, trials)) for side in bracket))
        return _Crossings(trials, places, np.abs(self.difference(places, trials, TIE)) <= _RESIDUE * size)

    def dips(self, grid: Floats, scanned: Floats) -> Floats:
        """Where the sides of a single equation come closest between two points. A pair of roots may hide there."""
        from scipy.optimize import elementwise

        gap = np.abs(scanned[:, 0])
        (points,) = np.nonzero((gap[1:-1] < gap[:-2]) & (gap[1:-1] <= gap[2:]))
        signs = np.sign(scanned[:, 0])
        points = points[(signs[points] == signs[points + 1]) & (signs[points] == signs[points + 2])]
        if not len(points):
            return np.empty(0)
        found = elementwise.find_minimum(
            lambda x, sign: sign * self._for_scipy(x, np.zeros_like(x)),
            (grid[points], grid[points + 1], grid[points + 2]),
            args=(signs[points],),
        )
        return np.asarray(found.x[np.isfinite(found.x)])

    def _for_scipy(self, x: Floats, trials: Any) -> Floats:
        return self.difference(np.ravel(x), np.ravel(trials).astype(int)).reshape(np.shape(x))


def _together(first: _Crossings, second: _Crossings) -> _Crossings:
    return _Crossings(
        np.concatenate([first.trials, second.trials]),
        np.concatenate([first.places, second.places]),
        np.concatenate([first.is_root, second.is_root]),
    )


def _fine_grid(low: float, high: float) -> Floats:
    """Even steps, and even ratios too, since a range may span many decades."""
    largest = max(abs(low), abs(high))
    sizes = np.geomspace(low if low > 0 else largest * 1e-12, largest, SCAN_POINTS)[1:-1]
    points = np.concatenate([np.linspace(low, high, SCAN_POINTS), sizes, -sizes, [0.0]])
    return np.unique(points[(low <= points) & (points <= high)])


@quiet
def search(equation: Equation, values: Mapping[str, Any], low: float, high: float) -> Search:
    """Every root in the range that a fine scan shows, for single values and lists as a sheet holds them."""
    scanner = _Scanner(equation, {name: on_arrays.as_column(si) for name, si in values.items()})
    grid = _fine_grid(low, high)
    grid = np.union1d(grid, scanner.dips(grid, scanner.scan(grid)))
    scanned = scanner.scan(grid)
    found = _together(scanner.crossings(grid, scanned), scanner.crossings_at_edges(grid, scanned, is_wanted=True))
    roots = _distinct(np.sort(found.places[found.is_root]).tolist(), width=high - low)
    known = scanned[~np.isnan(scanned)]
    ends = (float(known[0]), float(known[-1])) if len(known) else None
    return Search(roots, np.sort(found.places[~found.is_root]).tolist(), ends)


def _distinct(rising_roots: list[float], width: float) -> list[float]:
    """One root may be found twice. Beside a root at 0 no relative distance tells that, so the range's width does."""
    roots = rising_roots[:1]
    for root in rising_roots[1:]:
        least_distance = _SAME_ROOT * abs(root)
        if roots[-1] == 0:
            least_distance += _SAME_AS_ZERO * width
        if root - roots[-1] > least_distance:
            roots.append(root)
    return roots


@dataclass(frozen=True)
class RootInTrials:
    """The kernel of a solved step. It gives NaN in a trial that has no root in the range, or several.

    It takes the values of `operands` in their order; `lists` are the names of those that are lists.
    """

    equation: Equation
    operands: tuple[str, ...]
    lists: frozenset[str]
    low: float
    high: float
    nominal: float

    @quiet
    def __call__(self, *operands: Any) -> Floats:
        values = {
            name: on_arrays.as_column(value) if name in self.lists else value
            for name, value in zip(self.operands, operands, strict=True)
        }
        scanner = _Scanner(self.equation, values)
        grid = self._grid()
        scanned = scanner.scan(grid)
        found = scanner.crossings(grid, scanned)
        has_none = np.bincount(found.trials[found.is_root], minlength=scanner.trials) == 0
        found = _together(found, scanner.crossings_at_edges(grid, scanned, has_none))
        trials = found.trials[found.is_root]
        roots = np.full(scanner.trials, np.nan)
        roots[trials] = found.places[found.is_root]
        roots[np.bincount(trials, minlength=scanner.trials) > 1] = np.nan
        return roots

    def _grid(self) -> Floats:
        towards_ends = [self.nominal + (end - self.nominal) * _SHARES_OF_THE_WAY for end in (self.low, self.high)]
        points = np.concatenate([*towards_ends, self.nominal * _MULTIPLES, [self.low, self.high]])
        return np.unique(np.clip(points, self.low, self.high))
