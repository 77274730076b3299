"""Which of the corrections made since a report change its results, and which of those overturn it."""

from collections.abc import Iterator
from dataclasses import dataclass

from stdcalc.assurance.recomputation.facts import input_faults, step_faults
from stdcalc.assurance.recomputation.runs import Run, run_attached_case
from stdcalc.assurance.texts import TEXTS
from stdcalc.corrections import Correction, made_since
from stdcalc.messages import Text
from stdcalc.trace.records import Check
from stdcalc.trace.trace import Trace

_FROM_WORST_TO_BEST = ("fail", "none", "pass")


@dataclass(frozen=True)
class Effects:
    """`superseding` corrections worsen the verdict or mend a misread input. `moving` ones only move results."""

    is_superseded: bool = False
    superseding: tuple[Correction, ...] = ()
    moving: tuple[Correction, ...] = ()


def lacking_corrections(report: Trace, today: Run) -> list[Correction]:
    """Those of the list that are later than the report, and a plug-in's checks that the report is too old to have."""
    lacking = {correction.code: correction for correction in made_since(report.stdcalc)}
    if report.predates_checks and today.trace:
        for check in today.trace.checks:
            lacking.setdefault(check.code, _as_correction(check, today.trace.stdcalc))
    return list(lacking.values())


def _as_correction(check: Check, version: str) -> Correction:
    nothing = Text.of("")
    return Correction(
        code=check.code,
        since=version,
        kind="check",
        what=check.finding or nothing,
        who_is_affected=nothing,
        what_to_do=check.advice or TEXTS.text("superseded.compute-again"),
    )


def effects_of(lacking: list[Correction], report: Trace, as_released: Run, today: Run) -> Effects:
    """`as_released` is the run without the `lacking` corrections, which agrees with the report."""
    is_overturned = _is_worse(today, report)
    if not is_overturned and not _moves_values(today, report):
        return Effects()

    consulted = as_released.consulted | today.consulted
    suspects = [each for each in lacking if each.kind != "check" and each.code in consulted]
    superseding = list(_failed_checks(lacking, today)) if is_overturned else []
    moving = []
    for suspect in suspects:
        others = [each.code for each in lacking if each is not suspect]
        alone = run_attached_case(report, without=others)
        moves_values = _moves_values(alone, report)
        overturns = is_overturned and _is_worse(alone, report)
        if overturns or (moves_values and suspect.kind == "misread"):
            superseding.append(suspect)
        elif moves_values:
            moving.append(suspect)
    if is_overturned and not superseding:
        # Only several together overturn it.
        return Effects(is_superseded=True, superseding=tuple(moving or suspects))
    return Effects(bool(superseding), tuple(superseding), tuple(moving))


def _failed_checks(lacking: list[Correction], today: Run) -> Iterator[Correction]:
    open_codes = {check.code for check in today.trace.checks if check.is_open} if today.trace else set()
    return (correction for correction in lacking if correction.code in open_codes)


def _is_worse(run: Run, report: Trace) -> bool:
    """A refusal is worse than any verdict."""
    if run.trace is None:
        return True
    return _FROM_WORST_TO_BEST.index(run.trace.verdict) < _FROM_WORST_TO_BEST.index(report.verdict)


def _moves_values(run: Run, report: Trace) -> bool:
    if run.trace is None:
        return True
    return any(input_faults(report, run.trace)) or any(step_faults(report, run.trace))
