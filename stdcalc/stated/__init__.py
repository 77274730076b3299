"""What a case states about its inputs' scatter and about its results, as plain records."""

from stdcalc.stated.criteria import Limit, Waiver
from stdcalc.stated.names import short_name, simulated_name
from stdcalc.stated.scatter import Correlation, Scatter, ScatterShape

__all__ = ["Correlation", "Limit", "Scatter", "ScatterShape", "Waiver", "short_name", "simulated_name"]
