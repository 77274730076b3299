"""Current, travel and pressure against time, and the static force against the gap."""

from collections.abc import Mapping, Sequence

import numpy as np

from stdcalc.extension import MOST_POINTS, Sheet, Shown, Text, Value, axis, parse_unit
from stdcalc.models.arrays import Floats
from stdcalc.models.valve import layout as at
from stdcalc.models.valve.solver import Run
from stdcalc.models.valve.statics import static_force
from stdcalc.procedures.response_time.inputs import ResponseTime
from stdcalc.procedures.response_time.valve import Valve

_STATIC_POINTS = 41


def draw_motion(sheet: Sheet, inputs: ResponseTime, valve: Valve, run: Run) -> None:
    if len(run.time) < 2:
        return
    times = np.linspace(0, run.time[-1], MOST_POINTS)
    time_axis = axis(sheet.naming("time").title, parse_unit("ms"))

    def draw(key: str, unit: str, curves: Mapping[str, Floats]) -> None:
        plot = sheet.exhibits.plot(key, time_axis, axis(sheet.text(f"axis.{key}"), parse_unit(unit)))
        for colour, (name, values) in enumerate(curves.items()):
            label = Text.of(name) if name else None
            evenly_spaced = np.interp(times, run.time, values)
            plot.add("dashed" if colour % 2 else "line", times, evenly_spaced, label=label, colour=colour)
        plot.mark("x", valve[at.HOLD].si, sheet.text("mark.off"))

    draw("current", "A", {"": run.current})
    draw("travel", "mm", dict(zip(valve.bodies, run.travel, strict=True)))
    if inputs.chambers:
        draw("pressure", "MPa", dict(zip(inputs.chambers, run.pressure, strict=True)))


def draw_static_force(sheet: Sheet, valve: Valve, current: Value, gaps: Value, shares: Sequence[float]) -> None:
    """A curve for each share of the steady current."""
    spaced = np.linspace(gaps.si[0], gaps.si[-1], _STATIC_POINTS)
    gap_axis = axis(sheet.naming("gap").title, gaps.unit)
    plot = sheet.exhibits.plot("static", gap_axis, axis(sheet.naming("force").title, parse_unit("N")))
    for colour, share in enumerate(shares):
        force = static_force(valve.wiring.magnet, valve.row, share * current.si, spaced)
        label = Text.of(Shown(share * current.si, current.unit, digits=3))
        plot.add("dashed" if colour % 2 else "line", spaced, force, label=label, colour=colour)
