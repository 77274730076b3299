"""The reserve factor: capacity over demand at the unfavourable quantile of the trials."""

import math
from dataclasses import replace
from functools import reduce

from stdcalc.algebra.relations import is_lower_limit
from stdcalc.algebra.value import Value, apply
from stdcalc.corrections import in_force
from stdcalc.scatter.setup import UNFAVOURABLE_SHARE, Run, name_in_case, part_of
from stdcalc.sheet.repeating import Criterion
from stdcalc.sheet.sheet import Sheet
from stdcalc.sheet.sources import EXTENSION
from stdcalc.simulation.binomial import safe_rank
from stdcalc.units import ONE

# With fewer trials than this beyond the quantile, the reader is warned.
_LEAST_IN_TAIL = 5


def has_ratio(criterion: Criterion) -> bool:
    """A ratio needs a positive limit, on a scale that starts at zero."""
    return bool(criterion.limit.si > 0) and not criterion.output.unit.offset


def record(sheet: Sheet, run: Run) -> list[Value]:
    """The reserve factor, after that of each output where there are several. Empty if there is no limit."""
    if not run.criteria:
        return []
    count = int(run.trials.si)
    if count * UNFAVOURABLE_SHARE < _LEAST_IN_TAIL:
        sheet.notice("rough-quantile", needed=math.ceil(_LEAST_IN_TAIL / UNFAVOURABLE_SHARE / 1000) * 1000)
    factors = _factors(sheet, run, rank=UNFAVOURABLE_SHARE * count, is_bound=False)
    _bound_required_quantiles(sheet, run)
    existing = [factor for own in factors.values() for factor in own]
    if not existing or not all(factor.exists for factor in existing):
        sheet.notice("no-reserve-factor", explains=True)
        return [sheet.absent("reserve_factor", EXTENSION)]

    reserves = _least_factors(sheet, factors, "reserve_factor")
    if reserves[-1] < 1:
        sheet.notice("reserve-below-one", reserve=reserves[-1])
    for reserve in reserves:
        sheet.checks.estimate(reserve)
    if any(sheet.checks.criteria_on(reserve) for reserve in reserves) or sheet.checks.is_named("reserve_factor_lower"):
        _bound(sheet, run, reserves)
    return reserves


def _rank_of_bound(run: Run) -> float:
    """NaN if the trials are too few to bound the quantile."""
    rank = safe_rank(int(run.trials.si), UNFAVOURABLE_SHARE, run.confidence.si)
    # A tally counts the trials below a value, so the r-th of them lies between the ranks r − 1 and r.
    return rank - 1 if rank else math.nan


def _bound_required_quantiles(sheet: Sheet, run: Run) -> None:
    """A requirement may name the quantile behind a factor, which is an estimate as the factor is."""
    for criterion in filter(has_ratio, run.criteria):
        quantile = _quantile(sheet, run, criterion, UNFAVOURABLE_SHARE * run.trials.si, is_bound=False)
        if not (sheet.checks.is_named(quantile.name) and in_force("required-quantile")):
            continue
        rank = _rank_of_bound(run)
        if math.isnan(rank):
            sheet.checks.estimate(quantile)
            continue
        bound = _quantile(sheet, run, criterion, rank, is_bound=True)
        if is_lower_limit(criterion.relation):
            sheet.checks.estimate(quantile, lower=bound, confidence=run.confidence)
        else:
            sheet.checks.estimate(quantile, upper=bound, confidence=run.confidence)


def _bound(sheet: Sheet, run: Run, reserves: list[Value]) -> None:
    """The same factors at the order statistic that bounds the quantile, if there are trials enough to have one."""
    factors = _factors(sheet, run, rank=_rank_of_bound(run), is_bound=True)
    if not all(factor.exists for own in factors.values() for factor in own):
        sheet.notice("no-reserve-bound", explains=True)
        sheet.absent("reserve_factor_lower", EXTENSION)
        return
    for reserve, lower in zip(reserves, _least_factors(sheet, factors, "reserve_factor_lower"), strict=False):
        sheet.checks.estimate(reserve, lower=lower, confidence=run.confidence)


def _least_factors(sheet: Sheet, factors: dict[Value, list[Value]], name: str) -> list[Value]:
    """The least factor of each output where there are several, then the least of all."""
    least = [_least(own) for own in factors.values()]
    if len(factors) == 1:
        return [sheet.step(name, least[0], EXTENSION)]
    own = [part_of(sheet, output).step(name, each, EXTENSION) for output, each in zip(factors, least, strict=True)]
    return [*own, sheet.step(name, _least(own), EXTENSION)]


def _least(values: list[Value]) -> Value:
    return reduce(lambda left, right: apply("min", left, right), values)


def _factors(sheet: Sheet, run: Run, rank: float, *, is_bound: bool) -> dict[Value, list[Value]]:
    """By output, capacity over demand for each of its limits, at the trial of this rank from the unfavourable end."""
    factors: dict[Value, list[Value]] = {}
    for output in run.limited_outputs:
        for criterion in filter(has_ratio, run.criteria_on(output)):
            quantile = _quantile(sheet, run, criterion, rank, is_bound=is_bound)
            if is_lower_limit(criterion.relation):
                factor = quantile if criterion.limit.scatters else quantile / criterion.limit
            elif quantile <= 0:
                # A demand that is never positive has an endless reserve.
                continue
            else:
                factor = 1 / quantile if criterion.limit.scatters else criterion.limit / quantile
            factors.setdefault(output, []).append(factor)
    return factors


def _quantile(sheet: Sheet, run: Run, criterion: Criterion, rank: float, *, is_bound: bool) -> Value:
    """Of the output, or of its ratio to a limit that scatters. Trials without a value rank as the most unfavourable."""
    output = criterion.output
    is_ratio = criterion.limit.scatters
    side = "lower" if is_lower_limit(criterion.relation) else "upper"
    key = f"{side}_ratio" if is_ratio else f"{side}_quantile"
    if is_bound:
        key += "_bound"
    name = key
    if is_ratio and sum(each.limit.scatters for each in run.criteria_on(output)) > 1:
        name = f"{name_in_case(sheet, criterion.limit)}.{key}"
    written = sheet.results.get(f"{name_in_case(sheet, output)}.{name}")
    if written is not None:
        return written

    count = int(run.trials.si)
    tally = run.tallies[(output / criterion.limit if is_ratio else output).tree]
    from_below = rank - (count - tally.count) if side == "lower" else count - rank
    si = tally.quantile(from_below / count, count) if from_below >= 0 else math.nan
    naming = replace(sheet.naming(key), symbol=_symbol(sheet, run, criterion, is_bound=is_bound))
    method = "order-statistic" if is_bound else "quantile"
    uses = [output, run.trials, run.confidence] if is_bound else [output, run.trials]
    unit = ONE if is_ratio else output.unit
    return part_of(sheet, output).computed(name, si, EXTENSION, method, uses, unit, named=naming)


def _symbol(sheet: Sheet, run: Run, criterion: Criterion, *, is_bound: bool) -> str:
    """The output's own symbol, or k for a ratio, with the index q. It names the side if both sides have a limit."""
    base = "k" if criterion.limit.scatters else sheet.results.entry(criterion.output).symbol
    index = "qL" if is_bound else "q"
    if len({is_lower_limit(each.relation) for each in run.criteria_on(criterion.output)}) > 1:
        index += ",low" if is_lower_limit(criterion.relation) else ",up"
    return f"{base},{index}" if "_" in base else f"{base}_{index}"
