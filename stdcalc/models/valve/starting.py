"""Setting up one trial from its row of parameters `p`: the constants of its blocks, and the valve at rest."""

import math

from stdcalc.models.arrays import Floats
from stdcalc.models.valve import layout as at
from stdcalc.models.valve.compiling import compiled
from stdcalc.models.valve.properties import between_rows, floats_at, flow_shape, magnetise
from stdcalc.models.valve.vectors import copy
from stdcalc.models.valve.workspace import Work

_HALVINGS = 60
# Lets a table end exactly where the valve's range does.
_TABLE_SLACK = 1 + 1e-9


@compiled
def start_bodies(work: Work, p: Floats) -> None:
    """First of all, since it clears the state."""
    copy(work.state, work.zeros, work.width)
    for number in range(work.bodies):
        body = work.body[number]
        own = body.parameters_at
        body.mass = p[own + at.MASS]
        body.stroke = p[own + at.STROKE]
        body.preload = p[own + at.PRELOAD]
        body.stiffness = p[own + at.STIFFNESS]
        body.static_friction = p[own + at.STATIC_FRICTION]
        body.sliding_friction = p[own + at.SLIDING_FRICTION]
        body.damping = p[own + at.DAMPING]
        body.direction = 0
        work.typical[body.travel_at] = 0.1 * body.stroke
        work.typical[body.travel_at + 1] = 100 * body.stroke
    for number in range(work.faces):
        face = work.face[number]
        face.area = face.sign * p[face.area_at]


@compiled
def start_solenoid(work: Work, p: Floats) -> bool:
    """False if the magnet's table does not cover the valve."""
    work.is_powered = True
    work.is_conducting = False
    turns = p[at.TURNS]
    peak = p[at.VOLTAGE] / (p[at.RESISTANCE] + p[at.SOURCE_RESISTANCE]) * (math.sqrt(2) if work.alternating else 1.0)
    widest = p[at.MIN_GAP] + work.body[work.armature].stroke * p[at.CONE_SINE]
    table = work.magnet
    if table.layers:
        gaps = floats_at(work.gaps)
        if p[at.MIN_GAP] * _TABLE_SLACK < gaps[0] or widest > gaps[table.rows - 1] * _TABLE_SLACK:
            return False
        if peak * turns > floats_at(work.ampere_turns)[table.columns - 1] * _TABLE_SLACK:
            return False
        high = 2 * floats_at(table.rising)[table.columns - 1] * turns
    else:
        high = p[at.SATURATION] * p[at.NECK_AREA] * turns

    # The steady flux linkage at the widest gap gives its typical size.
    low = 0.0
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        magnetise(work, p, middle, widest)
        if work.current < peak:
            low = middle
        else:
            high = middle
    work.typical[0] = 0.1 * low
    return True


@compiled
def _real_gas_at_rest(work: Work, p: Floats, ideal_density: float, temperature: float) -> tuple[float, float]:
    """Density and specific internal energy, by bisection in the table; NaN beyond it."""
    table = work.gas
    along = (temperature - work.first_temperature) / work.temperature_step
    if not 0 <= along < table.columns - 1:
        return math.nan, math.nan
    column = int(along)
    beyond = along - column
    low = 0.0
    high = table.rows - 1.000001
    share = excess = math.nan
    cell = column
    for _ in range(_HALVINGS):
        position = (low + high) / 2
        share = position - int(position)
        cell = int(position) * table.columns + column
        compressibility = (1 - beyond) * between_rows(table, table.other, p, cell, share)
        compressibility += beyond * between_rows(table, table.other, p, cell + 1, share)
        excess = compressibility * position * work.density_step - ideal_density
        if excess < 0:
            low = position
        else:
            high = position
    if not abs(excess) < 1e-6 * ideal_density:
        return math.nan, math.nan
    energy = (1 - beyond) * between_rows(table, table.rising, p, cell, share)
    return low * work.density_step, energy + beyond * between_rows(table, table.rising, p, cell + 1, share)


@compiled
def start_gas(work: Work, p: Floats) -> bool:
    """False if a real gas's table does not cover the valve."""
    k = p[at.HEAT_RATIO]
    for number in range(work.spaces):
        space = work.space[number]
        own = space.parameters_at
        space.pressure = p[own + at.PRESSURE]
        pressure_per_density = p[at.GAS_CONSTANT] * p[own + at.TEMPERATURE]
        density = space.pressure / pressure_per_density
        energy = pressure_per_density / (k - 1)
        if work.gas.layers:
            density, energy = _real_gas_at_rest(work, p, density, p[own + at.TEMPERATURE])
        if not density > 0:
            return False
        space.enthalpy = energy + space.pressure / density
        space.thermal_speed = math.sqrt(pressure_per_density)
        if number < work.chambers:
            space.volume = p[own + at.VOLUME]
            space.heat_transfer = p[own + at.HEAT_TRANSFER]
            space.wall_temperature = p[own + at.WALL_TEMPERATURE]
            mass = density * space.volume
            work.state[space.mass_at] = mass
            work.state[space.mass_at + 1] = mass * energy
            work.typical[space.mass_at] = 0.01 * mass
            work.typical[space.mass_at + 1] = 0.01 * space.pressure * space.volume / (k - 1)

    work.critical_ratio = (2 / (k + 1)) ** (k / (k - 1))
    work.choked_shape = flow_shape(k, work.critical_ratio)
    work.smoothed_shape = flow_shape(k, 1 - at.SMOOTHED_DROP)
    for number in range(work.orifices):
        work.orifice[number].last_ratio = math.nan
    return True
