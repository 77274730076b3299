"""What a case asks of its law, and at which ages. The checks test the law there."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from stdcalc.extension import (
    Criterion,
    Sheet,
    Value,
    is_lower_limit,
    meets,
)
from stdcalc.models.life.answers import Answer, GammaLife, Reliability, Scale, Survival
from stdcalc.models.life.laws import Lifetime
from stdcalc.procedures.common.life.fleet import Fleet
from stdcalc.procedures.common.life.lives import Lives, Result


@dataclass(frozen=True)
class Span:
    """A range of ages."""

    start: float
    end: float


@dataclass(frozen=True)
class Question:
    """An answer at an age, in SI units, with its `lower` bound.

    `required` is the highest of the lower limits that the case sets on it and that it meets.
    """

    answer: Answer
    age: float
    lower: float | None
    required: float | None

    @property
    def comparable(self) -> Answer:
        """Each law's scale means something else, so the median stands in for it."""
        return GammaLife(0.5) if isinstance(self.answer, Scale) else self.answer

    @property
    def required_span(self) -> Span | None:
        """The ages that a pass speaks of."""
        return None if self.required is None else self._span(self.required)

    def spans(self, law: Lifetime) -> list[Span]:
        """The ages that the estimate, its bound and the requirement speak of."""
        estimate = float(np.exp(self.comparable.safety(law, np.float64(self.age))))
        spans = {self._span(life) for life in (estimate, self.lower, self.required) if life is not None}
        return sorted((span for span in spans if span.start < span.end < np.inf), key=lambda span: span.end)

    def _span(self, life: float) -> Span:
        if isinstance(self.answer, Survival):
            return Span(0.0, self.age)
        if isinstance(self.answer, Reliability):
            return Span(self.age, self.age + float(self.answer.further))
        return Span(self.age, self.age + life)


def questions_of(sheet: Sheet, lives: Lives, fleet: Fleet | None, scales: list[Result]) -> list[Question]:
    """The answers on page one and those that the case limits; of a fleet, at its limiting unit and across its ages."""
    questions = list(_questions_at(sheet, lives, 0))
    for scale in scales:
        if _lower_limits(sheet, scale):
            questions.append(_question(sheet, scale, 0.0, 0))
    if fleet:
        by_age = np.argsort(fleet.lives.age.si, kind="stable")
        rows = {fleet.limiting_row, int(by_age[0]), int(by_age[len(by_age) // 2]), int(by_age[-1])}
        for row in sorted(rows):
            questions += _questions_at(sheet, fleet.lives, row)
    return questions


def _questions_at(sheet: Sheet, lives: Lives, row: int) -> Iterator[Question]:
    limited = [result for result in (lives.survival, lives.mean) if _lower_limits(sheet, result)]
    for result in [*lives.decisive, *limited]:
        yield _question(sheet, result, _at(lives.age, row), row)


def _question(sheet: Sheet, result: Result, age: float, row: int) -> Question:
    met = []
    for criterion in _lower_limits(sheet, result):
        judged = criterion.output if criterion.output.exists else result.values[-1]
        if np.all(meets(judged.si, criterion.relation, criterion.limit.si)):
            met.append(_at(criterion.limit, row))
    lower = None if result.lower is None else _at(result.lower, row)
    return Question(result.answer, age, lower, max(met, default=None))


def _lower_limits(sheet: Sheet, result: Result) -> list[Criterion]:
    return [criterion for criterion in result.criteria(sheet) if is_lower_limit(criterion.relation)]


def _at(value: Value, row: int) -> float:
    return float(value.si[row] if np.ndim(value.si) else value.si)
