"""The valve solver: its speed beside a Python loop over SciPy's LSODA at equal accuracy, its first use, and a stop."""

import os
import resource
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest import mock

import numpy as np
import yaml

import stdcalc
from benchmarks.measuring import CASES, Result
from stdcalc.models.valve import layout as at
from stdcalc.models.valve import solver
from stdcalc.simulation.execution import cores
from tests.references.valve import Valve, response_times
from tests.support import shipped_case

TRIALS = 100_000
SAMPLE = 40
TOLERANCES = (1e-3, 3e-4, 1e-4, 3e-5, 1e-5, 3e-6, 1e-6)
ROUNDS = 2
# Seconds of the processor after which a simulation is interrupted; by then it is among its trials.
BUSY_BEFORE_STOP = 4


def simulate(trials: int) -> None:
    stdcalc.calculate(shipped_case("pilot-valve-scatter", trials))


def sampled_trials() -> tuple[list[Valve], np.ndarray]:
    """The valves that a simulation draws, and the times that it finds for them."""
    with mock.patch.object(solver, "integrate", wraps=solver.integrate) as spy:
        simulate(SAMPLE)
    wiring, rows, tolerance = next(call.args for call in spy.call_args_list if len(call.args[1]) == SAMPLE)
    places = {
        "voltage": at.VOLTAGE,
        "turns": at.TURNS,
        "process_gap": at.PROCESS_GAP,
        "neck_area": at.NECK_AREA,
        "preload": at.body_at(0) + at.PRELOAD,
        "piston_stiffness": at.body_at(1) + at.STIFFNESS,
        "feed": at.orifice_at(wiring, 0) + at.DIAMETER,
    }
    valves = [Valve(**{name: float(row[place]) for name, place in places.items()}) for row in rows]
    times = at.times_at(1) + np.array([at.OPENING_TIME, at.CLOSING_TIME])
    return valves, solver.integrate(wiring, rows, tolerance)[:, times]


def timed(work: Callable[[], object]) -> tuple[float, float]:
    """Seconds on the clock, and of the processor in all threads."""
    clock = time.perf_counter()
    processor = time.process_time()
    work()
    return time.perf_counter() - clock, time.process_time() - processor


def speed() -> Iterator[Result]:
    valves, found = sampled_trials()
    exact = np.array([response_times(valve, 1e-10) for valve in valves])

    def error(times: object) -> float:
        return float(np.sqrt(np.mean((np.array(times) / exact - 1) ** 2)))

    # SciPy gets the tightest tolerance at which it is still less accurate than we are.
    errors = {tolerance: error([response_times(valve, tolerance) for valve in valves]) for tolerance in TOLERANCES}
    tolerance = min((tolerance for tolerance in TOLERANCES if errors[tolerance] >= error(found)), default=TOLERANCES[0])
    own = []
    rival = []
    for _ in range(ROUNDS):
        own.append(timed(lambda: simulate(TRIALS)))
        rival.append(timed(lambda: [response_times(valve, tolerance) for valve in valves]))
    own_rate, own_rate_of_a_core = TRIALS / np.min(own, axis=0)
    rival_rate, rival_rate_of_a_core = SAMPLE / np.min(rival, axis=0)
    accuracy = f"r.m.s. error {error(found):.0e} and {errors[tolerance]:.0e} (LSODA at {tolerance:g})"
    detail = f"{own_rate:.0f} trials/s on {cores()} cores, and {rival_rate:.1f} on one; {accuracy}"
    yield Result("Pilot valve, trials per second over LSODA", own_rate / rival_rate, detail, at_least=300)
    detail = f"{own_rate_of_a_core:.0f} and {rival_rate_of_a_core:.1f} trials per second of the processor"
    yield Result("The same, core for core", own_rate_of_a_core / rival_rate_of_a_core, detail)


def seconds_of_children() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def first_use() -> Result:
    """The whole command, with an empty cache and then with a full one."""
    command = [sys.executable, "-m", "stdcalc", "run", str(CASES / "pilot-valve-response.yaml")]
    seconds = []
    with TemporaryDirectory() as cache:
        for _ in range(2):
            before = seconds_of_children()
            subprocess.run(command, env=os.environ | {"NUMBA_CACHE_DIR": cache}, check=True, capture_output=True)
            seconds.append(seconds_of_children() - before)
    detail = f"the next run takes {seconds[1]:.1f} s"
    return Result("The valve solver's first use, seconds of the processor", seconds[0], detail, at_most=10)


def busy_seconds(process: subprocess.Popen[bytes]) -> float:
    fields = Path(f"/proc/{process.pid}/stat").read_text().rpartition(")")[2].split()
    return int(fields[11]) / os.sysconf("SC_CLK_TCK")


def stop() -> Result:
    """Each trial holds an AC voltage for up to 95 s, so one task of trials takes many seconds."""
    hold = {"nominal": "50 ms", "scatter": "uniform", "min": "0 %", "max": "190000 %"}
    with TemporaryDirectory() as folder:
        case = Path(folder) / "long.yaml"
        case.write_text(yaml.safe_dump(shipped_case("ac-valve-response", supply__hold=hold)), "utf-8")
        command = [sys.executable, "-m", "stdcalc", "run", str(case)]
        with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
            while process.poll() is None and busy_seconds(process) < BUSY_BEFORE_STOP:
                time.sleep(0.05)
            process.send_signal(signal.SIGINT)
            seconds, _ = timed(process.wait)
    detail = f"exit status {process.returncode}"
    return Result("Seconds from Ctrl-C to the end of a long valve simulation", seconds, detail, at_most=2)


def measure() -> Iterator[Result]:
    yield from speed()
    yield first_use()
    yield stop()
