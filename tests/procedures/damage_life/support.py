"""What the tests of `damage-life` share. Wear is in mm, and a block is 1 h."""

from functools import cache

import numpy as np

import stdcalc
from tests.support import public_data

STUDY = {"block": "1 h", "limit": 1, "mean_per_block": 0.01, "sd_per_block": 0.01, "service_life": "80 h"}
CONSTANT = {"model": "constant"}


def wear(units=6, readings=10, between=0.15, within=0.2, seed=1):
    """A row of readings for each unit, rising from 0 by about 1 in each block."""
    generator = np.random.default_rng(seed)
    rates = 1 + between * generator.standard_normal((units, 1))
    increments = rates + within * generator.standard_normal((units, readings))
    return np.cumsum(np.c_[np.zeros(units), increments], axis=1)


def table_of(readings, heading="", cell=None):
    """The units are named from 1. `cell` fills a further column from the unit's name and the time."""
    lines = [f"unit,time [h],wear [mm],{heading}".rstrip(",")]
    for unit, path in enumerate(readings, start=1):
        for time, value in enumerate(path):
            line = f"{unit},{time},{value if value == '' else round(value, 6)}"
            lines.append(f"{line},{cell(unit, time)}" if cell else line)
    return "\n".join(lines) + "\n"


def case_of(paths, *, require=None, simulation=None, **inputs):
    """`paths` is a table, or the readings for one."""
    table = paths if isinstance(paths, str | dict) else table_of(paths)
    inputs = {"block": "1 h", "threshold": "20 mm", "correlation": CONSTANT, "paths": table} | inputs
    return {"procedure": "damage-life", "inputs": inputs, "require": require, "simulation": simulation}


def fitted(paths, **options):
    return stdcalc.calculate(case_of(paths, **options))


@cache
def sound_paths():
    return fitted(wear())


def public_paths(name, until=np.inf):
    heading, *rows = public_data(f"path_{name}.csv").read_text("utf-8").splitlines()
    return "\n".join([heading, *(row for row in rows if float(row.split(",")[1]) <= until)]) + "\n"


def alloy(until=np.inf, **inputs):
    return _alloy(until, **inputs)


@cache
def _alloy(until, **inputs):
    return fitted(public_paths("alloy_a", until), block="10000 cycles", threshold="1.6 in", **inputs)


def findings(trace):
    """Of the checks that fail, by their codes."""
    return {check.code: check.finding.en for check in trace.checks if not check.holds}
