"""Kinds of quantity as a message names them: "a pressure", «тиск»."""

from dataclasses import dataclass

from stdcalc.messages import DEFAULT_LANGUAGE, Catalogue
from stdcalc.units.dimension import Dimension
from stdcalc.units.printing import unit_text
from stdcalc.units.unit import Unit, coherent_unit

_TEXTS = Catalogue.beside(__file__)

_NAMED_KINDS = {
    "m": _TEXTS.error("kind.length"),
    "m^2": _TEXTS.error("kind.area"),
    "m^3": _TEXTS.error("kind.volume"),
    "kg": _TEXTS.error("kind.mass"),
    "s": _TEXTS.error("kind.time"),
    "A": _TEXTS.error("kind.current"),
    "K": _TEXTS.error("kind.temperature"),
    "mol": _TEXTS.error("kind.amount"),
    "cycle": _TEXTS.error("kind.cycles"),
    "rev": _TEXTS.error("kind.revolutions"),
    "N": _TEXTS.error("kind.force"),
    "Pa": _TEXTS.error("kind.pressure"),
    "V": _TEXTS.error("kind.voltage"),
    "ohm": _TEXTS.error("kind.resistance"),
    "": _TEXTS.error("kind.plain"),
}


@dataclass(frozen=True)
class Kind:
    """A message that names a dimension, in the nominative. One without a name of its own goes by `unit`."""

    unit: Unit

    @property
    def is_named(self) -> bool:
        return str(coherent_unit(self.unit.dimension)) in _NAMED_KINDS

    def say(self, language: str) -> str:
        if self.is_named:
            return _NAMED_KINDS[str(coherent_unit(self.unit.dimension))].say(language)
        # English errors give the unit as one would type it.
        unit = str(self.unit) if language == DEFAULT_LANGUAGE else unit_text(self.unit, language)
        return _TEXTS.error("kind.other", unit=unit).say(language)

    def __str__(self) -> str:
        return self.say(DEFAULT_LANGUAGE)


def kind_of(dimension: Dimension, familiar: Unit | None = None) -> Kind:
    """A dimension as an error names it. One without a name goes by its `familiar` unit, or else by base units."""
    return Kind(familiar or coherent_unit(dimension))
