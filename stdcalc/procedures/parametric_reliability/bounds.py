"""Confidence bounds on the probabilities, by the noncentral t law (extension)."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from stdcalc.extension import EXTENSION, Sheet, Shown, Value
from stdcalc.extension.functions import maximum, minimum, normal_cdf, total
from stdcalc.models.arrays import Floats
from stdcalc.models.parametric.noncentral_t import distance_lower_bound
from stdcalc.models.parametric.probabilities import log_within
from stdcalc.procedures.common.parameters.inputs import SIGNS
from stdcalc.procedures.common.parameters.joint import Risk, joint_lower_bound, record_probability
from stdcalc.procedures.parametric_reliability.records import Estimate


@dataclass(frozen=True)
class JointBound:
    """`lowest_row` is the inspection at which the bound is lowest."""

    value: Value
    lowest_row: int


def of_parameter(estimate: Estimate, confidence: Value) -> Value:
    """The lower bound of one parameter's probability. With two limits each tail is bounded at half the risk."""
    sheet = estimate.part
    count = estimate.moments.count
    level = 1 - (1 - confidence.si) / len(estimate.quantiles)
    method = sheet.text("method.noncentral-t", level=Shown(level, digits=8))
    k = {}
    for side, u in estimate.quantiles.items():
        distance = distance_lower_bound(SIGNS[side] * u.si, count.si, level)
        k[side] = sheet.computed(f"k_{side}", distance, EXTENSION, method, [u, count, confidence])
        sheet.checks.bound(k[side], "down")

    logs = log_within(-k["lower"].si if "lower" in k else -math.inf, k["upper"].si if "upper" in k else math.inf)
    tails = total(normal_cdf(-distance) for distance in k.values())
    if len(k) == 2:
        inside = maximum(normal_cdf(k["upper"]) - normal_cdf(-k["lower"]), 0)
        tails = minimum(tails, 1)
    else:
        inside = normal_cdf(*k.values())
    lower = record_probability(sheet, "probability_lower", inside, EXTENSION, logs)
    upper = sheet.probability(
        "failure_probability_upper", tails, EXTENSION, log=logs.outside, log_complement=logs.inside
    )

    sheet.checks.estimate(estimate.moments.mean)
    sheet.checks.estimate(estimate.outcome.probability, lower=lower, confidence=confidence)
    sheet.checks.estimate(estimate.failure_probability, upper=upper, confidence=confidence)
    if "upper" in k:
        sheet.checks.estimate(estimate.quantiles["upper"], lower=k["upper"], confidence=confidence)
    return lower


def of_all(sheet: Sheet, times: Value, estimates: list[Estimate], probability: Value, confidence: Value) -> JointBound:
    """The lower bound of the joint probability. The parameters share the risk that a bound is wrong."""
    log_risks = [_log_risk_bound(estimate, (1 - confidence.si) / len(estimates)) for estimate in estimates]
    lowest_row = int(np.argmax(np.nan_to_num(np.logaddexp.reduce(log_risks, axis=0), nan=-np.inf)))
    method = sheet.text("method.shared-risk", level=Shown(1 - (1 - confidence.si) / len(estimates), digits=6))
    risks = []
    for estimate, log_risk in zip(estimates, log_risks, strict=True):
        uses = [*estimate.quantiles.values(), estimate.moments.count, confidence]
        part = estimate.part.over(times, lowest_row)
        risk = part.computed("shared_risk", np.exp(log_risk), EXTENSION, method, uses, probability=True)
        risks.append(Risk(risk, log_risk))
    bound = joint_lower_bound(sheet.over(times, lowest_row), risks)
    sheet.checks.estimate(probability, lower=bound, confidence=confidence)
    if not probability.exists:
        sheet.results.explain_gaps(bound, *(risk.value for risk in risks))
    return JointBound(bound, lowest_row)


def _log_risk_bound(estimate: Estimate, chance_of_error: float) -> Floats:
    level = 1 - chance_of_error / len(estimate.quantiles)
    count = estimate.moments.count.si
    distances = [distance_lower_bound(SIGNS[side] * u.si, count, level) for side, u in estimate.quantiles.items()]
    log_tails = special.log_ndtr(-np.array(distances))
    return np.asarray(np.minimum(np.logaddexp.reduce(log_tails, axis=0), 0))
