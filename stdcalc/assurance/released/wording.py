"""The answer and the verdict line that release 0.1.0 wrote for a trace, with each number taken from its named step."""

import math
from collections.abc import Callable, Iterator

from stdcalc.messages import Catalogue, Text
from stdcalc.trace.entries import Entry
from stdcalc.trace.records import Verdict
from stdcalc.trace.trace import Trace
from stdcalc.units import Shown, parse_unit

FIRST_RELEASE = "0.1.0"

_TEXTS = Catalogue.beside(__file__)
_DIGITS = 4
_PROBABILITY_DIGITS = 5
_INSPECTION_TIME_DIGITS = 10
_SWITCHES = 0
_STAYS_SHUT = 1


def released_verdict_line(verdict: Verdict) -> Text:
    lines = {
        "pass": _TEXTS.text("verdict.pass"),
        "fail": _TEXTS.text("verdict.fail"),
        "none": _TEXTS.text("verdict.none"),
    }
    return lines[verdict]


def released_answer(report: Trace, recomputed: Trace) -> Text | None:
    """None for a plug-in's procedure, and for a trace that lacks a step which its answer needs."""
    try:
        sentences = _SENTENCES[report.procedure](_Values(report, recomputed))
        return Text.joined(" ", list(sentences))
    except (LookupError, TypeError, ValueError):
        return None


class _Values:
    """Numbers come from the report, whose last digit may differ from this machine's. Labels come from the case."""

    def __init__(self, report: Trace, recomputed: Trace) -> None:
        self.report = report
        self.recomputed = recomputed

    def __contains__(self, name: str) -> bool:
        return name in self.report.entries

    def entry(self, *names: str) -> Entry:
        """The first of these that the report has."""
        present = [name for name in names if name in self]
        return self.report.entries[present[0]]

    def printed(self, *names: str, row: int = 0) -> Text:
        entry = self.entry(*names)
        digits = _PROBABILITY_DIGITS if entry.probability else _DIGITS
        return Text.each(lambda language: entry.text(language, row, digits))

    def label(self, name: str, row: int = 0) -> Text:
        entry = self.recomputed.entries[name]
        return Text.each(lambda language: entry.text(language, row))

    def exists(self, name: str) -> bool:
        return self.entry(name).value is not None


def _lives(values: _Values) -> Iterator[Text]:
    gamma = values.printed("inputs.gamma")
    if "mean_residual_life" in values:
        mean = values.printed("mean_residual_life")
        life = values.printed("gamma_residual_life")
        age = values.entry("age", "inputs.age")
        if age.value:
            yield _TEXTS.text("life.unit", age=values.printed(age.name), mean=mean, gamma=gamma, life=life)
        else:
            yield _TEXTS.text("life.new", mean=mean, gamma=gamma, life=life)
    if values.report.procedure == "life-data":
        bound = values.printed("gamma_residual_life_lower")
        yield _TEXTS.text("life.bound", confidence=values.printed("inputs.confidence"), life=bound)
    if "fleet.unit" in values:
        count = values.entry("fleet.unit").rows or 0
        mean = values.printed("fleet.mean_residual_life")
        yield _TEXTS.text("life.fleet", count=count, unit=values.printed("fleet.unit"), mean=mean)


def _damage(values: _Values) -> Iterator[Text]:
    median = values.printed("median_life")
    gamma = values.printed("inputs.gamma")
    if values.exists("gamma_life"):
        yield _TEXTS.text("damage.lives", median=median, gamma=gamma, life=values.printed("gamma_life"))
    else:
        yield _TEXTS.text("damage.median", median=median, gamma=gamma)
    if "inputs.service_life" in values:
        life = values.printed("inputs.service_life")
        yield _TEXTS.text("damage.service", life=life, reliability=values.printed("reliability"))
    if "units.unit" in values:
        life = values.printed("units.gamma_residual_life")
        yield _TEXTS.text("damage.unit", unit=values.printed("units.unit"), life=life)


def _inspections(values: _Values) -> Iterator[Text]:
    probability = values.entry("probability")
    rows = [row for row in range(probability.rows or 0) if probability.cell(row) is not None]
    if rows:
        worst = min(rows, key=lambda row: _rank(probability, row))
        times = values.entry("times")
        time = Shown(float(times.cell(worst) or 0), parse_unit(times.unit), _INSPECTION_TIME_DIGITS)
        lowest = values.printed("probability", row=worst)
        label = values.label("limiting_parameter", worst)
        yield _TEXTS.text("inspections.lowest", probability=lowest, time=time, label=label)
    else:
        yield _TEXTS.text("inspections.none")
    if "first_shortfall" in values:
        required = values.printed("inputs.required_probability")
        yield _TEXTS.text("inspections.shortfall", required=required, time=values.printed("first_shortfall"))


def _rank(probability: Entry, row: int) -> tuple[float, float]:
    """Orders probabilities, also those that a float rounds to 0 or 1."""
    value = float(probability.cell(row) or 0)
    tail = probability.tail_at(row)
    if tail is None:
        tail = -math.inf
    return value, tail if value < 0.5 else -tail


def _reserve(values: _Values) -> Iterator[Text]:
    life = values.printed("inputs.service_life")
    label = values.label("limiting_parameter")
    if values.exists("probability"):
        yield _TEXTS.text("reserve.probability", life=life, probability=values.printed("probability"), label=label)
    else:
        yield _TEXTS.text("reserve.none", life=life, label=label)


def _ring(values: _Values) -> Iterator[Text]:
    yield _TEXTS.text("ring", squeeze=values.printed("squeeze"), allowed=values.printed("allowed_pressure"))
    yield from _scatter(values, "allowed_pressure")


def _seat(values: _Values) -> Iterator[Text]:
    if values.entry("mass_leakage").value:
        yield _TEXTS.text("seat.leaks", mass=values.printed("mass_leakage"), volume=values.printed("volume_leakage"))
    else:
        yield _TEXTS.text("seat.tight")
    yield from _scatter(values, "mass_leakage")


def _response(values: _Values) -> Iterator[Text]:
    status = values.entry("status").value
    if status == _SWITCHES:
        opening = values.printed("opening_time")
        yield _TEXTS.text("response.switches", opening=opening, closing=values.printed("closing_time"))
    elif status == _STAYS_SHUT:
        yield _TEXTS.text("response.stays-shut")
    else:
        yield _TEXTS.text("response.stays-open", opening=values.printed("opening_time"))
    yield from _scatter(values, "opening_time")


def _worksheet(values: _Values) -> Iterator[Text]:
    last = values.report.headline[0]
    yield _TEXTS.text("worksheet", title=values.recomputed.entries[last].title, value=values.printed(last))
    yield from _scatter(values, last)


def _scatter(values: _Values, output: str) -> Iterator[Text]:
    if values.report.seed is None:
        return
    trials = values.printed("trials")
    if "probability_lower" not in values:
        mean = values.printed(f"{output}.mean")
        yield _TEXTS.text("scatter.spread", trials=trials, mean=mean, sd=values.printed(f"{output}.sd"))
        return
    lower = values.printed("probability_lower")
    confidence = values.printed("simulation.confidence", "inputs.confidence")
    if values.entry("failures").value:
        probability = values.printed("probability")
        yield _TEXTS.text("scatter.share", probability=probability, lower=lower, confidence=confidence)
    else:
        yield _TEXTS.text("scatter.no-failure", trials=trials, lower=lower, confidence=confidence)


def _valve(values: _Values) -> Iterator[Text]:
    lower = values.printed("probability_lower")
    confidence = values.printed("inputs.confidence")
    label = values.label("limiting_criterion")
    # Where no trial failed, the step shows its bound in place of a value.
    if values.entry("probability").shown:
        yield _TEXTS.text("valve.no-failure", lower=lower, confidence=confidence, label=label)
    else:
        probability = values.printed("probability")
        yield _TEXTS.text("valve.share", probability=probability, lower=lower, confidence=confidence, label=label)


_SENTENCES: dict[str, Callable[[_Values], Iterator[Text]]] = {
    "residual-life": _lives,
    "life-data": _lives,
    "damage-life": _damage,
    "parametric-reliability": _inspections,
    "parametric-reserve": _reserve,
    "o-ring-seal": _ring,
    "seat-leakage": _seat,
    "response-time": _response,
    "worksheet": _worksheet,
    "valve-reliability": _valve,
}
