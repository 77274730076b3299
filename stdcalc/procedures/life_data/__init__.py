"""A life law fitted to failures and suspensions, and the residual lives that follow. An extension throughout."""

import numpy as np

from stdcalc.extension import EXTENSION, Case, Catalogue, Procedure, Sheet, Shown, Text, Unit, Value, shipped
from stdcalc.extension.functions import constant
from stdcalc.models import life_fit
from stdcalc.models.life_likelihood import Records
from stdcalc.procedures.common.life import LIFE_TEXTS
from stdcalc.procedures.common.life.formulas import LAWS
from stdcalc.procedures.common.life.residual import Lives, draw_lives, fleet_lives, residual_lives
from stdcalc.procedures.life_data.figures import draw_fit
from stdcalc.procedures.life_data.inputs import LifeData, read_records

_FEW_FAILURES = 10
# A smaller lead in AIC does not tell two laws apart.
_CLOSE_AIC = 2


def choose_law(
    sheet: Sheet, inputs: LifeData, records: Records, table: Value, unit: Unit
) -> tuple[Value, life_fit.Fit]:
    asked = sheet.read(inputs.law)
    if inputs.law.word != "auto":
        name = inputs.law.word
        best = life_fit.fit(name, records)
        if best is None:
            raise inputs.law.refusal(
                f"the {name} likelihood has no finite maximum for these records: it keeps rising as the scale grows; "
                "use weibull, lognormal or auto"
            )
        return sheet.computed("law", name, EXTENSION, "stated-law", [asked], shown=_title(sheet, name)), best

    tried = {name: life_fit.fit(name, records) for name in LAWS}
    fits = {name: found for name, found in tried.items() if found}
    if unbounded := [name for name in tried if name not in fits]:
        sheet.notice("no-finite-estimate", laws=[_title(sheet, name) for name in unbounded])
    names = sorted(fits, key=lambda name: -fits[name].log_likelihood)
    part = sheet.part("candidates")
    titles = tuple(_title(sheet, name) for name in names)
    candidates = part.computed("law", list(names), EXTENSION, "candidates", [asked], shown=titles, named="candidates")
    part = part.over(candidates)
    likelihoods = part.computed(
        "log_likelihood", np.array([fits[name].log_likelihood for name in names]), EXTENSION, "likelihood", [table]
    )
    aic = part.step("aic", 2 * constant(2) - 2 * likelihoods, EXTENSION)
    laws = [fits[name].law for name in names]
    columns = [
        sheet.exhibits.column("fitted-scale", unit.to_si(np.array([law.scale for law in laws])), unit),
        sheet.exhibits.column("shape", np.array([law.shape for law in laws])),
    ]
    sheet.exhibits.table("candidates", [candidates, *columns, likelihoods, aic])
    if rivals := [name for name, value in zip(names[1:], aic.si[1:], strict=True) if value - aic.si[0] < _CLOSE_AIC]:
        sheet.notice("laws-fit-alike", laws=[_title(sheet, name) for name in rivals])
    return sheet.computed("law", names[0], EXTENSION, "best-aic", [aic], shown=_title(sheet, names[0])), fits[names[0]]


def bound(sheet: Sheet, best: life_fit.Fit, uses: list[Value], confidence: Value, lives: Lives, gamma: Value) -> Value:
    """One-sided profile-likelihood bounds; gives that of the γ-percent life."""
    region, unit = life_fit.Region(best, confidence.si), lives.age.unit
    method, uses = sheet.text("method.profile", confidence=confidence), [*uses, confidence]
    sheet.computed("scale_lower", unit.to_si(region.least(lambda law: law.scale)), EXTENSION, method, uses, unit)
    if not sheet.computed(
        "scale_upper", unit.to_si(region.greatest_scale()), EXTENSION, "same-profile", uses, unit
    ).exists:
        sheet.notice("no-upper-bound", explains=True)
    least = region.least(lambda law: law.gamma_residual_life(unit.from_si(lives.age.si), gamma.si))
    return sheet.computed(
        "gamma_residual_life_lower", unit.to_si(least), EXTENSION, "same-profile", [*uses, lives.age, gamma], unit
    )


def _title(sheet: Sheet, law: str) -> Text:
    return sheet.text(f"word.{law}")


def run(sheet: Sheet, case: Case[LifeData]) -> None:
    inputs = case.inputs
    stated = inputs.age or inputs.further_service
    given, records, unit, suspended = read_records(inputs.records, stated.unit if stated else None)
    table = sheet.read(given)
    sheet.assume("censoring", "same-service")

    sheet.section("choice")
    failures = sheet.computed("failures", int(records.failure_counts.sum()), EXTENSION, "counted", [table])
    sheet.computed("suspensions", suspended, EXTENSION, "counted", [table])
    if not suspended and given.ignored:
        sheet.notice("all-failed")
    if failures < _FEW_FAILURES:
        sheet.notice("few-failures", count=failures)
    chosen, best = choose_law(sheet, inputs, records, table, unit)
    name, uses = str(sheet.results.entry(chosen).value), [table, chosen]

    sheet.section("fit")
    scale = sheet.computed("scale", unit.to_si(best.law.scale), EXTENSION, "newton", uses, unit)
    shape = sheet.computed("shape", best.law.shape, EXTENSION, "same-fit", uses, named=f"shape-{name}")
    sheet.computed("log_likelihood", best.log_likelihood, EXTENSION, "likelihood", [table, scale, shape])
    law = LAWS[name](scale, shape)
    draw_fit(sheet, name, best.law, records, unit)

    sheet.section("residual")
    age = sheet.read(inputs.age, unit) if inputs.age else sheet.step("age", constant(0, unit), EXTENSION, unit)
    gamma, confidence = sheet.read(inputs.gamma), sheet.read(inputs.confidence)
    further = sheet.read(inputs.further_service, unit) if inputs.further_service else None
    lives = residual_lives(sheet, law, age, gamma, further)
    draw_lives(sheet, law, lives, gamma)
    longest = unit.to_si(max(records.failures.max(), records.suspensions.max(initial=0)))
    if (age + lives.gamma).si > longest or (age + lives.mean).si > 2 * longest:
        sheet.notice("extrapolated", longest=Shown(unit.from_si(longest), unit))

    sheet.section("bounds")
    lower = bound(sheet, best, uses, confidence, lives, gamma)
    fleet = fleet_lives(sheet, inputs.fleet, law, gamma, further) if inputs.fleet else None
    sentences = [lives.sentence(sheet, gamma), sheet.text("answer.bound", confidence=confidence, life=lower)]
    if fleet:
        sentences.append(fleet.sentence(sheet, gamma))
    sheet.answer(sentences, chosen, *lives.results, lower)


PROCEDURE = Procedure(
    inputs=LifeData,
    run=run,
    texts=LIFE_TEXTS + Catalogue.beside(__file__),
    starter=shipped("cases") / "valve-failure-record.yaml",
)
