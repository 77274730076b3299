"""The catalogue of this procedure."""

from stdcalc.extension import Catalogue

TEXTS = Catalogue.beside(__file__)
