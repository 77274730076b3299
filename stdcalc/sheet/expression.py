"""Values that remember how they were made. Operators build the tree, check dimensions and compute, all at once."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

from stdcalc.errors import UnplacedError
from stdcalc.sheet.entries import Entry
from stdcalc.sheet.judging import meets
from stdcalc.sheet.tree import RELATIONS, Tree, references
from stdcalc.units import ONE, Dimension, Shown, Unit, coherent_unit, kind_of, parse_unit
from stdcalc.units.unit import tidy

ARRAY_OPERATIONS: dict[str, Callable[..., Any]] = {
    "add": np.add,
    "sub": np.subtract,
    "mul": np.multiply,
    "div": np.divide,
    "pow": np.power,
    "neg": np.negative,
    "abs": np.abs,
    "sign": np.sign,
    "sqrt": np.sqrt,
    "exp": np.exp,
    "ln": np.log,
    "lg": np.log10,
    "sin": np.sin,
    "cos": np.cos,
    "tan": np.tan,
    "asin": np.arcsin,
    "acos": np.arccos,
    "atan": np.arctan,
    "erf": special.erf,
    "Phi": special.ndtr,
    "phi": lambda x: np.exp(-x * x / 2) / math.sqrt(2 * math.pi),
    "U": special.ndtri,
    "Gamma": special.gamma,
    "upper_gamma": lambda a, x: special.gamma(a) * special.gammaincc(a, x),
    "sum": np.sum,
    "min": np.minimum,
    "max": np.maximum,
    "lt": lambda left, right: meets(left, "<", right),
    "le": lambda left, right: meets(left, "<=", right),
    "gt": lambda left, right: meets(left, ">", right),
    "ge": lambda left, right: meets(left, ">=", right),
    "where": np.where,
}
_NO_DIMENSION = ONE.dimension
_SAME_KIND = {"add": "add", "sub": "subtract", **dict.fromkeys(("min", "max", *RELATIONS), "compare")}


@dataclass(frozen=True, eq=False)
class Value:
    """An expression with its value in SI units: a float, or an array for a list. NaN is a value that does not exist."""

    tree: Tree
    si: Any
    dimension: Dimension
    entry: Entry | None = None

    # Without this NumPy would treat `numpy_scalar * value` as its own operation.
    __array_ufunc__ = None

    @property
    def name(self) -> str:
        if self.entry is None:
            raise TypeError("only an input or a step has a name")
        return self.entry.name

    @property
    def unit(self) -> Unit:
        return parse_unit(self.entry.unit) if self.entry else coherent_unit(self.dimension)

    @property
    def exists(self) -> bool:
        return bool(np.all(np.isfinite(self.si)))

    def say(self, language: str) -> str:
        if self.entry:
            return self.entry.leading(language)
        return Shown(float(self.si), self.unit).say(language)

    def __add__(self, other: "Operand") -> "Value":
        return apply("add", self, other)

    def __radd__(self, other: float) -> "Value":
        return apply("add", other, self)

    def __sub__(self, other: "Operand") -> "Value":
        return apply("sub", self, other)

    def __rsub__(self, other: float) -> "Value":
        return apply("sub", other, self)

    def __mul__(self, other: "Operand") -> "Value":
        return apply("mul", self, other)

    def __rmul__(self, other: float) -> "Value":
        return apply("mul", other, self)

    def __truediv__(self, other: "Operand") -> "Value":
        return apply("div", self, other)

    def __rtruediv__(self, other: float) -> "Value":
        return apply("div", other, self)

    def __pow__(self, other: "Operand") -> "Value":
        return apply("pow", self, other)

    def __rpow__(self, other: float) -> "Value":
        return apply("pow", other, self)

    def __neg__(self) -> "Value":
        return apply("neg", self)

    def __abs__(self) -> "Value":
        return apply("abs", self)

    def __lt__(self, other: "Operand") -> "Value":
        return apply("lt", self, other)

    def __le__(self, other: "Operand") -> "Value":
        return apply("le", self, other)

    def __gt__(self, other: "Operand") -> "Value":
        return apply("gt", self, other)

    def __ge__(self, other: "Operand") -> "Value":
        return apply("ge", self, other)

    def __bool__(self) -> bool:
        """Python's `if` branches once, on the nominal value; `where` branches in every trial."""
        return bool(self.si)


Operand = Value | float
PI = Value(("pi",), np.float64(math.pi), _NO_DIMENSION)


def constant(magnitude: float, unit: str | Unit = ONE) -> Value:
    known = parse_unit(unit) if isinstance(unit, str) else unit
    return Value(("num", magnitude, str(known)), np.float64(known.to_si(float(magnitude))), known.dimension)


def apply(operation: str, *operands: Operand) -> Value:
    values = [operand if isinstance(operand, Value) else constant(operand) for operand in operands]
    dimension = _dimension(operation, values)
    with np.errstate(all="ignore"):
        result = np.asarray(ARRAY_OPERATIONS[operation](*(value.si for value in values)))[()]
    return Value((operation, *(value.tree for value in values)), result, dimension)


def _dimension(operation: str, values: list[Value]) -> Dimension:
    first = values[0].dimension
    match operation:
        case "neg" | "abs" | "sum":
            return first
        case "sign":
            return _NO_DIMENSION
        case "mul":
            return tidy(first * values[1].dimension)
        case "div":
            return tidy(first / values[1].dimension)
        case "sqrt":
            return tidy(first**0.5)
        case "where":
            return _common_dimension("choose between", values[1], values[2])
        case "pow" if first and not values[1].dimension:
            if references(values[1].tree) or not abs(values[1].si) <= 12:
                raise UnplacedError(f"the power of {kind_of(first)} must be a written number between -12 and 12")
            return tidy(first ** float(values[1].si))
    if operation in _SAME_KIND:
        common = _common_dimension(_SAME_KIND[operation], *values)
        return _NO_DIMENSION if operation in RELATIONS else common
    for value in reversed(values):
        if value.dimension:
            role = "an exponent" if operation == "pow" else f"the argument of {operation}"
            raise UnplacedError(f"{role} must be a plain number, not {kind_of(value.dimension)}")
    return _NO_DIMENSION


def _common_dimension(verb: str, left: Value, right: Value) -> Dimension:
    zero = ("num", 0, "")
    if left.dimension != right.dimension and zero not in (left.tree, right.tree):
        raise UnplacedError(f"cannot {verb} {kind_of(left.dimension)} and {kind_of(right.dimension)}")
    return right.dimension if left.tree == zero else left.dimension
