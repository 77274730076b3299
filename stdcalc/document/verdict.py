"""The verdict in words, with all that qualifies it."""

from stdcalc.document.blocks import Finding, Tone, Verdict
from stdcalc.document.words import Words
from stdcalc.trace.records import Check, Notice
from stdcalc.trace.trace import Trace


def verdict_line(trace: Trace, language: str) -> str:
    """Exactly the words that page one prints, such as "PASS: every requirement is met"."""
    words = Words(language)
    line = words.text(f"verdict.{trace.outcome}")
    waived = {check.code for check in trace.checks if check.accepted}
    if not waived:
        return line
    waivers = words.text("one-waiver") if len(waived) == 1 else words.text("several-waivers", count=len(waived))
    if trace.outcome == "pass":
        return words.text("pass-with-waivers", waivers=waivers)
    return f"{line}; {waivers}"


def verdict_tone(trace: Trace) -> Tone:
    if trace.verdict == "fail":
        return "fail"
    if trace.outcome == "pass-on-estimate" or any(check.accepted for check in trace.checks):
        return "caution"
    return "pass" if trace.verdict == "pass" else ""


def verdict_block(trace: Trace, words: Words) -> Verdict:
    failed = [check for check in trace.checks if not check.holds]
    failed.sort(key=lambda check: check.accepted)
    qualifiers = [notice for notice in _own_notices(trace) if _qualifies(notice)]
    return Verdict(
        label=words.text("verdict"),
        line=verdict_line(trace, words.language),
        tone=verdict_tone(trace),
        qualifiers=tuple(words.say(notice.texts) for notice in qualifiers),
        findings=tuple(dict.fromkeys(_finding(trace, check, words) for check in failed)),
    )


def other_notices(trace: Trace) -> list[Notice]:
    """Those that the verdict does not hold already."""
    return [notice for notice in _own_notices(trace) if not _qualifies(notice)]


def _qualifies(notice: Notice) -> bool:
    return notice.beside_verdict or notice.fails


def _own_notices(trace: Trace) -> list[Notice]:
    """Without those that only repeat a failed check."""
    return [notice for notice in trace.notices if not any(_repeats(notice, check) for check in trace.checks)]


def _repeats(notice: Notice, check: Check) -> bool:
    return notice.code == check.code and check.finding is not None and check.finding.en in notice.texts.en


def _finding(trace: Trace, check: Check, words: Words) -> Finding:
    seen = words.say(check.finding)
    if check.accepted:
        text = words.text("waived-finding", finding=seen, reason=check.reason)
        return Finding(words.text("waived"), text, check.code, "caution")
    # Where the verdict line says NOT SHOWN itself, the finding need not.
    label = words.text("seen") if trace.outcome == "not-shown" else words.text("not-shown")
    return Finding(label, words.text("open-finding", finding=seen, advice=words.say(check.advice)), check.code, "fail")
