"""Residual life after service without a failure: DSTU 8646, as Cespedes applies it."""

from collections.abc import Iterator
from typing import Annotated

from stdcalc.extension import (
    EXTENSION,
    Age,
    Case,
    Catalogue,
    Confidence,
    Count,
    Inputs,
    Life,
    Number,
    Probability,
    Problem,
    Procedure,
    Sheet,
    Shown,
    TableInput,
    Value,
    Word,
    default,
    measure,
    one_of,
    shipped,
)
from stdcalc.extension.functions import normal_quantile
from stdcalc.models import life_laws
from stdcalc.papers import CESPEDES
from stdcalc.procedures.common.life import LIFE_TEXTS
from stdcalc.procedures.common.life.formulas import LAWS, correction
from stdcalc.procedures.common.life.residual import draw_lives, fleet_lives, residual_lives

Variation = Annotated[Number, measure("", at_most=10)]

# Where the kernels are proved against quadrature.
_CHECKED_CV, _CHECKED_AGE = (0.02, 3), 100


class ResidualLife(Inputs):
    operating_time: Life | None = None
    units_observed: Count = default("1")
    confidence: Confidence = default("0.95")
    cv: Variation
    cv_upper: Variation | None = None
    age: Age | None = None
    gamma: Probability = default("0.9")
    further_service: Life | None = None
    scale: Life | None = None
    law: Annotated[Word, one_of("DM", "DN")] = default("DM")
    fleet: TableInput | None = None

    def check(self) -> Iterator[Problem]:
        yield from self.same_kind("operating_time", "scale", "age", "further_service")
        if self.scale is not None:
            steps = ("operating_time", "units_observed", "confidence", "cv_upper")
            yield from self.forbids(*steps, reason="with a known scale, which takes the place of steps 1 to 5")
            if self.fleet is None:
                yield from self.needs("age", reason="with a known scale")
            return
        yield from self.needs("operating_time", "cv_upper", reason="unless the scale is known")
        if self.law.word != "DM":
            yield self.problem("law", "the sources estimate the scale for DM only; give 'scale', or use DM")
        if self.cv_upper and self.cv_upper.si < self.cv.si:
            yield self.problem("cv_upper", f"found {self.cv_upper.typed}; it must be at least cv, {self.cv.typed}")


def estimate_scale(sheet: Sheet, time: Value, units: Value, q: Value, cv: Value, cv_upper: Value) -> Value:
    """DM scale from service without a failure."""
    p = sheet.probability("P_lower", ((1 - q) / 2) ** (1 / units), CESPEDES.step(1))
    u_p = sheet.step("U_P", normal_quantile(p), CESPEDES.step(2))
    k1 = sheet.step("K1", correction(u_p, cv_upper), CESPEDES.step(3), stable=life_laws.correction(u_p.si, cv_upper.si))
    u_q = sheet.step("U_q", normal_quantile(q), CESPEDES.step(4))
    k2 = sheet.step("K2", correction(u_q, cv), CESPEDES.step(4))
    if p < 0.5:
        sheet.notice("few-units", units=units, p=p)
    elif p > 0.5:
        sheet.notice("upper-cv-not-conservative", p=p)
    return sheet.step("scale", time * k1 * k2, CESPEDES.step(5))


def run(sheet: Sheet, case: Case[ResidualLife]) -> None:
    inputs = case.inputs
    sheet.section("scale")
    age: Value | None = None
    if inputs.operating_time and inputs.cv_upper:
        age, units, q = (
            sheet.read(given) for given in (inputs.operating_time, inputs.units_observed, inputs.confidence)
        )
        cv = sheet.read(inputs.cv)
        scale = estimate_scale(sheet, age, units, q, cv, sheet.read(inputs.cv_upper))
        sheet.assume("no-failure")
    else:
        assert inputs.scale
        scale, cv = sheet.step("scale", sheet.read(inputs.scale), EXTENSION), sheet.read(inputs.cv)
        sheet.sources.state_method(sheet.text(f"method.stated-{inputs.law.word}"))
    law = LAWS[inputs.law.word](scale, cv)
    sheet.assume("stated-law" if inputs.scale else "law", "same-service", law=sheet.read(inputs.law))

    age = sheet.read(inputs.age, scale.unit) if inputs.age else age
    gamma = sheet.read(inputs.gamma)
    further = sheet.read(inputs.further_service, scale.unit) if inputs.further_service else None
    lives = None
    if age is not None:
        sheet.section("residual")
        age = age if inputs.age else sheet.step("age", age, CESPEDES.step(6))
        lives = residual_lives(sheet, law, age, gamma, further)
        draw_lives(sheet, law, lives, gamma)
        if not _CHECKED_CV[0] <= cv.si <= _CHECKED_CV[1] or age > _CHECKED_AGE * scale:
            sheet.notice("outside-checked-range")
        if lives.survival < 0.001:
            sheet.notice("age-contradicts-law", survival=lives.survival, ratio=Shown(age.si / scale.si, digits=3))
    fleet = fleet_lives(sheet, inputs.fleet, law, gamma, further) if inputs.fleet else None
    sentences = [each.sentence(sheet, gamma) for each in (lives, fleet) if each]
    sheet.answer(sentences, *(each for group in (lives, fleet) if group for each in group.results))


PROCEDURE = Procedure(
    inputs=ResidualLife,
    run=run,
    texts=LIFE_TEXTS + Catalogue.beside(__file__),
    starter=shipped("cases") / "valve-residual-life.yaml",
)
