"""The squeeze of an O-ring, its contact stress, and its friction."""

from stdcalc.extension import EXTENSION, Sheet, Value
from stdcalc.extension.functions import PI, constant, ln, maximum, minimum, sqrt, where
from stdcalc.papers import TIMOFEEV
from stdcalc.procedures.common.ring.inputs import RING_TEXTS, Ring

RING_MODEL = TIMOFEEV.passage("o-ring")
# From this temperature up the rubber recovers fully.
WARM = constant(292.05, "K")
# The slack lets 4 mm pass when it is typed in another unit.
_THICKEST_THIN_CORD = 4e-3 * (1 + 1e-12)


def squeeze_of_ring(sheet: Sheet, ring: Ring) -> Value:
    sheet.read(ring.ring_diameter, "mm")
    cord = sheet.read(ring.cord_diameter, "mm")
    groove = sheet.read(ring.groove_diameter, "mm")
    sliding = sheet.read(ring.sliding_diameter, "mm")

    gland = sheet.step("gland_height", abs(sliding - groove) / 2, RING_MODEL)
    sheet.model.valid_while(gland > 0, ring.sliding_diameter, RING_TEXTS.error("no-gland"))
    stretch = sheet.step("stretch", maximum(seat_over_ring(sheet, ring), 1), RING_MODEL)
    factor = 0.21 if cord.si <= _THICKEST_THIN_CORD else 0.31
    c = sheet.computed("section_factor", factor, RING_MODEL, "section-factor", [cord])
    sheet.model.valid_while(stretch < (1 + c) / c, ring.ring_diameter, RING_TEXTS.error("stretched-to-nothing"))
    height = sheet.step("ring_height", cord * sqrt((1 + c) / stretch - c), RING_MODEL)
    return sheet.step("squeeze", (height - gland) / height, RING_MODEL)


def seat_over_ring(sheet: Sheet, ring: Ring) -> Value:
    """The mean diameter of the seated ring over that of the free one; below 1 the ring is loose."""
    cord = sheet.read(ring.cord_diameter)
    seat = minimum(sheet.read(ring.groove_diameter), sheet.read(ring.sliding_diameter))
    return (seat + cord) / (sheet.read(ring.ring_diameter) + cord)


def contact_stress(sheet: Sheet, ring: Ring, squeeze: Value) -> Value:
    hardness = sheet.read(ring.hardness)
    compliance = 7.5e-4 * hardness * ln(hardness) + 16.8 / ln(hardness) - 3.99
    modulus = sheet.step("modulus", constant(1, "MPa") / compliance, RING_MODEL, "MPa")
    recovery = _elastic_recovery(sheet, ring)
    if squeeze.nominal <= 0:
        sheet.notice("no-contact", fails=True)
    stress = where(squeeze > 0, 1.25 * modulus * abs(ln(1 - squeeze)) * recovery, 0)
    return sheet.step("contact_stress", stress, RING_MODEL.corrected("no-contact"), "MPa")


def _elastic_recovery(sheet: Sheet, ring: Ring) -> Value:
    temperature = sheet.read(ring.temperature, "K")
    if ring.measured_recovery:
        return sheet.step("recovery", sheet.read(ring.measured_recovery), EXTENSION)
    kelvins = sheet.step("kelvins", temperature / constant(1, "K"), RING_MODEL)
    cold = 269.4 + 0.6143 * kelvins - 24.844 * sqrt(kelvins) - 115968 * kelvins**-1.5
    return sheet.step("recovery", where(temperature < WARM, cold, 1), RING_MODEL)


def pressure_transfer(sheet: Sheet, ring: Ring) -> Value:
    poisson = sheet.read(ring.poisson)
    return sheet.step("pressure_transfer", poisson / (1 - poisson), RING_MODEL)


def contact_load(sheet: Sheet, ring: Ring, stress: Value, transfer: Value, pressure: Value, width: Value) -> Value:
    """The force with which the ring presses on the sliding surface; times a coefficient, it is the friction."""
    return (stress + transfer * pressure) * PI * sheet.read(ring.sliding_diameter) * width
