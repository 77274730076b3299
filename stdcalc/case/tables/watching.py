"""How each table of a case was read, for a front that shows it even where the calculation is then refused."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, replace

from stdcalc.case.tables.columns import Request
from stdcalc.case.tables.grid import is_blank
from stdcalc.case.tables.header_search import Candidate
from stdcalc.case.tables.headers import header_of
from stdcalc.case.tables.places import Places
from stdcalc.messages import Text
from stdcalc.stated.table_reading import ColumnReading, TableReading


@dataclass(frozen=True)
class SeenTable:
    """`choices` are the keys that `columns:` takes, with their titles. `reading` is None if no header was found.

    Unless `is_settled`, the reading is only that of the likeliest header: a key may have no column, or two.
    """

    choices: Mapping[str, Text]
    sheets: tuple[str, ...]
    reading: TableReading | None
    is_settled: bool


class Watch:
    def __init__(self) -> None:
        # A table's reading grows while the procedure takes its columns, so it is asked for last.
        self.views: dict[str, Callable[[], SeenTable]] = {}

    def tables(self) -> dict[str, SeenTable]:
        """By the paths of their inputs, such as `records` or `parameters.flow.analogue`."""
        return {path: view() for path, view in self.views.items()}


_watch: ContextVar[Watch | None] = ContextVar("tables", default=None)


@contextmanager
def watching_tables() -> Iterator[Watch]:
    watch = Watch()
    token = _watch.set(watch)
    try:
        yield watch
    finally:
        _watch.reset(token)


def record_stage(
    request: Request, sheets: tuple[str, ...], reading: Callable[[], TableReading | None], *, is_settled: bool
) -> None:
    """Each later stage of a table's reading replaces the one before."""
    if watch := _watch.get():
        choices = {column.key: request.title(column.key) for column in request.columns}
        watch.views[request.options.place.path] = lambda: SeenTable(choices, sheets, reading(), is_settled)


def tentative_reading(header: Candidate, request: Request) -> TableReading:
    places = Places(request.options.place, header.grid)
    keys = {heading.index: key for key, headings in header.found.items() for heading in headings}
    columns = []
    for index, cell in enumerate(header.cells):
        heading = header_of(index, cell)
        if not heading.text and is_blank(header.grid.cell(header.row + 1, index)):
            continue
        name = places.option_name(heading)
        column = ColumnReading(heading=heading.text, name=name, columns=(places.column_name(index),), use="unread")
        if key := keys.get(index):
            column = replace(
                column, use="numbers" if heading.has_known_unit else "words", key=key, title=request.title(key)
            )
        elif request.options.ignores(heading):
            column = replace(column, use="ignored")
        columns.append(column)
    return TableReading(shape="long", sheet=header.grid.sheet, header_row=header.row_number, columns=tuple(columns))
