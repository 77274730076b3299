"""Where each number of a valve sits in the flat arrays that the compiled solver reads and writes.

A valve's parameters are one row: the fixed ones; a group for each body, space and orifice; each face's area; and the
weight of each further magnet table.

Its state is the flux linkage, each body's travel and speed, each chamber's mass and energy, and for AC the time.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from stdcalc.models.arrays import Floats

Integers = NDArray[np.int64]

# The fixed parameters. In each list of places, the last constant is their number.
VOLTAGE = 0
FREQUENCY = 1
PHASE = 2
SOURCE_RESISTANCE = 3
DIODE_DROP = 4
DISCHARGE_RESISTANCE = 5
CLAMP_VOLTAGE = 6
HOLD = 7
WAIT = 8
RESISTANCE = 9
TURNS = 10
MIN_GAP = 11
CONE_SINE = 12
POLE_AREA = 13
PROCESS_GAP = 14
PROCESS_AREA = 15
NECK_LENGTH = 16
NECK_AREA = 17
PERMEABILITY = 18
SATURATION = 19
HEAT_RATIO = 20
GAS_CONSTANT = 21
FIXED = 22

# The parameters of a body
MASS = 0
STROKE = 1
PRELOAD = 2
STIFFNESS = 3
STATIC_FRICTION = 4
SLIDING_FRICTION = 5
DAMPING = 6
BODY = 7

# The parameters of a space
PRESSURE = 0
TEMPERATURE = 1
VOLUME = 2
HEAT_TRANSFER = 3
WALL_TEMPERATURE = 4
SPACE = 5

# The parameters of an orifice
DIAMETER = 0
DISCHARGE = 1
REVERSE_DIAMETER = 2
REVERSE_DISCHARGE = 3
ORIFICE = 4

# A face in `Wiring.face_links`. Its sign is 1 if it is pushed forward, and -1 if back.
FACE_BODY = 0
FACE_SPACE = 1
FACE_SIGN = 2
FACE_SWEEPS = 3
FACE_LINK = 4

# An orifice in `Wiring.orifice_links`
FROM_SPACE = 0
TO_SPACE = 1
SEAT_BODY = 2
SEAT_CLOSES = 3
ORIFICE_LINK = 4
NO_BODY = -1

# A row of results starts with these. DROPOUTS counts how often the watched body left its stop under voltage, and
# SHUT_AT is when it last fell all the way back.
STATUS = 0
STEPS = 1
LACKING_FORCE = 2
LACKING_BODY = 3
DROPOUTS = 4
SHUT_AT = 5
STOPPED_AT = 6
RESULTS = 7

# Then come the times of each body.
OPENING_START = 0
OPENING_TIME = 1
CLOSING_START = 2
CLOSING_TIME = 3
TIMES = 4

# The values of STATUS
SWITCHED = 0
NOT_OPENED = 1
NOT_CLOSED = 2
NOT_CONVERGED = 3
OUT_OF_RANGE = 4

MAGNETIC_CONSTANT = 4e-7 * np.pi
# Within this share of equal pressures the flow law is a parabola, since its own slope there is infinite.
SMOOTHED_DROP = 1e-4


class Grid(NamedTuple):
    """Two quantities by layer, row and column. The first rises along each row, so that it can be searched.

    Layers after the first are added to it, with the weights that start at `first_weight` in the row of parameters.
    """

    rising: Floats
    other: Floats
    layers: int
    rows: int
    columns: int
    first_weight: int

    @classmethod
    def of(cls, rising: Floats, other: Floats, first_weight: int = 0) -> "Grid":
        layers, rows, columns = rising.shape
        return cls(np.ascontiguousarray(rising), np.ascontiguousarray(other), layers, rows, columns, first_weight)


NO_GRID = Grid.of(np.empty((0, 0, 0)), np.empty((0, 0, 0)))


class Magnet(NamedTuple):
    """Flux and force by gap and ampere-turns. A table in linkage and current is one for a single turn."""

    gaps: Floats
    ampere_turns: Floats
    grid: Grid


class RealGas(NamedTuple):
    """Specific internal energy and compressibility by density and temperature, on an even grid."""

    density_step: float
    first_temperature: float
    temperature_step: float
    grid: Grid


NO_MAGNET_TABLE = Magnet(np.empty(0), np.empty(0), NO_GRID)
IDEAL_GAS = RealGas(0.0, 0.0, 0.0, NO_GRID)


class Wiring(NamedTuple):
    """What all trials share: the number of each kind of block, and how they connect. Chambers are the first spaces."""

    bodies: int
    chambers: int
    spaces: int
    orifices: int
    faces: int
    armature: int
    watched: int
    alternating: bool
    face_links: Integers
    orifice_links: Integers
    magnet: Magnet
    gas: RealGas


def body_at(body: int) -> int:
    return FIXED + BODY * body


def space_at(valve: Wiring, space: int) -> int:
    return FIXED + BODY * valve.bodies + SPACE * space


def orifice_at(valve: Wiring, orifice: int) -> int:
    return FIXED + BODY * valve.bodies + SPACE * valve.spaces + ORIFICE * orifice


def times_at(body: int) -> int:
    """In a row of results."""
    return RESULTS + TIMES * body


def travel_at(body: int) -> int:
    """In the state. The speed follows it."""
    return 1 + 2 * body


def gas_mass_at(valve: Wiring, chamber: int) -> int:
    """In the state. The energy follows it."""
    return 1 + 2 * (valve.bodies + chamber)


def state_size(valve: Wiring) -> int:
    return 1 + 2 * (valve.bodies + valve.chambers) + valve.alternating
