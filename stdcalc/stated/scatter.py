"""How inputs scatter, once that is read."""

import math
from dataclasses import dataclass
from typing import Literal

from stdcalc.errors import Place

ScatterShape = Literal["normal", "lognormal", "uniform", "triangular", "weibull", "gumbel"]


@dataclass(frozen=True)
class Scatter:
    """A law in SI units.

    A uniform or triangular law runs from `low` to `high`, and a triangle peaks at `mean`. The others have a `mean` and
    an `sd`. A normal law may be cut off at `low` and `high`; its `mean` and `sd` are those before the cut.
    A production law has a `name`, and `size` is the length at which it was taken, if there is one.
    """

    shape: ScatterShape
    mean: float
    sd: float = 0.0
    low: float = -math.inf
    high: float = math.inf
    name: str = ""
    built_in: bool = False
    size: float | None = None

    @property
    def is_cut_off(self) -> bool:
        return self.shape == "normal" and (self.low > -math.inf or self.high < math.inf)


@dataclass(frozen=True)
class Correlation:
    """Pearson's coefficient between two inputs, each named by its path under `inputs`."""

    place: Place
    first: str
    second: str
    coefficient: float
