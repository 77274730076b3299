"""The inputs that describe an O-ring and its gland."""

from typing import Annotated

from stdcalc.extension import Catalogue, Inputs, Length, Name, Number, measure

RING_TEXTS = Catalogue.beside(__file__)


class Ring(Inputs):
    ring_diameter: Length
    cord_diameter: Annotated[Number, measure("mm", at_least=2, at_most=7, scatters=True)]
    groove_diameter: Length
    sliding_diameter: Length
    hardness: Annotated[Number, measure("", at_least=30, at_most=95, scatters=True)]
    poisson: Annotated[Number, measure("", below=0.5, scatters=True)]
    temperature: Annotated[Number, measure("K", at_least=207, scatters=True)]
    rubber: Name | None = None
    measured_recovery: Annotated[Number, measure("", at_most=1, scatters=True)] | None = None
