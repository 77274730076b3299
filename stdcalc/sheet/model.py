"""What a simulation or a solver needs beside the steps: the model's range, its laws of motion, its libraries."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from stdcalc.algebra.value import Value, constant
from stdcalc.errors import Cause
from stdcalc.given import Given, Number
from stdcalc.sheet.repeating import Kernel
from stdcalc.sheet.scope import Scope, UnitLike, as_unit
from stdcalc.sheet.sources import Source, Sources
from stdcalc.sheet.steps import refuse_unlike_sides
from stdcalc.trace.entries import Entry, Step
from stdcalc.trace.records import Equation


@dataclass(frozen=True)
class Recipe:
    """All that is needed to repeat a sheet's steps for other inputs."""

    numbers: Mapping[str, Number]
    steps: Sequence[Step]
    values: Mapping[str, Value]
    kernels: Mapping[str, Kernel]
    # Conditions under which the model holds.
    ranges: Sequence[Value]
    # What the names of the inputs start with.
    inputs_path: str = "inputs"


class Model:
    def __init__(self, scope: Scope) -> None:
        self._scope = scope
        self._ledger = scope.ledger

    def valid_while(self, condition: Value, culprit: Given, message: Cause) -> None:
        """Bound the model's range. Nominal values outside it are refused; a trial outside it counts as a failure."""
        if not condition.nominal:
            raise culprit.refusal(message)
        self._ledger.ranges.append(condition)

    def variable(self, name: str, unit: UnitLike) -> Value:
        """A quantity that changes in time, for use in `equation`."""
        naming = self._scope.naming(name)
        target = as_unit(unit)
        entry = Entry(
            name=f"variables.{self._scope.prefix}{name}", symbol=naming.symbol, title=naming.title, unit=str(target)
        )
        return self._ledger.add(entry, np.float64("nan"), target)

    def equation(self, key: str, left: Value, right: Value, source: Source, *, rate: bool = False) -> None:
        """Print a law that a solver integrates. With `rate`, `right` is the derivative of `left` in time."""
        refuse_unlike_sides(key, left / constant(1, "s") if rate else left, right)
        equation = Equation(
            section=self._scope.section,
            title=self._scope.text(f"equation.{key}"),
            source=Sources(self._scope).cite(source),
            standing=source.standing,
            left=left.name,
            rate=rate,
            expression=right.tree,
        )
        self._ledger.equations.append(equation)

    def uses_library(self, distribution: str) -> None:
        """Have the trace name a library on which a result depends, with its version."""
        self._ledger.libraries.add(distribution)

    def uses_seed(self, seed: int) -> None:
        """Record that the sheet was simulated, and with which seed."""
        self._ledger.seed = seed

    @property
    def recipe(self) -> Recipe:
        ledger = self._ledger
        return Recipe(
            numbers=dict(ledger.numbers),
            steps=ledger.steps,
            values=dict(ledger.values),
            kernels=dict(ledger.kernels),
            ranges=tuple(ledger.ranges),
            inputs_path=ledger.inputs_path,
        )
