"""The friction of O-rings as a part of a body's own, so that the rings' scatter reaches the valve's times."""

from dataclasses import dataclass

from stdcalc.extension import EXTENSION, Sheet, Value
from stdcalc.extension.functions import total, where
from stdcalc.procedures.common.extremes.extremes import Production
from stdcalc.procedures.common.ring.checks import check_ring
from stdcalc.procedures.common.ring.method import contact_load, contact_stress, pressure_transfer, squeeze_of_ring
from stdcalc.procedures.response_time.blocks import Body, Seal
from stdcalc.procedures.response_time.texts import TEXTS


@dataclass(frozen=True)
class Friction:
    static: Value
    sliding: Value


def friction_with_seals(sheet: Sheet, body: Body) -> Friction:
    """`sheet` is the body's part."""
    sheet.assume("steady-friction")
    rings = [_friction_of_seal(_seal_part(sheet, number), seal) for number, seal in enumerate(body.seals or (), 1)]
    static = total([sheet.read(body.static_friction), *(ring.static for ring in rings)])
    sliding = total([sheet.read(body.sliding_friction), *(ring.sliding for ring in rings)])
    return Friction(
        static=sheet.step("total_static_friction", static, EXTENSION, "N"),
        sliding=sheet.step("total_sliding_friction", sliding, EXTENSION, "N"),
    )


def check_seals(sheet: Sheet, production: Production, name: str, body: Body) -> None:
    for number, seal in enumerate(body.seals or (), 1):
        check_ring(_seal_part(sheet, number), production, seal, sheet.results[f"{name}.seal{number}.squeeze"])


def _seal_part(sheet: Sheet, number: int) -> Sheet:
    assert sheet.label
    label = sheet.text("seal", body=sheet.label, number=number)
    return sheet.part(f"seal{number}", label, f"{sheet.mark}.{number}")


def _friction_of_seal(sheet: Sheet, seal: Seal) -> Friction:
    squeeze = squeeze_of_ring(sheet, seal)
    stress = contact_stress(sheet, seal, squeeze)
    transfer = pressure_transfer(sheet, seal)
    pressure = sheet.read(seal.pressure, "MPa", "sealed_pressure")
    load = contact_load(sheet, seal, stress, transfer, pressure, sheet.read(seal.contact_width, "mm"))
    coefficient = sheet.read(seal.friction_coefficient)
    sliding = sheet.step("friction_force", where(squeeze > 0, coefficient * load, 0), EXTENSION, "N")
    if not seal.static_friction_coefficient:
        return Friction(static=sliding, sliding=sliding)
    at_rest = sheet.read(seal.static_friction_coefficient)
    cause = TEXTS.error("static-below-sliding")
    sheet.model.valid_while(at_rest >= coefficient, seal.static_friction_coefficient, cause)
    return Friction(static=sheet.step("breakaway_force", sliding * at_rest / coefficient, EXTENSION), sliding=sliding)
