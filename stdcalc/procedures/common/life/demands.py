"""What a case requires of each unit of a fleet, and each unit's verdict."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from stdcalc.extension import Criterion, Sheet, Value, is_lower_limit, meets
from stdcalc.procedures.common.life.lives import Lives

# From the best to the worst.
VERDICTS = ("pass", "pass-on-estimate", "fail")
PASS, ON_ESTIMATE, FAIL = range(len(VERDICTS))


@dataclass(frozen=True)
class Demand:
    """A limit on a list of the fleet. It is `inherited` if the case sets it for the stated age alone.

    Where the list holds estimates, `lower` holds their bounds.
    """

    value: Value
    criterion: Criterion
    is_estimate: bool = False
    lower: Value | None = None
    inherited: bool = False

    @property
    def _is_lower_limit(self) -> bool:
        return is_lower_limit(self.criterion.relation)

    def is_met_by(self, value: Value) -> Any:
        return meets(value.si, self.criterion.relation, self.criterion.limit.si)

    @property
    def verdicts(self) -> Any:
        """For each unit, an index of `VERDICTS`."""
        is_shown = not self.is_estimate
        if self.lower is not None and self._is_lower_limit:
            is_shown = self.is_met_by(self.lower)
        return np.where(self.is_met_by(self.deciding), np.where(is_shown, PASS, ON_ESTIMATE), FAIL)

    @property
    def deciding(self) -> Value:
        """The list that is judged: the bound, where the records give no estimate."""
        return self.value if self.value.exists or self.lower is None else self.lower

    @property
    def worst_row(self) -> int:
        """Among the units with the worst verdict, the one nearest to the limit or farthest beyond it."""
        verdicts = self.verdicts
        values = self.deciding.si if self._is_lower_limit else -self.deciding.si
        if verdicts.max() == ON_ESTIMATE and self.lower is not None and self._is_lower_limit:
            values = self.lower.si
        return int(np.argmin(np.where(verdicts == verdicts.max(), values, np.inf)))


def demands_on(sheet: Sheet, lives: Lives, *, is_estimated: bool) -> list[Demand]:
    demands = [Demand(lives.age, criterion) for criterion in sheet.checks.criteria_on(lives.age)]
    for result in lives.results:
        for value in result.values:
            criteria = sheet.checks.demands_on(value)
            at_stated_age = sheet.results.get(value.name.removeprefix("fleet."))
            inherited = False
            if not criteria and at_stated_age is not None and result is not lives.survival:
                criteria = sheet.checks.demands_on(at_stated_age)
                inherited = True
            is_estimate = is_estimated and value is result.value
            lower = result.lower if is_estimate else None
            demands += [Demand(value, criterion, is_estimate, lower, inherited) for criterion in criteria]
    return demands


def unit_verdicts(demands: list[Demand]) -> Any:
    """For each unit, the worst that any of the demands gives."""
    return np.max([demand.verdicts for demand in demands], axis=0)


def hardest(demands: list[Demand]) -> Demand:
    """The demand with the worst verdict; among equals, the one that the most units have it for."""

    def severity(demand: Demand) -> tuple[int, int]:
        verdicts = demand.verdicts
        return int(verdicts.max()), int(np.sum(verdicts == verdicts.max()))

    return max(demands, key=severity)
