"""What no criterion can see alone. The checks of each criterion come with it, and count towards the valve's verdict."""

from collections.abc import Sequence

from stdcalc.extension import PERCENT, Sheet, Shown, Value
from stdcalc.extension.sampling import required_shares, trials_to_settle, warn_if_unsettled
from stdcalc.procedures.valve_reliability.criteria import WorkedCriterion

_LEAST_SHARE = 0.9
# Below this share of valves, the verdict line says how many miss a limit.
_SHARE_OF_THREE_DEVIATIONS = 0.99865
# Pressures that differ by less than this are the same one in other units, or gauge for absolute.
_SAME_PRESSURE = 0.95


def check_share_of_valves(sheet: Sheet, criteria: Sequence[WorkedCriterion], probability: Value) -> None:
    """Criteria that each pass nine units in ten may together pass few valves."""
    if len(criteria) < 2 or not any(each.is_judged_at_nominal for each in criteria):
        return
    missing = Shown(100 * (1 - probability.si), PERCENT, digits=3, side="up")
    holds = sheet.checks.record("scatter-misses", probability >= _LEAST_SHARE, missing=missing)
    if holds and probability < _SHARE_OF_THREE_DEVIATIONS:
        sheet.notice("nominal-verdict", beside_verdict=True, missing=missing)


def warn_of_few_trials(
    sheet: Sheet, criteria: Sequence[WorkedCriterion], probability: Value, lower: Value, own_confidence: float
) -> None:
    """The valve's trials are taken as those of its least-simulated criterion."""
    trials = min(int(each.trials.si) for each in criteria)
    failures = round((1 - probability.si) * trials)
    for required in required_shares(sheet, probability, lower):
        if lower < required <= probability.si:
            needed = trials_to_settle(failures, trials, required, own_confidence)
            warn_if_unsettled(sheet, required, max(needed, trials) * len(criteria))


def compare_pressures(sheet: Sheet, criteria: Sequence[WorkedCriterion]) -> None:
    """A ring may well seal less than the seat does, but more often one file was changed and another was not."""
    seats = [
        sheet.results[f"inputs.{each.name}.pressure_high"] for each in criteria if each.procedure == "seat-leakage"
    ]
    if not seats:
        return
    highest = max(seats, key=lambda pressure: pressure.si)
    rings = []
    for each in criteria:
        pressure = sheet.results.get(f"inputs.{each.name}.pressure")
        if each.procedure == "o-ring-seal" and pressure is not None and pressure.si < _SAME_PRESSURE * highest.si:
            rings.append(sheet.text("ring-at-pressure", label=each.label, pressure=pressure))
    if rings:
        sheet.notice("lower-ring-pressure", seat=highest, rings=rings)
