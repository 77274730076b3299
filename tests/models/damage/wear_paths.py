"""Wear paths drawn from, and judged by, the full covariance matrix of their readings."""

import numpy as np

from stdcalc.models.damage.law import Correlation
from stdcalc.models.damage.paths import Path, Paths

ALPHA = 0.2
BETA = 0.3
CORRELATIONS = [
    Correlation(),
    Correlation("constant", r=0.2),
    Correlation("exponential", alpha=ALPHA),
    Correlation("exponential", r=0.2, alpha=ALPHA),
    Correlation("continuous-exponential", alpha=ALPHA),
    Correlation("continuous-exponential", alpha=ALPHA, r0=0.6),
    Correlation("damped-cosine", alpha=ALPHA, beta=BETA),
    Correlation("damped-oscillation", alpha=ALPHA, beta=BETA),
    Correlation("gaussian", alpha=ALPHA),
]
MEAN = 0.5
SD = 0.2


def covariance_of_sums(correlation, times):
    """Per S²."""
    variance = correlation.variance
    return (variance(times)[:, None] + variance(times) - variance(np.abs(times[:, None] - times))) / 2


def drawn_paths(correlation, schedules, gauge_sd=0.0, start=0.0, threshold=1000.0):
    """A path for each schedule of times after 0."""
    generator = np.random.default_rng(1)
    distinct = {times.tobytes(): times for times in schedules}
    roots = {key: np.linalg.cholesky(covariance_of_sums(correlation, times)) for key, times in distinct.items()}
    paths = []
    for times in schedules:
        sums = MEAN * times + SD * roots[times.tobytes()] @ generator.standard_normal(len(times))
        noise = gauge_sd * generator.standard_normal(len(times) + 1)
        paths.append(Path(np.r_[0, times], start + np.r_[0, sums] + noise))
    return Paths(paths, threshold)
