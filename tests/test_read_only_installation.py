"""An installation that its user cannot write to."""

import os
import shutil
import subprocess
import sys

import pytest

from tests.support import ROOT

WHERE_THE_SOLVER_IS_KEPT = "from stdcalc.models.valve.integration import go_on; print(go_on.stats.cache_path)"


@pytest.fixture(scope="module")
def installation(tmp_path_factory):
    """Permissions do not bind root, so a file takes the place of each folder that would be written to."""
    folder = tmp_path_factory.mktemp("installation")
    shutil.copytree(ROOT / "stdcalc", folder / "stdcalc", ignore=shutil.ignore_patterns("__pycache__"))
    for package in folder.rglob("__init__.py"):
        package.with_name("__pycache__").touch()
    return folder


def solver_cache(installation, home):
    environment = os.environ | {"HOME": str(home), "PYTHONPATH": str(installation)}
    for name in ("NUMBA_CACHE_DIR", "XDG_CACHE_HOME"):
        environment.pop(name, None)
    command = [sys.executable, "-c", WHERE_THE_SOLVER_IS_KEPT]
    return subprocess.check_output(command, cwd=installation, env=environment, text=True).strip()


def test_the_compiled_solver_is_kept_in_the_users_cache_folder(installation, tmp_path):
    assert solver_cache(installation, home=tmp_path).startswith(str(tmp_path))


def test_with_no_folder_to_write_to_the_solver_is_not_kept(installation, write):
    assert solver_cache(installation, home=write("", "not-a-folder")) == "None"
