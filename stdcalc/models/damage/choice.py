"""Choosing the model of wear paths: the correlation by Akaike's criterion, further terms by the likelihood ratio."""

import math
from dataclasses import dataclass, replace

from stdcalc.models.damage.covariance import LINEAR_TIME
from stdcalc.models.damage.fit import LONG_PATHS, POWERS, Form, fit, fit_on_grid
from stdcalc.models.damage.law import PARAMETERS, Correlation
from stdcalc.models.damage.likelihood import PathFit, Terms, UnitRates, fitted_law
from stdcalc.models.damage.paths import Paths

# Half the 99 % point of χ² with one degree of freedom: the gain in log-likelihood that is significant at 1 %.
SIGNIFICANT_GAIN = 3.3174483
_CLEARLY_BETTER_AIC = 2.0
# Where allowing for slowing cuts the gauge's noise by more than this factor, that noise was running-in.
_MOST_NOISE_INFLATION = 1.5

# Beyond these sizes a model with a full covariance matrix would take many seconds.
_MOST_SCHEDULE_WORK_FOR_AUTO = 30_000
_MOST_INCREMENTS_FOR_AUTO = 20_000


@dataclass(frozen=True)
class Question:
    """What the case states about the paths.

    `form` holds the stated terms, and the free parameters of a named correlation. With `is_auto` the correlation is
    to be chosen. `by_test` names the extra terms that may enter. `start_sd` is None unless it is stated.
    With `is_exhaustive`, every correlation model is searched on a fine grid, however long the paths are.
    """

    form: Form
    is_auto: bool
    by_test: tuple[str, ...]
    start_sd: float | None = None
    is_exhaustive: bool = False


@dataclass(frozen=True)
class TermTest:
    """A term added to the model so far, and the gain in log-likelihood."""

    term: str
    fit: PathFit
    gain: float
    is_taken: bool = False


@dataclass(frozen=True)
class Choice:
    """`candidates` are the fits without extra terms, best first; `candidates_with_terms` are the same with them.

    `term_tests` led from `base_fit` to the terms that have `entered`. `other_power` is the fit with the other way
    of speeding up, if the paths cannot tell the two apart; it `is_rival` if it is significant by itself too.
    `slowing_power` is the p of paths that slow down significantly, which the chosen fit gives no credit for.
    """

    chosen: PathFit
    candidates: list[PathFit]
    candidates_with_terms: list[PathFit]
    base_fit: PathFit
    term_tests: list[TermTest]
    slowing_power: float | None
    entered: tuple[str, ...] = ()
    other_power: PathFit | None = None
    is_rival: bool = False

    @property
    def paper(self) -> PathFit:
        """The paper's own model."""
        return self.candidates[0]


def choose(paths: Paths, question: Question) -> Choice:
    """First the paper's model under each correlation. Then the extra terms, tested under one correlation.
    If any enters, the correlation is chosen again with them.
    """
    forms = _correlation_forms(paths, question)
    candidates = _ranked([_paper_fit(paths, form, question) for form in forms])
    base = base_form(paths, question)
    same_model = (each for each in candidates if each.correlation.model == base.stated.correlation.model)
    base_fit = fit(paths, base, next(same_model, None))
    tests = _test_terms(paths, base, base_fit, question.by_test)
    slowing = _slowing_fit(paths, base, question, base_fit, tests)
    # Running-in can pass for noise, which would then explain away the scatter of the wear.
    if slowing and _fullest_fit(base_fit, tests).gauge_sd > _MOST_NOISE_INFLATION * slowing.gauge_sd:
        tests = _test_terms(paths, base, base_fit, tuple(term for term in question.by_test if term != "gauge_sd"))
    slowing_power = slowing.terms.time_power if slowing else None
    without_terms = Choice(
        chosen=candidates[0],
        candidates=candidates,
        candidates_with_terms=[],
        base_fit=base_fit,
        term_tests=tests,
        slowing_power=slowing_power,
    )
    has_stated_terms = bool(base.gauge_sd) or base.stated != Terms(base.stated.correlation)
    if not _entered(tests) and not has_stated_terms:
        return without_terms

    choice = replace(without_terms, chosen=_fullest_fit(base_fit, tests), entered=_entered(tests))
    choice = _with_shorter_power(paths, base, question, choice)
    if not question.is_auto:
        return choice
    choice = _with_best_correlation(paths, forms, choice)
    # A fading correlation may explain by itself what looked like a term under a constant one.
    is_better_without = choice.paper.aic < min(each.aic for each in choice.candidates_with_terms)
    return without_terms if is_better_without and not has_stated_terms else choice


def _entered(tests: list[TermTest]) -> tuple[str, ...]:
    return tuple(test.term for test in tests if test.is_taken)


def _fullest_fit(base_fit: PathFit, tests: list[TermTest]) -> PathFit:
    """The fit with all the terms that entered."""
    return next((test.fit for test in reversed(tests) if test.is_taken), base_fit)


def _with_shorter_power(paths: Paths, base: Form, question: Question, choice: Choice) -> Choice:
    """Short paths cannot tell p from λ, and the two predict very different lives."""
    powers = [term for term in choice.entered if term in POWERS]
    if len(powers) != 1 or not set(POWERS) <= set(question.by_test):
        return choice
    (other,) = set(POWERS) - set(powers)
    swapped = tuple(other if term in POWERS else term for term in choice.entered)
    rival = fit(paths, base.freeing(*swapped), choice.chosen)
    if choice.chosen.log_likelihood - rival.log_likelihood >= SIGNIFICANT_GAIN or not rival.mean > 0:
        return choice
    without_power = fit(paths, base.freeing(*(term for term in choice.entered if term not in POWERS)), choice.chosen)
    is_rival = _gain(rival, without_power) > SIGNIFICANT_GAIN
    if is_rival and fitted_law(paths, rival).median < fitted_law(paths, choice.chosen).median:
        return replace(choice, chosen=rival, entered=swapped, other_power=choice.chosen, is_rival=True)
    return replace(choice, other_power=rival, is_rival=is_rival)


def _with_best_correlation(paths: Paths, forms: list[Form], choice: Choice) -> Choice:
    """A correlation that fades very slowly ties with a constant one and promises more, so it must be clearly better."""
    tested_model = choice.chosen.terms.correlation.model
    others = [form for form in forms if form.stated.correlation.model in set(LINEAR_TIME) - {tested_model}]
    ranked = _ranked([choice.chosen, *(fit(paths, form.freeing(*choice.entered), choice.chosen) for form in others)])
    best = ranked[0]
    is_unclear = bool(best.terms.correlation.alpha) and choice.chosen.aic - best.aic < _CLEARLY_BETTER_AIC
    return replace(choice, chosen=choice.chosen if is_unclear else best, candidates_with_terms=ranked)


def _slowing_fit(
    paths: Paths, base: Form, question: Question, base_fit: PathFit, tests: list[TermTest]
) -> PathFit | None:
    """The fit with p below 1, if that is significantly better and the case has not stated p."""
    entered = _entered(tests)
    if "time_power" not in question.by_test or set(POWERS) & set(entered) or paths.is_each_straight:
        return None
    steady = _fullest_fit(base_fit, tests)
    slowing = fit(paths, replace(base.freeing(*entered, "time_power"), may_slow=True), steady)
    is_significant = paths.count > slowing.parameters + 1 and _gain(slowing, steady) > SIGNIFICANT_GAIN
    return slowing if is_significant and slowing.terms.time_power < 1 else None


def base_form(paths: Paths, question: Question) -> Form:
    """The model in which terms are tested: the named correlation, or else a constant one."""
    if not question.is_auto:
        return question.form
    return _with_model(question.form, "constant", ("r",)) if len(paths.moving) > 1 else question.form


def _with_model(form: Form, model: str, free: tuple[str, ...]) -> Form:
    return replace(form, stated=replace(form.stated, correlation=Correlation(model)), free=free)


def _correlation_forms(paths: Paths, question: Question) -> list[Form]:
    if not question.is_auto:
        return [question.form]
    models = [*PARAMETERS.items(), ("exponential", ("alpha", "r"))]
    return [
        _with_model(question.form, model, free) for model, free in models if _can_show(paths, model, free, question)
    ]


def _can_show(paths: Paths, model: str, free: tuple[str, ...], question: Question) -> bool:
    """A correlation needs pairs of increments to show in, and r needs units to differ."""
    if not free:
        return True
    # Perfectly straight paths would drive any smooth correlation to an infinite likelihood.
    if "alpha" in free and paths.is_each_straight:
        return False
    if "r" in free and paths.units == 1:
        return False
    is_small = paths.schedule_work <= _MOST_SCHEDULE_WORK_FOR_AUTO and paths.count <= _MOST_INCREMENTS_FOR_AUTO
    if model not in LINEAR_TIME and not (is_small or question.is_exhaustive):
        return False
    return bool(paths.count > 2 * (2 + len(free)) and paths.increment_counts.max() > len(free))


def _paper_fit(paths: Paths, form: Form, question: Question) -> PathFit:
    plain = Form(Terms(form.stated.correlation), form.free)
    if question.is_exhaustive:
        return fit_on_grid(paths, plain)
    # The other correlations give a likelihood with several peaks, however long the paths are.
    is_quick = paths.count > LONG_PATHS and plain.stated.correlation.model in LINEAR_TIME
    found = fit(paths, plain) if is_quick else fit_on_grid(paths, plain)
    if found.is_straight:
        # A straight path is one number, its slope. The likelihood would count each of its increments, and shrink S.
        return replace(found, sd=float(UnitRates.of(paths, found.terms).rates.std()))
    return found


def _ranked(fits: list[PathFit]) -> list[PathFit]:
    # Rounded, so that models which coincide keep their order on every machine.
    return sorted(fits, key=lambda each: round(each.aic / 2, 5))


def _test_terms(paths: Paths, form: Form, current: PathFit, terms: tuple[str, ...]) -> list[TermTest]:
    """Add the term that raises the likelihood most, for as long as the gain is significant."""
    history: list[TermTest] = []
    remaining = [] if paths.is_each_straight else list(terms)
    # A term needs increments to spare, or it would pass through all of them.
    while remaining and paths.count > current.parameters + 2:
        fits = {term: fit(paths, form.freeing(term), current) for term in remaining}
        tests = [TermTest(term, each, _gain(each, current)) for term, each in fits.items()]
        significant = [test for test in tests if test.gain > SIGNIFICANT_GAIN and test.fit.mean > 0]
        if not significant:
            return history + tests
        best = max(significant, key=lambda test: test.fit.log_likelihood)
        history += [replace(test, is_taken=test is best) for test in tests]
        remaining.remove(best.term)
        form = form.freeing(best.term)
        current = best.fit
    return history


def _gain(fuller: PathFit, simpler: PathFit) -> float:
    """Not below 0, since the fuller model holds the simpler one."""
    if not math.isfinite(fuller.log_likelihood):
        return 0.0
    return max(fuller.log_likelihood - simpler.log_likelihood, 0.0)
