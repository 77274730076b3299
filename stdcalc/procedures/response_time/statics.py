"""The solenoid's force against its gap, and the least voltage that opens the valve."""

import math

import numpy as np

from stdcalc.extension import EXTENSION, Sheet, Value, axis
from stdcalc.extension.functions import PI, maximum, sqrt
from stdcalc.models.valve import layout as at
from stdcalc.models.valve import solver
from stdcalc.procedures.response_time.assembly import SOLENOID, Valve
from stdcalc.procedures.response_time.equations import ampere_turns, pull

_POINTS = 6
_HIGHEST_TRIED, _HALVINGS, _TOLERANCE = 10, 24, 1e-7


def static_force(sheet: Sheet, valve: Valve, mu0: Value | None) -> None:
    sheet.section("statics")
    voltage, resistance = valve[at.VOLTAGE], valve[at.RESISTANCE]
    if valve.wiring.alternating:
        mean = maximum(2 * sqrt(2) / PI * voltage - 2 * valve[at.DIODE_DROP], 0) / (
            resistance + valve[at.SOURCE_RESISTANCE]
        )
        current = sheet.step("steady_current", mean, EXTENSION, "A", named="mean_current")
    else:
        current = sheet.step("steady_current", voltage / resistance, SOLENOID, "A")
    widest = sheet.step("open_gap", valve[at.MIN_GAP] + valve.stroke * valve[at.CONE_SINE], SOLENOID)

    def points(count: int) -> np.ndarray:
        gaps = np.linspace(widest.si, valve[at.MIN_GAP].si, count)
        return np.array([(gap, *solver.static_point(valve.wiring, valve.row, current.si, gap)) for gap in gaps]).T

    spaced, linkage, force = points(_POINTS)
    part = sheet.part("static")
    gaps = part.computed("gap", spaced, EXTENSION, "gaps", [widest, valve[at.MIN_GAP]], widest.unit)
    part = part.over(gaps)
    if mu0 is None:
        forces = part.computed("force", force, SOLENOID, "from-table", [*valve.tables, current, gaps], "N")
    else:
        turns = valve[at.TURNS]
        flux = part.root(
            "flux",
            linkage / turns.si,
            lambda flux: (ampere_turns(valve, flux, gaps, mu0), current * turns),
            EXTENSION,
            "mWb",
        )
        forces = part.step("force", pull(valve, flux, mu0), EXTENSION, "N")
    part.exhibits.table("static", [gaps, forces])
    spaced, _, force = points(41)
    plot = sheet.exhibits.plot(
        "static",
        axis(sheet.naming("gap").title, gaps.unit),
        axis(sheet.naming("force").title, forces.unit),
        current=current,
    )
    plot.add("line", spaced, force)


def least_voltage(sheet: Sheet, valve: Valve, uses: list[Value]) -> Value:
    """By bisection on whole runs, since a pilot valve opens through its chambers, not through a balance of forces."""
    row, voltage = valve.row, valve[at.VOLTAGE]
    row[at.WAIT] = 0

    def status(trial: float) -> int:
        row[at.VOLTAGE] = trial
        return int(solver.integrate(valve.wiring, row[None, :], _TOLERANCE)[0, at.STATUS])

    opened = (at.SWITCHED, at.NOT_CLOSED)
    low, high = 0.0, voltage.si
    while (outcome := status(high)) == at.NOT_OPENED and high < _HIGHEST_TRIED * voltage.si:
        low, high = high, 1.25 * high
    if outcome not in opened:
        sheet.notice("no-least-voltage")
        return sheet.absent("least_voltage", EXTENSION, voltage.unit)
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        low, high = (low, middle) if status(middle) in opened else (middle, high)
    # The digits beyond these belong to the solver.
    rounded = round(high, 4 - math.floor(math.log10(high)))
    return sheet.computed("least_voltage", rounded, EXTENSION, "least-voltage", uses, voltage.unit)
