"""Revocation, time stamps and their renewal, and questions about the past."""

import pytest
from cryptography import x509

from stdcalc.assurance.signatures.revocation import RevocationData, standing_of
from tests import pki
from tests.assurance.office import last_line, one_role_report, signed_blindly

LIST_TYPE = "application/pkix-crl"
OCSP_TYPE = "application/ocsp-response"


def as_of(offset):
    return ("--as-of", f"{pki.day(offset):%Y-%m-%d}")


def stamped_on(offset, person, root):
    with pki.time_stamp_service(root, pki.day(offset)) as url:
        return signed_blindly(one_role_report(), person, url=url)


def test_signing_with_a_time_stamp(sign, verify, office, unsigned):
    with pki.time_stamp_service(office.root) as url:
        assert sign(unsigned, "--timestamp-url", url).status == 0
    outcome = verify(unsigned.read_bytes(), "--strict")
    assert outcome.status == 0
    assert "trusted time stamp" in outcome.out


def test_a_time_stamp_keeps_a_signature_valid_after_the_certificate_expires(verify, office):
    person = pki.identity("Old", office.root, days=(-9, -1))
    assert verify(stamped_on(-5, person, office.root)).status == 0
    assert "the certificate expired" in verify(signed_blindly(one_role_report(), person)).out


def test_a_time_stamp_of_an_unknown_authority_proves_nothing_and_spoils_nothing(verify, office):
    stranger = pki.identity("Other root")
    assert verify(stamped_on(-5, office.people[0], stranger), "--strict").status == 0
    assert verify(stamped_on(-5, pki.identity("Old", office.root, days=(-9, -1)), stranger)).status == 1


def test_as_of_judges_the_certificates_on_that_day(verify, office):
    outcome = verify(office.stages[3], *as_of(20))
    assert outcome.status == 0
    assert f"judged as of {pki.day(20):%Y-%m-%d}" in last_line(outcome)
    assert "the certificate expired" in verify(office.stages[3], *as_of(40)).out


def test_as_of_a_day_before_the_signing(verify, office):
    outcome = verify(office.stages[3], *as_of(-2))
    assert outcome.status == 1
    assert "the signature was made after" in outcome.out


def test_a_revoked_key_fails_without_strict(verify, office, write):
    revoked = write(pki.revocation_list(office.root, [office.people[1]]), "list.crl")
    outcome = verify(office.stages[3], "--crl", revoked)
    assert outcome.status == 1
    assert "Role checked: FAILED" in outcome.out
    assert "certificate is revoked" in last_line(outcome)


def test_a_list_without_the_signers_clears_them(verify, office, write):
    assert "Revocation: ok" in verify(office.stages[3], "--crl", write(pki.revocation_list(office.root), "l.crl")).out


def test_an_outdated_list_clears_nobody(verify, office, write):
    outdated = write(pki.revocation_list(office.root, issued_on_day=-9), "list.crl")
    assert "Revocation: not checked" in verify(office.stages[3], "--crl", outdated).out


@pytest.mark.parametrize(
    ("scope", "clears"),
    [
        ({"only_people": True}, True),
        ({"url": "http://127.0.0.1/own.crl"}, True),
        ({"only_authorities": True}, False),
        ({"url": "http://127.0.0.1/other.crl"}, False),
        ({"only_reasons": frozenset([x509.ReasonFlags.superseded])}, False),
    ],
)
def test_a_partial_list_clears_only_those_whom_it_would_name(scope, clears):
    root = pki.identity("Test root")
    person = pki.identity("A. Author", root, extensions=[pki.list_address("http://127.0.0.1/own.crl")])
    data = RevocationData(lists=(pki.revocation_list(root, scope=pki.list_scope(**scope)),))
    standing = standing_of([person.asn1_certificate, root.asn1_certificate], data, pki.day(0))
    assert standing.unknown == (() if clears else ("A. Author",))


def test_a_list_that_the_issuer_did_not_sign_revokes_nobody(verify, office, write):
    forged = write(pki.revocation_list(pki.identity("Test root"), office.people), "list.crl")
    assert verify(office.stages[3], "--crl", forged).status == 0


@pytest.mark.parametrize(("signed_on_day", "status"), [(-5, 0), (-1, 1)])
def test_a_time_stamp_decides_whether_a_signature_precedes_the_revocation(signed_on_day, status, verify, office, write):
    revoked = write(pki.revocation_list(office.root, [office.people[0]], on_day=-3), "list.crl")
    assert verify(stamped_on(signed_on_day, office.people[0], office.root), "--crl", revoked).status == status


def test_a_revoked_key_does_not_sign(sign, office, unsigned, write):
    outcome = sign(unsigned, "--crl", write(pki.revocation_list(office.root, [office.people[0]]), "list.crl"))
    assert outcome.status == 1
    assert "is revoked" in outcome.err
    assert unsigned.read_bytes() == one_role_report()


def test_long_term_signing_embeds_the_list_that_the_certificate_names(sign, verify, office, unsigned, tmp_path):
    with pki.service(lambda _: pki.revocation_list(office.root), LIST_TYPE) as url:
        key = pki.identity("A. Author", office.root, extensions=[pki.list_address(url)]).save(tmp_path / "key.p12")
        assert sign(unsigned, "--long-term", "--trust", office.trust, key=key).status == 0
    assert "Revocation: ok" in verify(unsigned.read_bytes(), "--strict").out


@pytest.mark.parametrize(("is_revoked", "status"), [(False, 0), (True, 1)])
def test_long_term_signing_asks_the_ocsp_responder(is_revoked, status, sign, verify, office, unsigned, tmp_path):
    usage = x509.ExtendedKeyUsage([x509.ExtendedKeyUsageOID.OCSP_SIGNING])
    responder = pki.identity("Responder", office.root, extensions=[usage])

    def answer(_):
        return pki.ocsp_response(office.root, person, is_revoked=is_revoked, signed_by=responder)

    with pki.service(answer, OCSP_TYPE) as url:
        person = pki.identity("A. Author", office.root, extensions=[pki.ocsp_address(url)])
        outcome = sign(unsigned, "--long-term", "--trust", office.trust, key=person.save(tmp_path / "key.p12"))
    assert outcome.status == status
    assert ("Revocation: ok" in verify(unsigned.read_bytes()).out) != is_revoked


def test_long_term_signing_without_revocation_data_is_refused(sign, office, unsigned):
    assert "no recent revocation data" in sign(unsigned, "--long-term", "--trust", office.trust).err


def test_long_term_signing_without_a_root_is_refused(sign, unsigned):
    assert "name the roots" in sign(unsigned, "--long-term").err


def test_each_renewed_time_stamp_carries_the_signatures_further(cli, verify, office, write):
    report = write(office.stages[3], "report.pdf")
    revocation = write(pki.revocation_list(office.root), "list.crl")
    for last_day in (100, 1000):
        assert verify(report.read_bytes(), *as_of(last_day - 10)).status == 1
        with pki.time_stamp_service(office.root, days=(-1, last_day)) as url:
            outcome = cli("renew", report, "--timestamp-url", url, "--trust", office.trust, "--crl", revocation)
        assert f"renew the stamp before {pki.day(last_day):%Y-%m-%d}" in outcome.out
        assert verify(report.read_bytes(), "--strict", *as_of(last_day - 10)).status == 0


def test_a_changed_report_is_not_renewed(cli, office, write):
    report = write(office.stages[3] + b"\n% note\n", "report.pdf")
    with pki.time_stamp_service(office.root) as url:
        assert cli("renew", report, "--timestamp-url", url, "--trust", office.trust).status == 1
