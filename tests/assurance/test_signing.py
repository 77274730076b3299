import dataclasses
import datetime
import io
from types import SimpleNamespace

import pypdf
import pytest
from pyhanko.pdf_utils import generic
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter

import stdcalc
from stdcalc.assurance import signing
from stdcalc.assurance.keys import load_signer, same_person
from stdcalc.messages import Text
from stdcalc.models.life_laws import DM
from tests import pki
from tests.support import calculate, shipped_case

ROLES = ("prepared", "checked", "approved")
NAMES = ("A. Author", "Ґанна Їжак-Євенко", "C. Approver")


def small_trace(signoff=({"role": "prepared"},)):
    steps = [{"name": "y", "formula": "2*x"}]
    return calculate("worksheet", {"x": "21 mm"}, steps=steps, document={"signoff": list(signoff)})


@pytest.fixture(scope="module")
def office(tmp_path_factory):
    """Keys, and one report at each stage of its signing."""
    folder, root = tmp_path_factory.mktemp("office"), pki.identity("Test root")
    keys = [
        pki.identity(name, root, use_rsa=index == 1).save(folder / f"{index}.p12") for index, name in enumerate(NAMES)
    ]
    report = folder / "report.pdf"
    stdcalc.write_report(
        small_trace({"role": role, "name": name} for role, name in zip(ROLES, NAMES, strict=True)), report
    )
    stages = [report.read_bytes()]
    for role, key in zip(ROLES, keys, strict=True):
        assert signing.sign(report, role, key, pki.PASSPHRASE, None, None).warnings == []
        stages.append(report.read_bytes())
    return SimpleNamespace(root=root, trust=root.save_certificate(folder / "root.pem"), keys=keys, stages=stages)


@pytest.fixture
def verify(cli, office, write):
    return lambda content, *more: cli("verify", write(content, "checked.pdf"), "--trust", office.trust, *more)


@pytest.fixture
def sign(cli, office, monkeypatch):
    monkeypatch.setenv("STDCALC_KEY_PASSPHRASE", pki.PASSPHRASE)
    return lambda path, role="prepared", key=office.keys[0], *more: cli(
        "sign", path, "--role", role, "--key", key, *more
    )


def updated(content, change):
    """The PDF with one more revision."""
    writer = IncrementalPdfFileWriter(io.BytesIO(content))
    change(writer)
    writer.write(output := io.BytesIO())
    return output.getvalue()


def overlay(writer):
    writer.add_stream_to_page(0, writer.add_object(generic.StreamObject(stream_data=b"1 g 50 600 400 100 re f")))


def swap_case(writer):
    names = writer.root["/Names"]["/EmbeddedFiles"]["/Names"]
    files = names[list(names).index("case.yaml") + 1].get_object()["/EF"]
    changed = files["/F"].data.replace(b"21 mm", b"22 mm")
    files[generic.pdf_name("/F")] = writer.add_object(generic.StreamObject(stream_data=changed))
    writer.update_container(files)


def test_three_roles_sign_in_turn_and_all_stay_valid(verify, office):
    outcome = verify(office.stages[3])
    assert (outcome.status, outcome.out.count("valid and trusted")) == (0, 3)
    assert all(text in outcome.out for text in ("Calculation: ok", "Pages: ok", "Changes: ok", "Verified:", *NAMES))
    assert b"/ETSI.CAdES.detached" in office.stages[3]


def test_each_stamp_lies_in_its_own_row(office):
    widgets = [
        annotation.get_object() for annotation in pypdf.PdfReader(io.BytesIO(office.stages[3])).pages[0]["/Annots"]
    ]
    assert [widget["/T"] for widget in widgets] == list(ROLES)
    assert widgets[0]["/Rect"][1] >= widgets[1]["/Rect"][3] > widgets[1]["/Rect"][1] >= widgets[2]["/Rect"][3]


def test_a_changed_byte(verify, office):
    outcome = verify(office.stages[3].replace(b"%PDF-1.7", b"%PDF-1.6"))
    assert (outcome.status, "the signed bytes have been changed" in outcome.out) == (1, True)


@pytest.mark.parametrize(
    ("change", "finding"), [(overlay, "Pages: FAILED: page 1"), (swap_case, "case.yaml is not the file")]
)
def test_a_change_after_signing(change, finding, verify, office):
    outcome = verify(updated(office.stages[3], change))
    assert (outcome.status, finding in outcome.out, "Changes: FAILED" in outcome.out) == (1, True, True)


def test_bytes_after_the_last_signature(verify, office):
    assert verify(office.stages[3] + b"\n% note\n").status == 1


def test_a_file_cut_back_to_an_earlier_revision(verify, office):
    outcome = verify(office.stages[3][: len(office.stages[2])])
    assert (
        outcome.status,
        "Role approved: FAILED: still unsigned" in outcome.out,
        "Role checked: ok" in outcome.out,
    ) == (1, True, True)


def test_an_untrusted_signer(cli, office, write, tmp_path):
    other = pki.identity("Test root").save_certificate(tmp_path / "other.pem")
    for trust in (["--trust", other], []):
        outcome = cli("verify", write(office.stages[3], "r.pdf"), *trust)
        assert (outcome.status, outcome.out.count("not trusted"), "Changes: ok" in outcome.out) == (1, 3, True)


def test_a_foreign_pdf(verify):
    writer = pypdf.PdfWriter()
    writer.add_blank_page(100, 100)
    writer.write(stream := io.BytesIO())
    outcome = verify(stream.getvalue())
    assert (outcome.status, "not a stdcalc report" in outcome.err) == (2, True)


def edited_value(trace):
    return dataclasses.replace(trace, steps=(dataclasses.replace(trace.steps[0], value=42.0001),))


def edited_answer(trace):
    return dataclasses.replace(trace, answer=Text.of("y is 52 mm."))


def edited_answer_of_another_version(trace):
    return dataclasses.replace(edited_answer(trace), stdcalc="0.0.1")


def edited_tail(trace):
    return dataclasses.replace(trace, steps=(dataclasses.replace(trace.steps[0], tail=-9.0),))


def edited_print_of_another_version(trace):
    step = dataclasses.replace(trace.steps[0], shown=Text.of("52 mm"))
    return dataclasses.replace(trace, steps=(step,), stdcalc="0.0.1")


def answer_of_another_version_without_numbers(trace):
    return dataclasses.replace(trace, answer=Text.of("All is well."), stdcalc="0.0.1")


@pytest.mark.parametrize(
    "edit",
    [
        edited_value,
        edited_tail,
        edited_answer,
        edited_answer_of_another_version,
        edited_print_of_another_version,
        answer_of_another_version_without_numbers,
        overlay,
    ],
)
def test_a_number_edited_before_signing(edit, sign, verify, office, tmp_path):
    report = tmp_path / "r.pdf"
    stdcalc.write_report(small_trace() if edit is overlay else edit(small_trace()), report)
    forged = updated(report.read_bytes(), overlay) if edit is overlay else report.read_bytes()
    report.write_bytes(forged)
    assert (sign(report).status, report.read_bytes()) == (1, forged)
    outcome = verify(
        signing._with_signature(forged, "prepared", "", load_signer(office.keys[0], pki.PASSPHRASE), "en", None)
    )
    assert (outcome.status, "Role prepared: ok" in outcome.out) == (1, True)


def test_another_versions_value_is_named_with_both_versions(verify, monkeypatch, tmp_path):
    with monkeypatch.context() as patch:
        patch.setattr("stdcalc.engine.runner.__version__", "0.0.1")
        patch.setattr(DM, "mean_residual_life", lambda _, age: age * 0 + 8575)
        stdcalc.write_report(stdcalc.calculate(shipped_case("valve-residual-life")), tmp_path / "old.pdf")
    message = (
        "mean_residual_life: the report (stdcalc 0.0.1) has 8575 cycles; "
        f"stdcalc {stdcalc.__version__} computes 9377.658"
    )
    assert message in verify((tmp_path / "old.pdf").read_bytes()).out.replace("\u00a0", " ")


def test_an_attached_case_cannot_name_a_file_outside_the_pdf(verify, write, tmp_path):
    trace = calculate("life-data", {"records": write("time [h]\n1\n2\n4\n", "secret.csv")})
    stdcalc.write_report(dataclasses.replace(trace, files=trace.files[:1]), tmp_path / "r.pdf")
    assert "not among the attachments" in verify((tmp_path / "r.pdf").read_bytes()).out


def test_pages_of_a_template_are_checked_only_with_the_verifiers_copy(verify, write, tmp_path):
    folder = write("h1 { color: red }", "house/custom.css").parent
    stdcalc.write_report(small_trace(), tmp_path / "r.pdf", template=folder)
    content = (tmp_path / "r.pdf").read_bytes()
    assert "Pages: not checked: the report was made with an organisation's template" in verify(content).out
    assert "Pages: ok" in verify(content, "--template", folder).out


def test_naming_a_template_does_not_excuse_pages_without_the_answer(verify, write, tmp_path):
    folder = write(".answer { display: none }", "house/custom.css").parent
    stdcalc.write_report(small_trace(), tmp_path / "r.pdf", template=folder)
    assert "Pages: FAILED: the trace's answer is not on the pages" in verify((tmp_path / "r.pdf").read_bytes()).out


def test_one_key_in_two_roles_and_a_wrong_name_are_reported(sign, verify, office, write):
    report = write(office.stages[1], "r.pdf")
    assert "is not the name printed for this role" in sign(report, "Перевірив").out
    outcome = verify(report.read_bytes())
    assert (
        "one key signed in several roles: prepared, checked" in outcome.out,
        "Role checked: warning" in outcome.out,
    ) == (True, True)


@pytest.mark.parametrize(
    "cause", ["already signed", "no role", "passphrase is wrong", "expired", "time-stamp service", "interrupted"]
)
def test_a_refusal_or_an_interruption_leaves_the_file_as_it_was(cause, sign, office, write, tmp_path, monkeypatch):
    report, arguments = write(office.stages[1], "r.pdf"), ["checked", office.keys[1]]
    if cause in ("already signed", "no role"):
        arguments[0] = "prepared" if cause == "already signed" else "boss"
    elif cause == "passphrase is wrong":
        monkeypatch.setenv("STDCALC_KEY_PASSPHRASE", "wrong")
    elif cause == "expired":
        arguments[1] = pki.identity("Old", office.root, days=(-9, -1)).save(tmp_path / "old.p12")
    elif cause == "time-stamp service":
        with pki.time_stamp_service(office.root) as url:
            arguments += ["--timestamp-url", url]
    else:
        monkeypatch.setattr("os.fsync", lambda _: (_ for _ in ()).throw(KeyboardInterrupt))
    outcome = sign(report, *arguments)
    assert (outcome.status == 130) if cause == "interrupted" else (outcome.status, cause in outcome.err) == (2, True)
    assert (report.read_bytes(), list(tmp_path.glob(".*"))) == (office.stages[1], [])


def test_a_time_stamp_keeps_a_signature_valid_after_the_certificate_expires(verify, office, tmp_path):
    stdcalc.write_report(small_trace(), tmp_path / "r.pdf")
    expired = pki.identity("Old", office.root, days=(-9, -1)).save(tmp_path / "old.p12")
    signer = signing.signers.SimpleSigner.load_pkcs12(expired, passphrase=pki.PASSPHRASE.encode())
    with pki.time_stamp_service(office.root, datetime.datetime.now(datetime.UTC) - datetime.timedelta(days=5)) as url:
        stamped, plain = (
            signing._with_signature((tmp_path / "r.pdf").read_bytes(), "prepared", "", signer, "en", each)
            for each in (url, None)
        )
    assert (verify(stamped).status, "the certificate expired" in verify(plain).out) == (0, True)


def test_signing_with_a_time_stamp(sign, verify, office, tmp_path):
    stdcalc.write_report(small_trace([{"role": "Головний конструктор"}]), report := tmp_path / "r.pdf")
    with pki.time_stamp_service(office.root) as url:
        assert sign(report, "головний конструктор", office.keys[1], "--timestamp-url", url).status == 0
    outcome = verify(report.read_bytes())
    assert (outcome.status, "trusted time stamp" in outcome.out) == (0, True)


def test_a_signed_report_is_not_written_over(office, write):
    with pytest.raises(stdcalc.StdcalcError, match="is signed"):
        stdcalc.write_report(small_trace(), write(office.stages[1], "r.pdf"))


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
