"""Working each criterion as a case of its own, under what the whole valve requires of it."""

import math
from dataclasses import dataclass, replace

from stdcalc.extension import Case, Inputs, Limit, Sheet, Text, Value, is_lower_limit, quoted, refusal, work_case
from stdcalc.procedures.valve_reliability.inputs import TEXTS, ValveReliability

# The steps that the whole valve adds under a criterion's name.
_ADDED_STEPS = ("factor", "failure_upper")


@dataclass(frozen=True)
class WorkedCriterion:
    """The results of a criterion, on the valve's sheet."""

    name: str
    label: Text
    procedure: str
    trials: Value
    failures: Value
    probability: Value
    lower: Value
    reserve: Value | None
    # Of each result alone, where several have limits, as the opening and the closing time do.
    own_reserves: list[Value]
    # Whether nothing says what share of units must meet its limits.
    is_judged_at_nominal: bool

    @property
    def reserve_si(self) -> float:
        return math.nan if self.reserve is None else float(self.reserve.si)


def work_criterion(sheet: Sheet, valve: Case[ValveReliability], name: str) -> WorkedCriterion:
    case = _under_valve(valve, name)
    own = work_case(case).results
    if not all(result in own for result in ("trials", "failures", "probability", "probability_lower")):
        raise refusal(case.head.place, TEXTS.error("no-probability", name=quoted(name)))
    label = Text.of(case.head.title or name)
    results = sheet.results
    results.include(own, name, label, case.path)
    return WorkedCriterion(
        name=name,
        label=label,
        procedure=case.head.procedure,
        trials=results[f"{name}.trials"],
        failures=results[f"{name}.failures"],
        probability=results[f"{name}.probability"],
        lower=results[f"{name}.probability_lower"],
        reserve=results.get(f"{name}.reserve_factor"),
        own_reserves=[results[f"{name}.{step.name}"] for step in own.steps if step.name.endswith(".reserve_factor")],
        is_judged_at_nominal="checks.scatter-misses" in own,
    )


def requires_share(valve: Case[ValveReliability]) -> bool:
    """Whether the valve's case says what share of valves must meet all the criteria."""
    stated = valve.head.require or {}
    limits = [*stated.get("probability", ()), *stated.get("probability_lower", ())]
    return any(is_lower_limit(limit.relation) and (limit.amount is None or limit.amount.si > 0) for limit in limits)


def _under_valve(valve: Case[ValveReliability], name: str) -> Case[Inputs]:
    """What the valve requires of a criterion's step must count in that criterion's trials."""
    case = valve.inputs.criteria[name]
    require = dict(case.head.require or {})
    for key, limits in (valve.head.require or {}).items():
        step = _within(name, key)
        if step and step not in _ADDED_STEPS:
            require[step] = [*require.get(step, ()), *(_limit_within(name, limit) for limit in limits)]
    inherited = {"simulation": case.head.simulation or valve.head.simulation, "require": require}
    return replace(case, head=case.head.model_copy(update=inherited), share_is_required=requires_share(valve))


def _within(criterion: str, name: str) -> str:
    """What a criterion calls the input or step that the valve calls `name`; empty if it is not the criterion's."""
    for prefix in (f"{criterion}.", f"inputs.{criterion}."):
        if name.startswith(prefix):
            return name.removeprefix(prefix)
    return ""


def _limit_within(criterion: str, limit: Limit) -> Limit:
    if not limit.name:
        return limit
    if name := _within(criterion, limit.name):
        return replace(limit, name=name)
    raise refusal(limit.place, TEXTS.error("limit-of-other-criterion", found=quoted(limit.name), name=criterion))
