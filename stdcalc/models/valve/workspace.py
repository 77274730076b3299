"""The memory in which the solver works. It is made once for many trials, so that no trial allocates.

It holds all that a run needs to go on, so the solver can pause after any step. Addresses are those of NumPy arrays,
which the caller keeps alive. The wiring is the same for all trials; a field of a type named `…Each` has a value for
each lane.
"""

from ctypes import Array, Structure, c_bool, c_double, c_int64, sizeof
from typing import Any, TypeAlias

from stdcalc.limits import VALVE_BLOCKS

STAGES = 6
LANES = 8
MOST_STATES = 2 + 2 * VALVE_BLOCKS


class NumberEach(Array[c_double]):
    _type_ = c_double
    _length_ = LANES


class CountEach(Array[c_int64]):
    _type_ = c_int64
    _length_ = LANES


class FlagEach(Array[c_bool]):
    _type_ = c_bool
    _length_ = LANES


Vector = NumberEach * MOST_STATES


def _fields(kind: Any, *names: str) -> list[tuple[str, Any]]:
    return [(name, kind) for name in names]


def _on_cache_lines(*fields: tuple[str, Any]) -> list[tuple[str, Any]]:
    """Fields for each lane must come first. The padding keeps those of the next structure from straddling two lines."""
    size = sizeof(type("Unpadded", (Structure,), {"_fields_": fields}))
    return [*fields, ("padding", c_bool * (-size % sizeof(NumberEach)))]


class Body(Structure):
    _fields_ = _on_cache_lines(
        *_fields(NumberEach, "mass", "stroke", "preload", "stiffness"),
        *_fields(NumberEach, "static_friction", "sliding_friction", "damping"),
        # Before friction
        ("force", NumberEach),
        # 1 while it moves forward, -1 back, and 0 at rest
        ("direction", NumberEach),
        # The places of its travel in the state, of its parameters in their row, and of its times in the results
        *_fields(c_int64, "travel_at", "parameters_at", "times_at"),
        # Its faces run from the first up to the end
        *_fields(c_int64, "first_face", "end_face"),
    )


class Space(Structure):
    """`mass_at` is a chamber's place in the state, and 0 for a reservoir."""

    _fields_ = _on_cache_lines(
        *_fields(NumberEach, "volume", "heat_transfer", "wall_temperature", "pressure", "enthalpy"),
        # √(RT), by which any flow out of the space is divided
        ("thermal_speed", NumberEach),
        *_fields(c_int64, "mass_at", "parameters_at"),
    )


class Face(Structure):
    """`area` has the face's sign."""

    _fields_ = _on_cache_lines(
        ("area", NumberEach), ("sign", c_double), *_fields(c_int64, "travel_at", "space", "area_at")
    )


class Orifice(Structure):
    """Only those with a chamber at one end. The last ratio of pressures often recurs, and its shape is costly."""

    _fields_ = _on_cache_lines(
        *_fields(NumberEach, "last_ratio", "last_shape"),
        *_fields(c_int64, "inlet", "outlet", "seat_body", "parameters_at"),
        ("closes", c_bool),
    )


class Table(Structure):
    """A `layout.Grid`; it has no layers if the valve has no such table."""

    _fields_ = _fields(c_int64, "rising", "other", "layers", "rows", "columns", "first_weight")


class Swap(Structure):
    """Two rows of the linear system that change places, in some of the lanes."""

    _fields_ = (*_fields(c_int64, "upper", "lower"), ("lanes", FlagEach))


class Work(Structure):
    _fields_ = (
        # The state and its slope at a step's start and at its end, and the typical size of each part
        *_fields(Vector, "state", "slope", "ahead", "ahead_slope", "typical"),
        # For each event, a number that turns positive when it happens: before it, after it, and at a guess between
        *_fields(Vector, "early_signs", "late_signs", "tried_signs"),
        # These have a place for each part that `active` lists
        ("stages", Vector * STAGES),
        ("factors", Vector * MOST_STATES),
        # The blocks
        ("body", Body * VALVE_BLOCKS),
        ("space", Space * VALVE_BLOCKS),
        ("face", Face * VALVE_BLOCKS),
        ("orifice", Orifice * VALVE_BLOCKS),
        *_fields(NumberEach, "critical_ratio", "choked_shape", "smoothed_shape", "current", "drive", "pull"),
        # The time, and the end of the hold or of the wait. The step that is taken, its error, and the next to be tried
        *_fields(NumberEach, "time", "end", "taken", "error", "h"),
        # The search for an event: the lengths of step that end before it and after it, and how near they must come
        *_fields(NumberEach, "early", "late", "event_width"),
        *_fields(CountEach, "guesses", "steps"),
        # The address of the trial's row of results
        ("results", CountEach),
        *_fields(FlagEach, "is_powered", "is_conducting"),
        *_fields(FlagEach, "is_running", "is_stepping", "has_switched", "was_rejected"),
        *_fields(FlagEach, "is_locating", "is_after_event"),
        # The parts of the state that can change in any lane, and in which lanes. A body at rest cannot.
        ("active", c_int64 * MOST_STATES),
        ("is_active", FlagEach * MOST_STATES),
        ("actives", c_int64),
        ("swap", Swap * (MOST_STATES * LANES)),
        ("swaps", c_int64),
        # The coefficients of the method
        *_fields(c_double * STAGES * (STAGES + 1), "state_weights", "carried_weights"),
        # The wiring
        *_fields(c_int64, "bodies", "chambers", "spaces", "orifices", "faces", "sweepers", "armature", "watched"),
        *_fields(c_int64, "states", "events"),
        ("alternating", c_bool),
        # The numbers of the faces that change a chamber's volume
        ("sweeping", c_int64 * VALVE_BLOCKS),
        *_fields(Table, "magnet", "gas"),
        *_fields(c_int64, "gaps", "ampere_turns"),
        *_fields(c_double, "density_step", "first_temperature", "temperature_step"),
        # The address of the running trials' parameters, each of them a `NumberEach`, and their number
        *_fields(c_int64, "parameters", "parameter_count"),
        # The addresses of the next trial's rows and of the next row of a history, and the bytes from row to row
        *_fields(c_int64, "next_parameters", "next_results", "history"),
        *_fields(c_int64, "parameters_stride", "results_stride", "history_stride"),
        # The run
        *_fields(c_int64, "unstarted", "unfinished", "rounds_between_pauses"),
        ("tolerance", c_double),
    )


# For annotations: the `Work` as one lane sees it, and a row of parameters, of one lane or of all.
Trial: TypeAlias = Work
Parameters: TypeAlias = Any
