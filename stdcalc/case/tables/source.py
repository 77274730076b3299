"""A table as a case names it, and the search for its columns."""

from collections.abc import Mapping, Sequence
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
from stdcalc.case.tables.headers import MEASURED, Column, Header, header_of, match_columns
from stdcalc.case.tables.table import Table
from stdcalc.case.tables.workbooks import is_workbook, workbook_grids
from stdcalc.errors import Place, UnplacedError, quoted, refusal, suggestion
from stdcalc.given import GivenTable


@dataclass(frozen=True)
class _Candidate:
    grid: Grid
    row: int
    found: dict[str, list[Header]]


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
        """Find the columns. One keyed `value` is the only other column with a unit, if no header has its name."""
        for key in self.chosen or ():
            if key not in (keys := [column.key for column in columns]):
                raise refusal(self.place.child("columns"), f"unknown column {quoted(key)}; {suggestion(key, keys)}")
        try:
            best = self._find_header(self._grids(), columns)
            headers = self._single_headers(best, columns)
            body = best.grid.body(best.row)
        except UnplacedError as error:
            raise refusal(self.file, str(error)) from None
        row = [header_of(index, cell) for index, cell in enumerate(best.grid.head[best.row])]
        given = GivenTable(
            place=self.place,
            typed=self.typed,
            origin=self.origin,
            rows=0,
            sha256=sha256(self.content),
            form=best.grid.form,
            title_rows=sum(not all(map(is_blank, above)) for above in best.grid.head[: best.row]),
            ignored=tuple(
                quoted(header.text)[1:-1] for header in row if header.text and header not in headers.values()
            ),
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

    def _find_header(self, grids: Sequence[Grid], columns: Sequence[Column]) -> _Candidate:
        chosen = self.chosen or {}
        needed = [c.key for c in columns if c.key in chosen or (c.required and c.key != MEASURED)]
        candidates = [
            _Candidate(grid, index, match_columns(row, columns, chosen))
            for grid in grids
            for index, row in enumerate(grid.head)
            if not all(map(is_blank, row))
        ]
        if not candidates:
            raise UnplacedError("the table is empty")
        complete = [candidate for candidate in candidates if set(needed) <= set(candidate.found)]
        if len(sheets := dict.fromkeys(candidate.grid.sheet for candidate in complete)) > 1:
            raise UnplacedError(f"the sheets {', '.join(map(quoted, sheets))} all fit; name one with 'sheet:'")

        def fit(candidate: _Candidate) -> tuple[int, int]:
            row = candidate.grid.head[candidate.row]
            return len(candidate.found), sum(header_of(0, cell).has_known_unit for cell in row[:100])

        best = max(complete or candidates, key=fit)
        if not complete:
            missing = [key for key in needed if key not in best.found]
            seen = ", ".join(quoted(cell) for cell in best.grid.head[best.row][:12] if not is_blank(cell))
            raise refusal(
                Table.row_place(self.file, best.grid, best.grid.head_numbers[best.row]),
                f"no column for {', '.join(quoted(chosen.get(key, key)) for key in missing)} among "
                f"{seen}; separate the "
                "columns by commas, semicolons or tabs, and rename the header or add columns: "
                f"{{{missing[0]}: HEADER}}",
            )
        return best

    def _single_headers(self, best: _Candidate, columns: Sequence[Column]) -> dict[str, Header]:
        found = dict(best.found)
        place = Table.row_place(self.file, best.grid, best.grid.head_numbers[best.row])
        if any(column.key == MEASURED for column in columns) and MEASURED not in found:
            taken = [header for headers in found.values() for header in headers]
            row = [header_of(index, cell) for index, cell in enumerate(best.grid.head[best.row])]
            rest = [header for header in row if header.text and header not in taken]
            found[MEASURED] = [header for header in rest if header.has_known_unit] or rest
            if not rest:
                raise refusal(place, "there is no column of measured values; add one, such as 'wear [mm]'")
        for key, headers in found.items():
            if len(headers) > 1:
                names = " and ".join(quoted(header.text) for header in headers[:5])
                raise refusal(place, f"{names} could each be '{key}'; rename one, or add columns: {{{key}: HEADER}}")
        return {key: headers[0] for key, headers in found.items()}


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
