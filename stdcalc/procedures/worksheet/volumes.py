"""Normal and standard volumes of gas. They have the dimension of any volume, but stand for an amount of gas."""

from stdcalc.extension import Unit, Word, parse_unit
from stdcalc.procedures.worksheet.desk import Desk, Result
from stdcalc.procedures.worksheet.texts import TEXTS


def refuse_mixed_conditions(desk: Desk, result: Result, text: Word) -> None:
    """Volumes at different conditions may meet only in a formula that has the pressure or temperature to convert."""
    if not _may_have_standard_volume(desk, result):
        return
    units = [*desk.units_behind(*result.trees), result.value.unit]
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


def _may_have_standard_volume(desk: Desk, result: Result) -> bool:
    """A quick look, which spares most worksheets the search."""
    values = [result.value, *desk.known.values()]
    return any(value.unit.reference_temperature for value in values)


def is_taken_as_actual(desk: Desk, result: Result) -> bool:
    """Whether a standard volume gives a result, such as a velocity, without being brought to the working pressure."""
    if result.value.unit.reference_temperature or not result.value.dimension:
        return False
    units = desk.units_behind(*result.trees) if _may_have_standard_volume(desk, result) else []
    return any(unit.reference_temperature for unit in units) and not _has_kind(units, "Pa", "kg/m^3")


def _has_kind(units: list[Unit], *kinds: str) -> bool:
    return any(unit.dimension == parse_unit(kind).dimension for unit in units for kind in kinds)
