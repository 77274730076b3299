"""The solenoid's force against its gap, and the least voltage that opens the valve."""

import math

import numpy as np

from stdcalc.extension import EXTENSION, Sheet, Value
from stdcalc.extension.functions import PI, maximum, sqrt
from stdcalc.models.valve import layout as at
from stdcalc.models.valve.statics import circuit_flux, static_force
from stdcalc.procedures.response_time.equations import ampere_turns, pull
from stdcalc.procedures.response_time.figures import draw_static_force
from stdcalc.procedures.response_time.solving import results_of_one
from stdcalc.procedures.response_time.texts import SOLENOID
from stdcalc.procedures.response_time.valve import Valve

_GAPS = 6
# The other curves of the family, by their share of the steady current.
_LESSER_CURRENTS = {"force_75": 0.75, "force_50": 0.5, "force_25": 0.25}
# The search for the least voltage goes up to this many times the stated one.
_HIGHEST_TRIED = 10
_WIDENING = 1.25
_HALVINGS = 24
_TOLERANCE = 1e-7
_OPENED = (at.SWITCHED, at.NOT_CLOSED)


def force_against_gap(sheet: Sheet, valve: Valve) -> None:
    current = _steady_current(sheet, valve)
    least = valve[at.MIN_GAP]
    widest = sheet.step("open_gap", least + valve.stroke * valve[at.CONE_SINE], SOLENOID)

    part = sheet.part("static")
    spaced = np.linspace(widest.si, least.si, _GAPS)
    gaps = part.computed("gap", spaced, EXTENSION, "gaps", [widest, least], widest.unit)
    part = part.over(gaps)
    forces = [_force_at_steady_current(part, valve, current, gaps)]
    for name, share in _LESSER_CURRENTS.items():
        force = static_force(valve.wiring.magnet, valve.row, share * current.si, spaced)
        source = SOLENOID if valve.tables else EXTENSION
        forces.append(part.computed(name, force, source, "lesser-current", [forces[0], current], "N"))
    part.exhibits.table("static", [gaps, *forces])
    draw_static_force(sheet, valve, current, gaps, [1, *_LESSER_CURRENTS.values()])


def _steady_current(sheet: Sheet, valve: Valve) -> Value:
    voltage = valve[at.VOLTAGE]
    if not valve.wiring.alternating:
        return sheet.step("steady_current", voltage / valve[at.RESISTANCE], SOLENOID, "A")
    mean_voltage = maximum(2 * sqrt(2) / PI * voltage - 2 * valve[at.DIODE_DROP], 0)
    resistance = valve[at.RESISTANCE] + valve[at.SOURCE_RESISTANCE]
    return sheet.step("steady_current", mean_voltage / resistance, EXTENSION, "A", named="mean_current")


def _force_at_steady_current(sheet: Sheet, valve: Valve, current: Value, gaps: Value) -> Value:
    if valve.tables:
        force = static_force(valve.wiring.magnet, valve.row, current.si, gaps.si)
        return sheet.computed("force", force, SOLENOID, "from-table", [*valve.table_inputs, current, gaps], "N")

    def balance(flux: Value) -> tuple[Value, Value]:
        return ampere_turns(sheet, valve, flux, gaps), current * valve[at.TURNS]

    flux = sheet.root("flux", circuit_flux(valve.row, current.si, gaps.si), balance, EXTENSION, "mWb")
    return sheet.step("force", pull(sheet, valve, flux), EXTENSION, "N")


def least_voltage(sheet: Sheet, valve: Valve, status: Value) -> Value:
    """By bisection on whole runs, since a pilot valve opens through its chambers, not through a balance of forces."""
    stated = valve[at.VOLTAGE]
    row = valve.row
    row[at.WAIT] = 0

    def status_at(voltage: float) -> int:
        row[at.VOLTAGE] = voltage
        return int(results_of_one(valve.wiring, row, _TOLERANCE)[0, at.STATUS])

    low = 0.0
    high = stated.si
    while (outcome := status_at(high)) == at.NOT_OPENED and high < _HIGHEST_TRIED * stated.si:
        low = high
        high *= _WIDENING
    if outcome not in _OPENED:
        sheet.notice("no-least-voltage")
        return sheet.absent("least_voltage", EXTENSION, stated.unit)
    for _ in range(_HALVINGS):
        if low and _rounded(low) == _rounded(high):
            break
        middle = (low + high) / 2
        if status_at(middle) in _OPENED:
            high = middle
        else:
            low = middle
    return sheet.computed("least_voltage", _rounded(high), EXTENSION, "least-voltage", [status], stated.unit)


def _rounded(voltage: float) -> float:
    """To five digits; those beyond belong to the solver."""
    return round(voltage, 4 - math.floor(math.log10(voltage)))
