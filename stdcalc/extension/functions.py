"""The functions that a procedure's formula may use: those of the table of operations, and a few more."""

from collections.abc import Callable, Iterable
from functools import partial, reduce

from stdcalc.algebra.operations import OPERATIONS
from stdcalc.algebra.value import PI, Value, apply, constant

_FROM_TABLE = {
    operation.in_python: partial(apply, operation.name) for operation in OPERATIONS.values() if operation.in_python
}

__all__ = ["PI", "constant", "product", "total"]
__all__ += sorted(_FROM_TABLE)


def product(factors: Iterable[Value]) -> Value:
    return reduce(Value.__mul__, factors)


def total(terms: Iterable[Value]) -> Value:
    return reduce(Value.__add__, terms)


def __getattr__(name: str) -> Callable[..., Value]:
    if name not in _FROM_TABLE:
        raise AttributeError(name)
    return _FROM_TABLE[name]


def __dir__() -> list[str]:
    return __all__
