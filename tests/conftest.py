import os
import shutil
from dataclasses import dataclass

import pytest
from hypothesis import settings

import stdcalc
from stdcalc.cli.app import execute
from tests import plugins
from tests.support import PAPER_CASE

# Errors outside a case follow the locale, and the tests read them in English.
os.environ["LANGUAGE"] = "en"

settings.register_profile("seeded", derandomize=True, database=None, deadline=None)
settings.load_profile("seeded")


@dataclass
class Outcome:
    status: int
    out: str
    err: str


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    """The command line in this process, in an empty folder."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("STDCALC_DEBUG", "1")

    def run(*arguments):
        with pytest.raises(SystemExit) as stop:
            execute([str(argument) for argument in arguments])
        return Outcome(stop.value.code, *capsys.readouterr())

    return run


@pytest.fixture
def write(tmp_path):
    def write_file(content, name="case.yaml"):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write_file


@pytest.fixture
def plug_in(tmp_path, monkeypatch):
    """`plug_in(run)` makes a procedure of the function, and gives a way to compute its cases."""
    return lambda run: plugins.install(run, tmp_path, monkeypatch)


@pytest.fixture(scope="session")
def _paper_report(tmp_path_factory):
    path = tmp_path_factory.mktemp("paper") / "report.pdf"
    stdcalc.write_report(stdcalc.calculate(PAPER_CASE), path)
    return path


@pytest.fixture
def paper_report(_paper_report, tmp_path):
    return shutil.copyfile(_paper_report, tmp_path / "paper.pdf")
