"""Gathering and embedding what a signature needs to be validated once its issuer no longer answers (PAdES B-LT)."""

import asyncio
import datetime
import io
from collections.abc import Sequence
from contextlib import suppress
from itertools import pairwise
from typing import Any

from asn1crypto import crl, ocsp
from pyhanko.sign.validation import DocumentSecurityStore
from pyhanko_certvalidator.authority import AuthorityWithCert
from pyhanko_certvalidator.errors import CRLFetchError, OCSPFetchError, OCSPValidationError
from pyhanko_certvalidator.fetchers.aiohttp_fetchers import AIOHttpFetcherBackend

from stdcalc.assurance.signatures.certificates import Certificate
from stdcalc.assurance.signatures.revocation import RevocationData, standing_of
from stdcalc.assurance.signatures.writing import NETWORK_SECONDS

Chain = Sequence[Certificate]

_NO_ANSWER = (CRLFetchError, OCSPFetchError, OCSPValidationError, OSError, ValueError)


def gathered(chains: Sequence[Chain], at_hand: RevocationData) -> RevocationData:
    """The data at hand and, where those say nothing recent, what the addresses in the certificates give."""
    return asyncio.run(_gather(chains, at_hand))


async def _gather(chains: Sequence[Chain], data: RevocationData) -> RevocationData:
    now = datetime.datetime.now(datetime.UTC)
    backend: Any = AIOHttpFetcherBackend(per_request_timeout=NETWORK_SECONDS)
    try:
        fetchers = backend.get_fetchers()
        for chain in chains:
            for certificate, issuer in pairwise(chain):
                for fetch in (_response, _lists):
                    if standing_of([certificate, issuer], data, now).unknown:
                        data += await fetch(fetchers, certificate, issuer)
    finally:
        await backend.close()
    return data


async def _response(fetchers: Any, certificate: Certificate, issuer: Certificate) -> RevocationData:
    if certificate.ocsp_urls:
        with suppress(*_NO_ANSWER):
            response = await fetchers.ocsp_fetcher.fetch(certificate, AuthorityWithCert(issuer))
            return RevocationData(responses=(response.dump(),))
    return RevocationData()


async def _lists(fetchers: Any, certificate: Certificate, _issuer: Certificate) -> RevocationData:
    if certificate.crl_distribution_points:
        with suppress(*_NO_ANSWER):
            lists = await fetchers.crl_fetcher.fetch(certificate)
            return RevocationData(lists=tuple(each.dump() for each in lists))
    return RevocationData()


def with_validation_data(content: bytes, chains: Sequence[Chain], data: RevocationData) -> bytes:
    stream = io.BytesIO(content)
    DocumentSecurityStore.add_dss(
        stream,
        None,
        certs=[certificate for chain in chains for certificate in chain],
        crls=[crl.CertificateList.load(der) for der in data.lists],
        ocsps=[ocsp.OCSPResponse.load(der) for der in data.responses],
        strict=False,
    )
    return stream.getvalue()
