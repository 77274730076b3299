"""The inputs of `parametric-reliability`, and its table of inspections."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from stdcalc.extension import (
    LIFE_UNITS,
    TIME,
    UNIT,
    Age,
    Catalogue,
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
from stdcalc.models.parametric.sections import Sections, summarise
from stdcalc.procedures.common.parameters.inputs import PARAMETER_TEXTS, Limited
from stdcalc.procedures.common.parameters.readings import (
    Readings,
    lie_outside,
    refuse_unmeasured_failures,
    sort_readings,
)

TEXTS = Catalogue.beside(__file__)


class Parameter(Limited):
    def check(self) -> Iterator[Problem]:
        yield from super().check()
        yield from self.same_kind("lower", "upper")


class ParametricReliability(Inputs):
    parameters: dict[NameKey, Parameter]
    measurements: TableInput
    time_tolerance: Age | None = None
    confidence: Confidence = default("0.9")
    required_probability: Probability | None = None

    def check(self) -> Iterator[Problem]:
        if not self.parameters:
            yield self.problem("parameters", PARAMETER_TEXTS.error("no-parameters"))
        for name in ("time", "unit"):
            if name in self.parameters:
                yield Problem(self.parameters[name].place, TEXTS.error("name-of-a-column", name=name))


@dataclass(frozen=True)
class Series:
    """One parameter's column. The summary is in the column's own unit."""

    name: str
    parameter: Parameter
    column: Measured
    summary: Sections


@dataclass(frozen=True)
class Inspections:
    given: GivenTable
    readings: Readings
    series: list[Series]


def read_inspections(inputs: ParametricReliability) -> Inspections:
    parameters = inputs.parameters
    wanted = [
        Column(name, (parameter.label,) if parameter.label else (), title=parameter.label or name, measured=True)
        for name, parameter in parameters.items()
    ]
    table = inputs.measurements.read(*wanted, TIME, replace(UNIT, required=False))
    time = table.numbers("time", LIFE_UNITS, fill_down=True)
    columns = {name: table.numbers(name, [parameters[name].limit.unit], missing=True) for name in parameters}
    readings = sort_readings(table, time, inputs.time_tolerance)
    outside = [lie_outside(column.si, parameters[name].limits_si) for name, column in columns.items()]
    refuse_unmeasured_failures(table, np.any(outside, axis=0))
    series = []
    for name, column in columns.items():
        summary = summarise(readings.section, column.magnitudes, len(readings.times))
        series.append(Series(name, parameters[name], column, summary))
    return Inspections(table.given, readings, series)
