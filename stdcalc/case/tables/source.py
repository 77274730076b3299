"""A table as a procedure gets it. The reader is large, so it is loaded only for a case that has a table."""

from collections.abc import Sequence

from stdcalc.case.tables.columns import Column
from stdcalc.case.tables.stated import StatedTable
from stdcalc.case.tables.table import Table


class TableSource(StatedTable):
    def read(self, *columns: Column, any_of: Sequence[str] = ()) -> Table:
        """The table with these columns. It must have one of the keys `any_of`, if none of them is required."""
        from stdcalc.case.tables.reading import read_table

        return read_table(self, columns, any_of)

    def read_all(self) -> Table:
        """The table with whatever columns it has, each under the name in its heading."""
        from stdcalc.case.tables.reading import read_whole_table

        return read_whole_table(self)
