"""The functions that a formula may use."""

from collections.abc import Iterable
from functools import partial, reduce

from stdcalc.sheet.expression import PI, Value, apply, constant

sqrt = partial(apply, "sqrt")
exp = partial(apply, "exp")
ln = partial(apply, "ln")
lg = partial(apply, "lg")
sin = partial(apply, "sin")
cos = partial(apply, "cos")
erf = partial(apply, "erf")
sign = partial(apply, "sign")
normal_cdf = partial(apply, "Phi")
normal_density = partial(apply, "phi")
normal_quantile = partial(apply, "U")
gamma_function = partial(apply, "Gamma")
upper_gamma = partial(apply, "upper_gamma")
minimum = partial(apply, "min")
maximum = partial(apply, "max")
where = partial(apply, "where")
sum_of_rows = partial(apply, "sum")


def product(factors: Iterable[Value]) -> Value:
    return reduce(Value.__mul__, factors)


def total(terms: Iterable[Value]) -> Value:
    return reduce(Value.__add__, terms)


__all__ = [
    "PI",
    "constant",
    "cos",
    "erf",
    "exp",
    "gamma_function",
    "lg",
    "ln",
    "maximum",
    "minimum",
    "normal_cdf",
    "normal_density",
    "normal_quantile",
    "product",
    "sign",
    "sin",
    "sqrt",
    "sum_of_rows",
    "total",
    "upper_gamma",
    "where",
]
