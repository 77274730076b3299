"""The places at which a case reads its law, and how much worse another description of the records would read there."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from stdcalc.extension import LIFE_LOSS_THAT_MATTERS, RISK_FACTOR_THAT_MATTERS, Criterion, Sheet, Value, meets
from stdcalc.models.life.answers import Answer, Chance, GammaLife, Reliability, Scale, Survival
from stdcalc.models.life.laws import Lifetime
from stdcalc.procedures.common.life.fleet import Fleet
from stdcalc.procedures.common.life.lives import Lives, Result

_GREATEST_RISK_FACTOR = 1e12


@dataclass(frozen=True)
class Span:
    start: float
    end: float


@dataclass(frozen=True)
class Reading:
    """An answer at an age, in SI units. `required` is the greatest least value that the case asks of it and gets."""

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


def readings_of(sheet: Sheet, lives: Lives, fleet: Fleet | None, scales: list[Result]) -> list[Reading]:
    """The answers on page one and those that the case limits; of a fleet, at its limiting unit and across its ages."""
    readings = list(_readings_at(sheet, lives, 0))
    for scale in scales:
        if _criteria(sheet, scale):
            readings.append(_reading(sheet, scale, 0.0, 0))
    if fleet:
        by_age = np.argsort(fleet.lives.age.si, kind="stable")
        rows = {fleet.limiting_row, int(by_age[0]), int(by_age[len(by_age) // 2]), int(by_age[-1])}
        for row in sorted(rows):
            readings += _readings_at(sheet, fleet.lives, row)
    return readings


def _readings_at(sheet: Sheet, lives: Lives, row: int) -> Iterator[Reading]:
    limited = [result for result in (lives.survival, lives.mean) if _criteria(sheet, result)]
    for result in [*lives.decisive, *limited]:
        yield _reading(sheet, result, _at(lives.age, row), row)


def _reading(sheet: Sheet, result: Result, age: float, row: int) -> Reading:
    met = []
    for criterion in _criteria(sheet, result):
        judged = criterion.output if criterion.output.exists else result.values[-1]
        if np.all(meets(judged.si, criterion.relation, criterion.limit.si)):
            met.append(_at(criterion.limit, row))
    lower = None if result.lower is None else _at(result.lower, row)
    return Reading(result.answer, age, lower, max(met, default=None))


def _criteria(sheet: Sheet, result: Result) -> list[Criterion]:
    criteria = [criterion for value in result.values for criterion in sheet.checks.criteria_on(value)]
    return [criterion for criterion in criteria if criterion.relation.startswith(">")]


def _at(value: Value, row: int) -> float:
    return float(value.si[row] if np.ndim(value.si) else value.si)


@dataclass(frozen=True)
class Loss:
    """The greatest share by which a life is shorter, and the greatest factor by which a failure is likelier."""

    life: float = 0.0
    risk: float = 1.0

    @property
    def weight(self) -> float:
        """Above 1, the loss matters."""
        return max(self.life / LIFE_LOSS_THAT_MATTERS, (self.risk - 1) / (RISK_FACTOR_THAT_MATTERS - 1))

    def joined(self, other: "Loss") -> "Loss":
        return Loss(max(self.life, other.life), max(self.risk, other.risk))

    @classmethod
    def of_lives(cls, stated: float, better: float) -> "Loss":
        return cls(life=float(np.fmax(1 - better / stated, 0)))

    @classmethod
    def of_hazards(cls, stated: float, better: float) -> "Loss":
        factor = np.expm1(-better) / np.expm1(-stated)
        return cls(risk=float(np.fmin(np.fmax(factor, 1), _GREATEST_RISK_FACTOR)))


def loss_by(better: Lifetime, stated: Lifetime, readings: list[Reading]) -> Loss:
    loss = Loss()
    for reading in readings:
        answer = reading.comparable
        age = np.float64(reading.age)
        if isinstance(answer, Chance):
            loss = loss.joined(Loss.of_hazards(answer.hazard(stated, age), answer.hazard(better, age)))
        else:
            loss = loss.joined(Loss.of_lives(np.exp(answer.safety(stated, age)), np.exp(answer.safety(better, age))))
    return loss
