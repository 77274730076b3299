import json
import os
import pty
import select
import signal
import subprocess
import sys

import pytest

from tests.support import CASES, PAPER_CASE, run_process

SMALL = "procedure: worksheet\ninputs: {x: 1}\nsteps: [{name: y, formula: 2*x}]\n"


def test_run_ends_in_the_answer(cli):
    outcome = cli("run", PAPER_CASE)
    assert outcome.status == 0
    assert "mean residual life is 9377 cycles" in outcome.out.splitlines()[-1]


def test_a_narrow_terminal_cuts_off_no_digit(cli, monkeypatch):
    monkeypatch.setattr("stdcalc.cli.console._PIPE_COLUMNS", 80)
    out = cli("run", CASES / "pump-parametric-reliability.yaml").out
    assert all(str(total) in out for total in (2666, 2658, 2645, 2629, 2614))


def test_json_stands_alone_on_standard_output(cli):
    assert json.loads(cli("run", PAPER_CASE, "--json").out)["results"]["K1"]["value"] == pytest.approx(0.27739898673)


def test_a_failed_requirement_exits_1_and_still_gives_a_report(cli, write, tmp_path):
    case = write(SMALL + "require: {y: '> 5'}")
    assert cli("run", case).status == 1
    assert cli("report", case).status == 1
    assert (tmp_path / "case.pdf").exists()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["run", "nothing.yaml"], "no such file"),
        (["run", "."], "folder"),
        (["new", "residual"], "did you mean"),
        (["report", "case.yaml", "-o", "no/such/r.pdf"], "cannot be written"),
        (["report", "case.yaml", "-o", "case.yaml"], "must end in"),
        (["report", "case.yaml", "--template", "none"], "must hold"),
        (["explain", "case.yaml", "z"], "no step or input"),
        (["verify", "case.yaml"], "not a PDF"),
        (["report", "case.yaml", "--language", "de"], "'de' is not one of"),
    ],
)
def test_bad_usage_exits_2(arguments, cause, cli, write):
    case = write(SMALL)
    outcome = cli(*arguments)
    assert outcome.status == 2
    assert cause in outcome.err
    assert case.read_text() == SMALL


def test_text_from_a_case_cannot_drive_the_terminal(cli, write):
    out = cli("run", write(SMALL + 'title: "[red]x[/red] \\e[2J :smile:"')).out
    assert "[red]x[/red] \\x1b[2J :smile:" in out
    assert "\x1b" not in out


def test_a_language_flag_does_not_change_how_a_case_is_read(cli, write):
    case = write(SMALL.replace("{x: 1}", "{x: '1,500'}"))
    assert "may mean 1.5 or 1500" in cli("report", case, "--language", "uk").err


def test_procedures_lists_them(cli):
    assert "valve-reliability" in cli("procedures").out


def test_procedures_lists_the_inputs_of_one(cli):
    assert "cv_upper" in cli("procedures", "residual-life").out


def test_the_schema_names_the_procedures(cli):
    assert "residual-life" in json.loads(cli("schema").out)["properties"]["procedure"]["enum"]


def test_a_batch_on_two_processes_goes_on_after_a_bad_case(write, tmp_path):
    write("procedure: [", "cases/a.yaml")
    write(SMALL, "cases/b.yaml")
    outcome = run_process("report", "cases", "-o", "out", "--workers", 2, cwd=tmp_path)
    assert outcome.returncode == 2
    assert "a.yaml:1" in outcome.stderr
    assert "Traceback" not in outcome.stderr
    assert [path.name for path in (tmp_path / "out").iterdir()] == ["b.pdf"]


@pytest.mark.parametrize(("output", "cause"), [("out", "would both be written"), ("one.pdf", "cannot share one file")])
def test_two_cases_never_share_an_output(output, cause, cli, write, tmp_path):
    outcome = cli("report", write(SMALL, "x/case.yaml"), write(SMALL, "y/CASE.yml"), "-o", output)
    assert outcome.status == 2
    assert cause in outcome.err
    assert list(tmp_path.rglob("*.pdf")) == []


@pytest.fixture
def without_pango(write):
    """A folder in which WeasyPrint fails to load."""
    return write("raise OSError('cannot load library libpango-1.0-0')", "weasyprint.py").parent


def test_without_pango_a_case_is_still_checked(without_pango):
    assert run_process("check", PAPER_CASE, cwd=without_pango).returncode == 0


def test_without_pango_report_says_what_it_needs(without_pango, write):
    outcome = run_process("report", write(SMALL), cwd=without_pango)
    assert outcome.returncode == 2
    assert "needs the Pango library" in outcome.stderr


def test_a_long_simulation_shows_progress_and_stops_cleanly_on_ctrl_c(write):
    case = write((CASES / "o-ring-scatter.yaml").read_text("utf-8").replace("1000000", "10000000000"))
    terminal, end = pty.openpty()
    command = [sys.executable, "-m", "stdcalc", "run", case]
    seen = b""
    with subprocess.Popen(
        command, stderr=end, stdout=subprocess.PIPE, env=os.environ | {"TERM": "xterm"},
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:  # fmt: skip
        try:
            while b"Calculating" not in seen and select.select([terminal], [], [], 60)[0]:
                seen += os.read(terminal, 9999)
            process.send_signal(signal.SIGINT)
            assert process.wait(60) == 130
        finally:
            process.kill()
    if select.select([terminal], [], [], 0)[0]:
        seen += os.read(terminal, 99999)
    assert b"Calculating" in seen
    assert b"Traceback" not in seen


def test_new_alone_lists_the_examples_with_their_procedures_and_titles(cli):
    rows = [line.split(maxsplit=2) for line in map(str.strip, cli("new").out.splitlines())]
    assert ["o-ring-tolerance", "o-ring-seal", "Tolerance of an O-ring's cord"] in rows


@pytest.mark.parametrize("name", ["residual-life", "worksheet"])
def test_new_starts_a_case_in_ukrainian(name, cli, write):
    case = write(cli("new", name, "--language", "uk").out)
    assert "# Вихідні дані процедури" in case.read_text("utf-8")
    assert "ВІДПОВІДАЄ" in cli("run", case).out


def test_new_does_not_call_a_ukrainian_example_english(cli):
    outcome = cli("new", "valve-register-uk", "--language", "en")
    assert outcome.status == 2
    assert "leave --language out" in outcome.err


def test_the_help_cuts_off_no_command(cli):
    assert "...\n" not in cli("--help").out.partition("Commands:")[2]
