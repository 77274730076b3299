"""The last work on a sheet, once its procedure has run: the case's requirements and waivers, and their notices."""

from collections.abc import Mapping
from dataclasses import replace

from stdcalc.errors import CaseError, Problem, quoted, suggestion
from stdcalc.messages import Text
from stdcalc.sheet import estimates, requirements
from stdcalc.sheet.scope import SHEET_TEXTS, Scope
from stdcalc.stated import Waiver
from stdcalc.trace.records import Check, Notice, Requirement


def judge(scope: Scope, waivers: Mapping[str, Waiver]) -> None:
    """Judge the case's requirements and apply its waivers. All that is wrong with either is raised at once."""
    ledger = scope.ledger
    estimates.turn_towards(ledger, estimates.from_samples(ledger))
    problems: list[Problem] = []
    for name, limits in ledger.stated_limits.items():
        for limit in limits:
            try:
                requirements.add_stated(ledger, requirements.named_value(ledger, name, limit.place), limit)
            except CaseError as error:
                problems += error.problems
    for code, waiver in waivers.items():
        if code not in ledger.check_codes:
            advice = suggestion(code, sorted(ledger.check_codes))
            problems.append(Problem(waiver.place, SHEET_TEXTS.error("no-such-check", code=quoted(code), advice=advice)))
    if problems:
        raise CaseError(*problems)
    estimates.judge_bounds(ledger)
    _apply_waivers(scope, waivers)


def _apply_waivers(scope: Scope, waivers: Mapping[str, Waiver]) -> None:
    ledger = scope.ledger
    failed = {check.code for check in ledger.checks if not check.holds}
    ledger.checks = [
        replace(check, accepted=True, reason=waivers[check.code].reason)
        if check.is_open and check.code in waivers
        else check
        for check in ledger.checks
    ]
    if needless := [code for code in waivers if code not in failed]:
        scope.add_notice("needless-waiver", scope.text("notice.needless-waiver", codes=list(needless)))


def account_for_gaps(scope: Scope) -> None:
    ledger = scope.ledger
    if unexplained := [step.name for step in ledger.steps if step.has_gaps and step.name not in ledger.explained]:
        scope.add_notice("no-value", scope.text("notice.no-value", names=list(unexplained)))


def announce(scope: Scope) -> None:
    """Put the failed checks, and a pass that only estimates support, at the head of the notices."""
    ledger = scope.ledger
    leading = [Notice(check.code, _finding_in_full(scope, check)) for check in ledger.checks if not check.holds]
    unshown = [requirement for requirement in ledger.requirements if requirement.is_met_on_estimate_only]
    if unshown and ledger.verdict == "pass":
        sentences = [_unshown_sentence(scope, requirement) for requirement in unshown]
        text = Text.joined(" ", [*dict.fromkeys(sentences), scope.text("advice.not-shown-at-confidence")])
        leading.append(Notice("not-shown-at-confidence", text, beside_verdict=True))
    ledger.notices[:0] = dict.fromkeys(leading)


def _finding_in_full(scope: Scope, check: Check) -> Text:
    ending = scope.text("waived", reason=check.reason) if check.accepted else check.advice
    return Text.joined(" ", [part for part in (check.finding, ending) if part])


def _unshown_sentence(scope: Scope, requirement: Requirement) -> Text:
    ledger = scope.ledger
    title = ledger.entries[estimates.estimated_side(ledger, requirement)].full_title
    bound = requirement.bound
    if bound is None or bound.margin is None:
        return scope.text("estimate.no-bound", title=title)
    if bound.row_label:
        title = Text.of(title, " (", bound.row_label, ")")
    entry = ledger.entries[bound.name]
    value = Text.each(lambda language: entry.for_decision(language, bound.row, [(bound.relation, bound.limit)]))
    key = "estimate.lower-bound-misses" if bound.is_lower_limit else "estimate.upper-bound-misses"
    return scope.text(key, title=title, bound=value, confidence=ledger.values[requirement.confidence])
