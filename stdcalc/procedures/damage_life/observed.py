"""The damage process fitted to observed lives, and the paper's comparison of three models with them."""

from dataclasses import dataclass

import numpy as np

from stdcalc.extension import EXTENSION, Sheet, Value
from stdcalc.models.damage.bounds import Bounds
from stdcalc.models.damage.law import PARAMETERS, Correlation, DamageLaw
from stdcalc.models.damage.lives import Lives, LivesFit, fit_lives, lives_bounds
from stdcalc.papers import RYKUNICH_DAMAGE as PAPER
from stdcalc.procedures.damage_life import comparison, figures
from stdcalc.procedures.damage_life.inputs import CORRELATION_KEYS, MODELS_OF_LIVES, TEXTS, DamageLife
from stdcalc.procedures.damage_life.lives_table import LifeTable, read_lives
from stdcalc.procedures.damage_life.process import Process
from stdcalc.procedures.damage_life.stated import stated_parameters

_R_FROM_LIVES = PAPER.passage("r-from-lives")


@dataclass(frozen=True)
class ObservedLives:
    """`fits` holds each of the paper's three models with all its parameters free."""

    data: LifeTable
    lives: Lives
    fit: LivesFit
    fits: dict[str, LivesFit]
    is_r_free: bool
    process: Process
    table: Value

    @property
    def laws(self) -> dict[str, DamageLaw]:
        return {name: fit.law for name, fit in self.fits.items()}

    def bounds(self, confidence: float) -> Bounds:
        return lives_bounds(self.lives, self.fit.law, self.is_r_free, confidence)


def fit_observed_lives(sheet: Sheet, inputs: DamageLife, block: Value) -> ObservedLives:
    """The model is the constant one, with r fitted, unless the case names another."""
    data = read_lives(inputs)
    lives = Lives.of(data.records.time, data.records.failed, data.records.count)
    fits = {model: fit_lives(lives, Correlation(model), PARAMETERS[model]) for model in MODELS_OF_LIVES}
    ranked = sorted(fits.values(), key=lambda fit: round(fit.aic, 4))
    table = sheet.read(data.given)
    aic = comparison.write_candidates(sheet, "candidates", ranked, table)

    named = inputs.named_correlation
    if named:
        method = "stated-model"
        fit = fits[named.model.word]
        if named.stated(*CORRELATION_KEYS):
            fit = fit_lives(lives, named.stated_correlation, named.free_parameters)
    elif inputs.correlation:
        method = "best-aic"
        fit = ranked[0]
    else:
        method = "constant-for-lives"
        fit = fits["constant"]
    if {"median", "cv"} & set(fit.at_edge) or not np.isfinite(fit.log_likelihood):
        raise data.given.refusal(TEXTS.error("lives-fit-no-law"))

    name = fit.correlation.model
    reasons = [aic, sheet.read(inputs.correlation.model)] if inputs.correlation else [aic]
    model = sheet.computed("model", name, EXTENSION, method, reasons, shown=sheet.text(f"word.{name}"))
    process = _write_fit(sheet, inputs, fit, table, block, model, failures=int(lives.failed.sum()))
    is_r_free = named is None or (name != "independent" and named.r is None)
    observed = ObservedLives(data, lives, fit, fits, is_r_free, process, table)
    figures.draw_observed_lives(sheet, lives, observed.laws, block)
    return observed


def _write_fit(
    sheet: Sheet, inputs: DamageLife, fit: LivesFit, table: Value, block: Value, model: Value, failures: int
) -> Process:
    limit = sheet.read(inputs.limit) if inputs.limit else sheet.step("limit", 1, PAPER.equation(2))
    uses = [table, block, model, limit]
    method = sheet.text("method.likelihood-of-lives", count=failures)
    mean = sheet.computed("mean_per_block", fit.law.mean * limit.si, EXTENSION, method, uses, limit.unit)
    sd = sheet.computed("sd_per_block", fit.law.sd * limit.si, EXTENSION, "same-fit", uses, limit.unit)
    fitted = {}
    for key in fit.free:
        source = _R_FROM_LIVES if key == "r" else EXTENSION
        fitted[key] = sheet.computed(key, getattr(fit.correlation, key), source, "same-fit", uses)
    for estimate in (mean, sd, *fitted.values()):
        sheet.checks.estimate(estimate)
    parameters = stated_parameters(sheet, inputs) | fitted
    sheet.computed(
        "log_likelihood", fit.log_likelihood, EXTENSION, "likelihood", [table, mean, sd, *parameters.values()]
    )
    if fit.at_edge:
        sheet.notice("boundary-estimate", names=[sheet.naming(key).symbol for key in fit.at_edge])
    if fitted:
        sheet.notice("correlation-from-lives")
    return Process(block, limit, mean, sd, fit.correlation.model, parameters)
