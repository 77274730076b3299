"""Everything that a PDF can prove about itself, finding by finding."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from stdcalc.assurance import roles
from stdcalc.assurance.changes import Edition, changes_finding
from stdcalc.assurance.findings import Finding, failed
from stdcalc.assurance.pages import CANNOT_RENDER, PAGES_ATTESTED, PageCheck, check_pages
from stdcalc.assurance.recomputation.recomputing import (
    ANSWER_NOT_COMPARED,
    WORDING_NOT_COMPARED,
    Recomputation,
    recompute,
)
from stdcalc.assurance.released.wording import FIRST_RELEASE
from stdcalc.assurance.signatures.validation import Signature, Trust, read_signatures
from stdcalc.assurance.texts import TEXTS
from stdcalc.corrections import is_earlier
from stdcalc.errors import UnplacedError, quoted
from stdcalc.pdf.damage import BeyondLimitError
from stdcalc.pdf.fields import by_field
from stdcalc.pdf.stored import NotAReportError, looks_like_pdf
from stdcalc.pdf.structure import Field
from stdcalc.render.html.templating import check_template
from stdcalc.report.rendering import template_hash
from stdcalc.trace.trace import Trace
from stdcalc.version import __version__


@dataclass(frozen=True)
class Verification:
    """`trace` is the report's own; None if it cannot be read. `conclusion.conclude` sums the findings up."""

    findings: list[Finding]
    trace: Trace | None = None
    recomputation: Recomputation = field(default_factory=lambda: Recomputation([]))
    pages: PageCheck = field(default_factory=lambda: PageCheck([]))
    signatures: Sequence[Signature] = ()
    trust: Trust = field(default_factory=Trust)


def verify(content: bytes, trust: Trust | None = None, template: Path | None = None) -> Verification:
    """The findings on a report held in memory. It uses no network, and raises only if the file is no report at all.

    pyHanko starts an event loop of its own, so a server must call this in a thread.
    """
    if not looks_like_pdf(content):
        raise NotAReportError(TEXTS.error("not-a-pdf"))
    if template is not None:
        check_template(template)
    try:
        return _verify(Edition(content), trust or Trust(), template)
    except NotAReportError:
        raise
    except BeyondLimitError as error:
        return Verification([failed("file", "unchecked", "beyond-limit", error)])
    except UnplacedError as error:
        return Verification([failed("file", "altered", "damaged", error)])


def _verify(report: Edition, trust: Trust, template: Path | None) -> Verification:
    # What is quick comes first, so that a file beyond the limits is refused before anything is computed.
    report.pdf.check_is_report()
    fields = report.structure.fields
    signatures = read_signatures(report.pdf.content, trust)
    changes = [changes_finding(report, signatures)] if signatures else []
    try:
        stored = report.pdf.trace()
    except UnplacedError as error:
        made_by = report.pdf.claimed_version()
        if not is_earlier(__version__, made_by):
            raise
        text = TEXTS.text("calculation.later-version", made_by=made_by, version=__version__)
        unread = failed("calculation", "unchecked", "later-version", text, error)
        return Verification([unread, *changes], signatures=signatures, trust=trust)

    trace = stored.trace
    recomputation = recompute(stored)
    pages = check_pages(report, trace, template)
    content_findings = [*recomputation.findings, *pages.findings]
    if witnesses := _witnesses(signatures, pages, template):
        content_findings = [_attested(finding, witnesses, trace) for finding in content_findings]

    people = [signature for signature in signatures if not signature.is_time_stamp and signature.chain]
    findings = [
        *content_findings,
        *roles.role_findings(by_field(trace.document.signoff), signatures),
        *_stamps_without_signature(fields, signatures),
        *changes,
        *roles.time_stamp_findings(signatures),
        *roles.revocation_findings(people),
    ]
    return Verification(findings, trace, recomputation, pages, signatures, trust)


def _stamps_without_signature(fields: Sequence[Field], signatures: Sequence[Signature]) -> list[Finding]:
    """A field that looks signed must hold a signature, and each signature has one field."""
    unclaimed = [signature.field for signature in signatures]
    findings = []
    for each in fields:
        if each.is_signed and each.name in unclaimed:
            unclaimed.remove(each.name)
        elif each.is_signed or not each.is_blank:
            text = TEXTS.text("changes.false-stamp", name=quoted(each.name))
            findings.append(failed("changes", "altered", "false-stamp", text))
    return findings


def _witnesses(signatures: Sequence[Signature], pages: PageCheck, template: Path | None) -> list[Signature]:
    """The trusted signers who made the pages again. One signer who could not outweighs those who say that they did."""
    recording = [signature for signature in signatures if signature.record]
    given = {"", template_hash(template)} if template else {""}
    for signature in recording:
        record = signature.record
        assert record is not None
        is_of_these_pages = pages.claim is not None and record.template == pages.claim.template
        if not (record.made_again and is_of_these_pages and record.template in given):
            return []
    return [signature for signature in recording if signature.is_valid]


def _attested(finding: Finding, witnesses: Sequence[Signature], trace: Trace) -> Finding:
    """What cannot be checked here rests on the signers' record, where they could check it."""
    if finding.code == CANNOT_RENDER:
        signers = [witness.signer for witness in witnesses]
        return Finding("pages", "ok", PAGES_ATTESTED, TEXTS.text("pages.attested", signers=signers))
    # The first release kept no record, so none can be of its version.
    if finding.code in (WORDING_NOT_COMPARED, ANSWER_NOT_COMPARED) and trace.stdcalc != FIRST_RELEASE:
        signers = [each.signer for each in witnesses if each.record and each.record.version == trace.stdcalc]
        if signers:
            text = TEXTS.text("version.attested", made_by=trace.stdcalc, signers=signers)
            return Finding("version", "ok", "wording-attested", text)
    return finding
