"""Per cent and degrees, which have no dimension, so that only their operands tell that a result is in them."""

from stdcalc.extension import Unit, in_force, parse_unit
from stdcalc.extension.formulas import OPERATIONS, Call, Constant, Node, Reference
from stdcalc.procedures.worksheet.desk import ROUNDINGS, Desk

BARE_NUMBER = "bare-number"

_KEEP_THE_SCALE = ("add", "sub", "neg", "abs", "min", "max")


def is_scale(unit: Unit) -> bool:
    return not unit.dimension and unit.factor != 1


def scale_of(desk: Desk, tree: Node) -> Unit | None:
    """The scale of the operands, where the formula only adds them, picks among them or multiplies them by numbers."""
    if isinstance(tree, Reference):
        unit = desk.sheet.results[tree.name].unit if tree.name in desk.sheet.results else None
        return unit if unit and is_scale(unit) else None
    if not isinstance(tree, Call):
        return None
    if OPERATIONS[tree.operation].whole_lists:
        return None if tree.operation == "count" else scale_of(desk, tree.operands[-1])
    if tree.operation in _KEEP_THE_SCALE:
        scales = {scale_of(desk, operand) for operand in tree.operands}
        return scales.pop() if len(scales) == 1 else None
    if tree.operation == "mul":
        return _of_product(desk, *tree.operands)
    if tree.operation == "div" and isinstance(divisor := tree.operands[1], Constant):
        is_bare_number = is_scale(parse_unit(divisor.unit)) and in_force(BARE_NUMBER)
        return None if is_bare_number else scale_of(desk, tree.operands[0])
    return None


def _of_product(desk: Desk, left: Node, right: Node) -> Unit | None:
    if isinstance(left, Call) and left.operation in ROUNDINGS:
        return scale_as_written(desk, right)
    if isinstance(right, Constant):
        return scale_of(desk, left)
    return scale_of(desk, right) if isinstance(left, Constant) else None


def scale_as_written(desk: Desk, tree: Node) -> Unit | None:
    """As `scale_of`, for a constant too."""
    if isinstance(tree, Constant):
        unit = parse_unit(tree.unit)
        return unit if is_scale(unit) else None
    return scale_of(desk, tree)
