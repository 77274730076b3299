"""The table reader that every procedure shares. `reading.py` has the steps of a reading in their order."""

from stdcalc.case.tables.column_cells import ColumnCells
from stdcalc.case.tables.columns import STATUS, TIME, UNIT, Column
from stdcalc.case.tables.field import TableField, TableInput
from stdcalc.case.tables.labels import Grouping, Labels
from stdcalc.case.tables.lookalikes import Lookalike
from stdcalc.case.tables.source import TableSource
from stdcalc.case.tables.table import Measured, Table

__all__ = [
    "STATUS",
    "TIME",
    "UNIT",
    "Column",
    "ColumnCells",
    "Grouping",
    "Labels",
    "Lookalike",
    "Measured",
    "Table",
    "TableField",
    "TableInput",
    "TableSource",
]
