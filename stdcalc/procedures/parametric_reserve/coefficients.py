"""A parameter's drift and scatter: as the case states them, or fitted to endurance tests of similar valves."""

import numpy as np

from stdcalc.extension import EXTENSION, ONE, Number, Sheet, Shown, Text, Unit, Value
from stdcalc.procedures.common.parameters.inputs import SIGNS
from stdcalc.procedures.parametric_reserve.analogue import Analogue
from stdcalc.procedures.parametric_reserve.inputs import Parameter
from stdcalc.procedures.parametric_reserve.records import Coefficients


def stated_coefficients(sheet: Sheet, parameter: Parameter) -> Coefficients:
    assert parameter.rate and parameter.initial_cv
    unit = parameter.limit.unit
    return Coefficients(
        initial_mean=sheet.read(parameter.initial_mean, unit) if parameter.initial_mean else None,
        rate=sheet.read(parameter.rate, unit),
        exponent=sheet.read(parameter.exponent),
        initial_cv=sheet.read(parameter.initial_cv),
        cv_growth=sheet.read(parameter.cv_growth),
        drifts_to=stated_direction(parameter),
    )


def stated_direction(parameter: Parameter) -> tuple[str, ...]:
    """Where the case names no direction, each limit is taken as the one that the mean moves to."""
    return (parameter.towards.word,) if parameter.towards else tuple(parameter.limits)


def fitted_coefficients(sheet: Sheet, parameter: Parameter, analogue: Analogue, sources: list[Value]) -> Coefficients:
    """A stated coefficient wins over a fitted one. `sources` are the inputs that the fit has used."""
    unit = parameter.limit.unit
    drift = analogue.drift

    def coefficient(key: str, given: Number | None, si: float, method: Text | str, in_unit: Unit = ONE) -> Value:
        if given and not given.default:
            return sheet.step(key, sheet.read(given, in_unit), EXTENSION, in_unit)
        value = sheet.computed(key, si, EXTENSION, method, sources, in_unit)
        sheet.checks.estimate(value)
        return value

    drifts_to = stated_direction(parameter)
    if len(drifts_to) == 2 and not parameter.rate:
        drifts_to = ("upper",) if drift.rate > 0 else ("lower",)
    rate = max(SIGNS[drifts_to[0]] * drift.rate, 0.0)

    cvs = analogue.summary.cv[analogue.sections_in_life(least_count=2)]
    first_cv = float(cvs[0]) if cvs.size else np.nan
    growth = float(cvs.max()) / first_cv - 1 if first_cv > 0 else np.nan

    count = int(analogue.summary.count.sum())
    scatter = Shown(unit.from_si(np.sqrt(drift.residual_squares / count)), unit, 2)
    least_squares = sheet.text("method.least-squares", count=count, scatter=scatter)
    return Coefficients(
        initial_mean=coefficient("initial_mean", parameter.initial_mean, drift.start, least_squares, unit),
        rate=coefficient("rate", parameter.rate, rate, "same-fit", unit),
        exponent=coefficient("exponent", parameter.exponent, drift.exponent, "same-fit"),
        initial_cv=coefficient("initial_cv", parameter.initial_cv, first_cv, "first-cv"),
        cv_growth=coefficient("cv_growth", parameter.cv_growth, growth, "cv-growth"),
        drifts_to=drifts_to,
    )
