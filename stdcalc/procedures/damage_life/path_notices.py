"""What a reader should know about the paths, though it contradicts nothing."""

from dataclasses import replace

from stdcalc.extension import SIGNIFICANCE, Sheet, Shown
from stdcalc.models.damage.choice import Choice
from stdcalc.models.damage.fit import Form, fit
from stdcalc.models.damage.law import Correlation
from stdcalc.models.damage.likelihood import Terms
from stdcalc.models.damage.path_misfits import curvature_p_value
from stdcalc.procedures.damage_life.paths_table import Measurements

_FEW_PATHS = 5


def give_notices(sheet: Sheet, data: Measurements, choice: Choice) -> None:
    paths = data.paths
    chosen = choice.chosen
    if data.missing:
        sheet.notice("missing-measurements", count=data.missing, total=data.given.rows)
    if data.still_running_in:
        sheet.notice("still-running-in", units=list(data.still_running_in))
    if paths.units == 1:
        sheet.notice("single-path")
    elif paths.units <= _FEW_PATHS:
        sheet.notice("few-paths", count=paths.units)
    if chosen.at_edge:
        sheet.notice("boundary-estimate", names=[sheet.naming(key).symbol for key in chosen.at_edge])
    wear = paths.direction * (paths.readings[paths.last] - paths.readings[paths.first])
    if improving := data.named((paths.increment_counts > 0) & (wear <= 0)):
        sheet.notice("improving-paths", units=list(improving))

    # A slowly fading correlation can mimic a bend, so the test allows only for lasting differences between units.
    lasting = Form(Terms(Correlation("constant")), ("r",) if paths.units > 1 else ())
    if curvature_p_value(paths, fit(paths, lasting, choice.base_fit)) < SIGNIFICANCE:
        is_followed = replace(chosen.terms, correlation=Correlation(), noise=0.0) != Terms()
        sheet.notice("nonlinear-paths", treatment=sheet.text("bend.followed" if is_followed else "bend.straight"))
    if choice.slowing_power is not None:
        sheet.notice("slowing-paths", power=Shown(choice.slowing_power, digits=3))
