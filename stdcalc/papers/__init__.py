"""The published sources."""

from stdcalc.messages import Catalogue
from stdcalc.sheet.sources import Paper

PAPER_TEXTS = Catalogue.beside(__file__)

CESPEDES = Paper("cespedes")
FATEEVA = Paper("fateeva")
RYKUNICH_DAMAGE = Paper("rykunich-damage")
RYKUNICH_RESERVE = Paper("rykunich-reserve")
TIMOFEEV = Paper("timofeev")
