"""Holding the normal law against the inspections themselves."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from stdcalc.extension import Sheet, Value
from stdcalc.models.arrays import Indices
from stdcalc.models.parametric import repeated_readings, section_misfits
from stdcalc.procedures.common.parameters.checks import Doubt, Evidence, doubts_of_sample, record_checks
from stdcalc.procedures.common.parameters.inputs import SIGNS
from stdcalc.procedures.common.parameters.readings import (
    Readings,
    count_outside,
    note_gaps,
    note_limits_in_other_units,
    note_outside,
)
from stdcalc.procedures.parametric_reliability.records import Estimate


def hold_against_readings(
    sheet: Sheet, estimates: list[Estimate], readings: Readings, table: Value, confidence: float
) -> None:
    """Record the checks and the notices."""
    doubts = [doubt for estimate in estimates for doubt in _doubts(estimate, readings, table, confidence)]
    if any(doubt.misfits.p_values.size for doubt in doubts):
        sheet.section("checks")
    failed = record_checks(sheet, doubts)
    for estimate in estimates:
        _note(estimate, readings, failed)
    if not all(estimate.outcome.probability.exists for estimate in estimates) and (line := readings.line_to_add()):
        sheet.notice("scattered-times", beside_verdict=True, line=line)


def _doubts(estimate: Estimate, readings: Readings, table: Value, confidence: float) -> Iterator[Doubt]:
    risks = estimate.failure_probability.si
    if np.isnan(risks).all():
        return
    series = estimate.series
    evidence = Evidence(estimate.outcome.label, table, readings, claimed_risk=float(np.nanmax(risks)))
    distances = {SIGNS[side]: SIGNS[side] * u.si for side, u in estimate.quantiles.items()}
    sample = section_misfits.sample_of(readings.section, series.column.magnitudes, series.summary, distances)
    yield Doubt("outside-limits", evidence, section_misfits.too_many_outside(sample, _outside(estimate, readings)))
    yield from doubts_of_sample(evidence, sample)
    if readings.units is None:
        yield from _repeats(evidence, sample, confidence)


def _repeats(evidence: Evidence, sample: section_misfits.Sample, confidence: float) -> Iterator[Doubt]:
    """Without a column of units, nothing else stops several readings of one unit from counting as several units."""
    found = [repeated_readings.rows_are_copied(sample, confidence)]
    for grouping in evidence.readings.groupings:
        found.append(repeated_readings.groups_are_units(sample, grouping.labels.codes, confidence))
    misfits = section_misfits.joined(*found)
    if misfits.p_values.size:
        claimed = float(np.nanmax(repeated_readings.risk_bound(sample, sample.count, confidence)))
        yield Doubt("repeated-readings", replace(evidence, claimed_risk=claimed), misfits)


def _outside(estimate: Estimate, readings: Readings) -> Indices:
    """How many readings of each inspection lie outside the limits."""
    column = estimate.series.column
    edges = {side: column.unit.from_si(limit.si) for side, limit in estimate.limits.items()}
    return count_outside(readings, column.magnitudes, edges)


def _note(estimate: Estimate, readings: Readings, failed: list[str]) -> None:
    part = estimate.part
    summary = estimate.series.summary
    values = estimate.series.column.magnitudes
    note_gaps(part, readings, values)
    note_limits_in_other_units(part, estimate.series.parameter.limits, estimate.series.column)
    without_spread = np.flatnonzero(~(summary.squares > 0)).tolist()
    if without_spread:
        part.notice("no-estimate", explains=True, times=readings.listed(without_spread))
    if "outside-limits" not in failed:
        note_outside(part, readings, _outside(estimate, readings), int(summary.count.sum()))
    if "doubtful-normality" not in failed and (
        doubtful := section_misfits.doubtful_sections(readings.section, values, summary)
    ):
        part.notice("doubtful-normality", times=readings.listed(doubtful))
