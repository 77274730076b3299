"""What a procedure reads its tables with."""

from stdcalc.case.fields import Date
from stdcalc.case.tables import (
    STATUS,
    TIME,
    UNIT,
    Column,
    ColumnCells,
    Grouping,
    Labels,
    Lookalike,
    Measured,
    Table,
    TableField,
    TableInput,
    TableSource,
)
from stdcalc.given import GivenDate, GivenTable

__all__ = [
    "STATUS",
    "TIME",
    "UNIT",
    "Column",
    "ColumnCells",
    "Date",
    "GivenDate",
    "GivenTable",
    "Grouping",
    "Labels",
    "Lookalike",
    "Measured",
    "Table",
    "TableField",
    "TableInput",
    "TableSource",
]
