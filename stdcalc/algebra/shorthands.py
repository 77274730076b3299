"""Functions that stand for a short formula. The report prints that formula, so a checker sees every factor."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from stdcalc.algebra.nodes import Constant
from stdcalc.algebra.operations import negated
from stdcalc.algebra.texts import TEXTS
from stdcalc.algebra.value import PI, Value, apply, constant
from stdcalc.errors import UnplacedError
from stdcalc.units import ONE, Unit, kind_of, parse_unit
from stdcalc.units.parsing import STANDARD_ATMOSPHERE, WrittenUnit

_ATMOSPHERE_DIGITS = 7


@dataclass(frozen=True)
class Shorthand:
    """With `takes_unit`, the last argument is a unit in brackets. `conditions` are the positions of conditions."""

    name: str
    expand: Callable[..., Value]
    arity: int = 1
    takes_unit: bool = False
    conditions: tuple[int, ...] = ()


def _angular(speed: Value) -> Value:
    """2π radians for each revolution or cycle, counted or implied as in Hz."""
    unit = parse_unit(speed.tree.unit) if isinstance(speed.tree, Constant) else speed.unit
    if unit.power_of("rad", "deg"):
        raise UnplacedError(TEXTS.error("angular-already"))
    for turn in ("rev", "cycle"):
        one_turn = constant(1, turn)
        if set((speed / one_turn).dimension) <= {"[time]"}:
            return 2 * PI * speed / one_turn
    if speed.dimension != parse_unit("Hz").dimension:
        raise UnplacedError(TEXTS.error("angular-of-other-kind", kind=kind_of(speed.dimension)))
    return 2 * PI * speed


def _atmosphere_in(unit: Unit) -> Value:
    """In the pressure's own unit, unless it would have endless digits there."""
    magnitude = float(f"{unit.from_si(STANDARD_ATMOSPHERE):.{_ATMOSPHERE_DIGITS}g}")
    if abs(unit.to_si(magnitude) - STANDARD_ATMOSPHERE) < 1e-9:
        return constant(magnitude, unit)
    return constant(STANDARD_ATMOSPHERE, "Pa")


def _gauge(pressure: Value) -> Value:
    if pressure.dimension != parse_unit("Pa").dimension:
        raise UnplacedError(TEXTS.error("gauge-of-other-kind", kind=kind_of(pressure.dimension)))
    return pressure - _atmosphere_in(pressure.unit)


def _bare_number(quantity: Value, written: WrittenUnit) -> Value:
    unit = written.unit
    if unit.dimension != quantity.dimension:
        raise UnplacedError(TEXTS.error("value-in-other-unit", kind=kind_of(quantity.dimension), unit=str(unit)))
    if written.gauge:
        quantity = _gauge(quantity)
    if unit.offset:
        quantity -= constant(unit.offset, "K")
        unit = parse_unit(f"delta_{unit}")
    if unit == ONE and not written.power_of_ten:
        return quantity
    return quantity / constant(10.0**written.power_of_ten, unit)


def _to_a_step(rounding: str, x: Value, step: Value) -> Value:
    if x.dimension != step.dimension:
        raise UnplacedError(TEXTS.error("step-of-other-kind", kind=kind_of(x.dimension), step=kind_of(step.dimension)))
    if np.any(step.si <= 0):
        raise UnplacedError(TEXTS.error("step-not-positive"))
    return apply(rounding, x / step) * step


def _not(condition: Value) -> Value:
    return Value(negated(condition.tree), np.logical_not(condition.si), ONE.dimension, scatters=condition.scatters)


SHORTHANDS = (
    Shorthand("angular", _angular),
    Shorthand("gauge", _gauge),
    Shorthand("value", _bare_number, arity=2, takes_unit=True),
    Shorthand("ceil", partial(_to_a_step, "ceil"), arity=2),
    Shorthand("floor", partial(_to_a_step, "floor"), arity=2),
    Shorthand("round", partial(_to_a_step, "round"), arity=2),
    Shorthand("not", _not, conditions=(0,)),
)
