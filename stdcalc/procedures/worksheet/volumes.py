"""Normal and standard volumes of gas. They have the dimension of any volume, but stand for an amount of gas."""

from stdcalc.extension import Unit, Word, in_force, parse_unit
from stdcalc.extension.formulas import Constant, walk
from stdcalc.procedures.worksheet.desk import Desk, Result
from stdcalc.procedures.worksheet.texts import TEXTS


class Volumes:
    """Until it has met a standard volume it searches nothing, which spares most worksheets the time."""

    def __init__(self, desk: Desk) -> None:
        self._desk = desk
        self._has_met_standard = _has_standard([value.unit for value in desk.known.values()])

    def follow(self, result: Result, text: Word) -> None:
        """Volumes at different conditions may meet only where a pressure or a temperature is there to convert them."""
        constants = [node for tree in result.trees for node in walk(tree) if isinstance(node, Constant)]
        is_in_constant = _has_standard([parse_unit(node.unit) for node in constants])
        if result.value.unit.reference_temperature or (is_in_constant and in_force("standard-volume-constant")):
            self._has_met_standard = True
        if not self._has_met_standard:
            return
        units = [*self._desk.units_behind(*result.trees), result.value.unit]
        standard = [unit for unit in units if unit.reference_temperature]
        for other in units:
            for unit in standard:
                is_alike = other.dimension == unit.dimension or other.reference_temperature
                if not is_alike or other.reference_temperature == unit.reference_temperature:
                    continue
                needed = "K" if other.reference_temperature else "Pa"
                if not _has_kind(units, needed, "kg/m^3"):
                    key = "standard-volumes-differ" if other.reference_temperature else "standard-and-actual"
                    raise text.refusal(TEXTS.error(key, first=str(unit), second=str(other)))

    def is_taken_as_actual(self, result: Result) -> bool:
        """Whether a standard volume gives a result, such as a velocity, and is not brought to the working pressure."""
        if not self._has_met_standard or result.value.unit.reference_temperature or not result.value.dimension:
            return False
        units = self._desk.units_behind(*result.trees)
        return _has_standard(units) and not _has_kind(units, "Pa", "kg/m^3")


def _has_standard(units: list[Unit]) -> bool:
    return any(unit.reference_temperature for unit in units)


def _has_kind(units: list[Unit], *kinds: str) -> bool:
    return any(unit.dimension == parse_unit(kind).dimension for unit in units for kind in kinds)
