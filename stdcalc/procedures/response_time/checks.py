"""Whether the times survive what the case has left open: its start, its hold, its phase, and the body to watch."""

import math

import numpy as np

from stdcalc.extension import EXTENSION, Sheet, Shown, parse_unit
from stdcalc.models.arrays import Floats
from stdcalc.models.valve import layout as at
from stdcalc.models.valve.solver import Run
from stdcalc.procedures.common.extremes.extremes import Production
from stdcalc.procedures.response_time.force_checks import check_forces
from stdcalc.procedures.response_time.friction import check_seals
from stdcalc.procedures.response_time.gas_checks import check_gas
from stdcalc.procedures.response_time.inputs import ResponseTime
from stdcalc.procedures.response_time.magnet_checks import check_magnet
from stdcalc.procedures.response_time.motion import Motion
from stdcalc.procedures.response_time.solving import recorded_run, results_of_one, results_of_rows
from stdcalc.procedures.response_time.valve import Valve
from stdcalc.procedures.response_time.variations import Variations

# A bridge repeats itself after half a period.
_PHASES = np.radians(np.arange(180))
_AC_TOLERANCE = 1e-6
# The solver takes its scale from the voltage, so that cannot be quite 0.
_NO_VOLTAGE = 1e-9
# A longer hold adds this many seconds, but no more periods of an AC supply than the solver's steps allow.
_LONGER_HOLD = 1.0
_MOST_ADDED_PERIODS = 50
# A body that falls below this share of its stroke no longer holds the valve open.
_OPEN_SHARE = 0.9


def check_valve(sheet: Sheet, production: Production, inputs: ResponseTime, valve: Valve, nominal: Motion) -> None:
    if nominal.run.results[at.STATUS] != at.SWITCHED:
        return
    sheet.section("model-range")
    for name, body in inputs.bodies.items():
        check_seals(valve.bodies[name], production, name, body)
    variations = Variations(sheet, nominal, share_is_required=production.case.share_is_required)
    _check_start(sheet, variations, valve, nominal)
    check_forces(sheet, variations, inputs, valve)
    _check_staying_open(sheet, variations, valve, nominal.run)
    _check_watched_body(variations, valve, nominal.run.results)
    _check_hold(variations, valve)
    if valve.wiring.alternating and not inputs.supply.phase.scatter:
        _check_phase(sheet, variations, valve, nominal, is_stated=not inputs.supply.phase.default)
    check_magnet(sheet, variations, valve, nominal.run.results)
    if inputs.chambers:
        check_gas(sheet, variations, valve, nominal.run.results)


def _check_start(sheet: Sheet, variations: Variations, valve: Valve, nominal: Motion) -> None:
    """Left without voltage, the valve must stay as the case says that it starts."""
    wiring = valve.wiring
    if nominal.run.results[at.times_at(wiring.watched) + at.OPENING_START] == 0:
        return
    row = valve.row
    row[at.VOLTAGE] *= _NO_VOLTAGE
    row[at.WAIT] = 0
    idle = recorded_run(wiring, row)
    moving = [name for name, travel in zip(valve.bodies, idle.travel, strict=True) if travel.max() > 0]
    count = sheet.computed("moving_bodies", len(moving), EXTENSION, "moving-bodies", [nominal.status])
    sheet.checks.record("moves-unpowered", count <= 0, bodies=moving)
    if wiring.chambers and not moving:
        row = valve.row
        for chamber, pressures in enumerate(idle.pressure):
            row[at.space_at(wiring, chamber) + at.PRESSURE] = pressures[-1]
        variations.check("unsettled-start", results_of_one(wiring, row))


def _check_staying_open(sheet: Sheet, variations: Variations, valve: Valve, run: Run) -> None:
    """A valve that falls back under voltage is open only from its last return."""
    if not run.results[at.DROPOUTS]:
        return
    watched = valve.wiring.watched
    hold = valve[at.HOLD].si
    is_low = (run.time < hold) & (run.travel[watched] < _OPEN_SHARE * valve[at.body_at(watched) + at.STROKE].si)
    last_return = run.time[np.flatnonzero(is_low)[-1] + 1]
    results = run.results.copy()
    opening = at.times_at(watched) + at.OPENING_TIME
    results[opening] = max(results[opening], last_return)
    if last_return > max(hold / 2, run.results[opening]):
        results[at.STATUS] = at.NOT_OPENED
    count = int(run.results[at.DROPOUTS])
    if variations.check("leaves-stop", results[None, :], count=count):
        sheet.notice("leaves-stop", count=count)


def _check_watched_body(variations: Variations, valve: Valve, nominal: Floats) -> None:
    """The armature of a pilot-operated valve arrives long before the valve is open."""
    wiring = valve.wiring
    if wiring.bodies == 1 or wiring.watched != wiring.armature:
        return
    results = nominal.copy()
    for event in (at.OPENING_TIME, at.CLOSING_TIME):
        results[at.times_at(wiring.watched) + event] = np.max(nominal[at.RESULTS + event :: at.TIMES])
    variations.check("pilot-watched", results[None, :], body=list(valve.bodies)[wiring.watched])


def _check_hold(variations: Variations, valve: Valve) -> None:
    """A valve that is switched off before its flux and pressures have settled closes early."""
    if not (variations.criteria or variations.limits_longest_time):
        return
    row = valve.row
    added = _LONGER_HOLD
    if valve.wiring.alternating:
        added = min(math.ceil(added * row[at.FREQUENCY]), _MOST_ADDED_PERIODS) / row[at.FREQUENCY]
    row[at.HOLD] += added
    results = results_of_one(valve.wiring, row, _AC_TOLERANCE)
    if results[0, at.STATUS] != at.NOT_CONVERGED:
        variations.check("short-hold", results, hold=Shown(row[at.HOLD], parse_unit("s"), digits=3))


def _check_phase(sheet: Sheet, variations: Variations, valve: Valve, nominal: Motion, *, is_stated: bool) -> None:
    """Nobody chooses the phase at which a switch closes. A case that states one is only told of the others."""
    rows = np.tile(valve.row, (len(_PHASES), 1))
    rows[:, at.PHASE] = _PHASES
    results = results_of_rows(valve.wiring, rows, _AC_TOLERANCE)
    longest = {}
    for time in (nominal.opening, nominal.closing):
        over_phases = max(np.max(results[:, nominal.places[time.name]]), time.si)
        longest[time.name] = sheet.computed(f"longest_{time.name}", over_phases, EXTENSION, "phases", [time], "ms")
    sheet.results.explain_gaps(*longest.values())

    effect = variations.effect_of(results)
    if not is_stated and (variations.criteria or math.isnan(effect.statistic)):
        phase = Shown(math.degrees(_PHASES[effect.row]), parse_unit("deg"), digits=3)
        variations.check("phase-matters", results, moves_only_times=True, phase=phase)
    if not math.isnan(effect.statistic):
        sheet.notice(
            "one-phase", phase=valve[at.PHASE], opening=longest["opening_time"], closing=longest["closing_time"]
        )
