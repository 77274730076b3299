"""The checks of a fit: whether the records bear it out at the ages where the case reads it."""

from dataclasses import dataclass

import numpy as np

from stdcalc.extension import (
    EXTENSION,
    LIFE_LOSS_THAT_MATTERS,
    PERCENT,
    RISK_FACTOR_THAT_MATTERS,
    SIGNIFICANCE,
    Sheet,
    Shown,
    Text,
    Value,
    in_force,
    quoted,
)
from stdcalc.models.life.answers import Scale
from stdcalc.models.life.estimates import FreeShape, plausible
from stdcalc.models.life.laws import Lifetime
from stdcalc.models.life.nonparametric import Curve
from stdcalc.procedures.life_data import misfits
from stdcalc.procedures.life_data.fitting import Fitted, law_title
from stdcalc.procedures.life_data.inputs import LifeData
from stdcalc.procedures.life_data.losses import Loss, loss_if_failed, loss_if_inspected
from stdcalc.procedures.life_data.misfits import Misfit
from stdcalc.procedures.life_data.questions import Question
from stdcalc.procedures.life_data.register import Register

_PILED_FAILURES_PER_TIME = 2
# A test that finds nothing this rare would print a p-value of 0.
_LEAST_P_VALUE = 1e-100


@dataclass(frozen=True)
class Checker:
    """`parts` are the fits: one, or one for each mode. `law` is that of them all, and `table` the recorded input."""

    sheet: Sheet
    inputs: LifeData
    register: Register
    table: Value
    parts: list[Fitted]
    questions: list[Question]

    def check_fit(self, law: Lifetime, curve: Curve) -> None:
        self._check_failures_against_law(law)
        if self.inputs.law.word != "auto":
            self._check_stated_law(law)
        if self.register.groupings:
            self._check_groups(law, curve)
        if not self.inputs.is_by_mode:
            self._check_modes(law)
        if not self.register.has_last_good:
            self._check_exact_times(law, curve)

    def _check_failures_against_law(self, law: Lifetime) -> None:
        misfit = misfits.excess_failures(law, self.register.records, self.questions)
        if misfit is None:
            return
        start = self.register.shown(misfit.span.start)
        end = self.register.shown(misfit.span.end)
        observed = Shown(round(misfit.tally.observed, 1), digits=7)
        expected = Shown(misfit.tally.expected, digits=3)
        method = self.sheet.text("method.poisson", start=start, end=end, observed=observed, expected=expected)
        holds = self._holds("law-contradicted", self.sheet.text("test.failures"), misfit, method)
        self.sheet.checks.record(
            "law-contradicted",
            holds,
            start=start,
            end=end,
            observed=observed,
            expected=expected,
            effect=self._effect(misfit.loss),
        )

    def _check_stated_law(self, law: Lifetime) -> None:
        misfit = misfits.better_law(law, self.parts, self.questions)
        if misfit is None:
            return
        title = law_title(misfit.name)
        shape = Shown(float(misfit.law.shape), digits=3)
        method = self.sheet.text("method.likelihood-ratio", law=title, shape=shape)
        holds = self._holds("better-law", self.sheet.text("test.stated-law"), misfit, method)
        self.sheet.checks.record("better-law", holds, law=title, shape=shape, effect=self._effect(misfit.loss))

    @property
    def _tests_of_mixing(self) -> int:
        """The columns and the modes share one level of significance, which keeps the procedure's false alarms low."""
        register = self.register
        tests = len(register.groupings)
        if register.modes is None or self.inputs.is_by_mode:
            return tests
        failure_modes = np.unique(register.modes.codes[register.records.failed])
        return tests + 1 if len(failure_modes) > 1 else tests

    def _check_groups(self, law: Lifetime, curve: Curve) -> None:
        register = self.register
        tests = self._tests_of_mixing
        fitted = self.parts[0]
        misfit = misfits.unlike_groups(law, fitted, register.records, curve, register.groupings, self.questions, tests)
        heading = quoted(misfit.heading)
        method = self.sheet.text("method.log-rank", heading=heading, tests=tests)
        holds = self._holds("mixed-groups", self.sheet.text("test.groups"), misfit, method)
        worst = quoted(misfit.worst)
        self.sheet.checks.record("mixed-groups", holds, heading=heading, worst=worst, effect=self._effect(misfit.loss))

    def _check_modes(self, law: Lifetime) -> None:
        modes = self.register.modes
        if modes is None:
            return
        tests = self._tests_of_mixing
        misfit = misfits.unlike_modes(law, self.parts[0], self.register.records, modes, self.questions, tests)
        if misfit is None:
            return
        method = self.sheet.text("method.modes-alike", tests=tests)
        holds = self._holds("mixed-modes", self.sheet.text("test.modes"), misfit, method)
        names = [quoted(name) for name in misfit.names]
        self.sheet.checks.record("mixed-modes", holds, modes=names, effect=self._effect(misfit.loss))

    def _check_exact_times(self, law: Lifetime, curve: Curve) -> None:
        """Failures that pile up at a few times were likelier found then than timed. The curve steps at each."""
        records = self.register.records
        times = len(curve.ages)
        if times < 2 or records.failures < _PILED_FAILURES_PER_TIME * times:
            return
        loss = loss_if_inspected(law, self.parts, self.questions)
        part = self.sheet.part("tied-failures", self.sheet.text("test.ties"))
        distinct = part.computed("failure_times", times, EXTENSION, "failure-times", [self.table])
        failures = self.sheet.results["failures"]
        holds = self._is_harmless(part, loss)
        self.sheet.checks.record("tied-failures", holds, failures=failures, times=distinct, effect=self._effect(loss))

    def check_running_units(self, law: Lifetime | None) -> None:
        """Where there is no law, the bounds rest on there being no failure, so a single one matters."""
        suspects = self.register.suspects
        if suspects is None or not in_force("failures-as-running"):
            return
        part = self.sheet.part("failures-as-running", self.sheet.text("test.running"))
        number = int(self.register.records.count[suspects.rows].sum())
        count = part.computed("suspect_units", number, EXTENSION, "suspect-units", [self.table])
        seen = self.sheet.text(
            "seen.suspects", count=count, heading=quoted(suspects.heading), cell=quoted(suspects.remark)
        )
        if law is None:
            holds = count <= 0
            effect = self.sheet.text("effect.not-failure-free")
        else:
            loss = loss_if_failed(law, self.parts, suspects.rows, self.questions)
            holds = self._is_harmless(part, loss)
            effect = self._effect(loss)
        if self.sheet.checks.record("failures-as-running", holds, seen=seen, effect=effect):
            self.sheet.notice("failures-as-running", seen=seen)

    @property
    def _uses(self) -> list[Value]:
        return [self.table, *(each.scale for each in self.parts), *(each.shape for each in self.parts)]

    def _holds(self, code: str, label: Text, misfit: Misfit, method: Text) -> Value:
        """Record the statistics. A misfit fails its check only if it is significant and matters."""
        part = self.sheet.part(code, label)
        p_value = part.computed("p_value", max(misfit.p_value, _LEAST_P_VALUE), EXTENSION, method, self._uses)
        if not misfit.is_significant:
            return p_value >= SIGNIFICANCE
        return (p_value >= SIGNIFICANCE) | self._is_harmless(part, misfit.loss)

    def _is_harmless(self, part: Sheet, loss: Loss) -> Value:
        life_loss = part.computed("life_loss", loss.life, EXTENSION, "life-loss", self._uses)
        risk_factor = part.computed("risk_factor", loss.risk, EXTENSION, "risk-factor", self._uses)
        return (life_loss <= LIFE_LOSS_THAT_MATTERS) & (risk_factor <= RISK_FACTOR_THAT_MATTERS)

    def _effect(self, loss: Loss) -> Text:
        if loss.risk > RISK_FACTOR_THAT_MATTERS:
            return self.sheet.text("effect.risk", factor=Shown(loss.risk, digits=2))
        return self.sheet.text("effect.life", share=Shown(100 * loss.life, PERCENT, digits=2))

    def warn_if_stated_law_decides(self) -> None:
        """The engineer may know the law from elsewhere, but the approver should see that the pass hangs on it."""
        part = self.parts[0]
        if len(self.parts) > 1 or self.inputs.law.word == "auto" or not isinstance(part.estimate, FreeShape):
            return
        doubting = []
        for fit in plausible(part.free_fits):
            rival = FreeShape([fit], self.inputs.confidence.si)
            if fit.name != part.name and any(_misses(rival, question) for question in self.questions):
                doubting.append(law_title(fit.name))
        if doubting:
            self.sheet.notice("stated-law-decides", beside_verdict=True, laws=list(doubting))


def _misses(rival: FreeShape, question: Question) -> bool:
    """Whether the rival's bound misses a requirement that the stated law's bound meets."""
    if question.required is None or question.lower is None or isinstance(question.answer, Scale):
        return False
    bound = question.answer.value(rival.least(question.answer, np.array([question.age]))[0])
    return bool(bound < question.required <= question.lower)
