"""Everything that a PDF can prove about itself, finding by finding."""

import datetime
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

from stdcalc import limits
from stdcalc.api import read_file
from stdcalc.assurance.keys import load_roots, same_person
from stdcalc.assurance.pages import check_pages
from stdcalc.assurance.recomputation import FORMULA_TOLERANCE, ITERATION_TOLERANCE, recompute
from stdcalc.assurance.signatures import Signature, read_signatures
from stdcalc.errors import StdcalcError, UnplacedError, quoted
from stdcalc.pdf.attachments import TRACE_FILE
from stdcalc.pdf.fields import by_field
from stdcalc.pdf.stored import StoredPdf
from stdcalc.report.templating import check_template
from stdcalc.trace.document import Signatory
from stdcalc.trace.trace import Trace

State = Literal["ok", "warning", "not checked", "failed"]

_MOST_FAULTS = 30


@dataclass(frozen=True)
class Finding:
    subject: str
    state: State
    text: str


@dataclass(frozen=True)
class Content:
    """The findings on what a report says, whoever has signed it. `trace` is None if it cannot be read."""

    trace: Trace | None
    findings: list[Finding]


def read_report(path: Path) -> bytes:
    content = read_file(path, limits.UNPACKED_BYTES)
    if b"%PDF" not in content[:1024]:
        raise StdcalcError(f"{path}: this is not a PDF; give the report that 'stdcalc report' wrote")
    return content


def check_content(path: Path, content: bytes, template: Path | None) -> Content:
    if template is not None:
        check_template(template)
    try:
        pdf = StoredPdf(content)
        if TRACE_FILE not in pdf.attachments:
            raise StdcalcError(f"{path}: this PDF is not a stdcalc report: it has no {TRACE_FILE} attached")
        stored = pdf.trace()
    except UnplacedError as error:
        return Content(None, [Finding("Calculation", "failed", str(error))])

    outcome = recompute(stored)
    faults = [
        *outcome.faults[:_MOST_FAULTS],
        *[f"and {len(outcome.faults) - _MOST_FAULTS} more"] * (len(outcome.faults) > _MOST_FAULTS),
    ]
    agreement = (
        f"the attached case recomputes to the attached trace, to a relative {FORMULA_TOLERANCE:g} "
        f"({ITERATION_TOLERANCE:g} after a fit, solver or simulation)"
    )
    text = "\n".join(["the report does not recompute:", *faults]) if faults else agreement
    findings = [Finding("Calculation", "failed" if faults else "ok", text)]
    if outcome.remark:
        findings.append(Finding("Version", "warning", outcome.remark))
    pages = check_pages(pdf, stored.trace, template)
    states: dict[str, State] = {"same": "ok", "different": "failed", "unknown": "not checked"}
    return Content(stored.trace, [*findings, Finding("Pages", states[pages.state], pages.reason)])


def verify(path: Path, trust: Sequence[Path], template: Path | None) -> Content:
    content, roots = read_report(path), [root for file in trust for root in load_roots(file)]
    checked = check_content(path, content, template)
    signoff = checked.trace.document.signoff if checked.trace else ()
    return Content(checked.trace, [*checked.findings, *_signature_findings(content, roots, signoff)])


def _signature_findings(content: bytes, roots: Sequence[Any], signoff: Sequence[Signatory]) -> Iterator[Finding]:
    try:
        signatures = read_signatures(content, roots)
    except UnplacedError as error:
        yield Finding("Signatures", "failed", str(error))
        return
    roles = by_field(signoff)
    for field, person in roles.items():
        own = [signature for signature in signatures if signature.field == field]
        if not own:
            yield Finding(f"Role {person.role}", "failed", "still unsigned")
        for signature in own:
            yield Finding(f"Role {person.role}", "ok" if signature.valid else "failed", _described(signature))
            if mismatch := name_mismatch(person, signature.signer):
                yield Finding(f"Role {person.role}", "warning", mismatch)
    for signature in signatures:
        if signature.field not in roles:
            yield Finding(
                "Signatures",
                "failed",
                f"the field {quoted(signature.field)} is no role of this report; {_described(signature)}",
            )
    for key in dict.fromkeys(signature.key for signature in signatures):
        shared = [roles[each.field].role for each in signatures if each.key == key and each.field in roles]
        if len(shared) > 1:
            yield Finding("Keys", "warning", f"one key signed in several roles: {', '.join(shared)}")
    if signatures:
        change = change_after_signing(signatures)
        yield Finding(
            "Changes",
            "failed" if change else "ok",
            change or "nothing but signatures was added after the first signature",
        )
        yield Finding("Revocation", "not checked", "that needs the network; ask the certificates' issuer")


def change_after_signing(signatures: Sequence[Signature]) -> str:
    if damaged := next((signature for signature in signatures if signature.damage), None):
        return f"changed after signing: {damaged.damage}"
    return (
        "changed after signing: something follows the last signature"
        if signatures and not signatures[-1].covers_whole_file
        else ""
    )


def name_mismatch(person: Signatory, signer: str) -> str:
    if person.name and not same_person(person.name, signer):
        return f"the certificate's name, {quoted(signer)}, is not the name printed for this role, {quoted(person.name)}"
    return ""


def _described(signature: Signature) -> str:
    time = f"{signature.time.astimezone(datetime.UTC):%Y-%m-%d %H:%M:%S} UTC" if signature.time else "an unknown time"
    clock = "trusted time stamp" if signature.time_stamped else "the signer's own clock"
    faults = [signature.damage, signature.distrust and f"not trusted: {signature.distrust}"]
    state = "valid and trusted" if signature.valid else "; ".join(filter(None, faults)) or "not valid"
    return f"signed by {signature.signer} (issuer {signature.issuer}) at {time} ({clock}); {state}"
