"""What has been released. Add to these lists and fixtures; never change what is there."""

import importlib
import inspect
import json
import math

import numpy as np
import pytest
import typer

import stdcalc
from stdcalc.assurance.audit import audit
from stdcalc.cli.app import app
from stdcalc.engine import registry
from tests.support import ROOT

FIXTURES = ROOT / "tests" / "fixtures"
FORMAT_1 = FIXTURES / "format-1"
RELEASE_0_2 = FIXTURES / "release-0.2.0"

COMMANDS = {
    "run": "--json --workers --scheduler",
    "report": "-o --output --language --template --workers --scheduler",
    "check": "--junit",
    "explain": "",
    "audit": "",
    "diff": "",
    "sign": "--role --key --timestamp-url --template",
    "verify": "--trust --template",
    "procedures": "",
    "new": "",
    "schema": "",
}


def test_a_stored_case_gives_its_stored_results():
    stored, fresh = json.loads((FORMAT_1 / "trace.json").read_bytes()), stdcalc.calculate(FORMAT_1 / "case.yaml")
    data = json.loads(fresh.to_json())
    assert (fresh.holds, stored.keys() <= data.keys()) == (True, True)
    for name, result in stored["results"].items():
        value = result["value"] if name == "fleet.unit" else pytest.approx(result["value"], rel=1e-8)
        assert data["results"][name] == {"value": value, "unit": result["unit"]}


def test_a_stored_trace_opens_whole_passes_the_audit_and_renders(tmp_path):
    stored, trace = json.loads((FORMAT_1 / "trace.json").read_bytes()), stdcalc.read_trace(FORMAT_1 / "trace.json")
    assert (json.loads(trace.to_json()), audit(trace).holds) == (stored, True)
    stdcalc.write_report(trace, tmp_path / "again.pdf")
    assert stdcalc.read_trace(tmp_path / "again.pdf").digest == stored["digest"]


def test_a_signed_report_verifies(cli):
    outcome = cli("verify", FORMAT_1 / "signed.pdf", "--trust", FORMAT_1 / "root.pem")
    assert (outcome.status, outcome.out.count("valid and trusted")) == (0, 2), outcome.out
    assert cli("diff", FORMAT_1 / "signed.pdf", FORMAT_1 / "trace.json").status == 0


def test_the_trace_of_release_0_2_opens_whole_and_passes_the_audit():
    trace = stdcalc.read_trace(RELEASE_0_2 / "trace.json")
    assert json.loads(trace.to_json()) == json.loads((RELEASE_0_2 / "trace.json").read_bytes())
    assert audit(trace).holds


def test_the_case_of_release_0_2_gives_its_stored_results():
    stored = json.loads((RELEASE_0_2 / "trace.json").read_bytes())["results"]
    fresh = json.loads(stdcalc.calculate(RELEASE_0_2 / "case.yaml").to_json())["results"]
    for name, result in stored.items():
        has_words = np.asarray(result["value"]).dtype.kind == "U"
        value = result["value"] if has_words else pytest.approx(result["value"], rel=1e-8)
        assert fresh[name] == {"value": value, "unit": result["unit"]}


def test_the_signed_report_of_release_0_2_verifies(cli):
    outcome = cli("verify", RELEASE_0_2 / "signed.pdf", "--trust", RELEASE_0_2 / "root.pem")
    assert outcome.status == 0, outcome.out
    assert outcome.out.count("valid and trusted") == 3


def test_this_version_has_its_frozen_report():
    assert (FIXTURES / f"release-{stdcalc.__version__}" / "signed.pdf").exists()


def test_public_names():
    assert {"StdcalcError", "Trace", "calculate", "extension", "read_trace", "write_report"} <= set(stdcalc.__all__)
    extension = "EXTENSION Case Catalogue Inputs Number Paper Procedure Sheet default functions measure"
    assert set(extension.split()) <= set(stdcalc.extension.__all__)
    trace = stdcalc.read_trace(FORMAT_1 / "trace.json")
    assert {"procedure", "verdict", "holds", "digest", "notices", "to_json"} <= set(dir(trace))


@pytest.mark.parametrize(
    ("function", "parameters"),
    [
        ("calculate", ["case", "workers", "scheduler"]),
        ("read_trace", ["path"]),
        ("write_report", ["trace", "path", "language", "template"]),
    ],
)
def test_public_parameters(function, parameters):
    assert list(inspect.signature(getattr(stdcalc, function)).parameters)[: len(parameters)] == parameters


@pytest.mark.parametrize("name", COMMANDS)
def test_command_options(name):
    command = typer.main.get_command(app).commands[name]
    assert set(COMMANDS[name].split()) <= {option for parameter in command.params for option in parameter.opts}


def test_the_plug_in_of_the_first_manual_still_runs(monkeypatch):
    monkeypatch.syspath_prepend(FIXTURES / "plug-in-0.1.0")
    procedure = importlib.import_module("shafts").PROCEDURE
    monkeypatch.setattr(registry, "find", lambda name: procedure)
    monkeypatch.setattr(registry, "provider", lambda name: None)
    trace = stdcalc.calculate(procedure.starter)
    assert trace.outcome == "pass"
    assert trace["stress"].m == pytest.approx(16 * 80e3 / (math.pi * 20**3))
