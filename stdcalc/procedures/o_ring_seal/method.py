"""From the sizes of a ring to the pressure that it holds."""

from stdcalc.extension import EXTENSION, Case, Sheet, Trials, Value, scatters, simulate
from stdcalc.extension.functions import where
from stdcalc.procedures.common.extremes.exact import name_exact_inputs
from stdcalc.procedures.common.extremes.extremes import Production
from stdcalc.procedures.common.ring.method import (
    RING_MODEL,
    contact_load,
    contact_stress,
    pressure_transfer,
    squeeze_of_ring,
)
from stdcalc.procedures.o_ring_seal.checks import check_seal
from stdcalc.procedures.o_ring_seal.figures import draw_section
from stdcalc.procedures.o_ring_seal.inputs import ORingSeal


def run(sheet: Sheet, case: Case[ORingSeal]) -> None:
    seal = case.inputs
    sheet.assume("new-ring")

    sheet.section("geometry")
    squeeze = squeeze_of_ring(sheet, seal)
    draw_section(sheet, seal)

    sheet.section("tightness")
    stress = contact_stress(sheet, seal, squeeze)
    transfer = pressure_transfer(sheet, seal)
    allowed = sheet.step("allowed_pressure", stress / (1 - transfer), RING_MODEL)
    if seal.pressure:
        sheet.require(allowed, ">=", sheet.read(seal.pressure, "MPa"))
    outputs = [allowed]
    if seal.friction_coefficient:
        outputs.append(_friction_force(sheet, seal, squeeze, stress, transfer))

    check_seal(sheet, Production(case), seal, squeeze, transfer, allowed)

    nominal_answer = sheet.text("answer", allowed=allowed, squeeze=squeeze)
    if scatters(sheet):
        sentence, results = simulate(sheet, case, Trials(outputs), sheet.read(seal.confidence))
        sizes = [seal.ring_diameter, seal.cord_diameter, seal.groove_diameter, seal.sliding_diameter]
        name_exact_inputs(sheet, [*sizes, seal.hardness])
        sheet.answer([nominal_answer, sentence], *outputs, *results)
    else:
        sheet.answer(nominal_answer, *outputs)


def _friction_force(sheet: Sheet, seal: ORingSeal, squeeze: Value, stress: Value, transfer: Value) -> Value:
    """The paper mentions a model of the friction and does not give it."""
    assert seal.friction_coefficient and seal.contact_width and seal.pressure
    coefficient = sheet.read(seal.friction_coefficient)
    width = sheet.read(seal.contact_width, "mm")
    load = contact_load(sheet, seal, stress, transfer, sheet.read(seal.pressure), width)
    return sheet.step("friction_force", where(squeeze > 0, coefficient * load, 0), EXTENSION, "N")
