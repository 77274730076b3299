"""Named values for the tests of formulas."""

import numpy as np

from stdcalc.algebra.formula import read_formula
from stdcalc.algebra.nodes import Reference
from stdcalc.algebra.precise import DIGITS, working_at
from stdcalc.algebra.value import Value, with_words
from stdcalc.messages import Text
from stdcalc.trace import precise
from stdcalc.trace.entries import Entry
from stdcalc.units import parse_unit


def named(name, cells, unit=""):
    entry = Entry(name=name, title=Text.of(name), value=cells, unit=str(parse_unit(unit)))
    magnitudes = np.array(cells)
    si = np.nan if magnitudes.dtype.kind == "U" else parse_unit(unit).to_si(magnitudes.astype(float)[()])
    return with_words(Value(Reference(name), si, parse_unit(unit).dimension, entry), cells)


NAMES = {
    value.name: value
    for value in (
        named("x", 3),
        named("δ", 0),
        named("p", 10, "MPa"),
        named("D", 40, "mm"),
        named("T", 175, "°C"),
        named("grade", "B"),
        named("walls", (2, 2.5, 3), "mm"),
        named("unsorted", (1, 3, 2)),
        named("blanks", (1, 2, None)),
        named("steel.T", (20, 150, 200), "°C"),
        named("steel.allowed", (147, 139, 136), "MPa"),
        named("steel.grade", ("A", "B", "C")),
        named("grid.x", (1, 1, 2, 2)),
        named("grid.y", (10, 20, 10, 20)),
        named("grid.z", (10, 20, 20, 40)),
    )
}


def parse_formula(text, names, language="en"):
    return read_formula(text, names, language).value


def precise_value(tree, row=0):
    operands = precise.evaluator_of({name: value.entry for name, value in NAMES.items()}, precise.recorded)
    with working_at(DIGITS):
        return float(operands.value(tree, row))
