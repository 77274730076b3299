"""The catalogue of the table reader."""

from stdcalc.messages import Catalogue

TEXTS = Catalogue.beside(__file__)
