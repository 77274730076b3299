"""The unit of a column of numbers."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import reduce

from stdcalc.case.tables.headers import Header, header_of
from stdcalc.case.tables.texts import TEXTS
from stdcalc.case.texts import TypedUnit, either
from stdcalc.corrections import in_force
from stdcalc.errors import UnplacedError, quoted
from stdcalc.units import ONE, Unit, as_rate_of_cycling, kind_of
from stdcalc.units.numbers import normalise
from stdcalc.units.parsing import WrittenUnit, parse_written_unit

# As in `Q·10³, m³/s` or `Life (x1000), h`. Printed tables use it for thousandths as often as for thousands.
_FACTOR_IN_NAME = re.compile(
    r"(?<![\d.,])10\^[-+]?\d|(?:\*|(?<!\w)[xх]) ?10{2,}(?!\w)|\b(?:thousands?|millions?|тис|тыс|млн)\b", re.IGNORECASE
)


def column_unit(key: str, header: Header, kinds: Sequence[Unit], implied: str, language: str) -> WrittenUnit:
    """The heading's unit, which must be of one of the `kinds`. `implied` stands in where the heading has none."""
    _refuse_factor_in_name(header)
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


def _refuse_factor_in_name(header: Header) -> None:
    """A unit from the option `units` is the case's word on the whole heading, its factor included."""
    typed = header_of(header.index, header.text)
    factor = _FACTOR_IN_NAME.search(normalise(typed.name))
    if factor and typed.has_known_unit and in_force("factor-in-heading"):
        raise UnplacedError(TEXTS.error("column.factor-in-name", name=quoted(typed.name), unit=str(typed.unit)))
