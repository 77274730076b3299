"""Wide sheets in which the rows, and not the columns, name their quantities."""

from collections.abc import Sequence

from stdcalc.case.tables.grid import Body, Cell, cell_text, is_blank, starts_as_number
from stdcalc.case.tables.headers import header_of
from stdcalc.case.tables.rows.words import names_a_summary
from stdcalc.case.tables.wide.parameters import Parameter, ParameterNames, is_bare_unit

_SAMPLE_ROWS = 1000
# A column of quantities' names has few different cells.
_MOST_QUANTITIES = 50


def quantity_in(cells: Sequence[Cell], quantities: ParameterNames) -> Parameter | None:
    """Neither `Pump (A)` nor `Mean, mm` names one."""
    texts = list(map(cell_text, cells))
    parameter = quantities.parameter_in(texts) if texts and not names_a_summary(texts[0]) else None
    if parameter is None or parameter.key:
        return parameter
    header = parameter.header
    is_lettered = len(texts) == 1 and texts[0].endswith(")") and len(header.unit or "") == 1 and header.unit != "%"
    is_numbered = any(character.isdigit() for character in header.name)
    return None if is_lettered or is_numbered or not header.name else parameter


def quantity_columns(body: Body, leading: list[int], measured: list[int], quantities: ParameterNames) -> list[int]:
    """The column that names each row's quantity, and the next one if that gives its unit."""
    sample = range(min(len(body), _SAMPLE_ROWS))
    with_numbers = [row for row in sample if any(starts_as_number(body.column(index)[row]) for index in measured)]
    for index in leading:
        following = {cell_text(body.column(index + 1)[row]) for row in with_numbers} - {"", "-", "–", "—"}
        has_units = index + 1 in leading and bool(following) and all(map(is_bare_unit, following))
        indices = [index, index + 1] if has_units else [index]
        labels = {tuple(body.column(each)[row] for each in indices) for row in with_numbers}
        labels = {label for label in labels if not is_blank(label[0])}
        if len(labels) <= _MOST_QUANTITIES:
            named = [parameter for label in labels if (parameter := quantity_in(label, quantities))]
            if any(parameter.key for parameter in named) or 2 * len(named) > len(labels):
                return indices
    return []


def named_in_columns(body: Body, indices: list[int], quantities: ParameterNames) -> dict[int, Parameter]:
    labels = zip(*(body.column(index).filled_down() for index in indices), strict=True)
    parameters = {}
    for number, label in zip(body.row_numbers, labels, strict=True):
        parameters[number] = quantity_in(label, quantities) or Parameter("", header_of(0, label[0]))
    return parameters


def named_in_place_of_a_unit(body: Body, index: int, quantities: ParameterNames) -> dict[int, Parameter]:
    """A row such as `Temperature, °C` among those of the units."""
    rows = zip(body.row_numbers, body.column(index), strict=True)
    worded = [(number, cell) for number, cell in rows if not starts_as_number(cell)]
    return {
        number: Parameter("", named.header, is_stray=True)
        for number, cell in worded
        if (named := quantity_in([cell], quantities))
    }
