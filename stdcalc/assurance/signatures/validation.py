"""Validating the signatures and time stamps of a PDF, without the network.

A trusted time stamp proves that all which precedes it existed by then. So the file is read from its end: each stamp is
judged at the time that the stamps after it prove, and each signer's certificate at the earliest time proved.
"""

import datetime
import io
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import Any

from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign.fields import enumerate_sig_fields
from pyhanko.sign.validation import SignatureCoverageLevel, validate_pdf_signature, validate_pdf_timestamp
from pyhanko.sign.validation.settings import KeyUsageConstraints
from pyhanko_certvalidator import ValidationContext

from stdcalc import limits
from stdcalc.assurance.signatures.certificates import SIGNING_USAGES, Certificate, chain_faults, chain_of, common_name
from stdcalc.assurance.signatures.embedded import embedded_data
from stdcalc.assurance.signatures.record import PageRecord, read_record
from stdcalc.assurance.signatures.revocation import RevocationData, Standing, standing_of
from stdcalc.assurance.texts import TEXTS, date_text
from stdcalc.errors import UnplacedError, quoted
from stdcalc.messages import Text
from stdcalc.pdf.damage import BeyondLimitError

_NOTHING_KNOWN = Standing()


@dataclass(frozen=True)
class Trust:
    """What the auditor brings: trust roots, revocation lists, and the moment to judge at, which by default is now."""

    roots: Sequence[Certificate] = ()
    revocation: RevocationData = field(default_factory=RevocationData)
    as_of: datetime.datetime | None = None


@dataclass(frozen=True, kw_only=True)
class TimeStamp:
    """`chain` runs upwards from the authority's certificate, as far as it is known."""

    time: datetime.datetime
    chain: tuple[Certificate, ...]
    is_intact: bool
    is_trusted: bool


@dataclass(frozen=True, kw_only=True)
class Signature:
    """A person's signature, or a time stamp of the whole document, which has no signer.

    It covers the first `signed_bytes` of the file. `damage` says how those have changed; `distrust`, why the signer
    is not trusted; `obstacle`, why it could not be validated at all. `proved_time` is given by a trusted time stamp.
    """

    field: str
    signed_bytes: int
    is_time_stamp: bool = False
    chain: tuple[Certificate, ...] = ()
    claimed_time: datetime.datetime | None = None
    proved_time: datetime.datetime | None = None
    time_stamp: TimeStamp | None = None
    record: PageRecord | None = None
    standing: Standing = _NOTHING_KNOWN
    is_revoked: bool = False
    damage: Text | None = None
    distrust: Text | None = None
    obstacle: Text | None = None

    @property
    def signer(self) -> str:
        return common_name(self.chain[0].subject) if self.chain else ""

    @property
    def is_valid(self) -> bool:
        return not (self.damage or self.distrust or self.obstacle or self.is_revoked)


def read_signatures(content: bytes, trust: Trust) -> list[Signature]:
    """In the order of signing."""
    most = limits.PDF_REVISIONS
    try:
        reader = PdfFileReader(io.BytesIO(content), strict=False)
        if len(list(islice(enumerate_sig_fields(reader, filled_status=True), most + 1))) > most:
            raise BeyondLimitError(TEXTS.error("too-many-signatures", most=most))
        validator = _Validator(reader, trust)
        latest_first = [validator.validate(embedded) for embedded in reversed(reader.embedded_signatures)]
    except BeyondLimitError:
        raise
    except Exception as error:
        raise UnplacedError(TEXTS.error("signatures-unreadable", cause=quoted(error))) from None
    return latest_first[::-1]


class _Validator:
    def __init__(self, reader: Any, trust: Trust) -> None:
        embedded = embedded_data(reader)
        self._roots = list(trust.roots)
        self._certificates = list(embedded.certificates)
        self._revocation = embedded.revocation + trust.revocation
        self._as_of = trust.as_of
        self._now = trust.as_of or datetime.datetime.now(datetime.UTC)
        # By when the signatures still to be validated are proved to have existed.
        self._proved_time: datetime.datetime | None = None

    def validate(self, embedded: Any) -> Signature:
        *_, start, length = embedded.byte_range
        signature = Signature(
            field=embedded.field_name,
            signed_bytes=int(start + length),
            is_time_stamp=embedded.sig_object_type == "/DocTimeStamp",
        )
        try:
            if embedded.evaluate_signature_coverage() < SignatureCoverageLevel.ENTIRE_REVISION:
                signature = replace(signature, damage=TEXTS.text("signature.partial"))
            if signature.is_time_stamp:
                return self._document_stamp(embedded, signature)
            return self._persons_signature(embedded, signature)
        except Exception as error:
            return replace(signature, obstacle=TEXTS.text("signature.obstacle", cause=quoted(error)))

    def _context(self, moment: datetime.datetime) -> ValidationContext:
        # Revocation is judged apart, since a list that is issued years later must count too.
        return ValidationContext(
            trust_roots=self._roots, other_certs=self._certificates, allow_fetching=False, moment=moment
        )

    def _chain(self, status: Any, others: Sequence[Certificate]) -> tuple[Certificate, ...]:
        if status.trusted:
            return tuple(reversed(list(status.validation_path.iter_certs(include_root=True))))
        return tuple(chain_of(status.signing_cert, [*self._roots, *others, *self._certificates]))

    def _time_stamp(self, status: Any, others: Sequence[Certificate], moment: datetime.datetime) -> TimeStamp:
        chain = self._chain(status, others)
        is_intact = bool(status.intact and status.valid)
        revoked = standing_of(chain, self._revocation, moment).revoked
        is_revoked = revoked is not None and revoked.since <= moment
        is_trusted = is_intact and status.trusted and not is_revoked and status.timestamp <= self._now
        return TimeStamp(time=status.timestamp, chain=chain, is_intact=is_intact, is_trusted=is_trusted)

    def _document_stamp(self, embedded: Any, signature: Signature) -> Signature:
        moment = self._proved_time or self._now
        status = validate_pdf_timestamp(embedded, self._context(moment), skip_diff=True)
        stamp = self._time_stamp(status, embedded.other_embedded_certs, moment)
        if not stamp.is_intact:
            signature = replace(signature, damage=TEXTS.text("signature.bytes-changed"))
        if stamp.is_trusted and not signature.damage:
            self._proved_time = min(stamp.time, moment)
        return replace(signature, time_stamp=stamp)

    def _status(self, embedded: Any, moment: datetime.datetime) -> Any:
        usages = None if embedded.signer_cert.key_usage_value is None else SIGNING_USAGES
        return validate_pdf_signature(
            embedded,
            self._context(moment),
            self._context(self._proved_time or self._now),
            key_usage_settings=KeyUsageConstraints(key_usage=usages, match_all_key_usages=False),
            # pyHanko's comparison of revisions takes other programs' signing for tampering; `changes` compares them.
            skip_diff=True,
        )

    def _persons_signature(self, embedded: Any, signature: Signature) -> Signature:
        proved_time = self._proved_time
        moment = proved_time or self._now
        status = self._status(embedded, moment)
        stamp = None
        if status.timestamp_validity:
            stamp = self._time_stamp(status.timestamp_validity, embedded.other_embedded_certs, moment)
            if stamp.is_trusted:
                proved_time = moment = min(stamp.time, moment)
                status = self._status(embedded, moment)

        chain = self._chain(status, embedded.other_embedded_certs)
        standing = standing_of(chain, self._revocation, moment)
        signature = replace(
            signature,
            chain=chain,
            claimed_time=status.signer_reported_dt,
            proved_time=proved_time,
            time_stamp=stamp,
            record=read_record(embedded.sig_object),
            standing=standing,
            is_revoked=standing.revoked is not None and standing.revoked.since <= moment,
        )
        if not (status.intact and status.valid and (stamp is None or stamp.is_intact)):
            return replace(signature, damage=TEXTS.text("signature.bytes-changed"))
        return replace(signature, distrust=self._distrust(signature, status.trusted, moment))

    def _distrust(self, signature: Signature, is_trusted: bool, moment: datetime.datetime) -> Text | None:
        signed_at = signature.time_stamp.time if signature.time_stamp else signature.claimed_time
        if self._as_of and signed_at and signed_at > self._as_of:
            return TEXTS.text("distrust.signed-later", date=date_text(self._as_of))
        if not self._roots:
            return TEXTS.text("distrust.no-root")
        faults = list(chain_faults(signature.chain, moment))
        if signature.proved_time is None and moment > signature.chain[0].not_valid_after:
            return TEXTS.text("distrust.expired", date=date_text(signature.chain[0].not_valid_after))
        if faults:
            return Text.joined("; ", faults)
        return None if is_trusted else TEXTS.text("distrust.no-path")
