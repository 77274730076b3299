"""Values that remember how they were made. Operators build the tree, check dimensions and compute, all at once."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any, Protocol

import numpy as np

from stdcalc.algebra.nodes import Call, Constant, Node, Pi, Reference, references
from stdcalc.algebra.operations import OPERATIONS
from stdcalc.algebra.texts import TEXTS
from stdcalc.errors import ProcedureMistakeError
from stdcalc.messages import Text
from stdcalc.units import ONE, Dimension, Shown, Unit, coherent_unit, parse_unit


class Recorded(Protocol):
    """An input or a step, as far as a value needs to know it."""

    @property
    def name(self) -> str: ...

    @property
    def unit(self) -> str: ...

    @property
    def full_title(self) -> Text: ...

    def leading(self, language: str) -> str: ...


@dataclass(frozen=True, eq=False)
class Value:
    """An expression with its value in SI units: a float, or an array for a list. NaN is a value that does not exist.

    The key of a table may be a word instead.
    A value that `scatters` differs from trial to trial of a simulation; `si` is then its nominal value.
    """

    tree: Node
    si: Any
    dimension: Dimension
    entry: Recorded | None = None
    scatters: bool = False

    # Without this NumPy would treat `numpy_scalar * value` as its own operation.
    __array_ufunc__ = None

    @property
    def name(self) -> str:
        return self._recorded.name

    @property
    def title(self) -> Text:
        """As the report names it, with the part that it belongs to."""
        return self._recorded.full_title

    @property
    def _recorded(self) -> Recorded:
        if self.entry is None:
            raise ProcedureMistakeError(TEXTS.error("formula-has-no-name"))
        return self.entry

    @property
    def unit(self) -> Unit:
        return parse_unit(self.entry.unit) if self.entry else coherent_unit(self.dimension)

    @property
    def exists(self) -> bool:
        return bool(np.all(np.isfinite(self.si)))

    @property
    def nominal(self) -> "Value":
        """For a Python `if` that is meant to look at the nominal value alone, as one that gives a notice does."""
        return replace(self, scatters=False)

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

    def __and__(self, other: "Value") -> "Value":
        return apply("and", self, other)

    def __or__(self, other: "Value") -> "Value":
        return apply("or", self, other)

    def __bool__(self) -> bool:
        """Python's `if` branches once; `where` branches in every trial."""
        if self.scatters:
            raise ProcedureMistakeError(TEXTS.error("if-on-scatter", names=list(references(self.tree))))
        return bool(self.si)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Value | int | float):
            return NotImplemented
        equal = (self <= other) & (self >= other)
        if equal.scatters:
            raise ProcedureMistakeError(TEXTS.error("equality-on-scatter", names=list(references(equal.tree))))
        return bool(np.all(equal.si))

    def __hash__(self) -> int:
        return id(self)


Operand = Value | float
PI = Value(Pi(), np.float64(math.pi), ONE.dimension)


def constant(magnitude: float, unit: str | Unit = ONE) -> Value:
    known = parse_unit(unit) if isinstance(unit, str) else unit
    si = np.float64(known.to_si(float(magnitude)))
    # A trace stores Python's own numbers, not NumPy's.
    plain = magnitude.item() if isinstance(magnitude, np.generic) else magnitude
    return Value(Constant(plain, str(known)), si, known.dimension)


def as_value(operand: Operand) -> Value:
    if isinstance(operand, Value):
        return operand
    return _whole_number(operand) if isinstance(operand, int) else constant(operand)


# Most numbers in formulas are a few small whole ones.
_whole_number = lru_cache(maxsize=256, typed=True)(constant)


def apply(name: str, *operands: Operand) -> Value:
    """The operation of this name in the table, applied to the operands."""
    operation = OPERATIONS[name]
    if len(operands) != operation.arity:
        raise ProcedureMistakeError(
            TEXTS.error("argument-count", function=name, needed=operation.arity, given=len(operands))
        )
    values = [as_value(operand) for operand in operands]
    dimension = operation.dimension(name, values)
    with np.errstate(all="ignore"):
        si = np.asarray(operation.array(*(value.si for value in values)))[()]
    tree = Call(name, tuple(value.tree for value in values))
    return Value(tree, si, dimension, scatters=any(value.scatters for value in values))


def recomputed(tree: Node, value_of: Callable[[str], Value]) -> Value:
    """The expression worked out again, with the values that `value_of` gives for its names."""
    match tree:
        case Reference(name):
            return value_of(name)
        case Constant(magnitude, unit):
            return constant(magnitude, unit)
        case Call(operation, operands):
            return apply(operation, *(recomputed(operand, value_of) for operand in operands))
    return PI


def with_words(value: Value, cells: object) -> Value:
    """A recorded word, or list of words, as the key of a table. `cells` are as its entry stores them."""
    rows = cells if isinstance(cells, tuple) else (cells,)
    if not any(isinstance(cell, str) for cell in rows):
        return value
    words = np.array([cell or "" for cell in rows])
    return replace(value, si=words if isinstance(cells, tuple) else words[0])
