"""Text to numbers and units, and back."""

from stdcalc.units.dimension import Dimension
from stdcalc.units.kinds import Kind, kind_of
from stdcalc.units.parsing import Amount, parse_amount, parse_unit
from stdcalc.units.printing import Shown
from stdcalc.units.unit import ONE, PERCENT, Unit, as_rate_of_cycling, coherent_unit

__all__ = [
    "ONE",
    "PERCENT",
    "Amount",
    "Dimension",
    "Kind",
    "Shown",
    "Unit",
    "as_rate_of_cycling",
    "coherent_unit",
    "kind_of",
    "parse_amount",
    "parse_unit",
]
