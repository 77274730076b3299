"""What has been released. Add to these lists and fixtures; never change what is there."""

import importlib
import inspect
import json
import math
import sys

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
# Those that `scripts.freeze_release` has made.
RELEASES = sorted(case.parent for case in FIXTURES.glob("release-*/case.yaml"))
each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)

COMMANDS = {
    "run": "--json --workers --scheduler",
    "report": "-o --output --language --template --workers --scheduler",
    "check": "--junit",
    "explain": "",
    "audit": "",
    "diff": "",
    "sign": "--role --key --timestamp-url --template --strict --trust --crl --long-term --pkcs11 --token",
    "verify": "--trust --template --strict --json --as-of --crl --language",
    "renew": "--timestamp-url --trust --crl",
    "serve": "--port --no-browser",
    "procedures": "",
    "new": "--language",
    "schema": "",
}


def test_a_stored_case_gives_its_stored_results():
    stored, fresh = json.loads((FORMAT_1 / "trace.json").read_bytes()), stdcalc.calculate(FORMAT_1 / "case.yaml")
    data = json.loads(fresh.to_json())
    assert fresh.holds
    assert stored.keys() <= data.keys()
    for name, result in stored["results"].items():
        value = result["value"] if name == "fleet.unit" else pytest.approx(result["value"], rel=1e-8)
        assert data["results"][name] == {"value": value, "unit": result["unit"]}


def test_a_stored_trace_opens_whole_passes_the_audit_and_renders(tmp_path):
    stored, trace = json.loads((FORMAT_1 / "trace.json").read_bytes()), stdcalc.read_trace(FORMAT_1 / "trace.json")
    assert json.loads(trace.to_json()) == stored
    assert audit(trace).holds
    stdcalc.write_report(trace, tmp_path / "again.pdf")
    assert stdcalc.read_trace(tmp_path / "again.pdf").digest == stored["digest"]


def test_a_signed_report_verifies(cli):
    outcome = cli("verify", FORMAT_1 / "signed.pdf", "--trust", FORMAT_1 / "root.pem")
    assert outcome.status == 0, outcome.out
    assert outcome.out.count("valid and trusted") == 2
    assert cli("diff", FORMAT_1 / "signed.pdf", FORMAT_1 / "trace.json").status == 0


@each_release
def test_a_released_trace_opens_whole_and_passes_the_audit(release):
    trace = stdcalc.read_trace(release / "trace.json")
    assert json.loads(trace.to_json()) == json.loads((release / "trace.json").read_bytes())
    assert audit(trace).holds


@each_release
def test_a_released_case_gives_its_stored_results(release):
    stored = json.loads((release / "trace.json").read_bytes())["results"]
    fresh = json.loads(stdcalc.calculate(release / "case.yaml").to_json())["results"]
    for name, result in stored.items():
        has_words = np.asarray(result["value"]).dtype.kind == "U"
        value = result["value"] if has_words else pytest.approx(result["value"], rel=1e-8)
        assert fresh[name] == {"value": value, "unit": result["unit"]}


@each_release
def test_a_released_report_verifies_strictly(release, cli):
    outcome = cli("verify", release / "signed.pdf", "--trust", release / "root.pem", "--strict")
    assert outcome.status == 0, outcome.out
    assert outcome.out.count("valid and trusted") == 3


def test_this_version_has_its_frozen_report():
    assert (FIXTURES / f"release-{stdcalc.__version__}" / "signed.pdf").exists()


def test_public_names():
    assert {"StdcalcError", "Trace", "calculate", "extension", "read_trace", "write_report"} <= set(stdcalc.__all__)
    extension = "EXTENSION Case Catalogue Inputs Number Paper Procedure Sheet default functions measure"
    extension += " Age Column Confidence Count Factor Length Life Pressure Probability TableInput Temperature Trials"
    extension += " Word axis one_of scatters simulate"
    assert set(extension.split()) <= set(stdcalc.extension.__all__)
    trace = stdcalc.read_trace(FORMAT_1 / "trace.json")
    assert {"procedure", "verdict", "outcome", "holds", "digest", "notices", "checks", "to_json"} <= set(dir(trace))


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


@pytest.mark.parametrize("version", ["0.1.0", "0.2.0"])
def test_the_plug_in_of_a_released_manual_still_runs(version, monkeypatch):
    monkeypatch.syspath_prepend(FIXTURES / f"plug-in-{version}")
    try:
        procedure = importlib.import_module("shafts").PROCEDURE
    finally:
        # Each version's package has the same name.
        sys.modules.pop("shafts", None)
        sys.modules.pop("shafts.method", None)
    monkeypatch.setattr(registry, "find", lambda name: procedure)
    monkeypatch.setattr(registry, "provider", lambda name: None)
    trace = stdcalc.calculate(procedure.starter)
    assert trace.outcome == "pass"
    assert trace["stress"].m == pytest.approx(16 * 80e3 / (math.pi * 20**3))
