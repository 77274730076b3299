"""Signing a report in one role, and renewing its time stamp. The file is replaced only once all has succeeded."""

import datetime
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from stdcalc.assurance import roles
from stdcalc.assurance.changes import Edition, changes_finding
from stdcalc.assurance.conclusion import heading
from stdcalc.assurance.files import naming_in_errors, read_report, verify_file
from stdcalc.assurance.findings import Finding
from stdcalc.assurance.signatures import long_term, writing
from stdcalc.assurance.signatures.certificates import Certificate, chain_faults, chain_of, common_name, is_root
from stdcalc.assurance.signatures.keys import Key
from stdcalc.assurance.signatures.record import PageRecord
from stdcalc.assurance.signatures.revocation import standing_of
from stdcalc.assurance.signatures.stamp import Stamp
from stdcalc.assurance.signatures.validation import Signature, Trust, read_signatures
from stdcalc.assurance.texts import TEXTS, time_text, verdict_with_waivers
from stdcalc.assurance.verification import Verification
from stdcalc.case.document import role_key
from stdcalc.document.words import role_title
from stdcalc.errors import Place, Problem, StdcalcError, quoted, refusal, suggestion
from stdcalc.files import write_atomically
from stdcalc.messages import Sayable, Text
from stdcalc.pdf.fields import by_field
from stdcalc.version import __version__

# The findings on these subjects are about the report itself, and not about who has signed it.
_CONTENT = ("calculation", "version", "pages")


class UnsoundReportError(StdcalcError):
    """The report fails a check, and must not be signed."""


@dataclass(frozen=True, kw_only=True)
class Options:
    """With `long_term`, the certificates and their revocation data are embedded."""

    trust: Trust = field(default_factory=Trust)
    template: Path | None = None
    time_stamp_url: str | None = None
    long_term: bool = False
    strict: bool = False


@dataclass(frozen=True)
class Signed:
    role: Text
    signer: str
    warnings: list[Sayable]
    unsigned: list[Text]


def role_needed(path: Path) -> StdcalcError:
    """The refusal for a signer who has named no role. It lists the report's own."""
    with naming_in_errors(path):
        report = Edition(read_report(path))
        people = by_field(report.pdf.trace().trace.document.signoff)
        signed = {each.name for each in report.structure.fields if each.is_signed}
    names = []
    for field_name, person in people.items():
        name = roles.role_name(person.role)
        names.append(TEXTS.text("sign.role-is-signed", role=name) if field_name in signed else name)
    return refusal(Place(str(path)), TEXTS.error("role-needed", roles=Text.joined(", ", names)))


def sign(path: Path, role: str, key: Key, options: Options) -> Signed:
    if options.time_stamp_url:
        writing.check_address(options.time_stamp_url)
    content = read_report(path)
    with key.opened() as signer:
        chain = _fit_chain(signer, key.place, options.trust)
        checked = verify_file(path, content, options.trust, options.template)
        _refuse(path, [finding for finding in checked.findings if _bars_signing(finding)])
        assert checked.trace is not None
        people = by_field(checked.trace.document.signoff)
        field_name = _free_field(path, role, people, checked.signatures)

        own = Signature(field=field_name, signed_bytes=0, chain=tuple(chain))
        signatures = [*(each for each in checked.signatures if each.field in people), own]
        doubts = [finding for finding in checked.findings if finding.subject in _CONTENT and finding.state != "ok"]
        doubts += roles.name_findings(people[field_name], own)
        doubts += roles.practice_findings(people, signatures)
        if options.strict:
            _refuse(path, [doubt for doubt in doubts if doubt.is_doubt])
        signed = _with_signature(path, content, checked, signer, own, options)

    if options.long_term:
        signed = _with_validation_data(signed, options.trust, only_field=field_name)
    # With no root given, the signature is held against the top of its own chain.
    trust = replace(options.trust, roots=options.trust.roots or chain[-1:])
    _check_result(path, signed, field_name, key.place, trust)
    _replace(path, content, signed)

    warnings: list[Sayable] = [_in_full(doubt) for doubt in doubts]
    if checked.trace.outcome not in ("pass", "none") or any(check.accepted for check in checked.trace.checks):
        warnings.append(TEXTS.text("sign.verdict", verdict=verdict_with_waivers(checked.trace)))
    if not options.trust.roots and not is_root(chain[-1]):
        warnings.append(TEXTS.text("sign.chain-not-seen", issuer=quoted(common_name(chain[-1].issuer))))
    done = {signature.field for signature in signatures}
    unsigned = [roles.role_name(person.role) for each, person in people.items() if each not in done]
    return Signed(roles.role_name(people[field_name].role), own.signer, warnings, unsigned)


def renew(path: Path, url: str, trust: Trust) -> Signature:
    """Embed what validates the signatures and stamps so far, then stamp the whole (PAdES B-LTA)."""
    writing.check_address(url)
    content = read_report(path)
    checked = verify_file(path, content, trust, None)
    # An archive keeps a superseded report too. But a new stamp cannot bring back a signature that has lapsed.
    bars = [each for each in checked.findings if each.failure == "altered" or each.subject == "file"]
    bars += [each for each in checked.findings if each.code in (roles.NOT_TRUSTED, "revoked")]
    if bars:
        raise UnsoundReportError(Problem(Place(str(path)), TEXTS.error("not-renewed", faults=_listed(bars))))
    if not checked.signatures:
        raise refusal(Place(str(path)), TEXTS.error("nothing-to-renew"))

    renewed = writing.with_document_time_stamp(_with_validation_data(content, trust), url)
    stamp = read_signatures(renewed, trust)[-1]
    if not (stamp.time_stamp and stamp.time_stamp.is_trusted):
        raise StdcalcError(TEXTS.error("stamp-not-trusted", url=quoted(url)))
    _replace(path, content, renewed)
    return stamp


def _bars_signing(finding: Finding) -> bool:
    """Roles still to sign, and earlier signers whose root has not been given, do not."""
    return finding.state == "failed" and finding.code not in ("unsigned", roles.NOT_TRUSTED)


def _in_full(finding: Finding) -> Text:
    return Text.of(heading(finding), ": ", finding)


def _listed(findings: Sequence[Finding]) -> Text:
    return Text.joined("\n", [_in_full(finding) for finding in findings])


def _refuse(path: Path, findings: Sequence[Finding]) -> None:
    if not findings:
        return
    if any(finding.failure == "superseded" for finding in findings):
        cause = TEXTS.error("not-signed-superseded", faults=_listed(findings))
    else:
        cause = TEXTS.error("not-signed", faults=_listed(findings))
    raise UnsoundReportError(Problem(Place(str(path)), cause))


def _fit_chain(signer: Any, place: Place, trust: Trust) -> list[Certificate]:
    """The signer's certificate and its issuers, refused if a signature made with them would not verify."""
    now = datetime.datetime.now(datetime.UTC)
    authorities = [each for each in signer.cert_registry if each.ca]
    chain = chain_of(signer.signing_cert, [*trust.roots, *authorities])
    if faults := list(chain_faults(chain, now)):
        raise refusal(place, TEXTS.error("key.unfit", faults=Text.joined("; ", faults)))
    if not is_root(chain[-1]) and _has_gap(chain, authorities, trust.roots):
        raise refusal(place, TEXTS.error("key.missing-link", issuer=quoted(common_name(chain[-1].issuer))))
    return chain


def _has_gap(
    chain: Sequence[Certificate], authorities: Collection[Certificate], roots: Collection[Certificate]
) -> bool:
    """A chain may stop short of its root, which the auditor brings; but not short of an authority that is at hand."""
    in_chain = {certificate.sha256 for certificate in chain}
    if roots:
        return not any(root.sha256 in in_chain for root in roots)
    return any(authority.sha256 not in in_chain for authority in authorities)


def _free_field(path: Path, role: str, people: roles.Roles, earlier: Sequence[Signature]) -> str:
    wanted = role_key(role).casefold()
    fields = [name for name, person in people.items() if role_key(person.role).casefold() == wanted]
    if not fields:
        advice = suggestion(role, [person.role for person in people.values()])
        raise refusal(Place(str(path)), TEXTS.error("no-such-role", role=quoted(role), advice=advice))
    for signature in earlier:
        if signature.field == fields[0]:
            name = roles.role_name(people[fields[0]].role)
            raise refusal(Place(str(path)), TEXTS.error("already-signed", role=name, signer=signature.signer))
    return fields[0]


def _with_signature(
    path: Path, content: bytes, checked: Verification, signer: Any, own: Signature, options: Options
) -> bytes:
    claim = checked.pages.claim
    assert checked.trace is not None
    assert claim is not None
    person = by_field(checked.trace.document.signoff)[own.field]
    boxes = [each.box for each in Edition(content).structure.fields if each.name == own.field]
    if not boxes:
        raise refusal(Place(str(path)), TEXTS.error("no-field", role=roles.role_name(person.role)))

    made_again = checked.pages.made_again
    record = PageRecord(__version__, made_again, claim.template if made_again else "")
    now = datetime.datetime.now(datetime.UTC)
    stamp = Stamp(own.signer, person.name, common_name(own.chain[0].issuer), now, record)
    # Other readers find the chain only in the signature, and a link may have come from `--trust`.
    signer.cert_registry.register_multiple(own.chain[1:])
    return writing.with_signature(
        content,
        signer,
        field=own.field,
        reason=role_title(person.role, claim.language),
        stamp_lines=stamp.lines(boxes[0], claim.language),
        record=record,
        time_stamp_url=options.time_stamp_url,
    )


def _with_validation_data(content: bytes, trust: Trust, only_field: str | None = None) -> bytes:
    """Addresses are taken only from certificates that lead to a trust root."""
    now = datetime.datetime.now(datetime.UTC)
    chains = []
    for signature in read_signatures(content, trust):
        if only_field not in (None, signature.field):
            continue
        stamp = signature.time_stamp
        if signature.distrust or (only_field and stamp and not stamp.is_trusted):
            raise StdcalcError(TEXTS.error("long-term-needs-roots"))
        if signature.chain:
            chains.append(signature.chain)
        if stamp and stamp.is_trusted:
            chains.append(stamp.chain)
    # An issuer no longer answers for a certificate that has expired; what was embedded in its time must serve.
    current = [chain for chain in chains if chain[0].not_valid_after > now]
    data = long_term.gathered(current, trust.revocation)
    for chain in current:
        if unknown := standing_of(chain, data, now).unknown:
            raise StdcalcError(TEXTS.error("no-revocation-data", names=[quoted(name) for name in unknown]))
    return long_term.with_validation_data(content, chains, data)


def _check_result(path: Path, signed: bytes, field_name: str, key_place: Place, trust: Trust) -> None:
    """Whatever else would keep the new signature from verifying, or would spoil the earlier ones."""
    signatures = read_signatures(signed, trust)
    own = next(signature for signature in signatures if signature.field == field_name)
    if revoked := own.standing.revoked:
        cause = TEXTS.error("key.revoked", name=quoted(revoked.name), time=time_text(revoked.since))
        raise UnsoundReportError(Problem(key_place, cause))
    if fault := own.damage or own.obstacle or own.distrust:
        raise refusal(key_place, TEXTS.error("key.unfit", faults=fault))
    changes = changes_finding(Edition(signed), signatures)
    if changes.state == "failed":
        _refuse(path, [changes])


def _replace(path: Path, before: bytes, after: bytes) -> None:
    if read_report(path) != before:
        raise refusal(Place(str(path)), TEXTS.error("changed-meanwhile"))
    write_atomically(path, after)
