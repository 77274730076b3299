"""What a sweep of 100 plain points costs beyond one run of its case."""

from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.measuring import Result, median_seconds, python

TUBE = """
procedure: worksheet
inputs: {p: 16 MPa, D: 42 mm, wall: 3 mm}
steps:
  - {name: sigma, formula: p*(D + wall)/(2*wall), unit: MPa}
require: {sigma: "<= 137.5 MPa"}
"""
VALVE = """
procedure: residual-life
inputs: {operating_time: 30000 cycles, cv: 0.5, cv_upper: 0.7}
require: {gamma_residual_life: ">= 500 cycles"}
"""


def sweep_over_one_run(what: str, case: str, study: str) -> Result:
    with TemporaryDirectory() as folder:
        plain = Path(folder) / "plain.yaml"
        swept = Path(folder) / "swept.yaml"
        plain.write_text(case)
        swept.write_text(f"{case}study: {study}\n")
        with_study, without = median_seconds(
            lambda: python("-m", "stdcalc", "run", swept), lambda: python("-m", "stdcalc", "run", plain)
        )
    detail = f"{with_study:.2f} s, {without:.2f} s"
    return Result(f"Sweep of 100 points of {what}, time over one cold run", with_study / without, detail, at_most=2)


def measure() -> Iterator[Result]:
    yield sweep_over_one_run("a worksheet", TUBE, "{sweep: wall, from: 2 mm, to: 4 mm, points: 100}")
    yield sweep_over_one_run(
        "`residual-life`", VALVE, "{sweep: operating_time, from: 10000 cycles, to: 50000 cycles, points: 100}"
    )
