"""As a library, stdcalc leaves the process that imports it as it was."""

import json
import logging
import subprocess
import sys

import pytest

from tests.support import CASES, PAPER_CASE

PROGRAM = """
import json, logging, os, sys

forks = []
sys.addaudithook(lambda event, arguments: forks.append(event) if event in ("os.fork", "os.forkpty") else None)
environment = dict(os.environ)

import stdcalc

trace = stdcalc.calculate(sys.argv[1])
for name in ("report.pdf", "report.html"):
    stdcalc.write_report(trace, name)
stdcalc.read_trace("report.pdf")
stdcalc.calculate(sys.argv[2], workers=2)

changed = {name for name in {*environment, *os.environ} if environment.get(name) != os.environ.get(name)}
root = logging.getLogger()
print(json.dumps({"variables": sorted(changed), "handlers": len(root.handlers), "level": root.level, "forks": forks}))
"""


@pytest.fixture(scope="module")
def aftermath(tmp_path_factory):
    command = [sys.executable, "-c", PROGRAM, PAPER_CASE, CASES / "o-ring-scatter.yaml"]
    return json.loads(subprocess.check_output(command, cwd=tmp_path_factory.mktemp("library")))


def test_no_environment_variable_changes(aftermath):
    assert aftermath["variables"] == []


def test_the_root_logger_stays_unconfigured(aftermath):
    assert aftermath["handlers"] == 0
    assert aftermath["level"] == logging.WARNING


def test_no_process_is_forked(aftermath):
    assert aftermath["forks"] == []
