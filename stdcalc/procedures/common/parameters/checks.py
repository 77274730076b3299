"""Turning tests of the readings into checks, and the tests that inspections and analogues share."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

import numpy as np

from stdcalc.extension import EXTENSION, RISK_FACTOR_THAT_MATTERS, SIGNIFICANCE, Argument, Sheet, Shown, Text, Value
from stdcalc.models.parametric import gauge_misfits, section_misfits
from stdcalc.models.parametric.section_misfits import Misfits, Sample
from stdcalc.procedures.common.parameters.readings import Readings

# A smaller risk counts as this one: between 10⁻³⁰ and 10⁻²⁰ there is no difference that matters.
NEGLIGIBLE_RISK = 1e-9
_MOST_FINDINGS = 3


@dataclass(frozen=True)
class Evidence:
    """The readings of one parameter, with the risk that the report claims for it."""

    label: Text
    table: Value
    readings: Readings
    claimed_risk: float


@dataclass(frozen=True)
class Doubt:
    """What one check has found in one parameter. `words` fill further blanks of the text `seen.CODE`."""

    code: str
    evidence: Evidence
    misfits: Misfits
    words: Mapping[str, Argument] = field(default_factory=dict)


@dataclass(frozen=True)
class _Finding:
    doubt: Doubt
    index: int
    p_value: float
    risk_factor: float

    @property
    def matters(self) -> bool:
        return self.risk_factor > RISK_FACTOR_THAT_MATTERS


def doubts_of_sample(evidence: Evidence, sample: Sample) -> Iterator[Doubt]:
    """Is each section one normal sample of all the units, at one time?"""
    readings = evidence.readings
    schedule = readings.schedule
    yield Doubt("doubtful-normality", evidence, section_misfits.heavy_tails(sample))
    yield Doubt("gauge-limited", evidence, gauge_misfits.gauge_hides_tail(sample))
    for grouping in readings.groupings:
        for code, group in enumerate(grouping.labels.names):
            misfits = section_misfits.group_stands_out(sample, grouping.labels.codes == code)
            yield Doubt("mixed-groups", evidence, misfits, {"column": grouping.heading, "group": group})
    if readings.units is not None:
        yield Doubt("units-drop-out", evidence, section_misfits.worst_units_leave(sample, readings.units))
    if np.any(schedule.latest > schedule.earliest):
        delays = readings.time.magnitudes - schedule.times[schedule.section]
        earliest = schedule.earliest - schedule.times
        latest = schedule.latest - schedule.times
        yield Doubt(
            "section-too-wide", evidence, section_misfits.drift_within_sections(sample, delays, earliest, latest)
        )


def record_checks(sheet: Sheet, doubts: list[Doubt]) -> list[str]:
    """Record one check for each code that could be tested, and give the codes of those that fail.

    The checks share the level of significance equally, and so do the tests within each (Bonferroni).
    """
    by_code: dict[str, list[Doubt]] = defaultdict(list)
    for doubt in doubts:
        if doubt.misfits.p_values.size:
            by_code[doubt.code].append(doubt)
    return [code for code, own in by_code.items() if not _record(sheet, code, own, len(by_code))]


def _record(sheet: Sheet, code: str, doubts: list[Doubt], checks: int) -> bool:
    tests = sum(doubt.misfits.p_values.size for doubt in doubts)
    findings = [_gravest(doubt, tests * checks) for doubt in doubts]
    findings.sort(key=lambda finding: (not finding.matters, finding.p_value))
    gravest = findings[0]
    tables = [doubt.evidence.table for doubt in doubts]
    part = sheet.part(code.replace("-", "_"), sheet.text(f"check.{code}"))

    sharing = sheet.text("method.shared-level", tests=tests, checks=checks)
    method = Text.joined(" ", [sheet.text(f"test.{code}"), sharing])
    p_value = part.computed("p_value", gravest.p_value, EXTENSION, method, tables)
    method = sheet.text("method.risk-factor", **_words(gravest))
    factor = part.computed("risk_factor", gravest.risk_factor, EXTENSION, method, tables)

    failed = [finding for finding in findings if finding.matters and finding.p_value < SIGNIFICANCE]
    seen = dict.fromkeys(_seen(sheet, finding) for finding in failed or [gravest])
    sentences = list(seen)[:_MOST_FINDINGS]
    if len(seen) > _MOST_FINDINGS:
        labels = dict.fromkeys(finding.doubt.evidence.label for finding in failed)
        sentences.append(sheet.text("seen.more", labels=list(labels)))
    holds = (p_value >= SIGNIFICANCE) | (factor <= RISK_FACTOR_THAT_MATTERS)
    return sheet.checks.record(code, holds, seen=Text.joined(" ", sentences))


def _gravest(doubt: Doubt, shares: int) -> _Finding:
    """The most significant of the misfits that matter, or of all if none does."""
    factors = np.maximum(doubt.misfits.risks, NEGLIGIBLE_RISK) / max(doubt.evidence.claimed_risk, NEGLIGIBLE_RISK)
    p_values = np.minimum(doubt.misfits.p_values * shares, 1)
    # Of those that fail, the largest risk tells the reader most.
    rank = np.where(p_values < SIGNIFICANCE, -factors, p_values)
    index = int(np.lexsort((rank, factors <= RISK_FACTOR_THAT_MATTERS))[0])
    return _Finding(doubt, index, float(p_values[index]), float(factors[index]))


def _words(finding: _Finding) -> dict[str, Argument]:
    evidence = finding.doubt.evidence
    misfits = finding.doubt.misfits
    return {
        "label": evidence.label,
        "time": evidence.readings.shown(int(misfits.sections[finding.index])),
        "risk": Shown(float(misfits.risks[finding.index]), digits=2),
        "claimed": Shown(evidence.claimed_risk, digits=2),
    }


def _seen(sheet: Sheet, finding: _Finding) -> Text:
    return sheet.text(f"seen.{finding.doubt.code}", **_words(finding), **finding.doubt.words)
