"""The findings on who has signed: in which role, in what order, and with what standing."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations

from stdcalc.assurance.findings import Finding, failed
from stdcalc.assurance.signatures.certificates import common_name, same_person
from stdcalc.assurance.signatures.validation import Signature
from stdcalc.assurance.texts import TEXTS, date_text, time_text
from stdcalc.case.document import role_key
from stdcalc.document.words import role_title
from stdcalc.errors import quoted
from stdcalc.messages import DEFAULT_LANGUAGE, Text
from stdcalc.trace.document import Signatory

NOT_TRUSTED = "not-trusted"

# The people of the sign-off table, by the name of their signature field.
Roles = Mapping[str, Signatory]


def role_name(role: str) -> Text:
    """In English a role is called by the key that `--role` takes."""
    return Text.each(lambda language: role if language == DEFAULT_LANGUAGE else role_title(role, language))


def role_findings(roles: Roles, signatures: Sequence[Signature]) -> Iterator[Finding]:
    people = [signature for signature in signatures if not signature.is_time_stamp]
    for field, person in roles.items():
        own = [signature for signature in people if signature.field == field]
        if not own:
            yield failed("role", "unsigned", "unsigned", TEXTS.text("role.unsigned"), role=person.role)
        for signature in own:
            yield _signature_finding(signature, person.role)
            yield from name_findings(person, signature)
    for signature in people:
        if signature.field not in roles:
            # Such as an archive's seal. If it shows on a page, the pages differ.
            text = TEXTS.text("role.further-signature", field=quoted(signature.field), signature=_described(signature))
            yield Finding("keys", "warning", "further-signature", text, is_remark=True)
    yield from practice_findings(roles, [signature for signature in people if signature.field in roles])


def _signature_finding(signature: Signature, role: str) -> Finding:
    text = _described(signature)
    if signature.damage:
        return failed("role", "altered", "signature-broken", text, role=role)
    if signature.is_revoked:
        return failed("role", "unsigned", "revoked", text, role=role)
    if signature.obstacle or signature.distrust:
        return failed("role", "unchecked", NOT_TRUSTED, text, role=role)
    return Finding("role", "ok", "signed", text, role=role)


def _described(signature: Signature) -> Text:
    if signature.obstacle:
        return signature.obstacle
    faults = [signature.damage] if signature.damage else []
    if signature.is_revoked:
        faults.append(TEXTS.text("role.revoked"))
    if signature.distrust and faults:
        faults.append(signature.distrust)
    elif signature.distrust:
        faults.append(TEXTS.text("role.not-trusted", reason=signature.distrust))
    return TEXTS.text(
        "role.signed",
        signer=signature.signer,
        issuer=common_name(signature.chain[0].issuer),
        when=_when(signature),
        state=Text.joined("; ", faults) if faults else TEXTS.text("role.valid"),
    )


def _when(signature: Signature) -> Text:
    if signature.proved_time and signature.time_stamp and signature.time_stamp.is_trusted:
        return TEXTS.text("when.stamped", time=time_text(signature.proved_time))
    if signature.proved_time:
        return TEXTS.text("when.stamped-later", time=time_text(signature.proved_time))
    if signature.claimed_time:
        return TEXTS.text("when.own-clock", time=time_text(signature.claimed_time))
    return TEXTS.text("when.unknown")


def name_findings(person: Signatory, signature: Signature) -> Iterator[Finding]:
    if person.name and signature.signer and not same_person(person.name, signature.signer):
        text = TEXTS.text("role.other-name", signer=quoted(signature.signer), printed=quoted(person.name))
        yield Finding("role", "warning", "other-name", text, role=person.role)


def practice_findings(roles: Roles, signatures: Sequence[Signature]) -> Iterator[Finding]:
    """Roles that signed out of turn, and one person in several. The signatures come in the order of signing."""
    signed: set[str] = set()
    for signature in signatures:
        role = roles[signature.field].role
        awaited = [
            role_name(roles[field].role) for field in _predecessors(roles, signature.field) if field not in signed
        ]
        if awaited:
            text = TEXTS.text("keys.out-of-turn", role=role_name(role), awaited=awaited)
            yield Finding("keys", "warning", "out-of-turn", text)
        signed.add(signature.field)

    for one, other in combinations([signature for signature in signatures if signature.chain], 2):
        names = [role_name(roles[signature.field].role) for signature in (one, other)]
        if one.chain[0].public_key.sha256 == other.chain[0].public_key.sha256:
            yield Finding("keys", "warning", "one-key", TEXTS.text("keys.one-key", roles=names))
        elif one.chain[0].subject == other.chain[0].subject:
            yield Finding("keys", "warning", "one-key", TEXTS.text("keys.one-person", roles=names))


def _predecessors(roles: Roles, field: str) -> list[str]:
    """The author signs first. The approver, or else the last of the table, signs after all who are listed before."""
    keys = {each: role_key(person.role) for each, person in roles.items()}
    fields = list(keys)
    if keys[field] == "prepared":
        return []
    earlier = [each for each in fields if keys[each] == "prepared"]
    is_last_word = keys[field] == "approved" if "approved" in keys.values() else field == fields[-1]
    if is_last_word:
        earlier += fields[: fields.index(field)]
        earlier += [each for each in fields if keys[each] == "checked" and each != field]
    return list(dict.fromkeys(earlier))


def time_stamp_findings(signatures: Sequence[Signature]) -> Iterator[Finding]:
    """A stamp that is not trusted proves no time, and does no other harm."""
    for signature in signatures:
        stamp = signature.time_stamp
        if signature.is_time_stamp and signature.obstacle:
            yield Finding("time-stamps", "not checked", "stamp-not-trusted", signature.obstacle, is_remark=True)
        if stamp is None or not stamp.is_intact:
            continue
        authority = common_name(stamp.chain[0].subject)
        if not stamp.is_trusted:
            text = TEXTS.text("stamps.not-trusted", authority=authority, time=time_text(stamp.time))
            yield Finding("time-stamps", "not checked", "stamp-not-trusted", text, is_remark=True)
        elif signature is signatures[-1]:
            expiry = date_text(stamp.chain[0].not_valid_after)
            text = TEXTS.text("stamps.latest", authority=authority, time=time_text(stamp.time), expiry=expiry)
            yield Finding("time-stamps", "ok", "stamped", text)


def revocation_findings(signatures: Sequence[Signature]) -> Iterator[Finding]:
    unknown: list[str] = []
    is_any_revoked = False
    for signature in signatures:
        revoked = signature.standing.revoked
        if revoked is None:
            unknown += signature.standing.unknown if len(signature.chain) > 1 else [signature.signer]
            continue
        is_any_revoked = True
        name = quoted(revoked.name)
        if signature.is_revoked:
            text = TEXTS.text("revocation.revoked", name=name, time=time_text(revoked.since))
            yield failed("revocation", "unsigned", "revoked", text)
        else:
            text = TEXTS.text("revocation.revoked-later", name=name, time=time_text(revoked.since))
            yield Finding("revocation", "warning", "revoked-later", text, is_remark=True)
    if unknown:
        text = TEXTS.text("revocation.unknown", names=[quoted(name) for name in dict.fromkeys(unknown)])
        yield Finding("revocation", "not checked", "revocation-unknown", text, is_remark=True)
    elif signatures and not is_any_revoked:
        yield Finding("revocation", "ok", "not-revoked", TEXTS.text("revocation.none"))
