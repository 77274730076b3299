"""Saving, calculating and starting cases, as the page asks for it."""

import io
import json
import os
import signal
import subprocess
import sys
import threading
from urllib.request import ProxyHandler, build_opener

import docx
import openpyxl
import pytest

import stdcalc
from stdcalc.engine import description
from stdcalc.workbench import starting
from stdcalc.workbench.jobs import Worker
from stdcalc.workbench.workspace import Workspace
from tests.workbench.serving import TUBE, typed

RECORDS = "procedure: life-data\ninputs:\n  law: weibull\n  records: "


def test_an_edit_is_saved_with_the_comments(server, tube):
    server.change("tube.yaml", typed("inputs.p", "12 MPa"))
    assert tube.read_text() == TUBE.replace("10 MPa", "12 MPa")


def test_a_file_changed_meanwhile_is_not_overwritten(server, tube):
    opened = server.post("open", {"name": "tube.yaml"}).data
    tube.write_text(TUBE + "# a colleague's note\n")
    answer = server.change("tube.yaml", typed("inputs.p", "12 MPa"), opened=opened).data
    assert answer["unsaved"]["isConflict"]
    assert "12 MPa" in answer["text"]
    assert tube.read_text() == TUBE + "# a colleague's note\n"


def test_edits_that_are_sent_again_are_no_conflict(server, tube):
    opened = server.post("open", {"name": "tube.yaml"}).data
    first = typed("inputs.p", "12 MPa")
    server.change("tube.yaml", first, opened=opened)
    assert "unsaved" not in server.change("tube.yaml", first, typed("inputs.t", "3 mm"), opened=opened).data
    assert "t: 3 mm" in tube.read_text()


def test_a_failed_write_leaves_the_file_whole_and_gives_the_text_back(server, tube, monkeypatch):
    def disk_full(descriptor):
        raise OSError(28, "")

    monkeypatch.setattr(os, "fsync", disk_full)
    answer = server.change("tube.yaml", typed("inputs.p", "12 MPa")).data
    assert "cannot" in answer["unsaved"]["cause"]
    assert "12 MPa" in answer["text"]
    assert tube.read_text() == TUBE


def test_broken_yaml_is_saved_too(server, tube):
    assert server.change("tube.yaml", {"action": "text", "text": "inputs: [\n"}).data["form"] is None
    assert tube.read_text() == "inputs: [\n"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp1251"])
def test_a_file_from_windows_gives_the_digest_of_the_command_line(server, tube, encoding):
    tube.write_bytes((TUBE + "title: Труба високого тиску\n").replace("\n", "\r\n").encode(encoding))
    assert server.calculate("tube.yaml")["digest"] == stdcalc.calculate(tube).digest
    server.change("tube.yaml", typed("inputs.p", "12 MPa"))
    assert server.calculate("tube.yaml")["digest"] == stdcalc.calculate(tube).digest
    assert tube.read_bytes().count(b"\r\n") == TUBE.count("\n") + 1


@pytest.mark.parametrize("name", ["valve-framed-uk.yaml", "valves/own.yaml"])
def test_a_case_with_files_gives_the_digest_of_the_command_line(server, folder, cli, name):
    server.post("start", {"name": "valve-framed-uk"})
    (folder / "valves").mkdir()
    (folder / "t.csv").write_text("time [h]\n5\n7\n9\n")
    (folder / "valves" / "own.yaml").write_text(RECORDS + "../t.csv")
    assert server.calculate(name)["digest"] == json.loads(cli("run", folder / name, "--json").out)["digest"]


@pytest.mark.parametrize("example", description.examples())
def test_every_example_can_be_started_in_ukrainian_with_its_files(folder, example):
    path = folder / starting.started(Workspace(folder), example, "uk")
    text = path.read_text("utf-8")
    assert "language: uk" in text
    assert {path.name, *starting._files_read_by(text, folder)} == {each.name for each in folder.iterdir()}


def test_an_example_replaces_none_of_the_users_files(server, folder):
    for name in ("poppet-stroke.yaml", "poppet-stroke.csv"):
        (folder / name).write_text("mine")
    assert server.post("start", {"name": "poppet-stroke"}).data["name"] == "poppet-stroke-2.yaml"
    assert "file: poppet-stroke-2.csv" in (folder / "poppet-stroke-2.yaml").read_text()
    assert (folder / "poppet-stroke.csv").read_text() == "mine"


def test_a_problem_names_its_field_in_the_language_of_the_page(server, tube):
    server.change("tube.yaml", typed("inputs.t", "2 мммм"))
    (problem,) = server.calculate("tube.yaml", language="uk")["problems"]
    assert problem["field"] == "inputs.t"
    assert problem["line"] == 6
    assert "одиниц" in problem["text"]


@pytest.mark.parametrize(
    ("case", "language", "words"),
    [
        (TUBE.replace("10 MPa", "{nominal: 10 MPa, scatter: normal}"), "en", "“Standard deviation” (sd)"),
        (TUBE.replace("10 MPa", "{nominal: 10 MPa, scatter: normal}"), "uk", "«Середній квадратичний відхил» (sd)"),
        ("procedure: residual-life\ninputs: {cv: 0.5}", "en", "” (fleet) gives the ages"),
        (TUBE.replace("10 MPa", "{nominal: 10 MPa, scatter: source}"), "en", "unknown law 'source'"),
    ],
)
def test_a_problem_calls_a_key_by_its_label_and_quotes_the_case_as_typed(server, tube, case, language, words):
    tube.write_text(case)
    assert words in server.calculate("tube.yaml", language=language)["problems"][0]["text"]


@pytest.mark.parametrize("source", ["t.csv", "|\n    time [h],status\n    5,failed\n    x,failed"])
def test_a_bad_cell_is_a_problem_of_its_table(server, folder, source):
    (folder / "t.csv").write_text("time [h],status\n5,failed\nx,failed\n")
    (folder / "case.yaml").write_text(RECORDS + source)
    (problem,) = server.calculate("case.yaml")["problems"]
    assert problem["field"] == "inputs.records"
    assert "row 3" in problem["place"]


def test_a_step_that_was_just_added_asks_to_be_filled_in(server, tube):
    server.change("tube.yaml", {"action": "add", "path": ["steps"], "start": {"name": "", "formula": ""}})
    (problem,) = server.calculate("tube.yaml")["problems"]
    assert problem["field"] == "steps.2"
    assert "fill it in" in problem["text"]


def test_the_columns_of_a_workbook_are_shown_although_it_is_refused(server, folder):
    book = openpyxl.Workbook()
    for row in (["Log 12"], ["Counter", "status"], [120.5, "failed"], [340, "running"]):
        book.active.append(row)
    book.save(folder / "log.xlsx")
    (folder / "case.yaml").write_text(RECORDS + "log.xlsx")
    outcome = server.calculate("case.yaml")
    counter, status = outcome["tables"]["inputs.records"]["columns"]
    assert outcome["problems"]
    assert counter["heading"] == "Counter"
    assert counter["key"] == ""
    assert counter["samples"] == ["120.5", "340"]
    assert status["key"] == "status"


def test_the_verdict_comes_with_what_qualifies_it(server, tube):
    tube.write_text(
        TUBE.replace("10 MPa", "{nominal: 10 MPa, scatter: normal, sd: 1 MPa}") + "simulation: {trials: 999}"
    )
    (qualifier,) = server.calculate("tube.yaml")["verdict"]["qualifiers"]
    assert "for the nominal values" in qualifier


def test_the_word_file_is_of_the_calculation_that_is_shown(server, tube):
    digest = server.calculate("tube.yaml")["digest"]
    content = server.post("download", {"digest": digest, "kind": "docx"}).content
    assert digest[:12] in docx.Document(io.BytesIO(content)).element.xml


def test_a_table_saved_anew_outdates_the_result(server, folder):
    (folder / "t.csv").write_text("time [h]\n5\n7\n9\n")
    (folder / "case.yaml").write_text(RECORDS + "t.csv")
    question = {"name": "case.yaml", "digest": server.calculate("case.yaml")["digest"]}
    assert server.post("current", question).data["isCurrent"]
    (folder / "t.csv").write_text("time [h]\n5\n7\n10\n")
    assert not server.post("current", question).data["isCurrent"]


def test_a_calculation_that_nobody_waits_for_makes_way(server, tube):
    endless = TUBE.replace("10 MPa", "{nominal: 10 MPa, scatter: normal, sd: 1 MPa}") + "simulation: {trials: 1e10}"
    connection = server.connection()
    connection.request(
        "POST", "/api/calculate", json.dumps({"name": "tube.yaml", "text": endless}), server.token_header
    )
    news = connection.getresponse()
    while not (progress := json.loads(news.readline())["progress"]):
        pass
    connection.close()
    assert progress < 1
    assert "digest" in server.calculate("tube.yaml")


def test_a_job_that_is_dropped_while_it_waits_is_never_begun():
    worker = Worker()
    release = threading.Event()
    begun = []
    worker.start(release.wait)
    worker.start(lambda: begun.append("dropped")).drop()
    last = worker.start(lambda: begun.append("wanted"))
    release.set()
    last.result.result()
    worker.close()
    assert begun == ["wanted"]


def test_the_command_prints_its_address_first_and_ends_quietly(folder):
    command = [sys.executable, "-m", "stdcalc", "serve", folder, "--port", "0", "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        try:
            page = build_opener(ProxyHandler({})).open(process.stdout.readline().strip()).read()
        finally:
            process.send_signal(signal.SIGINT)
        assert "Traceback" not in process.stderr.read()
    assert b"<title>stdcalc</title>" in page
    assert process.returncode == 0


def test_a_port_that_is_taken_is_named(server, cli):
    outcome = cli("serve", "--port", server.port, "--no-browser")
    assert outcome.status == 2
    assert f"port {server.port} is taken" in outcome.err


def test_a_missing_folder_is_named(cli):
    assert "nowhere is not a folder" in cli("serve", "nowhere", "--no-browser").err


def test_without_the_extra_the_command_says_how_to_get_it(cli, monkeypatch):
    monkeypatch.setitem(sys.modules, "uvicorn", None)
    outcome = cli("serve", "--no-browser")
    assert outcome.status == 2
    assert "pip install '.[workbench]'" in outcome.err
