"""The right-hand side: solenoid, bodies, chambers and orifices."""

import math
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np

from stdcalc.models.arrays import Floats
from stdcalc.models.valve import layout as at
from stdcalc.models.valve.layout import Wiring

Function = TypeVar("Function", bound=Callable[..., Any])


def compiled(function: Function, *, inline: bool = False) -> Function:
    """Division by zero gives inf, which rejects the step. Nothing here allocates, so reference counts are left out."""
    return cast(Function, numba.njit(error_model="numpy", _nrt=False, forceinline=inline)(function))


def inlined(function: Function) -> Function:
    return compiled(function, inline=True)


# Rows of the scratch array, which holds a value for each space or body.
P, T, H, ROOM, ROOM_RATE, FORCE, COIL, SCRATCH = range(8)
CURRENT, DRIVE, CRITICAL_RATIO, CHOKED_FLOW = range(4)
# `modes` holds each body's direction of travel (0 at rest), then these.
POWERED, CONDUCTING = -2, -1


@inlined
def space_at(valve: Wiring, space: int) -> int:
    return at.FIXED + at.BODY * valve.bodies + at.SPACE * space


@inlined
def _cell(points: Floats, value: float) -> int:
    low, high = 0, len(points) - 1
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if points[middle] <= value else (low, middle)
    return low


@inlined
def _blend(table: Floats, layer: int, row: int, share: float, column: int) -> float:
    return float(table[layer, row, column] + share * (table[layer, row + 1, column] - table[layer, row, column]))


@inlined
def _invert(table: Floats, row: int, share: float, wanted: float) -> tuple[int, float, float]:
    """Where layer 0 takes the wanted value between two rows: the column, the share beyond it, and layer 1 there."""
    low, high = 0, table.shape[2] - 1
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if _blend(table, 0, row, share, middle) <= wanted else (low, middle)
    before, other = _blend(table, 0, row, share, low), _blend(table, 1, row, share, low)
    beyond = (wanted - before) / (_blend(table, 0, row, share, high) - before)
    return low, beyond, other + beyond * (_blend(table, 1, row, share, high) - other)


@inlined
def magnet(valve: Wiring, p: Floats, linkage: float, gap: float) -> tuple[float, float]:
    """The current and the force along the travel. Past saturation both are NaN, so that no step can jump there."""
    if len(valve.gaps):
        row = _cell(valve.gaps, gap)
        column, beyond, force = _invert(
            valve.magnet, row, (gap - valve.gaps[row]) / (valve.gaps[row + 1] - valve.gaps[row]), linkage
        )
        return valve.currents[column] + beyond * (valve.currents[column + 1] - valve.currents[column]), force * p[
            at.CONE_SINE
        ]
    flux = linkage / p[at.TURNS]
    induction = flux / p[at.NECK_AREA]
    spare = 1 - abs(induction) / p[at.SATURATION]
    if spare <= 0:
        return math.nan, math.nan
    air = flux * (gap / p[at.POLE_AREA] + p[at.PROCESS_GAP] / p[at.PROCESS_AREA])
    iron = p[at.NECK_LENGTH] * induction / (p[at.PERMEABILITY] * spare)
    force = flux * flux * p[at.CONE_SINE] / (2 * at.MAGNETIC_CONSTANT * p[at.POLE_AREA])
    return (air + iron) / (at.MAGNETIC_CONSTANT * p[at.TURNS]), force


@inlined
def gas_state(valve: Wiring, p: Floats, density: float, energy: float) -> tuple[float, float]:
    """Pressure and temperature from the specific internal energy."""
    if not len(valve.gas_grid):
        return (p[at.HEAT_RATIO] - 1) * density * energy, (p[at.HEAT_RATIO] - 1) * energy / p[at.GAS_CONSTANT]
    position = density / valve.gas_grid[0]
    if not 0 <= position < valve.gas.shape[1] - 1:
        return math.nan, math.nan
    column, beyond, compressibility = _invert(valve.gas, int(position), position - int(position), energy)
    temperature = valve.gas_grid[1] + (column + beyond) * valve.gas_grid[2] if -1 <= beyond <= 2 else math.nan
    return compressibility * density * p[at.GAS_CONSTANT] * temperature, temperature


@compiled
def gas_at_rest(valve: Wiring, p: Floats, pressure: float, temperature: float) -> tuple[float, float]:
    """Density and specific internal energy; the inverse of `gas_state`."""
    ideal = pressure / (p[at.GAS_CONSTANT] * temperature)
    if not len(valve.gas_grid):
        return ideal, p[at.GAS_CONSTANT] * temperature / (p[at.HEAT_RATIO] - 1)
    table, along = valve.gas, (temperature - valve.gas_grid[1]) / valve.gas_grid[2]
    if not 0 <= along < table.shape[2] - 1:
        return math.nan, math.nan
    low, high, column, beyond = 0.0, table.shape[1] - 1.000001, int(along), along - int(along)
    energy = excess = math.nan
    for _ in range(60):
        position = (low + high) / 2
        row, share = int(position), position - int(position)
        energy = (1 - beyond) * _blend(table, 0, row, share, column) + beyond * _blend(table, 0, row, share, column + 1)
        z = (1 - beyond) * _blend(table, 1, row, share, column) + beyond * _blend(table, 1, row, share, column + 1)
        excess = z * position * valve.gas_grid[0] - ideal
        low, high = (position, high) if excess < 0 else (low, position)
    return (low * valve.gas_grid[0], energy) if abs(excess) < 1e-6 * ideal else (math.nan, math.nan)


@inlined
def flow_function(k: float, ratio: float) -> float:
    """√(2k/(k − 1)·(σ^(2/k) − σ^((k+1)/k))) for σ above the critical ratio."""
    drop = (1 - ratio) / at.SMOOTHED_DROP
    sigma = min(ratio, 1 - at.SMOOTHED_DROP)
    root = math.exp(math.log(sigma) / k)
    value = math.sqrt(2 * k / (k - 1) * root * (root - sigma))
    return value * drop * (1.5 - 0.5 * drop) if drop < 1 else value


@inlined
def rates(valve: Wiring, p: Floats, modes: Any, y: Floats, dy: Floats, scratch: Floats) -> None:
    """Fill `dy`, and leave in `scratch` the current, the pressures, and each body's force before friction."""
    gas = 1 + 2 * valve.bodies
    orifices = space_at(valve, valve.spaces)
    areas = orifices + at.ORIFICE * len(valve.orifices)

    stroke = p[at.FIXED + at.BODY * valve.armature + at.STROKE]
    current, pull = magnet(valve, p, y[0], p[at.MIN_GAP] + (stroke - y[1 + 2 * valve.armature]) * p[at.CONE_SINE])
    if not modes[POWERED]:
        drive = -2 * p[at.DIODE_DROP] - p[at.CLAMP_VOLTAGE] - current * p[at.DISCHARGE_RESISTANCE]
    elif valve.alternating:
        mains = math.sqrt(2) * p[at.VOLTAGE] * abs(math.sin(2 * math.pi * p[at.FREQUENCY] * y[-1] + p[at.PHASE]))
        drive = max(mains - current * p[at.SOURCE_RESISTANCE], 0.0) - 2 * p[at.DIODE_DROP]
    else:
        drive = p[at.VOLTAGE]
    scratch[COIL, CURRENT], scratch[COIL, DRIVE] = current, drive
    dy[0] = drive - current * p[at.RESISTANCE] if modes[CONDUCTING] else 0.0
    if valve.alternating:
        dy[-1] = 1.0

    for chamber in range(valve.chambers):
        scratch[ROOM, chamber], scratch[ROOM_RATE, chamber] = p[space_at(valve, chamber) + at.VOLUME], 0.0
    for face in range(len(valve.faces)):
        if valve.faces[face, at.FACE_SWEEPS]:
            body, space = valve.faces[face, at.FACE_BODY], valve.faces[face, at.FACE_SPACE]
            area = valve.faces[face, at.FACE_SIGN] * p[areas + face]
            scratch[ROOM, space] += area * y[1 + 2 * body]
            scratch[ROOM_RATE, space] += area * y[2 + 2 * body]
    for chamber in range(valve.chambers):
        mass, energy, own = y[gas + 2 * chamber], y[gas + 2 * chamber + 1], space_at(valve, chamber)
        density = mass / scratch[ROOM, chamber]
        pressure, temperature = gas_state(valve, p, density, energy / mass)
        if not (density > 0 and pressure > 0):
            pressure = math.nan
        scratch[P, chamber], scratch[T, chamber], scratch[H, chamber] = (
            pressure,
            temperature,
            energy / mass + pressure / density,
        )
        heat = p[own + at.HEAT_TRANSFER] * (p[own + at.WALL_TEMPERATURE] - temperature)
        dy[gas + 2 * chamber], dy[gas + 2 * chamber + 1] = 0.0, heat - pressure * scratch[ROOM_RATE, chamber]

    for orifice in range(len(valve.orifices)):
        source, sink, own = (
            valve.orifices[orifice, at.FROM_SPACE],
            valve.orifices[orifice, at.TO_SPACE],
            orifices + at.ORIFICE * orifice,
        )
        if min(source, sink) >= valve.chambers:
            continue
        if scratch[P, source] < scratch[P, sink]:
            source, sink, own = sink, source, own + at.REVERSE_DIAMETER
        diameter, body = p[own + at.DIAMETER], valve.orifices[orifice, at.SEAT_BODY]
        height = diameter / 4
        if body >= 0:
            travel = y[1 + 2 * body]
            lift = (
                p[at.FIXED + at.BODY * body + at.STROKE] - travel if valve.orifices[orifice, at.SEAT_CLOSES] else travel
            )
            height = min(height, max(lift, 0.0))
        if height == 0:
            continue
        ratio = scratch[P, sink] / scratch[P, source]
        shape = (
            scratch[COIL, CHOKED_FLOW]
            if ratio <= scratch[COIL, CRITICAL_RATIO]
            else flow_function(p[at.HEAT_RATIO], ratio)
        )
        flow = p[own + at.DISCHARGE] * np.pi * diameter * height * scratch[P, source] * shape
        flow /= math.sqrt(p[at.GAS_CONSTANT] * scratch[T, source])
        if source < valve.chambers:
            dy[gas + 2 * source] -= flow
            dy[gas + 2 * source + 1] -= flow * scratch[H, source]
        if sink < valve.chambers:
            dy[gas + 2 * sink] += flow
            dy[gas + 2 * sink + 1] += flow * scratch[H, source]

    for body in range(valve.bodies):
        own = at.FIXED + at.BODY * body
        scratch[FORCE, body] = -p[own + at.PRELOAD] - p[own + at.STIFFNESS] * y[1 + 2 * body]
    scratch[FORCE, valve.armature] += pull
    for face in range(len(valve.faces)):
        push = valve.faces[face, at.FACE_SIGN] * p[areas + face] * scratch[P, valve.faces[face, at.FACE_SPACE]]
        scratch[FORCE, valve.faces[face, at.FACE_BODY]] += push
    for body in range(valve.bodies):
        own, speed = at.FIXED + at.BODY * body, y[2 + 2 * body]
        resistance = p[own + at.DAMPING] * speed + modes[body] * p[own + at.SLIDING_FRICTION]
        dy[1 + 2 * body] = speed
        dy[2 + 2 * body] = (scratch[FORCE, body] - resistance) / p[own + at.MASS] if modes[body] else 0.0
