"""A parameter's drift and scatter: as the case states them, or fitted to endurance tests of similar valves."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from stdcalc.extension import EXTENSION, ONE, TIME, UNIT, Column, Number, Sheet, Shown, Text, Unit, Value, axis, thinned
from stdcalc.models.drift import EXPONENT_RANGE, fit_drift, grows_ever_faster
from stdcalc.models.sections import summarise
from stdcalc.procedures.parametric_reserve.inputs import Parameter


@dataclass(frozen=True)
class Coefficients:
    initial_mean: Value
    rate: Value
    exponent: Value
    initial_cv: Value
    cv_growth: Value


def stated(sheet: Sheet, parameter: Parameter) -> Coefficients:
    assert parameter.initial_mean and parameter.rate and parameter.initial_cv
    unit = parameter.limit.unit
    return Coefficients(
        sheet.read(parameter.initial_mean, unit),
        sheet.read(parameter.rate, unit),
        *(sheet.read(given) for given in (parameter.exponent, parameter.initial_cv, parameter.cv_growth)),
    )


def from_analogue(sheet: Sheet, name: str, parameter: Parameter, block: Value, life: Value) -> Coefficients:
    assert parameter.analogue and sheet.label
    table = parameter.analogue.read(TIME, UNIT, Column("value", (name, parameter.label or name)))
    unit = parameter.limit.unit
    time, measured = table.numbers("time", [block.unit], fill_down=True), table.numbers("value", [unit], missing=True)
    units, values = table.labels("unit", fill_down=True), measured.si
    times, section = np.unique(time.si, return_inverse=True)
    table.fault("time", time.si < 0, "an operating time cannot be negative")
    table.fault("value", values <= 0, "reserves are ratios, so the values must be positive")
    table.refuse_repeats("unit", section * len(units.names) + units.codes, "this is the unit and time")
    table.finish()
    tests = sheet.read(table.given)
    if missing := int(np.isnan(values).sum()):
        sheet.notice("missing-measurements", count=missing, total=table.rows)

    summary = summarise(section, values, len(times))
    kept, spread = summary.count > 0, summary.count > 1
    cvs = np.sqrt(summary.squares / (summary.count - 1)) / summary.mean
    exponent = None if parameter.exponent.default else parameter.exponent.si
    if kept.sum() < (2 if exponent else 3):
        raise table.given.refusal(
            "a fit needs measurements at three different times, or at two with a stated 'exponent'"
        )
    if not (spread.any() and cvs[spread][0] > 0) and not (parameter.initial_cv and parameter.stated("cv_growth")):
        raise table.given.refusal(
            "the first inspection shows no scatter between units; state 'initial_cv' and 'cv_growth'"
        )
    drift = fit_drift(times[kept] / block.si, summary.mean[kept], summary.count[kept], exponent)
    towards_limit = drift.rate if parameter.upper else -drift.rate
    if drift.start <= 0 and not parameter.initial_mean:
        raise table.given.refusal("the fitted initial mean is not positive; state 'initial_mean' or 'exponent'")
    # The design's life ends at or before this inspection.
    within_life = cvs[spread][: np.searchsorted(times[spread], life.si * (1 - 1e-12)) + 1]
    growth = within_life.max() / within_life[0] - 1 if spread.any() else np.nan

    def coefficient(key: str, given: Number | None, fitted: Any, method: Text | str, in_unit: Unit = ONE) -> Value:
        if given and not given.default:
            return sheet.step(key, sheet.read(given, in_unit), EXTENSION, in_unit)
        return sheet.computed(key, fitted, EXTENSION, method, [tests, block], in_unit)

    scatter = Shown(unit.from_si(np.sqrt(drift.residual_squares / summary.count.sum())), unit, 2)
    least_squares = sheet.text("method.least-squares", count=int(summary.count.sum()), scatter=scatter)
    coefficients = Coefficients(
        coefficient("initial_mean", parameter.initial_mean, drift.start, least_squares, unit),
        coefficient("rate", parameter.rate, max(towards_limit, 0.0), "same-fit", unit),
        coefficient("exponent", parameter.exponent, drift.exponent, "same-fit"),
        coefficient("initial_cv", parameter.initial_cv, within_life[0] if spread.any() else np.nan, "first-cv"),
        coefficient("cv_growth", parameter.cv_growth, growth, "cv-growth"),
    )
    if towards_limit < 0 and not parameter.rate:
        sheet.notice("drifts-away")
    if exponent is None and drift.exponent in EXPONENT_RANGE:
        sheet.notice("exponent-undetermined", exponent=drift.exponent)
    if life.si > times[kept][-1] * (1 + 1e-12):
        sheet.notice("extrapolated", tested=Shown(life.unit.from_si(times[kept][-1]), life.unit))
    if grows_ever_faster(times[spread], cvs[spread]):
        sheet.notice("zone-iv")

    along = axis(sheet.text("axis.time"), life.unit)
    columns = {"time": (times, life.unit), "count": (summary.count, ONE), "mean": (summary.mean, unit)}
    columns |= {"fitted": (drift.at(times / block.si), unit), "cv": (cvs, ONE)}
    sheet.exhibits.table(
        "analogue", [sheet.exhibits.column(key, *column) for key, column in columns.items()], label=sheet.label
    )
    plot = sheet.exhibits.plot("fit", along, axis(sheet.label, unit), label=sheet.label)
    rows, smooth = thinned(table.rows), np.linspace(0, times[-1], 80)
    plot.add("points", time.si[rows], values[rows], label=sheet.text("series.measured"), colour=1)
    plot.add("line", smooth, drift.at(smooth / block.si), label=sheet.text("series.fit"))
    if spread.any():
        plot = sheet.exhibits.plot("cv", along, axis(sheet.naming("cv").title), label=sheet.label)
        plot.add("line", times[spread], cvs[spread])
    return coefficients
