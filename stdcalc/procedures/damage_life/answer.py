"""The answer on page one."""

from collections.abc import Sequence

from stdcalc.extension import EXTENSION, Sheet, Text, Value
from stdcalc.procedures.damage_life.fitted import FittedPaths
from stdcalc.procedures.damage_life.life import Answers

# A median life beyond this many lengths of the longest path gets a notice.
_FAR_BEYOND = 3


def give(sheet: Sheet, answers: Answers, further: Sequence[Text] = ()) -> None:
    key = "answer" if answers.gamma_life.exists else "answer.median"
    sentences = [sheet.text(key, median=answers.median_life, gamma=answers.gamma, life=answers.gamma_life)]
    if answers.life is not None and answers.reliability is not None:
        sentences.append(sheet.text("answer.service", life=answers.life, reliability=answers.reliability))
    results = [
        answers.gamma_life_lower,
        answers.mean_life,
        answers.reliability,
        answers.reliability_lower,
        sheet.results.get("simulated.gamma_life"),
    ]
    shown = [result for result in results if result is not None and result.exists]
    sheet.answer([*sheet.checks.caveat(), *sentences, *further], answers.median_life, answers.gamma_life, *shown)


def extrapolation(sheet: Sheet, fitted: FittedPaths, answers: Answers) -> Text:
    """Writes how far the life lies beyond the paths, and gives the sentence that says so."""
    block = fitted.process.block
    longest = fitted.data.paths.times.max() * block.si
    tested = sheet.computed("longest_path", longest, EXTENSION, "from-table", [fitted.table], block.unit)
    ratio = sheet.step("extrapolation", answers.median_life / tested, EXTENSION)
    if ratio > _FAR_BEYOND:
        sheet.notice("extrapolated", tested=tested)
    return sheet.text("answer.from-paths", tested=tested, ratio=ratio)


def on_bounds(sheet: Sheet, answers: Answers, confidence: Value) -> Text:
    clauses = [
        sheet.text(key, bound=bound)
        for key, bound in (("bound.life", answers.gamma_life_lower), ("bound.reliability", answers.reliability_lower))
        if bound is not None and bound.exists
    ]
    if not clauses:
        return sheet.text("answer.no-bound")
    return sheet.text("answer.bounds", confidence=confidence, bounds=Text.joined("; ", clauses))
