"""The manual's examples run, its links lead somewhere, and its generated tables are current."""

import os
import re
import subprocess
import sys
from pathlib import Path
from subprocess import PIPE
from unittest import mock

import pytest

import stdcalc
import stdcalc.render.pdf.writing  # Once it is loaded, no command starts a second process to load it.
from scripts.generate_docs import generated
from stdcalc.engine import registry
from tests.support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r"^```(\w+)(?: file=(\S+))?\n(.*?)^```", re.DOTALL | re.MULTILINE)
# Builds the wheel that pip would, and unpacks it beside the test, so that nothing enters the shared environment.
# Only a new process finds what is installed, so the commands after it are not relayed.
PIP = """
pip() {
    (cd "$2" && python -m hatchling build -t wheel)
    python -m zipfile -e "$2"/dist/*.whl site
    unset -f stdcalc
}
"""
# The shell hands each `stdcalc` command to the test, which has the package loaded, and takes its output back.
RELAY = r"""
exec 3>&1 4<&0 1>&2 </dev/null
stdcalc() {
    printf '%s\0' "$@" > .arguments
    env -0 > .environment
    echo >&3
    read status <&4
    cat .out
    cat .err >&2
    return $status
}
"""


def run_in_shell(script, cli):
    """Runs the script in the current folder, and gives all that it has printed. It must succeed."""
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    environment = os.environ | {"PATH": path, "PYTHONPATH": str(Path("site").resolve())}
    command = ["bash", "-e", "-c", script]
    with (
        Path(".printed").open("wb") as printed,
        subprocess.Popen(command, env=environment, stdin=PIPE, stdout=PIPE, stderr=printed, bufsize=0) as shell,
    ):
        for _request in shell.stdout:
            shell.stdin.write(f"{run_relayed_command(cli)}\n".encode())
    text = Path(".printed").read_text("utf-8")
    assert shell.returncode == 0, text
    return text


def run_relayed_command(cli):
    def items_in(file):
        return Path(file).read_text("utf-8").split("\0")[:-1]

    with mock.patch.dict(os.environ, [variable.split("=", 1) for variable in items_in(".environment")]):
        outcome = cli(*items_in(".arguments"))
    Path(".out").write_text(outcome.out, "utf-8")
    Path(".err").write_text(outcome.err, "utf-8")
    return outcome.status


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_the_examples_run(page, write, cli):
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
    printed = run_in_shell(RELAY + PIP + script, cli)
    assert not re.search("Traceback|WARNING|DeprecationWarning", printed), printed


def test_an_example_that_fails_is_noticed(cli):
    with pytest.raises(AssertionError, match="absent"):
        run_in_shell(RELAY + "stdcalc run absent.yaml\nstdcalc new\n", cli)


def prose_of(page):
    return BLOCK.sub("", page.read_text("utf-8"))


def leads_somewhere(link, page):
    file, _, anchor = link.partition("#")
    target = page.parent / file if file else page
    if not (anchor and target.exists()):
        return target.exists()
    headings = re.findall(r"^#+ (.*)", prose_of(target), re.MULTILINE)
    return anchor in [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


@pytest.mark.parametrize("page", [*PAGES, ROOT / "CONTRIBUTING.md"], ids=lambda page: page.stem)
def test_the_links_lead_somewhere(page):
    links = re.findall(r"\]\((?!https:)([^)]+)", prose_of(page))
    assert [link for link in links if not leads_somewhere(link, page)] == []


# The table of equations needs every shipped case, and is tested where those are computed.
@pytest.mark.parametrize("page", [page for page in PAGES if page.stem != "equations"], ids=lambda page: page.stem)
def test_the_generated_tables_are_current(page):
    text = page.read_text("utf-8")
    assert text == generated(text), "run 'make docs'"


def test_every_procedure_has_its_page():
    assert {page.stem for page in PAGES if page.parent.name == "procedures"} == set(registry.built_in_names())
