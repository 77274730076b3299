"""The confidence bounds of a fit on the sheet."""

from dataclasses import dataclass

import numpy as np

from stdcalc.extension import EXTENSION, Sheet, Text, Value, is_lower_limit
from stdcalc.models.arrays import Floats
from stdcalc.models.life.answers import Answer, at_many_ages
from stdcalc.models.life.estimates import ByMode, Estimate, FreeShape
from stdcalc.models.life.laws import Lifetime
from stdcalc.procedures.common.life.lives import Bound, Evidence
from stdcalc.procedures.life_data.fitting import Fitted, law_title

_MOST_AGES = 60


@dataclass(frozen=True)
class FittedRecords(Evidence):
    """`guide` is the fitted law, or without a failure the law at the bound."""

    estimate: Estimate
    guide: Lifetime

    def bound(self, sheet: Sheet, answer: Answer, ages: Floats) -> Bound | None:
        estimate = self.estimate
        if not estimate.has_bound_of(answer):
            return None
        safety = at_many_ages(
            lambda chosen: estimate.least(answer, chosen),
            lambda chosen: answer.safety(self.guide, chosen),
            ages,
            _MOST_AGES,
        )
        return Bound(safety, self._method(sheet))

    def _method(self, sheet: Sheet) -> Text:
        estimate = self.estimate
        if isinstance(estimate, ByMode):
            return sheet.text("method.modes-bound")
        if not isinstance(estimate, FreeShape):
            return sheet.text("method.at-scale-bound")
        if len(estimate.fits) == 1:
            return sheet.text("method.same-profile")
        return sheet.text("method.least-of-laws", laws=[law_title(fit.name) for fit in estimate.fits])


def bound_scale(fitted: Fitted, table: Value, confidence: Value) -> None:
    sheet = fitted.sheet
    estimate = fitted.estimate
    if isinstance(estimate, FreeShape):
        uses = [table, fitted.chosen, confidence]
        lower_method = sheet.text("method.profile", confidence=confidence)
        upper_method = sheet.text("method.same-profile")
    else:
        uses = [table, fitted.shape, confidence]
        lower_method = sheet.text("method.chi-square-lower")
        upper_method = sheet.text("method.chi-square-upper")
    unit = fitted.scale.unit
    lower = sheet.computed("scale_lower", estimate.scale_lower(), EXTENSION, lower_method, uses, unit)
    upper = sheet.computed("scale_upper", estimate.scale_upper(), EXTENSION, upper_method, uses, unit)
    sheet.checks.estimate(fitted.scale, lower=lower, upper=upper, confidence=confidence)
    if not upper.exists:
        sheet.notice("no-upper-bound")
        sheet.results.explain_gaps(upper)


def judge_by_bound(sheet: Sheet, absent: Value, lower: Value | None) -> None:
    """Without an estimate, a least value that the case requires is held against the bound."""
    criteria = sheet.checks.criteria_on(absent)
    if lower is not None and all(is_lower_limit(criterion.relation) for criterion in criteria):
        sheet.checks.ceiling(absent, -np.inf, lower)
