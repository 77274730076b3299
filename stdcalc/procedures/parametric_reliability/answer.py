"""The verdict, and what page one says."""

from dataclasses import dataclass

import numpy as np

from stdcalc.extension import EXTENSION, Argument, Sheet, Text, Value
from stdcalc.procedures.common.parameters.readings import Readings
from stdcalc.procedures.parametric_reliability.inputs import ParametricReliability
from stdcalc.procedures.parametric_reliability.records import Estimate

_SMALL_SAMPLE = 10


@dataclass(frozen=True)
class Conclusion:
    """`own_bounds` go with `estimates`. `lowest_row` is the inspection at which the joint probability is lowest."""

    readings: Readings
    estimates: list[Estimate]
    own_bounds: list[Value]
    probability: Value
    lowest_row: int
    joint_bound: Value
    confidence: Value


def judge(sheet: Sheet, inputs: ParametricReliability, times: Value, conclusion: Conclusion) -> Value | None:
    """Require the probability at every inspection, and give the time of the first that falls short."""
    if inputs.required_probability is None:
        return None
    required = sheet.read(inputs.required_probability)
    probability = conclusion.probability
    sheet.require(probability, ">=", required.si)
    short = np.flatnonzero(~(probability.si >= required.si))
    if short.size:
        first = times.si[short[0]]
        return sheet.computed("first_shortfall", first, EXTENSION, "shortfall", [probability, required], times.unit)
    unshown: list[Argument] = [
        estimate.outcome.label
        for estimate, bound in zip(conclusion.estimates, conclusion.own_bounds, strict=True)
        if np.any(bound.si < required.si)
    ]
    if unshown:
        sheet.notice("not-shown-with-confidence", required=required, labels=unshown)
    return None


def conclude(sheet: Sheet, inputs: ParametricReliability, conclusion: Conclusion, shortfall: Value | None) -> None:
    sentences = _lowest_probability(sheet, conclusion)
    if shortfall is not None and inputs.required_probability:
        required = sheet.read(inputs.required_probability)
        sentences.append(sheet.text("answer.shortfall", required=required, time=shortfall))

    counts = np.concatenate([estimate.series.summary.count for estimate in conclusion.estimates])
    fewest = int(counts[counts > 1].min(initial=_SMALL_SAMPLE))
    if fewest < _SMALL_SAMPLE:
        sheet.notice("small-sample", count=fewest, confidence=conclusion.confidence)

    headline = []
    for estimate, bound in zip(conclusion.estimates, conclusion.own_bounds, strict=True):
        headline += [estimate.outcome.probability, bound]
    sheet.answer(sentences, *headline, conclusion.probability, conclusion.joint_bound)


def _lowest_probability(sheet: Sheet, conclusion: Conclusion) -> list[Text]:
    row = conclusion.lowest_row
    readings = conclusion.readings
    probability = conclusion.probability
    bound = conclusion.joint_bound
    if np.isnan(probability.si[row]):
        return [sheet.text("answer.none")]
    outcomes = [estimate.outcome for estimate in conclusion.estimates]
    limiting = min(outcomes, key=lambda outcome: outcome.logs.odds[row])
    estimated = sheet.text("answer.lowest", probability=probability, time=readings.shown(row), label=limiting.label)
    # In place of the usual caveat before the answer, the bound is withheld.
    if sheet.checks.caveat():
        return [estimated, sheet.text("answer.contradicted")]
    if not bound.exists:
        return [estimated, sheet.text("answer.gaps")]
    last = readings.shown(len(readings.times) - 1)
    return [estimated, sheet.text("answer.bound", confidence=conclusion.confidence, bound=bound, last=last)]
