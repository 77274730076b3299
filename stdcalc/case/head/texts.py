"""The catalogue of a case's top-level keys."""

from stdcalc.messages import Catalogue

TEXTS = Catalogue.beside(__file__)
