"""Reading a table at 50 digits, by plain search. Outside the table each function raises a ValueError."""

from collections.abc import Sequence
from typing import Any

from stdcalc.algebra.precise import is_tie


def row_below(x: Any, keys: Sequence[Any]) -> int:
    """The row of the greatest key that does not exceed x."""
    rows = [row for row, key in enumerate(keys) if key < x or is_tie(x, key)]
    return max(rows, key=keys.__getitem__)


def row_above(x: Any, keys: Sequence[Any]) -> int:
    rows = [row for row, key in enumerate(keys) if key > x or is_tie(x, key)]
    return min(rows, key=keys.__getitem__)


def row_of(key: Any, keys: Sequence[Any]) -> int:
    if isinstance(key, str):
        return keys.index(key)
    return [is_tie(key, each) for each in keys].index(True)


def row_at(x_key: Any, y_key: Any, x_keys: Sequence[Any], y_keys: Sequence[Any]) -> int:
    return list(zip(x_keys, y_keys, strict=True)).index((x_key, y_key))


def _weights(x: Any, keys: Sequence[Any]) -> dict[Any, Any]:
    """The one or two keys around x, each with its weight."""
    below = keys[row_below(x, keys)]
    above = keys[row_above(x, keys)]
    if below == above:
        return {below: 1}
    return {below: (above - x) / (above - below), above: (x - below) / (above - below)}


def interpolate(x: Any, keys: Sequence[Any], values: Sequence[Any]) -> Any:
    return sum(weight * values[keys.index(key)] for key, weight in _weights(x, keys).items())


def interpolate_twice(x: Any, y: Any, x_keys: Sequence[Any], y_keys: Sequence[Any], values: Sequence[Any]) -> Any:
    return sum(
        x_weight * y_weight * values[row_at(x_key, y_key, x_keys, y_keys)]
        for x_key, x_weight in _weights(x, x_keys).items()
        for y_key, y_weight in _weights(y, y_keys).items()
    )


def look_up(key: Any, keys: Sequence[Any], values: Sequence[Any]) -> Any:
    return values[row_of(key, keys)]


def next_up(x: Any, sizes: Sequence[Any]) -> Any:
    return sizes[row_above(x, sizes)]


def next_down(x: Any, sizes: Sequence[Any]) -> Any:
    return sizes[row_below(x, sizes)]
