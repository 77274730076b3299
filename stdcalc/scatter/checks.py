"""Whether a verdict at the nominal values holds for the units that production makes."""

import math
from collections.abc import Mapping

from stdcalc.algebra.relations import is_lower_limit
from stdcalc.algebra.value import Value
from stdcalc.corrections import in_force
from stdcalc.scatter import moments
from stdcalc.scatter.setup import UNFAVOURABLE_SHARE, Run, name_in_case
from stdcalc.scatter.shares import Share, required_shares
from stdcalc.sheet.sheet import Sheet
from stdcalc.sheet.sources import EXTENSION
from stdcalc.units import PERCENT, Shown

_LEAST_SHARE = 0.9
# Cutting so much off one tail of a normal law lowers its deviation by under 1 %.
_MOST_LEFT_OUT = 0.001


def check_nominal_verdict(sheet: Sheet, run: Run, share: Share, own_shares: Mapping[str, Share]) -> None:
    """Where the case does not say what share of units must meet a limit, nine in ten must.

    `own_shares` has the share for each output alone, by its name, if several outputs have limits.
    """
    if _is_required(sheet, run, share, prefix=""):
        return
    unjudged = [name for name, own in own_shares.items() if not _is_required(sheet, run, own, prefix=f"{name}.")]
    if own_shares and not unjudged:
        return
    if len(unjudged) < len(own_shares):
        share = min((own_shares[name] for name in unjudged), key=lambda own: own.probability.si)

    missing = Shown(100 * share.failures.si / run.trials.si, PERCENT, digits=3, side="up")
    holds = sheet.checks.record("scatter-misses", share.probability >= _LEAST_SHARE, missing=missing)
    if holds and share.lower < _LEAST_SHARE:
        sheet.notice("share-not-shown", beside_verdict=True, trials=run.trials, lower=share.lower)
    if holds and share.failures > 0:
        is_marked = bool(share.probability < 1 - UNFAVOURABLE_SHARE)
        sheet.notice("nominal-verdict", beside_verdict=is_marked, missing=missing)


def check_moments(sheet: Sheet, run: Run) -> None:
    """A mean or a deviation leaves out the trials without a result, which are the extreme ones."""
    results = sheet.results
    names = [f"{name_in_case(sheet, output)}.{moment}" for output in run.outputs for moment in ("mean", "sd")]
    if not (run.counts.outside and in_force("trials-left-out")):
        return
    if any(moments.is_required(sheet, results[name]) for name in names if name in results):
        share = sheet.computed(
            "share_without_result", run.counts.outside / run.trials.si, EXTENSION, "counted", [run.trials]
        )
        missing = Shown(100 * share.si, PERCENT, digits=3, side="up")
        sheet.checks.record("trials-left-out", share <= _MOST_LEFT_OUT, missing=missing)


def _is_required(sheet: Sheet, run: Run, share: Share, prefix: str) -> bool:
    """Whether a requirement says how many units must meet the limits: by their share, their count or their reserve.

    A count that no run could exceed says nothing of that.
    """
    most_failures = _limits_on(sheet, share.failures, lower=False)
    return (
        bool(required_shares(sheet, share.probability, share.lower))
        or any(count < run.trials.si for count in most_failures)
        or _is_held_by_reserve(sheet, run, share, prefix)
    )


def _is_held_by_reserve(sheet: Sheet, run: Run, share: Share, prefix: str) -> bool:
    """A required reserve of 1 or more lets 0.135 % of the units miss each limit.

    If it is met and more units miss, they miss a limit that has no ratio, such as 0 or one in °C.
    """
    reserves = [sheet.results.get(prefix + name) for name in ("reserve_factor", "reserve_factor_lower")]
    required = [each for each in reserves if each is not None and _must_reach_one(sheet, each)]
    if not required:
        return False
    most_failures = len(run.criteria) * math.ceil(UNFAVOURABLE_SHARE * run.trials.si)
    overlooks_failures = share.failures > most_failures and all(reserve >= 1 for reserve in required)
    return not (overlooks_failures and in_force("reserve-without-ratio"))


def _must_reach_one(sheet: Sheet, reserve: Value) -> bool:
    return any(limit >= 1 for limit in _limits_on(sheet, reserve, lower=True))


def _limits_on(sheet: Sheet, value: Value, *, lower: bool) -> list[float]:
    return [each.limit.si for each in sheet.checks.criteria_on(value) if is_lower_limit(each.relation) == lower]
