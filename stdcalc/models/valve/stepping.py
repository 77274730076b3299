"""One step of RODAS4 (Hairer and Wanner), a Rosenbrock method of order 4 with an error estimate.

A saturated coil and a small chamber behind a wide orifice are both stiff, so an explicit method would crawl.
The states of a body at rest are left out of the linear algebra: `active` lists the others.
"""

import math
from typing import Any

import numpy as np

from stdcalc.models.arrays import Floats
from stdcalc.models.valve.blocks import compiled, inlined, rates
from stdcalc.models.valve.layout import Wiring

_GAMMA = 0.25
_A = np.array([
    [0, 0, 0, 0, 0, 0],
    [1.544, 0, 0, 0, 0, 0],
    [0.9466785280815826, 0.2557011698983284, 0, 0, 0, 0],
    [3.314825187068521, 2.896124015972201, 0.9986419139977817, 0, 0, 0],
    [1.221224509226641, 6.019134481288629, 12.53708332932087, -0.6878860361058950, 0, 0],
    [1.221224509226641, 6.019134481288629, 12.53708332932087, -0.6878860361058950, 1, 0],
    [1.221224509226641, 6.019134481288629, 12.53708332932087, -0.6878860361058950, 1, 1],
])  # fmt: skip
_C = np.array([
    [0, 0, 0, 0, 0],
    [-5.6688, 0, 0, 0, 0],
    [-2.430093356833875, -0.2063599157091915, 0, 0, 0],
    [-0.1073529058151375, -9.594562251023355, -20.47028614809616, 0, 0],
    [7.496443313967647, -10.24680431464352, -33.99990352819905, 11.70890893206160, 0],
    [8.083246795921522, -7.981132988064893, -31.52159432874371, 16.31930543123136, -6.058818238834054],
])  # fmt: skip

# Rows of the array of vectors: six stages, then these.
STATE, SLOPE, NEXT, NEXT_SLOPE, TYPICAL, VECTORS = range(6, 12)


@compiled
def fill_jacobian(
    valve: Wiring, p: Floats, modes: Any, active: Any, vectors: Floats, jacobian: Floats, scratch: Floats
) -> None:
    y, moved, slope = vectors[STATE], vectors[NEXT], vectors[NEXT_SLOPE]
    for index in range(len(y)):
        moved[index] = y[index]
    for column in range(len(active)):
        state = active[column]
        # The flux linkage is nudged down, away from saturation.
        change = (1e-8 if state else -1e-8) * max(abs(y[state]), 1e-2 * vectors[TYPICAL, state])
        moved[state] = y[state] + change
        rates(valve, p, modes, moved, slope, scratch)
        moved[state] = y[state]
        for row in range(len(active)):
            jacobian[row, column] = (slope[active[row]] - vectors[SLOPE, active[row]]) / change


@inlined
def _factor(matrix: Floats, pivots: Any, size: int) -> None:
    """LU in place, with the diagonal inverted."""
    for k in range(size):
        best = k
        for row in range(k + 1, size):
            if abs(matrix[row, k]) > abs(matrix[best, k]):
                best = row
        pivots[k] = best
        if best != k:
            for column in range(size):
                matrix[k, column], matrix[best, column] = matrix[best, column], matrix[k, column]
        matrix[k, k] = 1 / matrix[k, k]
        for row in range(k + 1, size):
            matrix[row, k] *= matrix[k, k]
            for column in range(k + 1, size):
                matrix[row, column] -= matrix[row, k] * matrix[k, column]


@inlined
def _solve(matrix: Floats, pivots: Any, size: int, x: Floats) -> None:
    for k in range(size):
        x[k], x[pivots[k]] = x[pivots[k]], x[k]
        for column in range(k):
            x[k] -= matrix[k, column] * x[column]
    for k in range(size - 1, -1, -1):
        for column in range(k + 1, size):
            x[k] -= matrix[k, column] * x[column]
        x[k] *= matrix[k, k]


@compiled
def advance(
    valve: Wiring,
    p: Floats,
    modes: Any,
    active: Any,
    h: float,
    vectors: Floats,
    matrices: Floats,
    pivots: Any,
    scratch: Floats,
) -> float:
    """Step from STATE to NEXT, with the slope there. Gives the relative error, infinite if the step left the model."""
    size, matrix, y, ahead, slope = len(active), matrices[1], vectors[STATE], vectors[NEXT], vectors[NEXT_SLOPE]
    for row in range(size):
        for column in range(size):
            matrix[row, column] = -matrices[0, row, column]
        matrix[row, row] += 1 / (_GAMMA * h)
    _factor(matrix, pivots, size)
    for index in range(len(y)):
        ahead[index], slope[index] = y[index], vectors[SLOPE, index]
    # One call of `rates`, so that it is inlined once: the seventh pass gives the slope at the step's end.
    for stage in range(7):
        if stage:
            for row in range(size):
                value = y[active[row]]
                for earlier in range(stage):
                    value += _A[stage, earlier] * vectors[earlier, row]
                ahead[active[row]] = value
            rates(valve, p, modes, ahead, slope, scratch)
        if stage < 6:
            for row in range(size):
                carried = 0.0
                for earlier in range(stage):
                    carried += _C[stage, earlier] * vectors[earlier, row]
                vectors[stage, row] = slope[active[row]] + carried / h
            _solve(matrix, pivots, size, vectors[stage])
    error = 0.0
    for row in range(size):
        state = active[row]
        share = abs(vectors[5, row]) / (abs(ahead[state]) + vectors[TYPICAL, state])
        if not math.isfinite(share + slope[state]):
            return math.inf
        error = max(error, share)
    return error
