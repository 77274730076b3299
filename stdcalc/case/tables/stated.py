"""A table as a case names it."""

from dataclasses import dataclass

from stdcalc.case.tables.options import TableOptions
from stdcalc.errors import Place


@dataclass(frozen=True, kw_only=True)
class StatedTable:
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
