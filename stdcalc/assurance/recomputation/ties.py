"""Rows that tie in a ranking. The last digits decide their order, so another machine or version may swap them."""

from dataclasses import replace
from typing import Any

import numpy as np

from stdcalc.trace.entries import Step
from stdcalc.trace.trace import Trace

_TIE_TOLERANCE = 1e-9


def with_ties_as_in(report: Trace, fresh: Trace) -> Trace:
    """The fresh trace, with the tied rows of each of its parts, such as `units`, in the report's order."""
    reordered: dict[str, Step] = {}
    for labels in fresh.steps:
        order = _order_in(report, labels)
        if order is None:
            continue
        part = labels.name.rpartition(".")[0]
        columns = [step for step in fresh.steps if step.name.rpartition(".")[0] == part and step.rows == labels.rows]
        rankings = [values for values in map(_numbers, columns) if values is not None and _is_ranked(values)]
        if rankings and all(np.allclose(each[order], each, _TIE_TOLERANCE, 0, equal_nan=True) for each in rankings):
            reordered |= {step.name: _in_order(step, order) for step in columns}
    if not reordered:
        return fresh
    return replace(fresh, steps=tuple(reordered.get(step.name, step) for step in fresh.steps))


def _order_in(report: Trace, labels: Step) -> list[int] | None:
    """None unless the report lists the same distinct words in another order."""
    stated = report.entries[labels.name].value if labels.name in report.entries else None
    computed = labels.value
    if not (isinstance(stated, tuple) and isinstance(computed, tuple)) or stated == computed:
        return None
    rows: dict[object, int] = {label: row for row, label in enumerate(computed) if isinstance(label, str)}
    if len(rows) != len(computed) or len(stated) != len(computed) or set(stated) != set(rows):
        return None
    return [rows[label] for label in stated]


def _numbers(step: Step) -> np.ndarray | None:
    assert isinstance(step.value, tuple)
    return None if any(isinstance(cell, str) for cell in step.value) else np.array(step.value, dtype=float)


def _is_ranked(values: np.ndarray) -> bool:
    known = values[~np.isnan(values)]
    return bool(np.all(np.diff(known) >= -_TIE_TOLERANCE * np.abs(known[1:])))


def _in_order(step: Step, order: list[int]) -> Step:
    def rows_of(cells: Any) -> Any:
        return tuple(cells[row] for row in order) if isinstance(cells, tuple) else cells

    return replace(step, value=rows_of(step.value), shown=rows_of(step.shown), tail=rows_of(step.tail))
