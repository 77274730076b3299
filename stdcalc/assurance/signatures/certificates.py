"""Certificates: their names, their chains, and what makes one unfit."""

import datetime
import re
from collections.abc import Iterator, Sequence
from typing import Any

from asn1crypto import pem, x509

from stdcalc.assurance.texts import TEXTS, date_text, time_text
from stdcalc.errors import UnplacedError, printable, quoted
from stdcalc.messages import Text

# An asn1crypto certificate, as pyHanko takes and gives them.
Certificate = Any

SIGNING_USAGES = {"digital_signature", "non_repudiation"}

_LEAST_KEY_BITS = {"rsa": 2048, "rsassa_pss": 2048, "ec": 224}
_BROKEN_HASHES = {"md2": "MD2", "md5": "MD5", "sha1": "SHA-1"}


def der_blocks(content: bytes, label: str) -> list[bytes]:
    """The blocks of this kind in a PEM file, or a DER file whole."""
    if not pem.detect(content):
        return [content]
    return [der for kind, _, der in pem.unarmor(content, multiple=True) if kind == label]


def read_certificates(content: bytes) -> list[Certificate]:
    try:
        certificates = [x509.Certificate.load(der) for der in der_blocks(content, "CERTIFICATE")]
        if certificates and all(each.subject.native is not None for each in certificates):
            return certificates
    except (ValueError, TypeError):
        pass
    raise UnplacedError(TEXTS.error("not-a-certificate"))


def common_name(name: Any) -> str:
    value = name.native.get("common_name") or name.human_friendly
    return " ".join(printable(" ".join(value) if isinstance(value, list) else str(value)).split())


def same_person(printed: str, certified: str) -> bool:
    """In any order, each word of the shorter name must be a word of the other, or its initial. One must be whole."""
    fewer, more = sorted((_words(printed), _words(certified)), key=len)
    shares_whole_word = False
    for word in sorted(fewer, key=len, reverse=True):
        if word in more:
            more.remove(word)
            shares_whole_word = shares_whole_word or len(word) > 1
            continue
        initials = [other for other in more if other[0] == word[0] and 1 in (len(other), len(word))]
        if not initials:
            return False
        more.remove(initials[0])
    return shares_whole_word


def _words(name: str) -> list[str]:
    return re.findall(r"[^\W\d_]+", re.sub("['’ʼ]", "", name.casefold()))


def is_root(certificate: Certificate) -> bool:
    return bool(certificate.self_issued)


def chain_of(certificate: Certificate, others: Sequence[Certificate]) -> list[Certificate]:
    """From the certificate upwards, as far as the `others` reach. Only names are compared here, not signatures."""
    chain = [certificate]
    unused = list(others)
    while not is_root(chain[-1]):
        issuers = [each for each in unused if _may_have_issued(each, chain[-1])]
        if not issuers:
            break
        chain.append(issuers[0])
        unused.remove(issuers[0])
    return chain


def _may_have_issued(issuer: Certificate, certificate: Certificate) -> bool:
    wanted_key = certificate.authority_key_identifier
    is_other_key = wanted_key and issuer.key_identifier and wanted_key != issuer.key_identifier
    return bool(issuer.subject == certificate.issuer and not is_other_key)


def chain_faults(chain: Sequence[Certificate], moment: datetime.datetime) -> Iterator[Text]:
    """What keeps a signer's chain from being accepted at that moment, whoever trusts its root."""
    usage = chain[0].key_usage_value
    if usage is not None and not SIGNING_USAGES & usage.native:
        yield TEXTS.text("certificate.not-for-signing")
    for certificate in chain:
        name = quoted(common_name(certificate.subject))
        is_anchor = is_root(certificate) and certificate is not chain[0]
        if moment > certificate.not_valid_after and not is_anchor:
            yield TEXTS.text("certificate.expired", name=name, date=date_text(certificate.not_valid_after))
        if moment < certificate.not_valid_before and not is_anchor:
            yield TEXTS.text("certificate.not-yet-valid", name=name, time=time_text(certificate.not_valid_before))
        key = certificate.public_key
        least_bits = _LEAST_KEY_BITS.get(key.algorithm)
        if least_bits and key.bit_size < least_bits:
            yield TEXTS.text("certificate.weak-key", name=name, bits=key.bit_size, least=least_bits)
        # Nothing rests on a root's signature of itself.
        if not is_root(certificate) and certificate.hash_algo in _BROKEN_HASHES:
            yield TEXTS.text("certificate.weak-hash", name=name, hash=_BROKEN_HASHES[certificate.hash_algo])
