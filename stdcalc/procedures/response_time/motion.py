"""The integration of the nominal valve as steps, each with the kernel that repeats it in a simulation."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from stdcalc.extension import EXTENSION, Kernel, Sheet, Shown, Text, UnplacedError, Value, limits, parse_unit
from stdcalc.models.arrays import Floats
from stdcalc.models.valve import layout as at
from stdcalc.models.valve.layout import Wiring
from stdcalc.models.valve.solver import Run
from stdcalc.procedures.response_time.solving import NOMINAL_TOLERANCE, recorded_run, results_of_rows
from stdcalc.procedures.response_time.texts import BODY, TEXTS
from stdcalc.procedures.response_time.valve import Valve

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
class ManyValves:
    """The solver on arrays: takes the values for the slots in `filled`, gives a row for each result."""

    wiring: Wiring
    nominal: Floats
    filled: tuple[int, ...]

    def __call__(self, *values: Any) -> Floats:
        rows = np.tile(self.nominal, (max(map(np.size, values)), 1))
        for slot, value in zip(self.filled, values, strict=True):
            rows[:, slot] = value
        return results_of_rows(self.wiring, rows, trial_tolerance(self.wiring)).T


@dataclass(frozen=True)
class Motion:
    run: Run
    status: Value
    opening: Value
    closing: Value
    # For each step that is a time, its place in a row of results.
    places: dict[str, int]


def integrate(sheet: Sheet, valve: Valve) -> Motion:
    run = recorded_run(valve.wiring, valve.row)
    _refuse_unfinished(run.results)

    recorded = {slot: value for slot, value in enumerate(valve.slots) if value is not None and value.entry}
    many_valves = ManyValves(valve.wiring, valve.row, tuple(recorded))

    def kernel(place: int) -> Kernel:
        return Kernel(many_valves, tuple(recorded.values()), place)

    status = _record_status(sheet, valve, int(run.results[at.STATUS]), kernel(at.STATUS))
    places = {}
    for body, part in enumerate(valve.bodies.values()):
        for key, event in _EVENTS.items():
            place = at.times_at(body) + event
            time = part.computed(
                key, run.results[place], BODY, key, [status], "ms", named=f"body-{key}", kernel=kernel(place)
            )
            places[time.name] = place

    watched = list(valve.bodies)[valve.wiring.watched]
    opening = sheet.step("opening_time", sheet.results[f"{watched}.opening_time"], BODY, optional=True)
    closing = sheet.step("closing_time", sheet.results[f"{watched}.closing_time"], BODY, optional=True)
    places[opening.name] = places[f"{watched}.opening_time"]
    places[closing.name] = places[f"{watched}.closing_time"]

    _explain_failure(sheet, valve, run.results, status)
    if run.results[at.times_at(valve.wiring.watched) + at.OPENING_START] == 0:
        sheet.notice("moves-unpowered", fails=True, body=watched)
    return Motion(run, status, opening, closing, places)


def _refuse_unfinished(results: Floats) -> None:
    time = Shown(1e3 * np.nan_to_num(results[at.STOPPED_AT]), parse_unit("ms"), digits=4)
    if results[at.STATUS] == at.OUT_OF_RANGE:
        raise UnplacedError(TEXTS.error("out-of-range", time=time))
    if results[at.STATUS] == at.NOT_CONVERGED and results[at.STEPS] == limits.SOLVER_STEPS - 1:
        raise UnplacedError(TEXTS.error("too-many-solver-steps", steps=str(limits.SOLVER_STEPS), time=time))
    if results[at.STATUS] == at.NOT_CONVERGED:
        raise UnplacedError(TEXTS.error("stalls", time=time))


def _record_status(sheet: Sheet, valve: Valve, status: int, kernel: Kernel) -> Value:
    method = sheet.text(
        "method.solver",
        tolerance=NOMINAL_TOLERANCE,
        trial_tolerance=trial_tolerance(valve.wiring),
        steps=limits.SOLVER_STEPS,
        smoothed=at.SMOOTHED_DROP,
    )
    shown = sheet.text(f"status.{status}")
    return sheet.computed("status", status, EXTENSION, method, valve.table_inputs, shown=shown, kernel=kernel)


def _explain_failure(sheet: Sheet, valve: Valve, results: Floats, status: Value) -> None:
    if results[at.STATUS] == at.NOT_OPENED:
        sheet.notice("does-not-open", fails=True, explains=True, reason=_reason(sheet, valve, results, status))
    elif results[at.STATUS] == at.NOT_CLOSED:
        sheet.notice("does-not-close", fails=True, explains=True, reason=_reason(sheet, valve, results, status))


def _reason(sheet: Sheet, valve: Valve, results: Floats, status: Value) -> Text:
    names = list(valve.bodies)
    if results[at.STATUS] == at.NOT_OPENED and results[at.SHUT_AT] >= 0:
        return sheet.text("reason.shuts", body=names[valve.wiring.watched])
    stuck = names[int(np.nan_to_num(results[at.LACKING_BODY], nan=valve.wiring.watched))]
    if results[at.LACKING_FORCE] > 0:
        lacking = sheet.computed("lacking_force", results[at.LACKING_FORCE], EXTENSION, "lacking", [status], "N")
        return sheet.text("reason.force", body=stuck, force=lacking)
    return sheet.text("reason.moving", body=stuck)
