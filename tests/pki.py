"""Throw-away certificates, and their authority's services on the loopback address."""

import asyncio
import datetime
import http.server
import threading
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache

import asn1crypto.keys
import asn1crypto.tsp
import asn1crypto.x509
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, padding, rsa
from cryptography.hazmat.primitives.serialization import pkcs12
from cryptography.x509 import ocsp
from pyhanko.sign import signers
from pyhanko.sign.timestamps import DummyTimeStamper
from pyhanko_certvalidator.registry import SimpleCertificateStore

PASSPHRASE = "пароль 1"
DER = serialization.Encoding.DER
PEM = serialization.Encoding.PEM


def day(offset):
    """That many days from now."""
    return datetime.datetime.now(datetime.UTC) + datetime.timedelta(days=offset)


@dataclass
class Identity:
    key: object
    certificate: x509.Certificate

    @property
    def asn1_certificate(self):
        return asn1crypto.x509.Certificate.load(self.certificate.public_bytes(DER))

    @property
    def private_der(self):
        return self.key.private_bytes(DER, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())

    @property
    def private_pem(self):
        return self.key.private_bytes(PEM, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())

    def signer(self):
        key = asn1crypto.keys.PrivateKeyInfo.load(self.private_der)
        return signers.SimpleSigner(self.asn1_certificate, key, SimpleCertificateStore())

    def save(self, path, chain=(), passphrase=PASSPHRASE):
        encryption = serialization.PrivateFormat.PKCS12.encryption_builder().kdf_rounds(1).build(passphrase.encode())
        others = [each.certificate for each in chain]
        path.write_bytes(pkcs12.serialize_key_and_certificates(b"key", self.key, self.certificate, others, encryption))
        return path

    def save_certificate(self, path):
        path.write_bytes(self.certificate.public_bytes(PEM))
        return path


@cache
def rsa_key(bits=2048, number=0):
    """Kept, since RSA keys are slow to make. Another `number` gives another key."""
    return rsa.generate_private_key(65537, bits)


def identity(name, issuer=None, *, key=None, days=(-10, 30), is_authority=False, extensions=()):
    """A root if there is no issuer. `days` gives the certificate's first and last day."""
    key = key or ec.generate_private_key(ec.SECP256R1())
    subject = x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, name)])
    issuer_name = issuer.certificate.subject if issuer else subject
    is_authority = is_authority or issuer is None
    usage = x509.KeyUsage(
        digital_signature=not is_authority,
        content_commitment=not is_authority,
        key_encipherment=False,
        data_encipherment=False,
        key_agreement=False,
        key_cert_sign=is_authority,
        crl_sign=is_authority,
        encipher_only=False,
        decipher_only=False,
    )
    builder = x509.CertificateBuilder(issuer_name, subject, key.public_key(), x509.random_serial_number())
    builder = builder.not_valid_before(day(days[0])).not_valid_after(day(days[1]))
    builder = builder.add_extension(x509.BasicConstraints(is_authority, None), critical=True)
    builder = builder.add_extension(usage, critical=True)
    for extension in extensions:
        builder = builder.add_extension(extension, critical=isinstance(extension, x509.ExtendedKeyUsage))
    return Identity(key, builder.sign(issuer.key if issuer else key, hashes.SHA256()))


def signed_with_sha1(person, issuer):
    """The same certificate under a SHA-1 signature, which `cryptography` will not make. The issuer's key is RSA."""
    certificate = person.asn1_certificate
    algorithm = {"algorithm": "sha1_rsa"}
    certificate["tbs_certificate"]["signature"] = algorithm
    certificate["signature_algorithm"] = algorithm
    signed = certificate["tbs_certificate"].dump(force=True)
    certificate["signature_value"] = issuer.key.sign(signed, padding.PKCS1v15(), hashes.SHA1())
    return Identity(person.key, x509.load_der_x509_certificate(certificate.dump(force=True)))


def revocation_list(issuer, revoked=(), *, on_day=-1, issued_on_day=-0.01, scope=None):
    """In DER. It is good for a week. `scope` comes from `list_scope`."""
    builder = x509.CertificateRevocationListBuilder().issuer_name(issuer.certificate.subject)
    builder = builder.last_update(day(issued_on_day)).next_update(day(issued_on_day + 7))
    if scope:
        builder = builder.add_extension(scope, critical=True)
    for person in revoked:
        entry = x509.RevokedCertificateBuilder(person.certificate.serial_number, day(on_day))
        builder = builder.add_revoked_certificate(entry.build())
    return builder.sign(issuer.key, hashes.SHA256()).public_bytes(DER)


def list_scope(*, url=None, only_people=False, only_authorities=False, only_reasons=None):
    """What limits a revocation list to a part of its issuer's certificates, or of the reasons for revoking them."""
    return x509.IssuingDistributionPoint(
        full_name=[x509.UniformResourceIdentifier(url)] if url else None,
        relative_name=None,
        only_contains_user_certs=only_people,
        only_contains_ca_certs=only_authorities,
        only_some_reasons=only_reasons,
        indirect_crl=False,
        only_contains_attribute_certs=False,
    )


def ocsp_response(issuer, person, *, is_revoked=False, signed_by=None):
    """In DER."""
    responder = signed_by or issuer
    builder = ocsp.OCSPResponseBuilder().add_response(
        cert=person.certificate,
        issuer=issuer.certificate,
        algorithm=hashes.SHA1(),
        cert_status=ocsp.OCSPCertStatus.REVOKED if is_revoked else ocsp.OCSPCertStatus.GOOD,
        this_update=day(-0.01),
        next_update=day(1),
        revocation_time=day(-1) if is_revoked else None,
        revocation_reason=None,
    )
    builder = builder.responder_id(ocsp.OCSPResponderEncoding.HASH, responder.certificate)
    return builder.certificates([responder.certificate]).sign(responder.key, hashes.SHA256()).public_bytes(DER)


def list_address(url):
    point = x509.DistributionPoint([x509.UniformResourceIdentifier(url)], None, None, None)
    return x509.CRLDistributionPoints([point])


def ocsp_address(url):
    access = x509.AccessDescription(x509.AuthorityInformationAccessOID.OCSP, x509.UniformResourceIdentifier(url))
    return x509.AuthorityInformationAccess([access])


@contextmanager
def service(answer, media_type):
    """The address of a server that replies `answer(body)` to every request."""

    class Handler(http.server.BaseHTTPRequestHandler):
        def do_POST(self):
            reply = answer(self.rfile.read(int(self.headers.get("Content-Length", 0))))
            self.send_response(200)
            self.send_header("Content-Type", media_type)
            self.send_header("Content-Length", str(len(reply)))
            self.end_headers()
            self.wfile.write(reply)

        def do_GET(self):
            self.do_POST()

        def log_message(self, *_):
            pass

    with http.server.HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, kwargs={"poll_interval": 0.01}, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}/"
        finally:
            server.shutdown()


def time_stamp_service(root, moment=None, days=(-10, 30)):
    """Its clock stands at `moment`, if one is given."""
    usage = x509.ExtendedKeyUsage([x509.ExtendedKeyUsageOID.TIME_STAMPING])
    authority = identity("Test time stamps", root, key=rsa_key(number=1), days=days, extensions=[usage])
    key = asn1crypto.keys.PrivateKeyInfo.load(authority.private_der)
    stamper = DummyTimeStamper(authority.asn1_certificate, key, fixed_dt=moment)

    def answer(body):
        request = asn1crypto.tsp.TimeStampReq.load(body)
        return asyncio.run(stamper.async_request_tsa_response(request)).dump()

    return service(answer, "application/timestamp-reply")
