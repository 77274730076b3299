"""The table of operations. One entry is all that a new function needs."""

import math
import operator
from functools import partial

import numpy as np
from scipy import special

from stdcalc.algebra import arrays, dimensions, faults, longhand, precise, precise_laws, precise_tables, tables
from stdcalc.algebra.nodes import Call, Node
from stdcalc.algebra.notation import Binding, Drawn, Infix, Named
from stdcalc.algebra.operation_kinds import (
    Operation,
    comparison,
    extreme,
    function,
    function_of_list,
    function_of_table,
    sum_or_difference,
)
from stdcalc.algebra.precise import guarded, mp

# A tangent beyond this comes from a right angle that rounding has moved off its pole.
_LARGEST_TANGENT = 2.2e13


_ARITHMETIC = (
    sum_or_difference("add", "+", "+", np.add, dimensions.of_sum),
    sum_or_difference("sub", "−", "-", np.subtract, dimensions.of_difference),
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
    function("sqrt", np.sqrt, mp.sqrt, notation=Drawn.ROOT, dimension=dimensions.of_square_root),
    function("sign", np.sign, mp.sign, dimension=dimensions.dropped),
    extreme("min", np.minimum, min, in_python="minimum"),
    extreme("max", np.maximum, max, in_python="maximum"),
    function("floor", arrays.floor, precise.floor, dimension=dimensions.of_rounding),
    function("ceil", arrays.ceil, precise.ceil, dimension=dimensions.of_rounding),
    function("round", arrays.round_half_up, precise.round_half_up, dimension=dimensions.of_rounding, in_python=""),
)

_ELEMENTARY_FUNCTIONS = (
    function("exp", np.exp, precise.exp, why_no_value=faults.too_large),
    function("ln", np.log, mp.ln),
    function("lg", np.log10, mp.log10, in_formulas=("lg", "log10")),
    function("sin", np.sin, guarded(mp.sin), takes_angle=True),
    function("cos", np.cos, guarded(mp.cos), takes_angle=True),
    function("tan", np.tan, guarded(mp.tan), takes_angle=True, largest=_LARGEST_TANGENT),
    function("asin", np.arcsin, mp.asin, notation=Named("arcsin")),
    function("acos", np.arccos, mp.acos, notation=Named("arccos")),
    function("atan", np.arctan, mp.atan, notation=Named("arctan")),
    function("atan2", arrays.angle_of, mp.atan2, dimension=dimensions.of_comparison, arity=2),
    function("sinh", np.sinh, guarded(mp.sinh), why_no_value=faults.too_large),
    function("cosh", np.cosh, guarded(mp.cosh), why_no_value=faults.too_large),
    function("tanh", np.tanh, mp.tanh),
    function("asinh", np.arcsinh, mp.asinh, notation=Named("arsinh")),
    function("acosh", np.arccosh, mp.acosh, notation=Named("arcosh")),
    function("atanh", np.arctanh, mp.atanh, notation=Named("artanh")),
)

_FUNCTIONS_OF_PROBABILITY = (
    function("erf", special.erf, mp.erf),
    function("Phi", special.ndtr, precise.normal_cdf, notation=Named("Φ"), in_python="normal_cdf"),
    Operation(
        "phi",
        Named("φ"),
        array=lambda x: np.exp(-x * x / 2) / math.sqrt(2 * math.pi),
        precise=guarded(mp.npdf),
        in_python="normal_density",
    ),
    function("U", special.ndtri, precise.normal_quantile, in_python="normal_quantile", in_formulas=("Phi_inv",)),
    function(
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
    function("t_inv", arrays.student_quantile, precise_laws.student_quantile, arity=2),
    function("chi2_inv", arrays.chi_square_quantile, precise_laws.chi_square_quantile, arity=2),
    function("binom_cdf", arrays.binomial_cdf, precise_laws.binomial_cdf, arity=3, gives_probability=True),
    function("poisson_cdf", arrays.poisson_cdf, precise_laws.poisson_cdf, arity=2, gives_probability=True),
    function(
        "dm_survival",
        arrays.dm_survival,
        precise_laws.dm_survival,
        dimension=dimensions.of_survival,
        arity=3,
        gives_probability=True,
    ),
    function(
        "dn_survival",
        arrays.dn_survival,
        precise_laws.dn_survival,
        dimension=dimensions.of_survival,
        arity=3,
        gives_probability=True,
    ),
    function(
        "dm_quantile", arrays.dm_quantile, precise_laws.dm_quantile, dimension=dimensions.of_life_quantile, arity=3
    ),
    function(
        "dn_quantile", arrays.dn_quantile, precise_laws.dn_quantile, dimension=dimensions.of_life_quantile, arity=3
    ),
)

_LISTS_AND_TABLES = (
    function_of_list(
        "sum",
        "sum",
        partial(np.sum, axis=0),
        mp.fsum,
        notation=Named("Σ"),
        in_python="sum_of_rows",
        longhand=longhand.of_sum,
    ),
    function_of_list("mean", "mean", partial(np.mean, axis=0), precise.mean, longhand=longhand.of_mean),
    function_of_list(
        "sd",
        "sd",
        arrays.sample_deviation,
        precise.sample_deviation,
        longhand=longhand.of_deviation,
        why_no_value=faults.of_deviation,
    ),
    function_of_list(
        "count",
        "count",
        arrays.count,
        lambda rows: mp.mpf(len(rows)),
        dimension=dimensions.dropped,
        longhand=longhand.of_count,
        words=(0,),
    ),
    function_of_list("least", "min", partial(np.min, axis=0), min, longhand=longhand.of_least),
    function_of_list(
        "greatest", "max", partial(np.max, axis=0), max, in_python="greatest_row", longhand=longhand.of_greatest
    ),
    function_of_table("interp", tables.interpolate, precise_tables.interpolate, longhand=longhand.of_interpolation),
    function_of_table(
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
    function_of_table(
        "lookup",
        tables.look_up,
        precise_tables.look_up,
        longhand=longhand.of_look_up,
        rows_used=tables.row_of,
        words=(0, 1),
        guard=faults.distinct_keys,
        why_no_value=faults.key_not_found,
    ),
    function_of_table(
        "next_up", tables.next_up, precise_tables.next_up, arity=2, whole_lists=(1,), longhand=longhand.of_next_up
    ),
    function_of_table(
        "next_down",
        tables.next_down,
        precise_tables.next_down,
        arity=2,
        whole_lists=(1,),
        longhand=longhand.of_next_down,
    ),
)

_CONDITIONS_AND_CHOICES = (
    comparison("lt", "<", sign="<", opposite="ge"),
    comparison("le", "<=", sign="≤", opposite="gt"),
    comparison("gt", ">", sign=">", opposite="le"),
    comparison("ge", ">=", sign="≥", opposite="lt"),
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
