"""What measured paths say beyond the law of life: their increments, and each unit's own residual life."""

import numpy as np
from scipy import special

from stdcalc.extension import EXTENSION, Sheet, Text, Value
from stdcalc.models.damage.increments import likeliest_law, sample_correlation
from stdcalc.models.damage.likelihood import Increments
from stdcalc.models.damage.outlook import Outlook
from stdcalc.procedures.damage_life import figures
from stdcalc.procedures.damage_life.fitted import FittedPaths

_MOST_LAGS = 10


def describe_increments(sheet: Sheet, fitted: FittedPaths) -> None:
    """Their law and their sample correlation function: the first stage of the method."""
    sheet.section("increments")
    fit = fitted.fit
    increments = Increments(fitted.data.paths, fit.terms)
    scores = increments.scores(fit)
    uses = [fitted.table]
    part = sheet.part("increments")
    part.computed("negative_share", np.mean(increments.damage < 0), EXTENSION, "counted", uses)
    skewness = np.mean((scores - scores.mean()) ** 3) / scores.std() ** 3
    part.computed("skewness", skewness, EXTENSION, "skewness", uses)
    law = likeliest_law(increments.damage, fit.mean * increments.steps, increments.deviations(fit))
    part.computed("law", law, EXTENSION, "increment-law", uses, shown=sheet.text(f"word.{law}"), named="increments-law")
    sample = sample_correlation(scores, fitted.data.paths.unit, _MOST_LAGS)
    part.computed("correlation", sample, EXTENSION, "sample-correlation", uses, named="sample-correlation")
    figures.draw_increments(sheet, scores, sample, increments.model_correlation(len(sample)))


def unit_lives(sheet: Sheet, fitted: FittedPaths, gamma: Value) -> Text:
    """Each unit's own residual life given its path, shortest first. Gives a sentence on the first."""
    data = fitted.data
    paths = data.paths
    block = fitted.process.block
    outlook = Outlook(paths, fitted.fit)
    medians = outlook.residual_lives(0.0) * block.si
    lives = outlook.residual_lives(special.ndtri(gamma.si)) * block.si
    # Rounded, so that units with equal readings keep their order on every machine.
    order = np.argsort(lives.astype(np.float32), kind="stable")
    last = paths.last[order]

    sheet.section("units")
    table = [fitted.table]
    uses = [fitted.table, fitted.threshold, fitted.process.mean, fitted.process.sd]
    part = sheet.part("units")
    names = part.computed("unit", [data.names[index] for index in order], EXTENSION, "ranking", table)
    part = part.over(names)
    age = part.computed("age", paths.times[last] * block.si, EXTENSION, "from-table", table, block.unit)
    readings = data.unit.to_si(paths.readings[last])
    value = part.computed("value", readings, EXTENSION, "from-table", table, data.unit, named="last-value")
    median = part.computed("median_residual_life", medians[order], EXTENSION, "conditional", uses, block.unit)
    life = part.computed("gamma_residual_life", lives[order], EXTENSION, "same-conditional", [*uses, gamma], block.unit)
    part.exhibits.table("units", [names, age, value, median, life])
    if outlook.has_failed.any():
        sheet.notice("past-threshold", units=list(data.named(outlook.has_failed)))
    if not (median.exists and life.exists):
        part.notice("no-unit-life", explains=True)
    return sheet.text("answer.unit", unit=names, life=life)
