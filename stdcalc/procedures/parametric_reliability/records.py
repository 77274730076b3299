"""What the method has recorded of one parameter, for the bounds, the checks and the figures."""

from dataclasses import dataclass

from stdcalc.extension import Sheet, Value
from stdcalc.procedures.common.parameters.joint import Outcome
from stdcalc.procedures.parametric_reliability.inputs import Series


@dataclass(frozen=True)
class Moments:
    count: Value
    mean: Value
    sd: Value


@dataclass(frozen=True)
class Estimate:
    """`limits` and `quantiles` are under "lower" and "upper". All but the limits are lists over the inspections."""

    part: Sheet
    series: Series
    limits: dict[str, Value]
    moments: Moments
    quantiles: dict[str, Value]
    outcome: Outcome
    failure_probability: Value
