"""Finding the value of an input at which the verdict turns."""

from dataclasses import dataclass
from itertools import pairwise

from stdcalc.case.nodes import Scalar
from stdcalc.engine.study.points import Point, Rehearsals
from stdcalc.engine.study.span import TEXTS, Span
from stdcalc.errors import CaseError, refusal
from stdcalc.messages import Argument, Text

_SCANNED_POINTS = 9
# Relative to the value. A simulation's own error is far above the second.
_TOLERANCE = 1e-8
_SIMULATED_TOLERANCE = 1e-5


@dataclass(frozen=True)
class Probe:
    number: float
    point: Point


@dataclass(frozen=True)
class Solution:
    """The verdict turns between `passing` and `failing`. `scan` holds points across the whole span, in order."""

    passing: Probe
    failing: Probe
    scan: list[Probe]


def solve(rehearsals: Rehearsals, path: Scalar, span: Span) -> Solution:
    """A scan of the span finds the one place where the verdict turns, and bisection narrows it down."""

    def probe(number: float) -> Probe:
        return Probe(number, rehearsals.at({path: span.typed(number)}))

    is_count = span.is_whole and _takes_whole_numbers_only(rehearsals, path, span)
    numbers = span.numbers(_SCANNED_POINTS)
    numbers = sorted({float(round(number)) for number in numbers} if is_count else numbers)
    points = rehearsals.at_each([{path: span.typed(number)} for number in numbers])
    scan = [Probe(number, point) for number, point in zip(numbers, points, strict=True)]

    passing, failing = _only_turn(scan, path, span)
    tolerance = _SIMULATED_TOLERANCE if passing.point.is_simulated else _TOLERANCE
    # Where the verdict turns at zero, no relative tolerance is ever met.
    least_width = 1e-4 * tolerance * abs(span.end - span.start)

    def width_sought(number: float) -> float:
        return 1 if is_count else max(least_width, tolerance * abs(number))

    while abs(passing.number - failing.number) > width_sought(passing.number):
        middle = (passing.number + failing.number) / 2
        between = probe(round(middle) if is_count else middle)
        if between.point.passes:
            passing = between
        else:
            failing = between
    if failing.point.is_refused:
        raise _refused_before_failing(failing, path, span)
    return Solution(_roundest(passing, failing, probe(float(f"{passing.number:.6g}"))), failing, scan)


def _takes_whole_numbers_only(rehearsals: Rehearsals, path: Scalar, span: Span) -> bool:
    middle = round((span.start + span.end - 1) / 2)
    whole, fraction = (rehearsals.at({path: span.typed(number)}) for number in (middle, middle + 0.5))
    return fraction.is_refused and not whole.is_refused


def _only_turn(scan: list[Probe], path: Scalar, span: Span) -> tuple[Probe, Probe]:
    """The neighbours between which the verdict turns, the passing one first."""
    turns = [pair for pair in pairwise(scan) if pair[0].point.passes != pair[1].point.passes]
    # Where passes end at a refusal and at a failure, it is the failure that the user is after.
    real_turns = [pair for pair in turns if not any(probe.point.is_refused for probe in pair)] or turns
    ends: dict[str, Argument] = {
        "first": span.typed(scan[0].number),
        "last": span.typed(scan[-1].number),
        "points": len(scan),
    }
    if not turns and scan[0].point.passes:
        raise refusal(path.place, TEXTS.error("passes-everywhere", **ends))
    if not turns:
        remarks = [probe.point.remark for probe in scan if probe.point.remark]
        cause = Text.of(" (", remarks[0], ")") if len(remarks) == len(scan) else ""
        raise refusal(path.place, TEXTS.error("passes-nowhere", cause=cause, **ends))
    if len(real_turns) > 1:
        brackets = [f"{span.typed(low.number)} … {span.typed(high.number)}" for low, high in real_turns]
        raise refusal(path.place, TEXTS.error("turns-twice", brackets=list(brackets)))
    low, high = real_turns[0]
    return (low, high) if low.point.passes else (high, low)


def _refused_before_failing(refused: Probe, path: Scalar, span: Span) -> CaseError:
    value = span.typed(float(f"{refused.number:.5g}"))
    return refusal(path.place, TEXTS.error("refused-before-failing", value=value, cause=refused.point.remark or ""))


def _roundest(passing: Probe, failing: Probe, rounded: Probe) -> Probe:
    """A limit is often met exactly at a round value, such as 3 mm, which bisection only approaches."""
    is_inside = min(passing.number, failing.number) <= rounded.number <= max(passing.number, failing.number)
    return rounded if is_inside and rounded.point.passes else passing
