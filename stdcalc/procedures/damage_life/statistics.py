"""The statistics of the checks as steps. A misfit counts only if it is significant and also matters."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce
from operator import and_

from stdcalc.extension import (
    EXTENSION,
    LIFE_LOSS_THAT_MATTERS,
    RISK_FACTOR_THAT_MATTERS,
    Sheet,
    Shown,
    Text,
    Value,
)
from stdcalc.models.damage.misfits import Excess, Misfit


@dataclass(frozen=True)
class Outcome:
    """Of one test: the condition that it holds, and what was seen if it does not."""

    holds: Value
    finding: Text


class Statistics:
    """Writes each test in a part of its own, and numbers their symbols. `data` is the step that they are made from."""

    def __init__(self, sheet: Sheet, data: Value) -> None:
        self._sheet = sheet
        self._data = data
        self._parts: dict[str, Sheet] = {}

    def write(self, test: str, key: str, number: float, method: str, data: Value | None = None) -> Value:
        if test not in self._parts:
            mark = str(len(self._parts) + 1)
            self._parts[test] = self._sheet.part(test, self._sheet.text(f"test.{test}"), mark=mark)
        # A fourth digit would decide nothing, and might differ between machines.
        rounded = float(f"{number:.3g}")
        return self._parts[test].computed(key, rounded, EXTENSION, method, [self._data if data is None else data])

    def life_is_kept(self, test: str, misfit: Misfit, level: float, most: float = LIFE_LOSS_THAT_MATTERS) -> Value:
        is_chance = self.write(test, "p_value", misfit.p_value, test) >= level
        return is_chance | (self.write(test, "life_loss", misfit.life_loss, f"{test}-loss") <= most)

    def risk_is_kept(self, test: str, misfit: Misfit | Excess, level: float) -> Value:
        is_chance = self.write(test, "p_value", misfit.p_value, test) >= level
        factor = self.write(test, "risk_factor", misfit.risk_factor, f"{test}-risk")
        return is_chance | (factor <= RISK_FACTOR_THAT_MATTERS)

    def both_are_kept(self, test: str, misfit: Misfit, level: float, method: str) -> Value:
        is_chance = self.write(test, "p_value", misfit.p_value, method) >= level
        loss = self.write(test, "life_loss", misfit.life_loss, "life-loss")
        factor = self.write(test, "risk_factor", misfit.risk_factor, "risk-factor")
        return is_chance | ((loss <= LIFE_LOSS_THAT_MATTERS) & (factor <= RISK_FACTOR_THAT_MATTERS))

    def excess(self, excess: Excess, level: float, block: Value) -> Outcome:
        time = in_time(excess.time, block)
        expected = Shown(excess.expected, digits=2)
        finding = self._sheet.text("seen.excess", time=time, observed=excess.observed, expected=expected)
        return Outcome(self.risk_is_kept("crossings", excess, level), finding)


def record_all(sheet: Sheet, code: str, outcomes: Sequence[Outcome]) -> None:
    """A check that holds if each of its tests does."""
    findings = [outcome.finding for outcome in outcomes if not outcome.holds]
    sheet.checks.record(code, reduce(and_, (outcome.holds for outcome in outcomes)), seen=Text.joined(" ", findings))


def in_time(blocks: float, block: Value) -> Shown:
    return Shown(block.unit.from_si(blocks * block.si), block.unit)
