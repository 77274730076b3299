"""The scatter of an input: a shape with its deviations, or a named production law."""

from stdcalc.case.scatter.production import ProductionLaw
from stdcalc.case.scatter.reading import SCATTER_KEYS, read_scatter, split_scatter

__all__ = ["SCATTER_KEYS", "ProductionLaw", "read_scatter", "split_scatter"]
