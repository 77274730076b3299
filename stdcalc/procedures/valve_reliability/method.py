"""From the criteria of a valve to the probability that it meets them all."""

import math
from collections.abc import Sequence

from stdcalc.extension import EXTENSION, Case, Sheet, Shown, Value
from stdcalc.extension.functions import maximum, product, total
from stdcalc.extension.sampling import failure_upper, no_failure_seen
from stdcalc.papers import TIMOFEEV
from stdcalc.procedures.valve_reliability import checks
from stdcalc.procedures.valve_reliability.criteria import WorkedCriterion, work_criterion
from stdcalc.procedures.valve_reliability.figures import tabulate_criteria
from stdcalc.procedures.valve_reliability.inputs import ValveReliability

_PRODUCT = TIMOFEEV.passage("tasks")


def run(sheet: Sheet, case: Case[ValveReliability]) -> None:
    confidence = sheet.read(case.inputs.confidence)
    criteria = [work_criterion(sheet, case, name) for name in case.inputs.criteria]
    sheet.assume("independent-criteria")

    sheet.section("together")
    # Each criterion takes an equal share of the risk.
    own_confidence = 1 - (1 - confidence.si) / len(criteria)
    lower = bound_for_any_dependence(sheet, criteria, confidence, own_confidence)
    probability = product_of_criteria(sheet, criteria, lower)
    sheet.checks.estimate(probability, lower=lower, confidence=confidence)
    limiting = limiting_criterion(sheet, criteria)
    tabulate_criteria(sheet, criteria)

    checks.check_share_of_valves(sheet, criteria, probability)
    checks.warn_of_few_trials(sheet, criteria, probability, lower, own_confidence)
    checks.compare_pressures(sheet, criteria)
    if case.head.simulation and all(each.head.simulation for each in case.inputs.criteria.values()):
        sheet.notice("own-simulations")

    key = "answer" if any(each.failures > 0 for each in criteria) else "answer.none-failed"
    answer = sheet.text(key, probability=probability, lower=lower, confidence=confidence, label=limiting)
    sheet.answer(answer, probability, lower, *(reserve for each in criteria for reserve in each.own_reserves))


def bound_for_any_dependence(
    sheet: Sheet, criteria: Sequence[WorkedCriterion], confidence: Value, own_confidence: float
) -> Value:
    """A valve fails no more often than its criteria do together (Boole's inequality)."""
    method = sheet.text("method.shared-risk", level=Shown(own_confidence, digits=6))
    risks = []
    for number, each in enumerate(criteria, 1):
        bound = failure_upper(int(each.failures.si), int(each.trials.si), own_confidence)
        part = sheet.part(each.name, each.label, str(number))
        risks.append(part.computed("failure_upper", bound, EXTENSION, method, [each.failures, each.trials, confidence]))
    return sheet.probability("probability_lower", maximum(1 - total(risks), 0), EXTENSION, named="joint-lower")


def product_of_criteria(sheet: Sheet, criteria: Sequence[WorkedCriterion], lower: Value) -> Value:
    factors = [
        sheet.part(each.name, each.label, str(number)).probability("factor", each.probability, _PRODUCT)
        for number, each in enumerate(criteria, 1)
        if each.failures > 0
    ]
    if factors:
        return sheet.probability("probability", product(factors), _PRODUCT, named="joint-probability")
    fewest_trials = min(int(each.trials.si) for each in criteria)
    return no_failure_seen(sheet, lower, [each.failures for each in criteria], fewest_trials)


def limiting_criterion(sheet: Sheet, criteria: Sequence[WorkedCriterion]) -> Value:
    def strength(criterion: WorkedCriterion) -> tuple[float, float]:
        reserve = math.inf if math.isnan(criterion.reserve_si) else criterion.reserve_si
        return criterion.probability.si, reserve

    weakest = min(criteria, key=strength)
    uses = [each.probability for each in criteria]
    return sheet.computed("limiting_criterion", weakest.name, EXTENSION, "limiting", uses, shown=weakest.label)
