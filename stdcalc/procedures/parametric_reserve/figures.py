"""The tables and figures of `parametric-reserve`."""

import numpy as np

from stdcalc.extension import Sheet, axis, thinned
from stdcalc.procedures.common.parameters.inputs import label_of
from stdcalc.procedures.parametric_reserve.analogue import Analogue
from stdcalc.procedures.parametric_reserve.inputs import Parameter
from stdcalc.procedures.parametric_reserve.records import Design, Service

_CURVE_POINTS = 61
# The figure of a design runs to this multiple of its service life.
_BEYOND_LIFE = 1.25


def show_analogue(sheet: Sheet, parameter: Parameter, analogue: Analogue, service: Service) -> None:
    """The sections, the fitted drift over the readings, and the scatter against time (the paper's fig. 1)."""
    label = label_of(sheet)
    unit = parameter.limit.unit
    summary = analogue.summary
    times = analogue.readings.times
    columns = [
        sheet.exhibits.column("time", times, service.life.unit),
        sheet.exhibits.column("count", summary.count),
        sheet.exhibits.column("mean", summary.mean, unit),
        sheet.exhibits.column("fitted", analogue.drift.at(analogue.blocks), unit),
        sheet.exhibits.column("cv", summary.cv),
    ]
    sheet.exhibits.table("analogue", columns, label=label)

    along = axis(sheet.text("axis.time"), service.life.unit)
    plot = sheet.exhibits.plot("fit", along, axis(label, unit), label=label)
    rows = thinned(len(analogue.values))
    measured = sheet.text("series.measured")
    plot.add("points", analogue.readings.time.si[rows], analogue.values[rows], label=measured, colour=1)
    smooth = np.linspace(0, times[-1], _CURVE_POINTS)
    plot.add("line", smooth, analogue.drift.at(smooth / service.block.si), label=sheet.text("series.fit"))

    spread = analogue.sections(least_count=2)
    if spread.size:
        plot = sheet.exhibits.plot("cv", along, axis(sheet.naming("cv").title), label=label)
        plot.add("line", times[spread], summary.cv[spread])


def draw_life(design: Design, service: Service) -> None:
    """The mean and its scatter against the limits. A design without an initial mean is drawn from the required one."""
    sheet = design.part
    coefficients = design.coefficients
    is_to_be_found = coefficients.initial_mean is None
    if is_to_be_found and not all(mean.exists for mean in design.required_means):
        return
    along = axis(sheet.text("axis.time"), service.life.unit)
    key = "required-drift" if is_to_be_found else "drift"
    plot = sheet.exhibits.plot(key, along, axis(design.label, design.parameter.limit.unit), label=design.label)

    blocks = np.linspace(0, _BEYOND_LIFE * service.blocks.si, _CURVE_POINTS)
    times = blocks * service.block.si
    # The method knows the scatter only at the start and at the end of life; it is drawn as growing evenly between.
    cv = np.interp(blocks, [0, service.blocks.si], [coefficients.initial_cv.si, design.sides[0].cv.si])
    drawn = [index for index, side in enumerate(design.sides) if side.name in coefficients.drifts_to or side.shift.si]
    for index in drawn:
        side = design.sides[index]
        mean = side.mean_at(blocks, design.required_means[index].si if is_to_be_found else None)
        spread = service.quantile.si * cv * np.abs(mean)
        is_first = index == drawn[0]
        plot.add("band", times, mean - spread, mean + spread, label=sheet.text("series.band") if is_first else None)
        plot.add("line", times, mean, label=sheet.text("series.mean") if is_first else None)
    for side in design.sides:
        plot.mark("y", side.limit.si, sheet.text("mark.limit", limit=side.limit), limit=True)
    plot.mark("x", service.life.si, sheet.text("mark.life"))
