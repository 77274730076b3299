"""The lowest and highest values that production gives."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce

from stdcalc.extension import EXTENSION, Case, Catalogue, Criterion, Inputs, Naming, Sheet, Value, is_lower_limit
from stdcalc.extension.functions import maximum, minimum
from stdcalc.extension.sampling import Population, run_trials, seeds

EXTREME_TEXTS = Catalogue.beside(__file__)

# The normal law's share beyond three deviations.
_TAIL = 0.00135
# Trials of their own, so that another seed or fewer trials in the case cannot turn a check.
_PLAN = seeds.Plan(trials=20_000, seed=1, task_size=20_000)


@dataclass(frozen=True)
class Production:
    """The units that the scatter of a case describes. Each method writes on the sheet that it is given."""

    case: Case[Inputs]

    def highest(self, sheet: Sheet, value: Value) -> Value:
        """The value itself, or if it scatters, a step with its 99.865 % quantile."""
        if not value.scatters:
            return value
        entry = sheet.results.entry(value)
        naming = Naming(sheet.text("extreme.highest", title=entry.title), _marked(entry.symbol, "hi"), "up")
        return self._quantile(sheet, "highest", value, 1 - _TAIL, naming)

    def lowest(self, sheet: Sheet, value: Value) -> Value:
        """The value itself, or if it scatters, a step with its 0.135 % quantile."""
        if not value.scatters:
            return value
        entry = sheet.results.entry(value)
        naming = Naming(sheet.text("extreme.lowest", title=entry.title), _marked(entry.symbol, "lo"), "down")
        return self._quantile(sheet, "lowest", value, _TAIL, naming)

    def stays_below(self, sheet: Sheet, key: str, criteria: Sequence[Criterion], factor: Value) -> Value | None:
        """Whether results that are `factor` times as large still meet their upper limits. None if they have none."""
        shares = _shares_of_limits(upper_limits(criteria), factor)
        if not shares:
            return None
        return self.highest(sheet, sheet.step(key, reduce(maximum, shares), EXTENSION, optional=True)) <= 1

    def stays_above(self, sheet: Sheet, key: str, criteria: Sequence[Criterion], factor: Value) -> Value | None:
        """Whether results that are `factor` times as large still meet their lower limits. None if they have none."""
        shares = _shares_of_limits(lower_limits(criteria), factor)
        if not shares:
            return None
        return self.lowest(sheet, sheet.step(key, reduce(minimum, shares), EXTENSION, optional=True)) >= 1

    def _quantile(self, sheet: Sheet, end: str, value: Value, share: float, naming: Naming) -> Value:
        settings = self.case.head.simulation
        recipe = sheet.model.recipe
        population = Population.of(recipe, (settings and settings.correlation) or [])
        found = run_trials(recipe, population, _PLAN, [value], []).tallies[0].quantile(share)
        key = f"{end}_{value.name.rpartition('.')[2]}"
        method = sheet.text("method.extreme", trials=_PLAN.trials)
        return sheet.computed(key, found, EXTENSION, method, [value], value.unit, named=naming)


def upper_limits(criteria: Sequence[Criterion]) -> list[Criterion]:
    return [criterion for criterion in criteria if not is_lower_limit(criterion.relation)]


def lower_limits(criteria: Sequence[Criterion]) -> list[Criterion]:
    return [criterion for criterion in criteria if is_lower_limit(criterion.relation)]


def either(condition: Value, other: Value | None) -> Value:
    return condition if other is None else condition | other


def _marked(symbol: str, mark: str) -> str:
    return f"{symbol},{mark}" if "_" in symbol else f"{symbol}_{mark}"


def _shares_of_limits(criteria: Sequence[Criterion], factor: Value) -> list[Value]:
    return [factor * criterion.output / criterion.limit for criterion in criteria if criterion.limit.nominal > 0]
