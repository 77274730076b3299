"""Slips that the dimensions let through. Each test says whether one step shows its slip."""

import math

import numpy as np

from stdcalc.extension import ONE, PERCENT, Unit, parse_unit
from stdcalc.extension.formulas import OPERATIONS, Call, Constant, Node, Reference
from stdcalc.procedures.worksheet.desk import ROUNDINGS, SIDE_BY_SIDE, Desk, Result
from stdcalc.procedures.worksheet.products import Factor, factors_of, products_in
from stdcalc.procedures.worksheet.scales import is_scale, scale_as_written, scale_of
from stdcalc.procedures.worksheet.zeros import Zeros, is_about

_FACTORS_OF_TIME = (60, 3600, 60_000, 3.6e6)
_CELSIUS_ZERO = (273, 273.2)
# Coefficients that multiply a difference of temperatures: of expansion, and of the flow of heat.
_PER_DEGREE = ("1/K", "W/K", "W/(m*K)", "W/(m^2*K)", "m/K", "ohm/K", "V/K")


# A unit converted by hand, after the program has converted it


def converts_twice(desk: Desk, zeros: Zeros, result: Result) -> bool:
    """As in F/A/1e6 with the unit MPa, 100*a/b with %, angle*pi/180, n/60 or T + [273.15 K]."""
    for index, factors in enumerate(products_in(*result.trees)):
        is_whole_formula = index == 0 and not result.is_solved
        if _holds_conversion(desk, factors, result.asked_unit if is_whole_formula else None):
            return True
    return any(_shifts_celsius(zeros, result, call) for call in result.calls)


def _holds_conversion(desk: Desk, factors: list[Factor], asked: Unit | None) -> bool:
    """Whether a bare number of the product is the factor of a unit in it, of the unit asked for, or between the two."""
    numbers = [number for factor in factors if (number := factor.number)]
    quantities = [factor for factor in factors if factor.number is None]
    units = [(unit, factor.power) for factor in quantities if (unit := factor.unit(desk))]
    # L/1000 is a share of L, unless the step asks for another unit.
    is_share = len(quantities) == 1 and quantities[0].power == 1 and asked in (None, *(unit for unit, _ in units))
    conversions = [
        (unit, unit.factor**power) for unit, power in units if not is_share or is_scale(unit) or unit.power_of("rpm")
    ]
    if asked and not is_share:
        conversions += [(asked, 1 / asked.factor)]
        conversions += [(asked, unit.factor**power / asked.factor) for unit, power in units]
    if any(isinstance(factor.tree, Constant) and factor.tree.magnitude == 180 for factor in factors):
        # π/180 is two numbers.
        numbers += [first * second for first in numbers for second in numbers]
    return any(_is_conversion(number, *conversion) for number in numbers for conversion in conversions)


def _is_conversion(number: float, unit: Unit, factor: float) -> bool:
    """Small round numbers, such as 10 and 100, are too often true coefficients."""
    if not math.isclose(number, factor, rel_tol=1e-3):
        return False
    size = max(factor, 1 / factor)
    is_round = math.isclose(math.log10(size), round(math.log10(size))) and size > 999
    return is_round or (is_scale(unit) and size > 50) or any(math.isclose(size, each) for each in _FACTORS_OF_TIME)


def _shifts_celsius(zeros: Zeros, result: Result, call: Call) -> bool:
    def is_celsius_zero(tree: Node) -> bool:
        return (
            isinstance(tree, Constant) and tree.unit == "K" and _CELSIUS_ZERO[0] <= tree.magnitude <= _CELSIUS_ZERO[1]
        )

    if call.operation == "sub":
        return call in result.trees and is_celsius_zero(call.operands[1]) and bool(result.value.unit.offset)
    pairs = (call.operands, call.operands[::-1]) if call.operation == "add" else ()
    return any(is_celsius_zero(one) and round(zeros.celsius.rise(other)) == 1 for one, other in pairs)


# A temperature in °C where its number, or a difference, was meant


def takes_celsius_as_kelvins(desk: Desk, zeros: Zeros, result: Result) -> bool:
    """As in 0.9*T, T1 + T2 or alpha*L*T. A ratio of temperatures, or the gas law, does need kelvins."""
    if not zeros.celsius.inputs or not zeros.celsius.matters_to(result):
        return False
    if any(_is_per_degree_times_celsius(desk, zeros, factors) for factors in products_in(*result.trees)):
        return True
    kelvin = parse_unit("K").dimension
    operands = [desk.sheet.results[name] for name in result.operands]
    is_plain_sum = all(operand.dimension == kelvin or operand.unit == PERCENT for operand in operands)
    has_power = any(call.operation in ("pow", "sqrt") for call in result.calls)
    if result.is_solved or result.value.dimension != kelvin or not is_plain_sum or has_power:
        return False
    rise = zeros.temperatures.rise(result.value.tree)
    is_temperature = is_about(rise, 1) or is_about(zeros.celsius.rise(result.value.tree), 1)
    is_difference = is_about(rise, 0)
    if is_temperature or is_difference:
        return False
    # A sum may be on its way to a mean.
    return not is_about(rise, round(rise)) or result in desk.conclusions


def _is_per_degree_times_celsius(desk: Desk, zeros: Zeros, factors: list[Factor]) -> bool:
    per_degree = [parse_unit(unit).dimension for unit in _PER_DEGREE]
    units = [unit for factor in factors if factor.power == 1 and (unit := factor.unit(desk))]
    coefficients = [unit for unit in units if unit.dimension in per_degree]
    temperatures = [factor.tree for factor in factors if factor.power == 1 and not _counts_degrees(factor.tree)]
    rises = [min(zeros.celsius.rise(tree), zeros.temperatures.rise(tree)) for tree in temperatures]
    return bool(coefficients) and any(is_about(rise, 1) for rise in rises)


def _counts_degrees(tree: Node) -> bool:
    """A temperature less a written one, as in T - [293.15 K]."""
    return isinstance(tree, Call) and tree.operation == "sub" and isinstance(tree.operands[1], Constant)


# A bare number where per cent or degrees were meant


def has_bare_number(desk: Desk, result: Result) -> bool:
    """As in angle > 45, 100 - share, round(share), or sin(a) with a: 30."""
    if result.is_solved and is_bare_beside_scale(desk, *result.trees, is_sum=False):
        return True
    for call in result.calls:
        operation = OPERATIONS[call.operation]
        first = call.operands[0]
        if operation.takes_angle and any(map(_is_degrees, _bare_values(desk, first))):
            return True
        if call.operation in ROUNDINGS and scale_of(desk, first) and not _is_ratio_of_scales(desk, first):
            return True
        if call.operation in SIDE_BY_SIDE and is_bare_beside_scale(desk, *call.operands, is_sum=operation.cancels):
            return True
        if operation.rows_used:
            keys = call.operands[operation.arity // 2]
            if is_bare_beside_scale(desk, first, keys, is_sum=False):
                return True
    return False


def _is_ratio_of_scales(desk: Desk, tree: Node) -> bool:
    return any(factor.power < 0 and scale_as_written(desk, factor.tree) for factor in factors_of(tree))


def is_bare_beside_scale(desk: Desk, left: Node, right: Node, *, is_sum: bool) -> bool:
    for bare, other in ((left, right), (right, left)):
        scale = scale_as_written(desk, other)
        if scale and any(_is_meant_in(scale, number, is_sum=is_sum) for number in _bare_values(desk, bare)):
            return True
    return False


def _is_meant_in(scale: Unit, number: float, *, is_sum: bool) -> bool:
    if scale.power_of("deg"):
        return _is_degrees(number)
    # In 1 + share and share < 1 the number is the whole, and not one per cent.
    return abs(number) >= 2 if is_sum else number > 1


def _is_degrees(number: float) -> bool:
    """More than a turn, or a whole number from 2, is hardly meant in radians."""
    return abs(number) > 2 * math.pi or (abs(number) >= 2 and number == round(number))


def _bare_values(desk: Desk, tree: Node) -> list[float]:
    """The numbers of a constant or an input that was written without a unit."""
    if isinstance(tree, Constant) and not tree.unit:
        return [tree.magnitude]
    if isinstance(tree, Reference) and tree.name in desk.given and desk.given[tree.name].unit == ONE:
        numbers = np.ravel(desk.sheet.results[tree.name].si)
        return list(numbers[np.isfinite(numbers)].tolist())
    return []


# A fraction in an exponent, without its brackets


def lacks_brackets_in_exponent(result: Result) -> bool:
    """x^1/3 is a third of x. Nobody raises to the power 1 on purpose."""
    dividends = [_last_factor(call.operands[0]) for call in result.calls if call.operation == "div"]
    return any(
        isinstance(last, Call) and last.operation == "pow" and last.operands[1] == Constant(1) for last in dividends
    )


def _last_factor(tree: Node) -> Node:
    return tree.operands[-1] if isinstance(tree, Call) and tree.operation in ("mul", "div") else tree
