"""The first stage of the method: the law of the measured increments, and their sample correlation function."""

import numpy as np

from stdcalc.extension import EXTENSION, Sheet
from stdcalc.models.damage.increments import likeliest_law, sample_correlation
from stdcalc.models.damage.likelihood import Increments
from stdcalc.procedures.damage_life import figures
from stdcalc.procedures.damage_life.fitted import FittedPaths

_MOST_LAGS = 10


def describe_increments(sheet: Sheet, fitted: FittedPaths) -> None:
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
