"""The manual's examples run, its links lead somewhere, and its generated tables are current."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

import stdcalc
from scripts.generate_docs import generated
from stdcalc.engine import registry
from tests.support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r"^```(\w+)(?: file=(\S+))?\n(.*?)^```", re.DOTALL | re.MULTILINE)
# Builds the wheel that pip would, and unpacks it beside the test, so that nothing enters the shared environment.
PIP = 'pip() { (cd "$2" && python -m hatchling build -t wheel) && python -m zipfile -e "$2"/dist/*.whl site; }\n'


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_the_examples_run(page, write, tmp_path):
    script = ""
    for language, file, code in BLOCK.findall(page.read_text("utf-8")):
        if file:
            write(code, file)
        elif language == "yaml":
            assert stdcalc.calculate(write(code)).holds
        elif language == "python":
            script += f"python {write(code, 'example.py')}\n"
        elif language == "sh":
            script += code
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    environment = os.environ | {"PATH": path, "PYTHONPATH": str(tmp_path / "site")}
    outcome = subprocess.run(
        ["bash", "-e", "-c", PIP + script], cwd=tmp_path, env=environment, capture_output=True, text=True
    )
    assert outcome.returncode == 0, outcome.stdout + outcome.stderr
    assert not re.search("Traceback|WARNING|DeprecationWarning", outcome.stderr), outcome.stderr


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links_and_generated_tables_are_current(page):
    text = page.read_text("utf-8")
    links = re.findall(r"\]\((?!https:)([^)#]+)", BLOCK.sub("", text))
    assert [link for link in links if not (page.parent / link).exists()] == []
    assert text == generated(text), "run 'make docs'"


def test_every_procedure_has_its_page():
    assert {page.stem for page in PAGES if page.parent.name == "procedures"} == set(registry.built_in_names())
