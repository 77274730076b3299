"""Counting the samples in which checks fail."""

from collections.abc import Iterable

import stdcalc


def count_failing(traces: Iterable[stdcalc.Trace], code: str | None = None) -> int:
    """Those that fail the check with this code; with no code, any check."""
    failures = ({check.code for check in trace.checks if not check.holds} for trace in traces)
    return sum(code in failed if code else bool(failed) for failed in failures)
