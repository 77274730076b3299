"""The pressure across a leaking seat."""

from typing import Any

import numpy as np

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(16)


def mean_pressure(high: Any, low: Any, radius_high: Any, radius_low: Any) -> Any:
    """The mean over the radius of p(r), whose square is linear in ln r.

    Integrated over p, because over r the root has an infinite slope where the low pressure is near 0.
    """
    total = 0.0
    for node, weight in zip(_NODES, _WEIGHTS, strict=True):
        pressure = low + (high - low) * (node + 1) / 2
        radius = radius_low * (radius_high / radius_low) ** ((pressure**2 - low**2) / (high**2 - low**2))
        total = total + weight * pressure**2 * radius
    return total * np.log(radius_high / radius_low) / ((high + low) * (radius_high - radius_low))
