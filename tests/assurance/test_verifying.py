"""What `verify` says of a signed file, and how it says it."""

import json
import re

import pytest

from stdcalc.assurance.conclusion import conclude
from stdcalc.assurance.signatures.validation import Trust
from stdcalc.assurance.verification import verify as verify_bytes
from tests import pki
from tests.assurance.office import NAMES, drawn_over, last_line, with_attachment_changed


def test_the_last_line_is_one_sentence_with_the_verdict(verify, office):
    sentence = last_line(verify(office.stages[3]))
    assert sentence.startswith("Verified: the report with digest ")
    assert sentence.endswith("the pages match; revocation was not checked; the computed verdict is PASS.")


def test_an_auditor_reads_the_findings_in_the_language_of_the_locale(verify, office, monkeypatch):
    monkeypatch.setenv("LANGUAGE", "uk")
    findings = verify(office.stages[3]).out.partition("\n")[2]
    assert findings.endswith("розрахований висновок — ВІДПОВІДАЄ.\n")
    without_names = re.sub(r"A\. Author|C\. Approver|Test root|UTC|--crl|[0-9a-f]{12}|1e-0.", "", findings)
    assert re.findall("[A-Za-z]+", without_names) == []


def test_json_gives_the_findings_to_programs(verify, office):
    data = json.loads(verify(office.stages[2], "--json").out)
    assert data["verified"] is False
    assert data["status"] == "unsigned"
    assert data["computed"]["verdict"] == "pass"
    assert [finding["role"] for finding in data["findings"] if finding["state"] == "failed"] == ["approved"]
    assert [signature["signer"] for signature in data["signatures"]] == list(NAMES[:2])
    assert [signature["pages_made_again"] for signature in data["signatures"]] == [True, True]


def test_bytes_in_memory_are_verified(office):
    verification = verify_bytes(office.stages[3], Trust([office.root.asn1_certificate]))
    assert conclude(verification, strict=True).status == "verified"


def test_a_changed_byte(verify, office):
    outcome = verify(office.stages[3].replace(b"%PDF-1.7", b"%PDF-1.6"))
    assert outcome.status == 1
    assert "Role prepared: FAILED" in outcome.out
    assert "the signed bytes have been changed" in outcome.out
    assert "has been altered" in last_line(outcome)


def test_a_page_changed_after_signing(verify, office):
    outcome = verify(drawn_over(office.stages[3], b"1 g 50 600 400 100 re f"))
    assert outcome.status == 1
    assert "Pages: FAILED: page 1" in outcome.out
    assert "Changes: FAILED" in outcome.out


def test_a_case_changed_after_signing(verify, office):
    outcome = verify(with_attachment_changed(office.stages[3], "case.yaml", b"21 mm", b"22 mm"))
    assert outcome.status == 1
    assert "case.yaml is not the file" in outcome.out
    assert "Changes: FAILED" in outcome.out


def test_bytes_after_the_last_signature(verify, office):
    assert verify(office.stages[3] + b"\n% note\n").status == 1


def test_a_file_cut_back_to_an_earlier_revision(verify, office):
    outcome = verify(office.stages[3][: len(office.stages[2])])
    assert outcome.status == 1
    assert "Role approved: FAILED: still unsigned" in outcome.out
    assert "Role checked: ok" in outcome.out


@pytest.mark.parametrize("is_root_given", [True, False])
def test_an_untrusted_signer_is_not_called_a_forger(is_root_given, cli, office, write, tmp_path):
    other = pki.identity("Test root").save_certificate(tmp_path / "other.pem")
    options = ["--trust", other] if is_root_given else []
    outcome = cli("verify", write(office.stages[3], "report.pdf"), *options)
    assert outcome.status == 1
    assert outcome.out.count(": NOT TRUSTED: ") == 3
    assert outcome.out.count("the signature is intact") == 3
    assert "FAILED" not in outcome.out
    assert "could not be checked" in last_line(outcome)


def test_programs_see_an_untrusted_signer_as_a_failed_finding(cli, office, write):
    data = json.loads(cli("verify", write(office.stages[1], "report.pdf"), "--json").out)
    (finding,) = [finding for finding in data["findings"] if finding["role"] == "prepared"]
    assert finding["state"] == "failed"
    assert finding["code"] == "not-trusted"


@pytest.mark.parametrize(
    ("option", "value", "cause"),
    [
        ("--as-of", "yesterday", "give a date"),
        ("--language", "de", "is not one of"),
        ("--crl", "root", "revocation list"),
    ],
)
def test_a_bad_option(option, value, cause, verify, office):
    outcome = verify(office.stages[3], option, office.trust if value == "root" else value)
    assert outcome.status == 2
    assert cause in outcome.err
