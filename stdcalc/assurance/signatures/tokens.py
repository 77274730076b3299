"""Signing with a key that never leaves its PKCS#11 token. It needs the extra `token`."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from asn1crypto import x509

from stdcalc.assurance.signatures.certificates import Certificate
from stdcalc.assurance.texts import TEXTS
from stdcalc.errors import Place, StdcalcError, quoted, refusal


@dataclass(frozen=True)
class _Stored:
    """A certificate on a token. Its private key, if the token has it, carries the same `identifier`."""

    label: str
    identifier: bytes
    certificate: Certificate


@dataclass(frozen=True)
class TokenKey:
    """`library` is the token's driver. A label may be None where there is only one token, or one key on it."""

    library: Path
    token_label: str | None
    key_label: str | None
    pin: str = field(repr=False)

    @property
    def place(self) -> Place:
        return Place(str(self.library))

    @contextmanager
    def opened(self) -> Iterator[Any]:
        if find_spec("pkcs11") is None:
            raise StdcalcError(TEXTS.error("token.no-extra"))
        import pkcs11

        try:
            with self._token(pkcs11).open(user_pin=self.pin) as session:
                yield self._signer(pkcs11, session)
        except (pkcs11.PinIncorrect, pkcs11.PinLenRange, pkcs11.PinInvalid):
            raise refusal(self.place, TEXTS.error("token.wrong-pin")) from None
        except pkcs11.PKCS11Error as error:
            raise refusal(self.place, TEXTS.error("token.fails", cause=quoted(repr(error)))) from None

    def _token(self, pkcs11: Any) -> Any:
        try:
            slots = pkcs11.lib(str(self.library)).get_slots(token_present=True)
        except (RuntimeError, OSError) as error:
            raise refusal(self.place, TEXTS.error("token.no-driver", cause=quoted(error))) from None
        present = [slot.get_token() for slot in slots]
        tokens = [token for token in present if token.flags & pkcs11.TokenFlag.TOKEN_INITIALIZED]
        if not tokens:
            raise refusal(self.place, TEXTS.error("token.absent"))
        chosen = [token for token in tokens if self.token_label in (None, token.label)]
        # Trying the PIN on a token that was not meant could lock it.
        if len(chosen) != 1:
            raise refusal(self.place, TEXTS.error("token.choose", labels=[quoted(token.label) for token in tokens]))
        return chosen[0]

    def _signer(self, pkcs11: Any, session: Any) -> Any:
        from pyhanko.sign.pkcs11 import PKCS11Signer

        attribute = pkcs11.Attribute
        stored = [
            _Stored(each[attribute.LABEL], each[attribute.ID], x509.Certificate.load(each[attribute.VALUE]))
            for each in list(session.get_objects({attribute.CLASS: pkcs11.ObjectClass.CERTIFICATE}))
        ]
        keys = list(session.get_objects({attribute.CLASS: pkcs11.ObjectClass.PRIVATE_KEY}))
        key_identifiers = {key[attribute.ID] for key in keys}
        usable = [each for each in stored if each.identifier in key_identifiers]
        if not usable:
            raise refusal(self.place, TEXTS.error("token.no-key"))
        chosen = [each for each in usable if self.key_label in (None, each.label)]
        if len(chosen) != 1:
            raise refusal(self.place, TEXTS.error("token.choose-key", labels=[quoted(each.label) for each in usable]))

        certificate = chosen[0].certificate
        algorithm = certificate.public_key.algorithm
        if algorithm not in ("rsa", "ec"):
            raise refusal(self.place, TEXTS.error("key.unsupported"))
        return PKCS11Signer(
            session,
            signing_cert=certificate,
            key_id=chosen[0].identifier,
            ca_chain=[each.certificate for each in stored if each.certificate.ca],
            # Many tokens offer ECDSA only for a ready hash.
            use_raw_mechanism=algorithm == "ec",
        )
