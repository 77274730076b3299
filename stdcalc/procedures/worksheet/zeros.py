"""What dimensions cannot tell: a temperature from a difference, and a gauge pressure from an absolute one.

Both show when the zero of the scale is moved. A difference stays as it is, and a point on the scale moves with it.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from stdcalc.extension import Word, in_force, parse_unit, quoted
from stdcalc.extension.formulas import OPERATIONS, STANDARD_ATMOSPHERE, Call, Constant, Formula, Node, Reference
from stdcalc.extension.functions import PI, constant
from stdcalc.procedures.worksheet.desk import ROUNDINGS, Desk, Result
from stdcalc.procedures.worksheet.names import says_difference
from stdcalc.procedures.worksheet.reading import DIFFERENCE_AS_LEVEL
from stdcalc.procedures.worksheet.texts import TEXTS

_NOISE = 1e-9
_PASCALS_MOVED = 1000.0


@dataclass(frozen=True)
class _Moved:
    """A value in SI units, and how far it has moved."""

    si: Any
    change: Any = 0.0

    @property
    def has_moved(self) -> bool:
        return bool(np.any(np.abs(self.change) > 0))

    @property
    def mean_change(self) -> float:
        changes = np.ravel(self.change)
        known = changes[np.isfinite(changes)]
        return float(known.mean()) if known.size else 0.0


class Shift:
    """The worksheet with the zero of one scale moved by `step`. Branches and rows of tables stay as they were taken."""

    def __init__(self, desk: Desk, step: float, inputs: list[str], moves_constant: Callable[[Constant], bool]) -> None:
        self.inputs = inputs
        self._desk = desk
        self._step = step
        self._changes: dict[str, Any] = dict.fromkeys(inputs, step)
        self._values = {value.name: value.si for value in desk.known.values()}
        self._moves_constant = moves_constant
        # The steps that compare values from different zeros, and those that round a value that moves.
        self.mixing: set[str] = set()
        self.rounding: set[str] = set()
        self._current = ""

    def follow(self, result: Result, *, root_moves: bool = False) -> None:
        self._values[result.name] = result.value.si
        self._current = result.name
        if result.is_solved:
            self._changes[result.name] = self._step if root_moves else 0.0
            self._compare(*map(self._moved, result.trees))
        else:
            self._changes[result.name] = self._moved(result.trees[0]).change
        self._current = ""

    def rise(self, tree: Node) -> float:
        """By how many steps the value moves: 1 for a point on the scale, 0 for a difference."""
        return self._moved(tree).mean_change / self._step

    def matters_to(self, result: Result) -> bool:
        """Whether the result would be another if the scale had its zero elsewhere."""
        return self._moved(result.value.tree).has_moved or self.is_mixed_in(result)

    def is_mixed_in(self, result: Result) -> bool:
        return bool(self.mixing) and not self.mixing.isdisjoint(self._desk.ancestors(result.value.tree))

    def _moved(self, tree: Node) -> _Moved:
        match tree:
            case Reference(name):
                return _Moved(self._values[name], self._changes.get(name, 0.0))
            case Constant(magnitude, unit):
                return _Moved(constant(magnitude, unit).si, self._step if self._moves_constant(tree) else 0.0)
            case Call():
                return self._applied(tree)
        return _Moved(PI.si)

    def _applied(self, call: Call) -> _Moved:
        operation = OPERATIONS[call.operation]
        operands = [self._moved(operand) for operand in call.operands]
        si = operation.array(*(operand.si for operand in operands))
        if not any(operand.has_moved for operand in operands):
            return _Moved(si)
        if operation.rows_used:
            return self._looked_up(operands, si)
        if operation.is_condition or call.operation in ("min", "max"):
            self._compare(*operands)
        if call.operation in ROUNDINGS:
            self.rounding.add(self._current)
        if operation.is_condition:
            return _Moved(si)
        change = operation.array(*(each.si + each.change if each.has_moved else each.si for each in operands)) - si
        noise = _NOISE * np.abs(si)
        if operation.cancels:
            noise = sum(_NOISE * np.abs(each.change) + 1e-14 * np.abs(each.si) for each in operands)
        return _Moved(si, np.where(np.abs(change) > noise, change, 0.0))

    def _looked_up(self, operands: list[_Moved], si: Any) -> _Moved:
        sought = len(operands) // 2
        for value, keys in zip(operands[:sought], operands[sought:], strict=False):
            self._compare(value, keys)
        return _Moved(si, operands[-1].mean_change)

    def _compare(self, left: _Moved, right: _Moved) -> None:
        if not np.isclose(left.mean_change, right.mean_change, rtol=1e-6, atol=0):
            self.mixing.add(self._current)


def is_about(rise: float, steps: int) -> bool:
    return abs(rise - steps) < 1e-6


def _is_zero_of_a_scale(node: Constant) -> bool:
    """What value(T, [°C]) takes off."""
    return node.unit == "K" and node.magnitude in (parse_unit("°C").offset, parse_unit("°F").offset)


class Zeros:
    """`celsius` moves what was given in °C or °F, `temperatures` that and kelvins too, `atmosphere` gauge pressures."""

    def __init__(self, desk: Desk) -> None:
        self._desk = desk
        self._kelvin = parse_unit("K").dimension
        given = desk.given
        self.celsius = Shift(desk, 1.0, [name for name in given if given[name].unit.offset], _is_zero_of_a_scale)
        self.temperatures = Shift(desk, 1.0, list(filter(self._may_be_a_temperature, given)), lambda _: False)
        self.atmosphere = Shift(
            desk, _PASCALS_MOVED, [name for name in given if given[name].gauge], self._is_atmospheric
        )
        self._gauge_constants: set[Node] = set()
        # The arguments of gauge() that were not given as gauge pressures, as the author wrote them.
        self.taken_for_absolute: list[str] = []

    def _may_be_a_temperature(self, name: str) -> bool:
        value = self._desk.sheet.results[name]
        is_difference = value.unit.is_difference or says_difference(name, value.title.en)
        return value.dimension == self._kelvin and not (is_difference and in_force(DIFFERENCE_AS_LEVEL))

    def follow(self, result: Result, formula: Formula, text: Word) -> None:
        """Take in a step, and refuse what would count from a wrong zero."""
        value = result.value
        self._gauge_constants.update(result.gauge_constants)
        self.celsius.follow(result, root_moves=bool(value.unit.offset))
        self.temperatures.follow(result, root_moves=result.is_solved and self._may_be_a_temperature(result.name))
        self.atmosphere.follow(result)

        if value.unit.offset and not self._is_temperature(value.tree):
            raise (result.stated.unit or text).refusal(TEXTS.error("may-be-a-difference"))
        if value.unit.is_difference and round(self.celsius.rise(value.tree)) == 1:
            raise (result.stated.unit or text).refusal(TEXTS.error("temperature-as-difference"))
        if result.name in self.celsius.rounding | self.atmosphere.rounding:
            raise text.refusal(TEXTS.error("rounding-from-other-zero"))
        for use in formula.shorthand_uses:
            argument = use.argument.value
            if use.name == "gauge":
                self._look_at_gauge(argument.tree, use.argument.text, text)
            if use.name == "value" and use.unit and use.unit.offset and not self._is_temperature(argument.tree):
                raise text.refusal(TEXTS.error("difference-as-value", found=quoted(use.argument.text)))

    def _is_atmospheric(self, node: Constant) -> bool:
        """A gauge pressure, or the atmosphere that gauge() takes off."""
        number = constant(node.magnitude, node.unit)
        is_pressure = number.dimension == parse_unit("Pa").dimension
        return node in self._gauge_constants or (is_pressure and abs(number.si - STANDARD_ATMOSPHERE) < 1e-6)

    def _is_temperature(self, tree: Node) -> bool:
        """Whether the value rises by a kelvin when the given temperatures do.

        Beside °C an input in K may be either kind: added, it is a difference; subtracted, it leaves doubt.
        """
        together = self.temperatures.rise(tree)
        return 0.5 < together < 1.5 or (together > 0.5 and 0.5 < self.celsius.rise(tree) < 1.5)

    def _look_at_gauge(self, argument: Node, written: str, text: Word) -> None:
        rise = self.atmosphere.rise(argument)
        sources = self._desk.ancestors(argument)
        has_gauge_pressure = any(name in self.atmosphere.inputs for name in sources)
        if rise == 0 and has_gauge_pressure and self.atmosphere.mixing.isdisjoint(sources):
            raise text.refusal(TEXTS.error("gauge-of-a-difference", found=quoted(written)))
        if rise == 0:
            self.taken_for_absolute.append(written)
