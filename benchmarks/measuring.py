"""Timing rivals in turn, so that a busy moment of the machine hits both."""

import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

CASES = Path(__file__).parent.parent / "cases"


@dataclass(frozen=True)
class Result:
    what: str
    value: float
    detail: str
    at_most: float | None = None
    at_least: float | None = None

    @property
    def met(self) -> bool:
        return (self.at_most is None or self.value <= self.at_most) and self.value >= (self.at_least or 0)

    @property
    def target(self) -> str:
        if self.at_most and self.at_least:
            return f"{self.at_least:g} to {self.at_most:g}"
        if self.at_most:
            return f"≤ {self.at_most:g}"
        return f"≥ {self.at_least:g}" if self.at_least else "none"

    def row(self) -> str:
        return f"| {self.what} | {self.target} | {self.value:.3g}{'' if self.met else ' (missed)'} | {self.detail} |"


def median_seconds(*rivals: Callable[[], object], rounds: int = 5) -> list[float]:
    """After one round that is not counted."""
    times: list[list[float]] = [[] for _ in rivals]
    for _ in range(rounds + 1):
        for rival, own in zip(rivals, times, strict=True):
            start = time.perf_counter()
            rival()
            own.append(time.perf_counter() - start)
    return [statistics.median(own[1:]) for own in times]


def python(*arguments: object) -> str:
    command = [sys.executable, *map(str, arguments)]
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


def peak_megabytes(code: str) -> float:
    """The peak resident memory of a fresh Linux process that runs `code`."""
    status = python("-c", f"{code}\nprint(open('/proc/self/status').read())")
    return int(status.split("VmHWM:")[1].split()[0]) / 1024
