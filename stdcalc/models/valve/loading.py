"""A valve's wiring, copied into the solver's workspace."""

import ctypes

import numpy as np
from numpy.typing import NDArray

from stdcalc.models.valve import layout as at
from stdcalc.models.valve.layout import Grid, Wiring
from stdcalc.models.valve.stepping import CARRIED_WEIGHTS, STATE_WEIGHTS
from stdcalc.models.valve.workspace import LANES, NumberEach, Table, Work


def work_for(valve: Wiring) -> Work:
    """The valve's tables are not copied, and must outlive it."""
    work = Work.from_buffer(aligned_zeros(ctypes.sizeof(Work)).data)
    work.bodies = valve.bodies
    work.chambers = valve.chambers
    work.spaces = valve.spaces
    work.armature = valve.armature
    work.watched = valve.watched
    work.alternating = valve.alternating
    work.states = at.state_size(valve)
    # Each body can arrive or halt, or else start either way; and the coil can block or conduct.
    work.events = 2 * valve.bodies + 1
    for part in range(work.states):
        work.typical[part][:] = [1] * LANES
    for target, weights in ((work.state_weights, STATE_WEIGHTS), (work.carried_weights, CARRIED_WEIGHTS)):
        cells = np.frombuffer(target).reshape(len(target), -1)
        cells[: weights.shape[0], : weights.shape[1]] = weights

    _load_bodies_and_spaces(work, valve)
    _load_faces(work, valve)
    _load_orifices(work, valve)
    _load_tables(work, valve)
    return work


def aligned_zeros(size: int) -> NDArray[np.uint8]:
    """Bytes that start on a line of the processor's cache, so that the lanes of one number never straddle two."""
    line = ctypes.sizeof(NumberEach)
    memory = np.zeros(size + line, np.uint8)
    return memory[-memory.ctypes.data % line :]


def _load_bodies_and_spaces(work: Work, valve: Wiring) -> None:
    for number in range(valve.bodies):
        body = work.body[number]
        body.travel_at = at.travel_at(number)
        body.parameters_at = at.body_at(number)
        body.times_at = at.times_at(number)
    for number in range(valve.spaces):
        space = work.space[number]
        space.parameters_at = at.space_at(valve, number)
        space.mass_at = at.gas_mass_at(valve, number) if number < valve.chambers else 0


def _load_faces(work: Work, valve: Wiring) -> None:
    """The wiring lists them body by body."""
    work.faces = valve.faces
    for number, link in enumerate(valve.face_links.tolist()):
        body = work.body[link[at.FACE_BODY]]
        if not body.end_face:
            body.first_face = number
        body.end_face = number + 1
        face = work.face[number]
        face.travel_at = body.travel_at
        face.space = link[at.FACE_SPACE]
        face.sign = link[at.FACE_SIGN]
        face.area_at = at.orifice_at(valve, valve.orifices) + number
        if link[at.FACE_SWEEPS]:
            work.sweeping[work.sweepers] = number
            work.sweepers += 1


def _load_orifices(work: Work, valve: Wiring) -> None:
    for number, link in enumerate(valve.orifice_links.tolist()):
        if min(link[at.FROM_SPACE], link[at.TO_SPACE]) < valve.chambers:
            orifice = work.orifice[work.orifices]
            orifice.inlet = link[at.FROM_SPACE]
            orifice.outlet = link[at.TO_SPACE]
            orifice.seat_body = link[at.SEAT_BODY]
            orifice.closes = link[at.SEAT_CLOSES]
            orifice.parameters_at = at.orifice_at(valve, number)
            work.orifices += 1


def _load_tables(work: Work, valve: Wiring) -> None:
    work.magnet = _table(valve.magnet.grid)
    work.gaps = valve.magnet.gaps.ctypes.data
    work.ampere_turns = valve.magnet.ampere_turns.ctypes.data
    work.gas = _table(valve.gas.grid)
    work.density_step = valve.gas.density_step
    work.first_temperature = valve.gas.first_temperature
    work.temperature_step = valve.gas.temperature_step


def _table(grid: Grid) -> Table:
    assert grid.rising.flags.c_contiguous and grid.other.flags.c_contiguous
    addresses = (grid.rising.ctypes.data, grid.other.ctypes.data)
    return Table(*addresses, grid.layers, grid.rows, grid.columns, grid.first_weight)
