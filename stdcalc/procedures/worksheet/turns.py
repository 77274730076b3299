"""Turns per second against radians per second. Both are 1/s to the dimensions, and they differ by 2π."""

import math
from typing import Literal

from stdcalc.extension import ONE, Unit, parse_unit
from stdcalc.extension.formulas import OPERATIONS, Call, Constant, Node, Pi, Reference, walk
from stdcalc.procedures.worksheet.desk import Desk, Result
from stdcalc.procedures.worksheet.products import Factor, factors_of, products_in

# "doubled" is an angular velocity that has been multiplied by π once more.
Rate = Literal["turns", "radians", "doubled"]

# π as people round it, in 3.14, 6.28 or 0.159.
_MULTIPLES_OF_PI = (math.pi, 2 * math.pi)
_ROUNDED_BY = 0.003
_COMPARED = ("add", "sub", "min", "max", "lt", "le", "gt", "ge")
_COUNTS = {"[revolutions]", "[cycles]"}


def _is_rate(unit: Unit) -> bool:
    return set(unit.dimension) - _COUNTS == {"[time]"} and unit.dimension["[time]"] == -1


def rate_in(unit: Unit) -> Rate | None:
    """1/s is left open, since engineers write both in it."""
    if not _is_rate(unit):
        return None
    if unit.power_of("rad", "deg"):
        return "radians"
    return "turns" if len(unit.dimension) > 1 or unit.power_of("Hz", "kHz", "min") else None


def differ(first: Rate | None, second: Rate | None) -> bool:
    return first is not None and second is not None and first != second


class Turns:
    """Follows what each rate of a worksheet counts, step by step."""

    def __init__(self, desk: Desk) -> None:
        self._desk = desk
        self.rates: dict[str, Rate | None] = {name: rate_in(given.unit) for name, given in desk.given.items()}
        for name, result in desk.results.items():
            stated = rate_in(result.value.unit) if result.stated.unit or result.is_solved else None
            self.rates[name] = stated or self._rate_of_formula(result)

    def _rate_of_formula(self, result: Result) -> Rate | None:
        return self._rate_of(result.trees[0]) if _is_rate(result.value.unit) and not result.is_solved else None

    def is_confused(self, result: Result) -> bool:
        """Whether the step takes turns for radians, or radians for turns."""
        if differ(self._rate_of_formula(result), self.rates[result.name]):
            return True
        if result.is_solved and differ(*map(self._rate_of, result.trees)):
            return True
        if result.asked_unit and _is_torque(result.asked_unit) and self._is_confused_torque(result.trees[0]):
            return True
        calls = [node for tree in result.trees for node in walk(tree) if isinstance(node, Call)]
        products = [factors for tree in result.trees for factors in products_in(tree)]
        return any(map(self._is_confused_call, calls)) or any(map(self._is_confused_product, products))

    def _is_confused_call(self, call: Call) -> bool:
        if call.operation in _COMPARED:
            return differ(*map(self._rate_of, call.operands))
        if not OPERATIONS[call.operation].takes_angle:
            return False
        factors = factors_of(call.operands[0])
        has_angle_unit = any(unit.power_of("deg", "rad") for unit in self._units(factors))
        return self._rates(factors) == {1: "turns"} and not has_angle_unit and not self._pi_power(factors)

    def _is_confused_product(self, factors: list[Factor]) -> bool:
        """A frequency over an angular one, or a torque times anything but an angular velocity."""
        rates = self._rates(factors)
        if set(rates) == {1, -1}:
            return differ(rates[1], rates[-1]) and not self._pi_power(factors) and not _has_coefficient(factors)
        is_power = set(rates) == {1} and any(map(_is_torque, self._units(factors)))
        return is_power and _times_pi(rates[1], self._pi_power(factors)) != "radians"

    def _is_confused_torque(self, tree: Node) -> bool:
        """Power over a frequency is a torque only where the step's unit says so; else it is the energy of a cycle."""
        factors = factors_of(tree)
        rates = self._rates(factors)
        has_power = any(unit.dimension == parse_unit("W").dimension for unit in self._units(factors))
        return has_power and set(rates) == {-1} and _times_pi(rates[-1], -self._pi_power(factors)) != "radians"

    def _units(self, factors: list[Factor]) -> list[Unit]:
        return [unit for factor in factors if factor.power == 1 and (unit := factor.unit(self._desk))]

    def _rate_of(self, tree: Node) -> Rate | None:
        """The rate that an expression is a plain multiple of."""
        factors = factors_of(tree)
        rates = self._rates(factors)
        units = [unit for factor in factors if (unit := factor.unit(self._desk))]
        if set(rates) != {1} or any(set(unit.dimension) - _COUNTS and not _is_rate(unit) for unit in units):
            return None
        pi_power = self._pi_power(factors)
        if rates[1] == "radians" and not pi_power and _has_coefficient(factors):
            return None
        return _times_pi(rates[1], pi_power)

    def _rates(self, factors: list[Factor]) -> dict[float, Rate]:
        """By their power in the product."""
        rates: dict[float, Rate] = {}
        for factor in factors:
            if rate := self._rate_of_factor(factor.tree):
                rates[factor.power] = rate
            elif power := self._natural_frequency_power(factor.tree):
                rates[factor.power * power] = "radians"
        return rates

    def _rate_of_factor(self, tree: Node) -> Rate | None:
        match tree:
            case Reference(name):
                return self.rates.get(name)
            case Constant(_, unit):
                return rate_in(parse_unit(unit))
            case Call("add" | "sub" | "min" | "max" | "abs" | "mean" | "least" | "greatest", operands):
                return self._rate_of(operands[0])
        return None

    def _natural_frequency_power(self, tree: Node) -> int:
        """1 for √(k/m), which is in radians per second; −1 for its inverse, such as √(LC); else 0."""
        if not (isinstance(tree, Call) and tree.operation == "sqrt"):
            return 0
        whole = ONE
        for factor in factors_of(tree.operands[0]):
            unit = factor.unit(self._desk)
            if unit is None or set(unit.dimension) - _COUNTS == {"[time]"} or factor.number:
                return 0
            whole *= unit**factor.power
        return {parse_unit("1/s^2").dimension: 1, parse_unit("s^2").dimension: -1}.get(whole.dimension, 0)

    def _pi_power(self, factors: list[Factor]) -> float:
        power = 0.0
        for factor in factors:
            number = self._bare_number(factor.tree)
            for multiple in _MULTIPLES_OF_PI:
                power += factor.power * math.isclose(number, multiple, rel_tol=_ROUNDED_BY)
                power -= factor.power * math.isclose(number, 1 / multiple, rel_tol=_ROUNDED_BY)
        return power

    def _bare_number(self, tree: Node) -> float:
        if isinstance(tree, Pi):
            return math.pi
        if isinstance(tree, Constant) and not tree.unit:
            return tree.magnitude
        is_own_pi = isinstance(tree, Reference) and tree.name.casefold().endswith(("pi", "π"))
        si = self._desk.sheet.results[tree.name].si if isinstance(tree, Reference) and is_own_pi else None
        return si if isinstance(si, float) else 0.0


def _times_pi(rate: Rate, pi_power: float) -> Rate:
    order: tuple[Rate, ...] = ("turns", "radians", "doubled")
    return order[min(max(order.index(rate) + round(pi_power), 0), 2)]


def _has_coefficient(factors: list[Factor]) -> bool:
    """A number of the author's, as in 0.5·√(k/m), may hold the 2π."""
    return any(factor.number not in (None, 1) for factor in factors)


def _is_torque(unit: Unit) -> bool:
    """A force times a length. The same dimension in joules is an energy."""
    dimensions = [parse_unit(symbol).dimension for symbol, _ in unit.terms]
    return unit.dimension == parse_unit("J").dimension and parse_unit("N").dimension in dimensions
