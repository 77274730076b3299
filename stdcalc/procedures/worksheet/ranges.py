"""The two ends between which a root is sought, or a plot is drawn."""

from dataclasses import dataclass

from stdcalc.extension import ONE, Unit, Word, quoted
from stdcalc.extension.formulas import kind_of
from stdcalc.procedures.worksheet.desk import Desk, written_unit
from stdcalc.procedures.worksheet.texts import TEXTS


@dataclass(frozen=True)
class Range:
    """The ends are in SI units, and are shown in `unit`."""

    low: float
    high: float
    unit: Unit


def read_range(desk: Desk, first: Word, second: Word, like: Unit | None) -> Range:
    """The range has the unit `like`, or else that of its ends. A bare 0 fits any unit but °C."""
    ends = {written: desk.quantity(written) for written in (first, second)}
    units = [written_unit(end) for end in ends.values()]
    unit = next((each for each in units if each != ONE), ONE) if like is None else like
    for (written, end), own in zip(ends.items(), units, strict=True):
        found = quoted(written.word)
        if own == ONE and end.si == 0 and not unit.offset:
            continue
        if own == ONE and (unit.dimension or unit.factor != 1):
            raise written.refusal(TEXTS.error("end-without-unit", found=found, unit=str(unit)))
        if own.dimension != unit.dimension:
            needed = kind_of(unit.dimension, unit)
            raise written.refusal(
                TEXTS.error("end-of-other-kind", found=found, kind=kind_of(own.dimension), needed=needed)
            )
    low, high = sorted(float(end.si) for end in ends.values())
    if not 0 < high - low < float("inf"):
        raise second.refusal(TEXTS.error("empty-range"))
    return Range(low, high, unit)
