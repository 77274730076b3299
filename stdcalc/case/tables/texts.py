"""The catalogue of the table reader."""

from collections.abc import Iterable

from stdcalc.errors import CaseError, Place, quoted, refusal, suggestion
from stdcalc.messages import Catalogue

TEXTS = Catalogue.beside(__file__)


def unknown_column(place: Place, name: str, known: Iterable[str]) -> CaseError:
    return refusal(place, TEXTS.error("unknown-column", name=quoted(name), advice=suggestion(name, known)))
