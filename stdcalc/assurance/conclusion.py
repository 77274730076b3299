"""The findings of `verify` summed up: as one sentence that an auditor can quote, and as data."""

from dataclasses import dataclass
from typing import Any, Literal

from stdcalc.assurance.findings import FAILURES, Failure, Finding
from stdcalc.assurance.pages import CANNOT_RENDER, PAGES_ATTESTED, PAGES_MADE_AGAIN
from stdcalc.assurance.recomputation.recomputing import ANSWER_NOT_COMPARED, WORDING_NOT_COMPARED
from stdcalc.assurance.roles import NOT_TRUSTED, role_name
from stdcalc.assurance.signatures.certificates import common_name
from stdcalc.assurance.signatures.validation import Signature
from stdcalc.assurance.texts import TEXTS, date_text, verdict_with_waivers
from stdcalc.assurance.verification import Verification
from stdcalc.errors import quoted
from stdcalc.messages import Text
from stdcalc.trace.trace import Trace
from stdcalc.version import __version__

# "qualified" is for a report that nothing fails, but that `--strict` refuses for a warning.
Status = Literal["verified", "qualified"] | Failure

SHORT_DIGEST = 12


@dataclass(frozen=True)
class Conclusion:
    status: Status
    sentence: Text

    @property
    def is_verified(self) -> bool:
        return self.status == "verified"


def conclude(verification: Verification, *, strict: bool = False) -> Conclusion:
    status = _status(verification.findings, strict)
    clauses = [_opening(verification, status)]
    if status not in ("altered", "hidden"):
        clauses += _reservations(verification, status)
    clauses.append(_verdict(verification, status))
    return Conclusion(status, Text.of(Text.joined("; ", clauses), "."))


def _status(findings: list[Finding], strict: bool) -> Status:
    for failure in FAILURES:
        if any(finding.failure == failure for finding in findings):
            return failure
    doubts = [finding for finding in findings if finding.is_doubt]
    if strict and doubts:
        return "unchecked" if any(doubt.state == "not checked" for doubt in doubts) else "qualified"
    return "verified"


def heading(finding: Finding) -> Text:
    headings = {
        "file": TEXTS.text("subject.file"),
        "calculation": TEXTS.text("subject.calculation"),
        "version": TEXTS.text("subject.version"),
        "pages": TEXTS.text("subject.pages"),
        "role": TEXTS.text("subject.role", role=role_name(finding.role)),
        "keys": TEXTS.text("subject.keys"),
        "changes": TEXTS.text("subject.changes"),
        "time-stamps": TEXTS.text("subject.time-stamps"),
        "revocation": TEXTS.text("subject.revocation"),
    }
    states = {
        "ok": TEXTS.text("state.ok"),
        "warning": TEXTS.text("state.warning"),
        "not checked": TEXTS.text("state.not-checked"),
        "failed": TEXTS.text("state.failed"),
    }
    # A signer who is merely unknown must not read like a forger.
    state = TEXTS.text("state.not-trusted") if finding.code == NOT_TRUSTED else states[finding.state]
    return Text.of(headings[finding.subject], ": ", state)


def _named(trace: Trace | None) -> Text:
    if trace is None:
        return TEXTS.text("last.the-file")
    digest = trace.digest[:SHORT_DIGEST]
    if trace.document.number:
        return TEXTS.text("last.numbered-report", number=quoted(trace.document.number), digest=digest)
    return TEXTS.text("last.report", digest=digest)


def _opening(verification: Verification, status: Status) -> Text:
    report = _named(verification.trace)
    if verification.trace is None and status == "altered":
        return TEXTS.text("last.damaged")
    codes = [correction.code for correction in verification.recomputation.effects.superseding]
    openings = {
        "verified": TEXTS.text("last.verified", report=report),
        "qualified": TEXTS.text("last.qualified", report=report),
        "altered": TEXTS.text("last.altered", report=report),
        "hidden": TEXTS.text("last.hidden", report=report),
        "superseded": TEXTS.text("last.superseded", report=report, corrections=Text.joined(", ", codes)),
        "unsigned": TEXTS.text("last.unsigned", report=report),
        "unchecked": TEXTS.text("last.unchecked", report=report),
    }
    return openings[status]


def _reservations(verification: Verification, status: Status) -> list[Text]:
    """All that qualifies the opening, so that the sentence can stand alone."""
    clauses = {
        "other-libraries": TEXTS.text("last.other-libraries"),
        "later-version": TEXTS.text("last.later-version"),
        PAGES_MADE_AGAIN: TEXTS.text("last.pages-match"),
        PAGES_ATTESTED: TEXTS.text("last.pages-attested"),
        CANNOT_RENDER: TEXTS.text("last.pages-not-checked"),
        "template-not-given": TEXTS.text("last.pages-not-checked"),
        WORDING_NOT_COMPARED: TEXTS.text("last.wording-not-checked"),
        ANSWER_NOT_COMPARED: TEXTS.text("last.answer-not-checked"),
        "unsigned": TEXTS.text("last.role-unsigned"),
        "revoked": TEXTS.text("last.revoked"),
        NOT_TRUSTED: TEXTS.text("last.not-trusted"),
        "out-of-turn": TEXTS.text("last.out-of-turn"),
        "one-key": TEXTS.text("last.one-key"),
        "other-name": TEXTS.text("last.other-name"),
    }
    if status == "verified":
        clauses["revocation-unknown"] = TEXTS.text("last.revocation-not-checked")
    codes = {finding.code for finding in verification.findings}
    reservations = [clause for code, clause in clauses.items() if code in codes]
    if as_of := verification.trust.as_of:
        reservations.append(TEXTS.text("last.as-of", date=date_text(as_of)))
    return reservations


def _verdict(verification: Verification, status: Status) -> Text:
    """Never the report's own word alone: that counts only once the case has given it again."""
    trace = verification.trace
    today = verification.recomputation.today
    recomputes = any(finding.code == "recomputes" for finding in verification.findings)
    if trace is None or not recomputes:
        if today is None:
            return TEXTS.text("last.no-verdict")
        return TEXTS.text("last.verdict-of-case", verdict=verdict_with_waivers(today))
    stated = verdict_with_waivers(trace)
    if today is None:
        return TEXTS.text("last.verdict-refused", verdict=stated, made_by=trace.stdcalc, version=__version__)
    if status == "superseded" or today.outcome != trace.outcome:
        now = verdict_with_waivers(today)
        return TEXTS.text("last.verdicts", verdict=stated, made_by=trace.stdcalc, today=now, version=__version__)
    return TEXTS.text("last.verdict", verdict=stated)


def as_data(verification: Verification, language: str, *, strict: bool = False) -> dict[str, Any]:
    """Ready for JSON. Keys, statuses, states and codes are the same in every language."""
    conclusion = conclude(verification, strict=strict)
    as_of = verification.trust.as_of
    effects = verification.recomputation.effects
    return {
        "verified": conclusion.is_verified,
        "status": conclusion.status,
        "sentence": conclusion.sentence.say(language),
        "strict": strict,
        "as_of": as_of.isoformat() if as_of else None,
        "report": _trace_data(verification.trace, language),
        "computed": _trace_data(verification.recomputation.today, language),
        "superseded_by": [correction.code for correction in effects.superseding],
        "findings": [_finding_data(finding, language) for finding in verification.findings],
        "signatures": [_signature_data(signature) for signature in verification.signatures],
    }


def _trace_data(trace: Trace | None, language: str) -> dict[str, Any] | None:
    if trace is None:
        return None
    return {
        "stdcalc": trace.stdcalc,
        "digest": trace.digest,
        "verdict": trace.verdict,
        "outcome": trace.outcome,
        "answer": trace.answer.say(language),
    }


def _finding_data(finding: Finding, language: str) -> dict[str, Any]:
    return {
        "subject": finding.subject,
        "role": finding.role or None,
        "state": finding.state,
        "code": finding.code,
        "heading": heading(finding).say(language),
        "text": finding.say(language),
    }


def _signature_data(signature: Signature) -> dict[str, Any]:
    stamp = signature.time_stamp
    chain = stamp.chain if stamp and signature.is_time_stamp else signature.chain
    time = signature.proved_time or (stamp.time if stamp else signature.claimed_time)
    is_stamp_trusted = bool(stamp and stamp.is_trusted)
    record = signature.record
    return {
        "field": signature.field,
        "kind": "time-stamp" if signature.is_time_stamp else "signature",
        "valid": signature.is_valid and (is_stamp_trusted or not signature.is_time_stamp),
        "signer": common_name(chain[0].subject) if chain else None,
        "issuer": common_name(chain[0].issuer) if chain else None,
        "time": time.isoformat() if time else None,
        "time_is_proved": is_stamp_trusted or signature.proved_time is not None,
        "pages_made_again": record.made_again if record else None,
        "template": (record.template or None) if record else None,
    }
