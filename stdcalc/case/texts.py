"""The catalogue of the case reader, and the pieces that its messages are put together from."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce

from stdcalc.errors import Cause
from stdcalc.messages import DEFAULT_LANGUAGE, Catalogue
from stdcalc.units import Unit
from stdcalc.units.printing import unit_text

TEXTS = Catalogue.beside(__file__)


@dataclass(frozen=True)
class TypedUnit:
    """A unit as a user of the language would type it."""

    unit: Unit
    english: str = ""

    def say(self, language: str) -> str:
        if language == DEFAULT_LANGUAGE:
            return self.english or str(self.unit)
        return unit_text(self.unit, language)


def either(choices: Sequence[Cause]) -> Cause:
    """A or B or C."""
    return reduce(lambda first, second: TEXTS.error("either", first=first, second=second), choices)


def both(items: Sequence[Cause]) -> Cause:
    """A and B and C."""
    return reduce(lambda first, second: TEXTS.error("both", first=first, second=second), items)
