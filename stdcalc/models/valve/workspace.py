"""The memory in which the solver works. It is made once for many trials, so that no trial allocates.

It holds all that a run needs to go on, so the solver can pause after any step. Addresses are those of NumPy arrays,
which the caller keeps alive.
"""

from ctypes import Structure, c_bool, c_double, c_int64
from typing import Any

from stdcalc.limits import VALVE_BLOCKS

STAGES = 6
LANES = 8


def padded(count: int) -> int:
    return -(-count // LANES) * LANES


MOST_STATES = padded(2 + 2 * VALVE_BLOCKS)
Vector = c_double * MOST_STATES


def _fields(kind: Any, *names: str) -> list[tuple[str, Any]]:
    return [(name, kind) for name in names]


class Body(Structure):
    _fields_ = (
        # The places of its travel in the state, of its parameters in their row, and of its times in the results
        *_fields(c_int64, "travel_at", "parameters_at", "times_at"),
        *_fields(c_double, "mass", "stroke", "preload", "stiffness", "static_friction", "sliding_friction", "damping"),
        # Its faces run from the first up to the end
        *_fields(c_int64, "first_face", "end_face"),
        # Before friction
        ("force", c_double),
        # 1 while it moves forward, -1 back, and 0 at rest
        ("direction", c_int64),
    )


class Space(Structure):
    """`mass_at` is a chamber's place in the state, and 0 for a reservoir."""

    _fields_ = (
        *_fields(c_int64, "mass_at", "parameters_at"),
        *_fields(c_double, "volume", "heat_transfer", "wall_temperature"),
        *_fields(c_double, "pressure", "enthalpy"),
        # √(RT), by which any flow out of the space is divided
        ("thermal_speed", c_double),
    )


class Face(Structure):
    """`area` has the face's sign."""

    _fields_ = (*_fields(c_int64, "travel_at", "space", "area_at"), *_fields(c_double, "sign", "area"))


class Orifice(Structure):
    """Only those with a chamber at one end. The last ratio of pressures often recurs, and its shape is costly."""

    _fields_ = (
        *_fields(c_int64, "inlet", "outlet", "seat_body", "parameters_at"),
        ("closes", c_bool),
        *_fields(c_double, "last_ratio", "last_shape"),
    )


class Table(Structure):
    """A `layout.Grid`; it has no layers if the valve has no such table."""

    _fields_ = _fields(c_int64, "rising", "other", "layers", "rows", "columns", "first_weight")


class Work(Structure):
    _fields_ = (
        # The vectors come first, so that they lie as the processor likes them.
        # The state and its slope at a step's start and at its end, and the typical size of each part
        *_fields(Vector, "state", "slope", "ahead", "ahead_slope", "typical"),
        # For each event, a number that turns positive when it happens: before it, after it, and at a guess between
        *_fields(Vector, "early_signs", "late_signs", "tried_signs"),
        # What earlier stages add to the slopes of this one, and of the next
        *_fields(Vector, "carried", "carried_next", "zeros"),
        ("stages", Vector * STAGES),
        # These have a row and a column for each active part. `order` gives the part of each row of the factors.
        *_fields(Vector * MOST_STATES, "jacobian", "factors"),
        ("solution", Vector),
        ("order", c_int64 * MOST_STATES),
        # The coefficients of the method
        *_fields(c_double * STAGES * (STAGES + 1), "a", "c"),
        # The parts of the state that can change; those of a body at rest are left out of the linear algebra.
        ("active", c_int64 * MOST_STATES),
        ("actives", c_int64),
        # The valve
        *_fields(c_int64, "bodies", "chambers", "spaces", "orifices", "faces", "sweepers", "armature", "watched"),
        *_fields(c_int64, "states", "width", "events"),
        ("alternating", c_bool),
        ("body", Body * VALVE_BLOCKS),
        ("space", Space * VALVE_BLOCKS),
        ("face", Face * VALVE_BLOCKS),
        ("orifice", Orifice * VALVE_BLOCKS),
        # The numbers of the faces that change a chamber's volume
        ("sweeping", c_int64 * VALVE_BLOCKS),
        *_fields(Table, "magnet", "gas"),
        *_fields(c_int64, "gaps", "ampere_turns"),
        *_fields(c_double, "density_step", "first_temperature", "temperature_step"),
        *_fields(c_double, "critical_ratio", "choked_shape", "smoothed_shape"),
        # The coil
        *_fields(c_bool, "is_powered", "is_conducting"),
        *_fields(c_double, "current", "drive", "pull"),
        # The addresses of the present trial's rows, and the bytes from one trial's to the next
        *_fields(c_int64, "parameters", "results", "history", "parameters_stride", "results_stride", "history_stride"),
        # The run
        *_fields(c_int64, "trials_left", "steps", "steps_between_pauses"),
        *_fields(c_double, "tolerance", "time", "end", "h"),
        *_fields(c_bool, "is_running", "has_switched", "was_rejected"),
    )
