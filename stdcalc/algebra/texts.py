"""The catalogue of this package."""

from stdcalc.messages import Catalogue

TEXTS = Catalogue.beside(__file__)
