"""Residual life under a life law, for one unit or a fleet."""

from stdcalc.extension import Catalogue

LIFE_TEXTS = Catalogue.beside(__file__)
