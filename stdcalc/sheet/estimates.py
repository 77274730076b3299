"""Requirements that rest on an estimate, on either side of the sign."""

from collections.abc import Collection
from dataclasses import replace

from stdcalc.algebra.relations import MIRRORED, is_lower_limit
from stdcalc.algebra.value import Value
from stdcalc.corrections import in_force
from stdcalc.errors import CaseError
from stdcalc.sheet.ledger import Estimate, Ledger
from stdcalc.sheet.requirements import judge, stated_level
from stdcalc.stated import Limit
from stdcalc.trace.records import Requirement

CORRECTION = "estimate-as-limit"


def turn_towards(ledger: Ledger, names: Collection[str]) -> None:
    """Restate `a: <= NAME` as `NAME: >= a`, so that the bounds and checks of these steps see the requirement."""
    stated: dict[str, list[Limit]] = {}
    for name, limits in ledger.stated_limits.items():
        for limit in limits:
            level = ledger.find(limit.name)
            if level is not None and level.name in names and (turned := _turned(ledger, name, limit, level)):
                stated.setdefault(level.name, []).append(turned)
            else:
                stated.setdefault(name, []).append(limit)
    ledger.stated_limits = stated


def _turned(ledger: Ledger, name: str, limit: Limit, level: Value) -> Limit | None:
    """None if `name` rests on a sample too, or can be no limit, as a list can be none for a single value."""
    value = ledger.find(name)
    if value is None or value.name in from_samples(ledger):
        return None
    turned = replace(limit, relation=MIRRORED[limit.relation], name=name)
    try:
        stated_level(ledger, level, turned)
    except CaseError:
        return None
    return turned if in_force(CORRECTION) else None


def from_samples(ledger: Ledger) -> set[str]:
    """The estimates and the confidence bounds."""
    return _estimated_steps(ledger) | ledger.bounds


def estimated_side(ledger: Ledger, requirement: Requirement) -> str:
    """The name of the estimate that a requirement rests on."""
    is_limit = requirement.name not in _estimated_steps(ledger) and in_force(CORRECTION)
    return requirement.limit_from if is_limit else requirement.name


def judge_bounds(ledger: Ledger) -> None:
    """Mark each requirement that rests on an estimate, and hold the estimate's bound against the same limit."""
    estimated = _estimated_steps(ledger)
    ledger.requirements = [
        _with_bound(ledger, requirement, estimated)
        if estimated & {requirement.name, requirement.limit_from}
        else requirement
        for requirement in ledger.requirements
    ]


def _estimated_steps(ledger: Ledger) -> set[str]:
    """The declared estimates, and all that is computed from one without being a declared bound."""
    estimated = set(ledger.estimates) - ledger.bounds
    for step in ledger.steps:
        if step.name not in ledger.bounds and estimated.intersection(step.operands):
            estimated.add(step.name)
    return estimated


def _with_bound(ledger: Ledger, requirement: Requirement, estimated: set[str]) -> Requirement:
    estimate = ledger.estimates.get(requirement.name, Estimate())
    bound_name = estimate.lower if is_lower_limit(requirement.relation) else estimate.upper
    if not bound_name or requirement.limit_from in estimated:
        return replace(requirement, estimate=True)
    limit_si = ledger.values[requirement.name].unit.to_si(requirement.limit)
    if requirement.limit_from:
        limit_si = ledger.values[requirement.limit_from].si
    bound = judge(ledger, bound_name, requirement.relation, limit_si)
    return replace(requirement, estimate=True, bound=bound, confidence=estimate.confidence)
