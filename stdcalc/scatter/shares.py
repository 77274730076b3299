"""The share of trials that pass, and what that many trials can show."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from stdcalc.algebra.value import Value
from stdcalc.case.case import Case
from stdcalc.case.model import Inputs
from stdcalc.messages import Text
from stdcalc.papers import TIMOFEEV
from stdcalc.sheet.sheet import Sheet
from stdcalc.sheet.sources import EXTENSION
from stdcalc.simulation.binomial import failure_upper, trials_to_settle
from stdcalc.units import Shown

_TRIALS = TIMOFEEV.passage("trials")


@dataclass(frozen=True)
class Share:
    probability: Value
    lower: Value
    sentence: Text


def record(
    sheet: Sheet, case: Case[Inputs], failed: int, trials: Value, confidence: Value, judged: Sequence[Value]
) -> Share:
    count = int(trials.si)
    failures = sheet.computed("failures", int(failed), _TRIALS, "failures", [*judged, trials])
    bound = 1 - failure_upper(failed, count, confidence.si)
    lower = sheet.computed(
        "probability_lower", bound, EXTENSION, "clopper-pearson", [failures, trials, confidence], probability=True
    )
    if failed:
        probability = sheet.probability("probability", 1 - failures / trials, _TRIALS)
        sentence = sheet.text("answer.share", probability=probability, lower=lower, confidence=confidence)
    else:
        probability = no_failure_seen(sheet, lower, [failures, trials], count)
        sentence = sheet.text("answer.no-failure", trials=trials, lower=lower, confidence=confidence)

    for name in (probability.name, lower.name):
        for limit in (case.head.require or {}).get(name, ()):
            if limit.relation.startswith(">") and 0 < limit.amount.si <= 1:
                warn_if_unsettled(
                    sheet, limit.amount.si, trials_to_settle(failed, count, limit.amount.si, confidence.si)
                )
    return Share(probability, lower, sentence)


def no_failure_seen(sheet: Sheet, lower: Value, uses: Sequence[Value], trials: int) -> Value:
    """The share is 1, which no number of trials can show of the probability; so the bound is what is printed."""
    shown = Text.of("≥\u00a0", lower)
    share = sheet.computed("probability", 1.0, _TRIALS, "no-failure", [*uses, lower], probability=True, shown=shown)
    sheet.checks.ceiling(share, 1 - 1 / trials, lower)
    return share


def warn_if_unsettled(sheet: Sheet, required: float, needed: float) -> None:
    if needed:
        cure = sheet.text("cure.trials", needed=needed) if math.isfinite(needed) else sheet.text("cure.none")
        sheet.notice("too-few-trials", required=Shown(required, digits=14), cure=cure)
