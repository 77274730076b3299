"""Synthetic tables for the tests of the two parametric procedures."""

import numpy as np
from scipy import stats

from tests.support import calculate, shipped_case


def ideal_scores(count):
    """A sample with the normal shape, a mean of 0 and a deviation of exactly 1."""
    scores = stats.norm.ppf((np.arange(count) + 0.5) / count)
    return scores / scores.std(ddof=1)


def table(rows, header="unit,time [h],x [mm]"):
    return "\n".join([header, *(",".join(map(str, row)) for row in rows)]) + "\n"


def followed(value, units=10, times=(0, 250, 500, 750, 1000)):
    """Rows of units that keep their rank; `value` takes the time and the unit's score."""
    return [(unit, time, value(time, score)) for time in times for unit, score in enumerate(ideal_scores(units))]


def inspection_case(measurements, limits, **inputs):
    inputs = {"parameters": {"x": limits}, "measurements": measurements, **inputs}
    return {"procedure": "parametric-reliability", "inputs": inputs}


def inspected(values, limits, **inputs):
    """One inspection of these values."""
    measurements = table([(0, value) for value in values], "time [h],x [mm]")
    return calculate(**inspection_case(measurements, limits, **inputs))


def reserve_case(parameter, **inputs):
    service = {"block": "100 h", "service_life": "1000 h", "required_probability": 0.99}
    return {"procedure": "parametric-reserve", "inputs": service | {"parameters": {"x": parameter}} | inputs}


def valve_design(**changes):
    return shipped_case("valve-parametric-reserve", **{f"parameters__{key}": value for key, value in changes.items()})


def notice_text(trace, code):
    return next(notice.texts.en for notice in trace.notices if notice.code == code).replace("\u00a0", " ")
