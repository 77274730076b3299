"""Exact lower bounds from service without a failure. An extension: the standard's steps give an estimate."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from stdcalc.extension import EXTENSION, Sheet, Shown, Unit, Value
from stdcalc.extension.functions import minimum, normal_quantile
from stdcalc.models.arrays import Floats
from stdcalc.models.life import laws
from stdcalc.models.life.answers import Answer, Scale, at_many_ages
from stdcalc.models.life.unfailed import UnfailedBounds, UnfailedService
from stdcalc.procedures.common.life.formulas import correction
from stdcalc.procedures.common.life.lives import Bound, Evidence

_MOST_AGES = 2000


@dataclass(frozen=True)
class NoFailure(Evidence):
    """`time` and `units` are given where all the units have run the same time."""

    service: UnfailedService
    cv: Value
    cv_upper: Value
    time: Value | None = None
    units: Value | None = None

    @cached_property
    def _bounds(self) -> UnfailedBounds:
        return UnfailedBounds(self.service, self.confidence.si, self.cv.si, self.cv_upper.si)

    def bound(self, sheet: Sheet, answer: Answer, ages: Floats) -> Bound:
        if len(ages) == 1:
            least = self._bounds.least(answer, ages)
            unit: Unit = sheet.results["scale"].unit
            cv = Shown(float(least.cv[0]), digits=5)
            scale = Shown(unit.from_si(float(least.scale[0])), unit, digits=7)
            return Bound(least.safety, sheet.text("method.least-at", cv=cv, scale=scale))

        guide = laws.DM(self._bounds.least(Scale(), np.zeros(1)).scale[0], self.cv_upper.si)
        safety = at_many_ages(
            lambda chosen: self._bounds.least(answer, chosen).safety,
            lambda chosen: answer.safety(guide, chosen),
            ages,
            _MOST_AGES,
        )
        return Bound(safety, sheet.text("method.least"))


def bound_scale(sheet: Sheet, scale: Value, evidence: NoFailure) -> None:
    q = evidence.confidence
    if evidence.time is not None and evidence.units is not None:
        p = sheet.probability("P_bound", (1 - q) ** (1 / evidence.units), EXTENSION)
        u = sheet.step("U_bound", normal_quantile(p), EXTENSION)
        # K falls with ν where its quantile is negative, and rises where it is positive.
        cv = evidence.cv_upper if u < 0 else evidence.cv
        k = sheet.step("K_bound", correction(u, cv), EXTENSION, stable=laws.correction(u.si, cv.si))
        lower = sheet.step("scale_lower", minimum(evidence.time * k, scale), EXTENSION, scale.unit)
    else:
        bound = evidence.bound(sheet, Scale(), np.zeros(1))
        least = min(np.exp(bound.safety[0]), scale.si)
        lower = sheet.computed("scale_lower", least, EXTENSION, bound.method, [*evidence.uses, q], scale.unit)
    sheet.checks.estimate(scale, lower=lower, confidence=q)
