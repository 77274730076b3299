"""The tests of a fit against its records. Each finds the worst misfit of its kind, and what it would cost."""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np

from stdcalc.extension import SIGNIFICANCE
from stdcalc.extension.tables import Grouping, Labels
from stdcalc.models.life.answers import Chance
from stdcalc.models.life.exposure import Exposure, Tally
from stdcalc.models.life.laws import LifeLaw, Lifetime
from stdcalc.models.life.log_rank import log_rank_p_value
from stdcalc.models.life.modes import CompetingModes
from stdcalc.models.life.nonparametric import Curve
from stdcalc.models.life.records import Records
from stdcalc.procedures.life_data.fitting import Fitted
from stdcalc.procedures.life_data.losses import Loss, loss_by, loss_of_group, refitted, with_other_modes
from stdcalc.procedures.life_data.questions import Question, Span

# A table with more names than this under `mode` holds descriptions, of which the rarest are taken together.
_MOST_MODES = 10
# The share of the level of significance that the test of the first failure takes.
_FIRST_FAILURE_SHARE = 0.1


@dataclass(frozen=True, kw_only=True)
class Misfit:
    """The loss is worked out only for a significant misfit."""

    p_value: float
    loss: Loss

    @property
    def is_significant(self) -> bool:
        return self.p_value < SIGNIFICANCE

    @property
    def severity(self) -> tuple[bool, float, float]:
        """Those that fail the check come first, and among equals the most significant."""
        return self.is_significant and self.loss.weight > 1, -self.p_value, self.loss.weight


@dataclass(frozen=True, kw_only=True)
class ExcessFailures(Misfit):
    span: Span
    tally: Tally


@dataclass(frozen=True, kw_only=True)
class UnlikeGroups(Misfit):
    heading: str
    worst: str


@dataclass(frozen=True, kw_only=True)
class UnlikeModes(Misfit):
    names: list[str]


@dataclass(frozen=True, kw_only=True)
class BetterLaw(Misfit):
    law: LifeLaw
    name: str


def excess_failures(law: Lifetime, records: Records, questions: list[Question]) -> ExcessFailures | None:
    """Only the ages count as separate tests: the spans from one age are nested, and the fit is drawn towards them.

    One failure is no excess over a long span, yet it may have come far earlier than the law allows. So the span to the
    first failure is tested too.
    """
    tally_of = cache(Exposure(law, records).between)
    failure_times = records.time.compress(records.failed)
    ages = {question.age for question in questions}
    first_after = {age: float(failure_times.min(where=failure_times > age, initial=np.inf)) for age in {0.0, *ages}}

    def tested(question: Question, span: Span, end: float, share_of_level: float) -> ExcessFailures:
        tally = tally_of(span.start, end)
        p_value = min(tally.p_value * len(ages) / share_of_level, 1.0)
        loss = Loss()
        if p_value < SIGNIFICANCE:
            loss = _loss_at_observed_rate(law, question, span, tally_of(span.start, span.end))
        return ExcessFailures(p_value=p_value, loss=loss, span=Span(span.start, end), tally=tally)

    misfits = []
    for question in questions:
        for span in question.spans(law):
            misfits.append(tested(question, span, span.end, 1.0))
            if first_after[span.start] < span.end:
                misfits.append(tested(question, span, first_after[span.start], _FIRST_FAILURE_SHARE))
    return max(misfits, key=lambda misfit: misfit.severity, default=None)


def _loss_at_observed_rate(law: Lifetime, question: Question, span: Span, tally: Tally) -> Loss:
    """The better description is the law's hazard, raised by the ratio of the observed failures to the expected."""
    start = np.float64(span.start)
    ratio = np.divide(tally.observed, tally.expected)
    hazard = -law.log_further_survival(start, span.end - start)
    if isinstance(question.answer, Chance):
        return Loss.of_hazards(hazard, np.fmax(hazard * ratio, 1e-12))
    shorter = law.gamma_residual_life(start, np.exp(-hazard / ratio))
    return Loss.of_lives(span.end - start, np.nan_to_num(shorter))


def unlike_groups(
    law: Lifetime,
    fitted: Fitted,
    records: Records,
    curve: Curve,
    groupings: list[Grouping],
    questions: list[Question],
    tests: int,
) -> UnlikeGroups:
    """So many `tests` share the level of significance. `fitted` gives the kind of law to fit to a group."""
    misfits = []
    for grouping in groupings:
        labels = grouping.labels
        p_value = log_rank_p_value(records, labels.codes, SIGNIFICANCE / tests, curve)
        p_value = min(p_value * tests, 1.0)
        losses = {"": Loss()}
        if p_value < SIGNIFICANCE:
            for code in np.unique(labels.codes[records.failed]):
                group = records.rows(labels.codes == code)
                losses[labels.names[code]] = loss_of_group(law, fitted, group, questions)
        worst = max(losses, key=lambda name: losses[name].weight)
        misfits.append(UnlikeGroups(p_value=p_value, loss=losses[worst], heading=grouping.heading, worst=worst))
    return max(misfits, key=lambda misfit: misfit.severity)


def unlike_modes(
    law: Lifetime, fitted: Fitted, records: Records, modes: Labels, questions: list[Question], tests: int
) -> UnlikeModes | None:
    """Modes of one shape keep their shares at every age, so the failures of each must be spread alike."""
    failed = records.failed
    codes, sizes = np.unique(modes.codes[failed], return_counts=True)
    if len(codes) < 2:
        return None
    commonest = codes[np.argsort(-sizes, kind="stable")][:_MOST_MODES]
    classes = np.full(len(records), len(commonest) - 1)
    for index, code in enumerate(commonest):
        classes[modes.codes == code] = index

    # In reverse order the test weighs the earliest failures most, and there unlike shapes differ most.
    failures = Records.of(1 / records.midpoint[failed], True, records.count[failed])
    p_value = min(log_rank_p_value(failures, classes[failed], SIGNIFICANCE / tests) * tests, 1.0)
    loss = Loss()
    if p_value < SIGNIFICANCE:
        parts = [records.failing_only(classes == index) for index in range(len(commonest))]
        laws = [refitted(fitted, part, may_differ_in_shape=True) for part in parts]
        loss = loss_by(CompetingModes(tuple(filter(None, laws))), law, questions)
    names = [modes.names[code] for code in commonest if code >= 0]
    return UnlikeModes(p_value=p_value, loss=loss, names=names)


def better_law(law: Lifetime, parts: list[Fitted], questions: list[Question]) -> BetterLaw | None:
    """For a stated law or shape: the best of the free fits, in place of each part's own in turn.

    Twice the gain in log-likelihood is held against χ² with two degrees of freedom, which allows for the choice among
    the laws. With r failures the gain counts (r − 1)/r, since a few failures flatter a free shape.
    """
    misfits = []
    for part in parts:
        if not part.free_fits:
            continue
        best = part.free_fits[0]
        gain = max(best.log_likelihood - part.log_likelihood, 0) * (1 - 1 / part.records.failures)
        p_value = min(math.exp(-gain) * len(parts), 1.0)
        loss = Loss()
        if p_value < SIGNIFICANCE:
            loss = loss_by(with_other_modes(best.law, part, parts), law, questions)
        misfits.append(BetterLaw(p_value=p_value, loss=loss, law=best.law, name=best.name))
    return max(misfits, key=lambda misfit: misfit.severity, default=None)
