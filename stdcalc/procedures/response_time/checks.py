"""Whether the times survive what the case has left open, or has described in a way that cannot be."""

import math

import numpy as np

from stdcalc.extension import EXTENSION, PERCENT, Sheet, Shown, parse_unit
from stdcalc.models.arrays import Floats
from stdcalc.models.real_gas import Gas
from stdcalc.models.valve import layout as at
from stdcalc.models.valve.magnet_table import energy_over_work, with_force_scaled
from stdcalc.models.valve.solver import Run
from stdcalc.procedures.common.extremes.extremes import Production
from stdcalc.procedures.response_time.friction import check_seals
from stdcalc.procedures.response_time.inputs import ResponseTime
from stdcalc.procedures.response_time.motion import Motion
from stdcalc.procedures.response_time.solving import recorded_run, results_of_one, results_of_rows
from stdcalc.procedures.response_time.valve import MagnetTables, Valve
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
# Tesla; no iron saturates later.
_HIGHEST_SATURATION = 2.4
_CHANGE_WORTH_TELLING = 0.02
_GREATEST_ENERGY_MISMATCH = 1.2
# A gas with a lower ratio of specific heats has large molecules, and is far from ideal at a few megapascals.
_HEAT_RATIO_OF_SIMPLE_GAS = 1.35
_ATMOSPHERE = 101_325.0
_FACE_IMBALANCE = 1e-3


def check_valve(sheet: Sheet, production: Production, inputs: ResponseTime, valve: Valve, nominal: Motion) -> None:
    if nominal.run.results[at.STATUS] != at.SWITCHED:
        return
    sheet.section("model-range")
    for name, body in inputs.bodies.items():
        check_seals(valve.bodies[name], production, name, body)
    variations = Variations(sheet, nominal, share_is_required=production.case.share_is_required)
    _check_start(sheet, variations, valve, nominal)
    _check_faces(sheet, variations, valve)
    _check_staying_open(sheet, variations, valve, nominal.run)
    _check_watched_body(variations, valve, nominal.run.results)
    _check_hold(variations, valve)
    if valve.wiring.alternating and not inputs.supply.phase.scatter:
        _check_phase(sheet, variations, valve, nominal, is_stated=not inputs.supply.phase.default)
    if valve.tables:
        _check_table_spacing(sheet, variations, valve, valve.tables, nominal.run.results)
        _check_table_energy(sheet, variations, valve)
    else:
        _check_saturation(variations, valve)
    if inputs.chambers and valve.real_gas:
        _check_real_flow(sheet, variations, valve, valve.real_gas)
    elif inputs.chambers:
        _check_ideal_gas(variations, valve, nominal.run.results)


def _with_times_off_by(results: Floats, share: Floats | float) -> Floats:
    """Two rows, with each time longer and shorter by this share of it."""
    rows = np.tile(results, (2, 1))
    rows[0, at.RESULTS :] *= 1 + share
    rows[1, at.RESULTS :] /= 1 + share
    return rows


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


def _check_faces(sheet: Sheet, variations: Variations, valve: Valve) -> None:
    """A body has as much area forward as back. What is missing gets the least pressure that it could well have."""
    wiring = valve.wiring
    row = valve.row
    areas = row[at.orifice_at(wiring, wiring.orifices) :][: wiring.faces]
    unbalanced = []
    for body, name in enumerate(valve.bodies):
        is_own = wiring.face_links[:, at.FACE_BODY] == body
        excess = np.sum(wiring.face_links[is_own, at.FACE_SIGN] * areas[is_own])
        if abs(excess) > _FACE_IMBALANCE * areas[is_own].sum():
            untouched = set(range(wiring.spaces)) - set(wiring.face_links[is_own, at.FACE_SPACE])
            pressures = [row[at.space_at(wiring, space) + at.PRESSURE] for space in untouched]
            row[at.body_at(body) + at.PRELOAD] += excess * min(pressures, default=_ATMOSPHERE)
            unbalanced.append(name)
        if not is_own.any() and body in wiring.orifice_links[:, at.SEAT_BODY]:
            sheet.notice("no-faces", beside_verdict=True, body=name)
    if unbalanced:
        variations.check("missing-face", results_of_one(wiring, row), bodies=unbalanced)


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
    if not variations.criteria:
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
        variations.check("phase-matters", results, phase=phase)
    if not math.isnan(effect.statistic):
        sheet.notice(
            "one-phase", phase=valve[at.PHASE], opening=longest["opening_time"], closing=longest["closing_time"]
        )


def _check_saturation(variations: Variations, valve: Valve) -> None:
    row = valve.row
    if row[at.SATURATION] > _HIGHEST_SATURATION:
        row[at.SATURATION] = _HIGHEST_SATURATION
        variations.check("no-such-iron", results_of_one(valve.wiring, row), saturation=valve[at.SATURATION])


def _check_table_spacing(
    sheet: Sheet, variations: Variations, valve: Valve, tables: MagnetTables, nominal: Floats
) -> None:
    """On the reference magnet, an error of over 2 % stays within the effect of straight lines for curves."""
    straight = results_of_one(valve.wiring._replace(magnet=tables.straight), valve.row)
    if straight[0, at.STATUS] != at.SWITCHED:
        variations.check("coarse-table", straight)
        return
    change = np.nan_to_num(np.abs(straight[0, at.RESULTS :] / nominal[at.RESULTS :] - 1))
    holds = variations.check("coarse-table", _with_times_off_by(nominal, change))
    greatest = np.max(change[at.TIMES * valve.wiring.watched + np.array([at.OPENING_TIME, at.CLOSING_TIME])])
    if holds and greatest > _CHANGE_WORTH_TELLING:
        sheet.notice("coarse-table", change=Shown(100 * greatest, PERCENT, digits=2))


def _check_table_energy(sheet: Sheet, variations: Variations, valve: Valve) -> None:
    """A table's force follows from its flux. A wrong unit, or half of a symmetric model, breaks that."""
    magnet = valve.wiring.magnet
    current = sheet.results["steady_current"]
    widest = sheet.results["open_gap"]
    found = energy_over_work(magnet, current.si * valve[at.TURNS].si, valve[at.MIN_GAP].si, widest.si)
    ratio = sheet.computed("energy_ratio", found, EXTENSION, "energy-ratio", [*valve.table_inputs, current, widest])
    if not 1 / _GREATEST_ENERGY_MISMATCH <= found <= _GREATEST_ENERGY_MISMATCH:
        wiring = valve.wiring._replace(magnet=with_force_scaled(magnet, found))
        variations.check("inconsistent-table", results_of_one(wiring, valve.row), ratio=ratio)


def _pressures(valve: Valve) -> list[float]:
    return [valve[at.space_at(valve.wiring, space) + at.PRESSURE].si for space in range(valve.wiring.spaces)]


def _check_real_flow(sheet: Sheet, variations: Variations, valve: Valve, gas: Gas) -> None:
    """The orifice formula is for an ideal gas. A dense one, above all near its critical point, flows otherwise."""
    wiring = valve.wiring
    row = valve.row
    supply = at.space_at(wiring, int(np.argmax(_pressures(valve))))
    pressure = valve[supply + at.PRESSURE]
    temperature = valve[supply + at.TEMPERATURE]
    k = row[at.HEAT_RATIO]
    ideal = pressure.si * math.sqrt(k / (row[at.GAS_CONSTANT] * temperature.si) * (2 / (k + 1)) ** ((k + 1) / (k - 1)))
    found = gas.choked_flux(pressure.si, temperature.si) / ideal
    factor = sheet.computed("flow_factor", found, EXTENSION, "flow-factor", [pressure, temperature])
    for orifice in range(wiring.orifices):
        row[at.orifice_at(wiring, orifice) + at.DISCHARGE] *= found
        row[at.orifice_at(wiring, orifice) + at.REVERSE_DISCHARGE] *= found
    variations.check("real-gas-flow", results_of_one(wiring, row), factor=factor)


def _check_ideal_gas(variations: Variations, valve: Valve, nominal: Floats) -> None:
    megapascals = max(_pressures(valve)) / 1e6
    error = _error_of_ideal_gas(valve[at.HEAT_RATIO].si, megapascals)
    if error > _CHANGE_WORTH_TELLING:
        pressure = Shown(megapascals, parse_unit("MPa"), digits=4)
        shown = Shown(100 * error, PERCENT, digits=2)
        variations.check("dense-gas", _with_times_off_by(nominal, error), pressure=pressure, error=shown)


def _error_of_ideal_gas(heat_ratio: float, megapascals: float) -> float:
    """The share of a time that it may cost, as found with CoolProp's air and methane in the reference pilot valve."""
    if heat_ratio >= _HEAT_RATIO_OF_SIMPLE_GAS:
        return 0.004 * (megapascals - 15)
    return min(0.01 * megapascals, 0.2)
