"""The table of operations. One entry is all that a new function needs."""

import math
import operator
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

from stdcalc.algebra import dimensions, precise
from stdcalc.algebra.nodes import Call, Node
from stdcalc.algebra.notation import Binding, Drawn, Infix, Named, Notation
from stdcalc.algebra.precise import guarded, mp
from stdcalc.algebra.relations import Relation, meets


@dataclass(frozen=True)
class Operation:
    """`name` is stored in traces, so it never changes.

    `array` computes on NumPy floats and arrays in SI units. `precise` computes the same on mpmath numbers, for the
    audit, and must share no arithmetic with `array`.
    """

    name: str
    notation: Notation
    array: Callable[..., Any]
    precise: Callable[..., Any]
    dimension: dimensions.Rule = dimensions.plain_numbers
    arity: int = 1
    # What a procedure calls it in `functions`, and what a user may call it in a formula.
    in_python: str = ""
    in_formulas: tuple[str, ...] = ()
    # A condition is true or false. Its `opposite` is the operation that holds when it does not.
    is_condition: bool = False
    opposite: str = ""
    # The positions of the operands that are taken as whole lists. The others are taken row by row.
    whole_lists: tuple[int, ...] = ()


def _elementary(name: str, array: Callable[..., Any], precise: Callable[..., Any], printed: str = "") -> Operation:
    """A function of one plain number that has the same name everywhere."""
    return Operation(name, Named(printed or name), array, precise, in_python=name, in_formulas=(name,))


def _comparison(name: str, relation: Relation, sign: str, opposite: str) -> Operation:
    return Operation(
        name,
        Infix(sign, Binding.SUM, left=Binding.SUM, right=Binding.SUM),
        array=lambda left, right: meets(left, relation, right),
        precise=precise.comparison(getattr(operator, name)),
        dimension=dimensions.of_comparison,
        arity=2,
        is_condition=True,
        opposite=opposite,
    )


_TABLE = (
    # Arithmetic
    Operation(
        "add",
        Infix("+", Binding.SUM, left=Binding.SUM, right=Binding.SLASH),
        array=np.add,
        precise=operator.add,
        dimension=dimensions.of_sum,
        arity=2,
    ),
    Operation(
        "sub",
        Infix("−", Binding.SUM, left=Binding.SUM, right=Binding.SLASH),
        array=np.subtract,
        precise=operator.sub,
        dimension=dimensions.of_difference,
        arity=2,
    ),
    Operation(
        "mul",
        Infix("·", Binding.PRODUCT, left=Binding.PRODUCT, right=Binding.PRODUCT),
        array=np.multiply,
        precise=operator.mul,
        dimension=dimensions.of_product,
        arity=2,
    ),
    Operation("div", Drawn.FRACTION, np.divide, operator.truediv, dimensions.of_quotient, arity=2),
    Operation("pow", Drawn.POWER, np.power, precise.power, dimensions.of_power, arity=2),
    Operation("neg", Drawn.NEGATION, np.negative, operator.neg, dimensions.unchanged),
    Operation("abs", Drawn.BARS, np.abs, operator.abs, dimensions.unchanged, in_formulas=("abs",)),
    Operation("sqrt", Drawn.ROOT, np.sqrt, mp.sqrt, dimensions.of_square_root, in_python="sqrt", in_formulas=("sqrt",)),
    Operation("sign", Named("sign"), np.sign, mp.sign, dimensions.dropped, in_python="sign"),
    Operation(
        "sum", Named("Σ"), np.sum, precise.sum_of_rows, dimensions.unchanged, in_python="sum_of_rows", whole_lists=(0,)
    ),
    Operation(
        "min", Named("min"), np.minimum, min, dimensions.of_extreme, arity=2, in_python="minimum", in_formulas=("min",)
    ),
    Operation(
        "max", Named("max"), np.maximum, max, dimensions.of_extreme, arity=2, in_python="maximum", in_formulas=("max",)
    ),
    # Elementary functions
    _elementary("exp", np.exp, guarded(mp.exp)),
    _elementary("ln", np.log, mp.ln),
    Operation("lg", Named("lg"), np.log10, mp.log10, in_python="lg", in_formulas=("lg", "log10")),
    _elementary("sin", np.sin, guarded(mp.sin)),
    _elementary("cos", np.cos, guarded(mp.cos)),
    _elementary("tan", np.tan, guarded(mp.tan)),
    _elementary("asin", np.arcsin, mp.asin, printed="arcsin"),
    _elementary("acos", np.arccos, mp.acos, printed="arccos"),
    _elementary("atan", np.arctan, mp.atan, printed="arctan"),
    # Functions of probability
    _elementary("erf", special.erf, mp.erf),
    Operation("Phi", Named("Φ"), special.ndtr, guarded(mp.ncdf), in_python="normal_cdf", in_formulas=("Phi",)),
    Operation(
        "phi",
        Named("φ"),
        array=lambda x: np.exp(-x * x / 2) / math.sqrt(2 * math.pi),
        precise=guarded(mp.npdf),
        in_python="normal_density",
    ),
    Operation(
        "U", Named("U"), special.ndtri, precise.normal_quantile, in_python="normal_quantile", in_formulas=("Phi_inv",)
    ),
    Operation("Gamma", Named("Γ"), special.gamma, guarded(mp.gamma), in_python="gamma_function"),
    Operation(
        "upper_gamma",
        Named("Γ"),
        array=lambda a, x: special.gamma(a) * special.gammaincc(a, x),
        precise=guarded(mp.gammainc),
        arity=2,
        in_python="upper_gamma",
    ),
    # Conditions and choices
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
    ),
    Operation(
        "or",
        Infix("or", Binding.EITHER, left=Binding.EITHER, right=Binding.EITHER, is_word=True),
        array=np.logical_or,
        precise=lambda left, right: bool(left or right),
        arity=2,
        is_condition=True,
        opposite="and",
    ),
    Operation(
        "where",
        Named("if"),
        array=np.where,
        precise=lambda condition, then, otherwise: then if condition else otherwise,
        dimension=dimensions.of_choice,
        arity=3,
        in_python="where",
    ),
)

OPERATIONS = {operation.name: operation for operation in _TABLE}


def is_condition(tree: Node | None) -> bool:
    return isinstance(tree, Call) and OPERATIONS[tree.operation].is_condition


def negated(condition: Node) -> Node:
    """The condition that holds exactly when this one does not."""
    if not isinstance(condition, Call) or not is_condition(condition):
        return condition
    return Call(OPERATIONS[condition.operation].opposite, tuple(map(negated, condition.operands)))
