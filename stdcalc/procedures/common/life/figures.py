"""The figures of a residual life."""

import numpy as np

from stdcalc.extension import Sheet, axis
from stdcalc.models.life.laws import Lifetime
from stdcalc.procedures.common.life.lives import Lives, Service


def draw_further_survival(sheet: Sheet, law: Lifetime, lives: Lives, service: Service, *, with_mean: bool) -> None:
    """Without the mean, which may lie absurdly far out, the curve stays near the γ-percent life."""
    age = lives.age
    mean = lives.mean.value
    life = lives.gamma.value
    reach = 3 * life.si
    if with_mean:
        reach = max(law.gamma_residual_life(age.si, 0.02), 1.2 * mean.si, 1.2 * life.si)
    further = np.linspace(0, reach, 121)[1:]
    along = axis(sheet.text("axis.further"), age.unit)
    plot = sheet.exhibits.plot("survival", along, axis(sheet.text("axis.survival")), age=age)
    plot.add("line", np.r_[0, further], np.r_[1, np.exp(law.log_further_survival(age.si, further))])
    plot.mark("x", life.si, sheet.text("mark.gamma", gamma=service.gamma, life=life))
    if with_mean:
        plot.mark("x", mean.si, sheet.text("mark.mean", life=mean))


def draw_ageing(sheet: Sheet, law: Lifetime, lives: Lives, service: Service, reach: float, *, with_mean: bool) -> None:
    """The residual lives from new to twice `reach`, or to twice the age if that is more."""
    age = lives.age
    ages = np.linspace(0, 2 * max(age.si, reach), 81)
    along = axis(sheet.text("axis.age"), age.unit)
    plot = sheet.exhibits.plot("ageing", along, axis(sheet.text("axis.residual"), age.unit))
    if with_mean:
        plot.add("line", ages, law.mean_residual_life(ages), label=sheet.text("series.mean"))
    percent_lives = law.gamma_residual_life(ages, service.gamma.si)
    plot.add("dashed", ages, percent_lives, label=sheet.text("series.gamma", gamma=service.gamma), colour=1)
    plot.mark("x", age.si, sheet.text("mark.age", age=age))
