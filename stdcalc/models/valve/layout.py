"""Where each number of a valve sits in the flat arrays that the compiled solver reads and writes.

A valve's parameters are one row: the fixed ones, then a group for each body, space and orifice, then each face's area.
Its state is the flux linkage, each body's travel and speed, each chamber's mass and energy, and for AC the time.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from stdcalc.models.arrays import Floats

(
    VOLTAGE, FREQUENCY, PHASE, SOURCE_RESISTANCE, DIODE_DROP, DISCHARGE_RESISTANCE, CLAMP_VOLTAGE, HOLD, WAIT,
    RESISTANCE, TURNS, MIN_GAP, CONE_SINE, POLE_AREA, PROCESS_GAP, PROCESS_AREA, NECK_LENGTH, NECK_AREA, PERMEABILITY,
    SATURATION, HEAT_RATIO, GAS_CONSTANT, FIXED,
) = range(23)  # fmt: skip
MASS, STROKE, PRELOAD, STIFFNESS, STATIC_FRICTION, SLIDING_FRICTION, DAMPING, BODY = range(8)
PRESSURE, TEMPERATURE, VOLUME, HEAT_TRANSFER, WALL_TEMPERATURE, SPACE = range(6)
DIAMETER, DISCHARGE, REVERSE_DIAMETER, REVERSE_DISCHARGE, ORIFICE = range(5)

# Columns of `Wiring.faces` and `Wiring.orifices`.
FACE_BODY, FACE_SPACE, FACE_SIGN, FACE_SWEEPS = range(4)
FROM_SPACE, TO_SPACE, SEAT_BODY, SEAT_CLOSES = range(4)

# A row of results: these, then four times for each body.
STATUS, STEPS, LACKING_FORCE, LACKING_BODY, DROPOUTS, SHUT_AT, STOPPED_AT, RESULTS = range(8)
OPENING_START, OPENING_TIME, CLOSING_START, CLOSING_TIME, TIMES = range(5)
SWITCHED, NOT_OPENED, NOT_CLOSED, NOT_CONVERGED, OUT_OF_RANGE = range(5)

MAGNETIC_CONSTANT = 4e-7 * np.pi
# Within this share of equal pressures the flow law is a parabola, since its own slope there is infinite.
SMOOTHED_DROP = 1e-4


class Wiring(NamedTuple):
    """What all trials share. The chambers are the first spaces. Tables that are not in use are empty."""

    bodies: int
    chambers: int
    spaces: int
    armature: int
    watched: int
    alternating: bool
    faces: NDArray[np.int64]
    orifices: NDArray[np.int64]
    currents: Floats
    gaps: Floats
    # Flux linkage and force, by gap and current.
    magnet: Floats
    gas_grid: Floats
    gas: Floats
