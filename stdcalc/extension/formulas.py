"""For a procedure that reads formulas which the case's author has written, and looks into them."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from stdcalc.algebra.equations import Equation, RootInTrials, search
from stdcalc.algebra.formula import Formula, TableUse, read_equation, read_formula
from stdcalc.algebra.likeness import alphabet_of_difference, appearance
from stdcalc.algebra.nodes import Call, Constant, Node, Pi, Reference, references, walk
from stdcalc.algebra.operations import OPERATIONS
from stdcalc.algebra.value import Value, with_words
from stdcalc.given import GivenList
from stdcalc.models.arrays import Floats
from stdcalc.sheet.sheet import Sheet
from stdcalc.simulation.compiler import compile_program
from stdcalc.units import Amount, kind_of, parse_amount
from stdcalc.units.parsing import STANDARD_ATMOSPHERE

__all__ = [
    "OPERATIONS",
    "STANDARD_ATMOSPHERE",
    "Amount",
    "Call",
    "Constant",
    "Equation",
    "Formula",
    "GivenList",
    "Node",
    "Pi",
    "Reference",
    "RootInTrials",
    "TableUse",
    "alphabet_of_difference",
    "appearance",
    "kind_of",
    "parse_amount",
    "read_equation",
    "read_formula",
    "references",
    "search",
    "varied",
    "walk",
    "with_words",
]


def varied(sheet: Sheet, varying: Value, si: Floats, results: Sequence[Value]) -> list[Any]:
    """The results where one input or step takes each of these values. One that does not depend on it is a scalar."""
    program = compile_program(sheet.model.recipe, [varying.name], [result.tree for result in results])
    return program.run([np.asarray(si)], program.workspace(len(si)))
