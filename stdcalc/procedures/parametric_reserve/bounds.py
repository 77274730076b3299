"""Confidence bounds on a design whose coefficients are fitted to an analogue (extension)."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

from stdcalc.extension import EXTENSION, Sheet, Shown, Value
from stdcalc.extension.functions import maximum, normal_cdf, total
from stdcalc.models.parametric.endurance import Replicate
from stdcalc.models.parametric.noncentral_t import distance_lower_bound
from stdcalc.models.parametric.probabilities import log_none_fails
from stdcalc.models.parametric.scatter_growth import cv_gain
from stdcalc.procedures.common.parameters.joint import Risk, joint_lower_bound, record_probability
from stdcalc.procedures.parametric_reserve.analogue import Analogue
from stdcalc.procedures.parametric_reserve.records import Design, Service, Side


@dataclass(frozen=True)
class Uncertainty:
    """Of one side, in SI units: the standard error of its final mean, the scatter to reckon with, the units tested."""

    side: Side
    mean_error: float
    cv: float
    units: int

    def distance_bound(self, level: float) -> float:
        """The noncentral t bound of u, for a mean that is only as precise as the jackknife finds it."""
        mean = self.side.final_mean.si
        if self.units < 2 or mean <= 0 or np.isnan(self.mean_error):
            return np.nan
        sd = self.cv * mean
        distance = self.side.sign * (self.side.limit.si - mean) / sd
        mean_count = sd**2 / max(self.mean_error**2, sd**2 / self.units)
        (bound,) = distance_lower_bound(np.array([distance]), np.array([self.units]), level, np.array([mean_count]))
        return float(bound)


def of_parameter(design: Design, service: Service, confidence: Value | None) -> Value | None:
    """The lower bound of the parameter's probability. With two limits each tail is bounded at half the risk."""
    if confidence is None or not design.parameter.is_fitted or design.outcome is None:
        return None
    level = 1 - (1 - confidence.si) / len(design.sides)
    distances = [_of_side(design, each, confidence, level) for each in _uncertainties(design, service)]
    sheet = design.part
    if all(distance.exists for distance in distances):
        logs = log_none_fails([special.log_ndtr(-distance.si) for distance in distances])
        inside = normal_cdf(distances[0])
        if len(distances) == 2:
            inside = maximum(1 - total(normal_cdf(-distance) for distance in distances), 0)
        bound = record_probability(sheet, "probability_lower", inside, EXTENSION, logs)
    else:
        bound = sheet.absent("probability_lower", EXTENSION, probability=True)
        sheet.notice("no-bound", explains=True)
    sheet.checks.estimate(design.outcome.probability, lower=bound, confidence=confidence)
    return bound


def _of_side(design: Design, uncertainty: Uncertainty, confidence: Value, level: float) -> Value:
    assert design.analogue
    side = uncertainty.side
    sheet = side.part
    mean = side.final_mean
    table = design.analogue.table
    freedom = design.analogue.tests.freedom

    method = sheet.text("method.jackknife", groups=freedom + 1)
    error = sheet.computed("final_mean_error", uncertainty.mean_error, EXTENSION, method, [table], side.limit.unit)
    method = sheet.text("method.student", freedom=freedom)
    student = sheet.computed(
        "student_quantile", special.stdtrit(freedom, confidence.si), EXTENSION, method, [confidence]
    )
    reserve = side.limit / (mean + student * error) if side.is_upper else (mean - student * error) / side.limit
    reserve = sheet.step("reserve_final_lower", reserve, EXTENSION, optional=True)
    sheet.checks.estimate(side.result("reserve_final"), lower=reserve, confidence=confidence)

    method = sheet.text(
        "method.noncentral-t", units=uncertainty.units, cv=Shown(uncertainty.cv), level=Shown(level, digits=8)
    )
    uses = [side.limit, mean, side.cv, error, confidence]
    distance = sheet.computed("u_bound", uncertainty.distance_bound(level), EXTENSION, method, uses)
    sheet.checks.estimate(side.result("u"), lower=distance, confidence=confidence)
    return distance


def of_all(sheet: Sheet, designs: list[Design], service: Service, confidence: Value) -> Value:
    """The lower bound of the joint probability. The fitted parameters share the risk that a bound is wrong."""
    chance_of_error = (1 - confidence.si) / sum(design.parameter.is_fitted for design in designs)
    method = sheet.text("method.shared-risk", level=Shown(1 - chance_of_error, digits=6))
    risks = []
    for design in designs:
        assert design.outcome
        probability = design.outcome.probability
        log_risk: Any = design.outcome.logs.outside
        if design.parameter.is_fitted:
            level = 1 - chance_of_error / len(design.sides)
            distances = np.array([each.distance_bound(level) for each in _uncertainties(design, service)])
            log_risk = log_none_fails(list(special.log_ndtr(-distances))).outside
            uses = [probability, confidence]
            risk = design.part.computed("shared_risk", np.exp(log_risk), EXTENSION, method, uses, probability=True)
            sheet.results.explain_gaps(risk)
        else:
            logs = design.outcome.logs
            risk = design.part.probability(
                "failure_probability", 1 - probability, EXTENSION, log=logs.outside, log_complement=logs.inside
            )
        risks.append(Risk(risk, log_risk))
    if all(risk.value.exists for risk in risks):
        return joint_lower_bound(sheet, risks)
    return sheet.absent("probability_lower", EXTENSION, probability=True)


def _uncertainties(design: Design, service: Service) -> list[Uncertainty]:
    analogue = design.analogue
    assert analogue
    sections = analogue.sections_in_life(least_count=2)
    units = int(analogue.summary.count[sections[-1]]) if sections.size else 1
    cv = design.sides[0].cv.si * _scatter_allowance(design, analogue, service)
    return [Uncertainty(side, _mean_error(design, analogue, side, service), cv, units) for side in design.sides]


def _scatter_allowance(design: Design, analogue: Analogue, service: Service) -> float:
    """What the bound adds to a fitted growth of scatter, as a factor.

    Beyond the tests the growth goes on. And a fitted growth is relative to the analogue's own first scatter, so it
    says nothing of a smaller one that the case states.
    """
    if design.parameter.stated("cv_growth"):
        return 1.0
    sections = analogue.sections_in_life(least_count=2)
    cvs = analogue.summary.cv[sections]
    beyond_tests = 1 + cv_gain(analogue.blocks[sections], cvs, service.blocks.si) / cvs.max()
    return float(beyond_tests * max(cvs[0] / design.coefficients.initial_cv.si, 1))


def _mean_error(design: Design, analogue: Analogue, side: Side, service: Service) -> float:
    """Only the fitted coefficients vary. A drift away from the limit earns no credit, but keeps its error."""
    parameter = design.parameter

    def final_mean(replicate: Replicate) -> Any:
        drift = replicate.drift
        start = parameter.initial_mean.si if parameter.initial_mean else drift.start
        rate = side.sign * side.rate.si if parameter.rate else drift.rate
        return start * side.loaded.si + rate * service.blocks.si**drift.exponent

    def first_mean(replicate: Replicate) -> Any:
        return replicate.drift.start * side.loaded.si

    error = analogue.tests.error_of(final_mean)
    if side.rate.si == 0 and not parameter.initial_mean:
        error = np.maximum(error, analogue.tests.error_of(first_mean))
    return float(error)
