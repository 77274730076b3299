"""One step of RODAS4 (Hairer and Wanner) in every lane: a Rosenbrock method of order 4 with an error estimate.

A saturated coil and a small chamber behind a wide orifice are both stiff, so an explicit method would crawl.

The lanes share one linear system. A part of the state that cannot change in a lane has only zeros there, off the
diagonal, and so leaves the other parts as they would be without it.
"""

import math

import numpy as np

from stdcalc.models.valve.blocks import body_rates, gas_rates, rates, solenoid_rates
from stdcalc.models.valve.compiling import compiled
from stdcalc.models.valve.lanes import in_any_lane, repeated, where
from stdcalc.models.valve.workspace import STAGES, Parameters, Work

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


@compiled
def rates_at_state(work: Work, p: Parameters) -> None:
    for part in range(work.states):
        work.ahead[part] = work.state[part]
    rates(work, p)
    for part in range(work.states):
        work.slope[part] = work.ahead_slope[part]


@compiled
def advance(work: Work, p: Parameters) -> None:
    """Step by `work.taken` from the state to `work.ahead`. `work` must hold the results of `rates_at_state`.

    The relative `work.error` is infinite where the step left the model.
    """
    _list_active(work)
    _fill_matrix(work, p)
    _factor(work)
    for part in range(work.states):
        work.ahead_slope[part] = work.slope[part]
    for stage in range(STAGES):
        _find_stage(work, stage)
        rates(work, p)

    error = repeated(0.0)
    for index in range(work.actives):
        part = work.active[index]
        share = abs(work.stages[STAGES - 1][index]) / (abs(work.ahead[part]) + work.typical[part])
        share = where(abs(share + work.ahead_slope[part]) < math.inf, share, math.inf)
        error = where(work.is_active[index] & (share > error), share, error)
    work.error = error


@compiled
def _list_active(work: Work) -> None:
    work.actives = 0
    for part in range(work.states):
        can_change = work.is_stepping
        if 1 <= part <= 2 * work.bodies:
            can_change = can_change & (abs(work.body[(part - 1) >> 1].direction) > 0)
        if in_any_lane(can_change):
            work.active[work.actives] = part
            work.is_active[work.actives] = can_change
            work.actives += 1


@compiled
def _fill_matrix(work: Work, p: Parameters) -> None:
    """1/(γh) − J, with the Jacobian J by finite differences."""
    armature_at = work.body[work.armature].travel_at
    diagonal = 1 / (_GAMMA * work.taken)
    for column in range(work.actives):
        moved = work.active[column]
        value = work.state[moved]
        least_size = 1e-2 * work.typical[moved]
        # The flux linkage is nudged down, away from saturation.
        change = (1e-8 if moved else -1e-8) * where(least_size > abs(value), least_size, abs(value))
        work.ahead[moved] = value + change
        # The flux linkage comes first and does not touch the gas. The solenoid is worked again once after its nudges.
        if column > 0:
            gas_rates(work, p)
        if column <= 1 or armature_at <= moved <= armature_at + 1 or work.alternating:
            solenoid_rates(work, p)
        body_rates(work)
        work.ahead[moved] = value
        for row in range(work.actives):
            part = work.active[row]
            derivative = (work.ahead_slope[part] - work.slope[part]) / change
            work.factors[row][column] = where(work.is_active[column], -derivative, 0.0)
        work.factors[column][column] += diagonal


@compiled
def _factor(work: Work) -> None:
    """The LU factors in the matrix's place, with the diagonal inverted."""
    work.swaps = 0
    for k in range(work.actives):
        _raise_pivot(work, k)
        top = work.factors[k]
        top[k] = 1 / top[k]
        for row in range(k + 1, work.actives):
            lower = work.factors[row]
            factor = lower[k] * top[k]
            lower[k] = factor
            for column in range(k + 1, work.actives):
                lower[column] -= factor * top[column]


@compiled
def _raise_pivot(work: Work, k: int) -> None:
    """In each lane, swap row k with the row below it that is largest in column k, and list the swap."""
    top = work.factors[k]
    largest = abs(top[k])
    best = repeated(k)
    for row in range(k + 1, work.actives):
        size = abs(work.factors[row][k])
        best = where(size > largest, row, best)
        largest = where(size > largest, size, largest)
    for row in range(k + 1, work.actives):
        lanes = best == row
        if in_any_lane(lanes):
            swap = work.swap[work.swaps]
            swap.upper = k
            swap.lower = row
            swap.lanes = lanes
            work.swaps += 1
            lower = work.factors[row]
            for column in range(work.actives):
                above = top[column]
                top[column] = where(lanes, lower[column], above)
                lower[column] = where(lanes, above, lower[column])


@compiled
def _find_stage(work: Work, stage: int) -> None:
    """Solve for one stage from the slopes in `work.ahead_slope`, and move `work.ahead` to where the next is taken."""
    size = work.actives
    x = work.stages[stage]
    for index in range(size):
        carried = repeated(0.0)
        for earlier in range(stage):
            carried += work.carried_weights[stage][earlier] * work.stages[earlier][index]
        x[index] = work.ahead_slope[work.active[index]] + carried / work.taken
    for number in range(work.swaps):
        swap = work.swap[number]
        above = x[swap.upper]
        x[swap.upper] = where(swap.lanes, x[swap.lower], above)
        x[swap.lower] = where(swap.lanes, above, x[swap.lower])

    for k in range(size):
        value = x[k]
        for column in range(k):
            value -= work.factors[k][column] * x[column]
        x[k] = value
    for back in range(size):
        k = size - 1 - back
        value = x[k]
        for column in range(k + 1, size):
            value -= work.factors[k][column] * x[column]
        x[k] = where(work.is_active[k], value * work.factors[k][k], 0.0)

    for index in range(size):
        part = work.active[index]
        ahead = work.state[part]
        for known in range(stage + 1):
            ahead += work.state_weights[stage + 1][known] * work.stages[known][index]
        work.ahead[part] = ahead
