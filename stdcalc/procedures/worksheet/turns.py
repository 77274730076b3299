"""Turns per second against radians per second. Both are 1/s to the dimensions, and they differ by 2π."""

import math
import re
from typing import Literal

from stdcalc.extension import ONE, Unit, parse_unit
from stdcalc.extension.formulas import OPERATIONS, Call, Constant, Node, Pi, Reference
from stdcalc.procedures.worksheet.desk import SIDE_BY_SIDE, Desk, Result
from stdcalc.procedures.worksheet.products import Factor, factors_of, products_in

# "doubled" is an angular velocity that has been multiplied by π once more.
Rate = Literal["turns", "radians", "doubled"]

# π as people round it, in 3.14, 6.28 or 0.159.
_MULTIPLES_OF_PI = (math.pi, 2 * math.pi)
_ROUNDED_BY = 0.003
_RADIUS = re.compile(r"(?:r|d|radius|diameter)(?:[_0-9].*)?", re.IGNORECASE)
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

    def rate_named(self, name: str) -> Rate | None:
        """Of the input or step that `require:` calls so."""
        by_short_name = {self._desk.short_name(each): rate for each, rate in self.rates.items()}
        return self.rates.get(name) or by_short_name.get(name)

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
        if any(map(self._is_confused_call, result.calls)):
            return True
        return any(map(self._is_confused_product, products_in(*result.trees)))

    def _is_confused_call(self, call: Call) -> bool:
        if call.operation in SIDE_BY_SIDE:
            return differ(*map(self._rate_of, call.operands))
        if not OPERATIONS[call.operation].takes_angle:
            return False
        factors = factors_of(call.operands[0])
        has_angle_unit = any(unit.power_of("deg", "rad") for unit in self._units(factors))
        return self._rates(factors) == {1: "turns"} and not has_angle_unit and not self._pi_power(factors)

    def _is_confused_product(self, factors: list[Factor]) -> bool:
        """A frequency over an angular one, or turns where a formula of mechanics needs radians."""
        rates = self._rates(factors)
        if set(rates) == {1, -1}:
            return differ(rates[1], rates[-1]) and not self._pi_power(factors) and not _has_coefficient(factors)
        if len(rates) != 1:
            return False
        ((power, rate),) = rates.items()
        return self._needs_radians(factors, power) and _times_pi(rate, self._pi_power(factors) / power) != "radians"

    def _needs_radians(self, factors: list[Factor], power: float) -> bool:
        """Whether the rate stands in Mω, rω or Lω, or, squared, in Jω² or mrω²."""
        dimensions = [unit.dimension for unit in self._units(factors)]
        if power == 2:
            return any(parse_unit(unit).dimension in dimensions for unit in ("kg", "kg*m", "kg*m^2"))
        others = [factor for factor in factors if factor.number is None and not self._is_count_or_rate(factor)]
        is_circumferential = len(others) == 1 and self._is_radius(others[0])
        has_torque = any(self._is_torque(factor) for factor in factors) or self._is_force_times_radius(others)
        return power == 1 and (has_torque or is_circumferential or parse_unit("henry").dimension in dimensions)

    def _is_count_or_rate(self, factor: Factor) -> bool:
        unit = factor.unit(self._desk)
        return unit is not None and (_is_rate(unit) or not set(unit.dimension) - _COUNTS)

    def _has_dimension(self, factor: Factor, like: str) -> bool:
        unit = factor.unit(self._desk)
        return factor.power == 1 and unit is not None and unit.dimension == parse_unit(like).dimension

    def _is_radius(self, factor: Factor) -> bool:
        """Or a diameter. Only its name tells it from a stroke, which does multiply turns."""
        name = factor.tree.name.rpartition(".")[2] if isinstance(factor.tree, Reference) else ""
        return self._has_dimension(factor, "m") and bool(_RADIUS.fullmatch(name))

    def _is_force_times_radius(self, factors: list[Factor]) -> bool:
        has_force = any(self._has_dimension(factor, "N") for factor in factors)
        return len(factors) == 2 and has_force and any(map(self._is_radius, factors))

    def _is_torque(self, factor: Factor) -> bool:
        if not self._has_dimension(factor, "J"):
            return False
        result = self._desk.results.get(factor.tree.name) if isinstance(factor.tree, Reference) else None
        parts = [part for part in factors_of(result.trees[0]) if part.number is None] if result else []
        return _is_torque(factor.unit(self._desk) or ONE) or self._is_force_times_radius(parts)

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
        """The power in which π, however it is written, enters the product."""
        power = 0.0
        for factor in factors:
            number = self._bare_number(factor.tree)
            for multiple in _MULTIPLES_OF_PI:
                if math.isclose(number, multiple, rel_tol=_ROUNDED_BY):
                    power += factor.power
                elif math.isclose(number, 1 / multiple, rel_tol=_ROUNDED_BY):
                    power -= factor.power
        return power

    def _bare_number(self, tree: Node) -> float:
        if isinstance(tree, Pi):
            return math.pi
        if isinstance(tree, Constant) and not tree.unit:
            return tree.magnitude
        if isinstance(tree, Reference) and tree.name.casefold().endswith(("pi", "π")):
            si = self._desk.sheet.results[tree.name].si
            return si if isinstance(si, float) else 0.0
        return 0.0


def _times_pi(rate: Rate, pi_power: float) -> Rate:
    """Multiplying by π makes radians of turns, and dividing by it makes turns of radians."""
    order: tuple[Rate, ...] = ("turns", "radians", "doubled")
    return order[min(max(order.index(rate) + round(pi_power), 0), 2)]


def _has_coefficient(factors: list[Factor]) -> bool:
    """A number of the author's, as in 0.5·√(k/m), may hold the 2π."""
    return any(factor.number not in (None, 1) for factor in factors)


def _is_torque(unit: Unit) -> bool:
    """A force times a length. The same dimension in joules is an energy."""
    dimensions = [parse_unit(symbol).dimension for symbol, _ in unit.terms]
    return unit.dimension == parse_unit("J").dimension and parse_unit("N").dimension in dimensions
