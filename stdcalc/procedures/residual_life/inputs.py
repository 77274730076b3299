"""The inputs of `residual-life`, and its three routes to a scale."""

from collections.abc import Iterator
from typing import Annotated

from stdcalc.extension import (
    Age,
    Catalogue,
    Confidence,
    Count,
    Inputs,
    Life,
    Number,
    Probability,
    Problem,
    TableInput,
    Unit,
    Word,
    default,
    measure,
    one_of,
)
from stdcalc.procedures.common.life import LIFE_TEXTS

TEXTS = LIFE_TEXTS + Catalogue.beside(__file__)

Variation = Annotated[Number, measure("", at_most=10)]


class ResidualLife(Inputs):
    operating_time: Life | None = None
    units_observed: Count = default("1")
    confidence: Confidence = default("0.95")
    cv: Variation
    cv_upper: Variation | None = None
    age: Age | None = None
    gamma: Probability = default("0.9")
    further_service: Life | None = None
    scale: Life | None = None
    law: Annotated[Word, one_of("DM", "DN")] = default("DM")
    fleet: TableInput | None = None

    @property
    def life_unit(self) -> Unit | None:
        """The unit of the first life that the case states."""
        stated = self.operating_time or self.scale or self.age or self.further_service
        return stated.unit if stated else None

    def check(self) -> Iterator[Problem]:
        yield from self.same_kind("operating_time", "scale", "age", "further_service")
        yield from self._check_known_scale() if self.scale else self._check_estimate()

    def _check_known_scale(self) -> Iterator[Problem]:
        replaced = ("operating_time", "units_observed", "confidence", "cv_upper")
        yield from self.forbids(*replaced, reason=TEXTS.error("scale-replaces-steps"))
        if self.fleet is None:
            yield from self.needs("age", reason=TEXTS.error("with-known-scale"))

    def _check_estimate(self) -> Iterator[Problem]:
        if self.fleet is None:
            yield from self.needs("operating_time", reason=TEXTS.error("unless-scale-or-fleet"))
        elif self.operating_time is None:
            yield from self.forbids("units_observed", reason=TEXTS.error("fleet-is-evidence"))
        yield from self.needs("cv_upper", reason=TEXTS.error("unless-scale"))
        if self.law.word != "DM":
            yield self.problem("law", TEXTS.error("dm-only"))
        if self.cv_upper and self.cv_upper.si < self.cv.si:
            yield self.problem(
                "cv_upper", TEXTS.error("cv-upper-below-cv", found=self.cv_upper.typed, cv=self.cv.typed)
            )
