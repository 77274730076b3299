"""The inputs of `parametric-reserve`."""

from collections.abc import Iterator
from typing import Annotated

from stdcalc.extension import (
    AnyQuantity,
    Confidence,
    Inputs,
    Life,
    NameKey,
    Number,
    Problem,
    Quantity,
    TableInput,
    default,
    measure,
)
from stdcalc.procedures.common.parameters import Limited

Growth = Annotated[Number, measure("", above=-1, at_most=10)]


class Parameter(Limited):
    initial_mean: AnyQuantity | None = None
    initial_cv: Annotated[Number, measure("", below=1)] | None = None
    rate: Annotated[Number, Quantity(at_least=0, difference=True)] | None = None
    exponent: Annotated[Number, measure("", at_most=10)] = default("1")
    load_shift: Annotated[Number, measure("", above=-1, below=1)] = default("0")
    cv_growth: Growth = default("0")
    load_cv_growth: Growth = default("0")
    analogue: TableInput | None = None

    def check(self) -> Iterator[Problem]:
        yield from super().check()
        if self.lower and self.upper:
            yield self.problem("upper", "a parameter has one limit here; enter it twice, once for each limit")
        yield from self.same_kind("lower", "upper", "initial_mean", "rate")
        if self.analogue is None:
            yield from self.needs("initial_mean", "initial_cv", "rate", reason="unless 'analogue' gives tests to fit")
        for key in self.stated("lower", "upper", "initial_mean"):
            if getattr(self, key).unit.offset or getattr(self, key).si <= 0:
                yield self.problem(
                    key, "reserves are ratios, so needed is a positive value on a scale from zero: K, not °C"
                )


class ParametricReserve(Inputs):
    block: Life
    service_life: Life
    required_probability: Confidence
    parameters: dict[NameKey, Parameter]

    def check(self) -> Iterator[Problem]:
        yield from self.same_kind("block", "service_life")
        if not self.parameters:
            yield self.problem("parameters", "is empty; name a parameter and its limit")
