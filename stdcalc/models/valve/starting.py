"""Setting up one trial from its row of parameters `p`: the constants of its blocks, and the valve at rest."""

import math

from stdcalc.models.valve import layout as at
from stdcalc.models.valve.compiling import compiled
from stdcalc.models.valve.properties import between_rows, flow_shape, magnetise_circuit, magnetise_from_table
from stdcalc.models.valve.structures import floats_at
from stdcalc.models.valve.workspace import Parameters, Trial

_HALVINGS = 60
# Lets a table end exactly where the valve's range does.
_TABLE_SLACK = 1 + 1e-9


@compiled
def start_bodies(trial: Trial, p: Parameters) -> None:
    """First of all, since it clears the state."""
    for part in range(trial.states):
        trial.state[part] = 0.0
    for number in range(trial.bodies):
        body = trial.body[number]
        own = body.parameters_at
        body.mass = p[own + at.MASS]
        body.stroke = p[own + at.STROKE]
        body.preload = p[own + at.PRELOAD]
        body.stiffness = p[own + at.STIFFNESS]
        body.static_friction = p[own + at.STATIC_FRICTION]
        body.sliding_friction = p[own + at.SLIDING_FRICTION]
        body.damping = p[own + at.DAMPING]
        body.direction = 0
        trial.typical[body.travel_at] = 0.1 * body.stroke
        trial.typical[body.travel_at + 1] = 100 * body.stroke
    for number in range(trial.faces):
        face = trial.face[number]
        face.area = face.sign * p[face.area_at]


@compiled
def start_solenoid(trial: Trial, p: Parameters) -> bool:
    """False if the magnet's table does not cover the valve."""
    trial.is_powered = True
    trial.is_conducting = False
    turns = p[at.TURNS]
    peak = p[at.VOLTAGE] / (p[at.RESISTANCE] + p[at.SOURCE_RESISTANCE]) * (math.sqrt(2) if trial.alternating else 1.0)
    widest = p[at.MIN_GAP] + trial.body[trial.armature].stroke * p[at.CONE_SINE]
    table = trial.magnet
    if table.layers:
        gaps = floats_at(trial.gaps)
        if p[at.MIN_GAP] * _TABLE_SLACK < gaps[0] or widest > gaps[table.rows - 1] * _TABLE_SLACK:
            return False
        if peak * turns > floats_at(trial.ampere_turns)[table.columns - 1] * _TABLE_SLACK:
            return False
        high = 2 * floats_at(table.rising)[table.columns - 1] * turns
    else:
        high = p[at.SATURATION] * p[at.NECK_AREA] * turns

    # The steady flux linkage at the widest gap gives its typical size.
    low = 0.0
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        if table.layers:
            magnetise_from_table(trial, p, middle / turns, widest)
        else:
            magnetise_circuit(trial, p, middle / turns, widest)
        if trial.current < peak:
            low = middle
        else:
            high = middle
    trial.typical[0] = 0.1 * low
    return True


@compiled
def _real_gas_at_rest(trial: Trial, p: Parameters, ideal_density: float, temperature: float) -> tuple[float, float]:
    """Density and specific internal energy, by bisection in the table; NaN beyond it."""
    table = trial.gas
    along = (temperature - trial.first_temperature) / trial.temperature_step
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
        excess = compressibility * position * trial.density_step - ideal_density
        if excess < 0:
            low = position
        else:
            high = position
    if not abs(excess) < 1e-6 * ideal_density:
        return math.nan, math.nan
    energy = (1 - beyond) * between_rows(table, table.rising, p, cell, share)
    return low * trial.density_step, energy + beyond * between_rows(table, table.rising, p, cell + 1, share)


@compiled
def start_gas(trial: Trial, p: Parameters) -> bool:
    """False if a real gas's table does not cover the valve."""
    k = p[at.HEAT_RATIO]
    for number in range(trial.spaces):
        space = trial.space[number]
        own = space.parameters_at
        space.pressure = p[own + at.PRESSURE]
        pressure_per_density = p[at.GAS_CONSTANT] * p[own + at.TEMPERATURE]
        density = space.pressure / pressure_per_density
        energy = pressure_per_density / (k - 1)
        if trial.gas.layers:
            density, energy = _real_gas_at_rest(trial, p, density, p[own + at.TEMPERATURE])
        if not density > 0:
            return False
        space.enthalpy = energy + space.pressure / density
        space.thermal_speed = math.sqrt(pressure_per_density)
        if number < trial.chambers:
            space.volume = p[own + at.VOLUME]
            space.heat_transfer = p[own + at.HEAT_TRANSFER]
            space.wall_temperature = p[own + at.WALL_TEMPERATURE]
            mass = density * space.volume
            trial.state[space.mass_at] = mass
            trial.state[space.mass_at + 1] = mass * energy
            trial.typical[space.mass_at] = 0.01 * mass
            trial.typical[space.mass_at + 1] = 0.01 * space.pressure * space.volume / (k - 1)

    trial.critical_ratio = (2 / (k + 1)) ** (k / (k - 1))
    trial.choked_shape = flow_shape(k, trial.critical_ratio)
    trial.smoothed_shape = flow_shape(k, 1 - at.SMOOTHED_DROP)
    for number in range(trial.orifices):
        trial.orifice[number].last_ratio = math.nan
    return True
