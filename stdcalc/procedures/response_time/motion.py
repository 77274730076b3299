"""The integration of the nominal valve as steps, each with the kernel that repeats it in a simulation."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from stdcalc.extension import EXTENSION, PERCENT, Kernel, Sheet, Shown, UnplacedError, Value
from stdcalc.limits import SOLVER_STEPS
from stdcalc.models.arrays import Floats
from stdcalc.models.valve import layout as at
from stdcalc.models.valve import solver
from stdcalc.models.valve.layout import Wiring
from stdcalc.procedures.response_time.assembly import BODY, Valve

_NOMINAL_TOLERANCE = 1e-8
_COARSE_CHANGE = 0.02
_EVENTS = {
    "opening_start": at.OPENING_START,
    "opening_time": at.OPENING_TIME,
    "closing_start": at.CLOSING_START,
    "closing_time": at.CLOSING_TIME,
}


def trial_tolerance(wiring: Wiring) -> float:
    """Keeps the times within 0.1 %, and typically 0.003 %. The kinks of a rectified voltage need a finer one."""
    return 1e-4 if wiring.alternating else 5e-4


@dataclass(frozen=True, eq=False)
class Trials:
    """The solver on arrays: takes the values for the slots in `filled`, gives a row for each result."""

    wiring: Wiring
    nominal: Floats
    filled: tuple[int, ...]

    def __call__(self, *values: Any) -> Floats:
        rows = np.tile(self.nominal, (max(map(np.size, values)), 1))
        for slot, value in zip(self.filled, values, strict=True):
            rows[:, slot] = value
        return solver.integrate(self.wiring, rows, trial_tolerance(self.wiring)).T


@dataclass(frozen=True)
class Motion:
    opening: Value
    closing: Value
    status: Value
    history: Floats


def integrate(sheet: Sheet, valve: Valve) -> Motion:
    results, history = solver.record(valve.wiring, valve.row, _NOMINAL_TOLERANCE)
    status, when = results[at.STATUS], f"at {1e3 * results[at.STOPPED_AT]:.4g} ms"
    if status == at.OUT_OF_RANGE:
        raise UnplacedError(
            f"{when} the valve leaves the range of its models, as when a gas condenses; check the units and sizes"
        )
    if status == at.NOT_CONVERGED and results[at.STEPS] == SOLVER_STEPS - 1:
        raise UnplacedError(f"the integration reaches its limit of {SOLVER_STEPS} steps {when}; shorten the hold")
    if status == at.NOT_CONVERGED:
        raise UnplacedError(f"the integration stalls {when}; check the units and sizes")

    named = {slot: value for slot, value in enumerate(valve.slots) if value is not None and value.entry}
    trials, operands = Trials(valve.wiring, valve.row, tuple(named)), tuple(named.values())
    sheet.section("motion")
    method = sheet.text(
        "method.solver",
        tolerance=_NOMINAL_TOLERANCE,
        trial_tolerance=trial_tolerance(valve.wiring),
        steps=SOLVER_STEPS,
        smoothed=at.SMOOTHED_DROP,
    )
    outcome = sheet.computed(
        "status",
        int(status),
        EXTENSION,
        method,
        valve.tables,
        shown=sheet.text(f"status.{int(status)}"),
        kernel=Kernel(trials, operands, at.STATUS),
    )
    times: list[dict[str, Value]] = []
    for index, part in enumerate(valve.bodies.values()):
        times.append({})
        for key, offset in _EVENTS.items():
            row = at.RESULTS + at.TIMES * index + offset
            times[-1][key] = part.computed(
                key, results[row], BODY, key, [outcome], "ms", named=f"body-{key}", kernel=Kernel(trials, operands, row)
            )
    opening, closing = (
        sheet.step(key, times[valve.wiring.watched][key], BODY, optional=True)
        for key in ("opening_time", "closing_time")
    )
    _explain(sheet, valve, results, outcome)
    if valve.straight_magnet.size and status == at.SWITCHED:
        _warn_of_coarse_table(sheet, valve, results)
    return Motion(opening, closing, outcome, history)


def _explain(sheet: Sheet, valve: Valve, results: Floats, outcome: Value) -> None:
    names = list(valve.bodies)
    if results[at.STATUS] != at.SWITCHED:
        body = names[int(np.nan_to_num(results[at.LACKING_BODY], nan=valve.wiring.watched))]
        reason = sheet.text("reason.moving", body=body)
        if results[at.STATUS] == at.NOT_OPENED and results[at.SHUT_AT] >= 0:
            reason = sheet.text("reason.shuts", body=names[valve.wiring.watched])
        elif results[at.LACKING_FORCE] > 0:
            lacking = sheet.computed("lacking_force", results[at.LACKING_FORCE], EXTENSION, "lacking", [outcome], "N")
            reason = sheet.text("reason.force", body=body, force=lacking)
        sheet.notice(
            "does-not-open" if results[at.STATUS] == at.NOT_OPENED else "does-not-close",
            fails=True,
            explains=True,
            reason=reason,
        )
    if results[at.DROPOUTS] and results[at.STATUS] != at.NOT_OPENED:
        sheet.notice("leaves-stop", count=int(results[at.DROPOUTS]))
    for index, name in enumerate(names):
        if results[at.RESULTS + at.TIMES * index + at.OPENING_START] == 0:
            sheet.notice("moves-unpowered", fails=index == valve.wiring.watched, body=name)


def _warn_of_coarse_table(sheet: Sheet, valve: Valve, results: Floats) -> None:
    straight = solver.integrate(
        valve.wiring._replace(magnet=valve.straight_magnet), valve.row[None, :], _NOMINAL_TOLERANCE
    )[0]
    times = at.RESULTS + at.TIMES * valve.wiring.watched + np.array([at.OPENING_TIME, at.CLOSING_TIME])
    change = float(np.max(np.nan_to_num(np.abs(straight[times] / results[times] - 1), nan=1)))
    if change > _COARSE_CHANGE:
        sheet.notice("coarse-table", change=Shown(100 * change, PERCENT, digits=2))
