"""The tests of a fit against its records. Each finds the worst misfit of its kind, and what it would cost."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from stdcalc.extension import SIGNIFICANCE
from stdcalc.extension.tables import Grouping, Labels
from stdcalc.models.arrays import Flags
from stdcalc.models.life.answers import Chance
from stdcalc.models.life.estimates import KnownShape
from stdcalc.models.life.exposure import Exposure, Tally
from stdcalc.models.life.fit import SKETCH_CELLS, Sample
from stdcalc.models.life.laws import LifeLaw, Lifetime
from stdcalc.models.life.log_rank import log_rank_p_value
from stdcalc.models.life.modes import CompetingModes
from stdcalc.models.life.nonparametric import Curve
from stdcalc.models.life.records import Records, sketch
from stdcalc.procedures.life_data.fitting import Fitted
from stdcalc.procedures.life_data.readings import Loss, Reading, Span, loss_by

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


def excess_failures(law: Lifetime, records: Records, readings: list[Reading]) -> ExcessFailures | None:
    """Only the ages count as separate tests: the spans from one age are nested, and the fit is drawn towards them.

    One failure is no excess over a long span, yet it may have come far earlier than the law allows. So the span to the
    first failure is tested too.
    """
    tally_of = cache(Exposure(law, records).between)
    failure_times = records.time.compress(records.failed)
    ages = {reading.age for reading in readings}
    first_after = {age: float(failure_times.min(where=failure_times > age, initial=np.inf)) for age in {0.0, *ages}}

    def tested(reading: Reading, span: Span, end: float, share_of_level: float) -> ExcessFailures:
        tally = tally_of(span.start, end)
        p_value = min(tally.p_value * len(ages) / share_of_level, 1.0)
        loss = Loss()
        if p_value < SIGNIFICANCE:
            loss = _loss_at_observed_rate(law, reading, span, tally_of(span.start, span.end))
        return ExcessFailures(p_value=p_value, loss=loss, span=Span(span.start, end), tally=tally)

    misfits = []
    for reading in readings:
        for span in reading.spans(law):
            misfits.append(tested(reading, span, span.end, 1.0))
            if first_after[span.start] < span.end:
                misfits.append(tested(reading, span, first_after[span.start], _FIRST_FAILURE_SHARE))
    return max(misfits, key=lambda misfit: misfit.severity, default=None)


def _loss_at_observed_rate(law: Lifetime, reading: Reading, span: Span, tally: Tally) -> Loss:
    """The better description is the law's hazard, raised by the ratio of the observed failures to the expected."""
    start = np.float64(span.start)
    ratio = np.divide(tally.observed, tally.expected)
    hazard = -law.log_further_survival(start, span.end - start)
    if isinstance(reading.answer, Chance):
        return Loss.of_hazards(hazard, np.fmax(hazard * ratio, 1e-12))
    shorter = law.gamma_residual_life(start, np.exp(-hazard / ratio))
    return Loss.of_lives(span.end - start, np.nan_to_num(shorter))


def unlike_groups(
    law: Lifetime,
    fitted: Fitted,
    records: Records,
    curve: Curve,
    groupings: list[Grouping],
    readings: list[Reading],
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
                losses[labels.names[code]] = _greatest_loss(_laws_of_part(fitted, group), law, readings)
        worst = max(losses, key=lambda name: losses[name].weight)
        misfits.append(UnlikeGroups(p_value=p_value, loss=losses[worst], heading=grouping.heading, worst=worst))
    return max(misfits, key=lambda misfit: misfit.severity)


def _greatest_loss(laws: Iterator[LifeLaw], stated: Lifetime, readings: list[Reading]) -> Loss:
    """A part that no law can be fitted to has failed so early that none of its units is known to have worked."""
    better = next(laws, None)
    return Loss(life=1.0) if better is None else loss_by(better, stated, readings)


def _laws_of_part(fitted: Fitted, part: Records, *, may_differ_in_shape: bool = False) -> Iterator[LifeLaw]:
    """The laws that a part of the records has by itself, the most fitting first."""
    part = sketch(part, SKETCH_CELLS)
    if part.can_show_a_shape and (may_differ_in_shape or not isinstance(fitted.estimate, KnownShape)):
        sample = Sample(part)
        for name in dict.fromkeys([fitted.name, "weibull"]):
            if fit := sample.fit(name):
                yield fit.law
    if law := KnownShape(fitted.name, fitted.shape.si, part, confidence=0.5).law:
        yield law


def unlike_modes(
    law: Lifetime, fitted: Fitted, records: Records, modes: Labels, readings: list[Reading], tests: int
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
        laws = [next(_laws_of_part(fitted, part, may_differ_in_shape=True), None) for part in parts]
        loss = loss_by(CompetingModes(tuple(each for each in laws if each)), law, readings)
    names = [modes.names[code] for code in commonest if code >= 0]
    return UnlikeModes(p_value=p_value, loss=loss, names=names)


def loss_if_inspected(law: Lifetime, parts: list[Fitted], readings: list[Reading]) -> Loss:
    """By the fit in which every failure came some time before its recorded time."""
    laws = []
    for part in parts:
        records = part.records.as_inspected() if part.records.can_show_a_shape else part.records
        laws.append(next(_laws_of_part(part, records), None))
    if not all(laws):
        return Loss(life=1.0)
    return loss_by(CompetingModes(tuple(each for each in laws if each)), law, readings)


def loss_if_failed(law: Lifetime, parts: list[Fitted], rows: Flags, readings: list[Reading]) -> Loss:
    """By the fit in which these running units failed at their recorded times, of whichever mode costs most."""
    losses = []
    for part in parts:
        own = part.records
        records = replace(own, failed=own.failed | rows)
        better = next(_laws_of_part(part, records), None)
        others = [other.estimate.law for other in parts if other is not part and other.estimate.law]
        if better is None:
            return Loss(life=1.0)
        losses.append(loss_by(CompetingModes((better, *others)) if others else better, law, readings))
    return max(losses, key=lambda loss: loss.weight)


def better_law(law: Lifetime, parts: list[Fitted], readings: list[Reading]) -> BetterLaw | None:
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
            others = [other.estimate.law for other in parts if other is not part and other.estimate.law]
            loss = loss_by(CompetingModes((best.law, *others)) if others else best.law, law, readings)
        misfits.append(BetterLaw(p_value=p_value, loss=loss, law=best.law, name=best.name))
    return max(misfits, key=lambda misfit: misfit.severity, default=None)
