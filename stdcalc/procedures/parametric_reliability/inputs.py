"""The inputs of `parametric-reliability`, and its table of inspections."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from stdcalc.extension import (
    LIFE_UNITS,
    TIME,
    UNIT,
    Column,
    Confidence,
    GivenTable,
    Inputs,
    Measured,
    NameKey,
    Probability,
    Problem,
    TableInput,
    default,
)
from stdcalc.models.arrays import Indices
from stdcalc.models.sections import Sections, summarise
from stdcalc.procedures.common.parameters import Limited

_MOST_NAMED_ROWS = 1000


class Parameter(Limited):
    def check(self) -> Iterator[Problem]:
        yield from super().check()
        yield from self.same_kind("lower", "upper")
        if self.lower and self.upper and self.lower.si >= self.upper.si:
            yield self.problem(
                "upper", f"found {self.upper.typed}; it must be above the lower limit, {self.lower.typed}"
            )


class ParametricReliability(Inputs):
    parameters: dict[NameKey, Parameter]
    measurements: TableInput
    confidence: Confidence = default("0.9")
    required_probability: Probability | None = None

    def check(self) -> Iterator[Problem]:
        if not self.parameters:
            yield self.problem("parameters", "is empty; name a parameter and its limit")
        for name in {"time", "unit"} & set(self.parameters):
            yield Problem(self.parameters[name].place, f"'{name}' names a column of its own; rename the parameter")


@dataclass(frozen=True)
class Inspections:
    """`section` is each row's index into `times`. `units` is kept for short tables only."""

    given: GivenTable
    times: Measured
    section: Indices
    units: list[str]
    columns: dict[str, Measured]
    summaries: dict[str, Sections]


def read_inspections(inputs: ParametricReliability) -> Inspections:
    parameters = [Column(name, (one.label,) if one.label else ()) for name, one in inputs.parameters.items()]
    table = inputs.measurements.read(*parameters, TIME, replace(UNIT, required=False))
    time = table.numbers("time", LIFE_UNITS, fill_down=True)
    table.fault("time", time.magnitudes < 0, "an operating time cannot be negative")
    times, section = np.unique(time.magnitudes, return_inverse=True)
    columns = {name: table.numbers(name, [one.limit.unit], missing=True) for name, one in inputs.parameters.items()}
    names = []
    if "unit" in table.headers:
        units = table.labels("unit")
        table.refuse_repeats("unit", section * len(units.names) + units.codes, "this is the unit and time")
        table.finish()
        names = [units.names[code] for code in units.codes] if table.rows <= _MOST_NAMED_ROWS else []
    table.finish()
    summaries = {name: summarise(section, column.magnitudes, len(times)) for name, column in columns.items()}
    return Inspections(table.given, Measured(times, time.unit), section, names, columns, summaries)
