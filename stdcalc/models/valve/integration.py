"""Each valve from switch-on, through the hold, until it is closed again. `p` is its row of parameters."""

import math

from stdcalc.limits import SOLVER_STEPS
from stdcalc.models.arrays import Floats
from stdcalc.models.valve import layout as at
from stdcalc.models.valve.blocks import rates
from stdcalc.models.valve.compiling import compiled, entry_point, merged
from stdcalc.models.valve.events import act_on_events, find_events, note_if_stuck
from stdcalc.models.valve.properties import floats_at
from stdcalc.models.valve.starting import start_bodies, start_gas, start_solenoid
from stdcalc.models.valve.stepping import advance, fill_jacobian
from stdcalc.models.valve.structures import reader_of
from stdcalc.models.valve.vectors import copy
from stdcalc.models.valve.workspace import STAGES, Work

_FIRST_STEP = 1e-5
_LEAST_STEP = 1e-14
_STEPS_PER_PERIOD = 16
# Events are located to this share of their time, or to the tolerance if that is finer.
_EVENT_WIDTH = 1e-6
_MOST_GUESSES = 60
_GOES_ON = -1

_work_at = reader_of(Work)


@entry_point
def go_on(address: int) -> None:
    """Integrate the trials of the `Work` at this address, until none is left or it is time for a pause."""
    work = _work_at(address)
    for _ in range(work.steps_between_pauses):
        if not work.trials_left:
            return
        p = floats_at(work.parameters)
        results = floats_at(work.results)
        if not work.is_running:
            _begin(work)
            start_bodies(work, p)
            work.end = p[at.HOLD]
            if not (start_solenoid(work, p) and start_gas(work, p)):
                _finish(work, results, at.OUT_OF_RANGE)
                continue
        if work.steps == SOLVER_STEPS:
            _finish(work, results, at.NOT_CONVERGED)
            continue
        results[at.STEPS] = work.steps
        results[at.STOPPED_AT] = work.time
        work.steps += 1

        if work.has_switched:
            copy(work.ahead, work.state, work.width)
            rates(work, p, True, True)
            copy(work.slope, work.ahead_slope, work.width)
            if find_events(work, p, work.early_signs):
                act_on_events(work, p, work.early_signs, results)
                continue
            work.has_switched = False
            _list_active(work)
        if work.history and not work.was_rejected:
            _record(work)

        status = _status_before_step(work, p, results)
        if status != _GOES_ON:
            _finish(work, results, status)
        if status != _GOES_ON or work.has_switched:
            continue

        if not work.was_rejected:
            fill_jacobian(work, p)
        if work.alternating and work.is_powered:
            work.h = min(work.h, 1 / (_STEPS_PER_PERIOD * p[at.FREQUENCY]))
        taken = min(work.h, work.end - work.time)
        error = advance(work, p, taken) / work.tolerance
        work.h = taken * min(max(0.9 / math.sqrt(math.sqrt(error)), 0.2), 1.0 if work.was_rejected else 6.0)
        work.was_rejected = error > 1
        if work.was_rejected:
            if work.h < _LEAST_STEP:
                _finish(work, results, at.OUT_OF_RANGE if math.isinf(error) else at.NOT_CONVERGED)
            continue

        work.has_switched = find_events(work, p, work.late_signs)
        if work.has_switched:
            taken = _shorten_to_event(work, p, taken)
        work.time = work.end if taken >= work.end - work.time else work.time + taken
        copy(work.state, work.ahead, work.width)
        copy(work.slope, work.ahead_slope, work.width)
        if work.has_switched:
            act_on_events(work, p, work.late_signs, results)
        copy(work.early_signs, work.late_signs, work.width)


@compiled
def _begin(work: Work) -> None:
    work.is_running = True
    work.steps = 0
    work.time = 0.0
    work.h = _FIRST_STEP
    work.has_switched = True
    work.was_rejected = False


@compiled
def _finish(work: Work, results: Floats, status: int) -> None:
    results[at.STATUS] = status
    work.is_running = False
    work.trials_left -= 1
    work.parameters += work.parameters_stride
    work.results += work.results_stride


@compiled
def _list_active(work: Work) -> None:
    work.actives = 0
    for part in range(work.states):
        is_of_a_body = 1 <= part <= 2 * work.bodies
        if not is_of_a_body or work.body[(part - 1) >> 1].direction:
            work.active[work.actives] = part
            work.actives += 1
    for stage in range(STAGES):
        copy(work.stages[stage], work.zeros, work.width)


@compiled
def _record(work: Work) -> None:
    row = floats_at(work.history)
    row[0] = work.time
    row[1] = work.current
    for part in range(work.states):
        row[2 + part] = work.state[part]
    for chamber in range(work.chambers):
        row[2 + work.states + chamber] = work.space[chamber].pressure
    work.history += work.history_stride


@compiled
def _status_before_step(work: Work, p: Floats, results: Floats) -> int:
    """At the end of the hold this also switches the voltage off. A recorded run goes on until every body is back."""
    times = work.body[work.watched].times_at
    if results[times + at.CLOSING_TIME] >= 0:
        bodies_away = 0
        for number in range(work.bodies):
            bodies_away += work.state[work.body[number].travel_at] > 0
        if not (work.history and bodies_away and work.time < work.end):
            return at.SWITCHED
    if work.time < work.end:
        return _GOES_ON
    # Whether a chattering valve happens to be open at this instant must not decide.
    stays_open = results[times + at.OPENING_TIME] >= 0 and not results[at.SHUT_AT] > p[at.HOLD] / 2
    if work.is_powered and stays_open:
        work.is_powered = False
        work.end += p[at.WAIT]
        work.h = _FIRST_STEP
        work.has_switched = True
        return _GOES_ON
    # If both are stuck, the armature is the cause.
    note_if_stuck(work, work.watched, results)
    note_if_stuck(work, work.armature, results)
    results[times + (at.OPENING_TIME if work.is_powered else at.CLOSING_TIME)] = math.nan
    return at.NOT_OPENED if work.is_powered else at.NOT_CLOSED


@compiled
def _share_to_event(work: Work) -> float:
    """How far between the early and the late signs a straight line puts the first event."""
    share = 1.0
    for event in range(work.events):
        if work.late_signs[event] > 0:
            before = work.early_signs[event]
            share = min(share, before / (before - work.late_signs[event]) if before < 0 else 0.5)
    return share


@merged
def _shorten_to_event(work: Work, p: Floats, h: float) -> float:
    """Shorten a step that holds an event until it ends just after it: false position, Illinois form."""
    since_switching = work.time + h - (0.0 if work.is_powered else p[at.HOLD])
    width = max(min(work.tolerance, _EVENT_WIDTH) * since_switching, 1e-13)
    early = 0.0
    late = h
    is_after_event = True
    for attempt in range(_MOST_GUESSES):
        if late - early <= width:
            break
        guess = min(max(early + _share_to_event(work) * (late - early), early + width / 2), late - width / 2)
        advance(work, p, guess)
        was_after_event = is_after_event
        is_after_event = find_events(work, p, work.tried_signs)
        if is_after_event:
            late = guess
            moved = work.late_signs
            kept = work.early_signs
        else:
            early = guess
            moved = work.early_signs
            kept = work.late_signs
        copy(moved, work.tried_signs, work.width)
        if attempt and is_after_event == was_after_event:
            for event in range(work.events):
                kept[event] /= 2
    if not is_after_event:
        advance(work, p, late)
    return late
