"""Validating the signatures of a PDF, without the network."""

import datetime
import io
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign.diff_analysis import ModificationLevel
from pyhanko.sign.validation import SignatureCoverageLevel, validate_pdf_signature
from pyhanko.sign.validation.settings import KeyUsageConstraints
from pyhanko_certvalidator import ValidationContext

from stdcalc.assurance.keys import SIGNING_USAGES, common_name
from stdcalc.errors import UnplacedError, quoted


@dataclass(frozen=True)
class Signature:
    """`damage` says how the file has changed under the signature; `distrust`, why its signer is not trusted."""

    field: str
    signer: str
    issuer: str
    key: bytes
    time: datetime.datetime | None
    time_stamped: bool
    valid: bool
    damage: str
    distrust: str
    covers_whole_file: bool


def read_signatures(content: bytes, roots: Sequence[Any]) -> list[Signature]:
    """In the order of signing."""
    try:
        return [
            _validated(embedded, roots) for embedded in PdfFileReader(io.BytesIO(content)).embedded_regular_signatures
        ]
    except Exception as error:
        raise UnplacedError(f"the signatures cannot be read, so the file is damaged ({quoted(error)})") from None


def _status(embedded: Any, roots: Sequence[Any], moment: datetime.datetime | None) -> Any:
    def context(at: datetime.datetime | None) -> ValidationContext:
        return ValidationContext(trust_roots=list(roots), allow_fetching=False, moment=at)

    usages = None if embedded.signer_cert.key_usage_value is None else SIGNING_USAGES
    return validate_pdf_signature(
        embedded,
        context(moment),
        context(None),
        key_usage_settings=KeyUsageConstraints(key_usage=usages, match_all_key_usages=False),
    )


def _validated(embedded: Any, roots: Sequence[Any]) -> Signature:
    status = _status(embedded, roots, None)
    stamp = status.timestamp_validity
    stamped = bool(stamp and stamp.intact and stamp.valid and stamp.trusted)
    if stamped:
        # The certificate need only have been valid when the time stamp was made.
        status = _status(embedded, roots, stamp.timestamp)
    certificate = status.signing_cert

    damage = ""
    if not (status.intact and status.valid):
        damage = "the signed bytes have been changed"
    elif status.coverage < SignatureCoverageLevel.ENTIRE_REVISION:
        damage = "the signature does not cover a whole revision"
    elif not status.docmdp_ok or status.modification_level in (
        None,
        ModificationLevel.OTHER,
        ModificationLevel.ANNOTATIONS,
    ):
        damage = "the document was changed after this signature, by more than a further signature"

    distrust = ""
    if not roots:
        distrust = "no trust root was given; name one with --trust"
    elif not status.trusted and certificate.not_valid_after < (
        stamp.timestamp if stamped else datetime.datetime.now(datetime.UTC)
    ):
        distrust = (
            f"the certificate expired on {certificate.not_valid_after:%Y-%m-%d}, "
            "and no trusted time stamp precedes that"
        )
    elif not status.trusted:
        distrust = "the certificate does not lead to a given trust root, or is not for signing"
    elif stamp and not stamped:
        distrust = "the time stamp is not trusted; add its authority's root with --trust"
    return Signature(
        field=embedded.field_name,
        signer=common_name(certificate.subject),
        issuer=common_name(certificate.issuer),
        key=certificate.public_key.sha256,
        time=stamp.timestamp if stamped else status.signer_reported_dt,
        time_stamped=stamped,
        valid=bool(status.bottom_line) and not damage,
        damage=damage,
        distrust="" if damage.startswith("the signed bytes") else distrust,
        covers_whole_file=status.coverage == SignatureCoverageLevel.ENTIRE_FILE,
    )
