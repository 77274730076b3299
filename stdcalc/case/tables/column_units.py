"""The unit of a column of numbers."""

from collections.abc import Sequence
from dataclasses import replace
from functools import reduce

from stdcalc.case.tables.headers import Header
from stdcalc.case.tables.texts import TEXTS
from stdcalc.case.texts import TypedUnit, either
from stdcalc.errors import UnplacedError
from stdcalc.units import ONE, Unit, as_rate_of_cycling, kind_of
from stdcalc.units.parsing import WrittenUnit, parse_written_unit


def column_unit(key: str, header: Header, kinds: Sequence[Unit], implied: str, language: str) -> WrittenUnit:
    """The heading's unit, which must be of one of the `kinds`. `implied` stands in where the heading has none."""
    is_plain = list(kinds) == [ONE]
    text = header.unit
    if text is None and not implied and not is_plain:
        text = header.unit_in_name or None
        if text is None:
            example = TypedUnit(kinds[0], str(kinds[0]) or "1") if kinds else "1"
            raise UnplacedError(TEXTS.error("column.no-unit", name=header.name or key, unit=example, key=key))
    written = parse_written_unit(text or implied, language)
    written = replace(written, unit=reduce(as_rate_of_cycling, kinds, written.unit))
    if kinds and all(written.unit.dimension != unit.dimension for unit in kinds):
        needed = either([kind_of(unit.dimension) for unit in kinds])
        raise UnplacedError(TEXTS.error("column.wrong-kind", kind=kind_of(written.unit.dimension), needed=needed))
    if kinds and all(written.unit.measures_otherwise_than(unit) for unit in kinds):
        raise UnplacedError(TEXTS.error("column.unlike-case", unit=TypedUnit(written.unit), other=TypedUnit(kinds[0])))
    if is_plain and written.unit.factor != 1:
        raise UnplacedError(TEXTS.error("column.scaled-beside-bare", unit=TypedUnit(written.unit)))
    return written
