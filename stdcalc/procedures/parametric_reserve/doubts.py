"""Tests of a design's coefficients against the analogue's own readings (extension)."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
from scipy import special

from stdcalc.extension import Shown, thinned
from stdcalc.models.arrays import Indices
from stdcalc.models.parametric.endurance import Replicate
from stdcalc.models.parametric.scatter_growth import cv_gain, cv_p_value, grows_ever_faster
from stdcalc.models.parametric.section_misfits import (
    NOTHING_TESTED,
    Misfits,
    joined,
    misfits_of,
    sample_of,
    too_many_outside,
)
from stdcalc.procedures.common.parameters.checks import Doubt, Evidence, doubts_of_sample
from stdcalc.procedures.common.parameters.readings import count_outside
from stdcalc.procedures.parametric_reserve.analogue import Analogue, scatter_is_stated
from stdcalc.procedures.parametric_reserve.records import Design, Service, Side

# Tests without any noise still get a finite error: this share of the design's deviation.
_LEAST_ERROR = 1e-3
# Zone IV is sought on so many evenly spaced inspections, since the steps between close ones are mostly noise.
_ZONE_POINTS = 5
# The trend at the end of the tests is taken from about this share of their time on.
_LAST_STRETCH = 0.8
_KNOWN_SD_FREEDOM = 10**6


def doubts_of(design: Design, service: Service) -> Iterator[Doubt]:
    analogue = design.analogue
    if analogue is None or np.isnan(design.risk):
        return
    evidence = Evidence(design.label, analogue.table, analogue.readings, design.risk)
    for side in design.sides:
        yield Doubt("drift-contradicted", evidence, _lack_of_fit(analogue, side, service))
        if design.parameter.stated("rate", "exponent"):
            yield _stated_drift(evidence, analogue, side, service)
    if design.parameter.stated("initial_cv", "cv_growth"):
        yield Doubt("scatter-understated", evidence, _stated_scatter(design, analogue))
    if design.parameter.stated("cv_growth") and analogue.ends_before_life(least_count=2):
        yield Doubt("scatter-understated", evidence, _scatter_beyond_tests(design, analogue, service))
    yield from _zone_four(evidence, design, analogue, service)
    yield Doubt("outside-limits", evidence, _valves_outside(design, analogue))

    # The method takes the law of the parameter as the same at every time, so each section stands for the last.
    in_life = np.zeros(len(analogue.blocks), bool)
    in_life[analogue.sections_in_life(least_count=2)] = True
    distances = {side.sign: np.where(in_life, side.result("u").si, np.nan) for side in design.sides}
    yield from doubts_of_sample(
        evidence, sample_of(analogue.readings.section, analogue.values, analogue.summary, distances)
    )


def _valves_outside(design: Design, analogue: Analogue) -> Misfits:
    """The tested valves that leave the limits within the life, had they started from the design's initial mean."""
    offset = analogue.drift.start - design.sides[0].initial_mean.si
    limits = {side.name: side.limit.si + offset for side in design.sides}
    summary = analogue.summary
    sd = np.where(analogue.is_within_life & (summary.squares > 0), summary.sd, np.nan)
    distances = {side.sign: side.sign * (limits[side.name] - summary.mean) / sd for side in design.sides}
    sample = sample_of(analogue.readings.section, analogue.values, summary, distances)
    return too_many_outside(sample, count_outside(analogue.readings, analogue.values, limits))


def _least_error(side: Side) -> Any:
    return _LEAST_ERROR * side.cv.si * side.final_mean.si


def _lack_of_fit(analogue: Analogue, side: Side, service: Service) -> Misfits:
    """How much nearer the limit each section's mean is than the fit, and the risk of a design that follows it."""
    tests = analogue.tests
    sections = analogue.sections_in_life(least_count=1)
    blocks = analogue.blocks[sections]
    is_credited = side.name in side.coefficients.drifts_to and side.sign * analogue.drift.rate > 0

    def excess(replicate: Replicate) -> Any:
        curve = replicate.drift.at(blocks) if is_credited else replicate.drift.start
        return side.sign * (replicate.summary.mean[sections] - curve)

    noise = tests.pure_error
    if noise.freedom == 0:
        noise = replace(noise, sd=side.cv.si * side.final_mean.si, freedom=_KNOWN_SD_FREEDOM)
    # The pooled error has many degrees of freedom; the jackknife knows where the scatter is larger than elsewhere.
    error = np.fmax(noise.sd / np.sqrt(analogue.summary.count[sections]), tests.error_of(excess))
    observed = excess(tests.whole)
    p_values = special.stdtr(noise.freedom, -observed / np.maximum(error, _least_error(side)))

    # The last section speaks for the end of life: in part if it lies beyond it, and in full if the tests stop short.
    life = service.blocks.si
    offsets = np.r_[observed[:-1], np.interp(life, blocks, observed)]
    means = side.mean_at(np.r_[blocks[:-1], life]) + side.sign * offsets
    within_tests = misfits_of(p_values, side.risk(means), sections)
    if not analogue.ends_before_life(least_count=1):
        return within_tests

    # A mean that is leaving the curve as the tests end would go on leaving it.
    before = int(np.argmin(np.abs(blocks[:-1] - _LAST_STRETCH * blocks[-1])))
    departure = observed[-1] - observed[before]
    pooled = noise.sd * np.sqrt(np.sum(1 / analogue.summary.count[sections[[before, -1]]]))
    error = np.fmax(pooled, tests.error_of(lambda replicate: np.diff(excess(replicate)[[before, -1]])))
    p_value = special.stdtr(noise.freedom, -departure / np.maximum(error, _least_error(side)))
    further = departure * (life - blocks[-1]) / (blocks[-1] - blocks[before])
    return joined(within_tests, misfits_of(p_value, side.risk(means[-1] + side.sign * further), sections[-1]))


def _stated_drift(evidence: Evidence, analogue: Analogue, side: Side, service: Service) -> Doubt:
    """The drift over the life that the tests give by themselves, against the one that the design takes."""
    tests = analogue.tests
    life = service.blocks.si
    can_bend = len(analogue.sections(least_count=1)) >= 3

    def tested_drift(replicate: Replicate) -> Any:
        drift = replicate.free_drift if can_bend else replicate.drift
        return side.sign * drift.rate * life**drift.exponent

    tested = tested_drift(tests.whole)
    excess = tested - side.drift.si
    if tests.freedom:
        p_value = tests.p_value(excess, np.maximum(tests.error_of(tested_drift), _least_error(side)))
    else:
        # One unit: its change is the difference of two readings, each at most as scattered as the design.
        p_value = special.ndtr(-excess / (np.sqrt(2) * side.cv.si * side.final_mean.si))
    risk = side.risk(side.final_mean.si + side.sign * excess)
    misfits = misfits_of(p_value, risk, analogue.sections_in_life(least_count=1)[-1:])
    unit = side.limit.unit
    return Doubt(
        "drift-understated", evidence, misfits, {"tested": Shown(unit.from_si(tested), unit, 3), "taken": side.drift}
    )


def _stated_scatter(design: Design, analogue: Analogue) -> Misfits:
    """Each section's coefficient of variation against the stated one, and the risk of a design that had it."""
    parameter = design.parameter
    sections = analogue.sections_in_life(least_count=2)
    if not sections.size:
        return NOTHING_TESTED
    cvs = analogue.summary.cv[sections]
    counts = analogue.summary.count[sections]
    first = design.coefficients.initial_cv.si
    growth = 1 + max(design.coefficients.cv_growth.si, 0)
    risks = _risk_with_cv(design, cvs + first * max(parameter.load_cv_growth.si, 0))
    if parameter.initial_cv:
        against_last = misfits_of(cv_p_value(cvs, counts, first * growth), risks, sections)
        if scatter_is_stated(parameter):
            return against_last
        return joined(against_last, misfits_of(cv_p_value(cvs[0], counts[0], first), risks.max(), sections[:1]))

    def log_growth(replicate: Replicate) -> Any:
        return np.log(replicate.summary.cv[sections[1:]] / replicate.summary.cv[sections[0]])

    # Fisher's test takes the sections as independent. The jackknife is sharper where each unit keeps its rank.
    tests = analogue.tests
    fisher = special.fdtrc(counts[1:] - 1, counts[0] - 1, (cvs[1:] / (cvs[0] * growth)) ** 2)
    with np.errstate(divide="ignore"):
        excess = log_growth(tests.whole) - np.log(growth)
    paired = tests.p_value(excess, np.maximum(tests.error_of(log_growth), _LEAST_ERROR))
    return joined(misfits_of(fisher, risks[1:], sections[1:]), misfits_of(paired, risks[1:], sections[1:]))


def _scatter_beyond_tests(design: Design, analogue: Analogue, service: Service) -> Misfits:
    """The tested scatter, continued to the end of life, against the one that the stated growth gives."""
    sections = analogue.sections(least_count=2)
    if len(sections) < 2:
        return NOTHING_TESTED
    tests = analogue.tests
    parameter = design.parameter
    growth = 1 + max(design.coefficients.cv_growth.si, 0)

    def log_excess(replicate: Replicate) -> Any:
        cvs = replicate.summary.cv[sections]
        first = parameter.initial_cv.si if parameter.initial_cv else cvs[0]
        return np.log((cvs[-1] + cv_gain(analogue.blocks[sections], cvs, service.blocks.si)) / (first * growth))

    with np.errstate(divide="ignore"):
        excess = log_excess(tests.whole)
    p_value = tests.p_value(excess, np.maximum(tests.error_of(log_excess), _LEAST_ERROR))
    cv = design.sides[0].cv.si + design.coefficients.initial_cv.si * growth * np.expm1(excess)
    return misfits_of(p_value, _risk_with_cv(design, cv), sections[-1:])


def _risk_with_cv(design: Design, cv: Any) -> Any:
    """Between both limits, when the mean is nearest to the worse one."""
    by_mean = [sum(side.risk(nearest.final_mean.si, cv) for side in design.sides) for nearest in design.sides]
    return np.max(by_mean, axis=0)


def _zone_four(evidence: Evidence, design: Design, analogue: Analogue, service: Service) -> Iterator[Doubt]:
    """Scatter that grows ever faster within the life, against the steady growth of the inspections before."""
    in_life = analogue.sections_in_life(least_count=2)
    sections: Indices = in_life[thinned(len(in_life), _ZONE_POINTS)]
    if len(sections) < 3:
        return
    early, middle, last = analogue.blocks[sections[-3:]]

    def steady_cv(replicate: Replicate) -> Any:
        first, second = replicate.summary.cv[sections[-3:-1]]
        return second + np.maximum(second - first, 0) * (last - middle) / (middle - early)

    def log_runaway(replicate: Replicate) -> Any:
        return np.log(replicate.summary.cv[sections[-1]] / steady_cv(replicate))

    tests = analogue.tests
    cvs = analogue.summary.cv[sections]
    p_value = 1.0
    runaway = 1.0
    if grows_ever_faster(analogue.blocks[sections], cvs) and cvs[-2] > 0:
        p_value = tests.p_value(log_runaway(tests.whole), np.maximum(tests.error_of(log_runaway), _LEAST_ERROR))
        # How far into the last interval, or past it, the service life reaches.
        reach = max(service.blocks.si - middle, 0) / (last - middle)
        runaway = 1 + reach * (cvs[-1] / steady_cv(tests.whole) - 1)
    cv = design.sides[0].cv.si
    steady = cv * min(steady_cv(tests.whole) / cvs.max(), 1) if runaway > 1 else cv
    evidence = replace(evidence, claimed_risk=float(_risk_with_cv(design, steady)))
    yield Doubt("zone-iv", evidence, misfits_of(p_value, _risk_with_cv(design, steady * runaway), sections[-1:]))
