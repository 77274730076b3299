"""Integrating a valve from switch-on, through the hold, until it is closed again."""

import hashlib
import math
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import numba
import numpy as np
from numba.core import event

from stdcalc.limits import SOLVER_STEPS
from stdcalc.models.arrays import Floats
from stdcalc.models.valve import blocks
from stdcalc.models.valve import layout as at
from stdcalc.models.valve.blocks import POWERED, compiled, gas_at_rest, magnet, rates, space_at
from stdcalc.models.valve.events import note_lack, switch, watch
from stdcalc.models.valve.layout import Wiring
from stdcalc.models.valve.stepping import NEXT, NEXT_SLOPE, SLOPE, STATE, TYPICAL, VECTORS, advance, fill_jacobian

_FIRST_STEP, _LEAST_STEP = 1e-5, 1e-14
_STEPS_PER_PERIOD = 16
# Events are located to this share of their time, or to the tolerance if that is finer.
_EVENT_WIDTH = 1e-6
# Rows of the array of event signs.
_EARLY, _LATE, _TRIED = range(3)


@compiled
def steady_linkage(valve: Wiring, p: Floats, current: float, gap: float) -> float:
    low, high = 0.0, valve.magnet[0, 0, -1] * 2 if len(valve.gaps) else p[at.SATURATION] * p[at.NECK_AREA] * p[at.TURNS]
    for _ in range(60):
        middle = (low + high) / 2
        low, high = (middle, high) if magnet(valve, p, middle, gap)[0] < current else (low, middle)
    return low


@compiled
def _start(valve: Wiring, p: Floats, vectors: Floats, scratch: Floats) -> bool:
    """Set the state at rest and the typical size of each of its parts. False if the tables do not cover the valve."""
    y, typical, k = vectors[STATE], vectors[TYPICAL], p[at.HEAT_RATIO]
    for index in range(len(y)):
        y[index], typical[index] = 0.0, 1.0
    peak = p[at.VOLTAGE] / (p[at.RESISTANCE] + p[at.SOURCE_RESISTANCE]) * (math.sqrt(2) if valve.alternating else 1.0)
    widest = p[at.MIN_GAP] + p[at.FIXED + at.BODY * valve.armature + at.STROKE] * p[at.CONE_SINE]
    if len(valve.gaps):
        slack = 1 + 1e-9
        if (
            p[at.MIN_GAP] * slack < valve.gaps[0]
            or widest > valve.gaps[-1] * slack
            or peak > valve.currents[-1] * slack
        ):
            return False
    typical[0] = 0.1 * steady_linkage(valve, p, peak, widest)
    for body in range(valve.bodies):
        stroke = p[at.FIXED + at.BODY * body + at.STROKE]
        typical[1 + 2 * body], typical[2 + 2 * body] = 0.1 * stroke, 100 * stroke
    for space in range(valve.spaces):
        own = space_at(valve, space)
        pressure, temperature = p[own + at.PRESSURE], p[own + at.TEMPERATURE]
        density, energy = gas_at_rest(valve, p, pressure, temperature)
        if not density > 0:
            return False
        scratch[blocks.P, space], scratch[blocks.T, space], scratch[blocks.H, space] = (
            pressure,
            temperature,
            energy + pressure / density,
        )
        if space < valve.chambers:
            state, mass = 1 + 2 * (valve.bodies + space), density * p[own + at.VOLUME]
            y[state], y[state + 1] = mass, mass * energy
            typical[state], typical[state + 1] = 0.01 * mass, 0.01 * pressure * p[own + at.VOLUME] / (k - 1)
    scratch[blocks.COIL, blocks.CRITICAL_RATIO] = (2 / (k + 1)) ** (k / (k - 1))
    scratch[blocks.COIL, blocks.CHOKED_FLOW] = blocks.flow_function(k, scratch[blocks.COIL, blocks.CRITICAL_RATIO])
    return True


@compiled
def _list_active(valve: Wiring, modes: Any, states: int, indices: Any) -> int:
    count = 0
    for state in range(states):
        if not 1 <= state <= 2 * valve.bodies or modes[(state - 1) // 2]:
            indices[count] = state
            count += 1
    return count


@compiled
def _locate(valve: Wiring, p: Floats, modes: Any, active: Any, h: float, width: float, work: Any) -> float:
    """Shorten a step that holds an event until it ends within `width` after it: false position, Illinois form."""
    vectors, matrices, pivots, scratch, signs = work
    early, late, side, at_late = 0.0, h, 0, True
    for _ in range(60):
        if late - early <= width:
            break
        share = 1.0
        for index in range(signs.shape[1]):
            if signs[_LATE, index] > 0:
                before = signs[_EARLY, index]
                share = min(share, before / (before - signs[_LATE, index]) if before < 0 else 0.5)
        guess = min(max(early + share * (late - early), early + width / 2), late - width / 2)
        advance(valve, p, modes, active, guess, vectors, matrices, pivots, scratch)
        at_late = watch(valve, p, modes, vectors[NEXT], scratch, signs[_TRIED])
        moved = _LATE if at_late else _EARLY
        for index in range(signs.shape[1]):
            signs[moved, index] = signs[_TRIED, index]
            if side == moved + 1:
                signs[1 - moved, index] /= 2
        early, late, side = (early, guess, _LATE + 1) if at_late else (guess, late, _EARLY + 1)
    if not at_late:
        advance(valve, p, modes, active, late, vectors, matrices, pivots, scratch)
    return late


@compiled
def _finished(valve: Wiring, y: Floats, results: Floats, whole: bool) -> bool:
    closed = results[at.RESULTS + at.TIMES * valve.watched + at.CLOSING_TIME] >= 0
    for body in range(valve.bodies if whole else 0):
        closed = closed and y[1 + 2 * body] <= 0
    return bool(closed)


@compiled
def _integrate(
    valve: Wiring, p: Floats, tolerance: float, modes: Any, indices: Any, work: Any, results: Floats, history: Floats
) -> int:
    """Gives the status. With room in `history`, each step is recorded and the run goes on until every body is back."""
    vectors, matrices, pivots, scratch, signs = work
    y, watched = vectors[STATE], at.RESULTS + at.TIMES * valve.watched
    if not _start(valve, p, vectors, scratch):
        return at.OUT_OF_RANGE
    for index in range(len(modes)):
        modes[index] = 0
    modes[POWERED] = 1
    time, h, end, changed, fresh, count, rows = 0.0, _FIRST_STEP, p[at.HOLD], True, False, 0, 0
    for step in range(SOLVER_STEPS):
        results[at.STEPS], results[at.STOPPED_AT] = step, time
        if changed:
            rates(valve, p, modes, y, vectors[SLOPE], scratch)
            if watch(valve, p, modes, y, scratch, signs[_EARLY]):
                switch(valve, p, modes, y, signs[_EARLY], time, results)
                continue
            changed, count = False, _list_active(valve, modes, len(y), indices)
        if not fresh and rows < len(history):
            history[rows, 0], history[rows, 1] = time, scratch[blocks.COIL, blocks.CURRENT]
            for index in range(len(y)):
                history[rows, 2 + index] = y[index]
            for chamber in range(valve.chambers):
                history[rows, 2 + len(y) + chamber] = scratch[blocks.P, chamber]
            rows += 1
        if _finished(valve, y, results, len(history) > 0):
            return at.SWITCHED
        if time >= end:
            if not modes[POWERED] and _finished(valve, y, results, False):
                return at.SWITCHED
            # Whether a chattering valve happens to be open at this instant must not decide.
            held = results[watched + at.OPENING_TIME] >= 0 and not results[at.SHUT_AT] > p[at.HOLD] / 2
            if not (modes[POWERED] and held):
                note_lack(valve, p, modes, y, scratch, results)
                results[watched + (at.OPENING_TIME if modes[POWERED] else at.CLOSING_TIME)] = math.nan
                return at.NOT_OPENED if modes[POWERED] else at.NOT_CLOSED
            modes[POWERED], end, h, changed = 0, end + p[at.WAIT], _FIRST_STEP, True
            continue

        active = indices[:count]
        if not fresh:
            fill_jacobian(valve, p, modes, active, vectors, matrices[0], scratch)
        if valve.alternating and modes[POWERED]:
            h = min(h, 1 / (_STEPS_PER_PERIOD * p[at.FREQUENCY]))
        taken = min(h, end - time)
        error = advance(valve, p, modes, active, taken, vectors, matrices, pivots, scratch) / tolerance
        h = taken * min(max(0.9 / math.sqrt(math.sqrt(error)), 0.2), 1.0 if fresh else 6.0)
        fresh = error > 1
        if fresh:
            if h < _LEAST_STEP:
                return at.OUT_OF_RANGE if math.isinf(error) else at.NOT_CONVERGED
            continue
        if watch(valve, p, modes, vectors[NEXT], scratch, signs[_LATE]):
            since = time + taken - (0.0 if modes[POWERED] else p[at.HOLD])
            taken = _locate(valve, p, modes, active, taken, max(min(tolerance, _EVENT_WIDTH) * since, 1e-13), work)
            changed = True
        time = end if taken >= end - time else time + taken
        for index in range(len(y)):
            y[index], vectors[SLOPE, index] = vectors[NEXT, index], vectors[NEXT_SLOPE, index]
        if changed:
            switch(valve, p, modes, y, signs[_LATE], time, results)
        for index in range(signs.shape[1]):
            signs[_EARLY, index] = signs[_LATE, index]
    return at.NOT_CONVERGED


@cache
def _entry_points() -> tuple[Any, Any]:
    # numba's cache watches only this file, but it also keys on a closure's values.
    sources = hashlib.sha256(
        b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py")))
    ).digest()
    stamp = int.from_bytes(sources[:7]) + SOLVER_STEPS

    def run(
        valve: Wiring,
        rows: Floats,
        tolerance: float,
        modes: Any,
        indices: Any,
        work: Any,
        results: Floats,
        history: Floats,
    ) -> int:
        for trial in range(len(rows)):
            results[trial, at.STATUS] = _integrate(
                valve, rows[trial], tolerance, modes, indices, work, results[trial], history
            )
        return stamp

    def statics(valve: Wiring, p: Floats, current: float, gap: float) -> tuple[float, float, int]:
        linkage = steady_linkage(valve, p, current, gap)
        return linkage, magnet(valve, p, linkage, gap)[1], stamp

    cached = numba.njit(cache=True, nogil=True, error_model="numpy")
    return cached(run), cached(statics)


def state_size(valve: Wiring) -> int:
    return 1 + 2 * (valve.bodies + valve.chambers) + valve.alternating


def integrate(valve: Wiring, rows: Floats, tolerance: float, history: Floats | None = None) -> Floats:
    """A row of results for each row of parameters."""
    size = state_size(valve)
    work = (
        np.zeros((VECTORS, size)),
        np.zeros((2, size, size)),
        np.zeros(size, np.int64),
        np.zeros((blocks.SCRATCH, max(valve.spaces, valve.bodies, 4))),
        np.zeros((3, 2 * valve.bodies + 1)),
    )
    results = np.full((len(rows), at.RESULTS + at.TIMES * valve.bodies), np.nan)
    results[:, at.DROPOUTS] = 0
    modes, indices = np.zeros(valve.bodies + 2, np.int64), np.zeros(size, np.int64)
    _entry_points()[0](
        valve, rows, tolerance, modes, indices, work, results, np.empty((0, 0)) if history is None else history
    )
    return results


def record(valve: Wiring, row: Floats, tolerance: float) -> tuple[Floats, Floats]:
    """The results of one valve, and for each step the time, the current, the state and the chambers' pressures."""
    history = np.full((SOLVER_STEPS, 2 + state_size(valve) + valve.chambers), np.nan)
    results = integrate(valve, row[None, :].copy(), tolerance, history)[0]
    return results, history[np.isfinite(history[:, 0])]


def static_point(valve: Wiring, row: Floats, current: float, gap: float) -> tuple[float, float]:
    """The flux linkage and the force at a steady current."""
    linkage, force, _ = _entry_points()[1](valve, row, float(current), float(gap))
    return linkage, force


def on_compiling(announce: Callable[[], None]) -> Any:
    """A context in which `announce` is called once, if the cache does not hold the compiled solver."""

    class Listener(event.Listener):  # type: ignore[misc]
        announced = False

        def on_start(self, _event: object) -> None:
            if not self.announced:
                self.announced = True
                announce()

        def on_end(self, _event: object) -> None:
            pass

    return event.install_listener("numba:compile", Listener())
