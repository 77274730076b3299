"""Re-evaluating every printed formula from its recorded operands, at 50 digits and apart from the fast kernels."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from stdcalc.algebra.precise import mp, settled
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

ValueOf = Callable[[Entry, int], Any]


@dataclass(frozen=True)
class Finding:
    """The worst row of a step. `allowed` exceeds the tolerance only where rounded operands explain more."""

    step: Step
    row: int
    deviation: float
    allowed: float
    implied: str

    @property
    def holds(self) -> bool:
        return self.deviation <= self.allowed


@dataclass
class Audit:
    findings: list[Finding] = field(default_factory=list)
    unchecked: list[tuple[Step, str]] = field(default_factory=list)

    @property
    def holds(self) -> bool:
        return all(finding.holds for finding in self.findings)


def audit(trace: Trace) -> Audit:
    outcome, auditor = Audit(), _Auditor(trace)
    for step in trace.steps:
        if step.expression is None:
            outcome.unchecked.append((step, f"no closed form. {step.method.en if step.method else ''}"))
            continue
        count = 1 if step.rows is None else step.rows
        sample = np.linspace(0, count - 1, min(count, MOST_ROWS)).round().astype(int).tolist()
        rows = [row for row in sample if step.cell(row) is not None]
        findings = [finding for row in rows if (finding := auditor.check(step, row))]
        if findings:
            outcome.findings.append(max(findings, key=lambda finding: finding.deviation / finding.allowed))
        if len(findings) < count:
            causes = {
                f"a long list is sampled at {MOST_ROWS} rows": len(sample) < count,
                "no value": len(rows) < len(sample),
                f"it needs over {precise.DEEPEST_TAIL} digits": len(findings) < len(rows),
            }
            share = f"{count - len(findings)} of {count} rows: " if step.rows else ""
            outcome.unchecked.append((step, share + "; ".join(cause for cause, applies in causes.items() if applies)))
    return outcome


class _Auditor:
    def __init__(self, trace: Trace) -> None:
        self.entries = trace.entries
        # The precise values of formulas that have been checked and hold, by name and row.
        self.proved: dict[tuple[str, int], Any] = {}

    def _unrounded(self, entry: Entry, row: int) -> Any:
        key = (entry.name, row if entry.rows else 0)
        return self.proved[key] if key in self.proved else precise.recorded(entry, row)

    def _implied(self, step: Step, row: int, value_of: ValueOf) -> Any:
        assert step.expression is not None
        lookup = precise.lookup_in(self.entries, step, row, value_of)
        return precise.implied(step, step.expression, lookup, precise.recorded(step, row))

    def check(self, step: Step, row: int) -> Finding | None:
        involved = (
            step,
            *(self.entries[name] for name in step.operands if self.entries[name].rows in (None, step.rows)),
        )
        if any((entry.tail_at(row) or 0) < DEEPEST_LOG for entry in involved):
            return None
        with mp.workdps(precise.digits_for(step, row)):
            claimed, tail = precise.recorded(step, row), step.tail_at(row)
            # A probability near 1 is judged by its distance from 1.
            near_one = tail is not None and claimed > 0.5 and -tail < precise.DEEPEST_TAIL

            def deviation(value: Any, other: Any = claimed) -> float:
                size = 1 - claimed if near_one else max(abs(value), abs(claimed))
                relative = float(abs(value - other) / size) if value != other else 0.0
                return math.inf if math.isnan(relative) else relative

            value, allowed = self._implied(step, row, precise.recorded), TOLERANCE
            if deviation(value) > _PLAIN_AGREEMENT:
                # A form that cancels magnifies the rounding of its operands, so take them before it.
                chained = settled(lambda: self._implied(step, row, self._unrounded))
                value = min(value, chained, key=deviation)
            if deviation(value) > TOLERANCE:
                if not value and tail is not None and -tail >= precise.DEEPEST_TAIL:
                    return None
                allowed += sum(
                    deviation(moved, value)
                    for moved in self._nudged(step, row)
                    if mp.isfinite(moved) and mp.isfinite(value)
                )
                allowed = min(allowed, 1e-3)
            if deviation(value) <= allowed:
                self.proved[step.name, row] = value
            unit = parse_unit(step.unit)
            shown = f"1 - {mp.nstr(1 - value, 12)}" if near_one else mp.nstr((value - unit.offset) / unit.factor, 12)
            return Finding(step, row, deviation(value), allowed, f"{shown} {unit}".strip())

    def _nudged(self, step: Step, row: int) -> list[Any]:
        """The formula with each operand in turn moved by the rounding of a float."""

        def moved(name: str) -> ValueOf:
            return lambda entry, at: self._unrounded(entry, at) * (1 + mp.mpf(_ROUNDING) * (entry.name == name))

        return [settled(lambda name=name: self._implied(step, row, moved(name))) for name in step.operands]  # type: ignore[misc]
