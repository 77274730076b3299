import pickle
import subprocess
import sys

import numpy as np
import pytest

import stdcalc
from stdcalc.simulation import machine_code, trials
from stdcalc.simulation.fusion import fused
from stdcalc.simulation.loops import FORMS
from stdcalc.simulation.program import Instruction, Program
from tests.procedures.worksheet.sheets import STEEL, case, normal
from tests.support import ROOT, shipped_case

AWKWARD = [0.5, -2.0, 3.0, 3.0 + 1e-14, 3.0 + 1e-12, 1e308, 5e-324, np.inf, -np.inf, np.nan]


def both_ways(sheet, monkeypatch):
    plain = stdcalc.calculate(sheet)
    monkeypatch.setattr(trials, "TRIALS_THAT_REPAY_COMPILING", 0)
    return plain, stdcalc.calculate(sheet)


@pytest.mark.parametrize("function", FORMS, ids=lambda function: getattr(function, "__name__", None) or function.name)
def test_a_compiled_operation_gives_what_numpy_gives(function):
    form = FORMS[function]
    draws = [np.repeat(AWKWARD, len(AWKWARD)), np.tile(AWKWARD, len(AWKWARD))]
    less = next(each for each in FORMS if getattr(each, "name", "") == "lt")
    conditions = [Instruction(less, (0, np.float64(1))), Instruction(less, (1, np.float64(0)))]
    arity = sum(f"${letter}" in form.code for letter in "abcd")
    operands = tuple(position % 2 + (2 if position in form.truths else 0) for position in range(arity))
    program = Program(2, (*conditions, Instruction(function, operands)), outputs=(2, 3, 4), buffers=0)
    compiled = fused(program)
    np.testing.assert_array_equal(
        compiled.run(draws, compiled.workspace(100)), program.run(draws, program.workspace(100))
    )


@pytest.mark.parametrize("name", ["o-ring-scatter", "seat-leakage-scatter", "tolerance-stack-worksheet"])
def test_a_shipped_case_keeps_every_digit(name, monkeypatch):
    plain, compiled = both_ways(shipped_case(name, trials=trials.BLOCK + 1003), monkeypatch)
    assert compiled.digest == plain.digest


@pytest.mark.parametrize(
    "formula",
    [
        "if(x > 1 and ln(x) < u or not u > 0.2, sqrt(x)*x^2, 1/x^-1) + max(x, 2)*Phi(x) - abs(-x)^1.5",
        "interp([400 K] + x*[30 K], steel.T, steel.allowed)/[1 MPa]*u + floor(x)",
        "x",
        "2",
        "exp(300*x)",
        "+".join(["x*u"] * 60),
    ],
)
@pytest.mark.parametrize("count", [trials.BLOCK + 3, 1003])
def test_any_worksheet_keeps_every_digit(formula, count, monkeypatch):
    inputs = {"x": normal(1, 1), "u": {"nominal": 0.5, "scatter": "uniform", "tolerance": 0.5}, "steel": STEEL}
    steps = [{"name": "z", "formula": formula}, {"name": "y", "solve": "y + u = 1", "between": [0.1, 2]}]
    sheet = case(inputs, *steps[: 1 + (count < 2000)], require={"z": ["< 100", ">= u"]}, simulation={"trials": count})
    plain, compiled = both_ways(sheet, monkeypatch)
    assert compiled.digest == plain.digest


def test_a_system_that_cannot_compile_gets_the_same_results(monkeypatch):
    def refuse(_source):
        raise OSError

    monkeypatch.setattr(machine_code, "Routine", refuse)
    monkeypatch.setattr(machine_code, "_compiled", machine_code._compiled.__wrapped__)
    plain, attempted = both_ways(shipped_case("o-ring-scatter", trials=5000), monkeypatch)
    assert attempted.digest == plain.digest


def test_a_task_that_has_run_can_still_be_sent_to_a_worker(monkeypatch):
    def run_twice(task, _count):
        task(0)
        return [pickle.loads(pickle.dumps(task))(0)]

    sheet = shipped_case("o-ring-scatter", trials=5000)
    _, here = both_ways(sheet, monkeypatch)
    monkeypatch.setattr(trials, "run_tasks", run_twice)
    assert stdcalc.calculate(sheet).digest == here.digest


def test_a_small_case_does_not_load_the_compiler():
    code = "import sys, stdcalc; stdcalc.calculate('cases/o-ring-scatter.yaml'); sys.exit('llvmlite' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], cwd=ROOT, check=False).returncode == 0
