"""Whether two entries hold the same value, and how far apart they are if not."""

import math
from dataclasses import dataclass
from functools import partial

import numpy as np

from stdcalc.assurance.texts import TEXTS
from stdcalc.messages import Text
from stdcalc.trace.entries import Entry
from stdcalc.units import PERCENT, Shown, parse_unit

# Smaller differences come from converting units.
NOISE = 1e-11

_FLOAT_ROUNDING = 1e-15
_LEAST_DIGITS = 7
_MOST_DIGITS = 15
# In a list, a value near zero is measured against this share of the largest.
_NEAR_ZERO = 1e-3
_NEAR_ONE = 0.99
_TAIL_TOLERANCE = 1e-5
_NO_SIZE = Text.of("")


@dataclass(frozen=True)
class Change:
    name: Text
    before: Text
    after: Text
    size: Text = _NO_SIZE


def value_change(name: str, old: Entry | None, new: Entry | None, tolerance: float) -> Change | None:
    """None if the values agree to this relative tolerance, in whatever units."""
    if old is None or new is None:
        return Change(Text.of(name), _summary(old), _summary(new))
    before = _in_si(old)
    after = _in_si(new)
    same_dimension = parse_unit(old.unit).dimension == parse_unit(new.unit).dimension
    if before is None or after is None or before.shape != after.shape or not same_dimension:
        return _change_of_kind(name, old, new)

    gaps = _relative_gaps(old, new, before, after)
    if not gaps.size or gaps.max() <= tolerance:
        return None
    row = int(gaps.argmax())
    # Enough digits for the two values to look different.
    digits = min(max(_LEAST_DIGITS, 2 - int(math.log10(min(gaps[row], 1)))), _MOST_DIGITS)
    label = Text.of(name)
    size = _size(float(before[row]), float(after[row]), old.probability)
    if old.rows:
        label = TEXTS.text("change.row", name=name, row=row + 1)
        size = TEXTS.text("change.rows", size=size, count=int(np.sum(gaps > tolerance)), rows=old.rows)
    return Change(
        label,
        Text.each(partial(old.text, row=row, digits=digits)),
        Text.each(partial(new.text, row=row, digits=digits)),
        size,
    )


def _summary(entry: Entry | None) -> Text:
    if entry is None:
        return TEXTS.text("change.absent")
    return Text.each(partial(entry.summary, digits=_LEAST_DIGITS))


def _in_si(entry: Entry) -> np.ndarray | None:
    """None for words."""
    cells = entry.value if isinstance(entry.value, tuple) else (entry.value,)
    if any(isinstance(cell, str) for cell in cells):
        return None
    return parse_unit(entry.unit).to_si(np.array(cells, dtype=float))


def _change_of_kind(name: str, old: Entry, new: Entry) -> Change | None:
    """For words, and for numbers that cannot be subtracted."""
    if old.value == new.value and old.unit == new.unit:
        return None
    before = _summary(old)
    after = _summary(new)
    return Change(Text.of(name), before, after, TEXTS.text("change.contents") if before == after else _NO_SIZE)


def _relative_gaps(old: Entry, new: Entry, before: np.ndarray, after: np.ndarray) -> np.ndarray:
    with np.errstate(all="ignore"):
        size = np.fmax(np.abs(before), np.abs(after))
        difference = np.abs(after - before)
        if old.probability or new.probability:
            # What a probability near 1 says is its distance from 1.
            size = np.fmin(size, np.abs(1 - np.fmin(before, after)))
            difference = np.maximum(difference - _FLOAT_ROUNDING, 0)
        elif old.rows:
            size = np.fmax(size, _NEAR_ZERO * np.fmax.reduce(size))
        gaps: np.ndarray = np.fmax(np.nan_to_num(difference / size), _tail_gaps(old, new, before))
    gaps[np.isnan(before) != np.isnan(after)] = math.inf
    return gaps


def _tail_gaps(old: Entry, new: Entry, values: np.ndarray) -> np.ndarray:
    """A tail that only one side records must be the one that the value implies."""
    before = np.array(old.tail, dtype=np.float64, ndmin=1)
    after = np.array(new.tail, dtype=np.float64, ndmin=1)
    implied = np.log10(np.where(new.probability & (values > 0.5), 1 - values, np.abs(values)))
    is_one_sided = np.isnan(before) != np.isnan(after)
    is_implied = np.abs(np.fmax(before, after) - implied) < _TAIL_TOLERANCE
    return np.where(is_one_sided & ~is_implied, math.inf, np.nan_to_num(np.abs(before / after - 1)))


def _size(before: float, after: float, is_probability: bool) -> Text:
    if is_probability and _NEAR_ONE < min(before, after) <= max(before, after) < 1:
        return Text.of("1 − P: × ", (1 - after) / (1 - before))
    if not before or not math.isfinite(after - before):
        return _NO_SIZE
    percent = 100 * (after - before) / abs(before)
    return Text.of("+" if percent > 0 else "-", Shown(abs(percent), PERCENT, 3))
