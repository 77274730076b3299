"""The steps of reading a table, in their order."""

from collections.abc import Sequence

from stdcalc.case.decoding import decode
from stdcalc.case.tables.account import Account
from stdcalc.case.tables.blocks import block_starts, blocks_layout, without_block_titles
from stdcalc.case.tables.columns import Column, Request
from stdcalc.case.tables.filtering import check_keys, check_options, filtered, with_stated_units
from stdcalc.case.tables.formats.delimited import text_grids
from stdcalc.case.tables.formats.workbooks import is_workbook, workbook_grids
from stdcalc.case.tables.grid import Grid
from stdcalc.case.tables.header_search import HeaderSearch, search_header
from stdcalc.case.tables.layout import Layout
from stdcalc.case.tables.long_table import long_layout, may_be_wide
from stdcalc.case.tables.lookalikes import beside_measurements
from stdcalc.case.tables.own_headings import likeliest_headings
from stdcalc.case.tables.stated import StatedTable
from stdcalc.case.tables.table import Table
from stdcalc.case.tables.texts import TEXTS
from stdcalc.case.tables.watching import record_stage, tentative_reading
from stdcalc.case.tables.wide.unpivoting import wide_layout
from stdcalc.corrections import in_force
from stdcalc.errors import UnplacedError, quoted, refusal, suggestion


def read_table(source: StatedTable, columns: Sequence[Column], any_of: Sequence[str] = ()) -> Table:
    request = Request(tuple(columns), source.options, any_of)
    try:
        return _table(source, request)
    except UnplacedError as error:
        raise refusal(source.file, error) from None


def read_whole_table(source: StatedTable) -> Table:
    try:
        headings = likeliest_headings(_chosen_sheet(source, _grids(source)))
    except UnplacedError as error:
        raise refusal(source.file, error) from None
    unwanted = [*source.options.ignore, *source.options.columns.values()]
    names = [heading.name for heading in headings if not any(map(heading.answers_to, unwanted))]
    return read_table(source, [Column(name) for name in dict.fromkeys([*names, *source.options.columns])])


def _table(source: StatedTable, request: Request) -> Table:
    record_stage(request, (), lambda: None, is_settled=False)
    grids = _grids(source)
    sheets = tuple(grid.sheet for grid in grids if grid.sheet)
    record_stage(request, sheets, lambda: None, is_settled=False)
    grids = _chosen_sheet(source, grids)
    search = search_header(grids, without_block_titles(request))
    record_stage(request, sheets, lambda: tentative_reading(search.best, request), is_settled=False)
    check_keys(request)

    layout = _layout(source, grids, search, request)
    grid = layout.places.grid
    if grid.hidden and source.options.sheet is None:
        raise UnplacedError(TEXTS.error("hidden-sheet", sheet=quoted(grid.sheet)))
    check_options(layout, source.options)
    layout = filtered(with_stated_units(layout, source.options), source.options)
    account = Account(layout, request, source.typed, source.origin, source.content)
    record_stage(request, sheets, account.reading, is_settled=True)
    table = Table(account, source.language)
    if request.measured:
        table.refuse_lookalikes(*beside_measurements())
    return table


def _layout(source: StatedTable, grids: Sequence[Grid], search: HeaderSearch, request: Request) -> Layout:
    if in_force("merged-heading"):
        if search.complete and (starts := block_starts(search.best, request, source.file)):
            return blocks_layout(search.confirmed(request, source.file), starts, request, source.file)
        is_plain = search.complete and not may_be_wide(search.best, request) and not source.options.across
        if not is_plain and (wide := wide_layout(grids, request, source.file)):
            return wide
    if source.options.across:
        raise refusal(source.place.child("across"), TEXTS.error("not-wide"))
    return long_layout(search.confirmed(request, source.file), request, source.file)


def _grids(source: StatedTable) -> list[Grid]:
    if is_workbook(source.content):
        return workbook_grids(source.content, source.options.area)
    if source.options.sheet is not None:
        raise UnplacedError(TEXTS.error("text-has-no-sheets"))
    text, encoding = decode(source.content)
    return list(text_grids(text, encoding, source.options.area))


def _chosen_sheet(source: StatedTable, grids: list[Grid]) -> list[Grid]:
    sheet = source.options.sheet
    if sheet is None:
        return grids
    named = [grid for grid in grids if grid.sheet.strip().casefold() == sheet.casefold()]
    if not named:
        advice = suggestion(sheet, [grid.sheet for grid in grids])
        raise UnplacedError(TEXTS.error("unknown-sheet", sheet=quoted(sheet), advice=advice))
    return named
