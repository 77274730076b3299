"""The table reader that every procedure shares."""

from stdcalc.case.tables.headers import STATUS, TIME, UNIT, Column
from stdcalc.case.tables.source import TableInput, TableSource
from stdcalc.case.tables.table import Grouping, Labels, Measured, Table

__all__ = ["STATUS", "TIME", "UNIT", "Column", "Grouping", "Labels", "Measured", "Table", "TableInput", "TableSource"]
