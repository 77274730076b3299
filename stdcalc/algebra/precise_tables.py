"""Reading a table at 50 digits. Outside the table each function raises a ValueError."""

from bisect import bisect_left
from functools import cached_property
from itertools import islice, takewhile
from typing import Any

from stdcalc.algebra.precise import is_tie


class Rows(list[Any]):
    """The values of a list. They are sorted once, however often they are searched."""

    @cached_property
    def rising(self) -> list[int]:
        return sorted(range(len(self)), key=self.__getitem__)


def _neighbours(x: Any, keys: Rows) -> list[int]:
    """The rows of the last key below x and of the first that is not, as far as they exist."""
    at = bisect_left(keys.rising, x, key=keys.__getitem__)
    return keys.rising[max(at - 1, 0) : at + 1]


def row_below(x: Any, keys: Rows) -> int:
    """The row of the greatest key that does not exceed x."""
    rows = [row for row in _neighbours(x, keys) if keys[row] < x or is_tie(x, keys[row])]
    return max(rows, key=keys.__getitem__)


def row_above(x: Any, keys: Rows) -> int:
    rows = [row for row in _neighbours(x, keys) if keys[row] > x or is_tie(x, keys[row])]
    return min(rows, key=keys.__getitem__)


def row_of(key: Any, keys: Rows) -> int:
    if isinstance(key, str):
        return keys.index(key)
    return min(row for row in _neighbours(key, keys) if is_tie(key, keys[row]))


def row_at(x_key: Any, y_key: Any, x_keys: Rows, y_keys: Rows) -> int:
    first = bisect_left(x_keys.rising, x_key, key=x_keys.__getitem__)
    on_the_line = takewhile(lambda row: x_keys[row] == x_key, islice(x_keys.rising, first, None))
    return min(row for row in on_the_line if y_keys[row] == y_key)


def _weights(x: Any, keys: Rows) -> dict[int, Any]:
    """The rows of the one or two keys around x, each with its weight."""
    below = row_below(x, keys)
    above = row_above(x, keys)
    width = keys[above] - keys[below]
    if not width:
        return {below: 1}
    return {below: (keys[above] - x) / width, above: (x - keys[below]) / width}


def interpolate(x: Any, keys: Rows, values: Rows) -> Any:
    return sum(weight * values[row] for row, weight in _weights(x, keys).items())


def interpolate_twice(x: Any, y: Any, x_keys: Rows, y_keys: Rows, values: Rows) -> Any:
    return sum(
        x_weight * y_weight * values[row_at(x_keys[x_row], y_keys[y_row], x_keys, y_keys)]
        for x_row, x_weight in _weights(x, x_keys).items()
        for y_row, y_weight in _weights(y, y_keys).items()
    )


def look_up(key: Any, keys: Rows, values: Rows) -> Any:
    return values[row_of(key, keys)]


def next_up(x: Any, sizes: Rows) -> Any:
    return sizes[row_above(x, sizes)]


def next_down(x: Any, sizes: Rows) -> Any:
    return sizes[row_below(x, sizes)]
