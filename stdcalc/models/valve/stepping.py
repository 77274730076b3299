"""One step of RODAS4 (Hairer and Wanner), a Rosenbrock method of order 4 with an error estimate.

A saturated coil and a small chamber behind a wide orifice are both stiff, so an explicit method would crawl.
"""

import math

import numpy as np

from stdcalc.models.arrays import Floats
from stdcalc.models.valve.blocks import rates
from stdcalc.models.valve.compiling import compiled, inlined, merged
from stdcalc.models.valve.vectors import add_rows, copy
from stdcalc.models.valve.workspace import STAGES, Work

_GAMMA = 0.25
STATE_WEIGHTS = np.array([
    [0, 0, 0, 0, 0, 0],
    [1.544, 0, 0, 0, 0, 0],
    [0.9466785280815826, 0.2557011698983284, 0, 0, 0, 0],
    [3.314825187068521, 2.896124015972201, 0.9986419139977817, 0, 0, 0],
    [1.221224509226641, 6.019134481288629, 12.53708332932087, -0.6878860361058950, 0, 0],
    [1.221224509226641, 6.019134481288629, 12.53708332932087, -0.6878860361058950, 1, 0],
    [1.221224509226641, 6.019134481288629, 12.53708332932087, -0.6878860361058950, 1, 1],
])  # fmt: skip
CARRIED_WEIGHTS = np.array([
    [0, 0, 0, 0, 0],
    [-5.6688, 0, 0, 0, 0],
    [-2.430093356833875, -0.2063599157091915, 0, 0, 0],
    [-0.1073529058151375, -9.594562251023355, -20.47028614809616, 0, 0],
    [7.496443313967647, -10.24680431464352, -33.99990352819905, 11.70890893206160, 0],
    [8.083246795921522, -7.981132988064893, -31.52159432874371, 16.31930543123136, -6.058818238834054],
])  # fmt: skip


@merged
def fill_jacobian(work: Work, p: Floats) -> None:
    """By finite differences. `work` must hold the results of `rates` at the state."""
    armature_at = work.body[work.armature].travel_at
    for column in range(work.actives):
        moved = work.active[column]
        value = work.state[moved]
        # The flux linkage is nudged down, away from saturation.
        change = (1e-8 if moved else -1e-8) * max(abs(value), 1e-2 * work.typical[moved])
        work.ahead[moved] = value + change
        # The flux linkage comes first and does not touch the gas. The solenoid is worked again once after its nudges.
        is_solenoid_changed = column <= 1 or armature_at <= moved <= armature_at + 1 or work.alternating
        rates(work, p, is_solenoid_changed, column > 0)
        work.ahead[moved] = value
        for row in range(work.actives):
            part = work.active[row]
            work.jacobian[row][column] = (work.ahead_slope[part] - work.slope[part]) / change


@inlined
def _factor(work: Work, h: float, size: int) -> None:
    """The LU factors of 1/(γh) − J, with the diagonal inverted."""
    factors = work.factors
    for row in range(size):
        for column in range(size):
            factors[row][column] = -work.jacobian[row][column]
        factors[row][row] += 1 / (_GAMMA * h)
        work.order[row] = work.active[row]
    for k in range(size):
        best = k
        for row in range(k + 1, size):
            if abs(factors[row][k]) > abs(factors[best][k]):
                best = row
        top = factors[k]
        if best != k:
            work.order[k], work.order[best] = work.order[best], work.order[k]
            for column in range(size):
                top[column], factors[best][column] = factors[best][column], top[column]
        top[k] = 1 / top[k]
        for row in range(k + 1, size):
            lower = factors[row]
            lower[k] *= top[k]
            for column in range(k + 1, size):
                lower[column] -= lower[k] * top[column]


@inlined
def _solve(work: Work, stage: int, h: float, size: int) -> None:
    """One stage from the slopes in `work.ahead_slope`, and its share in the next stage's state and carried slopes."""
    x = work.solution
    for k in range(size):
        value = work.ahead_slope[work.order[k]] + work.carried[work.order[k]]
        for column in range(k):
            value -= work.factors[k][column] * x[column]
        x[k] = value
    for back in range(size):
        k = size - 1 - back
        value = x[k]
        for column in range(k + 1, size):
            value -= work.factors[k][column] * x[column]
        x[k] = value * work.factors[k][k]
    for k in range(size):
        part = work.active[k]
        value = x[k]
        work.ahead[part] += work.a[stage + 1][stage] * value
        work.stages[stage][part] = value
        work.carried[part] = (work.carried_next[part] + work.c[stage + 1][stage] * value) / h


@compiled
def advance(work: Work, p: Floats, h: float) -> float:
    """Step from the state to `work.ahead`, with the slope there.

    Gives the relative error, which is infinite if the step left the model.
    """
    width = work.width
    size = work.actives
    # A size that the compiler knows leaves no loop. These two are a valve with one chamber, at rest and moving.
    if size == 3:
        _factor(work, h, 3)
    elif size == 5:
        _factor(work, h, 5)
    else:
        _factor(work, h, size)
    copy(work.ahead_slope, work.slope, width)
    copy(work.carried, work.zeros, width)
    for stage in range(STAGES):
        add_rows(work.ahead, work.state, work.a[stage + 1], work.stages, stage, width)
        add_rows(work.carried_next, work.zeros, work.c[stage + 1], work.stages, stage, width)
        if size == 3:
            _solve(work, stage, h, 3)
        elif size == 5:
            _solve(work, stage, h, 5)
        else:
            _solve(work, stage, h, size)
        rates(work, p, True, True)

    error = 0.0
    for index in range(work.actives):
        part = work.active[index]
        share = abs(work.stages[STAGES - 1][part]) / (abs(work.ahead[part]) + work.typical[part])
        if not math.isfinite(share + work.ahead_slope[part]):
            return math.inf
        error = max(error, share)
    return error
