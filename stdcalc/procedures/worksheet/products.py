"""A formula as products of factors, for the checks that look at what multiplies what."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from stdcalc.extension import Unit, parse_unit
from stdcalc.extension.formulas import Call, Constant, Node, Pi, Reference
from stdcalc.procedures.worksheet.desk import Desk


@dataclass(frozen=True)
class Factor:
    tree: Node
    power: float

    @property
    def number(self) -> float | None:
        """What a bare number or π multiplies the product by."""
        if isinstance(self.tree, Pi):
            return float(math.pi**self.power)
        if isinstance(self.tree, Constant) and not self.tree.unit and self.tree.magnitude > 0:
            return math.exp(max(min(self.power * math.log(self.tree.magnitude), 700), -700))
        return None

    def unit(self, desk: Desk) -> Unit | None:
        """Only a name and a constant have a unit that the author has seen."""
        if isinstance(self.tree, Reference):
            return desk.sheet.results[self.tree.name].unit
        return parse_unit(self.tree.unit) if isinstance(self.tree, Constant) else None


def factors_of(tree: Node, power: float = 1) -> list[Factor]:
    """Anything but a product is its own only factor."""
    match tree:
        case Call("mul", (left, right)):
            return factors_of(left, power) + factors_of(right, power)
        case Call("div", (above, below)):
            return factors_of(above, power) + factors_of(below, -power)
        case Call("neg", (operand,)):
            return factors_of(operand, power)
        case Call("pow", (base, Constant(exponent))) if not isinstance(base, Constant):
            return factors_of(base, power * exponent)
        case Call("pow", (Constant(10, ""), Constant(exponent))) if abs(exponent) < 300:
            return [Factor(Constant(10.0**exponent), power)]
    return [Factor(tree, power)]


def products_in(*trees: Node) -> Iterator[list[Factor]]:
    """A whole formula first, then each product inside one of its factors."""
    for tree in trees:
        factors = factors_of(tree)
        yield factors
        for factor in factors:
            if isinstance(factor.tree, Call):
                yield from products_in(*factor.tree.operands)
