"""Throw-away certificates, and a time-stamp service on the loopback address."""

import asyncio
import datetime
import http.server
import threading
from contextlib import contextmanager
from dataclasses import dataclass

import asn1crypto.keys
import asn1crypto.tsp
import asn1crypto.x509
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from cryptography.hazmat.primitives.serialization import pkcs12
from pyhanko.sign.timestamps import DummyTimeStamper

PASSPHRASE = "пароль 1"
DER, PEM = serialization.Encoding.DER, serialization.Encoding.PEM


@dataclass
class Identity:
    key: object
    certificate: x509.Certificate

    def save(self, path):
        encryption = serialization.BestAvailableEncryption(PASSPHRASE.encode())
        path.write_bytes(pkcs12.serialize_key_and_certificates(b"key", self.key, self.certificate, None, encryption))
        return path

    def save_certificate(self, path):
        path.write_bytes(self.certificate.public_bytes(PEM))
        return path


def identity(name, issuer=None, *, use_rsa=False, days=(-10, 30), stamps_time=False):
    key = rsa.generate_private_key(65537, 2048) if use_rsa else ec.generate_private_key(ec.SECP256R1())
    subject, now = x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, name)]), datetime.datetime.now(datetime.UTC)
    start, end = (now + datetime.timedelta(days=offset) for offset in days)
    root = issuer is None
    builder = (
        x509.CertificateBuilder(
            issuer.certificate.subject if issuer else subject, subject, key.public_key(), x509.random_serial_number()
        )
        .not_valid_before(start)
        .not_valid_after(end)
        .add_extension(x509.BasicConstraints(root, None), critical=True)
        .add_extension(x509.KeyUsage(not root, not root, False, False, False, root, root, False, False), critical=True)
    )
    if stamps_time:
        builder = builder.add_extension(x509.ExtendedKeyUsage([x509.ExtendedKeyUsageOID.TIME_STAMPING]), critical=True)
    return Identity(key, builder.sign(issuer.key if issuer else key, hashes.SHA256()))


@contextmanager
def time_stamp_service(root, moment=None):
    authority = identity("Test time stamps", root, use_rsa=True, stamps_time=True)
    private = authority.key.private_bytes(DER, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
    certificate = asn1crypto.x509.Certificate.load(authority.certificate.public_bytes(DER))
    stamper = DummyTimeStamper(certificate, asn1crypto.keys.PrivateKeyInfo.load(private), fixed_dt=moment)

    class Handler(http.server.BaseHTTPRequestHandler):
        def do_POST(self):
            request = asn1crypto.tsp.TimeStampReq.load(self.rfile.read(int(self.headers["Content-Length"])))
            reply = asyncio.run(stamper.async_request_tsa_response(request)).dump()
            self.send_response(200)
            self.send_header("Content-Type", "application/timestamp-reply")
            self.send_header("Content-Length", str(len(reply)))
            self.end_headers()
            self.wfile.write(reply)

        def log_message(self, *_):
            pass

    with http.server.HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}/"
        finally:
            server.shutdown()
