"""The field of a case that takes a table."""

from dataclasses import replace
from typing import Annotated

from pydantic.json_schema import JsonSchemaValue

from stdcalc.case.fields import Date, Prose, one_of
from stdcalc.case.folder import joined
from stdcalc.case.model import Inputs, Reader, Reading, require_valid
from stdcalc.case.nodes import Keys, Node
from stdcalc.case.tables.grid import Area
from stdcalc.case.tables.options import CellRange, ColumnIndices, OneOrSeveral, RowNumbers, TableOptions
from stdcalc.case.tables.source import TableSource
from stdcalc.case.tables.texts import TEXTS
from stdcalc.errors import Cause, Place, UnplacedError, quoted
from stdcalc.given import Word

Texts = Annotated[tuple[str, ...], OneOrSeveral()]
Rows = Annotated[tuple[range, ...], RowNumbers()]


class _PathOrBlock(Reader):
    def wanted(self) -> Cause:
        return TEXTS.error("wanted.path-or-block")

    def read(self, node: Node, reading: Reading) -> TableSource:
        text = self.text_of(node)
        options = TableOptions(place=node.place)
        language = reading.language
        if "\n" in text.strip():
            content = text.encode(errors="replace")
            return TableSource(file=node.place, typed="", content=content, language=language, options=options)
        path = joined(reading.directory, text)
        try:
            content = reading.folder.read(path)
        except UnplacedError as error:
            if "," in text or ";" in text:
                raise UnplacedError(TEXTS.error("unread-file-or-block", path=quoted(text), cause=error)) from None
            raise UnplacedError(TEXTS.error("unread-file", path=quoted(text), cause=error)) from None
        file = Place(reading.folder.shown(path))
        return TableSource(file=file, typed=text.strip(), content=content, language=language, options=options)


class _WithOptions(Inputs):
    file: Annotated[TableSource, _PathOrBlock()] | None = None
    value: Annotated[TableSource, _PathOrBlock()] | None = None
    sheet: Prose | None = None
    range: Annotated[Area, CellRange()] | None = None
    columns: dict[Prose, Prose] | None = None
    units: dict[Prose, Prose] | None = None
    where: dict[Prose, Texts] | None = None
    ignore: Texts | None = None
    skip: Rows | None = None
    keep: Rows | None = None
    continued: Annotated[tuple[int, ...], ColumnIndices()] | None = None
    decimal: Annotated[Word, one_of("comma", "point")] | None = None
    across: Annotated[Word, one_of("time", "unit")] | None = None
    start: Date | None = None
    dates: Annotated[Word, one_of("day-first", "month-first")] | None = None
    source: Prose | None = None


class TableField(_PathOrBlock):
    def wanted(self) -> Cause:
        return TEXTS.error("wanted.table")

    def json_schema(self) -> JsonSchemaValue:
        return {"anyOf": [{"type": "string"}, _WithOptions.model_json_schema()]}

    def read(self, node: Node, reading: Reading) -> TableSource:
        if not isinstance(node, Keys):
            return super().read(node, reading)
        stated = require_valid(_WithOptions, node, reading)
        table = stated.file or stated.value
        if table is None or (stated.file and stated.value):
            raise UnplacedError(TEXTS.error("name-table-once"))
        options = TableOptions(
            place=node.place,
            sheet=stated.sheet,
            area=stated.range,
            columns=stated.columns or {},
            units=stated.units or {},
            where=stated.where or {},
            ignore=stated.ignore or (),
            skip=stated.skip or (),
            keep=stated.keep or (),
            continued=stated.continued or (),
            decimal=stated.decimal.word if stated.decimal else "",
            across=stated.across.word if stated.across else "",
            start=stated.start,
            dates=stated.dates.word if stated.dates else "",
        )
        return replace(table, origin=stated.source or "", options=options)


TableInput = Annotated[TableSource, TableField()]
