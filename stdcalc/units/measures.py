"""The size and the dimension of each unit's symbol.

pint works them out from `definitions.txt`. Importing it would be a fifth of every start-up, so its answers are kept in
`measures.json`, which `python -m scripts.generate_measures` writes and a test holds against it.
"""

import json
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from stdcalc.units.dimension import Dimension

KEPT_MEASURES = Path(__file__).with_name("measures.json")


@dataclass(frozen=True)
class Measure:
    """`factor` is the unit's size in SI units."""

    factor: float
    dimension: Dimension


@cache
def registry() -> Any:
    import pint

    return pint.UnitRegistry(str(Path(__file__).with_name("definitions.txt")))


def without_noise(factor: float) -> float:
    """Products of prefixes carry rounding noise in their last digits."""
    return float(f"{factor:.15g}")


def measure_by_pint(symbol: str) -> Measure:
    name = "percent" if symbol == "%" else symbol
    dimension = Dimension(registry().get_dimensionality(name))
    # pint's root unit of mass is the gram.
    factor = registry().get_root_units(name)[0] / 1000.0 ** dimension["[mass]"]
    return Measure(without_noise(factor), dimension)


def measure_of(symbol: str) -> Measure:
    return _kept().get(symbol) or measure_by_pint(symbol)


@cache
def _kept() -> dict[str, Measure]:
    kept = json.loads(KEPT_MEASURES.read_text("utf-8"))
    return {symbol: Measure(factor, Dimension(powers)) for symbol, (factor, powers) in kept.items()}
