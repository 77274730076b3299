"""What `sign` does, warns of and refuses."""

import io
import unicodedata

import pypdf
import pytest

import stdcalc
from stdcalc.assurance.signatures.certificates import same_person
from stdcalc.assurance.signatures.record import PageRecord
from stdcalc.assurance.signatures.stamp import Stamp
from stdcalc.pdf.box import Box
from tests import pki
from tests.assurance.office import NAMES, ROLES, last_line, one_role_report, report_of, small_trace
from tests.support import calculate


def test_three_roles_sign_in_turn_and_all_stay_valid(verify, office):
    outcome = verify(office.stages[3], "--strict")
    assert outcome.status == 0
    assert outcome.out.count("valid and trusted") == 3
    for expected in ("Calculation: ok", "Pages: ok", "Changes: ok", *NAMES):
        assert expected in outcome.out


def test_a_signature_is_pades(office):
    assert b"/ETSI.CAdES.detached" in office.stages[1]


def test_each_stamp_lies_in_its_own_row(office):
    annotations = [each.get_object() for each in pypdf.PdfReader(io.BytesIO(office.stages[3])).pages[0]["/Annots"]]
    widgets = [each for each in annotations if "/T" in each]
    assert [widget["/T"] for widget in widgets] == list(ROLES)
    assert widgets[0]["/Rect"][1] >= widgets[1]["/Rect"][3] > widgets[1]["/Rect"][1] >= widgets[2]["/Rect"][3]


def stamp_lines(width, height, *, made_again=True, template=""):
    record = PageRecord("0.2.0", made_again, template)
    stamp = Stamp("Іваненко Костянтин Володимирович", "Іваненко К. В.", "Test root", pki.day(0), record)
    return stamp.lines(Box(0, 0, width, height), "en")


def test_a_stamp_names_the_template_with_which_the_pages_were_made_again():
    assert stamp_lines(200, 36, template="0123456789abcdef")[-1] == "Pages made again, template 01234567"


def test_a_stamp_says_that_the_pages_were_not_checked():
    assert stamp_lines(200, 36, made_again=False)[-1] == "Pages not checked"


def test_the_cells_of_a_title_block_take_the_surname_the_date_and_the_record():
    first, second = stamp_lines(70.9, 14.2, template="0123456789abcdef")
    assert first.split() == ["Іваненко", f"{pki.day(0):%Y-%m-%d}"]
    assert second.split() == ["template", "0123", "pages", "✓"]


def test_a_framed_report_is_signed_three_times_and_verifies(sign, verify, office, write):
    report = write(report_of(small_trace(ROLES, NAMES, document={"layout": "eskd"}, language="uk")), "report.pdf")
    for role, key in zip(("Розроб.", "Перев.", "Затв."), office.keys, strict=True):
        assert sign(report, "--strict", role=role, key=key).status == 0
    assert verify(report.read_bytes(), "--strict").status == 0


def test_a_narrow_field_takes_the_surname_the_date_and_a_mark():
    assert stamp_lines(42.5, 14.2) == ["Іваненко", f"{pki.day(0):%Y-%m-%d} ✓"]


@pytest.mark.parametrize("form", ["NFC", "NFD"])
def test_a_table_may_be_named_in_any_script_and_normal_form(form, sign, verify, write):
    name = unicodedata.normalize(form, "дані-й.csv")
    write("x [mm]\n1\n2\n", name)
    case = f"procedure: worksheet\ninputs: {{t: {{table: {name}}}}}\nsteps: [{{name: y, formula: sum(t.x)}}]\n"
    trace = stdcalc.calculate(write(case + "document: {signoff: [{role: prepared}]}"))
    report = write(report_of(trace), "report.pdf")
    assert sign(report).status == 0
    assert verify(report.read_bytes(), "--strict").status == 0


def test_a_role_of_the_office_is_found_in_any_letter_case(sign, verify, write):
    report = write(report_of(small_trace(["Головний конструктор"])), "report.pdf")
    assert sign(report, role="головний конструктор").status == 0
    assert verify(report.read_bytes()).status == 0


def test_the_approver_who_signs_first_is_warned(sign, office, write):
    outcome = sign(write(office.stages[0], "report.pdf"), role="approved", key=office.keys[2])
    assert outcome.status == 0
    assert "approved signed out of turn, before prepared, checked" in outcome.out


def test_signing_out_of_turn_fails_a_strict_verification_only(sign, verify, office, write):
    report = write(office.stages[1], "report.pdf")
    sign(report, role="approved", key=office.keys[2])
    sign(report, role="checked", key=office.keys[1])
    lenient = verify(report.read_bytes())
    assert lenient.status == 0
    assert "the roles signed out of turn" in last_line(lenient)
    assert verify(report.read_bytes(), "--strict").status == 1


def test_one_key_in_two_roles_and_a_wrong_name_are_warned_of(sign, verify, office, write):
    report = write(office.stages[2], "report.pdf")
    warned = sign(report, role="Затвердив")
    assert "is not the name printed for this role" in warned.out
    assert "one key signed in several roles: prepared, approved" in warned.out
    lenient = verify(report.read_bytes())
    assert lenient.status == 0
    assert "one signer holds several roles; a signer is not the person named" in last_line(lenient)
    assert verify(report.read_bytes(), "--strict").status == 1


@pytest.mark.parametrize(("stage", "role", "key"), [(0, "approved", 2), (1, "checked", 0)])
def test_strict_signing_refuses_what_it_would_warn_of(stage, role, key, sign, office, write):
    report = write(office.stages[stage], "report.pdf")
    assert sign(report, "--strict", role=role, key=office.keys[key]).status == 1
    assert report.read_bytes() == office.stages[stage]


def weak_key(root, path):
    return pki.identity("A. Author", root, key=pki.rsa_key(1024)).save(path)


def weak_authority(root, path):
    authority = pki.identity("Branch", root, key=pki.rsa_key(1024), is_authority=True)
    return pki.identity("A. Author", authority).save(path, [authority])


def sha1_certificate(root, path):
    authority = pki.identity("Branch", root, key=pki.rsa_key(), is_authority=True)
    return pki.signed_with_sha1(pki.identity("A. Author", authority), authority).save(path, [authority])


def missing_link(root, path):
    authority = pki.identity("Branch", root, is_authority=True)
    return pki.identity("A. Author", authority).save(path, [root])


def false_link(root, path):
    return pki.identity("A. Author", pki.identity("Test root")).save(path, [root])


def expired(root, path):
    return pki.identity("A. Author", root, days=(-9, -1)).save(path)


@pytest.mark.parametrize(
    ("make_key", "cause"),
    [
        (weak_key, "has 1024 bits"),
        (weak_authority, "'Branch' has 1024 bits"),
        (sha1_certificate, "signed with SHA-1"),
        (missing_link, "lacks the certificate of 'Branch'"),
        (false_link, "would not verify"),
        (expired, "expired on"),
    ],
)
def test_a_key_whose_signature_would_not_verify_is_refused(make_key, cause, sign, office, unsigned, tmp_path):
    outcome = sign(unsigned, key=make_key(office.root, tmp_path / "key.p12"))
    assert outcome.status == 2
    assert cause in outcome.err
    assert unsigned.read_bytes() == one_role_report()


def test_a_missing_link_shows_against_the_trust_root(sign, office, unsigned, tmp_path):
    authority = pki.identity("Branch", office.root, is_authority=True)
    key = pki.identity("A. Author", authority).save(tmp_path / "key.p12")
    assert "lacks the certificate of 'Branch'" in sign(unsigned, "--trust", office.trust, key=key).err


def test_a_chain_that_cannot_be_checked_is_warned_of(sign, unsigned):
    assert "without the certificate of 'Test root'" in sign(unsigned).out


def test_a_whole_chain_travels_in_the_signature(sign, verify, office, unsigned, tmp_path):
    authority = pki.identity("Branch", office.root, is_authority=True)
    assert sign(unsigned, key=pki.identity("A. Author", authority).save(tmp_path / "key.p12", [authority])).status == 0
    assert verify(unsigned.read_bytes(), "--strict").status == 0


@pytest.mark.parametrize(("role", "cause"), [("prepared", "already signed"), ("boss", "no role")])
def test_a_role_that_cannot_be_signed(role, cause, sign, office, write):
    outcome = sign(write(office.stages[1], "report.pdf"), role=role)
    assert outcome.status == 2
    assert cause in outcome.err


def test_without_a_role_the_roles_of_the_report_are_listed(cli, office, write):
    outcome = cli("sign", write(office.stages[1], "report.pdf"), "--key", office.keys[1])
    assert outcome.status == 2
    assert "the report has these: prepared (already signed), checked, approved" in outcome.err


def test_a_wrong_passphrase(sign, unsigned, monkeypatch):
    monkeypatch.setenv("STDCALC_KEY_PASSPHRASE", "wrong")
    assert "passphrase is wrong" in sign(unsigned).err


def test_a_time_stamp_service_that_fails_leaves_the_file_as_it_was(sign, unsigned):
    with pki.service(lambda _: b"no stamp", "text/plain") as url:
        outcome = sign(unsigned, "--timestamp-url", url)
    assert "time-stamp service" in outcome.err
    assert unsigned.read_bytes() == one_role_report()


def test_an_interruption_leaves_the_file_as_it_was(sign, unsigned, tmp_path, monkeypatch):
    def interrupt(_):
        raise KeyboardInterrupt

    monkeypatch.setattr("os.fsync", interrupt)
    assert sign(unsigned).status == 130
    assert unsigned.read_bytes() == one_role_report()
    assert list(tmp_path.glob(".*")) == []


def test_a_signed_report_is_not_written_over(office, write):
    with pytest.raises(stdcalc.StdcalcError, match="is signed"):
        stdcalc.write_report(small_trace(), write(office.stages[1], "report.pdf"))


@pytest.mark.parametrize(
    ("printed", "certified", "same"),
    [
        ("A. Author", "Author Alice", True),
        ("Іваненко І. П.", "ІВАНЕНКО Іван Петрович", True),
        ("A. Author", "B. Author", False),
        ("A. B.", "Al Bo", False),
    ],
)
def test_names_match_by_words_and_initials(printed, certified, same):
    assert same_person(printed, certified) == same


def test_a_waiver_is_named_to_the_signer_and_to_the_auditor(sign, verify, write):
    bore = {"nominal": "25 mm", "scatter": "uniform", "min": "0 mm", "max": "1 mm"}
    trace = calculate(
        "worksheet",
        {"bore": bore},
        steps=[{"name": "y", "formula": "2*bore"}],
        require={"y": "<= 51 mm"},
        simulation={"trials": 2000},
        accept={"scatter-misses": "parts are sorted"},
        document={"signoff": [{"role": "prepared"}]},
    )
    report = write(report_of(trace), "report.pdf")
    assert "PASS, with a waiver of scatter-misses" in sign(report).out
    assert last_line(verify(report.read_bytes())).endswith("PASS, with a waiver of scatter-misses.")


def test_a_stamp_carries_its_font_as_pdf_a_demands(office):
    annotations = pypdf.PdfReader(io.BytesIO(office.stages[1])).pages[0]["/Annots"]
    field = next(each for each in annotations if each.get_object().get("/T") == "prepared")
    (font,) = field["/AP"]["/N"]["/Resources"]["/Font"].values()
    assert "/FontFile2" in font["/DescendantFonts"][0]["/FontDescriptor"]
