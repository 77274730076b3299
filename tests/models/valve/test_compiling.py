"""Where the machine code is kept. A small function stands in for the solver, which takes seconds to compile."""

import os
import subprocess
import sys

import pytest

from tests.support import ROOT

PROGRAM = """
import os
from stdcalc.models.valve.compiling import entry_point, on_compiling

@entry_point
def doubled(number):
    return 2 * number

before = dict(os.environ)
with on_compiling(lambda: print("compiling")):
    print(doubled(21))
assert dict(os.environ) == before
"""


@pytest.fixture
def run_read_only(write, tmp_path):
    """A file in the place of `__pycache__` keeps even the administrator from writing beside the sources."""
    program = write(PROGRAM, "installed/program.py")
    write("", "installed/__pycache__")

    def run(home):
        inherited = {name: value for name, value in os.environ.items() if not name.startswith(("NUMBA", "XDG"))}
        environment = inherited | {"HOME": str(home), "PYTHONPATH": str(ROOT)}
        command = [sys.executable, program]
        return subprocess.run(command, env=environment, capture_output=True, text=True, check=True).stdout.split()

    return run


def test_a_read_only_installation_keeps_the_code_in_the_users_cache(run_read_only, tmp_path):
    assert run_read_only(tmp_path / "home") == ["compiling", "42"]
    assert run_read_only(tmp_path / "home") == ["42"]


def test_with_no_folder_to_write_to_it_still_runs(run_read_only, write):
    assert run_read_only(write("", "home")) == ["compiling", "42"]
