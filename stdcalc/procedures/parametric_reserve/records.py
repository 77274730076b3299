"""What the method has recorded, for the bounds, the checks and the figures."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

from stdcalc.extension import Sheet, Text, Value
from stdcalc.models.arrays import quiet
from stdcalc.procedures.common.parameters.inputs import SIGNS, label_of
from stdcalc.procedures.common.parameters.joint import Outcome
from stdcalc.procedures.parametric_reserve.analogue import Analogue
from stdcalc.procedures.parametric_reserve.inputs import Parameter


@dataclass(frozen=True)
class Service:
    """`quantile` is the normal quantile of the `required` probability."""

    block: Value
    life: Value
    blocks: Value
    required: Value
    quantile: Value


@dataclass(frozen=True)
class Coefficients:
    """`initial_mean` is None where it is still to be found. `drifts_to` names the limits that the mean nears."""

    initial_mean: Value | None
    rate: Value
    exponent: Value
    initial_cv: Value
    cv_growth: Value
    drifts_to: tuple[str, ...]


@dataclass(frozen=True)
class Side:
    """A parameter against one of its limits, at the end of life.

    `rate` and `shift` are those towards this limit, and `loaded` is 1 ± Δ. `mean` is None without an initial mean.
    """

    part: Sheet
    name: str
    limit: Value
    coefficients: Coefficients
    rate: Value
    shift: Value
    loaded: Value
    drift: Value
    mean: Value | None
    cv: Value

    @property
    def is_upper(self) -> bool:
        return self.name == "upper"

    @property
    def sign(self) -> int:
        return SIGNS[self.name]

    @property
    def initial_mean(self) -> Value:
        """Of a design that has one."""
        assert self.coefficients.initial_mean is not None
        return self.coefficients.initial_mean

    @property
    def final_mean(self) -> Value:
        """Of a design that has an initial mean."""
        assert self.mean is not None
        return self.mean

    def result(self, key: str) -> Value:
        """Another step of this side."""
        return self.part.results[self.drift.name.removesuffix("drift") + key]

    def mean_at(self, blocks: Any, start: float | None = None) -> Any:
        """In SI units, from the design's own initial mean unless another `start` is given."""
        if start is None:
            start = self.initial_mean.si
        return start * self.loaded.si + self.sign * self.rate.si * blocks**self.coefficients.exponent.si

    @quiet
    def risk(self, mean: Any, cv: Any = None) -> Any:
        """Of passing this limit, for another mean in SI units or another coefficient of variation."""
        sd = np.abs(mean) * (self.cv.si if cv is None else cv)
        return special.ndtr(self.sign * (mean - self.limit.si) / sd)


@dataclass(frozen=True)
class Design:
    """One parameter. `outcome` is None without an initial mean."""

    part: Sheet
    parameter: Parameter
    coefficients: Coefficients
    analogue: Analogue | None
    sides: list[Side]
    outcome: Outcome | None
    required_means: list[Value]
    allowed_life: Value | None

    @property
    def label(self) -> Text:
        return label_of(self.part)

    @property
    def risk(self) -> float:
        """Of leaving the limits; NaN if there is none to give."""
        return float(np.exp(self.outcome.logs.outside)) if self.outcome else np.nan
