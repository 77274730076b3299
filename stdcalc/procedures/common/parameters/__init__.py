"""What the two parametric procedures share: named parameters with limits, and their joint probability."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from stdcalc.extension import (
    EXTENSION,
    AnyQuantity,
    Catalogue,
    Inputs,
    Number,
    Problem,
    Prose,
    Sheet,
    Source,
    Text,
    Value,
)
from stdcalc.extension.functions import product
from stdcalc.messages.numbers import MISSING
from stdcalc.models.sections import log_all_hold

PARAMETER_TEXTS = Catalogue.beside(__file__)


class Limited(Inputs):
    label: Prose | None = None
    lower: AnyQuantity | None = None
    upper: AnyQuantity | None = None

    @property
    def limit(self) -> Number:
        limit = self.lower or self.upper
        assert limit is not None
        return limit

    def check(self) -> Iterator[Problem]:
        if not (self.lower or self.upper):
            yield Problem(self.place, "has no limit; add 'lower' or 'upper'")

    def part(self, sheet: Sheet, name: str, number: int) -> Sheet:
        label = Text.of(self.label or name)
        sheet.section("parameter", number=number, label=label)
        return sheet.part(name, label, str(number))


@dataclass(frozen=True)
class Outcome:
    """A parameter's probability, with the logarithms of it and of its complement."""

    name: str
    label: Text
    probability: Value
    logs: tuple[Any, Any]


def combine(sheet: Sheet, outcomes: list[Outcome], limiting_source: Source) -> tuple[Value, Value]:
    """The product of the probabilities, and the parameter whose probability is lowest."""
    log, log_complement = log_all_hold([outcome.logs for outcome in outcomes])
    factors = [outcome.probability for outcome in outcomes]
    probability = sheet.probability(
        "probability", product(factors), EXTENSION, log=log, log_complement=log_complement, named="joint-probability"
    )
    # The odds keep their order where the probabilities themselves round to 0 or 1.
    odds = np.array([np.subtract(*outcome.logs) for outcome in outcomes])
    weakest = np.argmin(odds, axis=0)
    if odds.ndim == 1:
        worst = outcomes[int(weakest)]
        return probability, sheet.computed(
            "limiting_parameter", worst.name, limiting_source, "limiting", factors, shown=worst.label
        )
    names = [None if np.isnan(value) else outcomes[index].name for index, value in zip(weakest, log, strict=True)]
    labels = {outcome.name: outcome.label for outcome in outcomes}
    shown = tuple(labels.get(name or "", Text.of(MISSING)) for name in names)
    return probability, sheet.computed("limiting_parameter", names, limiting_source, "limiting", factors, shown=shown)
