"""Matching the quantities of a wide sheet with those that the procedure asks for."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from stdcalc.case.tables.columns import VALUE, Request
from stdcalc.case.tables.headers import Header, header_of
from stdcalc.case.tables.texts import TEXTS
from stdcalc.case.tables.wide.parameters import Parameter
from stdcalc.case.texts import both
from stdcalc.errors import Place, quoted, refusal

_MOST_NAMED = 5


@dataclass(frozen=True)
class Assignment:
    """`keys` has the key of each quantity that is read, by its identity; `headers` has the heading of each key."""

    keys: dict[object, str]
    headers: dict[str, Header]

    def key_of(self, parameter: Parameter | None) -> str:
        if parameter and parameter.is_stray:
            return ""
        return self.keys.get(parameter.identity if parameter else None, "")


def assign(found: Sequence[Parameter], request: Request, header_place: Place) -> Assignment:
    """A sheet that names no quantity holds the only one asked for, and the case must then give its unit."""
    # Reversed, so that the first heading of each quantity stands for it.
    distinct = {each.identity: each for each in reversed(found) if not each.is_stray}
    parameters = [each for each in reversed(distinct.values()) if not request.options.ignores(_unplaced(each.header))]
    wanted = request.measured
    if not parameters and len(wanted) == 1 and wanted[0].key not in request.chosen:
        return Assignment({None: wanted[0].key}, {wanted[0].key: header_of(0, "")})
    assignment = Assignment({}, {})
    for column in wanted:
        rivals = [each for each in parameters if each.key == column.key]
        if not rivals and column.key not in request.chosen:
            others = [each for each in parameters if not each.key]
            nameless = [each for each in others if not each.header.name and len(wanted) == 1]
            rivals = others if column.key == VALUE else nameless
        if len(rivals) > 1:
            headings = [quoted(each.header.text) for each in rivals[:_MOST_NAMED]]
            message = TEXTS.error("rival-columns", headings=both(headings), key=column.key, example=headings[0])
            raise refusal(header_place, message)
        if rivals:
            assignment.keys[rivals[0].identity] = column.key
            assignment.headers[column.key] = rivals[0].header
        elif column.required:
            seen = ", ".join(quoted(each.header.text) for each in parameters[:_MOST_NAMED]) or "—"
            name = quoted(request.chosen.get(column.key, column.key))
            raise refusal(header_place, TEXTS.error("missing-columns", missing=[name], seen=seen, key=column.key))
    return assignment


def _unplaced(header: Header) -> Header:
    """A quantity is ignored by its name, and not by a column's letter."""
    return replace(header, index=-1)
