"""The words of `response-time`, and the places in the paper that it cites."""

from stdcalc.extension import Catalogue
from stdcalc.papers import TIMOFEEV
from stdcalc.procedures.common.extremes.extremes import EXTREME_TEXTS
from stdcalc.procedures.common.ring.inputs import RING_TEXTS

TEXTS = EXTREME_TEXTS + RING_TEXTS + Catalogue.beside(__file__)

SOLENOID = TIMOFEEV.passage("solenoid")
CHAMBER = TIMOFEEV.passage("chamber")
ORIFICE = TIMOFEEV.passage("orifice")
BODY = TIMOFEEV.passage("body")
