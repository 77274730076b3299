"""The inputs of `seat-leakage`."""

from collections.abc import Iterator
from typing import Annotated

from stdcalc.extension import (
    Catalogue,
    Confidence,
    Factor,
    Inputs,
    Length,
    Name,
    Number,
    Pressure,
    Problem,
    Temperature,
    default,
    measure,
)
from stdcalc.procedures.common.extremes.extremes import EXTREME_TEXTS

TEXTS = EXTREME_TEXTS + Catalogue.beside(__file__)

LEAKAGE_UNITS = {"mass_leakage": "kg/s", "throughput": "Pa*m^3/s", "volume_leakage": "cm^3/s"}


class SeatLeakage(Inputs):
    sealing_force: Annotated[Number, measure("N", scatters=True)]
    radius_high: Length
    radius_low: Length
    pressure_high: Pressure
    pressure_low: Annotated[Number, measure("MPa", at_least=0, scatters=True)]
    temperature: Temperature
    gas: Name | None = None
    gas_constant: Annotated[Number, measure("J/(kg*K)", scatters=True)] | None = None
    viscosity: Annotated[Number, measure("Pa*s", scatters=True)] | None = None
    roughness: Annotated[Number, measure("µm", scatters=True)]
    asperity_radius: Annotated[Number, measure("µm", scatters=True)]
    curve_b: Factor
    curve_nu: Annotated[Number, measure("", above=1, scatters=True)]
    modulus: Pressure
    poisson: Annotated[Number, measure("", at_most=0.5, scatters=True)]
    yield_strength: Pressure
    stress_factor: Factor
    allowed_leakage: Annotated[Number, measure(*LEAKAGE_UNITS.values(), at_least=0, scatters=True)] | None = None
    confidence: Confidence = default("0.95")

    def check(self) -> Iterator[Problem]:
        if self.gas:
            yield from self.forbids("gas_constant", "viscosity", reason=TEXTS.error("with-named-gas"))
        else:
            yield from self.needs("gas_constant", "viscosity", reason=TEXTS.error("unless-named-gas"))
