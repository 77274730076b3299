"""A table as a case names it, and its reading."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Annotated

from pydantic.json_schema import JsonSchemaValue

from stdcalc.case.decoding import decode
from stdcalc.case.fields import Prose
from stdcalc.case.folder import joined, sha256
from stdcalc.case.model import Inputs, Reader, Reading, require_valid
from stdcalc.case.nodes import Keys, Node
from stdcalc.case.tables.delimited import text_grids
from stdcalc.case.tables.grid import Grid, is_blank
from stdcalc.case.tables.header_search import find_header, single_headers
from stdcalc.case.tables.headers import Column
from stdcalc.case.tables.table import Table
from stdcalc.case.tables.workbooks import is_workbook, workbook_grids
from stdcalc.errors import Place, UnplacedError, quoted, refusal, suggestion
from stdcalc.given import GivenTable


@dataclass(frozen=True)
class TableSource:
    """`file` is where messages point: the table's file, or its block in the case."""

    place: Place
    file: Place
    typed: str
    content: bytes
    language: str
    origin: str = ""
    sheet: str | None = None
    chosen: Mapping[str, str] | None = None

    def read(self, *columns: Column) -> Table:
        for key in self.chosen or ():
            if key not in (keys := [column.key for column in columns]):
                raise refusal(self.place.child("columns"), f"unknown column {quoted(key)}; {suggestion(key, keys)}")
        try:
            best = find_header(self._grids(), columns, self.chosen or {}, self.file)
            if best.grid.hidden and self.sheet is None:
                raise UnplacedError(f"only the hidden sheet {quoted(best.grid.sheet)} fits; name a sheet with 'sheet:'")
            headers = single_headers(best, columns, self.file)
            body = best.grid.body(best.row)
        except UnplacedError as error:
            raise refusal(self.file, str(error)) from None
        given = GivenTable(
            place=self.place,
            typed=self.typed,
            origin=self.origin,
            rows=0,
            sha256=sha256(self.content),
            form=best.grid.form,
            title_rows=sum(not all(map(is_blank, above)) for above in best.grid.head[: best.row]),
            ignored=tuple(quoted(header.text)[1:-1] for header in best.headers if header not in headers.values()),
        )
        return Table(given, self.file, best.grid, best.row, headers, body, self.language)

    def _grids(self) -> list[Grid]:
        if not is_workbook(self.content):
            if self.sheet is not None:
                raise UnplacedError("this is a text file, which has no sheets; remove 'sheet'")
            return list(text_grids(*decode(self.content)))
        grids = workbook_grids(self.content)
        if self.sheet is None:
            return grids
        if named := [grid for grid in grids if grid.sheet.strip().casefold() == self.sheet.casefold()]:
            return named
        raise UnplacedError(
            f"no sheet is named {quoted(self.sheet)}; {suggestion(self.sheet, [g.sheet for g in grids])}"
        )


class _Raw(Reader):
    def wanted(self) -> str:
        return "the path of a table, or a block of CSV text"

    def read(self, node: Node, reading: Reading) -> TableSource:
        text = self.text_of(node)
        if "\n" in text.strip():
            # The block's first row is the line below the `|`.
            return TableSource(node.place, node.place, "", text.encode(errors="replace"), reading.language)
        path = joined(reading.directory, text)
        try:
            content = reading.folder.read(path)
        except UnplacedError as error:
            hint = ", or start a block of CSV text with '|'" if "," in text or ";" in text else ""
            raise UnplacedError(f"{quoted(text)}: {error}{hint}") from None
        return TableSource(node.place, Place(reading.folder.shown(path)), text.strip(), content, reading.language)


class _Options(Inputs):
    file: Annotated[TableSource, _Raw()] | None = None
    value: Annotated[TableSource, _Raw()] | None = None
    sheet: Prose | None = None
    columns: dict[Prose, Prose] | None = None
    source: Prose | None = None


class _TableField(_Raw):
    def wanted(self) -> str:
        return "a table: a path, a block of CSV text, or {file, sheet, columns}"

    def json_schema(self) -> JsonSchemaValue:
        return {"anyOf": [{"type": "string"}, _Options.model_json_schema()]}

    def read(self, node: Node, reading: Reading) -> TableSource:
        if not isinstance(node, Keys):
            return super().read(node, reading)
        options = require_valid(_Options, node, reading)
        table = options.file or options.value
        if table is None or (options.file and options.value):
            raise UnplacedError("name the table once, with 'file'")
        return replace(
            table, place=node.place, origin=options.source or "", sheet=options.sheet, chosen=options.columns
        )


TableInput = Annotated[TableSource, _TableField()]
