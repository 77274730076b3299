"""A table as a case names it, and the steps of its reading."""

from collections.abc import Sequence
from dataclasses import dataclass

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
from stdcalc.case.tables.options import TableOptions
from stdcalc.case.tables.own_headings import likeliest_headings
from stdcalc.case.tables.table import Table
from stdcalc.case.tables.texts import TEXTS
from stdcalc.case.tables.watching import show, tentative_reading
from stdcalc.case.tables.wide.unpivoting import wide_layout
from stdcalc.corrections import in_force
from stdcalc.errors import Place, UnplacedError, quoted, refusal, suggestion


@dataclass(frozen=True, kw_only=True)
class TableSource:
    """`file` is where messages point: the table's file, or its block in the case. `typed` is the file's path."""

    file: Place
    typed: str
    content: bytes
    language: str
    options: TableOptions
    origin: str = ""

    @property
    def place(self) -> Place:
        return self.options.place

    def read(self, *columns: Column, any_of: Sequence[str] = ()) -> Table:
        """The table with these columns. It must have one of the keys `any_of`, if none of them is required."""
        request = Request(columns, self.options, any_of)
        try:
            return self._table(request)
        except UnplacedError as error:
            raise refusal(self.file, error) from None

    def read_all(self) -> Table:
        """The table with whatever columns it has, each under the name in its heading."""
        try:
            headings = likeliest_headings(self._chosen_sheet(self._grids()))
        except UnplacedError as error:
            raise refusal(self.file, error) from None
        unwanted = [*self.options.ignore, *self.options.columns.values()]
        names = [heading.name for heading in headings if not any(map(heading.answers_to, unwanted))]
        return self.read(*(Column(name) for name in dict.fromkeys([*names, *self.options.columns])))

    def _table(self, request: Request) -> Table:
        show(request, (), lambda: None, is_settled=False)
        grids = self._grids()
        sheets = tuple(grid.sheet for grid in grids if grid.sheet)
        show(request, sheets, lambda: None, is_settled=False)
        grids = self._chosen_sheet(grids)
        search = search_header(grids, without_block_titles(request))
        show(request, sheets, lambda: tentative_reading(search.best, request), is_settled=False)
        check_keys(request)

        layout = self._layout(grids, search, request)
        grid = layout.places.grid
        if grid.hidden and self.options.sheet is None:
            raise UnplacedError(TEXTS.error("hidden-sheet", sheet=quoted(grid.sheet)))
        check_options(layout, self.options)
        layout = filtered(with_stated_units(layout, self.options), self.options)
        account = Account(layout, request, self.typed, self.origin, self.content)
        show(request, sheets, account.reading, is_settled=True)
        table = Table(account, self.language)
        if request.measured:
            table.refuse_lookalikes(*beside_measurements())
        return table

    def _layout(self, grids: Sequence[Grid], search: HeaderSearch, request: Request) -> Layout:
        if in_force("merged-heading"):
            if search.complete and (starts := block_starts(search.best, request, self.file)):
                return blocks_layout(search.confirmed(request, self.file), starts, request, self.file)
            is_plain = search.complete and not may_be_wide(search.best, request) and not self.options.across
            if not is_plain and (wide := wide_layout(grids, request, self.file)):
                return wide
        if self.options.across:
            raise refusal(self.place.child("across"), TEXTS.error("not-wide"))
        return long_layout(search.confirmed(request, self.file), request, self.file)

    def _grids(self) -> list[Grid]:
        if is_workbook(self.content):
            return workbook_grids(self.content, self.options.area)
        if self.options.sheet is not None:
            raise UnplacedError(TEXTS.error("text-has-no-sheets"))
        text, encoding = decode(self.content)
        return list(text_grids(text, encoding, self.options.area))

    def _chosen_sheet(self, grids: list[Grid]) -> list[Grid]:
        sheet = self.options.sheet
        if sheet is None:
            return grids
        named = [grid for grid in grids if grid.sheet.strip().casefold() == sheet.casefold()]
        if not named:
            advice = suggestion(sheet, [grid.sheet for grid in grids])
            raise UnplacedError(TEXTS.error("unknown-sheet", sheet=quoted(sheet), advice=advice))
        return named
