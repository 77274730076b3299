"""All the parameters together."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from stdcalc.extension import EXTENSION, MISSING, Sheet, Source, Text, Value
from stdcalc.extension.functions import maximum, product, total
from stdcalc.models.parametric.probabilities import LogProbability, log_all_hold, log_none_fails


@dataclass(frozen=True)
class Outcome:
    """A parameter's probability of staying within its limits."""

    name: str
    label: Text
    probability: Value
    logs: LogProbability


@dataclass(frozen=True)
class Risk:
    """A probability of leaving the limits, with its natural logarithm."""

    value: Value
    log: Any


def record_probability(sheet: Sheet, name: str, formula: Value, source: Source, logs: LogProbability) -> Value:
    return sheet.probability(name, formula, source, log=logs.inside, log_complement=logs.outside)


def joint_probability(sheet: Sheet, outcomes: list[Outcome]) -> Value:
    logs = log_all_hold([outcome.logs for outcome in outcomes])
    formula = product(outcome.probability for outcome in outcomes)
    return sheet.probability(
        "probability", formula, EXTENSION, log=logs.inside, log_complement=logs.outside, named="joint-probability"
    )


def joint_lower_bound(sheet: Sheet, risks: list[Risk]) -> Value:
    """One less the sum of the risks, which holds however the parameters depend on each other."""
    logs = log_none_fails([risk.log for risk in risks])
    formula = maximum(1 - total(risk.value for risk in risks), 0)
    return sheet.probability(
        "probability_lower", formula, EXTENSION, log=logs.inside, log_complement=logs.outside, named="joint-lower"
    )


def limiting_parameter(sheet: Sheet, outcomes: list[Outcome], source: Source) -> Value:
    """The parameter whose probability is lowest: one name, or one for each inspection."""
    probabilities = [outcome.probability for outcome in outcomes]
    odds = np.array([outcome.logs.odds for outcome in outcomes])
    weakest = np.argmin(odds, axis=0)
    if odds.ndim == 1:
        worst = outcomes[int(weakest)]
        return sheet.computed("limiting_parameter", worst.name, source, "limiting", probabilities, shown=worst.label)
    unknown = np.isnan(odds).any(axis=0)
    limiting = [None if is_unknown else outcomes[index] for index, is_unknown in zip(weakest, unknown, strict=True)]
    names = [outcome.name if outcome else None for outcome in limiting]
    labels = tuple(outcome.label if outcome else Text.of(MISSING) for outcome in limiting)
    return sheet.computed("limiting_parameter", names, source, "limiting", probabilities, shown=labels)
