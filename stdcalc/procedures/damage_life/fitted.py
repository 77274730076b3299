"""The damage process fitted to measured wear paths, and what the paths say beyond it."""

import numpy as np
from scipy import special

from stdcalc.extension import EXTENSION, Sheet, Text, Value
from stdcalc.models.damage import PARAMETERS, Correlation
from stdcalc.models.damage_fit import PathFit
from stdcalc.models.increments import LAWS, IncrementLaw
from stdcalc.procedures.damage_life import figures
from stdcalc.procedures.damage_life.inputs import DamageLife
from stdcalc.procedures.damage_life.paths import Measurements
from stdcalc.procedures.damage_life.process import Process

_CANDIDATES = {name: (name, free) for name, free in PARAMETERS.items()} | {
    "exponential+r": ("exponential", ("alpha", "r"))
}
_BEND_RISK, _MOST_LAGS, _FEW_PATHS = 0.01, 10, 5


def _compare(sheet: Sheet, data: Measurements, table: Value) -> tuple[PathFit, Value]:
    """Every model that the data can support, by Akaike's criterion."""
    paths = data.paths
    longest = max(len(path.times) - 1 for path in paths.paths)
    # Perfectly straight paths would drive any smooth correlation to an infinite likelihood.
    candidates = list(_CANDIDATES.items())[: 2 if paths.each_straight else None]
    fits = {
        name: paths.fit(model, free, {})
        for name, (model, free) in candidates
        # A correlation needs pairs of increments to show in, and r needs units to differ.
        if not free
        or (
            len(paths.increments) > 2 * (2 + len(free))
            and longest > len(free)
            and ("r" not in free or len(paths.paths) > 1)
        )
    }
    # Rounded, so that models which coincide keep their order on every machine.
    names = sorted(fits, key=lambda name: round(fits[name].parameters - fits[name].log_likelihood, 5))
    part = sheet.part("candidates")
    titles = tuple(sheet.text(f"word.{name}") for name in names)
    models = part.computed("model", list(names), EXTENSION, "candidates", [table], shown=titles, named="candidates")
    part = part.over(models)
    counts = part.computed("parameters", np.array([fits[name].parameters for name in names]), EXTENSION, "parameters")
    likelihoods = np.array([fits[name].log_likelihood for name in names])
    log = part.computed("log_likelihood", likelihoods, EXTENSION, "likelihood", [table])
    aic = part.step("aic", 2 * counts - 2 * log, EXTENSION, optional=True)
    sheet.exhibits.table("candidates", [models, counts, log, aic])
    return fits[names[0]], aic


def fitted_process(sheet: Sheet, inputs: DamageLife, data: Measurements, block: Value) -> tuple[Process, PathFit]:
    assert inputs.threshold
    table, unit, asked = sheet.read(data.given), data.unit.difference, inputs.correlation
    threshold, uses = sheet.read(inputs.threshold, data.unit), [table, block]
    if inputs.initial_value and data.uses_initial_value:
        uses.append(sheet.read(inputs.initial_value, data.unit))
    start = sheet.computed("start", data.unit.to_si(data.starts.mean()), EXTENSION, "start", uses, data.unit)
    limit = sheet.step("limit", threshold - start if data.direction > 0 else start - threshold, EXTENSION, unit)

    stated = {key: sheet.read(getattr(asked, key)) for key in asked.stated("r", "alpha", "beta")} if asked else {}
    if asked is None or asked.model.word == "auto":
        fit, reason = _compare(sheet, data, table)
    else:
        free = [key for key in PARAMETERS[asked.model.word] if key not in stated]
        fit = data.paths.fit(asked.model.word, free, {key: float(value.si) for key, value in stated.items()})
        reason = sheet.read(asked.model)
        if not np.isfinite(fit.log_likelihood):
            raise asked.model.refusal(
                "with these parameters the paths would have to be smoother than they are; fit them instead"
            )
    if fit.mean <= 0:
        raise data.given.refusal("the fitted mean path does not move towards the threshold, so it gives no life")

    name = fit.correlation.model
    method = "best-aic" if reason.name.endswith("aic") else "stated-model"
    title = sheet.text(f"word.{name}+r" if name == "exponential" and "r" in (*fit.free, *stated) else f"word.{name}")
    uses.append(sheet.computed("model", name, EXTENSION, method, [reason], shown=title))
    likelihood = sheet.text("method.maximum-likelihood", count=len(data.paths.increments), units=len(data.names))
    mean = sheet.computed("mean_per_block", unit.to_si(fit.mean), EXTENSION, likelihood, uses, unit)
    sd = sheet.computed("sd_per_block", unit.to_si(fit.sd), EXTENSION, "same-fit", uses, unit)
    parameters = {key: sheet.step(key, value, EXTENSION) for key, value in stated.items()}
    parameters |= {
        key: sheet.computed(key, getattr(fit.correlation, key), EXTENSION, "same-fit", uses) for key in fit.free
    }
    sheet.computed(
        "log_likelihood", fit.log_likelihood, EXTENSION, "likelihood", [table, mean, sd, *parameters.values()]
    )
    _warn(sheet, data, fit)
    return Process(limit, mean, sd, name, parameters), fit


def _warn(sheet: Sheet, data: Measurements, fit: PathFit) -> None:
    if data.missing:
        sheet.notice("missing-measurements", count=data.missing, total=data.given.rows)
    if len(data.names) == 1:
        sheet.notice("single-path")
    elif len(data.names) <= _FEW_PATHS:
        sheet.notice("few-paths", count=len(data.names))
    if fit.at_edge:
        sheet.notice("boundary-estimate", names=list(fit.at_edge))
    if away := [
        name
        for name, path in zip(data.names, data.paths.paths, strict=True)
        if len(path.times) > 1 and path.damage[-1] <= 0
    ]:
        sheet.notice("improving-paths", units=list(away))
    # A slowly fading correlation can mimic a bend, so the test allows only for lasting differences between units.
    plain = data.paths.fit("constant", ["r"], {}).correlation if len(data.names) > 1 else Correlation()
    if data.paths.bend_probability(plain) < _BEND_RISK:
        sheet.notice("nonlinear-paths")


def describe_increments(sheet: Sheet, data: Measurements, fit: PathFit) -> None:
    """Their law and their sample correlation function: the first stage of the method."""
    sheet.section("increments")
    table, paths, part = sheet.results[data.given.place.path], data.paths, sheet.part("increments")
    scores = paths.standardised(fit)
    part.computed("negative_share", np.mean(paths.increments < 0), EXTENSION, "negative-share", [table])
    part.computed(
        "skewness", np.mean((scores - scores.mean()) ** 3) / scores.std() ** 3, EXTENSION, "skewness", [table]
    )

    def log_likelihood(law: str) -> float:
        steps, which = np.unique(paths.steps, return_inverse=True)
        laws = [
            IncrementLaw(law, fit.mean * step, fit.sd * float(np.sqrt(fit.correlation.variance(step))))
            for step in steps
        ]
        return sum(float(each.log_density(paths.increments[which == index]).sum()) for index, each in enumerate(laws))

    best = max(LAWS, key=log_likelihood)
    part.computed(
        "law", best, EXTENSION, "increment-law", [table], shown=sheet.text(f"word.{best}"), named="increments-law"
    )
    sample = paths.sample_correlation(fit, _MOST_LAGS)
    part.computed("correlation", sample, EXTENSION, "sample-correlation", [table], named="sample-correlation")
    figures.draw_increments(sheet, scores, sample, fit.correlation.of_steps(float(np.median(paths.steps)), len(sample)))


def unit_lives(sheet: Sheet, data: Measurements, fit: PathFit, threshold: Value, block: Value, gamma: Value) -> Text:
    """Each unit's own residual life given its path, shortest first; gives a sentence on the first."""
    last = np.array([data.values(index)[-1] for index in range(len(data.names))])
    remaining = data.direction * (threshold.si - last) / data.unit.factor
    # A unit that has been past the threshold has failed, even if its last reading is back inside.
    passed = np.array(
        [
            np.any(data.direction * (data.values(index) - threshold.si) >= -1e-12 * abs(threshold.si))
            for index in range(len(last))
        ]
    )
    remaining[passed] = 0
    lives = {
        key: data.paths.residual_lives(fit, remaining, special.ndtri(p)) * block.si
        for key, p in (("median", 0.5), ("gamma", gamma.si))
    }
    order = np.argsort(lives["gamma"], kind="stable")

    sheet.section("units")
    table, part = sheet.results[data.given.place.path], sheet.part("units")
    uses = [table, threshold, sheet.results["mean_per_block"], sheet.results["sd_per_block"]]
    names = part.computed("unit", [data.names[index] for index in order], EXTENSION, "ranking", [table])
    part = part.over(names)
    ages = np.array([path.times[-1] for path in data.paths.paths]) * block.si
    columns = [
        part.computed("age", ages[order], EXTENSION, "from-table", [table], block.unit),
        part.computed("value", last[order], EXTENSION, "from-table", [table], data.unit, named="last-value"),
        part.computed("median_residual_life", lives["median"][order], EXTENSION, "conditional", uses, block.unit),
        part.computed(
            "gamma_residual_life", lives["gamma"][order], EXTENSION, "same-conditional", [*uses, gamma], block.unit
        ),
    ]
    part.exhibits.table("units", [names, *columns])
    if passed.any():
        sheet.notice("past-threshold", units=[name for name, past in zip(data.names, passed, strict=True) if past])
    if np.isnan(list(lives.values())).any():
        part.notice("no-unit-life", explains=True)
    return sheet.text("answer.unit", unit=names, life=columns[-1])
