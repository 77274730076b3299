"""The wheel, installed outside the checkout, without extras."""

import os
import shutil
import subprocess
import sys

import pytest

from tests.support import ROOT, pdf_pages


def test_a_new_case_becomes_a_report(tmp_path):
    if not (uv := shutil.which("uv")):
        pytest.skip("uv is not on PATH; 'make test' puts it there")
    environment = {name: value for name, value in os.environ.items() if name not in ("VIRTUAL_ENV", "PYTHONPATH")}

    def run(*command, folder=tmp_path):
        return subprocess.run(command, cwd=folder, env=environment, check=True, capture_output=True).stdout

    run(sys.executable, "-m", "hatchling", "build", "--target", "wheel", "--directory", tmp_path, folder=ROOT)
    (tmp_path / "locked.txt").write_bytes(
        run(uv, "export", "--frozen", "--no-dev", "--no-emit-project", "--no-hashes", folder=ROOT)
    )
    run(uv, "venv", "--python", sys.executable, ".venv")
    run(uv, "pip", "install", "--constraint", "locked.txt", *tmp_path.glob("*.whl"))
    stdcalc = tmp_path / ".venv" / "bin" / "stdcalc"
    (tmp_path / "c.yaml").write_bytes(run(stdcalc, "new", "residual-life"))
    run(stdcalc, "report", "c.yaml", "--workers", "1")
    assert "9377 cycles" in pdf_pages(tmp_path / "c.pdf")[0]
    assert b"valve-reliability" in run(stdcalc, "new", "valve-reliability")
