"""What an entry in the table of operations states, and the usual kinds of entry."""

import math
import operator
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from stdcalc.algebra import dimensions, faults, precise, tables
from stdcalc.algebra.longhand import Longhand
from stdcalc.algebra.notation import Binding, Infix, Named, Notation
from stdcalc.algebra.relations import Relation, meets


@dataclass(frozen=True)
class Operation:
    """`name` is stored in traces, so it never changes. Operands are named by their position, counted from 0.

    `array` computes on NumPy floats and arrays in SI units. `precise` computes the same on mpmath numbers, for the
    audit, and must share no arithmetic with `array`.
    """

    name: str
    notation: Notation
    array: Callable[..., Any]
    precise: Callable[..., Any]
    dimension: dimensions.Rule = dimensions.plain_numbers
    arity: int = 1
    # What a procedure calls it in `functions`, and the names or signs that a user may write for it.
    in_python: str = ""
    in_formulas: tuple[str, ...] = ()

    # A condition is true or false. Its `opposite` is the operation that holds when it does not.
    is_condition: bool = False
    opposite: str = ""
    # The operands that are conditions, and those that count only if the first operand is true, or is false.
    conditions: tuple[int, ...] = ()
    counts_if: Mapping[int, bool] = field(default_factory=dict)

    # The operands that are taken as whole lists; the others are taken row by row. A report works the `longhand`.
    whole_lists: tuple[int, ...] = ()
    longhand: Longhand | None = None
    # For a table: the rows that the operands pick, and the operands that may be words.
    rows_used: Callable[..., Any] | None = None
    words: tuple[int, ...] = ()

    # The rest concerns a user's formula. One that `folds` takes any number of arguments, two at a time.
    folds: bool = False
    takes_angle: bool = False
    gives_probability: bool = False
    # Whether a result that is lost in the rounding of its operands is 0.
    cancels: bool = False
    # A result of this size or more does not exist.
    largest: float = math.inf
    guard: faults.Guard | None = None
    why_no_value: faults.Explanation = faults.outside_domain


def function(name: str, array: Callable[..., Any], precise: Callable[..., Any], **rest: Any) -> Operation:
    """A function that has the same name everywhere. Unless `rest` says otherwise, it takes one plain number."""
    usual = Operation(name, Named(name), array, precise, in_python=name, in_formulas=(name,))
    return replace(usual, **rest)


def sum_or_difference(name: str, sign: str, typed: str, array: Callable[..., Any], rule: dimensions.Rule) -> Operation:
    return Operation(
        name,
        Infix(sign, Binding.SUM, left=Binding.SUM, right=Binding.SLASH),
        array=array,
        precise=getattr(operator, name),
        dimension=rule,
        arity=2,
        in_formulas=(typed,),
        cancels=True,
        why_no_value=faults.too_large,
    )


def extreme(name: str, array: Callable[..., Any], precise: Callable[..., Any], in_python: str) -> Operation:
    return function(name, array, precise, dimension=dimensions.of_extreme, arity=2, in_python=in_python, folds=True)


def function_of_list(
    name: str, typed: str, array: Callable[..., Any], precise: Callable[..., Any], **rest: Any
) -> Operation:
    """A function that makes one value of a list."""
    usual = Operation(name, Named(typed), array, precise, dimensions.unchanged, in_formulas=(typed,), whole_lists=(0,))
    return replace(usual, **{"why_no_value": faults.too_large, **rest})


def function_of_table(name: str, array: Callable[..., Any], precise: Callable[..., Any], **rest: Any) -> Operation:
    """A function that reads a table. Unless `rest` says otherwise, it takes a value, sorted keys and their values."""
    usual = Operation(
        name,
        Named(name),
        array,
        precise,
        dimensions.of_table,
        arity=3,
        in_formulas=(name,),
        whole_lists=(1, 2),
        rows_used=tables.rows_around,
        guard=faults.sorted_keys,
        why_no_value=faults.beyond_table,
    )
    return replace(usual, **rest)


def comparison(name: str, relation: Relation, sign: str, opposite: str) -> Operation:
    return Operation(
        name,
        Infix(sign, Binding.SUM, left=Binding.SUM, right=Binding.SUM),
        array=lambda left, right: meets(left, relation, right),
        precise=precise.comparison(getattr(operator, name)),
        dimension=dimensions.of_comparison,
        arity=2,
        in_formulas=(relation,),
        is_condition=True,
        opposite=opposite,
    )
