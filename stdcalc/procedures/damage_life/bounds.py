"""Lower confidence bounds on the γ-percent life and on the reliability, as steps."""

from dataclasses import replace

from scipy import special

from stdcalc.extension import EXTENSION, Sheet, Text, Value
from stdcalc.models.damage.bounds import Bounds, is_r_free, path_bounds
from stdcalc.models.damage.pivots import DRAWS
from stdcalc.procedures.damage_life.fitted import FittedPaths
from stdcalc.procedures.damage_life.life import Answers, probability_of_reserve
from stdcalc.procedures.damage_life.observed import ObservedLives


def from_paths(sheet: Sheet, fitted: FittedPaths, answers: Answers, confidence: Value) -> Answers:
    question = fitted.question
    bounds = path_bounds(fitted.data.paths, question, fitted.choice, fitted.law, confidence.si)
    is_stated = {
        "r": not is_r_free(question),
        "time_power": "time_power" not in question.by_test,
        "start_sd": question.start_sd is not None,
    }
    if bounds is None:
        sheet.notice("no-bound")
    else:
        _name_statements(sheet, [key for key in is_stated if is_stated[key]])
    method = sheet.text("method.paths-bound", draws=DRAWS)
    return _write(sheet, answers, fitted.process.block, bounds, method, fitted.table, confidence)


def from_lives(sheet: Sheet, observed: ObservedLives, answers: Answers, confidence: Value) -> Answers:
    _name_statements(sheet, [] if observed.is_r_free else ["r"])
    method = sheet.text("method.lives-bound", draws=DRAWS)
    bounds = observed.bounds(confidence.si)
    return _write(sheet, answers, observed.process.block, bounds, method, observed.table, confidence)


def _name_statements(sheet: Sheet, keys: list[str]) -> None:
    """Few data cannot contradict a statement, which then narrows the bounds unseen."""
    if keys:
        terms = [sheet.text(f"stated.{key}") for key in keys]
        sheet.notice("bounds-rest-on-statement", beside_verdict=True, terms=Text.joined("; ", terms))


def _write(
    sheet: Sheet, answers: Answers, block: Value, bounds: Bounds | None, method: Text, table: Value, confidence: Value
) -> Answers:
    """Without `bounds` the steps exist and have no value, so that a requirement on one fails."""
    sheet.section("bounds")
    if bounds is None or not answers.gamma_life.exists:
        lower = sheet.absent("gamma_life_lower", EXTENSION, block.unit)
    else:
        blocks = bounds.life(special.ndtri(answers.gamma.si))
        si = min(blocks * block.si, answers.gamma_life.si)
        uses = [table, answers.gamma, confidence]
        lower = sheet.computed("gamma_life_lower", si, EXTENSION, method, uses, block.unit)
    sheet.checks.estimate(answers.gamma_life, lower=lower, confidence=confidence)
    answers = replace(answers, gamma_life_lower=lower)
    if answers.life is None or answers.reliability is None:
        return answers

    if bounds is None:
        lower = sheet.absent("reliability_lower", EXTENSION, probability=True)
    else:
        reserve = min(bounds.reserve(answers.life.si / block.si), sheet.results["u"].si)
        u = sheet.computed("u_lower", reserve, EXTENSION, "same-draws", [table, answers.life, confidence])
        lower = probability_of_reserve(sheet, "reliability_lower", u, EXTENSION)
    sheet.checks.estimate(answers.reliability, lower=lower, confidence=confidence)
    return replace(answers, reliability_lower=lower)
