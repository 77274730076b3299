"""Speed and memory of `damage-life` on a test rig's log, and its predictions for real specimens."""

import csv
import json
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

import stdcalc
from benchmarks._wear import Truth
from benchmarks.measuring import Result, python

DATA = Path(__file__).parents[2] / "shared" / "data"

RUN = """
import json, sys, time, stdcalc
start = time.process_time()
stdcalc.calculate(json.loads(sys.argv[1]))
print(time.process_time() - start, open("/proc/self/status").read().split("VmHWM:")[1].split()[0])
"""


def cost(readings: int) -> tuple[float, float]:
    """Processor seconds and peak megabytes of a whole case in a fresh process, with every model left to the data."""
    truth = Truth(units=100, readings=readings, start=100, start_sd=3, gauge_sd=1, inputs={})
    with TemporaryDirectory() as folder:
        case = truth.case_of_paths(np.random.default_rng(1), Path(folder) / "log.csv")
        case["inputs"]["paths"] = str(case["inputs"]["paths"])
        seconds, kilobytes = python("-c", RUN, json.dumps(case)).split()
    return float(seconds), int(kilobytes) / 1024


def scaling() -> Iterator[Result]:
    seconds, megabytes = cost(1000)
    yield Result("Seconds for 100 wear paths of 1000 readings", seconds, "processor time", at_most=10)
    more_seconds, more_megabytes = cost(10_000)
    yield Result("Time for ten times the readings", more_seconds / seconds, f"{more_seconds:.0f} s", at_most=12)
    detail = f"{more_megabytes:.0f} MB against {megabytes:.0f} MB"
    yield Result("Memory for ten times the readings", more_megabytes / megabytes, detail, at_most=12)


def real_lives(rows: list[list[str]], threshold: float) -> np.ndarray:
    """Interpolated between inspections, in rising order; infinite for a specimen that did not reach the threshold."""
    lives = []
    for unit in {row[0] for row in rows}:
        times, values = np.array([row[1:] for row in rows if row[0] == unit], dtype=float).T
        lives.append(np.interp(threshold, values, times, right=np.inf))
    return np.sort(lives)


def prediction(name: str, file: str, threshold: float, unit: str, block: str, seen: float) -> Iterator[Result]:
    """The later readings are hidden, and the predicted lives are compared with those that the specimens had."""
    heading, *rows = csv.reader((DATA / file).read_text("utf-8").splitlines())
    early = "\n".join(",".join(row) for row in [heading, *(row for row in rows if float(row[1]) <= seen)])
    inputs = {"block": block, "threshold": f"{threshold} {unit}", "paths": early}
    trace = stdcalc.calculate({"procedure": "damage-life", "inputs": inputs})
    lives = real_lives(rows, threshold)
    tenth = np.interp(0.1, (np.arange(len(lives)) + 0.5) / len(lives), lives)
    what = f"{name} seen to {seen:,.0f} {block.split()[1]}".replace(",", " ")
    if np.isfinite(median := np.median(lives)):
        paper = f"the paper's model gives {trace['compared.median_life'].m[-1] / median:.2f}"
        yield Result(f"{what}: predicted median over the real one", trace["median_life"].m / median, paper)
    estimate = f"the estimate is {trace['gamma_life'].m / tenth:.2f}"
    bound = trace["gamma_life_lower"].m / tenth
    yield Result(f"{what}: bound on the 90 % life over the real one", bound, estimate, at_most=1)


def measure() -> Iterator[Result]:
    if DATA.exists():
        for cycles in (30_000, 50_000, 80_000):
            yield from prediction("Alloy A cracks", "path_alloy_a.csv", 1.6, "in", "10000 cycles", cycles)
        for hours in (1000, 2000):
            yield from prediction("GaAs lasers", "path_gaas_laser.csv", 10, "%", "250 h", hours)
    yield from scaling()
