"""Re-evaluating every printed formula from its recorded operands, at 50 digits and apart from the fast kernels."""

import math
from dataclasses import dataclass, field
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from stdcalc.algebra.evaluation import Evaluator
from stdcalc.algebra.precise import mp, settled, working_at
from stdcalc.assurance.texts import TEXTS
from stdcalc.messages import Text
from stdcalc.messages.numbers import DEEPEST_LOG
from stdcalc.trace import precise
from stdcalc.trace.entries import Entry, Step
from stdcalc.trace.trace import Trace
from stdcalc.units import parse_unit

TOLERANCE = 1e-8
MOST_ROWS = 1000
# Above this, the deviation may come from rounding the operands to floats, and is looked into.
_PLAIN_AGREEMENT = 1e-12
_ROUNDING = 2.0**-50
# However badly a formula cancels, rounded operands excuse no more than this.
_MOST_EXCUSED = 1e-3
_SHOWN_DIGITS = 12


@dataclass(frozen=True)
class Reevaluation:
    """The worst row of a step. `implied` is what its formula gives, as it is printed.

    `allowed` exceeds the tolerance only where rounded operands explain more.
    """

    step: Step
    row: int
    deviation: float
    allowed: float
    implied: str

    @property
    def holds(self) -> bool:
        return self.deviation <= self.allowed


class Unchecked(NamedTuple):
    step: Step
    reason: Text


@dataclass
class Audit:
    findings: list[Reevaluation] = field(default_factory=list)
    unchecked: list[Unchecked] = field(default_factory=list)

    @property
    def holds(self) -> bool:
        return all(finding.holds for finding in self.findings)


def audit(trace: Trace) -> Audit:
    auditor = _Auditor(trace)
    for step in trace.steps:
        auditor.add(step)
    return auditor.outcome


@dataclass(frozen=True)
class _Claim:
    """A recorded value. A probability near 1 is judged by its distance from 1."""

    value: Any
    is_near_one: bool

    def deviation(self, implied: Any) -> float:
        return self.distance(implied, self.value)

    def distance(self, one: Any, other: Any) -> float:
        """The difference of two numbers, relative to the size of the claim."""
        if one == other:
            return 0.0
        size = 1 - self.value if self.is_near_one else max(abs(one), abs(self.value))
        relative = float(abs(one - other) / size)
        return math.inf if math.isnan(relative) else relative

    def printed(self, implied: Any, step: Step) -> str:
        unit = parse_unit(step.unit)
        if self.is_near_one:
            number = f"1 - {mp.nstr(1 - implied, _SHOWN_DIGITS)}"
        else:
            number = mp.nstr((implied - unit.offset) / unit.factor, _SHOWN_DIGITS)
        return f"{number} {unit}".strip()


class _Auditor:
    def __init__(self, trace: Trace) -> None:
        self.outcome = Audit()
        self._entries = trace.entries
        # The precise values of formulas that have been checked and hold, by name and row.
        self._proved: dict[tuple[str, int], Any] = {}
        self._as_recorded = precise.evaluator_of(self._entries, precise.recorded)
        self._as_proved = precise.evaluator_of(self._entries, self._unrounded)

    def add(self, step: Step) -> None:
        if step.expression is None:
            reason = TEXTS.text("audit.no-closed-form", method=step.method or "")
            self.outcome.unchecked.append(Unchecked(step, reason))
            return
        count = 1 if step.rows is None else step.rows
        sample = np.linspace(0, count - 1, min(count, MOST_ROWS)).round().astype(int).tolist()
        rows = [row for row in sample if step.cell(row) is not None]
        findings = [finding for row in rows if (finding := self._check(step, row))]
        if findings:
            self.outcome.findings.append(max(findings, key=lambda finding: finding.deviation / finding.allowed))

        causes = []
        if len(sample) < count:
            causes.append(TEXTS.text("audit.sampled", rows=MOST_ROWS))
        if len(rows) < len(sample):
            causes.append(TEXTS.text("audit.no-value"))
        if len(findings) < len(rows):
            causes.append(TEXTS.text("audit.too-many-digits", digits=precise.DEEPEST_TAIL))
        if causes:
            reason = Text.joined("; ", causes)
            if step.rows:
                reason = TEXTS.text("audit.some-rows", unchecked=count - len(findings), rows=count, causes=reason)
            self.outcome.unchecked.append(Unchecked(step, reason))

    def _check(self, step: Step, row: int) -> Reevaluation | None:
        """None where the value lies too deep in a tail to be checked."""
        if self._rests_on_a_bound(step, row):
            return None
        with working_at(precise.digits_for(step, row)):
            recorded = precise.recorded(step, row)
            tail = step.tail_at(row)
            is_too_deep = tail is not None and -tail >= precise.DEEPEST_TAIL
            claim = _Claim(recorded, is_near_one=tail is not None and recorded > 0.5 and not is_too_deep)

            implied = self._implied(step, row, self._as_recorded)
            if claim.deviation(implied) > _PLAIN_AGREEMENT:
                # A form that cancels magnifies the rounding of its operands, so take them before it.
                chained = settled(partial(self._implied, step, row, self._as_proved))
                implied = min(implied, chained, key=claim.deviation)

            deviation = claim.deviation(implied)
            allowed = TOLERANCE
            if deviation > TOLERANCE:
                if is_too_deep and not implied:
                    return None
                allowed = min(TOLERANCE + self._explained_by_rounding(step, row, claim, implied), _MOST_EXCUSED)
            if deviation <= allowed:
                self._proved[step.name, row] = implied
            return Reevaluation(step, row, deviation, allowed, claim.printed(implied, step))

    def _rests_on_a_bound(self, step: Step, row: int) -> bool:
        """Whether the step or an operand is so far out that only a bound of it is recorded."""
        operands = [self._entries[name] for name in step.operands]
        involved = [step, *(operand for operand in operands if operand.rows in (None, step.rows))]
        return any((entry.tail_at(row) or 0) < DEEPEST_LOG for entry in involved)

    def _unrounded(self, entry: Entry, row: int) -> Any:
        key = (entry.name, row if entry.rows else 0)
        return self._proved[key] if key in self._proved else precise.recorded(entry, row)

    def _implied(self, step: Step, row: int, operands: Evaluator) -> Any:
        return precise.implied(step, operands, row, precise.recorded(step, row))

    def _explained_by_rounding(self, step: Step, row: int, claim: _Claim, implied: Any) -> float:
        """How far the formula moves when each operand in turn is moved by the rounding of a float."""
        explained = 0.0
        for name in step.operands:
            nudged = precise.evaluator_of(self._entries, partial(self._nudged, name))
            moved = settled(partial(self._implied, step, row, nudged))
            if mp.isfinite(moved) and mp.isfinite(implied):
                explained += claim.distance(moved, implied)
        return explained

    def _nudged(self, nudged_name: str, entry: Entry, row: int) -> Any:
        value = self._unrounded(entry, row)
        return value * (1 + mp.mpf(_ROUNDING)) if entry.name == nudged_name else value
