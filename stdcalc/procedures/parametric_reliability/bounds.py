"""Confidence bounds on the probabilities, by the noncentral t law (extension)."""

import math

import numpy as np
from scipy import special

from stdcalc.extension import EXTENSION, Sheet, Shown, Value
from stdcalc.extension.functions import maximum, minimum, normal_cdf, total
from stdcalc.models.arrays import Floats
from stdcalc.models.parametric.noncentral_t import distance_lower_bound
from stdcalc.models.parametric.probabilities import log_none_fails, log_within
from stdcalc.procedures.common.parameters.inputs import SIGNS
from stdcalc.procedures.common.parameters.joint import Risk, joint_lower_bound, record_probability
from stdcalc.procedures.parametric_reliability.records import Estimate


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


def of_all(sheet: Sheet, times: Value, estimates: list[Estimate], probability: Value, confidence: Value) -> Value:
    """The lower bound of the joint probability. The parameters share the risk that a bound is wrong."""
    chance_of_error = (1 - confidence.si) / len(estimates)
    log_risks = [_log_risk_bound(estimate, chance_of_error) for estimate in estimates]
    lowest_row = int(np.argmax(np.nan_to_num(np.logaddexp.reduce(log_risks, axis=0), nan=-np.inf)))
    method = sheet.text("method.shared-risk", level=Shown(1 - chance_of_error, digits=6))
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
    return bound


def _log_risk_bound(estimate: Estimate, chance_of_error: float) -> Floats:
    level = 1 - chance_of_error / len(estimate.quantiles)
    count = estimate.moments.count.si
    distances = [distance_lower_bound(SIGNS[side] * u.si, count, level) for side, u in estimate.quantiles.items()]
    return np.asarray(log_none_fails([special.log_ndtr(-distance) for distance in distances]).outside)
