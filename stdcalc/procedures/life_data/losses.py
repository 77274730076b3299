"""Whether a misfit matters: how much worse a better description of the records would answer the case's questions."""

from dataclasses import dataclass, replace

import numpy as np

from stdcalc.extension import LIFE_LOSS_THAT_MATTERS, RISK_FACTOR_THAT_MATTERS
from stdcalc.models.arrays import Flags
from stdcalc.models.life.answers import Chance
from stdcalc.models.life.estimates import KnownShape
from stdcalc.models.life.fit import SKETCH_CELLS, Sample
from stdcalc.models.life.laws import LifeLaw, Lifetime
from stdcalc.models.life.modes import CompetingModes
from stdcalc.models.life.records import Records, sketch
from stdcalc.procedures.life_data.fitting import Fitted
from stdcalc.procedures.life_data.questions import Question

_GREATEST_RISK_FACTOR = 1e12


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


# Records that no law can be fitted to have failed so early that none of their units is known to have worked.
_WHOLE_LIFE = Loss(life=1.0)


def loss_by(better: Lifetime, stated: Lifetime, questions: list[Question]) -> Loss:
    loss = Loss()
    for question in questions:
        answer = question.comparable
        age = np.float64(question.age)
        if isinstance(answer, Chance):
            loss = loss.joined(Loss.of_hazards(answer.hazard(stated, age), answer.hazard(better, age)))
        else:
            loss = loss.joined(Loss.of_lives(np.exp(answer.safety(stated, age)), np.exp(answer.safety(better, age))))
    return loss


def loss_of_group(law: Lifetime, fitted: Fitted, group: Records, questions: list[Question]) -> Loss:
    """By the fit to one group alone."""
    better = refitted(fitted, group)
    return _WHOLE_LIFE if better is None else loss_by(better, law, questions)


def loss_if_inspected(law: Lifetime, parts: list[Fitted], questions: list[Question]) -> Loss:
    """By the fit in which every failure came some time before its recorded time."""
    laws = []
    for part in parts:
        records = part.records.as_inspected() if part.records.can_show_a_shape else part.records
        better = refitted(part, records)
        if better is None:
            return _WHOLE_LIFE
        laws.append(better)
    return loss_by(CompetingModes(tuple(laws)), law, questions)


def loss_if_failed(law: Lifetime, parts: list[Fitted], rows: Flags, questions: list[Question]) -> Loss:
    """By the fit in which these running units failed at their recorded times, of whichever mode costs most."""
    losses = []
    for part in parts:
        better = refitted(part, replace(part.records, failed=part.records.failed | rows))
        if better is None:
            return _WHOLE_LIFE
        losses.append(loss_by(with_other_modes(better, part, parts), law, questions))
    return max(losses, key=lambda loss: loss.weight)


def refitted(fitted: Fitted, records: Records, *, may_differ_in_shape: bool = False) -> LifeLaw | None:
    """The law of other records: of the fitted kind, failing that Weibull's, and failing that of the fitted shape."""
    records = sketch(records, SKETCH_CELLS)
    is_shape_free = may_differ_in_shape or not isinstance(fitted.estimate, KnownShape)
    if is_shape_free and records.can_show_a_shape:
        sample = Sample(records)
        for name in dict.fromkeys([fitted.name, "weibull"]):
            if fit := sample.fit(name):
                return fit.law
    return KnownShape(fitted.name, fitted.shape.si, records, confidence=0.5).law


def with_other_modes(law: LifeLaw, replaced: Fitted, parts: list[Fitted]) -> Lifetime:
    """The life of the whole unit, with `law` in place of one part's own."""
    others = [part.estimate.law for part in parts if part is not replaced and part.estimate.law]
    return CompetingModes((law, *others)) if others else law
