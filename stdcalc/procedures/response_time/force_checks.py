"""Whether the times rest on a force of pressure or of friction that the case has left out."""

import math

import numpy as np

from stdcalc.extension import Sheet
from stdcalc.models.arrays import Floats
from stdcalc.models.valve import layout as at
from stdcalc.procedures.response_time.inputs import ResponseTime
from stdcalc.procedures.response_time.solving import results_of_one
from stdcalc.procedures.response_time.valve import Valve
from stdcalc.procedures.response_time.variations import Variations

_ATMOSPHERE = 101_325.0
_FACE_IMBALANCE = 1e-3
# A pressure above this share of another is the same one, read as gauge for absolute.
_SAME_PRESSURE = 0.95


def check_forces(sheet: Sheet, variations: Variations, inputs: ResponseTime, valve: Valve) -> None:
    _check_faces(sheet, variations, valve)
    _check_seats(variations, valve)
    _check_sealed_pressures(variations, inputs, valve)


def _check_faces(sheet: Sheet, variations: Variations, valve: Valve) -> None:
    """A body has as much area forward as back. What is missing gets the least pressure that it could well have."""
    wiring = valve.wiring
    row = valve.row
    areas = _face_areas(valve)
    unbalanced = []
    for body, name in enumerate(valve.bodies):
        is_own = wiring.face_links[:, at.FACE_BODY] == body
        excess = np.sum(wiring.face_links[is_own, at.FACE_SIGN] * areas[is_own])
        if abs(excess) > _FACE_IMBALANCE * areas[is_own].sum():
            untouched = set(range(wiring.spaces)) - set(wiring.face_links[is_own, at.FACE_SPACE])
            pressures = [valve.pressures[space] for space in untouched]
            row[at.body_at(body) + at.PRELOAD] += excess * min(pressures, default=_ATMOSPHERE)
            unbalanced.append(name)
        if not is_own.any() and body in wiring.orifice_links[:, at.SEAT_BODY]:
            sheet.notice("no-faces", beside_verdict=True, body=name)
    if unbalanced:
        variations.check("missing-face", results_of_one(wiring, row), bodies=unbalanced)


def _face_areas(valve: Valve) -> Floats:
    return valve.row[at.orifice_at(valve.wiring, valve.wiring.orifices) :][: valve.wiring.faces]


def _check_seats(variations: Variations, valve: Valve) -> None:
    """A body covers its seat, so its faces are at least as large. What they lack is taken to press the seat shut."""
    wiring = valve.wiring
    row = valve.row
    narrow = []
    for orifice, link in enumerate(wiring.orifice_links):
        body = link[at.SEAT_BODY]
        is_own = wiring.face_links[:, at.FACE_BODY] == body
        if not is_own.any():
            continue
        sides = [is_own & (wiring.face_links[:, at.FACE_SIGN] == sign) for sign in (1, -1)]
        covered = max(_face_areas(valve)[side].sum() for side in sides)
        seat = math.pi * row[at.orifice_at(wiring, orifice) + at.DIAMETER] ** 2 / 4
        if seat > (1 + _FACE_IMBALANCE) * covered:
            drop = abs(valve.pressures[link[at.FROM_SPACE]] - valve.pressures[link[at.TO_SPACE]])
            row[at.body_at(body) + at.PRELOAD] += (-1 if link[at.SEAT_CLOSES] else 1) * drop * (seat - covered)
            narrow.append(list(valve.bodies)[body])
    if narrow:
        variations.check("narrow-faces", results_of_one(wiring, row), bodies=list(dict.fromkeys(narrow)))


def _check_sealed_pressures(variations: Variations, inputs: ResponseTime, valve: Valve) -> None:
    """A ring's friction grows with its pressure, which may well be the highest one on its body."""
    row = valve.row
    understated = []
    for number, (name, body) in enumerate(inputs.bodies.items()):
        spaces = [inputs.space_names.index(face.space.word) for face in body.faces or ()]
        highest = max((valve.pressures[space] for space in spaces), default=0.0)
        for seal in body.seals or ():
            if seal.pressure.si < _SAME_PRESSURE * highest:
                transfer = seal.poisson.si / (1 - seal.poisson.si)
                contact = math.pi * seal.sliding_diameter.si * seal.contact_width.si
                added_load = transfer * (highest - seal.pressure.si) * contact
                at_rest = seal.static_friction_coefficient or seal.friction_coefficient
                row[at.body_at(number) + at.STATIC_FRICTION] += at_rest.si * added_load
                row[at.body_at(number) + at.SLIDING_FRICTION] += seal.friction_coefficient.si * added_load
                understated.append(name)
    if understated:
        variations.check("seal-pressure", results_of_one(valve.wiring, row), bodies=list(dict.fromkeys(understated)))
