"""Arithmetic at 50 digits and more, with mpmath. Nothing here touches NumPy or the models' kernels."""

import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache
from typing import Any

import mpmath

from stdcalc.algebra.relations import TIE
from stdcalc.units import Unit

DIGITS = 50

mp = mpmath.mp.clone()
mp.dps = DIGITS

_LARGEST_ARGUMENT = 1e17
_MOST_NEWTON_STEPS = 200
_PRECISION_LOCK = threading.RLock()


@contextmanager
def working_at(digits: int) -> Iterator[None]:
    """All threads share the precision of `mp`, so all work with it belongs inside this, where they take turns."""
    with _PRECISION_LOCK, mp.workdps(digits):
        yield


def exact(number: Any) -> Any:
    """The decimal that a float prints as, which is what a trace and a page hold."""
    return _parsed(str(number), mp.prec)


@lru_cache(maxsize=4096)
def _parsed(decimal: str, _precision: int) -> Any:
    return mp.mpf(decimal)


def in_si(magnitude: Any, unit: Unit) -> Any:
    scaled = magnitude if unit.factor == 1 else magnitude * exact(unit.factor)
    return scaled + exact(unit.offset) if unit.offset else scaled


def settled(compute: Callable[[], Any]) -> Any:
    """The value at triple precision, for a form that cancels; 0 if it only shrinks as the precision grows."""
    values = []
    for factor in (3, 4):
        with working_at(factor * mp.dps):
            values.append(compute())
    return mp.zero if abs(values[1]) < abs(values[0]) * 1e-10 else values[1]


def guarded(function: Callable[..., Any]) -> Callable[..., Any]:
    """The function, refusing absurd arguments: mpmath has no overflow, and would work on them for ever."""

    def call(*arguments: Any) -> Any:
        for argument in arguments:
            _refuse_huge(argument)
        return function(*arguments)

    return call


def _refuse_huge(number: Any) -> None:
    if abs(number) > _LARGEST_ARGUMENT:
        raise OverflowError


exp = guarded(mp.exp)
normal_cdf = guarded(mp.ncdf)


def power(base: Any, exponent: Any) -> Any:
    if base:
        _refuse_huge(exponent * mp.log(abs(base)))
    return base**exponent


def is_tie(value: Any, limit: Any) -> bool:
    """Whether a change of unit explains the difference of two values."""
    return bool(abs(value - limit) <= TIE * abs(limit))


def comparison(relation: Callable[[Any, Any], bool]) -> Callable[[Any, Any], bool]:
    def compare(left: Any, right: Any) -> bool:
        return relation(right if is_tie(left, right) else left, right)

    return compare


def floor(x: Any) -> Any:
    if abs(x) > _LARGEST_ARGUMENT:
        return x
    return mp.nint(x) if is_tie(x, mp.nint(x)) else mp.floor(x)


def ceil(x: Any) -> Any:
    return -floor(-x)


def round_half_up(x: Any) -> Any:
    return floor(x + 0.5) if x >= 0 else ceil(x - 0.5)


def mean(rows: Sequence[Any]) -> Any:
    return mp.fsum(rows) / len(rows)


def sample_deviation(rows: Sequence[Any]) -> Any:
    if len(set(rows)) == 1 and len(rows) > 1:
        return mp.zero
    centre = mean(rows)
    return mp.sqrt(mp.fsum((row - centre) ** 2 for row in rows) / (len(rows) - 1))


def normal_quantile(p: Any) -> Any:
    return _normal_quantile(p, mp.prec)


@lru_cache(maxsize=1024)
def _normal_quantile(p: Any, _bits: int) -> Any:
    """By Newton's method on ln Φ. That is concave, so the method converges from the left for any p.

    It is slow, and a study or the workbench asks for the same quantiles again and again.
    """
    if not 0 < p < 1:
        return mp.nan
    if p == 0.5:
        return mp.zero
    if p > 0.5:
        return -normal_quantile(1 - p)
    u = -mp.sqrt(-2 * mp.log(p))
    for _ in range(_MOST_NEWTON_STEPS):
        cdf = mp.ncdf(u)
        change = (mp.log(cdf) - mp.log(p)) * cdf / mp.npdf(u)
        u -= change
        if abs(change) <= mp.eps * 1000 * max(1, abs(u)):
            break
    return u
