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

    asked = inputs.correlation
    word = asked.model.word if asked else "constant"
    stated = {key: float(getattr(asked, key).si) for key in asked.stated(*CORRELATION_KEYS)} if asked else {}
    fit = ranked[0] if word == "auto" else fits[word]
    if stated:
        fit = fit_lives(lives, Correlation(word, **stated), tuple(key for key in PARAMETERS[word] if key not in stated))
    if {"median", "cv"} & set(fit.at_edge) or not np.isfinite(fit.log_likelihood):
        raise data.given.refusal(TEXTS.error("lives-fit-no-law"))

    name = fit.correlation.model
    method = "best-aic" if word == "auto" else "stated-model" if asked else "constant-for-lives"
    reasons = [aic, sheet.read(asked.model)] if asked else [aic]
    model = sheet.computed("model", name, EXTENSION, method, reasons, shown=sheet.text(f"word.{name}"))
    process = _write_fit(sheet, inputs, fit, [table, block, model], block, int(lives.failed.sum()))
    observed = ObservedLives(data, lives, fit, fits, word != "independent" and "r" not in stated, process, table)
    figures.draw_observed_lives(sheet, lives, observed.laws, block)
    return observed


def _write_fit(
    sheet: Sheet, inputs: DamageLife, fit: LivesFit, uses: list[Value], block: Value, failures: int
) -> Process:
    limit = sheet.read(inputs.limit) if inputs.limit else sheet.step("limit", 1, PAPER.equation(2))
    uses = [*uses, limit]
    method = sheet.text("method.likelihood-of-lives", count=failures)
    mean = sheet.computed("mean_per_block", fit.law.mean * limit.si, EXTENSION, method, uses, limit.unit)
    sd = sheet.computed("sd_per_block", fit.law.sd * limit.si, EXTENSION, "same-fit", uses, limit.unit)
    fitted = {
        key: sheet.computed(
            key, getattr(fit.correlation, key), _R_FROM_LIVES if key == "r" else EXTENSION, "same-fit", uses
        )
        for key in fit.free
    }
    for estimate in (mean, sd, *fitted.values()):
        sheet.checks.estimate(estimate)
    parameters = stated_parameters(sheet, inputs) | fitted
    sheet.computed(
        "log_likelihood", fit.log_likelihood, EXTENSION, "likelihood", [uses[0], mean, sd, *parameters.values()]
    )
    if fit.at_edge:
        sheet.notice("boundary-estimate", names=[sheet.naming(key).symbol for key in fit.at_edge])
    if fitted:
        sheet.notice("correlation-from-lives")
    return Process(block, limit, mean, sd, fit.correlation.model, parameters)
