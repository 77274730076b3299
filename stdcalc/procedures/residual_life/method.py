"""The scale of the law, the residual lives that follow, and what of them is shown with confidence."""

from dataclasses import dataclass

import numpy as np

from stdcalc.extension import EXTENSION, Case, Sheet, Unit, Value
from stdcalc.extension.functions import normal_quantile
from stdcalc.models.life import laws
from stdcalc.models.life.unfailed import UnfailedService
from stdcalc.papers import CESPEDES
from stdcalc.procedures.common.life.figures import draw_ageing, draw_further_survival
from stdcalc.procedures.common.life.fleet import (
    Fleet,
    FleetTable,
    check_fleet_states,
    read_fleet,
    state_fleet,
    write_fleet,
)
from stdcalc.procedures.common.life.formulas import LAWS, correction
from stdcalc.procedures.common.life.lives import (
    Lives,
    Service,
    read_gamma,
    state_bounds,
    state_doubt,
    state_lives,
    with_bounds,
)
from stdcalc.procedures.common.life.selection import check_selection
from stdcalc.procedures.residual_life.bounds import NoFailure, bound_scale
from stdcalc.procedures.residual_life.checks import check_evidence, warn_of_reach
from stdcalc.procedures.residual_life.inputs import TEXTS, ResidualLife


@dataclass(frozen=True)
class Basis:
    """The law's parameters, and the service that the scale was estimated from, if it was."""

    scale: Value
    cv: Value
    evidence: NoFailure | None = None


def run(sheet: Sheet, case: Case[ResidualLife]) -> None:
    inputs = case.inputs
    table = read_fleet(inputs.fleet, inputs.life_unit) if inputs.fleet else None

    # Steps 1 to 5, or what takes their place.
    sheet.section("scale")
    if inputs.scale:
        basis = _known_scale(sheet, inputs)
    elif table and not inputs.operating_time:
        basis = _scale_from_fleet(sheet, inputs, table)
    else:
        basis = _scale_from_operating_time(sheet, inputs)
    evidence = basis.evidence
    unit = basis.scale.unit
    law = LAWS[inputs.law.word](basis.scale, basis.cv)
    sheet.assume("law" if evidence else "stated-law", "same-service", law=sheet.read(inputs.law))

    # Step 6, and the lives that we add to it.
    age = _age(sheet, inputs, unit)
    service = Service(
        gamma=read_gamma(sheet, inputs.gamma),
        further=sheet.read(inputs.further_service, unit) if inputs.further_service else None,
    )
    lives = None
    if age is not None:
        lives = law.write_lives(sheet, age, service)
    if lives and not sheet.is_rehearsal:
        draw_further_survival(sheet, law.kernel, lives, service, with_mean=True)
        draw_ageing(sheet, law.kernel, lives, service, basis.scale.si, with_mean=True)

    # The rest is our extension: what the service shows with confidence, each unit of a fleet, and the checks.
    if evidence:
        sheet.section("bounds")
        bound_scale(sheet, basis.scale, evidence)
        if lives:
            lives = with_bounds(sheet, lives, service, evidence)
    fleet = write_fleet(sheet, table, law, unit, service, evidence) if table else None

    check_evidence(sheet, inputs, law, evidence, lives, fleet)
    if table:
        check_fleet_states(sheet, table)
    if evidence:
        warn_of_reach(sheet, evidence, service, lives, fleet)
        if table and table.selection:
            check_selection(sheet, table.selection, sheet.read(table.given))
    _answer(sheet, lives, fleet, service, evidence)


def _scale_from_operating_time(sheet: Sheet, inputs: ResidualLife) -> Basis:
    """Steps 1 to 5 of the paper."""
    assert inputs.operating_time and inputs.cv_upper
    time = sheet.read(inputs.operating_time)
    units = sheet.read(inputs.units_observed)
    q = sheet.read(inputs.confidence)
    cv = sheet.read(inputs.cv)
    cv_upper = sheet.read(inputs.cv_upper)

    p = sheet.probability("P_lower", ((1 - q) / 2) ** (1 / units), CESPEDES.step(1))
    u_p = sheet.step("U_P", normal_quantile(p), CESPEDES.step(2))
    k1 = sheet.step("K1", correction(u_p, cv_upper), CESPEDES.step(3), stable=laws.correction(u_p.si, cv_upper.si))
    k2 = _confidence_factor(sheet, q, cv)
    scale = sheet.step("scale", time * k1 * k2, CESPEDES.step(5))

    if p < 0.5:
        sheet.notice("few-units", units=units, p=p)
    elif p > 0.5:
        sheet.notice("upper-cv-not-conservative", p=p)
    sheet.assume("no-failure")
    service = UnfailedService(np.array([time.si]), np.array([units.si]))
    return Basis(scale, cv, NoFailure(q, [time, units, cv, cv_upper], service, cv, cv_upper, time, units))


def _confidence_factor(sheet: Sheet, q: Value, cv: Value) -> Value:
    u_q = sheet.step("U_q", normal_quantile(q), CESPEDES.step(4))
    return sheet.step("K2", correction(u_q, cv), CESPEDES.step(4))


def _scale_from_fleet(sheet: Sheet, inputs: ResidualLife, table: FleetTable) -> Basis:
    """The same for unequal times: a root takes the place of t·K1."""
    assert inputs.cv_upper
    ages = table.ages.si
    if not np.any(ages > 0):
        raise table.given.refusal(TEXTS.error("fleet-is-new"))
    fleet = sheet.read(table.given)
    q = sheet.read(inputs.confidence)
    cv = sheet.read(inputs.cv)
    cv_upper = sheet.read(inputs.cv_upper)

    times, counts = np.unique(ages[ages > 0], return_counts=True)
    service = UnfailedService(times, counts.astype(float))
    root = service.scale_at((1 - q.si) / 2, cv_upper.si)
    unit = table.ages.unit
    shown = sheet.computed("scale_from_ages", root, EXTENSION, "scale-from-ages", [fleet, q, cv_upper], unit)
    scale = sheet.step("scale", shown * _confidence_factor(sheet, q, cv), EXTENSION)

    sheet.sources.state_method(sheet.text("method.fleet-as-evidence"))
    sheet.assume("no-failure-in-fleet")
    return Basis(scale, cv, NoFailure(q, [fleet, cv, cv_upper], service, cv, cv_upper))


def _known_scale(sheet: Sheet, inputs: ResidualLife) -> Basis:
    assert inputs.scale
    scale = sheet.step("scale", sheet.read(inputs.scale), EXTENSION)
    sheet.sources.state_method(sheet.text("method.stated-DM" if inputs.law.word == "DM" else "method.stated-DN"))
    return Basis(scale, sheet.read(inputs.cv))


def _age(sheet: Sheet, inputs: ResidualLife, unit: Unit) -> Value | None:
    """The stated age, or else the operating time. A case with neither asks of its fleet alone."""
    if inputs.age or inputs.operating_time:
        sheet.section("residual")
    if inputs.age:
        return sheet.read(inputs.age, unit)
    if inputs.operating_time:
        return sheet.step("age", sheet.read(inputs.operating_time), CESPEDES.step(6))
    return None


def _answer(
    sheet: Sheet, lives: Lives | None, fleet: Fleet | None, service: Service, evidence: NoFailure | None
) -> None:
    sentences = state_doubt(sheet)
    headline: list[Value] = []
    if lives:
        sentences.append(state_lives(sheet, lives, service, with_mean=True))
        headline += lives.headline(with_mean=True)
    if lives and evidence:
        sentences.append(sheet.text("answer.estimates"))
        sentences.append(state_bounds(sheet, lives, service, evidence.confidence))
    if fleet:
        sentences += state_fleet(sheet, fleet, evidence)
        headline.append(fleet.limiting_unit)
    sentences.append(sheet.text("answer.measures-evidence" if evidence else "answer.stated-law"))
    sheet.answer(sentences, *headline)
