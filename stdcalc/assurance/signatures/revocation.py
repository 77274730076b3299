"""Whether a certificate has been revoked, by revocation lists (CRLs) and OCSP responses that its issuer has signed."""

import datetime
import hashlib
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from cryptography import x509
from cryptography.exceptions import InvalidSignature, UnsupportedAlgorithm
from cryptography.hazmat.primitives.asymmetric import ec, padding, rsa
from cryptography.x509 import ocsp, oid

from stdcalc.assurance.signatures.certificates import Certificate, common_name, der_blocks, is_root
from stdcalc.assurance.texts import TEXTS
from stdcalc.errors import UnplacedError

_NOT_AUTHENTIC = (InvalidSignature, UnsupportedAlgorithm, ValueError, TypeError, x509.ExtensionNotFound)
# A response without a time of next update speaks for its own moment, give or take this.
_CLOCK_SKEW = datetime.timedelta(minutes=10)


@dataclass(frozen=True)
class RevocationData:
    """Each item in DER."""

    lists: tuple[bytes, ...] = ()
    responses: tuple[bytes, ...] = ()

    def __add__(self, other: "RevocationData") -> "RevocationData":
        lists = dict.fromkeys(self.lists + other.lists)
        responses = dict.fromkeys(self.responses + other.responses)
        return RevocationData(tuple(lists), tuple(responses))


@dataclass(frozen=True)
class Revoked:
    name: str
    since: datetime.datetime


@dataclass(frozen=True)
class Standing:
    """Of a whole chain. `unknown` names the certificates on which nothing recent enough is at hand."""

    revoked: Revoked | None = None
    unknown: tuple[str, ...] = ()


@dataclass(frozen=True)
class _Statement:
    revoked_since: datetime.datetime | None
    speaks_until: datetime.datetime


def read_revocation_lists(content: bytes) -> RevocationData:
    try:
        lists = der_blocks(content, "X509 CRL")
        if [x509.load_der_x509_crl(der) for der in lists]:
            return RevocationData(lists=tuple(lists))
    except (ValueError, TypeError, x509.InvalidVersion):
        pass
    raise UnplacedError(TEXTS.error("not-a-revocation-list"))


def standing_of(chain: Sequence[Certificate], data: RevocationData, moment: datetime.datetime) -> Standing:
    """`chain` runs upwards. Where it ends short of a root, a list in the name of the missing issuer is believed."""
    revocations = []
    unknown = []
    for index, certificate in enumerate(chain):
        if is_root(certificate):
            continue
        name = common_name(certificate.subject)
        issuer = chain[index + 1] if index + 1 < len(chain) else None
        statements = list(_statements(certificate, issuer, data))
        revocations += [Revoked(name, each.revoked_since) for each in statements if each.revoked_since]
        if issuer is not None and not any(each.speaks_until >= moment for each in statements):
            unknown.append(name)
    return Standing(min(revocations, key=lambda revoked: revoked.since, default=None), tuple(unknown))


def _statements(certificate: Certificate, issuer: Certificate | None, data: RevocationData) -> Iterator[_Statement]:
    """Data that are damaged, or not the issuer's, say nothing."""
    for der in data.lists:
        with suppress(*_NOT_AUTHENTIC, x509.InvalidVersion):
            yield from _from_list(x509.load_der_x509_crl(der), certificate, issuer)
    for der in data.responses if issuer is not None else ():
        with suppress(*_NOT_AUTHENTIC):
            yield from _from_response(ocsp.load_der_ocsp_response(der), certificate, issuer)


def _loaded(certificate: Certificate) -> Any:
    return x509.load_der_x509_certificate(certificate.dump())


def _from_list(revocation_list: Any, certificate: Certificate, issuer: Certificate | None) -> Iterator[_Statement]:
    if revocation_list.issuer != _loaded(certificate).issuer:
        return
    if issuer is not None and not revocation_list.is_signature_valid(_loaded(issuer).public_key()):
        return
    speaks_until = revocation_list.next_update_utc or revocation_list.last_update_utc + _CLOCK_SKEW
    entry = revocation_list.get_revoked_certificate_by_serial_number(certificate.serial_number)
    if entry is not None:
        # The issuer may know that the key was lost before it was revoked.
        lost = [
            each.value.invalidity_date_utc for each in entry.extensions if isinstance(each.value, x509.InvalidityDate)
        ]
        yield _Statement(min([entry.revocation_date_utc, *lost]), speaks_until)
    elif _would_list(revocation_list, certificate):
        yield _Statement(None, speaks_until)


def _would_list(revocation_list: Any, certificate: Certificate) -> bool:
    """Whether the list's silence clears the certificate.

    A list of changes holds only a part of the revocations, and a list drops certificates once they expire.
    """
    for extension in revocation_list.extensions:
        if isinstance(extension.value, x509.DeltaCRLIndicator):
            return False
        if isinstance(extension.value, x509.IssuingDistributionPoint) and not _covers(extension.value, certificate):
            return False
    return bool(revocation_list.last_update_utc <= certificate.not_valid_after)


def _covers(scope: x509.IssuingDistributionPoint, certificate: Certificate) -> bool:
    """An issuer may split its list: by the kind of certificate, by the reason, or by the address in the certificate."""
    is_of_other_kind = scope.only_contains_user_certs if certificate.ca else scope.only_contains_ca_certs
    if is_of_other_kind or scope.only_contains_attribute_certs or scope.only_some_reasons:
        return False
    if not (scope.full_name or scope.relative_name):
        return True
    if certificate.crl_distribution_points_value is None:
        return False
    for point in _loaded(certificate).extensions.get_extension_for_class(x509.CRLDistributionPoints).value:
        if set(point.full_name or ()) & set(scope.full_name or ()):
            return True
        if scope.relative_name and point.relative_name == scope.relative_name:
            return True
    return False


def _from_response(response: Any, certificate: Certificate, issuer: Certificate) -> Iterator[_Statement]:
    if not _is_authorised(response, _loaded(issuer)):
        return
    issuer_key = bytes(issuer.public_key["public_key"])
    for answer in response.responses:
        is_of_issuer = answer.issuer_key_hash == hashlib.new(answer.hash_algorithm.name, issuer_key).digest()
        is_known = answer.certificate_status != ocsp.OCSPCertStatus.UNKNOWN
        if is_of_issuer and is_known and answer.serial_number == certificate.serial_number:
            yield _Statement(answer.revocation_time_utc, answer.next_update_utc or answer.this_update_utc + _CLOCK_SKEW)


def _is_authorised(response: Any, issuer: Any) -> bool:
    """Whether the issuer has signed the response, or a responder that it has certified for that."""
    responders = [issuer]
    for certificate in response.certificates:
        with suppress(*_NOT_AUTHENTIC):
            certificate.verify_directly_issued_by(issuer)
            usages = certificate.extensions.get_extension_for_class(x509.ExtendedKeyUsage).value
            if oid.ExtendedKeyUsageOID.OCSP_SIGNING in usages:
                responders.append(certificate)
    return any(_has_signed(responder.public_key(), response) for responder in responders)


def _has_signed(key: Any, response: Any) -> bool:
    with suppress(*_NOT_AUTHENTIC):
        signed = response.tbs_response_bytes
        if isinstance(key, rsa.RSAPublicKey):
            key.verify(response.signature, signed, padding.PKCS1v15(), response.signature_hash_algorithm)
        else:
            key.verify(response.signature, signed, ec.ECDSA(response.signature_hash_algorithm))
        return True
    return False
