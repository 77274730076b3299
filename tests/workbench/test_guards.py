"""What the test's own server refuses."""

import pytest

from stdcalc import limits
from stdcalc.workbench.routes import Routes
from tests import pki
from tests.workbench.serving import TUBE, typed

SECRET = "time [h],status\n111,failed\n222,failed\n333,failed\n"


@pytest.fixture
def outside(folder):
    """A folder beside the served one, whose name starts as that one's does."""
    path = folder.with_name(folder.name + "-private")
    path.mkdir()
    (path / "case.yaml").write_text(TUBE)
    (path / "table.csv").write_text(SECRET)
    (path / "logo.svg").write_text("<svg xmlns='http://www.w3.org/2000/svg' width='9' height='9'/>")
    (folder / "door").symlink_to(path)
    for file in path.iterdir():
        (folder / f"link-{file.name}").symlink_to(file)
    return path


def ways_to(outside, file):
    return [f"../{outside.name}/{file}", str(outside / file), f"door/{file}", f"link-{file}"]


def test_it_listens_on_the_loopback_address_only(server):
    assert server.post("words").status == 200
    assert [each.getsockname()[0] for each in server.workbench.servers[0].sockets] == ["127.0.0.1"]


def test_the_printed_address_opens_the_page(server):
    assert server.request("GET", f"/?token={server.workbench.token}").status == 200


@pytest.mark.parametrize("query", ["", "?token=", "?token=wrong", "?token=%D1%97"])
def test_the_page_needs_the_token(server, query):
    answer = server.request("GET", f"/{query}")
    assert answer.status == 401
    assert b"with its token" in answer.content


def test_every_route_needs_the_token(server):
    paths = [route.path for route in Routes(None, None).application().routes if route.path.startswith("/api/")]
    assert "/api/change" in paths
    assert {server.request("POST", path, b"{}").status for path in paths} == {401}


@pytest.mark.parametrize("host", ["example.test", "example.test:{port}", "127.0.0.1", "127.0.0.1.example.test:{port}"])
def test_a_foreign_host_is_refused(server, host):
    assert server.post("words", headers={"Host": host.format(port=server.port)}).status == 403


@pytest.mark.parametrize("origin", ["http://example.test", "null", "http://127.0.0.1:1", "https://127.0.0.1:{port}"])
def test_a_foreign_origin_is_refused(server, origin):
    assert server.post("words", headers={"Origin": origin.format(port=server.port)}).status == 403


def test_the_page_may_run_only_its_own_scripts(server):
    policy = server.request("GET", f"/?token={server.workbench.token}").headers["content-security-policy"]
    assert "default-src 'none'; script-src 'self';" in policy


def test_the_static_files_lead_nowhere_else(server):
    assert server.request("GET", "/static/scripts/main.js").status == 200
    assert server.request("GET", "/static/../routes.py").status == 404


@pytest.mark.parametrize("route", ["attach", "drop", "change"])
def test_a_huge_upload_is_refused_before_it_is_read(server, folder, route):
    length = {"Content-Length": str(limits.UNPACKED_BYTES + 1)}
    answer = server.post(route, body=b"", headers=length, name="table.csv")
    assert answer.status == 413
    assert list(folder.iterdir()) == []


def test_an_upload_that_hides_its_length_is_cut_off(server, folder, monkeypatch):
    monkeypatch.setattr(limits, "FILE_BYTES", 1000)
    assert server.post("attach", body=iter([b"1" * 1001]), name="table.csv").status == 413
    assert list(folder.iterdir()) == []


def test_a_case_outside_the_folder_is_neither_opened_nor_listed(server, outside):
    assert [server.post("open", {"name": name}).status for name in ways_to(outside, "case.yaml")] == [403] * 4
    assert server.post("overview").data["cases"] == []


def test_a_case_outside_the_folder_is_not_written(server, folder, outside):
    (folder / "twin.yaml").write_text(TUBE)
    opened = server.post("open", {"name": "twin.yaml"}).data
    for name in ways_to(outside, "case.yaml"):
        assert server.change(name, typed("inputs.p", "1 MPa"), opened=opened).status == 403
    assert (outside / "case.yaml").read_text() == TUBE


@pytest.mark.parametrize(
    ("file", "case"),
    [
        ("table.csv", "procedure: life-data\ninputs: {records: 'PATH'}"),
        ("table.csv", "procedure: worksheet\ninputs: {x: {table: 'PATH'}}\nsteps: [{name: y, formula: '1'}]"),
        ("logo.svg", TUBE + "document: {logo: 'PATH'}"),
        ("logo.svg", TUBE + "document: {sketch: 'PATH'}"),
        ("case.yaml", "procedure: valve-reliability\ninputs: {criteria: {tube: 'PATH'}}"),
    ],
)
def test_a_case_cannot_name_a_file_outside_the_folder(server, folder, outside, file, case):
    for path in ways_to(outside, file):
        (folder / "own.yaml").write_text(case.replace("PATH", path))
        (problem,) = server.calculate("own.yaml")["problems"]
        assert "outside the workbench's folder" in problem["text"]


def test_a_case_may_name_a_file_elsewhere_in_the_folder(server, folder):
    (folder / "valves").mkdir()
    (folder / "table.csv").write_text(SECRET)
    (folder / "valves" / "own.yaml").write_text("procedure: life-data\ninputs: {records: ../table.csv, law: weibull}")
    assert "digest" in server.calculate("valves/own.yaml")


def test_an_upload_stays_in_the_folder(server, folder, outside):
    before = sorted(outside.iterdir())
    (folder / "dangling.csv").symlink_to(outside / "new.csv")
    assert server.post("attach", body=b"1", name="new.csv", case="door/case.yaml").status == 403
    assert server.post("attach", body=b"1", name=f"../{outside.name}/new.csv").data == {"name": "new.csv"}
    assert server.post("attach", body=b"1", name="dangling.csv").data == {"name": "dangling-2.csv"}
    assert sorted(outside.iterdir()) == before


def test_an_upload_replaces_no_file(server, folder):
    (folder / "table.csv").write_text("mine")
    assert server.post("attach", body=b"other", name="table.csv").data == {"name": "table-2.csv"}
    assert (folder / "table.csv").read_text() == "mine"


@pytest.mark.parametrize("name", ["key.p12", "key.pem", "conftest.py", ".bashrc"])
def test_only_tables_pictures_and_cases_are_written(server, folder, name):
    assert server.post("attach", body=b"1", name=name).status == 400
    assert list(folder.iterdir()) == []


def test_only_a_case_is_opened(server, folder):
    (folder / "notes.txt").write_text("private")
    assert "is not a case" in server.post("open", {"name": "notes.txt"}).data["error"]


def test_a_private_key_is_never_taken(server, tmp_path):
    person = pki.identity("A. Author")
    with_certificate = person.save_certificate(tmp_path / "root.pem").read_bytes() + person.private_pem
    assert "private key" in server.post("drop", body=with_certificate).data["error"]
    assert server.post("drop", body=person.save(tmp_path / "key.p12").read_bytes()).status == 400


@pytest.mark.parametrize("body", [b"", b"[]", b'{"name": 1}', b'{"name": "\\ud800.yaml"}', b"\xff"])
def test_a_malformed_request_is_refused_in_words(server, body):
    answer = server.post("open", body=body)
    assert answer.status == 400
    assert "not one that the workbench's page makes" in answer.data["error"]
