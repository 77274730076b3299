"""The rules by which an operation gives its result a dimension, or refuses its operands."""

from collections.abc import Callable, Sequence
from typing import Any, Protocol

from stdcalc.algebra.nodes import ZERO, Node, references
from stdcalc.algebra.texts import TEXTS
from stdcalc.errors import UnplacedError
from stdcalc.messages import Message
from stdcalc.units import ONE, Dimension, kind_of
from stdcalc.units.unit import tidy

_LARGEST_POWER = 12


class Operand(Protocol):
    @property
    def tree(self) -> Node: ...

    @property
    def si(self) -> Any: ...

    @property
    def dimension(self) -> Dimension: ...


# Takes the operation's name, for messages, and its operands.
Rule = Callable[[str, Sequence[Operand]], Dimension]


def plain_numbers(name: str, operands: Sequence[Operand]) -> Dimension:
    """Plain numbers in, a plain number out."""
    for operand in operands:
        if operand.dimension:
            raise UnplacedError(TEXTS.error("argument-not-plain", function=name, kind=kind_of(operand.dimension)))
    return ONE.dimension


def unchanged(_name: str, operands: Sequence[Operand]) -> Dimension:
    return operands[0].dimension


def dropped(_name: str, _operands: Sequence[Operand]) -> Dimension:
    return ONE.dimension


def of_product(_name: str, operands: Sequence[Operand]) -> Dimension:
    left, right = operands
    return tidy(left.dimension * right.dimension) if right.dimension else left.dimension


def of_quotient(_name: str, operands: Sequence[Operand]) -> Dimension:
    above, below = operands
    return tidy(above.dimension / below.dimension) if below.dimension else above.dimension


def of_square_root(_name: str, operands: Sequence[Operand]) -> Dimension:
    return tidy(operands[0].dimension ** 0.5)


def of_power(_name: str, operands: Sequence[Operand]) -> Dimension:
    base, exponent = operands
    if exponent.dimension:
        raise UnplacedError(TEXTS.error("exponent-not-plain", kind=kind_of(exponent.dimension)))
    if not base.dimension:
        return ONE.dimension
    if references(exponent.tree) or not abs(exponent.si) <= _LARGEST_POWER:
        raise UnplacedError(TEXTS.error("power-of-unit", kind=kind_of(base.dimension), largest=_LARGEST_POWER))
    return tidy(base.dimension ** float(exponent.si))


def of_sum(_name: str, operands: Sequence[Operand]) -> Dimension:
    return _common(operands, "cannot-add")


def of_difference(_name: str, operands: Sequence[Operand]) -> Dimension:
    return _common(operands, "cannot-subtract")


def of_extreme(_name: str, operands: Sequence[Operand]) -> Dimension:
    return _common(operands, "cannot-compare")


def of_comparison(_name: str, operands: Sequence[Operand]) -> Dimension:
    _common(operands, "cannot-compare")
    return ONE.dimension


def of_choice(_name: str, operands: Sequence[Operand]) -> Dimension:
    return _common(operands[1:], "cannot-choose")


def of_rounding(name: str, operands: Sequence[Operand]) -> Dimension:
    if operands[0].dimension:
        raise UnplacedError(TEXTS.error("rounding-needs-step", function=name, kind=kind_of(operands[0].dimension)))
    return ONE.dimension


def of_table(_name: str, operands: Sequence[Operand]) -> Dimension:
    """What is sought, then a column of keys for each of that, then the values."""
    sought = len(operands) // 2
    for x, keys in zip(operands[:sought], operands[sought:], strict=False):
        _common([x, keys], "cannot-look-up")
    return operands[-1].dimension


def of_survival(name: str, operands: Sequence[Operand]) -> Dimension:
    """An age, a scale of the same kind and a coefficient of variation."""
    _common(operands[:2], "cannot-compare")
    return plain_numbers(name, operands[2:])


def of_life_quantile(name: str, operands: Sequence[Operand]) -> Dimension:
    share, scale, cv = operands
    plain_numbers(name, [share, cv])
    return scale.dimension


def _common(operands: Sequence[Operand], error_key: str) -> Dimension:
    """The dimension that both operands must have."""
    left, right = operands
    if left.tree == ZERO:
        return right.dimension
    if right.tree != ZERO and right.dimension != left.dimension:
        cause = TEXTS.error(error_key, left=kind_of(left.dimension), right=kind_of(right.dimension))
        raise UnplacedError(with_advice_on_revolutions(cause, left.dimension / right.dimension))
    return left.dimension


def with_advice_on_revolutions(cause: Message, excess: Dimension) -> Message:
    """Where two dimensions differ by revolutions alone, the error says how to be rid of them."""
    return TEXTS.error("stray-revolutions", cause=cause) if excess.keys() == {"[revolutions]"} else cause
