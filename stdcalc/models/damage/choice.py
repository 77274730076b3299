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
class Trial:
    """A term added to the model so far, and the gain in log-likelihood."""

    term: str
    fit: PathFit
    gain: float
    is_taken: bool = False


@dataclass(frozen=True)
class Choice:
    """`candidates` are the fits without extra terms, best first; `candidates_with_terms` are the same with them.

    `trials` led from the fit `untried` to the terms that have `entered`. `other_power` is the fit with the other way
    of speeding up, if the paths cannot tell the two apart; it `is_rival` if it is significant by itself too.
    `slowing_power` is the p of paths that slow down significantly, which the chosen fit gives no credit for.
    """

    chosen: PathFit
    candidates: list[PathFit]
    candidates_with_terms: list[PathFit]
    untried: PathFit
    trials: list[Trial]
    slowing_power: float | None
    entered: tuple[str, ...] = ()
    other_power: PathFit | None = None
    is_rival: bool = False

    @property
    def paper(self) -> PathFit:
        """The paper's own model."""
        return self.candidates[0]


def choose(paths: Paths, question: Question) -> Choice:
    forms = _correlation_forms(paths, question)
    candidates = _ranked([_paper_fit(paths, form, question) for form in forms])
    base = base_form(paths, question)
    same_model = (each for each in candidates if each.correlation.model == base.stated.correlation.model)
    untried = fit(paths, base, next(same_model, None))
    trials = _try_terms(paths, base, untried, question.by_test)
    slowing = _slowing_fit(paths, base, question, untried, trials)
    # Running-in can pass for noise, which would then explain away the scatter of the wear.
    if slowing and _latest(untried, trials).gauge_sd > _MOST_NOISE_INFLATION * slowing.gauge_sd:
        trials = _try_terms(paths, base, untried, tuple(term for term in question.by_test if term != "gauge_sd"))
    slowing_power = slowing.terms.time_power if slowing else None
    without_terms = Choice(candidates[0], candidates, [], untried, trials, slowing_power)
    has_stated_terms = bool(base.gauge_sd) or base.stated != Terms(base.stated.correlation)
    if not _entered(trials) and not has_stated_terms:
        return without_terms

    choice = replace(without_terms, chosen=_latest(untried, trials), entered=_entered(trials))
    choice = _with_shorter_power(paths, base, question, choice)
    if not question.is_auto:
        return choice
    choice = _with_best_correlation(paths, forms, choice)
    # A fading correlation may explain by itself what looked like a term under a constant one.
    is_better_without = choice.paper.aic < min(each.aic for each in choice.candidates_with_terms)
    return without_terms if is_better_without and not has_stated_terms else choice


def _entered(trials: list[Trial]) -> tuple[str, ...]:
    return tuple(trial.term for trial in trials if trial.is_taken)


def _latest(untried: PathFit, trials: list[Trial]) -> PathFit:
    """The fit with all the terms that entered."""
    return next((trial.fit for trial in reversed(trials) if trial.is_taken), untried)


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


def _slowing_fit(paths: Paths, base: Form, question: Question, untried: PathFit, trials: list[Trial]) -> PathFit | None:
    """The fit with p below 1, if that is significantly better and the case has not stated p."""
    entered = _entered(trials)
    if "time_power" not in question.by_test or set(POWERS) & set(entered) or paths.is_each_straight:
        return None
    steady = _latest(untried, trials)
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


def _try_terms(paths: Paths, form: Form, current: PathFit, terms: tuple[str, ...]) -> list[Trial]:
    """Add the term that raises the likelihood most, for as long as the gain is significant."""
    history: list[Trial] = []
    remaining = [] if paths.is_each_straight else list(terms)
    # A term needs increments to spare, or it would pass through all of them.
    while remaining and paths.count > current.parameters + 2:
        fits = {term: fit(paths, form.freeing(term), current) for term in remaining}
        trials = [Trial(term, each, _gain(each, current)) for term, each in fits.items()]
        significant = [trial for trial in trials if trial.gain > SIGNIFICANT_GAIN and trial.fit.mean > 0]
        if not significant:
            return history + trials
        best = max(significant, key=lambda trial: trial.fit.log_likelihood)
        history += [replace(trial, is_taken=trial is best) for trial in trials]
        remaining.remove(best.term)
        form = form.freeing(best.term)
        current = best.fit
    return history


def _gain(fuller: PathFit, simpler: PathFit) -> float:
    """Not below 0, since the fuller model holds the simpler one."""
    if not math.isfinite(fuller.log_likelihood):
        return 0.0
    return max(fuller.log_likelihood - simpler.log_likelihood, 0.0)
