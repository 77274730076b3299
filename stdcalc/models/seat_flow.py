"""The pressure across a leaking seat, and the flow of a real gas through it. All values are in SI units."""

from typing import Any

import numpy as np

from stdcalc.models.real_gas import Gas

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(16)
_FLOW_POINTS = 200


def mean_pressure(high: Any, low: Any, radius_high: Any, radius_low: Any) -> Any:
    """The mean over the radius of p(r), whose square is linear in ln r (Timofeev's seat model); for high > low ≥ 0.

    Integrated over p, because over r the root has an infinite slope where the low pressure is near 0.
    """
    total = 0.0
    for node, weight in zip(_NODES, _WEIGHTS, strict=True):
        pressure = low + (high - low) * (node + 1) / 2
        radius = radius_low * (radius_high / radius_low) ** ((pressure**2 - low**2) / (high**2 - low**2))
        total = total + weight * pressure**2 * radius
    return total * np.log(radius_high / radius_low) / ((high + low) * (radius_high - radius_low))


def exact_over_mean_flow(gas: Gas, high: float, low: float, mean: float, temperature: float) -> float:
    """Darcy's flow with the properties of each pressure, ∫ρ/η dp, over that with the properties at the mean pressure.

    By the midpoint rule, which takes the steep rise of the density near the critical point better than Gauss's.
    """

    def mobility(pressure: float) -> float:
        return gas.density(pressure, temperature) / gas.viscosity(pressure, temperature)

    pressures = low + (high - low) * (np.arange(_FLOW_POINTS) + 0.5) / _FLOW_POINTS
    exact = np.mean([mobility(pressure) for pressure in pressures])
    return float(exact / (mobility(mean) / mean * (high + low) / 2))
