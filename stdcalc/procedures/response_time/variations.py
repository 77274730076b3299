"""Holding the times of a valve that is described better against the case's limits. Every check of the model does so."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from stdcalc.extension import (
    EXTENSION,
    LIFE_LOSS_THAT_MATTERS,
    PERCENT,
    Argument,
    Criterion,
    Sheet,
    Shown,
    Text,
    Value,
    in_force,
    is_lower_limit,
    meets,
)
from stdcalc.extension.sampling import required_shares
from stdcalc.models.arrays import Floats
from stdcalc.models.valve import layout as at
from stdcalc.procedures.response_time.motion import Motion

# A time matters as a life does.
_CHANGE_THAT_MATTERS = LIFE_LOSS_THAT_MATTERS
CHANGE_WORTH_TELLING = 0.02
# A shift beyond this share of a time moves its scatter too.
_SHIFT_THAT_MOVES_SCATTER = 0.01
# Where a limit is judged at the nominal values, this share of the units must still meet it.
_LEAST_SHARE = 0.9
# The quantile behind the reserve factor lies this many deviations from the mean of a normal law.
_DEVIATIONS_OF_QUANTILE = 3
_RESULTS_OF_TRIALS = ("reserve_factor", "reserve_factor_lower", "failures")
# Results that a variation moves, and that are not worked again for it.
_LONGEST_TIMES = ("longest_opening_time", "longest_closing_time")
_STATIC_RESULTS = ("least_voltage", "static.force", "static.force_75", "static.force_50", "static.force_25")


@dataclass(frozen=True)
class Effect:
    """The worst that a variation does: its statistic, its row of results, and the same in words."""

    statistic: float
    row: int
    words: Text


class Variations:
    """Each variation gives rows of the solver's results, to be set beside the nominal row."""

    def __init__(self, sheet: Sheet, nominal: Motion, *, share_is_required: bool) -> None:
        self._sheet = sheet
        self._share_is_required = share_is_required
        self._nominal = nominal
        self.criteria = [each for each in sheet.checks.criteria if each.output.name in nominal.places]
        self.limits_longest_time = self._is_limited(*_LONGEST_TIMES)
        self._has_other_limits = self._is_limited(*_LONGEST_TIMES, *_STATIC_RESULTS)

    def _is_limited(self, *names: str) -> bool:
        return any(map(self._sheet.checks.is_named, names)) and in_force("limits-beside-times")

    def check(self, code: str, results: Floats, /, *, moves_only_times: bool = False, **arguments: Argument) -> bool:
        """Record the check `code`, and say whether it holds.

        It fails if a varied valve does not switch, or misses a limit that the nominal one meets. Where the case limits
        no time, or also a result that is not worked again, it fails if a time changes by more than 5 %.
        """
        sheet = self._sheet
        effect = self.effect_of(results)
        key = "limit_share" if self.criteria else "time_change"
        statistic = self._record(code, key, effect.statistic)
        holds = statistic <= (1 if self.criteria else _CHANGE_THAT_MATTERS)
        if holds and self.criteria and self._has_other_limits and not moves_only_times:
            effect = self._greatest_change(results)
            holds = holds & (self._record(code, "time_change", effect.statistic) <= _CHANGE_THAT_MATTERS)
        return sheet.checks.record(code, holds, effect=effect.words, **arguments)

    def effect_of(self, results: Floats) -> Effect:
        places = self._nominal.places
        judged = [places["opening_time"], places["closing_time"]]
        judged += [places[each.output.name] for each in self.criteria if each.output.exists]
        is_stuck = (results[:, at.STATUS] != at.SWITCHED) | np.isnan(results[:, judged]).any(axis=1)
        if is_stuck.any():
            return Effect(math.nan, int(np.argmax(is_stuck)), self._sheet.text("effect.stuck"))
        if not self.criteria:
            return self._greatest_change(results)
        effects = [self._share_of_limit(each, results) for each in self.criteria if _is_met(each)]
        return max(effects, key=lambda effect: effect.statistic, default=Effect(0.0, 0, Text.of()))

    def _record(self, code: str, key: str, statistic: float) -> Value:
        sheet = self._sheet
        part = sheet.part(code, sheet.text(f"variation.{code}"))
        value = part.computed(key, statistic, EXTENSION, key, [self._nominal.status])
        sheet.results.explain_gaps(value)
        return value

    def _greatest_change(self, results: Floats) -> Effect:
        effects = [self._change_of(time, results) for time in (self._nominal.opening, self._nominal.closing)]
        return max(effects, key=lambda effect: effect.statistic)

    def _change_of(self, time: Value, results: Floats) -> Effect:
        changes = np.abs(results[:, self._nominal.places[time.name]] / time.si - 1)
        row = int(np.argmax(changes))
        change = Shown(100 * changes[row], PERCENT, digits=2)
        return Effect(float(changes[row]), row, self._sheet.text("effect.change", title=time.title, change=change))

    def _share_of_limit(self, criterion: Criterion, results: Floats) -> Effect:
        """The time over its upper limit, or its lower limit over the time."""
        time = criterion.output
        is_upper = not is_lower_limit(criterion.relation)
        towards_limit = 1 if is_upper else -1
        varied = results[:, self._nominal.places[time.name]]
        row = int(np.argmax(towards_limit * varied))
        worst = float(varied[row])
        key = "effect.misses"
        if time.scatters and towards_limit * (worst - time.si) > _SHIFT_THAT_MOVES_SCATTER * time.si:
            worst *= self._reach_of_scatter(time, towards_limit)
            key = "effect.misses-with-scatter"
        limit = float(criterion.limit.si)
        share = np.divide(worst, limit) if is_upper else np.divide(limit, worst)
        words = self._sheet.text(
            key,
            title=time.title,
            time=Shown(time.unit.from_si(worst), time.unit, digits=4, side="up" if is_upper else "down"),
            limit=Shown(time.unit.from_si(limit), time.unit),
        )
        return Effect(float(share), row, words)

    def _reach_of_scatter(self, time: Value, towards_limit: int) -> float:
        """The time that the share of units which counts keeps within, over the nominal time; by a normal law."""
        results = self._sheet.results
        mean = results[f"{time.name}.mean"].si
        deviation = results[f"{time.name}.sd"].si
        quantile = results.get(f"{time.name}.{'upper' if towards_limit > 0 else 'lower'}_quantile")
        if quantile is not None:
            # A long tail reaches further than the deviation says.
            deviation = np.fmax(deviation, abs(quantile.si - mean) / _DEVIATIONS_OF_QUANTILE)
        reach = mean + towards_limit * special.ndtri(self._share_that_counts(time)) * deviation
        return max(float(np.nan_to_num(reach / time.si, nan=1)), 0)

    def _share_that_counts(self, time: Value) -> float:
        """The share that the case requires; or, where a reserve or a whole valve rests on the trials, their bound."""
        results = self._sheet.results
        names = [prefix + name for prefix in ("", f"{time.name}.") for name in ("probability", "probability_lower")]
        shares = required_shares(self._sheet, *(results[name] for name in names if name in results))
        rests_on_trials = self._share_is_required or any(map(self._sheet.checks.is_named, _RESULTS_OF_TRIALS))
        if rests_on_trials:
            shares.append(float(results["probability_lower"].si))
        return max(shares, default=_LEAST_SHARE)


def with_times_off_by(results: Floats, share: Floats | float) -> Floats:
    """Two rows, with each time longer and shorter by this share of it."""
    rows = np.tile(results, (2, 1))
    rows[0, at.RESULTS :] *= 1 + share
    rows[1, at.RESULTS :] /= 1 + share
    return rows


def _is_met(criterion: Criterion) -> bool:
    return bool(meets(criterion.output.si, criterion.relation, criterion.limit.si))
