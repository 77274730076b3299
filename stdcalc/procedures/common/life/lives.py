"""The residual lives at an age, their confidence bounds, and the sentences that state them."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace

import numpy as np

from stdcalc.extension import EXTENSION, Criterion, Naming, Number, Sheet, Shown, Text, Value
from stdcalc.models.arrays import Floats
from stdcalc.models.life.answers import Answer, Chance, GammaLife, MeanLife, Reliability, Survival
from stdcalc.models.life.laws import Lifetime

# Service speaks for ages up to this many times its own length. Beyond that only the law does.
FARTHEST_REACH = 2


@dataclass(frozen=True)
class Service:
    """What the case asks at any age: the probability for the γ-percent life, and the further service, if any."""

    gamma: Value
    further: Value | None

    def naming(self, sheet: Sheet, key: str) -> Naming:
        """The title of a reliability names the further service that it is for."""
        naming = sheet.naming(key)
        if self.further is None or not key.startswith("further_service"):
            return naming
        return replace(naming, title=Text.of(naming.title, " (", self.further, ")"))


@dataclass(frozen=True)
class Result:
    """A recorded answer, and its lower confidence bound where it has one."""

    value: Value
    answer: Answer
    lower: Value | None = None

    @property
    def values(self) -> list[Value]:
        return [self.value] if self.lower is None else [self.value, self.lower]

    def criteria(self, sheet: Sheet) -> list[Criterion]:
        """What the case requires of the answer or of its bound."""
        return [criterion for value in self.values for criterion in sheet.checks.demands_on(value)]


@dataclass(frozen=True)
class Lives:
    """The answers at one age, or as lists, at the ages of a fleet."""

    age: Value
    survival: Result
    mean: Result
    gamma: Result
    further: Result | None

    @classmethod
    def of(
        cls, age: Value, service: Service, *, survival: Value, mean: Value, gamma: Value, further: Value | None
    ) -> "Lives":
        reliability = None
        if further is not None and service.further is not None:
            reliability = Result(further, Reliability(service.further.si))
        return cls(
            age=age,
            survival=Result(survival, Survival()),
            mean=Result(mean, MeanLife()),
            gamma=Result(gamma, GammaLife(service.gamma.si)),
            further=reliability,
        )

    @property
    def decisive(self) -> list[Result]:
        """What further service is decided on. The mean is no safe life."""
        return [self.gamma] if self.further is None else [self.gamma, self.further]

    @property
    def results(self) -> list[Result]:
        return [self.survival, self.mean, *self.decisive]

    def headline(self, *, with_mean: bool) -> list[Value]:
        values = [self.mean.value] if with_mean else []
        for result in self.decisive:
            values += result.values
        return [value for value in values if value.exists]


class LifeModel(ABC):
    """A distribution of life that can write its answers on a sheet."""

    @property
    @abstractmethod
    def kernel(self) -> Lifetime:
        """In SI units."""

    @abstractmethod
    def write_lives(self, sheet: Sheet, age: Value, service: Service) -> Lives: ...


@dataclass(frozen=True)
class Bound:
    """The safety of an answer's lower bound at each age, and how it was found."""

    safety: Floats
    method: Text


@dataclass(frozen=True)
class Evidence(ABC):
    """The data that a law was estimated from. `uses` are the inputs and steps that its bounds rest on."""

    confidence: Value
    uses: list[Value]

    @abstractmethod
    def bound(self, sheet: Sheet, answer: Answer, ages: Floats) -> Bound | None:
        """None for an answer that this evidence gives no bound of."""


def read_gamma(sheet: Sheet, given: Number) -> Value:
    """An engineer who thinks of the B10 life may write 0.1, and would get the life that only a tenth reach."""
    gamma = sheet.read(given)
    if gamma.si < 0.5:
        sheet.notice("gamma-is-survival", beside_verdict=True, gamma=gamma, other=Shown(1 - gamma.si, digits=6))
    return gamma


def with_bounds(sheet: Sheet, lives: Lives, service: Service, evidence: Evidence) -> Lives:
    """Record the lower bound of each answer, and declare the answers to be estimates."""
    age = lives.age

    def bounded(key: str, result: Result, *asked: Value) -> Result:
        bound = evidence.bound(sheet, result.answer, np.atleast_1d(age.si))
        if bound is None:
            sheet.checks.estimate(result.value)
            return result
        values = result.answer.value(bound.safety).reshape(np.shape(age.si))
        lower = sheet.computed(
            key,
            np.fmin(values, result.value.si),
            EXTENSION,
            bound.method,
            [*evidence.uses, evidence.confidence, age, *asked],
            result.value.unit,
            probability=isinstance(result.answer, Chance),
            named=service.naming(sheet, key),
        )
        sheet.checks.estimate(result.value, lower=lower, confidence=evidence.confidence)
        return replace(result, lower=lower)

    # The chance of having reached an age decides little, so it is bounded only where the case limits it.
    if sheet.checks.is_named("survival") or sheet.checks.is_named("survival_lower"):
        lives = replace(lives, survival=bounded("survival_lower", lives.survival))
    lives = replace(lives, mean=bounded("mean_residual_life_lower", lives.mean))
    lives = replace(lives, gamma=bounded("gamma_residual_life_lower", lives.gamma, service.gamma))
    if lives.further is not None and service.further is not None:
        lives = replace(lives, further=bounded("further_service_reliability_lower", lives.further, service.further))
    return lives


def state_lives(sheet: Sheet, lives: Lives, service: Service, *, with_mean: bool) -> Text:
    """The lives at one age, without a word that would pass them off as bounds."""
    gamma = service.gamma
    life = lives.gamma.value
    if lives.age > 0 and with_mean:
        return sheet.text("answer.unit", age=lives.age, mean=lives.mean.value, gamma=gamma, life=life)
    if lives.age > 0:
        return sheet.text("answer.unit-without-mean", age=lives.age, gamma=gamma, life=life)
    if with_mean:
        return sheet.text("answer.new", mean=lives.mean.value, gamma=gamma, life=life)
    return sheet.text("answer.new-without-mean", gamma=gamma, life=life)


def state_bounds(sheet: Sheet, lives: Lives, service: Service, confidence: Value) -> Text:
    life = lives.gamma.lower
    assert life is not None
    if lives.further is None or lives.further.lower is None or service.further is None:
        return sheet.text("answer.bound", confidence=confidence, life=life)
    return sheet.text(
        "answer.bounds", confidence=confidence, life=life, further=service.further, reliability=lives.further.lower
    )


def state_doubt(sheet: Sheet) -> list[Text]:
    """Units of a fleet that miss a limit put no figure in doubt."""
    return sheet.checks.caveat("fleet-misses")
