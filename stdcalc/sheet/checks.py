"""Holding a method against its evidence: checks of its assumptions, and confidence bounds on its estimates."""

from dataclasses import replace

import numpy as np

from stdcalc import corrections
from stdcalc.algebra.operations import is_condition
from stdcalc.algebra.value import Value
from stdcalc.errors import ProcedureMistakeError
from stdcalc.messages import Argument, Text
from stdcalc.messages.numbers import Side
from stdcalc.sheet import estimates, requirements, steps
from stdcalc.sheet.ledger import Ceiling, Estimate
from stdcalc.sheet.repeating import Criterion
from stdcalc.sheet.scope import SHEET_TEXTS, Naming, Scope
from stdcalc.sheet.sources import EXTENSION, Source
from stdcalc.trace.records import Check

# A statistical check fails only if the misfit is significant at this level and also matters: if the better description
# shortens a life by more than this share, or raises a probability of failure by more than this factor.
SIGNIFICANCE = 0.01
LIFE_LOSS_THAT_MATTERS = 0.05
RISK_FACTOR_THAT_MATTERS = 1.5


class Checks:
    def __init__(self, scope: Scope) -> None:
        self._scope = scope
        self._ledger = scope.ledger

    def record(self, code: str, holds: Value, source: Source = EXTENSION, /, **arguments: Argument) -> bool:
        """Record a check as the step `checks.CODE`, and say whether it holds.

        `holds` compares recorded statistics with their limits, as in `(p_value >= 0.01) | (life_loss <= 0.05)`.
        A statistic without a value meets no limit. The texts are `check.CODE`, the step's title; `finding.CODE`,
        what was seen; and `advice.CODE`, what to do next. The last two take the `arguments`.
        """
        if not (isinstance(holds, Value) and is_condition(holds.tree) and np.ndim(holds.si) == 0):
            raise ProcedureMistakeError(SHEET_TEXTS.error("check-is-no-condition", code=code))
        if not corrections.in_force(code):
            return True
        scope = self._scope
        does_hold = bool(holds.nominal)
        draft = steps.Draft(
            key=f"checks.{code}",
            naming=Naming(scope.text(f"check.{code}"), symbol=""),
            source=source,
            kind="formula",
            expression=holds.tree,
            si=np.int64(does_hold),
            shown=scope.text("holds" if does_hold else "does-not-hold"),
        )
        check = Check(code=code, holds=does_hold, accepted=False, step=steps.record(scope, draft).name)
        # Worded even if the check holds, so that a missing text shows on the first run, not on the first bad data.
        finding = scope.labelled(scope.text(f"finding.{code}", **arguments))
        advice = scope.text(f"advice.{code}", **arguments)
        self._ledger.checks.append(check if does_hold else replace(check, finding=finding, advice=advice))
        return does_hold

    def caveat(self, *harmless: str) -> list[Text]:
        """The sentence that must open the answer if a check has failed, unless its code is one of the `harmless`.

        No "at least" may stand alone where the data contradict the model that it rests on.
        """
        has_failed = any(not check.holds and check.code not in harmless for check in self._ledger.checks)
        return [self._scope.text("answer.unless-checks")] if has_failed else []

    def estimate(
        self, value: Value, *, lower: Value | None = None, upper: Value | None = None, confidence: Value | None = None
    ) -> None:
        """Declare that a result is estimated from a sample, and name its one-sided confidence bounds, if any.

        What is computed from an estimate is an estimate too, unless it is declared as a bound here. A requirement that
        an estimate meets, and no bound of it, gives PASS ON THE ESTIMATE. A later call adds to an earlier one.
        """
        estimate = self._ledger.estimates.get(value.name, Estimate())
        if lower is not None:
            estimate = replace(estimate, lower=lower.name)
            self.bound(lower, "down")
        if upper is not None:
            estimate = replace(estimate, upper=upper.name)
            self.bound(upper, "up")
        if confidence is not None:
            estimate = replace(estimate, confidence=confidence.name)
        if (estimate.lower or estimate.upper) and not estimate.confidence:
            raise ProcedureMistakeError(SHEET_TEXTS.error("bound-without-confidence", name=value.name))
        self._ledger.estimates[value.name] = estimate
        estimates.turn_towards(self._ledger, [value.name])

    def bound(self, value: Value, safe_side: Side = "") -> None:
        """Declare that a step is a confidence bound, and so no estimate, although it is computed from one."""
        self._ledger.bounds.add(value.name)
        estimates.turn_towards(self._ledger, [value.name])
        if safe_side:
            self._ledger.entries[value.name] = replace(self._ledger.entries[value.name], safe_side=safe_side)

    def ceiling(self, estimate: Value, most: float, bound: Value) -> None:
        """The sample can show no more than `most`, so a limit above that is held against `bound` instead."""
        self._ledger.ceilings[estimate.name] = Ceiling(most, bound.name)

    def criteria_on(self, value: Value) -> list[Criterion]:
        """The limits on a step: the procedure's own so far, then those of the case's `require:`."""
        own = [criterion for criterion in self._ledger.own_criteria if criterion.output.name == value.name]
        return own + requirements.stated_criteria(self._ledger, value)

    def demands_on(self, value: Value) -> list[Criterion]:
        """As `criteria_on`, but the case's `a: <= value` counts too, and is from here on read as `value: >= a`."""
        estimates.turn_towards(self._ledger, [value.name])
        return self.criteria_on(value)

    @property
    def criteria(self) -> list[Criterion]:
        """The limits on all the steps written so far."""
        ledger = self._ledger
        limited = [value for name, value in ledger.values.items() if ledger.limits_stated_on(name)]
        return ledger.own_criteria + [each for value in limited for each in requirements.stated_criteria(ledger, value)]

    def is_named(self, key: str) -> bool:
        """Whether `require:` names this input or step, in any part: as what is limited, or as the limit."""
        stated = self._ledger.stated_limits
        names = [*stated, *(limit.name for limits in stated.values() for limit in limits)]
        return any(name == key or name.endswith(f".{key}") for name in names)
