"""The right-hand side: Timofeev's solenoid (fig. 3), chambers (fig. 5), orifices (fig. 6) and bodies (fig. 7).

`p` is the row of parameters. Each block reads the state `work.ahead` and writes its slopes to `work.ahead_slope`, in
all lanes at once; so what differs between trials is chosen by `where`, and not by `if`.
"""

import math

from stdcalc.models.valve import layout as at
from stdcalc.models.valve.compiling import compiled, inlined, merged
from stdcalc.models.valve.lanes import Flags, Numbers, in_any_lane, repeated, where, with_lane
from stdcalc.models.valve.properties import flow_shape, gas_state, magnetise
from stdcalc.models.valve.structures import in_lane
from stdcalc.models.valve.workspace import LANES, Orifice, Parameters, Work


@inlined
def rates(work: Work, p: Parameters) -> None:
    """Fill the slopes, and leave in `work` the current, the pressures, and each body's force before friction."""
    gas_rates(work, p)
    solenoid_rates(work, p)
    body_rates(work)


@compiled
def gas_rates(work: Work, p: Parameters) -> None:
    _chambers(work, p)
    _orifices(work, p)


@compiled
def solenoid_rates(work: Work, p: Parameters) -> None:
    armature = work.body[work.armature]
    way_left = armature.stroke - work.ahead[armature.travel_at]
    magnetise(work, p, work.ahead[0], p[at.MIN_GAP] + way_left * p[at.CONE_SINE])
    clock = work.states - 1
    supplied = p[at.VOLTAGE]
    if work.alternating:
        angle = 2 * math.pi * p[at.FREQUENCY] * work.ahead[clock] + p[at.PHASE]
        mains = math.sqrt(2) * p[at.VOLTAGE] * abs(_sine(angle, work.is_running & work.is_powered))
        rectified = mains - work.current * p[at.SOURCE_RESISTANCE]
        supplied = where(rectified < 0, 0.0, rectified) - 2 * p[at.DIODE_DROP]
        work.ahead_slope[clock] = 1.0
    discharging = -2 * p[at.DIODE_DROP] - p[at.CLAMP_VOLTAGE] - work.current * p[at.DISCHARGE_RESISTANCE]
    work.drive = where(work.is_powered, supplied, discharging)
    work.ahead_slope[0] = where(work.is_conducting, work.drive - work.current * p[at.RESISTANCE], 0.0)


@compiled
def _sine(angle: Numbers, is_wanted: Flags) -> Numbers:
    sine = repeated(0.0)
    for lane in range(LANES):
        if is_wanted[lane]:
            sine = with_lane(sine, lane, math.sin(angle[lane]))
    return sine


@merged
def _chambers(work: Work, p: Parameters) -> None:
    """The state of each chamber, and the heat and work in its balance of energy."""
    for number in range(work.chambers):
        chamber = work.space[number]
        room = chamber.volume
        room_rate = repeated(0.0)
        for index in range(work.sweepers):
            face = work.face[work.sweeping[index]]
            if face.space == number:
                room += face.area * work.ahead[face.travel_at]
                room_rate += face.area * work.ahead[face.travel_at + 1]
        mass = work.ahead[chamber.mass_at]
        density = mass / room
        energy = work.ahead[chamber.mass_at + 1] / mass
        pressure, temperature = gas_state(work, p, density, energy)
        pressure = where((density > 0) & (pressure > 0), pressure, math.nan)
        chamber.pressure = pressure
        chamber.enthalpy = energy + pressure / density
        chamber.thermal_speed = math.sqrt(p[at.GAS_CONSTANT] * temperature)
        heat = chamber.heat_transfer * (chamber.wall_temperature - temperature)
        work.ahead_slope[chamber.mass_at] = 0.0
        work.ahead_slope[chamber.mass_at + 1] = heat - pressure * room_rate


@merged
def _orifices(work: Work, p: Parameters) -> None:
    """Add each flow to the balances of the chambers at its ends."""
    for number in range(work.orifices):
        orifice = work.orifice[number]
        inlet = work.space[orifice.inlet]
        outlet = work.space[orifice.outlet]
        own = orifice.parameters_at
        is_reversed = inlet.pressure < outlet.pressure
        diameter = where(is_reversed, p[own + at.REVERSE_DIAMETER], p[own + at.DIAMETER])

        # The area is πd times this height.
        height = diameter / 4
        is_open = work.is_running
        if orifice.seat_body != at.NO_BODY:
            body = work.body[orifice.seat_body]
            lift = body.stroke - work.ahead[body.travel_at] if orifice.closes else work.ahead[body.travel_at]
            is_open = is_open & ~(lift <= 0)
            height = where(lift < height, lift, height)
        if not in_any_lane(is_open):
            continue

        high = where(is_reversed, outlet.pressure, inlet.pressure)
        low = where(is_reversed, inlet.pressure, outlet.pressure)
        discharge = where(is_reversed, p[own + at.REVERSE_DISCHARGE], p[own + at.DISCHARGE])
        flow = discharge * math.pi * diameter * height * high * _shape(work, p, orifice, low / high, is_open)
        flow /= where(is_reversed, -outlet.thermal_speed, inlet.thermal_speed)
        power = where(is_open, flow * where(is_reversed, outlet.enthalpy, inlet.enthalpy), 0.0)
        flow = where(is_open, flow, 0.0)
        if inlet.mass_at:
            work.ahead_slope[inlet.mass_at] -= flow
            work.ahead_slope[inlet.mass_at + 1] -= power
        if outlet.mass_at:
            work.ahead_slope[outlet.mass_at] += flow
            work.ahead_slope[outlet.mass_at + 1] += power


@inlined
def _shape(work: Work, p: Parameters, orifice: Orifice, ratio: Numbers, is_open: Flags) -> Numbers:
    """How the flow depends on the ratio of the pressures: choked, subcritical, or smoothed where they nearly meet."""
    is_choked = ratio <= work.critical_ratio
    is_smoothed = ratio > 1 - at.SMOOTHED_DROP
    is_new = is_open & ~(is_choked | is_smoothed | (ratio == orifice.last_ratio))
    if in_any_lane(is_new):
        orifice.last_ratio = where(is_new, ratio, orifice.last_ratio)
        for lane in range(LANES):
            if is_new[lane]:
                own = in_lane(orifice, lane)
                own.last_shape = flow_shape(in_lane(p, lane)[at.HEAT_RATIO], own.last_ratio)
    drop = (1 - ratio) / at.SMOOTHED_DROP
    smoothed = work.smoothed_shape * drop * (1.5 - 0.5 * drop)
    return where(is_choked, work.choked_shape, where(is_smoothed, smoothed, orifice.last_shape))


@compiled
def body_rates(work: Work) -> None:
    """Last, since it needs the pressures and the pull."""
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
        work.ahead_slope[body.travel_at + 1] = where(body.direction == 0, 0.0, (force - resistance) / body.mass)
