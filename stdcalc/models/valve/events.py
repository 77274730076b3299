"""Starts, stops and sticking of the bodies, and the blocking of the coil's current.

Each body has two event signs. While it moves, they are its arrival at a stop and its halt on the way. At rest, they
are its start forward and its start back. The last sign is the coil's.
"""

import math

from stdcalc.models.arrays import Floats
from stdcalc.models.valve import layout as at
from stdcalc.models.valve.compiling import compiled
from stdcalc.models.valve.workspace import Parameters, Trial

# The sign of an event that cannot happen.
_NEVER = -1.0
_NOTHING_TO_NOTE = -1


@compiled
def find_events(trial: Trial, p: Parameters, signs: Floats) -> bool:
    """Fill `signs` for the state of the last `rates`. Gives whether any event has happened."""
    has_happened = False
    for number in range(trial.bodies):
        body = trial.body[number]
        travel = trial.ahead[body.travel_at]
        if body.direction:
            first = travel - body.stroke if body.direction > 0 else -travel
            second = -body.direction * trial.ahead[body.travel_at + 1]
        else:
            first = body.force - body.static_friction if travel < body.stroke else _NEVER
            second = -body.force - body.static_friction if travel > 0 else _NEVER
        signs[2 * number] = first
        signs[2 * number + 1] = second
        if first > 0 or second > 0:
            has_happened = True
    if trial.is_conducting:
        # Only a diode or a clamp can drive the flux through zero.
        coil = -trial.ahead[0] if p[at.DIODE_DROP] + p[at.CLAMP_VOLTAGE] > 0 else _NEVER
    else:
        coil = trial.drive if trial.is_powered else _NEVER
    signs[trial.events - 1] = coil
    return has_happened or coil > 0


@compiled
def act_on_events(trial: Trial, p: Parameters, signs: Floats, results: Floats) -> None:
    """Start and stop the bodies, and note the first time of each start and arrival."""
    is_powered = trial.is_powered
    for number in range(trial.bodies):
        if signs[2 * number] <= 0 and signs[2 * number + 1] <= 0:
            continue
        body = trial.body[number]
        had_opened = is_powered and number == trial.watched and results[body.times_at + at.OPENING_TIME] >= 0
        noted = _NOTHING_TO_NOTE
        if not body.direction:
            is_forward = signs[2 * number] > 0
            body.direction = 1 if is_forward else -1
            if is_forward == is_powered:
                noted = at.OPENING_START if is_powered else at.CLOSING_START
            elif had_opened:
                results[at.DROPOUTS] += 1
        else:
            if signs[2 * number] > 0:
                is_forward = body.direction > 0
                trial.state[body.travel_at] = body.stroke if is_forward else 0.0
                if is_forward == is_powered:
                    noted = at.OPENING_TIME if is_powered else at.CLOSING_TIME
                elif had_opened:
                    # An opening that ends back on the seat does not count.
                    results[body.times_at + at.OPENING_TIME] = math.nan
                    results[at.SHUT_AT] = trial.time
            body.direction = 0
            trial.state[body.travel_at + 1] = 0.0
        if noted != _NOTHING_TO_NOTE and not results[body.times_at + noted] >= 0:
            results[body.times_at + noted] = trial.time if is_powered else trial.time - p[at.HOLD]
    if signs[trial.events - 1] > 0:
        trial.is_conducting = not trial.is_conducting
        trial.state[0] = 0.0


@compiled
def note_if_stuck(trial: Trial, number: int, results: Floats) -> None:
    """If the body has not arrived, name it, with the force that it lacks; that is 0 while it still moves."""
    body = trial.body[number]
    travel = trial.state[body.travel_at]
    has_arrived = travel >= body.stroke if trial.is_powered else travel <= 0
    force = body.force if trial.is_powered else -body.force
    if not has_arrived:
        results[at.LACKING_BODY] = number
        results[at.LACKING_FORCE] = 0.0 if body.direction else body.static_friction - force
