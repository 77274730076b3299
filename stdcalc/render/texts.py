"""The catalogue of the renderers' errors."""

from stdcalc.messages import Catalogue

TEXTS = Catalogue.beside(__file__)
