"""Each valve from switch-on, through the hold, until it is closed again. `p` is its row of parameters.

In each round, every trial decides on its own step, all take theirs together, and each then judges its own. A lane whose
trial has ended takes the next.
"""

import math

from stdcalc.limits import SOLVER_STEPS
from stdcalc.models.arrays import Floats
from stdcalc.models.valve import layout as at
from stdcalc.models.valve.compiling import compiled, entry_point, inlined
from stdcalc.models.valve.events import act_on_events, find_events, note_if_stuck
from stdcalc.models.valve.lanes import in_any_lane
from stdcalc.models.valve.locating import begin_search, guess_again, narrow_search
from stdcalc.models.valve.starting import start_bodies, start_gas, start_solenoid
from stdcalc.models.valve.stepping import advance, rates_at_state
from stdcalc.models.valve.structures import floats_at, in_lane, reader_of
from stdcalc.models.valve.workspace import LANES, NumberEach, Parameters, Trial, Work

_FIRST_STEP = 1e-5
_LEAST_STEP = 1e-14
_STEPS_PER_PERIOD = 16
_GOES_ON = -1

_work_at = reader_of(Work)
_parameters_at = reader_of(NumberEach * 0)


@entry_point
def go_on(address: int) -> None:
    """Integrate the trials of the `Work` at this address, until none is left or it is time for a pause."""
    work = _work_at(address)
    p = _parameters_at(work.parameters)
    for _ in range(work.rounds_between_pauses):
        if not work.unfinished:
            return
        for lane in range(LANES):
            if work.unstarted and not in_lane(work, lane).is_running:
                _start(in_lane(work, lane), in_lane(p, lane))
        rates_at_state(work, p)
        for lane in range(LANES):
            trial = in_lane(work, lane)
            trial.is_stepping = trial.is_running and (trial.is_locating or _plan_step(trial, in_lane(p, lane)))
        if not in_any_lane(work.is_stepping):
            continue
        advance(work, p)
        for lane in range(LANES):
            if in_lane(work, lane).is_stepping:
                _judge_step(in_lane(work, lane), in_lane(p, lane))


@compiled
def _start(trial: Trial, p: Parameters) -> None:
    row = floats_at(trial.next_parameters)
    for column in range(trial.parameter_count):
        p[column] = row[column]
    trial.results = trial.next_results
    trial.next_parameters += trial.parameters_stride
    trial.next_results += trial.results_stride
    trial.unstarted -= 1

    trial.is_running = True
    trial.steps = 0
    trial.time = 0.0
    trial.end = p[at.HOLD]
    trial.h = _FIRST_STEP
    trial.has_switched = True
    trial.was_rejected = False
    start_bodies(trial, p)
    if not (start_solenoid(trial, p) and start_gas(trial, p)):
        _finish(trial, at.OUT_OF_RANGE)


@inlined
def _finish(trial: Trial, status: int) -> None:
    floats_at(trial.results)[at.STATUS] = status
    trial.is_running = False
    trial.unfinished -= 1


@compiled
def _plan_step(trial: Trial, p: Parameters) -> bool:
    """Set the length of the step. False if the trial has ended instead, or has switched and needs its rates anew."""
    if trial.steps == SOLVER_STEPS:
        _finish(trial, at.NOT_CONVERGED)
        return False
    results = floats_at(trial.results)
    results[at.STEPS] = trial.steps
    results[at.STOPPED_AT] = trial.time
    trial.steps += 1

    if trial.has_switched:
        if find_events(trial, p, trial.early_signs):
            act_on_events(trial, p, trial.early_signs, results)
            return False
        trial.has_switched = False
    if trial.history and not trial.was_rejected:
        _record(trial)

    status = _status_before_step(trial, p, results)
    if status != _GOES_ON:
        _finish(trial, status)
    if status != _GOES_ON or trial.has_switched:
        return False

    if trial.alternating and trial.is_powered:
        trial.h = min(trial.h, 1 / (_STEPS_PER_PERIOD * p[at.FREQUENCY]))
    trial.taken = min(trial.h, trial.end - trial.time)
    return True


@compiled
def _judge_step(trial: Trial, p: Parameters) -> None:
    """Reject the step for its error, or try another length to locate an event, or accept it."""
    if trial.is_locating:
        narrow_search(trial, p)
    else:
        error = trial.error / trial.tolerance
        most_growth = 1.0 if trial.was_rejected else 6.0
        trial.h = trial.taken * min(max(0.9 / math.sqrt(math.sqrt(error)), 0.2), most_growth)
        trial.was_rejected = error > 1
        if trial.was_rejected:
            if trial.h < _LEAST_STEP:
                _finish(trial, at.OUT_OF_RANGE if math.isinf(error) else at.NOT_CONVERGED)
            return
        trial.has_switched = find_events(trial, p, trial.late_signs)
        if trial.has_switched:
            begin_search(trial, p)
    trial.is_locating = trial.has_switched and guess_again(trial)
    if trial.is_locating:
        return

    trial.time = trial.end if trial.taken >= trial.end - trial.time else trial.time + trial.taken
    for part in range(trial.states):
        trial.state[part] = trial.ahead[part]
    if trial.has_switched:
        act_on_events(trial, p, trial.late_signs, floats_at(trial.results))
    for event in range(trial.events):
        trial.early_signs[event] = trial.late_signs[event]


@compiled
def _record(trial: Trial) -> None:
    row = floats_at(trial.history)
    row[0] = trial.time
    row[1] = trial.current
    for part in range(trial.states):
        row[2 + part] = trial.state[part]
    for chamber in range(trial.chambers):
        row[2 + trial.states + chamber] = trial.space[chamber].pressure
    trial.history += trial.history_stride


@compiled
def _status_before_step(trial: Trial, p: Parameters, results: Floats) -> int:
    """At the end of the hold this also switches the voltage off. A recorded run goes on until every body is back."""
    times = trial.body[trial.watched].times_at
    if results[times + at.CLOSING_TIME] >= 0:
        bodies_away = 0
        for number in range(trial.bodies):
            bodies_away += trial.state[trial.body[number].travel_at] > 0
        if not (trial.history and bodies_away and trial.time < trial.end):
            return at.SWITCHED
    if trial.time < trial.end:
        return _GOES_ON
    # Whether a chattering valve happens to be open at this instant must not decide.
    stays_open = results[times + at.OPENING_TIME] >= 0 and not results[at.SHUT_AT] > p[at.HOLD] / 2
    if trial.is_powered and stays_open:
        trial.is_powered = False
        trial.end += p[at.WAIT]
        trial.h = _FIRST_STEP
        trial.has_switched = True
        return _GOES_ON
    # If both are stuck, the armature is the cause.
    note_if_stuck(trial, trial.watched, results)
    note_if_stuck(trial, trial.armature, results)
    results[times + (at.OPENING_TIME if trial.is_powered else at.CLOSING_TIME)] = math.nan
    return at.NOT_OPENED if trial.is_powered else at.NOT_CLOSED
