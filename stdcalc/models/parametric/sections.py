"""The count, the mean and the deviation of the readings of each inspection."""

from dataclasses import dataclass

import numpy as np

from stdcalc.models.arrays import Floats, Indices, quiet


@dataclass(frozen=True)
class Sections:
    """One value for each inspection. `squares` is the sum of squared deviations from the mean."""

    count: Indices
    mean: Floats
    squares: Floats

    @property
    @quiet
    def sd(self) -> Floats:
        return np.sqrt(self.squares / (self.count - 1))

    @property
    @quiet
    def cv(self) -> Floats:
        return self.sd / self.mean


@quiet
def summarise(section: Indices, values: Floats, sections: int) -> Sections:
    """The count, mean and squares of each section (Fateeva, eq. 2 and 3), in the unit of `values`. NaN is missing."""
    missing = np.isnan(values)
    if missing.any():
        section = section[~missing]
        values = values[~missing]
    count = np.bincount(section, minlength=sections)
    # Measured from one of its own values, a section loses no digits to a large mean, and equal values give exactly 0.
    origin = np.zeros(sections)
    origin[section] = values
    shifted = values - origin[section]
    centre = np.bincount(section, shifted, sections) / count
    squares = np.bincount(section, (shifted - centre[section]) ** 2, sections)
    return Sections(count, origin + centre, np.where(count > 0, squares, np.nan))
