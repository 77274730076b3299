"""Signing keys, trust roots, and the names in certificates."""

import datetime
import re
from pathlib import Path
from typing import Any

from asn1crypto import pem, x509
from cryptography.exceptions import UnsupportedAlgorithm
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from cryptography.hazmat.primitives.serialization import pkcs12
from pyhanko.sign import signers

from stdcalc import limits
from stdcalc.api import read_file
from stdcalc.errors import StdcalcError, printable

_SUPPORTED = "RSA and ECDSA keys are supported; DSTU 4145 keys are not"
SIGNING_USAGES = {"digital_signature", "non_repudiation"}


def load_signer(path: Path, passphrase: str) -> Any:
    content, secret = read_file(path, limits.CASE_BYTES), passphrase.encode(errors="surrogateescape") or None
    try:
        key, certificate, _ = pkcs12.load_key_and_certificates(content, secret)
    except (ValueError, TypeError):
        raise StdcalcError(f"{path}: the passphrase is wrong, or this is not a PKCS#12 file ({_SUPPORTED})") from None
    except UnsupportedAlgorithm:
        raise StdcalcError(f"{path}: {_SUPPORTED}") from None
    if key is None or certificate is None:
        raise StdcalcError(f"{path}: the file must hold a private key and its certificate")
    if not isinstance(key, rsa.RSAPrivateKey | ec.EllipticCurvePrivateKey):
        raise StdcalcError(f"{path}: {_SUPPORTED}")
    now = datetime.datetime.now(datetime.UTC)
    if now > certificate.not_valid_after_utc:
        raise StdcalcError(
            f"{path}: the certificate expired on {certificate.not_valid_after_utc:%Y-%m-%d}; get a new one"
        )
    if now < certificate.not_valid_before_utc:
        raise StdcalcError(
            f"{path}: the certificate is not valid until {certificate.not_valid_before_utc:%Y-%m-%d %H:%M} UTC"
        )
    signer: Any = signers.SimpleSigner.load_pkcs12_data(content, [], passphrase=secret)
    usage = signer.signing_cert.key_usage_value
    if usage is not None and not SIGNING_USAGES & usage.native:
        raise StdcalcError(f"{path}: the certificate is not for signing; its key usage allows no digital signature")
    return signer


def load_roots(path: Path) -> list[Any]:
    content = read_file(path, limits.CASE_BYTES)
    try:
        blocks = (
            [der for kind, _, der in pem.unarmor(content, multiple=True) if kind == "CERTIFICATE"]
            if pem.detect(content)
            else [content]
        )
        roots = [x509.Certificate.load(der) for der in blocks]
        if roots and all(root.subject.native is not None for root in roots):
            return roots
    except (ValueError, TypeError):
        pass
    raise StdcalcError(f"{path}: this is not a certificate; give the trust root as a PEM or DER file")


def common_name(name: Any) -> str:
    value = name.native.get("common_name") or name.human_friendly
    return printable(" ".join(value) if isinstance(value, list) else str(value))


def same_person(printed: str, certified: str) -> bool:
    """In any order, each word of the shorter name must be a word of the other, or its initial. One must be whole."""
    fewer, more = sorted(
        (re.findall(r"[^\W\d_]+", re.sub("['’ʼ]", "", name.casefold())) for name in (printed, certified)), key=len
    )
    whole = False
    for word in sorted(fewer, key=len, reverse=True):
        matches = [other for other in more if other == word] or [
            o for o in more if 1 in (len(o), len(word)) and o[0] == word[0]
        ]
        if not matches:
            return False
        whole |= matches[0] == word and len(word) > 1
        more.remove(matches[0])
    return whole
