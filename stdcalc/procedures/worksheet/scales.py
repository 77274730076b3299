"""What dimensions cannot tell of a formula's result: a temperature from a difference, an angle from a number."""

import numpy as np

from stdcalc.algebra.nodes import Call, Constant, Node, Reference
from stdcalc.extension import Number, Sheet, Unit, Value
from stdcalc.simulation.program import compile_program


def is_temperature(sheet: Sheet, value: Value) -> bool:
    """Whether the value rises by a kelvin when the given temperatures do.

    Beside °C an input in K may be either kind: added, it is a difference; subtracted, it leaves the result in doubt.
    """

    def rise(moved: list[Number]) -> float:
        if not moved:
            return 0
        program = compile_program(sheet.model.recipe, [each.place.path for each in moved], [value.tree])
        (shifted,) = program.run([np.array([each.si + 1]) for each in moved], program.workspace(1))
        return float(np.mean(shifted) - value.si)

    numbers = [each for each in sheet.model.recipe.numbers.values() if each.unit.dimension == value.dimension]
    together = rise(numbers)
    return 0.5 < together < 1.5 or (together > 0.5 and 0.5 < rise([each for each in numbers if each.unit.offset]) < 1.5)


def kept_scale(sheet: Sheet, tree: Node) -> Unit | None:
    """The degrees or per cent of the operands, where the formula only adds them or multiplies them by numbers."""
    if isinstance(tree, Reference):
        unit = sheet.results[tree.name].unit
        return unit if not unit.dimension and unit.factor != 1 else None
    if not isinstance(tree, Call) or tree.operation not in ("add", "sub", "neg", "abs", "min", "max", "mul", "div"):
        return None
    scales = [kept_scale(sheet, branch) for branch in tree.operands]
    if tree.operation in ("mul", "div"):
        left, right = tree.operands
        if isinstance(right, Constant):
            return scales[0]
        return scales[1] if tree.operation == "mul" and isinstance(left, Constant) else None
    return scales[0] if len(set(scales)) == 1 else None
