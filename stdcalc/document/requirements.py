"""A requirement in words. Every number is rounded so that the printed ones give the true outcome."""

from dataclasses import dataclass

from stdcalc.algebra.relations import meets
from stdcalc.document.blocks import Tone
from stdcalc.document.words import Words
from stdcalc.messages.numbers import MISSING, Printed, Side, rounded
from stdcalc.trace.entries import DECISION_DIGITS, Entry, Limits
from stdcalc.trace.records import Requirement
from stdcalc.trace.trace import Trace
from stdcalc.units import PERCENT, Shown, parse_unit
from stdcalc.units.printing import quantity_text

_SIGNS = {"<": "<", "<=": "≤", ">": ">", ">=": "≥"}
# A limit with more digits than this got them from a formula or a change of unit, and is rounded.
_MOST_TYPED_DIGITS = 9
_DIGITS_OF_A_CLOSE_LIMIT = 6


@dataclass(frozen=True)
class Judged:
    """A requirement, or the confidence bound of the one before it. `name` is the step's.

    `limit_title` is that of the input or step which the case gives as the limit, if it does not give a number.
    """

    name: str
    title: str
    row_label: str
    value: str
    limit: str
    limit_title: str
    margin: str
    outcome: str
    tone: Tone
    is_bound: bool = False


def judged_requirements(trace: Trace, words: Words) -> list[Judged]:
    rows = []
    for requirement in trace.requirements:
        rows.append(judged(trace, requirement, words))
        # A bound that turns the verdict into PASS ON THE ESTIMATE is given beside the verdict.
        is_in_verdict = trace.outcome == "pass-on-estimate" and requirement.is_met_on_estimate_only
        if requirement.bound and requirement.met and not is_in_verdict:
            rows.append(_judged_bound(trace, requirement, requirement.bound, words))
    return rows


def judged(trace: Trace, requirement: Requirement, words: Words) -> Judged:
    tone: Tone
    if requirement.is_met_on_estimate_only:
        outcome = words.text("met-on-estimate")
        tone = "caution"
    elif requirement.met:
        outcome, tone = _met(trace, words)
    else:
        outcome = words.text("not-met")
        tone = "fail"
    title = words.say(trace.entries[requirement.name].full_title)
    return _with_numbers(trace, requirement, words, title, outcome, tone)


def _met(trace: Trace, words: Words) -> tuple[str, Tone]:
    """A number from a method whose check has failed shows nothing, on whichever side of the limit it lies."""
    if any(check.is_open for check in trace.checks):
        return words.text("met-not-shown"), "caution"
    return words.text("met"), "pass"


def limits_on(trace: Trace, name: str) -> Limits:
    """Those of the requirements on this step, and of the requirements that it is the bound of."""
    with_bounds = [each for requirement in trace.requirements for each in (requirement, requirement.bound) if each]
    return [(each.relation, each.limit) for each in with_bounds if each.name == name]


def summary_for_decision(trace: Trace, entry: Entry, language: str) -> str:
    """The value, or the first values of a list, rounded as page one rounds them."""
    limits = limits_on(trace, entry.name)
    return entry.on_one_line(lambda row: entry.for_decision(language, row, limits))


def _judged_bound(trace: Trace, requirement: Requirement, bound: Requirement, words: Words) -> Judged:
    confidence = trace.entries[requirement.confidence].text(words.language)
    if bound.is_lower_limit:
        title = words.text("lower-bound", confidence=confidence)
    else:
        title = words.text("upper-bound", confidence=confidence)
    if bound.met:
        return _with_numbers(trace, bound, words, title, *_met(trace, words), is_bound=True)
    return _with_numbers(trace, bound, words, title, words.text("bound-misses"), "caution", is_bound=True)


def _with_numbers(
    trace: Trace,
    requirement: Requirement,
    words: Words,
    title: str,
    outcome: str,
    tone: Tone,
    *,
    is_bound: bool = False,
) -> Judged:
    return Judged(
        name=requirement.name,
        title=title,
        row_label=words.say(requirement.row_label),
        value=trace.entries[requirement.name].for_decision(
            words.language, requirement.row, limits_on(trace, requirement.name)
        ),
        limit=_limit(trace, requirement, words.language),
        limit_title=words.say(trace.entries[requirement.limit_from].full_title)
        if requirement.limit_from and not is_bound
        else "",
        margin=_margin(trace, requirement, words.language),
        outcome=outcome,
        tone=tone,
        is_bound=is_bound,
    )


def _limit(trace: Trace, requirement: Requirement, language: str) -> str:
    entry = trace.entries[requirement.name]
    limit = rounded(requirement.limit, 13, probability=entry.probability)
    if limit.digits > _MOST_TYPED_DIGITS:
        limit = _shortened_limit(entry, requirement)
    return f"{_SIGNS[requirement.relation]}\u00a0{quantity_text(limit, parse_unit(entry.unit), language)}"


def _shortened_limit(entry: Entry, requirement: Requirement) -> Printed:
    """Rounded to the stricter side, unless the printed value would then seem to miss a limit that it meets."""
    stricter: Side = "up" if requirement.is_lower_limit else "down"
    laxer: Side = "down" if requirement.is_lower_limit else "up"
    limit = rounded(requirement.limit, DECISION_DIGITS, probability=entry.probability, side=stricter)
    cell = entry.cell(requirement.row)
    if requirement.met and isinstance(cell, int | float):
        value = rounded(cell, DECISION_DIGITS, probability=entry.probability, side=laxer, keep_whole_part=False)
        if not meets(float(value), requirement.relation, float(limit)):
            return rounded(requirement.limit, _DIGITS_OF_A_CLOSE_LIMIT, probability=entry.probability, side=laxer)
    return limit


def _margin(trace: Trace, requirement: Requirement, language: str) -> str:
    """Rounded down, so that a margin never looks larger than it is, nor a shortfall smaller."""
    if requirement.margin is None:
        return MISSING
    unit = parse_unit(trace.entries[requirement.name].unit).difference
    margin = signed(Shown(_without_noise(requirement.margin), unit, 3, "down"), language)
    if requirement.relative_margin is None:
        return margin
    share = signed(Shown(_without_noise(100 * requirement.relative_margin), PERCENT, 2, "down"), language)
    return f"{margin} ({share})"


def _without_noise(difference: float) -> float:
    """A difference of floats has lost its last digits, and 0.0499999999999 must not be rounded down to 0.0499."""
    return float(f"{difference:.9g}")


def signed(shown: Shown, language: str) -> str:
    sign = "+" if shown.magnitude > 0 else ""
    return sign + shown.say(language)
