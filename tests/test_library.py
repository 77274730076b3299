"""As a library, stdcalc leaves the process that imports it as it was."""

import json
import logging
import subprocess
import sys

import pytest

from tests.support import PAPER_CASE

HEAVY_LIBRARIES = {"numba", "pint", "weasyprint", "matplotlib", "scipy.stats", "CoolProp", "distributed", "pyhanko"}

PROGRAM = """
import json, logging, os, sys, warnings

forks = []
sys.addaudithook(lambda event, arguments: forks.append(event) if event in ("os.fork", "os.forkpty") else None)
environment = dict(os.environ)

import stdcalc

stdcalc.calculate(sys.argv[1])
modules = list(sys.modules)

x = {"nominal": 1, "scatter": "normal", "sd": 0.1}
small = {"procedure": "worksheet", "inputs": {"x": x}, "steps": [{"name": "y", "formula": "2*x"}]}
trace = stdcalc.calculate(small | {"simulation": {"trials": 1_000_000}}, workers=2)
for name in ("report.pdf", "report.html"):
    stdcalc.write_report(trace, name)
stdcalc.read_trace("report.pdf")

import stdcalc.assurance.signing

print(json.dumps({
    "modules": modules,
    "variables": [name for name in {*environment, *os.environ} if environment.get(name) != os.environ.get(name)],
    "handlers": {name: len(logging.getLogger(name).handlers) for name in ("", "pypdf")},
    "level": logging.getLogger().level,
    "filters": str(warnings.filters),
    "forks": forks,
}))
"""


@pytest.fixture(scope="module")
def aftermath(tmp_path_factory):
    command = [sys.executable, "-c", PROGRAM, PAPER_CASE]
    return json.loads(subprocess.check_output(command, cwd=tmp_path_factory.mktemp("library")))


def test_a_plain_calculation_loads_no_heavy_library(aftermath):
    assert HEAVY_LIBRARIES & set(aftermath["modules"]) == set()


def test_no_warning_of_the_signing_library_is_filtered(aftermath):
    assert "pyhanko" not in aftermath["filters"]


def test_no_environment_variable_changes(aftermath):
    assert aftermath["variables"] == []


def test_no_logger_is_configured(aftermath):
    assert aftermath["handlers"] == {"": 0, "pypdf": 0}
    assert aftermath["level"] == logging.WARNING


def test_no_process_is_forked(aftermath):
    assert aftermath["forks"] == []
