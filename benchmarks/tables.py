"""A million measurements through `parametric-reliability`."""

import csv
import tracemalloc
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pypdf

import stdcalc
from benchmarks.measuring import Result, median_seconds

INSPECTIONS = 10
PARAMETERS = {"flow": {"lower": "650 cm^3/s"}, "pulsation": {"upper": "2.5 MPa"}, "leakage": {"upper": "2.3 cm^3/s"}}


def write_table(path: Path, measurements: int) -> dict[str, object]:
    rows = np.arange(measurements // len(PARAMETERS))
    values = np.random.default_rng(1).normal((660, 2.35, 1.8), (3, 0.06, 0.1), (len(rows), 3))
    header = "time [h],unit,flow [cm^3/s],pulsation [MPa],leakage [cm^3/s]"
    table = np.c_[1000 * (rows % INSPECTIONS), rows // INSPECTIONS, values]
    np.savetxt(path, table, "%d,%d,%.2f,%.4f,%.4f", header=header, comments="")
    return {"procedure": "parametric-reliability", "inputs": {"parameters": PARAMETERS, "measurements": path}}


def read_with_csv(path: Path) -> None:
    """Converts every number and keeps none."""
    with path.open(newline="") as stream:
        rows = csv.reader(stream)
        next(rows)
        for time, _, flow, pulsation, leakage in rows:
            float(time), float(flow), float(pulsation), float(leakage)


def peak_bytes(case: dict[str, object]) -> int:
    tracemalloc.start()
    stdcalc.calculate(case)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def measure() -> Iterator[Result]:
    with TemporaryDirectory() as name:
        folder = Path(name)
        small, large = write_table(folder / "small.csv", 10**5), write_table(folder / "large.csv", 10**6)
        short, long, plain = median_seconds(
            lambda: stdcalc.calculate(small),
            lambda: stdcalc.calculate(large),
            lambda: read_with_csv(folder / "large.csv"),
        )
        yield Result(
            "10⁶ measurements, whole calculation over `csv`", long / plain, f"{long:.2f} s, {plain:.2f} s", at_most=3
        )
        yield Result("Ten times the rows, time", long / short, f"{long:.2f} s, {short:.2f} s", at_most=12)
        less, more = peak_bytes(small), peak_bytes(large)
        yield Result(
            "Ten times the rows, memory", more / less, f"{more / 2**20:.0f} MB, {less / 2**20:.0f} MB", at_most=12
        )
        pages = []
        for case in (small, large):
            stdcalc.write_report(stdcalc.calculate(case), folder / "report.pdf")
            pages.append(len(pypdf.PdfReader(folder / "report.pdf").pages))
        yield Result("Ten times the rows, pages", pages[1] / pages[0], f"{pages[1]} and {pages[0]} pages", at_most=1.2)
