"""Shortening a step that holds an event until it ends just after it: false position, in the Illinois form.

Each guess is a step of its own from the same state, which the trial takes together with the other lanes.
"""

from stdcalc.models.valve import layout as at
from stdcalc.models.valve.compiling import compiled
from stdcalc.models.valve.events import find_events
from stdcalc.models.valve.workspace import Parameters, Trial

# Events are located to this share of their time, or to the tolerance if that is finer.
_EVENT_WIDTH = 1e-6
_MOST_GUESSES = 60


@compiled
def begin_search(trial: Trial, p: Parameters) -> None:
    """After a step whose late signs show an event."""
    since_switching = trial.time + trial.taken - (0.0 if trial.is_powered else p[at.HOLD])
    trial.event_width = max(min(trial.tolerance, _EVENT_WIDTH) * since_switching, 1e-13)
    trial.early = 0.0
    trial.late = trial.taken
    trial.is_after_event = True
    trial.guesses = 0


@compiled
def guess_again(trial: Trial) -> bool:
    """Set the length of the next step to try. False if the last one ended just after the event."""
    early = trial.early
    late = trial.late
    width = trial.event_width
    if late - early <= width or trial.guesses >= _MOST_GUESSES:
        trial.taken = late
        return not trial.is_after_event
    # How far between the early and the late signs a straight line puts the first event
    share = 1.0
    for event in range(trial.events):
        if trial.late_signs[event] > 0:
            before = trial.early_signs[event]
            share = min(share, before / (before - trial.late_signs[event]) if before < 0 else 0.5)
    trial.taken = min(max(early + share * (late - early), early + width / 2), late - width / 2)
    return True


@compiled
def narrow_search(trial: Trial, p: Parameters) -> None:
    """Move the early or the late end to the guess just tried. An end that stays twice running has its signs halved."""
    was_after_event = trial.is_after_event
    trial.is_after_event = find_events(trial, p, trial.tried_signs)
    if trial.is_after_event:
        trial.late = trial.taken
        moved = trial.late_signs
        kept = trial.early_signs
    else:
        trial.early = trial.taken
        moved = trial.early_signs
        kept = trial.late_signs
    for event in range(trial.events):
        moved[event] = trial.tried_signs[event]
        if trial.guesses and trial.is_after_event == was_after_event:
            kept[event] /= 2
    trial.guesses += 1
