"""Reading a table of a standard, on NumPy arrays. Outside the table, or on a blank cell, the result is NaN.

Keys are the same in every trial. The values may differ from trial to trial, along their second axis.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from stdcalc.algebra.relations import TIE


@dataclass(frozen=True)
class Interval:
    """The rows of the nearest keys below and above x, and how far x has gone from the one to the other.

    On a key both rows are that key's. Beyond the last key on either side, `has_below` or `has_above` is false.
    """

    below: Any
    above: Any
    share: Any
    has_below: Any
    has_above: Any

    @property
    def is_inside(self) -> Any:
        return self.has_below & self.has_above


def is_word(si: Any) -> bool:
    """Whether a key, or a column, holds words and not numbers."""
    return np.asarray(si).dtype.kind == "U"


def _fixed(keys: Any) -> Any:
    """The keys as a flat array. Keys that vary along a plot give no table."""
    varies = np.ndim(keys) == 2 and np.shape(keys)[1] > 1
    return np.full(len(keys), np.nan) if varies else np.ravel(keys)


def interval_of(x: Any, keys: Any) -> Interval:
    """A value that a change of unit has moved off a key by rounding still counts as that key."""
    keys = _fixed(keys)
    order = np.argsort(keys)
    rising = keys[order]
    slack = TIE * np.abs(rising)
    below = np.searchsorted(rising - slack, x, side="right") - 1
    above = np.searchsorted(rising + slack, x, side="left")
    has_below = (below >= 0) & np.isfinite(x + rising[0])
    has_above = (above < len(keys)) & np.isfinite(x + rising[0])
    below = order[np.maximum(below, 0)]
    above = order[np.minimum(above, len(keys) - 1)]
    share = (x - keys[below]) / np.where(below == above, np.inf, keys[above] - keys[below])
    return Interval(below, above, share, has_below, has_above)


def _cells(values: Any, rows: Any) -> Any:
    if np.ndim(values) == 2 and np.shape(values)[1] > 1:
        return values[rows, np.arange(values.shape[1])]
    return np.ravel(values)[rows]


def _between(first: Any, second: Any, share: Any) -> Any:
    return first + (second - first) * share


def interpolate(x: Any, keys: Any, values: Any) -> Any:
    interval = interval_of(x, keys)
    value = _between(_cells(values, interval.below), _cells(values, interval.above), interval.share)
    return np.where(interval.is_inside, value, np.nan)


def next_up(x: Any, sizes: Any) -> Any:
    interval = interval_of(x, sizes)
    return np.where(interval.has_above, _cells(sizes, interval.above), np.nan)


def next_down(x: Any, sizes: Any) -> Any:
    interval = interval_of(x, sizes)
    return np.where(interval.has_below, _cells(sizes, interval.below), np.nan)


def rows_around(x: Any, keys: Any, *_values: Any) -> Any:
    interval = interval_of(x, keys)
    return np.union1d(interval.below, interval.above)


def row_of(key: Any, keys: Any, *_values: Any) -> Any:
    """The row that holds the key, which is a number or a word; −1 if none does."""
    if not is_word(keys):
        interval = interval_of(key, keys)
        return np.where(interval.is_inside & (interval.below == interval.above), interval.below, -1)
    rows = {word: row for row, word in enumerate(np.ravel(keys))}
    return np.vectorize(lambda word: rows.get(word, -1))(key)


def look_up(key: Any, keys: Any, values: Any) -> Any:
    rows = row_of(key, keys)
    return np.where(rows >= 0, _cells(values, rows), np.nan)


@dataclass(frozen=True)
class _Cell:
    """The rows at the corners of the rectangle around a point, by the side in x and then in y; −1 for a missing one."""

    corners: tuple[tuple[Any, Any], tuple[Any, Any]]
    along_x: Interval
    along_y: Interval


def _cell_around(x: Any, y: Any, x_keys: Any, y_keys: Any) -> _Cell:
    x_lines, x_line_of_row = np.unique(_fixed(x_keys), return_inverse=True)
    y_lines, y_line_of_row = np.unique(_fixed(y_keys), return_inverse=True)
    # Each crossing of two lines has a number, by which its row is found.
    crossings = (x_line_of_row * len(y_lines) + y_line_of_row).astype(float)
    along_x = interval_of(x, x_lines)
    along_y = interval_of(y, y_lines)

    def side(x_line: Any) -> tuple[Any, Any]:
        start = x_line * len(y_lines)
        return row_of(start + along_y.below, crossings), row_of(start + along_y.above, crossings)

    return _Cell((side(along_x.below), side(along_x.above)), along_x, along_y)


def interpolate_twice(x: Any, y: Any, x_keys: Any, y_keys: Any, values: Any) -> Any:
    """Bilinear, in a table that has one row for each pair of keys."""
    cell = _cell_around(x, y, x_keys, y_keys)
    sides = []
    for rows in cell.corners:
        first, second = (np.where(row >= 0, _cells(values, row), np.nan) for row in rows)
        sides.append(_between(first, second, cell.along_y.share))
    value = _between(sides[0], sides[1], cell.along_x.share)
    return np.where(cell.along_x.is_inside & cell.along_y.is_inside, value, np.nan)


def rows_at_corners(x: Any, y: Any, x_keys: Any, y_keys: Any, _values: Any) -> Any:
    return np.unique(_cell_around(x, y, x_keys, y_keys).corners)
