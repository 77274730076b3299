"""The inputs of `parametric-reserve`."""

from collections.abc import Iterator
from typing import Annotated

from stdcalc.extension import (
    Age,
    AnyQuantity,
    Catalogue,
    Confidence,
    Inputs,
    Life,
    NameKey,
    Number,
    Problem,
    Quantity,
    TableInput,
    Word,
    default,
    measure,
    one_of,
)
from stdcalc.procedures.common.parameters.inputs import PARAMETER_TEXTS, Limited

TEXTS = Catalogue.beside(__file__)

COEFFICIENTS = ("initial_mean", "rate", "exponent", "initial_cv", "cv_growth")

Growth = Annotated[Number, measure("", above=-1, at_most=10)]


class Parameter(Limited):
    towards: Annotated[Word, one_of("lower", "upper")] | None = None
    initial_mean: AnyQuantity | None = None
    initial_cv: Annotated[Number, measure("", below=1)] | None = None
    rate: Annotated[Number, Quantity(at_least=0, difference=True)] | None = None
    exponent: Annotated[Number, measure("", at_most=10)] = default("1")
    load_shift: Annotated[Number, measure("", above=-1, below=1)] = default("0")
    cv_growth: Growth = default("0")
    load_cv_growth: Growth = default("0")
    analogue: TableInput | None = None

    @property
    def has_two_limits(self) -> bool:
        return len(self.limits) == 2

    @property
    def is_fitted(self) -> bool:
        """Whether any coefficient comes from an analogue."""
        return self.analogue is not None and len(self.stated(*COEFFICIENTS)) < len(COEFFICIENTS)

    def check(self) -> Iterator[Problem]:
        yield from super().check()
        yield from self.same_kind("lower", "upper", "initial_mean", "rate")
        if not self.has_two_limits:
            yield from self.forbids("towards", reason=TEXTS.error("with-one-limit"))
        elif self.load_shift.si < 0:
            yield self.problem("load_shift", TEXTS.error("negative-shift"))
        if self.analogue is None:
            yield from self.needs("initial_cv", "rate", reason=TEXTS.error("without-analogue"))
        for key in self.stated("lower", "upper", "initial_mean"):
            given: Number = getattr(self, key)
            if given.unit.offset or given.si <= 0:
                yield self.problem(key, TEXTS.error("no-ratio-scale"))


class ParametricReserve(Inputs):
    block: Life
    service_life: Life
    required_probability: Confidence
    parameters: dict[NameKey, Parameter]
    time_tolerance: Age | None = None
    confidence: Confidence = default("0.9")

    def check(self) -> Iterator[Problem]:
        yield from self.same_kind("block", "service_life", "time_tolerance")
        if not self.parameters:
            yield self.problem("parameters", PARAMETER_TEXTS.error("no-parameters"))
        if not any(parameter.analogue for parameter in self.parameters.values()):
            yield from self.forbids("time_tolerance", "confidence", reason=TEXTS.error("with-no-analogue"))
