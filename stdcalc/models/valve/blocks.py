"""The right-hand side: Timofeev's solenoid (fig. 3), chambers (fig. 5), orifices (fig. 6) and bodies (fig. 7).

`p` is the row of parameters. Each block reads the state `work.ahead` and writes its slopes to `work.ahead_slope`.
"""

import math

from stdcalc.models.arrays import Floats
from stdcalc.models.valve import layout as at
from stdcalc.models.valve.compiling import compiled, merged
from stdcalc.models.valve.properties import flow_shape, gas_state, magnetise
from stdcalc.models.valve.workspace import Work


@compiled
def rates(work: Work, p: Floats, is_solenoid_changed: bool, is_gas_changed: bool) -> None:
    """Fill the slopes, and leave in `work` the current, the pressures, and each body's force before friction.

    Blocks whose state is not changed since the last call keep their results.
    """
    if is_gas_changed:
        _chambers(work, p)
        _orifices(work, p)
    if is_solenoid_changed:
        _solenoid(work, p)
    _bodies(work)


@merged
def _solenoid(work: Work, p: Floats) -> None:
    armature = work.body[work.armature]
    way_left = armature.stroke - work.ahead[armature.travel_at]
    magnetise(work, p, work.ahead[0], p[at.MIN_GAP] + way_left * p[at.CONE_SINE])
    clock = work.states - 1
    if not work.is_powered:
        work.drive = -2 * p[at.DIODE_DROP] - p[at.CLAMP_VOLTAGE] - work.current * p[at.DISCHARGE_RESISTANCE]
    elif work.alternating:
        angle = 2 * math.pi * p[at.FREQUENCY] * work.ahead[clock] + p[at.PHASE]
        mains = math.sqrt(2) * p[at.VOLTAGE] * abs(math.sin(angle))
        work.drive = max(mains - work.current * p[at.SOURCE_RESISTANCE], 0.0) - 2 * p[at.DIODE_DROP]
    else:
        work.drive = p[at.VOLTAGE]
    work.ahead_slope[0] = work.drive - work.current * p[at.RESISTANCE] if work.is_conducting else 0.0
    if work.alternating:
        work.ahead_slope[clock] = 1.0


@merged
def _chambers(work: Work, p: Floats) -> None:
    """The state of each chamber, and the heat and work in its balance of energy."""
    for number in range(work.chambers):
        chamber = work.space[number]
        room = chamber.volume
        room_rate = 0.0
        for index in range(work.sweepers):
            face = work.face[work.sweeping[index]]
            if face.space == number:
                room += face.area * work.ahead[face.travel_at]
                room_rate += face.area * work.ahead[face.travel_at + 1]
        mass = work.ahead[chamber.mass_at]
        density = mass / room
        energy = work.ahead[chamber.mass_at + 1] / mass
        pressure, temperature = gas_state(work, p, density, energy)
        if not (density > 0 and pressure > 0):
            pressure = math.nan
        chamber.pressure = pressure
        chamber.enthalpy = energy + pressure / density
        chamber.thermal_speed = math.sqrt(p[at.GAS_CONSTANT] * temperature)
        heat = chamber.heat_transfer * (chamber.wall_temperature - temperature)
        work.ahead_slope[chamber.mass_at] = 0.0
        work.ahead_slope[chamber.mass_at + 1] = heat - pressure * room_rate


@merged
def _orifices(work: Work, p: Floats) -> None:
    """Add each flow to the balances of the chambers at its ends."""
    for number in range(work.orifices):
        orifice = work.orifice[number]
        source = work.space[orifice.inlet]
        sink = work.space[orifice.outlet]
        own = orifice.parameters_at
        if source.pressure < sink.pressure:
            source, sink = sink, source
            own += at.REVERSE_DIAMETER

        # The area is πd times this height.
        height = p[own + at.DIAMETER] / 4
        if orifice.seat_body != at.NO_BODY:
            body = work.body[orifice.seat_body]
            lift = body.stroke - work.ahead[body.travel_at] if orifice.closes else work.ahead[body.travel_at]
            if lift <= 0:
                continue
            if lift < height:
                height = lift

        ratio = sink.pressure / source.pressure
        if ratio <= work.critical_ratio:
            shape = work.choked_shape
        elif ratio > 1 - at.SMOOTHED_DROP:
            drop = (1 - ratio) / at.SMOOTHED_DROP
            shape = work.smoothed_shape * drop * (1.5 - 0.5 * drop)
        elif ratio == orifice.last_ratio:
            shape = orifice.last_shape
        else:
            shape = flow_shape(p[at.HEAT_RATIO], ratio)
            orifice.last_ratio = ratio
            orifice.last_shape = shape
        flow = p[own + at.DISCHARGE] * math.pi * p[own + at.DIAMETER] * height * source.pressure * shape
        flow /= source.thermal_speed
        power = flow * source.enthalpy
        if source.mass_at:
            work.ahead_slope[source.mass_at] -= flow
            work.ahead_slope[source.mass_at + 1] -= power
        if sink.mass_at:
            work.ahead_slope[sink.mass_at] += flow
            work.ahead_slope[sink.mass_at + 1] += power


@merged
def _bodies(work: Work) -> None:
    for number in range(work.bodies):
        body = work.body[number]
        force = -body.preload - body.stiffness * work.ahead[body.travel_at]
        if number == work.armature:
            force += work.pull
        for index in range(body.first_face, body.end_face):
            force += work.face[index].area * work.space[work.face[index].space].pressure
        body.force = force

        speed = work.ahead[body.travel_at + 1]
        resistance = body.damping * speed + body.direction * body.sliding_friction
        work.ahead_slope[body.travel_at] = speed
        work.ahead_slope[body.travel_at + 1] = (force - resistance) / body.mass if body.direction else 0.0
