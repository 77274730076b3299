"""Which quantity a column or a row of a wide sheet holds."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from stdcalc.case.tables.columns import Request
from stdcalc.case.tables.headers import Header, folded, header_of, known_unit, unit_identity
from stdcalc.case.tables.rows.words import is_only_a_summary_word
from stdcalc.units import Unit
from stdcalc.units.parsing import WrittenUnit


@dataclass(frozen=True)
class Parameter:
    """`key` is that of the procedure's column; it is empty for a quantity under another name.

    One that `is_stray` stands in a single row among the units, and is never the sheet's own quantity.
    """

    key: str
    header: Header
    is_stray: bool = False

    @property
    def identity(self) -> tuple[str, WrittenUnit | None]:
        name = self.key or folded(self.header.name)
        return name, unit_identity(self.header.unit) if self.header.unit else None


class ParameterNames:
    """Knows the names of the measured columns that a procedure asks for."""

    def __init__(self, request: Request) -> None:
        keys = [column.key for column in request.measured]
        chosen = {key: name for key, name in request.chosen.items() if key in keys}
        self._request = Request(request.measured, replace(request.options, columns=chosen, ignore=()))
        self.names = [*chosen.values(), *(name for each in request.measured for name in (each.key, *each.aliases))]

    def key_of(self, text: str) -> str:
        return next(iter(self._request.match([text])), "")

    def parameter_in(self, labels: Sequence[str]) -> Parameter | None:
        """The nearest label that has a known name or a unit. The unit may stand in a label of its own."""
        units = [label for label in labels if is_bare_unit(label) and not self.key_of(label)]
        names = [label for label in labels if label and label not in units]
        for name in names:
            if self.key_of(name) or header_of(0, name).has_known_unit:
                return self._with_unit(name, units)
        return self._with_unit(next(iter(names), ""), units) if units else None

    def _with_unit(self, name: str, units: list[str]) -> Parameter:
        header = header_of(0, name)
        key = self.key_of(name)
        own = _unit_of(header)
        if own:
            # Below a heading that has its unit, `A` or `min` names a column.
            units = [unit for unit in units if len(unit) > 1 and not is_only_a_summary_word(unit)]
        if not units:
            return Parameter(key, header)
        stated = header_of(0, f"{header.name if own else name} [{_unbracketed(units[0])}]")
        unit = _unit_of(stated)
        if own and unit and unit.dimension != own.dimension:
            return Parameter("", header_of(0, f"[{stated.unit}]"))
        return Parameter(key, stated)


def is_bare_unit(text: str) -> bool:
    plain = _unbracketed(text)
    return any(character.isalpha() or character == "%" for character in plain) and known_unit(plain) is not None


def _unbracketed(text: str) -> str:
    return text[1:-1] if text[:1] + text[-1:] in ("[]", "()") else text


def _unit_of(header: Header) -> Unit | None:
    return known_unit(header.unit) if header.unit else None
