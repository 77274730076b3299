"""The published sources."""

from stdcalc.sheet.sources import Paper
from stdcalc.texts import Catalogue

PAPER_TEXTS = Catalogue.beside(__file__)

CESPEDES = Paper("cespedes")
FATEEVA = Paper("fateeva")
RYKUNICH_DAMAGE = Paper("rykunich-damage")
RYKUNICH_RESERVE = Paper("rykunich-reserve")
TIMOFEEV = Paper("timofeev")
