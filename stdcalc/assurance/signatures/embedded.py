"""The certificates and revocation data that a PDF carries for its own validation."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from asn1crypto import x509

from stdcalc.assurance.signatures.certificates import Certificate
from stdcalc.assurance.signatures.revocation import RevocationData


@dataclass(frozen=True)
class ValidationData:
    certificates: tuple[Certificate, ...]
    revocation: RevocationData


def embedded_data(reader: Any) -> ValidationData:
    """From the document security store (PAdES B-LT), and from the signatures themselves, where Adobe puts it."""
    revocation = RevocationData(tuple(_stored(reader, "/CRLs")), tuple(_stored(reader, "/OCSPs")))
    for signature in reader.embedded_signatures:
        revocation += _archived(signature.signer_info)
    return ValidationData(tuple(_certificates(reader)), revocation)


def _stored(reader: Any, key: str) -> list[bytes]:
    if "/DSS" not in reader.root or key not in reader.root["/DSS"]:
        return []
    return [reference.get_object().data for reference in reader.root["/DSS"][key]]


def _certificates(reader: Any) -> Iterator[Certificate]:
    for der in _stored(reader, "/Certs"):
        # Anyone can append to the store, so a damaged item there must not spoil the signatures.
        with suppress(ValueError, TypeError):
            certificate = x509.Certificate.load(der)
            if certificate.native:
                yield certificate


def _archived(signer_info: Any) -> RevocationData:
    data = RevocationData()
    for attribute in signer_info["signed_attrs"] or ():
        if attribute["type"].native == "adobe_revocation_info_archival":
            archive = attribute["values"][0]
            lists = tuple(each.dump() for each in archive["crl"] or ())
            responses = tuple(each.dump() for each in archive["ocsp"] or ())
            data += RevocationData(lists, responses)
    return data
