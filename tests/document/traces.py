"""Small traces with each outcome, made by hand so that they depend on no procedure's thresholds."""

from dataclasses import replace

from stdcalc.messages import Text
from stdcalc.trace.records import Check, Notice
from tests.support import calculate

FINDING = "A fifth of the units failed early."
ADVICE = "Fit the lots apart."
REASON = "The early lot was scrapped."
BOUND_SENTENCE = "The data show only at least 707.8 h."


def worksheet(life="1018.37 h", require=">= 1000 h", **rest):
    steps = [{"name": "life", "formula": "t", "unit": "h"}, {"name": "least", "formula": "b", "unit": "h"}]
    if require:
        rest["require"] = {"life": require}
    steps.append({"name": "level", "formula": "q"})
    return calculate("worksheet", {"t": life, "b": "707.89 h", "q": 0.95}, steps=steps, **rest)


def with_failed_check(trace, *, waived=False):
    check = Check(
        code="law-contradicted",
        holds=False,
        accepted=waived,
        step="level",
        finding=Text.of(FINDING),
        advice=Text.of(ADVICE),
        reason=REASON if waived else "",
    )
    notice = Notice(check.code, Text.of(FINDING, " ", REASON if waived else ADVICE))
    verdict = trace.verdict if waived else "fail"
    return replace(trace, checks=(check,), notices=(notice, *trace.notices), verdict=verdict)


def with_bound(trace, *, met=False):
    (requirement,) = trace.requirements
    bound = replace(requirement, name="least", met=met, margin=707.89 - requirement.limit, relative_margin=None)
    requirement = replace(requirement, estimate=True, bound=bound, confidence="level")
    notices = () if met else (Notice("not-shown-at-confidence", Text.of(BOUND_SENTENCE), beside_verdict=True),)
    return replace(trace, requirements=(requirement,), notices=notices)
