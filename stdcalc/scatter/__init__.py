"""Production scatter: the trials of a finished sheet, written back on it as steps, checks and figures."""

from stdcalc.messages import Catalogue
from stdcalc.scatter.setup import Effort, Trials
from stdcalc.scatter.simulating import scatters, simulate

SCATTER_TEXTS = Catalogue.beside(__file__)

__all__ = ["SCATTER_TEXTS", "Effort", "Trials", "scatters", "simulate"]
