"""What the tests share."""

import subprocess
import sys
from functools import cache
from pathlib import Path

import pypdf
import pytest
import yaml

import stdcalc

ROOT = Path(__file__).parent.parent
CASES = ROOT / "cases"
PAPER_CASE = CASES / "valve-residual-life.yaml"


def public_data(name):
    path = ROOT.parent / "shared" / "data" / name
    if not path.exists():
        pytest.skip(f"the public data sets are not shipped, and {name} is not in ../shared/data")
    return path


def calculate(procedure, inputs, **rest):
    return stdcalc.calculate({"procedure": procedure, "inputs": inputs, **rest})


def refusal(case):
    with pytest.raises(stdcalc.StdcalcError) as caught:
        stdcalc.calculate(case)
    return str(caught.value)


def shipped_case(name, trials=None, **changes):
    """A shipped case as a mapping, without expectations. `bodies__armature__mass=...` changes a nested input."""
    case = yaml.safe_load((CASES / f"{name}.yaml").read_text("utf-8"))
    case.pop("expect", None)
    if trials:
        case["simulation"] = {"trials": trials, "seed": 1}
    for path, value in changes.items():
        *parents, key = path.split("__")
        block = case["inputs"]
        for parent in parents:
            block = block[parent]
        block[key] = value
    return case


@cache
def shipped_trace(name):
    return stdcalc.calculate(CASES / f"{name}.yaml")


def codes(trace):
    return [notice.code for notice in trace.notices]


def failed_checks(trace):
    return {check.code for check in trace.checks if not check.holds}


def written(number):
    """Equal to a reference value, to the digits in which it is written."""
    mantissa, _, exponent = number.partition("e")
    return pytest.approx(float(number), abs=0.5000001 * 10.0 ** (int(exponent or 0) - len(mantissa.partition(".")[2])))


def pdf_pages(path):
    return [" ".join(page.extract_text().split()) for page in pypdf.PdfReader(path).pages]


def run_process(*arguments, **options):
    command = [sys.executable, "-m", "stdcalc", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, encoding="utf-8", check=False, **options)
