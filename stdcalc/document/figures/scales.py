"""The range and the ticks of a plot's axis."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from stdcalc.document.words import Words
from stdcalc.messages.numbers import rounded
from stdcalc.trace.exhibits import Axis

# The share of the data's range that is left free at each end.
_MARGIN = 0.04
_MOST_INTERVALS = 7
_MOST_DECADE_TICKS = 9
# A range narrower than this share of its ends is a single value, and the noise of a float.
_NARROWEST = 1e-9
# Beyond this the difference of two values could overflow.
_LARGEST = 1e300


@dataclass(frozen=True)
class Tick:
    """`share` is its place along the axis, from 0 to 1."""

    share: float
    text: str


@dataclass(frozen=True)
class Scale:
    """`low` and `high` are the ends of the axis; on a logarithmic one, their decimal logarithms."""

    low: float
    high: float
    is_log: bool

    @classmethod
    def around(cls, values: Sequence[float | None], *, is_log: bool) -> "Scale":
        places = [place for value in values if (place := _place(value, is_log)) is not None] or [0.0]
        low = min(places)
        high = max(places)
        margin = _MARGIN * (high - low)
        if high - low <= _NARROWEST * max(abs(low), abs(high), 1 / _LARGEST):
            margin = 0.5 if is_log or abs(high) < 1 / _LARGEST else 0.05 * abs(high)
        return cls(low - margin, high + margin, is_log)

    def share(self, value: float | None) -> float | None:
        """None for a value that has no place on this axis."""
        place = _place(value, self.is_log)
        return None if place is None else (place - self.low) / (self.high - self.low)

    def ticks(self, axis: Axis, words: Words) -> list[Tick]:
        labelled = [(value, words.say(text)) for value, text in axis.ticks]
        if not labelled:
            labelled = [(value, _number_text(value, words.language)) for value in self._round_values()]
        shares = [(self.share(value), text) for value, text in labelled]
        return [Tick(share, text) for share, text in shares if share is not None and 0 <= share <= 1]

    def _round_values(self) -> list[float]:
        if not self.is_log:
            return _even_values(self.low, self.high)
        decades = self.high - self.low
        if decades < math.log10(12):
            return _even_values(10**self.low, 10**self.high)
        powers = range(max(math.floor(self.low), -300), min(math.ceil(self.high), 300) + 1)
        if decades < math.log10(300):
            return [digit * 10.0**power for power in powers for digit in (1, 2, 5)]
        stride = math.ceil(decades / _MOST_DECADE_TICKS)
        return [10.0**power for power in powers if power % stride == 0]


def _place(value: float | None, is_log: bool) -> float | None:
    if value is None or not abs(value) <= _LARGEST:
        return None
    if not is_log:
        return value
    return math.log10(value) if value > 0 else None


def _even_values(low: float, high: float) -> list[float]:
    """Multiples of 1, 2 or 5 times a power of ten."""
    least_step = (high - low) / _MOST_INTERVALS
    power = 10.0 ** math.floor(math.log10(least_step))
    step = next(digit * power for digit in (1, 2, 5, 10, 20) if digit * power >= least_step)
    return [index * step for index in range(math.ceil(low / step), math.floor(high / step) + 1)]


def _number_text(value: float, language: str) -> str:
    return rounded(float(f"{value:.12g}"), 12).text(language).removeprefix("1·")
