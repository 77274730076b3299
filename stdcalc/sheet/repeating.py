"""What a simulation needs to repeat a step, and to judge its result."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from stdcalc.algebra.relations import Relation
from stdcalc.algebra.value import Value


@dataclass(frozen=True)
class Kernel:
    """How a simulation repeats a step that has no formula: `function` takes the operands as arrays or floats.

    Steps may share a function that returns several rows.
    """

    function: Callable[..., Any]
    operands: tuple[Value, ...]
    row: int | None = None


@dataclass(frozen=True, eq=False)
class Criterion:
    """A limit that a result must meet."""

    output: Value
    relation: Relation
    limit: Value
