"""Signatures made by other programs and by tokens, and ours as another program reads them."""

import io
import shutil
import subprocess
from pathlib import Path

import pytest
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.sign import fields, signers, timestamps
from pyhanko_certvalidator import ValidationContext

from stdcalc.assurance.signatures.long_term import with_validation_data
from stdcalc.assurance.signatures.revocation import RevocationData
from tests import pki
from tests.assurance.office import drawn_over, one_role_report, with_attachment_changed

SOFT_HSM = Path("/usr/lib/softhsm/libsofthsm2.so")


def run(*command):
    if shutil.which(command[0]) is None:
        pytest.skip(f"{command[0]} is not installed")
    return subprocess.run(list(map(str, command)), check=True, capture_output=True, encoding="utf-8").stdout


def signed_by_pyhanko(content, person, field, new_field=None, timestamper=None, **options):
    metadata = signers.PdfSignatureMetadata(field_name=field, **options)
    writer = IncrementalPdfFileWriter(io.BytesIO(content))
    return signers.sign_pdf(writer, metadata, person.signer(), timestamper, new_field_spec=new_field).getvalue()


@pytest.fixture
def signed_by_pdfsig(office, tmp_path):
    """The office's report, with poppler as the checker's program."""
    database = f"sql:{tmp_path}"
    run("certutil", "-N", "-d", database, "--empty-password")
    key = office.people[1].save(tmp_path / "key.p12", passphrase="plain")
    run("pk12util", "-i", key, "-d", database, "-W", "plain")
    (tmp_path / "before.pdf").write_bytes(office.stages[1])
    run("pdfsig", "-nssdir", database, "-sign", "checked", "-nick", "key", tmp_path / "before.pdf", tmp_path / "r.pdf")
    return tmp_path / "r.pdf"


def test_pdfsig_finds_our_signatures_valid(office, write):
    lines = run("pdfsig", "-nocert", write(office.stages[3], "report.pdf"))
    assert lines.count("Signature is Valid.") == 3
    assert lines.count("Total document signed") == 1


def test_pdfsig_may_sign_between_two_of_our_signatures(signed_by_pdfsig, sign, verify, office):
    assert sign(signed_by_pdfsig, "--strict", role="approved", key=office.keys[2]).status == 0
    assert verify(signed_by_pdfsig.read_bytes(), "--strict").status == 0


@pytest.mark.parametrize("certify", [False, True])
def test_pyhanko_may_sign_in_our_field(certify, verify, office):
    signed = signed_by_pyhanko(one_role_report(), office.people[0], "prepared", certify=certify)
    assert verify(signed, "--strict").status == 0


@pytest.fixture(scope="module")
def archived(office):
    """The approver's signature is PAdES B-LTA, made by pyHanko alone."""
    context = ValidationContext([office.root.asn1_certificate], crls=[pki.revocation_list(office.root)])
    with pki.time_stamp_service(office.root) as url:
        return signed_by_pyhanko(
            office.stages[2],
            office.people[2],
            "approved",
            timestamper=timestamps.HTTPTimeStamper(url),
            subfilter=fields.SigSeedSubFilter.PADES,
            validation_context=context,
            embed_validation_info=True,
            use_pades_lta=True,
        )


def test_validation_data_and_a_document_time_stamp_are_no_tampering(verify, archived):
    outcome = verify(archived, "--strict")
    assert outcome.status == 0
    assert "Time stamps: ok" in outcome.out
    assert "Revocation: ok" in outcome.out


def test_a_page_changed_in_an_archived_report_still_fails(verify, archived):
    assert "Changes: FAILED" in verify(drawn_over(archived, b"0 g 9 9 5 5 re f")).out


def test_an_attachment_changed_before_another_programs_signature_still_fails(verify, office):
    changed = with_attachment_changed(office.stages[2], "rendering.json", b'"tools"', b' "tools"')
    assert "Changes: FAILED" in verify(signed_by_pyhanko(changed, office.people[2], "approved")).out


def test_an_archives_invisible_seal_is_no_tampering(verify, office):
    outcome = verify(signed_by_pyhanko(office.stages[3], pki.identity("Archive", office.root), "seal"), "--strict")
    assert outcome.status == 0
    assert "'seal' is no role of this report" in outcome.out


def test_a_further_signature_that_shows_on_a_page_changes_it(verify, office):
    field = fields.SigFieldSpec("seal", box=(50, 20, 200, 60))
    assert "Changes: FAILED" in verify(signed_by_pyhanko(office.stages[3], office.people[0], "seal", field)).out


def test_an_embedded_revocation_fails(verify, office):
    data = RevocationData(responses=(pki.ocsp_response(office.root, office.people[0], is_revoked=True),))
    assert "Revocation: FAILED" in verify(with_validation_data(office.stages[3], [], data)).out


def test_an_embedded_revocation_by_a_stranger_does_not(verify, office):
    response = pki.ocsp_response(office.root, office.people[0], is_revoked=True, signed_by=office.people[2])
    assert verify(with_validation_data(office.stages[3], [], RevocationData(responses=(response,)))).status == 0


@pytest.fixture(scope="module")
def token(office, tmp_path_factory):
    """A SoftHSM token in a folder of its own, with an ECDSA key `author` and an RSA key `checker`."""
    pkcs11 = pytest.importorskip("pkcs11")
    from pkcs11.util.x509 import decode_x509_certificate

    folder = tmp_path_factory.mktemp("token")
    (folder / "softhsm2.conf").write_text(f"directories.tokendir = {folder}\n")
    people = {"author": office.people[0], "checker": office.people[1]}
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SOFTHSM2_CONF", str(folder / "softhsm2.conf"))
        run("softhsm2-util", "--init-token", "--free", "--label", "office", "--pin", "1234", "--so-pin", "5678")
        for label, person in people.items():
            (folder / "key.pem").write_bytes(person.private_pem)
            names = ("--token", "office", "--label", label, "--id", label.encode().hex())
            run("softhsm2-util", "--import", folder / "key.pem", *names, "--pin", "1234")
        with pkcs11.lib(str(SOFT_HSM)).get_token(token_label="office").open(user_pin="1234", rw=True) as session:
            for label, person in people.items():
                attribute = pkcs11.Attribute
                names = {attribute.LABEL: label, attribute.ID: label.encode(), attribute.TOKEN: True}
                session.create_object(decode_x509_certificate(person.asn1_certificate.dump()) | names)
        yield SOFT_HSM


@pytest.fixture
def sign_with_token(cli, token, write, monkeypatch):
    def sign(*options, pin="1234"):
        monkeypatch.setenv("STDCALC_KEY_PASSPHRASE", pin)
        return cli("sign", write(one_role_report(), "report.pdf"), "--role", "prepared", "--pkcs11", token, *options)

    return sign


@pytest.mark.parametrize("label", ["author", "checker"])
def test_a_token_signs(label, sign_with_token, verify, tmp_path):
    assert sign_with_token("--key", label).status == 0
    assert verify((tmp_path / "report.pdf").read_bytes(), "--strict").status == 0


def test_a_token_with_several_keys_lists_them(sign_with_token):
    assert "'checker'" in sign_with_token().err


def test_an_unknown_token_is_not_given_the_pin(sign_with_token):
    assert "name one of these tokens with --token: 'office'" in sign_with_token("--token", "other").err


def test_a_wrong_pin(sign_with_token):
    assert "the PIN is wrong" in sign_with_token("--key", "author", pin="4321").err


def test_a_file_that_is_no_driver(sign, office, write):
    pytest.importorskip("pkcs11")
    outcome = sign(write(one_role_report(), "report.pdf"), "--pkcs11", office.trust)
    assert "not a PKCS#11 driver" in outcome.err
