"""What another package needs to add a procedure. See docs/extending.md."""

from stdcalc.algebra import functions
from stdcalc.case.case import Case
from stdcalc.case.model import Inputs, default
from stdcalc.case.quantities import measure
from stdcalc.engine.procedure import Procedure
from stdcalc.given import Number
from stdcalc.messages import Catalogue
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
