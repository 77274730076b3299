"""Where a signer's key is kept: in a PKCS#12 file, or on a PKCS#11 token."""

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Protocol

from cryptography.exceptions import UnsupportedAlgorithm
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from cryptography.hazmat.primitives.serialization import pkcs12
from pyhanko.sign import signers

from stdcalc import limits
from stdcalc.api import read_file
from stdcalc.assurance.texts import TEXTS
from stdcalc.errors import Place, refusal


class Key(Protocol):
    @property
    def place(self) -> Place:
        """What an error about the key names."""

    def opened(self) -> AbstractContextManager[Any]:
        """A pyHanko signer."""


@dataclass(frozen=True)
class KeyFile:
    path: Path
    passphrase: str = field(repr=False)

    @property
    def place(self) -> Place:
        return Place(str(self.path))

    @contextmanager
    def opened(self) -> Iterator[Any]:
        content = read_file(self.path, limits.CASE_BYTES)
        secret = self.passphrase.encode(errors="surrogateescape") or None
        try:
            key, certificate, _ = pkcs12.load_key_and_certificates(content, secret)
        except (ValueError, TypeError):
            raise refusal(self.place, TEXTS.error("key.unreadable")) from None
        except UnsupportedAlgorithm:
            raise refusal(self.place, TEXTS.error("key.unsupported")) from None
        if key is None or certificate is None:
            raise refusal(self.place, TEXTS.error("key.incomplete"))
        if not isinstance(key, rsa.RSAPrivateKey | ec.EllipticCurvePrivateKey):
            raise refusal(self.place, TEXTS.error("key.unsupported"))
        yield signers.SimpleSigner.load_pkcs12_data(content, [], passphrase=secret)
