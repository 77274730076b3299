from functools import cache

import pytest

from stdcalc.assurance import changes, page_one, signing
from stdcalc.assurance.signatures.keys import KeyFile
from tests import pki
from tests.assurance.office import NAMES, ROLES, Office, one_role_report, render_once, report_of, small_trace


def once_for_the_same_bytes(read):
    known = {}

    def read_once(pdf, *arguments):
        key = (pdf.content, repr(arguments))
        if key not in known:
            known[key] = read(pdf, *arguments)
        return known[key]

    return read_once


SHARED = {
    "pages.render": render_once,
    "changes.StoredPdf": cache(changes.StoredPdf),
    "changes.structure_of": once_for_the_same_bytes(changes.structure_of),
    "changes.pictures_of": once_for_the_same_bytes(changes.pictures_of),
    "page_one.sights": once_for_the_same_bytes(page_one.sights),
}


@pytest.fixture(autouse=True)
def _work_once(monkeypatch):
    """Most tests share a few reports, and need not wait for them again."""
    for name, function in SHARED.items():
        monkeypatch.setattr(f"stdcalc.assurance.{name}", function)


@pytest.fixture(scope="session")
def office(tmp_path_factory):
    folder = tmp_path_factory.mktemp("office")
    root = pki.identity("Test root", days=(-1000, 9000))
    people = [
        pki.identity(NAMES[0], root),
        pki.identity(NAMES[1], root, key=pki.rsa_key()),
        pki.identity(NAMES[2], root),
    ]
    keys = [person.save(folder / f"{role}.p12") for role, person in zip(ROLES, people, strict=True)]
    report = folder / "report.pdf"
    report.write_bytes(report_of(small_trace(ROLES, NAMES)))
    stages = [report.read_bytes()]
    for role, key in zip(ROLES, keys, strict=True):
        signing.sign(report, role, KeyFile(key, pki.PASSPHRASE), signing.Options(strict=True))
        stages.append(report.read_bytes())
    return Office(root, root.save_certificate(folder / "root.pem"), people, keys, stages)


@pytest.fixture
def unsigned(write):
    return write(one_role_report(), "report.pdf")


@pytest.fixture
def verify(cli, office, write):
    def verify_bytes(content, *options):
        return cli("verify", write(content, "checked.pdf"), "--trust", office.trust, *options)

    return verify_bytes


@pytest.fixture
def sign(cli, office, monkeypatch):
    monkeypatch.setenv("STDCALC_KEY_PASSPHRASE", pki.PASSPHRASE)

    def sign_file(path, *options, role="prepared", key=office.keys[0]):
        return cli("sign", path, "--role", role, "--key", key, *options)

    return sign_file
