"""How far the results of an endurance test may be from the truth. All of it is an extension.

A unit is measured again and again, so its readings are not independent. Errors therefore come from a jackknife that
leaves out whole units. Values are in any one unit, on a scale from zero; times are in blocks.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from scipy import special

from stdcalc.models.arrays import Floats, Indices, quiet
from stdcalc.models.parametric.drift import Drift, refit_drift
from stdcalc.models.parametric.sections import Sections, summarise

# More units than this are left out in groups.
_MOST_REPLICATES = 20
_NO_FIT = Drift(np.nan, np.nan, np.nan, np.nan)


@dataclass(frozen=True)
class Replicate:
    """The summary of some of the units, and the drift fitted to them. `exponent` is the stated one, if any."""

    blocks: Floats
    summary: Sections
    exponent: float | None

    @cached_property
    def drift(self) -> Drift:
        return self.free_drift if self.exponent is None else self._fitted(self.exponent, least_sections=2)

    @cached_property
    def free_drift(self) -> Drift:
        """With the exponent fitted too, whatever the case states."""
        return self._fitted(None, least_sections=3)

    def _fitted(self, exponent: float | None, least_sections: int) -> Drift:
        kept = self.summary.count > 0
        if kept.sum() < least_sections:
            return _NO_FIT
        return refit_drift(self.blocks[kept], self.summary.mean[kept], self.summary.count[kept], exponent)


@dataclass(frozen=True)
class PureError:
    """The deviation of a reading about its unit's own level, and its degrees of freedom."""

    sd: float
    freedom: int


@dataclass(frozen=True)
class Endurance:
    """`section`, `units` and `values` are of each reading, with none missing. `units` run from 0 without a gap."""

    section: Indices
    units: Indices
    values: Floats
    whole: Replicate

    @cached_property
    def replicates(self) -> list[Replicate]:
        groups = min(int(self.units.max()) + 1, _MOST_REPLICATES)
        group = self.units % groups
        blocks = self.whole.blocks
        replicates = []
        for left_out in range(groups):
            kept = group != left_out
            summary = summarise(self.section[kept], self.values[kept], len(blocks))
            replicates.append(Replicate(blocks, summary, self.whole.exponent))
        return replicates

    @property
    def freedom(self) -> int:
        return len(self.replicates) - 1

    @quiet
    def error_of(self, statistic: Callable[[Replicate], Any]) -> Any:
        """The jackknife standard error; NaN where the statistic cannot do without some unit."""
        values = np.array([statistic(replicate) for replicate in self.replicates])
        return np.sqrt(self.freedom * np.var(values, axis=0))

    @quiet
    def p_value(self, excess: Any, error: Any) -> Any:
        """One-sided, of an excess over 0 with this jackknife error."""
        return special.stdtr(self.freedom, -excess / error)

    @cached_property
    def pure_error(self) -> PureError:
        """From the two-way table of units and sections. Units measured once give only the spread within sections."""
        summary = self.whole.summary
        residuals = self.values - summary.mean[self.section]
        sections = np.count_nonzero(summary.count)
        by_unit = summarise(self.units, residuals, int(self.units.max()) + 1)
        freedom = len(residuals) - sections - len(by_unit.count) + 1
        squares = by_unit.squares.sum()
        if freedom <= 0:
            freedom = len(residuals) - sections
            squares = np.nansum(summary.squares)
        return PureError(float(np.sqrt(squares / freedom)) if freedom else np.nan, int(freedom))


def endurance_of(blocks: Floats, section: Indices, units: Indices, values: Floats, exponent: float | None) -> Endurance:
    """NaN is a missing value."""
    present = ~np.isnan(values)
    _, units = np.unique(units[present], return_inverse=True)
    whole = Replicate(blocks, summarise(section, values, len(blocks)), exponent)
    return Endurance(section[present], units, values[present], whole)
