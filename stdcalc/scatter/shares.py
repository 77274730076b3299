"""The share of trials that pass, and what that many trials can show."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from stdcalc.algebra.relations import is_lower_limit
from stdcalc.algebra.value import Value
from stdcalc.messages import Text
from stdcalc.papers import TIMOFEEV
from stdcalc.scatter.setup import Run
from stdcalc.sheet.sheet import Sheet
from stdcalc.sheet.sources import EXTENSION
from stdcalc.simulation.binomial import failure_upper, trials_to_settle
from stdcalc.units import Shown

TRIALS_SOURCE = TIMOFEEV.passage("trials")


@dataclass(frozen=True)
class Share:
    failures: Value
    probability: Value
    lower: Value
    sentence: Text


def record(sheet: Sheet, run: Run, failed: int, judged: Sequence[Value]) -> Share:
    """`failed` trials miss a limit on the `judged` outputs."""
    trials = run.trials
    confidence = run.confidence
    count = int(trials.si)
    failures = sheet.computed("failures", int(failed), TRIALS_SOURCE, "failures", [*judged, trials])
    bound = 1 - failure_upper(failed, count, confidence.si)
    lower = sheet.computed(
        "probability_lower", bound, EXTENSION, "clopper-pearson", [failures, trials, confidence], probability=True
    )
    if failed:
        probability = sheet.probability("probability", 1 - failures / trials, TRIALS_SOURCE)
    else:
        probability = no_failure_seen(sheet, lower, [failures, trials], count)
    sheet.checks.estimate(probability, lower=lower, confidence=confidence)

    for required in required_shares(sheet, probability, lower):
        warn_if_unsettled(sheet, required, trials_to_settle(failed, count, required, confidence.si))
    if failed:
        sentence = sheet.text("answer.share", probability=probability, lower=lower, confidence=confidence)
    else:
        sentence = sheet.text("answer.no-failure", trials=trials, lower=lower, confidence=confidence)
    return Share(failures, probability, lower, sentence)


def required_shares(sheet: Sheet, *shares: Value) -> list[float]:
    """The least probabilities that are required of these steps."""
    criteria = [criterion for share in shares for criterion in sheet.checks.criteria_on(share)]
    return [float(each.limit.si) for each in criteria if is_lower_limit(each.relation) and 0 < each.limit.si <= 1]


def no_failure_seen(sheet: Sheet, lower: Value, uses: Sequence[Value], trials: int) -> Value:
    """The share is 1, which no number of trials can show of the probability; so the bound is what is printed."""
    shown = Text.of("≥\u00a0", lower)
    share = sheet.computed(
        "probability", 1.0, TRIALS_SOURCE, "no-failure", [*uses, lower], probability=True, shown=shown
    )
    sheet.checks.ceiling(share, 1 - 1 / trials, lower)
    return share


def warn_if_unsettled(sheet: Sheet, required: float, needed: float) -> None:
    """`needed` is the number of trials that would settle the matter; 0 if it is settled."""
    if needed:
        advice = (
            sheet.text("trials-needed", needed=needed) if math.isfinite(needed) else sheet.text("no-trials-suffice")
        )
        sheet.notice("too-few-trials", required=Shown(required, digits=14), advice=advice)
