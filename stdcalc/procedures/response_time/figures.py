"""Current, travel and pressure against time."""

import numpy as np

from stdcalc.extension import Sheet, Text, axis, parse_unit
from stdcalc.models.arrays import Floats
from stdcalc.models.valve import layout as at
from stdcalc.procedures.response_time.assembly import Valve
from stdcalc.procedures.response_time.inputs import ResponseTime
from stdcalc.sheet.exhibits import MOST_POINTS


def draw_motion(sheet: Sheet, inputs: ResponseTime, valve: Valve, history: Floats) -> None:
    """The columns of `history` are the time, the current, the state, and the chambers' pressures."""
    if len(history) < 2:
        return
    time = np.linspace(0, history[-1, 0], MOST_POINTS)
    chambers = list(inputs.chambers or ())
    curves = {
        ("current", "A"): {"": history[:, 1]},
        ("travel", "mm"): {name: history[:, 3 + 2 * index] for index, name in enumerate(valve.bodies)},
        ("pressure", "MPa"): {name: history[:, index - len(chambers)] for index, name in enumerate(chambers)},
    }
    for (key, unit), series in curves.items():
        if not series:
            continue
        plot = sheet.exhibits.plot(
            key,
            axis(sheet.naming("time").title, parse_unit("ms")),
            axis(sheet.text(f"axis.{key}"), parse_unit(unit)),
        )
        for colour, (name, values) in enumerate(series.items()):
            label = Text.of(name) if name else None
            plot.add(
                "dashed" if colour % 2 else "line",
                time,
                np.interp(time, history[:, 0], values),
                label=label,
                colour=colour,
            )
        plot.mark("x", valve[at.HOLD].si, sheet.text("mark.off"))
