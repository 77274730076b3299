"""What another package needs to add a procedure. See docs/extending.md."""

from stdcalc.case.case import Case
from stdcalc.case.model import Inputs, default
from stdcalc.case.quantities import measure
from stdcalc.given import Number
from stdcalc.messages import Catalogue
from stdcalc.procedures.procedure import Procedure
from stdcalc.sheet import functions
from stdcalc.sheet.sheet import Sheet
from stdcalc.sheet.sources import EXTENSION, Paper

__all__ = [
    "EXTENSION",
    "Case",
    "Catalogue",
    "Inputs",
    "Number",
    "Paper",
    "Procedure",
    "Sheet",
    "default",
    "functions",
    "measure",
]
