"""Starts, stops and sticking of the bodies, and the blocking of the coil's current."""

import math
from typing import Any

from stdcalc.models.arrays import Floats
from stdcalc.models.valve import layout as at
from stdcalc.models.valve.blocks import COIL, CONDUCTING, DRIVE, FORCE, POWERED, compiled
from stdcalc.models.valve.layout import Wiring


@compiled
def watch(valve: Wiring, p: Floats, modes: Any, y: Floats, scratch: Floats, signs: Floats) -> bool:
    """Fill `signs`, each of which turns positive at an event, from the last `rates`. Gives whether any has."""
    for body in range(valve.bodies):
        own, travel, force = at.FIXED + at.BODY * body, y[1 + 2 * body], scratch[FORCE, body]
        if modes[body]:
            signs[2 * body] = travel - p[own + at.STROKE] if modes[body] > 0 else -travel
            signs[2 * body + 1] = -modes[body] * y[2 + 2 * body]
        else:
            signs[2 * body] = force - p[own + at.STATIC_FRICTION] if travel < p[own + at.STROKE] else -1.0
            signs[2 * body + 1] = -force - p[own + at.STATIC_FRICTION] if travel > 0 else -1.0
    if modes[CONDUCTING]:
        # Only a diode or a clamp can drive the flux through zero.
        signs[-1] = -y[0] if p[at.DIODE_DROP] + p[at.CLAMP_VOLTAGE] > 0 else -1.0
    else:
        signs[-1] = scratch[COIL, DRIVE] if modes[POWERED] else -1.0
    for index in range(len(signs)):  # noqa: SIM110
        if signs[index] > 0:
            return True
    return False


@compiled
def switch(valve: Wiring, p: Floats, modes: Any, y: Floats, signs: Floats, time: float, results: Floats) -> None:
    """Act on the events in `signs`, and note the first time of each start and arrival."""
    for body in range(valve.bodies):
        if signs[2 * body] <= 0 and signs[2 * body + 1] <= 0:
            continue
        times, noted = at.RESULTS + at.TIMES * body, -1
        if not modes[body]:
            modes[body] = 1 if signs[2 * body] > 0 else -1
            if (modes[body] > 0) == (modes[POWERED] > 0):
                noted = at.OPENING_START if modes[POWERED] else at.CLOSING_START
            elif modes[POWERED] and body == valve.watched and results[times + at.OPENING_TIME] >= 0:
                results[at.DROPOUTS] += 1
        else:
            if signs[2 * body] > 0:
                y[1 + 2 * body] = p[at.FIXED + at.BODY * body + at.STROKE] if modes[body] > 0 else 0.0
                if (modes[body] > 0) == (modes[POWERED] > 0):
                    noted = at.OPENING_TIME if modes[POWERED] else at.CLOSING_TIME
                elif modes[POWERED] and body == valve.watched and results[times + at.OPENING_TIME] >= 0:
                    # An opening that ends back on the seat does not count.
                    results[times + at.OPENING_TIME], results[at.SHUT_AT] = math.nan, time
            modes[body], y[2 + 2 * body] = 0, 0.0
        if noted >= 0 and not results[times + noted] >= 0:
            results[times + noted] = time if modes[POWERED] else time - p[at.HOLD]
    if signs[-1] > 0:
        modes[CONDUCTING], y[0] = 1 - modes[CONDUCTING], 0.0


@compiled
def note_lack(valve: Wiring, p: Floats, modes: Any, y: Floats, scratch: Floats, results: Floats) -> None:
    """Which body is stuck, and by how much force: the armature if it is, otherwise the watched body."""
    for body in (valve.watched, valve.armature):
        own, travel = at.FIXED + at.BODY * body, y[1 + 2 * body]
        arrived = travel >= p[own + at.STROKE] if modes[POWERED] else travel <= 0
        if not arrived:
            force = scratch[FORCE, body] if modes[POWERED] else -scratch[FORCE, body]
            results[at.LACKING_BODY] = body
            results[at.LACKING_FORCE] = 0.0 if modes[body] else p[own + at.STATIC_FRICTION] - force
