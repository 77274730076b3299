"""The tables that show why a fitted model was chosen, and what the others would have answered."""

import math
from collections.abc import Mapping, Sequence

import numpy as np
from scipy import special

from stdcalc.extension import EXTENSION, Sheet, Value
from stdcalc.models.damage.akaike import Candidate
from stdcalc.models.damage.choice import Choice
from stdcalc.models.damage.law import Correlation, DamageLaw


def model_name(correlation: Correlation, free: Sequence[str]) -> str:
    has_lasting_part = correlation.model == "exponential" and ("r" in free or correlation.r > 0)
    return "exponential+r" if has_lasting_part else correlation.model


def write_candidates(sheet: Sheet, key: str, fits: Sequence[Candidate], table: Value) -> Value:
    """Correlation models by Akaike's criterion, which this gives."""
    names = [model_name(fit.correlation, fit.free) for fit in fits]
    titles = tuple(sheet.text(f"word.{name}") for name in names)
    part = sheet.part(key)
    models = part.computed("model", list(names), EXTENSION, "candidates", [table], shown=titles, named="candidates")
    part = part.over(models)
    counts = part.computed("parameters", np.array([fit.parameters for fit in fits]), EXTENSION, "parameters")
    likelihoods = np.array([fit.log_likelihood for fit in fits])
    likelihood = part.computed("log_likelihood", likelihoods, EXTENSION, "likelihood", [table])
    aic = part.step("aic", 2 * counts - 2 * likelihood, EXTENSION, optional=True)
    sheet.exhibits.table(key, [models, counts, likelihood, aic])
    return aic


def write_term_tests(sheet: Sheet, choice: Choice, table: Value) -> None:
    """Each term that was tried, in the order of the tests."""
    tests = choice.term_tests
    if not tests or not math.isfinite(choice.base_fit.log_likelihood):
        return
    part = sheet.part("terms")
    titles = tuple(sheet.text(f"term.{test.term}") for test in tests)
    terms = part.computed("term", [test.term for test in tests], EXTENSION, "terms", [table], shown=titles)
    part = part.over(terms)
    likelihoods = np.array([test.fit.log_likelihood for test in tests])
    likelihood = part.computed("log_likelihood", likelihoods, EXTENSION, "likelihood", [table])
    # Rounded, since a gain of 0 would otherwise show the last digits of the search.
    gain = part.computed("gain", np.round([test.gain for test in tests], 3), EXTENSION, "gain", [likelihood])
    words = ["added" if test.is_taken else "not-added" for test in tests]
    outcomes = part.exhibits.column("outcome", words, shown=tuple(sheet.text(f"word.{word}") for word in words))
    sheet.exhibits.table("terms", [terms, likelihood, gain, outcomes])


def write_answers(
    sheet: Sheet, laws: Mapping[str, DamageLaw], uses: Sequence[Value], block: Value, gamma: Value, life: Value | None
) -> None:
    """The lives under each of several models, whose titles are `word.NAME`."""
    laws = {name: law for name, law in laws.items() if law.mean > 0 and law.limit > 0}
    part = sheet.part("compared")
    titles = tuple(sheet.text(f"word.{name}") for name in laws)
    models = part.computed("model", list(laws), EXTENSION, "compared", uses, shown=titles, named="candidates")
    part = part.over(models)
    medians = np.array([law.median for law in laws.values()]) * block.si
    lives = np.array([law.life_at_reserve(special.ndtri(gamma.si)) for law in laws.values()]) * block.si
    columns = [
        part.computed("median_life", medians, EXTENSION, "as-above", uses, block.unit),
        part.computed("gamma_life", lives, EXTENSION, "as-above", [*uses, gamma], block.unit),
    ]
    if life is not None:
        reliabilities = special.ndtr([law.least_reserve(life.si / block.si) for law in laws.values()])
        columns.append(
            part.computed("reliability", reliabilities, EXTENSION, "as-above", [*uses, life], probability=True)
        )
    sheet.results.explain_gaps(*columns)
    sheet.exhibits.table("compared", [models, *columns])
