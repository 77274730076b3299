"""What the tests of a damage process against its data share, and the test of what a case states. Time is in blocks.

Each test gives a one-sided p-value, already multiplied by the number of places at which it looked, and says how much
the misfit matters.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from stdcalc.models.arrays import Floats
from stdcalc.models.damage.choice import Question
from stdcalc.models.damage.fit import POWERS, Form, fit
from stdcalc.models.damage.law import PARAMETERS, Correlation, DamageLaw
from stdcalc.models.damage.likelihood import PathFit, fitted_law, start_variance
from stdcalc.models.damage.paths import Paths


@dataclass(frozen=True)
class Misfit:
    """`life_loss` is the share by which the better description shortens a life, and `risk_factor` is the factor by
    which it raises a probability of failure. `culprit` is the index of a unit or a group, and `time` the place."""

    p_value: float = 1.0
    life_loss: float = 0.0
    risk_factor: float = 1.0
    culprit: int = 0
    time: float = 0.0


def bonferroni(p_value: float, looks: int) -> float:
    """The p-value of a whole test, from the least p-value of so many looks."""
    return min(p_value * looks, 1.0) if math.isfinite(p_value) else 1.0


def risk_factor(worse_reserve: float, reserve: float) -> float:
    """The ratio of the two probabilities of failure, kept within what a report can print."""
    log_ratio = np.nan_to_num(special.log_ndtr(-worse_reserve) - special.log_ndtr(-reserve))
    return math.exp(np.clip(log_ratio, -20, 20))


def ratio_p_value(gain: float, more_parameters: int) -> float:
    """The likelihood-ratio test: twice the gain in log-likelihood, against χ²."""
    return float(special.chdtrc(max(more_parameters, 1), 2 * max(np.nan_to_num(gain), 0)))


def misfit_against(law: DamageLaw, better: DamageLaw, ages: Sequence[float], p_value: float) -> Misfit:
    """How much less safe the `better` description is than the law: in its median, and at the worst of the ages."""
    if not (better.mean > 0 and better.limit > 0):
        return Misfit(p_value)
    factor = max(risk_factor(better.least_reserve(age), law.least_reserve(age)) for age in ages)
    return Misfit(p_value, life_loss=max(0.0, round(1 - better.median / law.median, 6)), risk_factor=factor)


@dataclass(frozen=True)
class Excess:
    """By the age `time`, `observed` units had failed, where the fit allows `expected`."""

    p_value: float = 1.0
    observed: int = 0
    expected: float = 0.0
    time: float = 0.0

    @property
    def risk_factor(self) -> float:
        return self.observed / max(self.expected, 1e-9) if self.observed else 1.0


def excess_failures(law: DamageLaw, times: Floats, failed: Floats, counts: Floats, ages: Sequence[float]) -> Excess:
    """The exact Poisson test of the failures against the fitted cumulative hazard, summed over the units at risk.

    It looks at each of the `ages`, and at the first failure. `failed` is the number that failed of `counts` at `times`.
    """
    if not failed.any():
        return Excess()
    looks = {min(age, float(times.max())) for age in (*ages, times[failed > 0].min()) if age > 0}
    worst = Excess()
    for age in sorted(looks):
        observed = int(failed[times <= age].sum())
        expected = float(counts @ -special.log_ndtr(law.reserve(np.minimum(times, age))))
        p_value = bonferroni(special.gammainc(observed, expected), len(looks)) if observed else 1.0
        if p_value <= worst.p_value:
            worst = Excess(p_value, observed, expected, age)
    return worst


def stated_terms(
    paths: Paths, question: Question, fitted: PathFit, law: DamageLaw, ages: Sequence[float]
) -> Misfit | None:
    """Whether the paths reject the stated correlation, gauge noise or scatter of the starts; None if none is stated.

    A stated power is not tested here, since one that is too hopeful leaves a bend.
    """
    forms = _freer_forms(paths, question, fitted)
    if not forms and question.start_sd is None:
        return None
    p_values = []
    best = fitted
    if forms and not paths.is_each_straight:
        best = min((fit(paths, form, fitted) for form in forms), key=lambda each: each.aic)
        p_values.append(ratio_p_value(best.log_likelihood - fitted.log_likelihood, best.parameters - fitted.parameters))
    freedom = int(paths.measured_starts.sum()) - 1
    if question.start_sd is not None and freedom > 0:
        allowed = max(question.start_sd**2 + max(fitted.gauge_sd, best.gauge_sd) ** 2, 1e-300)
        p_values.append(float(special.chdtrc(freedom, freedom * start_variance(paths, fitted) / allowed)))
    return misfit_against(
        law, fitted_law(paths, best), ages, bonferroni(min(p_values, default=1.0), max(len(p_values), 1))
    )


def _freer_forms(paths: Paths, question: Question, fitted: PathFit) -> list[Form]:
    """The fitted model with its stated numbers free, and the constant correlation in place of another."""
    correlation = fitted.correlation
    others = [term for term in fitted.free if term in POWERS]
    is_gauge_stated = "gauge_sd" not in question.by_test
    if is_gauge_stated or "gauge_sd" in fitted.free:
        others.append("gauge_sd")
    parameters = [
        name for name in ("r", "alpha", "beta") if name in PARAMETERS[correlation.model] or getattr(correlation, name)
    ]
    if len(paths.moving) < 2 and "r" in parameters:
        parameters.remove("r")
    forms = []
    if is_gauge_stated or not set(parameters) <= set(fitted.free):
        forms.append(Form(replace(fitted.terms, noise=0.0), (*parameters, *others)))
    if not question.is_auto and correlation.model != "constant" and len(paths.moving) > 1:
        forms.append(Form(replace(fitted.terms, correlation=Correlation("constant"), noise=0.0), ("r", *others)))
    return forms
