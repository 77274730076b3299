"""What a procedure is written with, ours and a plug-in's alike. See docs/extending.md."""

from stdcalc import limits
from stdcalc.algebra.relations import is_lower_limit, meets
from stdcalc.algebra.value import Value
from stdcalc.case.case import Case, IncludedCase
from stdcalc.case.fields import Choice, Name, NameKey, Prose, one_of
from stdcalc.case.model import Inputs, default
from stdcalc.case.quantities import (
    LIFE_UNITS,
    Age,
    AnyQuantity,
    Confidence,
    Count,
    Factor,
    Length,
    Life,
    Pressure,
    Probability,
    Quantity,
    Temperature,
    measure,
)
from stdcalc.case.tables import STATUS, TIME, UNIT, Column, Grouping, Measured, Table, TableInput, TableSource
from stdcalc.corrections import in_force
from stdcalc.engine.procedure import Procedure
from stdcalc.engine.working import work_case
from stdcalc.errors import Cause, Problem, UnplacedError, quoted, refusal, suggestion
from stdcalc.extension import functions
from stdcalc.files import shipped
from stdcalc.given import GivenTable, Number, Word
from stdcalc.messages import Argument, Catalogue, Text
from stdcalc.messages.numbers import MISSING
from stdcalc.scatter import Effort, Trials, scatters, simulate
from stdcalc.sheet.checks import LIFE_LOSS_THAT_MATTERS, RISK_FACTOR_THAT_MATTERS, SIGNIFICANCE
from stdcalc.sheet.exhibits import MOST_POINTS, Plot, axis, thinned
from stdcalc.sheet.repeating import Criterion, Kernel
from stdcalc.sheet.scope import Naming
from stdcalc.sheet.sheet import Sheet
from stdcalc.sheet.sources import EXTENSION, Paper, Source
from stdcalc.stated import Limit
from stdcalc.trace.exhibits import Shape
from stdcalc.units import ONE, PERCENT, Shown, Unit, parse_unit

__all__ = [
    "EXTENSION",
    "LIFE_LOSS_THAT_MATTERS",
    "LIFE_UNITS",
    "MISSING",
    "MOST_POINTS",
    "ONE",
    "PERCENT",
    "RISK_FACTOR_THAT_MATTERS",
    "SIGNIFICANCE",
    "STATUS",
    "TIME",
    "UNIT",
    "Age",
    "AnyQuantity",
    "Argument",
    "Case",
    "Catalogue",
    "Cause",
    "Choice",
    "Column",
    "Confidence",
    "Count",
    "Criterion",
    "Effort",
    "Factor",
    "GivenTable",
    "Grouping",
    "IncludedCase",
    "Inputs",
    "Kernel",
    "Length",
    "Life",
    "Limit",
    "Measured",
    "Name",
    "NameKey",
    "Naming",
    "Number",
    "Paper",
    "Plot",
    "Pressure",
    "Probability",
    "Problem",
    "Procedure",
    "Prose",
    "Quantity",
    "Shape",
    "Sheet",
    "Shown",
    "Source",
    "Table",
    "TableInput",
    "TableSource",
    "Temperature",
    "Text",
    "Trials",
    "Unit",
    "UnplacedError",
    "Value",
    "Word",
    "axis",
    "default",
    "functions",
    "in_force",
    "is_lower_limit",
    "limits",
    "measure",
    "meets",
    "one_of",
    "parse_unit",
    "quoted",
    "refusal",
    "scatters",
    "shipped",
    "simulate",
    "suggestion",
    "thinned",
    "work_case",
]
