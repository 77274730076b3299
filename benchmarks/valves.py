"""False alarms and power of the checks on seals and valves.

These checks test a design, not a sample, so each sample here is a seeded design within ordinary practice. A fault is
one slip made in such a design.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

import stdcalc
from benchmarks.measuring import Result
from tests.procedures.valve_support import (
    alternating,
    direct,
    pilot,
    table_in_currents,
    tabulated,
    times,
    uniform,
)
from tests.references.valve import AC_VALVE, response_times
from tests.support import shipped_case

Case = dict[str, Any]
Design = Callable[[np.random.Generator], Case]

SOUND_SAMPLES = 200
FAULTY_SAMPLES = 20
FEW_TRIALS = {"simulation": {"trials": 1000}, "require": {"probability_lower": ">= 0.5"}}


def ring(random: np.random.Generator, **slips: Any) -> Case:
    """Stretched by up to 6 %, and squeezed by 12 to 28 %."""
    cord = random.uniform(2.2, 6.5)
    diameter = random.uniform(3, 30) * cord
    groove = (diameter + cord) * random.uniform(1, 1.06) - cord
    sizes = {
        "ring_diameter": uniform(f"{diameter} mm", "1 %"),
        "cord_diameter": uniform(f"{cord} mm", "3 %"),
        "groove_diameter": f"{groove} mm",
        "sliding_diameter": f"{groove + 2 * cord * random.uniform(0.72, 0.88)} mm",
        "hardness": uniform(random.uniform(60, 88), "6.7 %"),
        "poisson": random.uniform(0.46, 0.49),
        "temperature": f"{random.uniform(-40, 90)} °C",
        "pressure": f"{random.uniform(0.2, 2)} MPa",
    }
    return shipped_case("o-ring-nominal", **sizes | slips) | FEW_TRIALS


def seat(random: np.random.Generator, **slips: Any) -> Case:
    """Pressed with up to half the yield strength, and allowed twice its leak or a trace of gas."""
    radius = random.uniform(2, 20)
    outer = radius + random.uniform(0.5, 2)
    sizes = {
        "radius_high": f"{radius} mm",
        "radius_low": f"{outer} mm",
        "sealing_force": f"{random.uniform(8, 40) * math.pi * (outer**2 - radius**2)} N",
        "pressure_high": f"{random.uniform(1, 30)} MPa",
        "temperature": f"{random.uniform(-50, 80)} °C",
        "roughness": f"{random.uniform(0.1, 0.8)} µm",
        "modulus": f"{random.uniform(1100, 3100)} MPa",
    }
    leak = stdcalc.calculate(shipped_case("seat-leakage", **sizes))["mass_leakage"].m
    return shipped_case("seat-leakage", **sizes | {"allowed_leakage": f"{max(2 * leak, 1e-8)} kg/s"} | slips)


def with_margin(case: Case, margin: float) -> Case:
    opening, closing = times(case)
    limits = {"opening_time": f"<= {margin * opening} ms", "closing_time": f"<= {margin * closing} ms"}
    return case | {"require": limits}


def drive(random: np.random.Generator) -> dict[str, str]:
    return {
        "supply__voltage": f"{random.uniform(24, 30)} V",
        "bodies__armature__preload": f"{random.uniform(30, 60)} N",
        "reservoirs__inlet__pressure": f"{random.uniform(4, 20)} MPa",
    }


def valve(random: np.random.Generator) -> Case:
    """Of any of the three kinds, with limits a quarter above its times."""
    kind = (direct, pilot, alternating)[random.integers(3)]
    return with_margin(kind(**drive(random)), 1.25)


def magnet(random: np.random.Generator, currents: Any, force_factor: float = 1) -> Case:
    table = table_in_currents(currents, np.geomspace(0.1e-3, 1.1e-3, 6), force_factor)
    return with_margin(tabulated(table, **drive(random)), 1.05)


def failures_by_sample(design: Design, samples: int) -> list[set[str]]:
    random = np.random.default_rng(1)
    traces = (stdcalc.calculate(design(random)) for _ in range(samples))
    return [{check.code for check in trace.checks if not check.holds} for trace in traces]


def false_alarms(what: str, design: Design, samples: int = SOUND_SAMPLES) -> Result:
    alarms = [codes for codes in failures_by_sample(design, samples) if codes]
    detail = ", ".join([f"{len(alarms)} of {samples} designs", *sorted(set().union(*alarms))])
    return Result(f"False alarms, {what}", len(alarms) / samples, detail, at_most=0.02)


def power(code: str, fault: str, design: Design) -> Result:
    found = sum(code in codes for codes in failures_by_sample(design, FAULTY_SAMPLES))
    return Result(f"Power of `{code}`: {fault}", found / FAULTY_SAMPLES, f"{found} of {FAULTY_SAMPLES} designs")


def lucky_phase(random: np.random.Generator) -> Case:
    """A limit that the valve meets at 0°, and by SciPy misses at 90°."""
    voltage = random.uniform(33, 39)
    by_phase = [replace(AC_VALVE, voltage=voltage, phase=phase, hold=0.03) for phase in (0, math.pi / 2)]
    limit = np.mean([response_times(each, 1e-5)[0] for each in by_phase])
    return alternating(supply__voltage=f"{voltage} V") | {"require": {"opening_time": f"<= {limit} s"}}


def outer_for_inner(random: np.random.Generator) -> Case:
    case = ring(random)
    inner, cord = (float(case["inputs"][key]["nominal"].split()[0]) for key in ("ring_diameter", "cord_diameter"))
    case["inputs"]["ring_diameter"] = f"{inner + 2 * cord} mm"
    return case


def tight(kind: Callable[..., Case], **slips: Any) -> Design:
    """The slip, under limits 2 % above the times that it gives."""
    return lambda random: with_margin(kind(**drive(random) | slips), 1.02)


def powers() -> Iterator[Result]:
    yield power("loose-ring", "the outer diameter for the inner", outer_for_inner)
    yield power("hot-ring", "kelvins typed as °C", lambda random: ring(random, temperature="293 °C"))
    yield power("one-rubber", "NBR at −30 °C", lambda random: ring(random, rubber="NBR", temperature="-30 °C"))
    yield power("implausible-polymer", "GPa typed as MPa", lambda random: seat(random, modulus="2.1 MPa"))
    yield power("few-asperities", "µm typed as mm", lambda random: seat(random, asperity_radius="30 mm"))
    yield power("not-a-gas", "the molar gas constant", lambda random: seat(random, gas_constant="8314 J/(kg*K)"))
    yield power("phase-matters", "a limit between the times at 0° and 90°", lucky_phase)
    yield power("pilot-watched", "the armature's times", tight(pilot, watch="armature"))
    yield power("short-hold", "a hold that ends 3 ms after the opening", short_hold)
    faces = [{"space": "inlet", "pushes": "back", "diameter": "2 mm"}]
    back_pressure = tight(direct, bodies__armature__faces=faces, reservoirs__outlet__pressure="3 MPa")
    yield power("missing-face", "no face at an outlet of 3 MPa", back_pressure)
    yield power("narrow-faces", "a seat widened from 1.2 to 2 mm", tight(direct, orifices__seat__diameter="2 mm"))
    yield power("coarse-table", "13 evenly spaced currents", lambda random: magnet(random, np.linspace(0, 1, 13)))
    doubled = np.geomspace(0.01, 1, 25)
    yield power("inconsistent-table", "twice the force", lambda random: magnet(random, doubled, force_factor=2))


def short_hold(random: np.random.Generator) -> Case:
    """The voltage goes off 3 ms after the valve has opened."""
    changes = drive(random)
    opening, _ = times(direct(**changes))
    return with_margin(direct(**changes, supply__hold=f"{opening + 3} ms"), 1.02)


def measure() -> Iterator[Result]:
    yield false_alarms("`o-ring-seal`", ring)
    yield false_alarms("`seat-leakage`", seat)
    yield false_alarms("`response-time`", valve, 150)
    fine = np.geomspace(0.01, 1, 20)
    yield false_alarms("`response-time` with a table of 20 currents", lambda random: magnet(random, fine), 50)
    yield from powers()
