"""The covariance of measured increments, per S², without the lasting part r·ΔΔ′ that `likelihood` adds.

It is (1 − r) times the covariance under the correlation with r = 0, plus the gauge's noise: `noise` times 2 on the
diagonal and −1 beside it. Units are independent, so one banded matrix holds them all.
"""

from dataclasses import replace
from typing import Protocol

import numpy as np

from stdcalc.models.arrays import Floats
from stdcalc.models.damage.law import Clock, Correlation
from stdcalc.models.damage.paths import Batch, Paths

# The models whose likelihood costs time in proportion to the number of readings.
LINEAR_TIME = ("independent", "constant", "exponential", "continuous-exponential")

# A pivot this much smaller than its diagonal has too few digits left.
_LEAST_PIVOT = 1e-11
_FEW_SCHEDULES = 8


class Covariance(Protocol):
    log_determinant: float

    def solve(self, column: Floats) -> Floats:
        """The inverse of the matrix times a number for each increment."""


def covariance(paths: Paths, clock: Clock, steps: Floats, correlation: Correlation, noise: float) -> Covariance:
    """`steps` are the increments of the clock. Raises `LinAlgError` if the matrix is singular."""
    if correlation.model not in LINEAR_TIME:
        return _Full(paths, clock, correlation, noise)
    if correlation.alpha:
        return _Fading(paths, steps, correlation, noise)
    variances = (1 - correlation.r) * steps
    return _Tridiagonal(paths, variances, noise) if noise else _Diagonal(variances)


class _Diagonal:
    """Independent increments, read exactly."""

    def __init__(self, variances: Floats) -> None:
        if not variances.min() > 0:
            raise np.linalg.LinAlgError
        self._variances = variances
        self.log_determinant = float(np.log(variances).sum())

    def solve(self, column: Floats) -> Floats:
        return column / self._variances


class _Tridiagonal:
    """Independent increments, read through a noisy gauge."""

    def __init__(self, paths: Paths, variances: Floats, noise: float) -> None:
        from scipy.linalg import lapack

        self._solve = lapack.dpttrs
        # LAPACK's wrapper wants one element beside the diagonal even where there is a single increment.
        beside = -noise * paths.follows[1:] if paths.count > 1 else np.zeros(1)
        self._pivots, self._factors, failed = lapack.dpttrf(variances + 2 * noise, beside)
        if failed:
            raise np.linalg.LinAlgError
        self.log_determinant = float(np.log(self._pivots).sum())

    def solve(self, column: Floats) -> Floats:
        return np.asarray(self._solve(self._pivots, self._factors, column)[0])


class _Fading:
    """An exponential correlation.

    Taking from each increment a multiple, `carry`, of the one before leaves it independent of all but the last two.
    The matrix then has five diagonals. This is the Kalman filter's recursion, left to LAPACK.
    """

    def __init__(self, paths: Paths, steps: Floats, correlation: Correlation, noise: float) -> None:
        from scipy.linalg import lapack

        alpha = correlation.alpha
        # A rig reads at even steps, and one of them then stands for all.
        lengths = steps[:1] if np.ptp(steps) <= 1e-11 * steps[0] else steps
        # Over each step: the integral of e^(−αt), its last value, and V.
        weights, fades, variances, _ = np.broadcast_arrays(
            -np.expm1(-alpha * lengths) / alpha,
            np.exp(-alpha * lengths),
            replace(correlation, r=0.0).variance(lengths),
            steps,
        )
        carry = paths.follows * _previous(fades / weights) * weights
        own = (1 - correlation.r) * variances + 2 * noise
        with_previous = paths.follows * (correlation.fading_share * weights * _previous(weights) - noise)

        diagonal = own - 2 * carry * with_previous + carry**2 * _previous(own)
        beside = with_previous - carry * _previous(own) - noise * carry * _previous(carry)
        second = noise * carry * _previous(paths.follows)
        band = np.zeros((3, len(steps)), order="F")
        band[0] = diagonal
        band[1, :-1] = beside[1:]
        band[2, :-2] = second[2:]
        self._factor, failed = lapack.dpbtrf(band, lower=1, overwrite_ab=1)
        if failed or not np.all(self._factor[0] ** 2 > _LEAST_PIVOT * own):
            raise np.linalg.LinAlgError
        self._solve = lapack.dpbtrs
        self._carry = carry
        self.log_determinant = 2 * float(np.log(self._factor[0]).sum())

    def solve(self, column: Floats) -> Floats:
        solved = self._solve(self._factor, column - self._carry * _previous(column), lower=1)[0]
        return np.asarray(solved - np.append((self._carry * solved)[1:], 0.0))


def _previous(values: Floats) -> Floats:
    return np.concatenate(([0.0], values[:-1]))


class _Full:
    """Any correlation, from Cov(B(s), B(t)) = (V(s) + V(t) − V(|t − s|))/2. Units on one schedule share a matrix."""

    def __init__(self, paths: Paths, clock: Clock, correlation: Correlation, noise: float) -> None:
        self.log_determinant = 0.0
        self._inverses: list[tuple[Batch, Floats]] = []
        for batch in paths.batches:
            taus = clock.at(batch.times)
            lags, where = np.unique(np.abs(taus[:, :, None] - taus[:, None, :]), return_inverse=True)
            inspections = taus.shape[1]
            apart = correlation.variance(lags)[where].reshape(-1, inspections, inspections)
            matrices = np.diff(np.diff(noise * np.eye(inspections) - apart / 2, axis=1), axis=2)
            pivots = np.einsum("gii->gi", np.linalg.cholesky(matrices))
            if not np.all(pivots**2 > _LEAST_PIVOT * np.einsum("gii->gi", matrices)):
                raise np.linalg.LinAlgError
            self.log_determinant += 2 * float(np.log(pivots).sum(axis=1)[batch.schedule].sum())
            self._inverses.append((batch, np.linalg.inv(matrices)))

    def solve(self, column: Floats) -> Floats:
        solved = np.empty_like(column)
        for batch, inverses in self._inverses:
            if len(inverses) > _FEW_SCHEDULES:
                solved[batch.increments] = np.einsum("uij,uj->ui", inverses[batch.schedule], column[batch.increments])
                continue
            for schedule, inverse in enumerate(inverses):
                increments = batch.increments[batch.schedule == schedule]
                solved[increments] = column[increments] @ inverse
        return solved
