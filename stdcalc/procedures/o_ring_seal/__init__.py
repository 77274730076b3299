"""The pressure that an O-ring holds, and how production scatter moves it (Timofeev)."""

from collections.abc import Iterator
from typing import Annotated

from stdcalc.extension import (
    EXTENSION,
    Case,
    Catalogue,
    Confidence,
    Factor,
    Inputs,
    Length,
    Number,
    Pressure,
    Problem,
    Procedure,
    Sheet,
    Study,
    Value,
    default,
    measure,
    scatters,
    shipped,
    simulate,
)
from stdcalc.extension.functions import PI, constant, ln, maximum, minimum, sqrt, where
from stdcalc.papers import TIMOFEEV

_MODEL = TIMOFEEV.passage("o-ring")
_WARM = constant(292.05, "K")
# Our own marks for a likely slip; the source states no ranges.
_HEAVY_SQUEEZE, _HOT_KELVINS, _NEARLY_INCOMPRESSIBLE = 0.4, 373.15, 0.49


class ORingSeal(Inputs):
    ring_diameter: Length
    cord_diameter: Annotated[Number, measure("mm", at_least=2, at_most=7, scatters=True)]
    groove_diameter: Length
    sliding_diameter: Length
    hardness: Annotated[Number, measure("", at_least=30, at_most=95, scatters=True)]
    poisson: Annotated[Number, measure("", below=0.5, scatters=True)]
    temperature: Annotated[Number, measure("K", at_least=207, scatters=True)]
    pressure: Pressure | None = None
    friction_coefficient: Factor | None = None
    contact_width: Length | None = None
    confidence: Confidence = default("0.95")

    def check(self) -> Iterator[Problem]:
        if self.friction_coefficient or self.contact_width:
            yield from self.needs("friction_coefficient", "contact_width", "pressure", reason="for the friction force")


def squeeze_of_ring(sheet: Sheet, inputs: ORingSeal) -> Value:
    given = (inputs.ring_diameter, inputs.cord_diameter, inputs.groove_diameter, inputs.sliding_diameter)
    ring, cord, groove, sliding = (sheet.read(each, "mm") for each in given)
    height = sheet.step("gland_height", abs(sliding - groove) / 2, _MODEL)
    sheet.model.valid_while(
        height > 0, inputs.sliding_diameter, "equals the groove diameter, which leaves no room for the ring"
    )
    fit = (minimum(groove, sliding) + cord) / (ring + cord)
    stretch = sheet.step("stretch", maximum(fit, 1), _MODEL)
    if fit.nominal < 1:
        sheet.notice("loose-ring")
    c = sheet.computed(
        "section_factor", 0.21 if cord.si <= 4e-3 * (1 + 1e-12) else 0.31, _MODEL, "section-factor", [cord]
    )
    sheet.model.valid_while(
        stretch < (1 + c) / c, inputs.ring_diameter, "the ring would be stretched to nothing; check the diameters"
    )
    section = sheet.step("ring_height", cord * sqrt((1 + c) / stretch - c), _MODEL)
    return sheet.step("squeeze", (section - height) / section, _MODEL)


def contact_stress(sheet: Sheet, inputs: ORingSeal, squeeze: Value) -> Value:
    hardness, temperature = sheet.read(inputs.hardness), sheet.read(inputs.temperature, "K")
    compliance = 7.5e-4 * hardness * ln(hardness) + 16.8 / ln(hardness) - 3.99
    modulus = sheet.step("modulus", constant(1, "MPa") / compliance, _MODEL, "MPa")
    t = sheet.step("kelvins", temperature / constant(1, "K"), _MODEL)
    cold = 269.4 + 0.6143 * t - 24.844 * sqrt(t) - 115968 * t**-1.5
    recovery = sheet.step("recovery", where(temperature < _WARM, cold, 1), _MODEL)
    if temperature.nominal < _WARM or inputs.temperature.scatter:
        sheet.notice("one-rubber")
    if temperature.si > _HOT_KELVINS:
        sheet.notice("hot-ring")
    if squeeze.nominal > _HEAVY_SQUEEZE:
        sheet.notice("heavy-squeeze", squeeze=squeeze)
    if squeeze.nominal <= 0:
        sheet.notice("no-contact", fails=True)
    stress = where(squeeze > 0, 1.25 * modulus * abs(ln(1 - squeeze)) * recovery, 0)
    return sheet.step("contact_stress", stress, _MODEL.corrected("no-contact"), "MPa")


def run(sheet: Sheet, case: Case[ORingSeal]) -> None:
    inputs = case.inputs
    sheet.assume("new-ring")
    sheet.section("geometry")
    squeeze = squeeze_of_ring(sheet, inputs)
    sheet.section("tightness")
    stress, poisson = contact_stress(sheet, inputs, squeeze), sheet.read(inputs.poisson)
    transfer = sheet.step("pressure_transfer", poisson / (1 - poisson), _MODEL)
    if poisson.nominal > _NEARLY_INCOMPRESSIBLE:
        sheet.notice("nearly-incompressible")
    allowed = sheet.step("allowed_pressure", stress / (1 - transfer), _MODEL)
    headline = [allowed]
    if inputs.pressure:
        pressure = sheet.read(inputs.pressure, "MPa")
        sheet.require(allowed, ">=", pressure)
        if inputs.friction_coefficient and inputs.contact_width:
            friction, width = sheet.read(inputs.friction_coefficient), sheet.read(inputs.contact_width, "mm")
            force = friction * (stress + transfer * pressure) * PI * sheet.read(inputs.sliding_diameter) * width
            headline.append(sheet.step("friction_force", where(squeeze > 0, force, 0), EXTENSION, "N"))
    sentences = [sheet.text("answer", allowed=allowed, squeeze=squeeze)]
    if scatters(sheet):
        sentence, results = simulate(sheet, case, Study(list(headline)), sheet.read(inputs.confidence))
        sentences, headline = [*sentences, sentence], headline + results
    sheet.answer(sentences, *headline)


PROCEDURE = Procedure(
    inputs=ORingSeal,
    run=run,
    texts=Catalogue.beside(__file__),
    starter=shipped("cases") / "o-ring-scatter.yaml",
)
