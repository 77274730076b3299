"""The table of operations. One entry is all that a new function needs."""

import math
import operator
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import numpy as np
from scipy import special

from stdcalc.algebra import arrays, dimensions, faults, longhand, precise, precise_laws, precise_tables, tables
from stdcalc.algebra.longhand import Longhand
from stdcalc.algebra.nodes import Call, Node
from stdcalc.algebra.notation import Binding, Drawn, Infix, Named, Notation
from stdcalc.algebra.precise import guarded, mp
from stdcalc.algebra.relations import Relation, meets

# A tangent beyond this comes from a right angle that rounding has moved off its pole.
_LARGEST_TANGENT = 2.2e13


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


def _function(name: str, array: Callable[..., Any], precise: Callable[..., Any], **rest: Any) -> Operation:
    """A function that has the same name everywhere. Unless `rest` says otherwise, it takes one plain number."""
    usual = Operation(name, Named(name), array, precise, in_python=name, in_formulas=(name,))
    return replace(usual, **rest)


def _sum(name: str, sign: str, typed: str, array: Callable[..., Any], rule: dimensions.Rule) -> Operation:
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


def _extreme(name: str, array: Callable[..., Any], precise: Callable[..., Any], in_python: str) -> Operation:
    return _function(name, array, precise, dimension=dimensions.of_extreme, arity=2, in_python=in_python, folds=True)


def _of_list(name: str, typed: str, array: Callable[..., Any], precise: Callable[..., Any], **rest: Any) -> Operation:
    """A function that makes one value of a list."""
    usual = Operation(name, Named(typed), array, precise, dimensions.unchanged, in_formulas=(typed,), whole_lists=(0,))
    return replace(usual, **{"why_no_value": faults.too_large, **rest})


def _of_table(name: str, array: Callable[..., Any], precise: Callable[..., Any], **rest: Any) -> Operation:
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


def _comparison(name: str, relation: Relation, sign: str, opposite: str) -> Operation:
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


_ARITHMETIC = (
    _sum("add", "+", "+", np.add, dimensions.of_sum),
    _sum("sub", "−", "-", np.subtract, dimensions.of_difference),
    Operation(
        "mul",
        Infix("·", Binding.PRODUCT, left=Binding.PRODUCT, right=Binding.PRODUCT),
        array=np.multiply,
        precise=operator.mul,
        dimension=dimensions.of_product,
        arity=2,
        in_formulas=("*",),
        why_no_value=faults.too_large,
    ),
    Operation(
        "div",
        Drawn.FRACTION,
        array=np.divide,
        precise=operator.truediv,
        dimension=dimensions.of_quotient,
        arity=2,
        in_formulas=("/",),
        why_no_value=faults.of_quotient,
    ),
    Operation(
        "pow",
        Drawn.POWER,
        array=np.power,
        precise=precise.power,
        dimension=dimensions.of_power,
        arity=2,
        in_formulas=("^",),
        why_no_value=faults.of_power,
    ),
    Operation("neg", Drawn.NEGATION, np.negative, operator.neg, dimensions.unchanged, in_formulas=("-",)),
    Operation("abs", Drawn.BARS, np.abs, operator.abs, dimensions.unchanged, in_formulas=("abs",)),
    _function("sqrt", np.sqrt, mp.sqrt, notation=Drawn.ROOT, dimension=dimensions.of_square_root),
    _function("sign", np.sign, mp.sign, dimension=dimensions.dropped),
    _extreme("min", np.minimum, min, in_python="minimum"),
    _extreme("max", np.maximum, max, in_python="maximum"),
    _function("floor", arrays.floor, precise.floor, dimension=dimensions.of_rounding),
    _function("ceil", arrays.ceil, precise.ceil, dimension=dimensions.of_rounding),
    _function("round", arrays.round_half_up, precise.round_half_up, dimension=dimensions.of_rounding, in_python=""),
)

_ELEMENTARY_FUNCTIONS = (
    _function("exp", np.exp, precise.exp, why_no_value=faults.too_large),
    _function("ln", np.log, mp.ln),
    _function("lg", np.log10, mp.log10, in_formulas=("lg", "log10")),
    _function("sin", np.sin, guarded(mp.sin), takes_angle=True),
    _function("cos", np.cos, guarded(mp.cos), takes_angle=True),
    _function("tan", np.tan, guarded(mp.tan), takes_angle=True, largest=_LARGEST_TANGENT),
    _function("asin", np.arcsin, mp.asin, notation=Named("arcsin")),
    _function("acos", np.arccos, mp.acos, notation=Named("arccos")),
    _function("atan", np.arctan, mp.atan, notation=Named("arctan")),
    _function("atan2", arrays.angle_of, mp.atan2, dimension=dimensions.of_comparison, arity=2),
    _function("sinh", np.sinh, guarded(mp.sinh), why_no_value=faults.too_large),
    _function("cosh", np.cosh, guarded(mp.cosh), why_no_value=faults.too_large),
    _function("tanh", np.tanh, mp.tanh),
    _function("asinh", np.arcsinh, mp.asinh, notation=Named("arsinh")),
    _function("acosh", np.arccosh, mp.acosh, notation=Named("arcosh")),
    _function("atanh", np.arctanh, mp.atanh, notation=Named("artanh")),
)

_FUNCTIONS_OF_PROBABILITY = (
    _function("erf", special.erf, mp.erf),
    _function("Phi", special.ndtr, precise.normal_cdf, notation=Named("Φ"), in_python="normal_cdf"),
    Operation(
        "phi",
        Named("φ"),
        array=lambda x: np.exp(-x * x / 2) / math.sqrt(2 * math.pi),
        precise=guarded(mp.npdf),
        in_python="normal_density",
    ),
    _function("U", special.ndtri, precise.normal_quantile, in_python="normal_quantile", in_formulas=("Phi_inv",)),
    _function(
        "Gamma",
        special.gamma,
        guarded(mp.gamma),
        notation=Named("Γ"),
        in_python="gamma_function",
        in_formulas=("Gamma", "Γ"),
    ),
    Operation(
        "upper_gamma",
        Named("Γ"),
        array=lambda a, x: special.gamma(a) * special.gammaincc(a, x),
        precise=guarded(mp.gammainc),
        arity=2,
        in_python="upper_gamma",
    ),
    _function("t_inv", arrays.student_quantile, precise_laws.student_quantile, arity=2),
    _function("chi2_inv", arrays.chi_square_quantile, precise_laws.chi_square_quantile, arity=2),
    _function("binom_cdf", arrays.binomial_cdf, precise_laws.binomial_cdf, arity=3, gives_probability=True),
    _function("poisson_cdf", arrays.poisson_cdf, precise_laws.poisson_cdf, arity=2, gives_probability=True),
    _function(
        "dm_survival",
        arrays.dm_survival,
        precise_laws.dm_survival,
        dimension=dimensions.of_survival,
        arity=3,
        gives_probability=True,
    ),
    _function(
        "dn_survival",
        arrays.dn_survival,
        precise_laws.dn_survival,
        dimension=dimensions.of_survival,
        arity=3,
        gives_probability=True,
    ),
    _function(
        "dm_quantile", arrays.dm_quantile, precise_laws.dm_quantile, dimension=dimensions.of_life_quantile, arity=3
    ),
    _function(
        "dn_quantile", arrays.dn_quantile, precise_laws.dn_quantile, dimension=dimensions.of_life_quantile, arity=3
    ),
)

_LISTS_AND_TABLES = (
    _of_list(
        "sum",
        "sum",
        partial(np.sum, axis=0),
        mp.fsum,
        notation=Named("Σ"),
        in_python="sum_of_rows",
        longhand=longhand.of_sum,
    ),
    _of_list("mean", "mean", partial(np.mean, axis=0), precise.mean, longhand=longhand.of_mean),
    _of_list(
        "sd",
        "sd",
        arrays.sample_deviation,
        precise.sample_deviation,
        longhand=longhand.of_deviation,
        why_no_value=faults.of_deviation,
    ),
    _of_list(
        "count",
        "count",
        arrays.count,
        lambda rows: mp.mpf(len(rows)),
        dimension=dimensions.dropped,
        longhand=longhand.of_count,
        words=(0,),
    ),
    _of_list("least", "min", partial(np.min, axis=0), min, longhand=longhand.of_least),
    _of_list("greatest", "max", partial(np.max, axis=0), max, in_python="greatest_row", longhand=longhand.of_greatest),
    _of_table("interp", tables.interpolate, precise_tables.interpolate, longhand=longhand.of_interpolation),
    _of_table(
        "interp2",
        tables.interpolate_twice,
        precise_tables.interpolate_twice,
        arity=5,
        whole_lists=(2, 3, 4),
        longhand=longhand.of_double_interpolation,
        rows_used=tables.rows_at_corners,
        guard=faults.distinct_pairs,
        why_no_value=faults.beyond_grid,
    ),
    _of_table(
        "lookup",
        tables.look_up,
        precise_tables.look_up,
        longhand=longhand.of_look_up,
        rows_used=tables.row_of,
        words=(0, 1),
        guard=faults.distinct_keys,
        why_no_value=faults.key_not_found,
    ),
    _of_table(
        "next_up", tables.next_up, precise_tables.next_up, arity=2, whole_lists=(1,), longhand=longhand.of_next_up
    ),
    _of_table(
        "next_down",
        tables.next_down,
        precise_tables.next_down,
        arity=2,
        whole_lists=(1,),
        longhand=longhand.of_next_down,
    ),
)

_CONDITIONS_AND_CHOICES = (
    _comparison("lt", "<", sign="<", opposite="ge"),
    _comparison("le", "<=", sign="≤", opposite="gt"),
    _comparison("gt", ">", sign=">", opposite="le"),
    _comparison("ge", ">=", sign="≥", opposite="lt"),
    Operation(
        "and",
        Infix("and", Binding.BOTH, left=Binding.BOTH, right=Binding.BOTH, is_word=True),
        array=np.logical_and,
        precise=lambda left, right: bool(left and right),
        arity=2,
        is_condition=True,
        opposite="or",
        in_formulas=("and",),
        conditions=(0, 1),
        counts_if={1: True},
        folds=True,
    ),
    Operation(
        "or",
        Infix("or", Binding.EITHER, left=Binding.EITHER, right=Binding.EITHER, is_word=True),
        array=np.logical_or,
        precise=lambda left, right: bool(left or right),
        arity=2,
        is_condition=True,
        opposite="and",
        in_formulas=("or",),
        conditions=(0, 1),
        counts_if={1: False},
        folds=True,
    ),
    Operation(
        "where",
        Named("if"),
        array=np.where,
        precise=lambda condition, then, otherwise: then if condition else otherwise,
        dimension=dimensions.of_choice,
        arity=3,
        in_python="where",
        in_formulas=("if",),
        conditions=(0,),
        counts_if={1: True, 2: False},
    ),
)

_TABLE = (
    *_ARITHMETIC,
    *_ELEMENTARY_FUNCTIONS,
    *_FUNCTIONS_OF_PROBABILITY,
    *_LISTS_AND_TABLES,
    *_CONDITIONS_AND_CHOICES,
)
OPERATIONS = {operation.name: operation for operation in _TABLE}


def is_condition(tree: Node | None) -> bool:
    return isinstance(tree, Call) and OPERATIONS[tree.operation].is_condition


def negated(condition: Node) -> Node:
    """The condition that holds exactly when this one does not."""
    if not isinstance(condition, Call) or not is_condition(condition):
        return condition
    return Call(OPERATIONS[condition.operation].opposite, tuple(map(negated, condition.operands)))
