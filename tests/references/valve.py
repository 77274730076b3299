"""The reference valves in plain Python over SciPy, written from the method and sharing no code with stdcalc.

All values are in SI units.
"""

import math
from dataclasses import dataclass, replace

from scipy.integrate import solve_ivp

MU0 = 4e-7 * math.pi
K, R = 1.4, 287.05


@dataclass(frozen=True)
class Valve:
    pilot: bool = True
    voltage: float = 27
    turns: float = 2500
    resistance: float = 30
    off_resistance: float = 100
    clamp: float = 0
    frequency: float = 0
    phase: float = 0
    source_resistance: float = 0
    diode: float = 0
    cone: float = math.pi
    process_gap: float = 0.15e-3
    neck_area: float = 150e-6
    preload: float = 40
    static_friction: float = 6
    sliding_friction: float = 4
    balanced: bool = False
    piston_stiffness: float = 1e4
    feed: float = 0.5e-3
    volume: float = 4e-6
    supply: float = 10e6
    heat_transfer: float = 0
    hold: float = 0.3


AC_VALVE = replace(
    Valve(), pilot=False, voltage=36, frequency=50, source_resistance=1, diode=0.7, off_resistance=0,
    resistance=1.724e-8 * (1 + 0.00393 * 25) * 0.08 * 2500 / (math.pi * 0.4e-3**2 / 4),
)  # fmt: skip
OUTLET, AMBIENT = 0.1e6, 293.15
SEAT, PISTON, MAIN_SEAT = (math.pi * diameter**2 / 4 for diameter in (1.2e-3, 30e-3, 20e-3))
# Of the armature, then of the piston.
STROKE, MASS, DAMPING = (1e-3, 3e-3), (0.06, 0.15), (10, 50)
PISTON_STATIC, PISTON_SLIDING = 30, 25


def magnet(valve, linkage, gap):
    """Current and force."""
    flux = linkage / valve.turns
    induction = flux / valve.neck_area
    iron = 10e-3 * induction / (MU0 * 2000 * max(1 - abs(induction) / 2, 1e-9))
    air = flux * (gap / 200e-6 + valve.process_gap / 600e-6) / MU0
    return (air + iron) / valve.turns, flux**2 * math.sin(valve.cone / 2) / (2 * MU0 * 200e-6)


def flow(area, upstream, temperature, downstream):
    ratio = max(downstream / upstream, (2 / (K + 1)) ** (K / (K - 1)))
    shape = max(ratio ** (2 / K) - ratio ** ((K + 1) / K), 0)
    return 0.8 * area * upstream * math.sqrt(2 * K / ((K - 1) * R * temperature) * shape)


def state_of(valve, y):
    linkage, armature, _, piston, _, mass, energy = y
    pressure = (K - 1) * energy / (valve.volume - PISTON * piston) if valve.pilot else valve.supply
    current, pull = magnet(valve, linkage, 0.1e-3 + (1e-3 - armature) * math.sin(valve.cone / 2))
    lift = valve.supply * (PISTON - MAIN_SEAT) + OUTLET * MAIN_SEAT - pressure * PISTON
    forces = (
        pull - valve.preload - 8e3 * armature - (0 if valve.balanced else (pressure - OUTLET) * SEAT),
        lift - 100 - valve.piston_stiffness * piston,
    )
    return current, pressure, (K - 1) * energy / (mass * R), forces


def rates(time, y, valve, powered, modes):
    current, pressure, temperature, forces = state_of(valve, y)
    if not powered:
        drive = -current * valve.off_resistance - valve.clamp - 2 * valve.diode
    elif valve.frequency:
        mains = abs(math.sqrt(2) * valve.voltage * math.sin(2 * math.pi * valve.frequency * time + valve.phase))
        drive = max(mains - current * valve.source_resistance, 0) - 2 * valve.diode
    else:
        drive = valve.voltage
    change = drive - current * valve.resistance
    result = [max(change, 0) if y[0] <= 0 else change]
    sliding = (valve.sliding_friction, PISTON_SLIDING)
    for body, mode in enumerate(modes):
        speed = y[2 + 2 * body]
        result += (
            [speed, (forces[body] - DAMPING[body] * speed - mode * sliding[body]) / MASS[body]] if mode else [0, 0]
        )
    if not valve.pilot:
        return [*result, 0, 0]
    feed, heat = math.pi * valve.feed**2 / 4, K * R / (K - 1)
    entering = flow(feed, valve.supply, AMBIENT, pressure) if pressure < valve.supply else 0
    leaving = flow(feed, pressure, temperature, valve.supply) if pressure > valve.supply else 0
    leaving += flow(min(SEAT, math.pi * 1.2e-3 * max(y[1], 0)), pressure, temperature, OUTLET)
    power = heat * (entering * AMBIENT - leaving * temperature) + pressure * PISTON * result[3]
    return [*result, entering - leaving, power + valve.heat_transfer * (AMBIENT - temperature)]


def events_of(valve, y, modes):
    """Each event as (function, body, what happens); all rise through zero."""
    events = []
    static = (valve.static_friction, PISTON_STATIC)
    for body in range(1 + valve.pilot):
        x, mode = 1 + 2 * body, modes[body]
        if mode:
            end = STROKE[body] if mode > 0 else 0
            events.append((lambda _, y, x=x, mode=mode, end=end: mode * (y[x] - end), body, "arrive"))
            events.append((lambda _, y, x=x, mode=mode: -mode * y[x + 1] - 1e-12, body, "halt"))
        for way in (1, -1) if not mode else ():
            if y[x] < STROKE[body] if way > 0 else y[x] > 0:
                events.append((lambda _, y, b=body, w=way: w * state_of(valve, y)[3][b] - static[b], body, way))
    return events


def terminal(function, start):
    """LSODA's interpolant may put an event that was just handled on the wrong side at the very start."""

    def event(time, y, *_):
        return function(time, y) if time > start else -1

    event.terminal, event.direction = True, 1
    return event


def response_times(valve, tolerance=1e-9):
    """Opening and closing time of the last body, in seconds; None where it does not switch."""
    mass = valve.supply * valve.volume / (R * AMBIENT)
    y = [0, 0, 0, 0, 0, mass, valve.supply * valve.volume / (K - 1)]
    sizes = [0.07, 1e-4, 0.1, 3e-4, 0.3, 0.01 * y[5], 0.01 * y[6]]
    time, modes, times, watched = 0, [0, 0], [None, None], int(valve.pilot)
    for powered, end in ((True, valve.hold), (False, valve.hold + 2)):
        while time < end and times[1] is None:
            events = events_of(valve, y, modes)
            fired = next((event for event in events if event[0](time, y) > 1e-9), None)
            if fired is None:
                stops = [terminal(event[0], time) for event in events]
                solution = solve_ivp(
                    rates, (time, end), y, "LSODA", events=stops, args=(valve, powered, modes),
                    rtol=tolerance, atol=[tolerance * size for size in sizes],
                    max_step=1e-3 if valve.frequency and powered else math.inf,
                )  # fmt: skip
                assert solution.success, solution.message
                time, y = solution.t[-1], list(solution.y[:, -1])
                fired = next((event for event, hits in zip(events, solution.t_events, strict=True) if len(hits)), None)
            if fired is None:
                break
            _, body, action = fired
            if action == "arrive":
                y[1 + 2 * body] = STROKE[body] if modes[body] > 0 else 0
                if body == watched and (modes[body] > 0) == powered and times[not powered] is None:
                    times[not powered] = time if powered else time - valve.hold
            modes[body], y[2 + 2 * body] = action if action in (1, -1) else 0, 0
        if times[0] is None:
            break
    return tuple(times)
