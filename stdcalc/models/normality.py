"""How far the shape of a sample is from the normal one. Nothing here has a unit."""

from typing import Any

import numpy as np
from scipy import special

# The least samples for which the two scores hold.
LEAST_FOR_SKEWNESS = 8
LEAST_FOR_KURTOSIS = 20


def skewness_score(skewness: Any, n: Any) -> Any:
    """The sample skewness of n ≥ 8 normal values as a standard normal score (D'Agostino, 1970)."""
    scaled = skewness * np.sqrt((n + 1) * (n + 3) / (6 * (n - 2)))
    kurtosis = 3 * (n * n + 27 * n - 70) * (n + 1) * (n + 3) / ((n - 2) * (n + 5) * (n + 7) * (n + 9))
    w_squared = np.sqrt(2 * (kurtosis - 1)) - 1
    return np.arcsinh(scaled * np.sqrt((w_squared - 1) / 2)) / np.sqrt(np.log(w_squared) / 2)


def kurtosis_score(kurtosis: Any, n: Any) -> Any:
    """The sample kurtosis of n ≥ 20 normal values as a standard normal score (Anscombe and Glynn, 1983)."""
    mean = 3 * (n - 1) / (n + 1)
    variance = 24 * n * (n - 2) * (n - 3) / ((n + 1) ** 2 * (n + 3) * (n + 5))
    skew = 6 * (n * n - 5 * n + 2) / ((n + 7) * (n + 9)) * np.sqrt(6 * (n + 3) * (n + 5) / (n * (n - 2) * (n - 3)))
    shape = 6 + 8 / skew * (2 / skew + np.sqrt(1 + 4 / skew**2))
    scaled = 1 + (kurtosis - mean) / np.sqrt(variance) * np.sqrt(2 / (shape - 4))
    # Below the range of the approximation the tails are as light as they can be.
    root = np.cbrt((1 - 2 / shape) / np.maximum(scaled, 1e-12))
    return (1 - 2 / (9 * shape) - root) / np.sqrt(2 / (9 * shape))


def shifted_gamma_tail(distance: Any, skewness: Any) -> Any:
    """The chance of lying over `distance` deviations above the mean, under Pearson's type III law; skewness > 0."""
    shape = 4 / skewness**2
    return special.gammaincc(shape, np.maximum(shape + distance * np.sqrt(shape), 0))
