"""The values of one input between two ends, typed as the user typed the first end."""

from dataclasses import dataclass

import numpy as np

from stdcalc.case.nodes import Scalar, scalar
from stdcalc.errors import UnplacedError, quoted, refusal
from stdcalc.messages import Catalogue
from stdcalc.units import ONE, PERCENT, Amount, Unit, parse_amount
from stdcalc.units.numbers import split_number

TEXTS = Catalogue.beside(__file__)


@dataclass(frozen=True)
class Span:
    """`start` and `end` are numbers in the unit `spelling`, which may be a gauge pressure or thousands of cycles."""

    first: Scalar
    start: float
    end: float
    spelling: str
    language: str

    @classmethod
    def between(cls, first: Scalar, last: Scalar, language: str) -> "Span":
        ends = [_amount(typed, language) for typed in (first, last)]
        has_percent = any(end.unit == PERCENT for end in ends)
        is_plain = all(end.unit in (ONE, PERCENT) for end in ends)
        if ends[0].unit.dimension != ends[1].unit.dimension or (has_percent and not is_plain):
            raise refusal(last.place, TEXTS.error("ends-of-two-kinds", first=quoted(first), last=quoted(last)))
        number, spelling = split_number(first, decimal_comma=True)
        # The last end is put in the first one's unit, whatever zero and size of step that has.
        zero = parse_amount(f"0 {spelling}", language).si
        step = parse_amount(f"1 {spelling}", language).si - zero
        end = float(f"{(ends[1].si - zero) / step:.12g}")
        if end == float(number):
            raise refusal(last.place, TEXTS.error("ends-are-equal"))
        return cls(first, float(number), end, spelling, language)

    @property
    def is_whole(self) -> bool:
        """Whether both ends are bare whole numbers, as those of a count are."""
        return not self.spelling and self.start.is_integer() and self.end.is_integer()

    def numbers(self, count: int) -> list[float]:
        return [float(f"{number:.12g}") for number in np.linspace(self.start, self.end, count)]

    def typed(self, number: float) -> Scalar:
        return scalar(f"{number:.15g} {self.spelling}".strip(), self.first.place)

    def si(self, number: float) -> float:
        return parse_amount(self.typed(number), self.language).si

    @property
    def unit(self) -> Unit:
        return parse_amount(self.first, self.language).unit


def _amount(typed: Scalar, language: str) -> Amount:
    try:
        return parse_amount(typed, language)
    except UnplacedError as error:
        raise refusal(typed.place, error) from None
