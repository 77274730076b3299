"""A law is no evidence of ages that no unit was watched at, nor of risks too small for the records to resolve."""

from dataclasses import dataclass

import numpy as np

from stdcalc.extension import EXTENSION, Sheet, Shown, Value
from stdcalc.models.life.answers import Chance, GammaLife, MeanLife, Scale
from stdcalc.procedures.common.life.lives import FARTHEST_REACH, Lives, Service
from stdcalc.procedures.life_data.questions import Question, Span
from stdcalc.procedures.life_data.register import Register

_GREATEST_UNOBSERVED_SHARE = 0.5
# If the risk that a requirement allows would bring fewer failures than this among the units, they cannot test it.
_LEAST_RESOLVED_FAILURES = 0.1


@dataclass(frozen=True)
class Reach:
    """`table` is the recorded input."""

    sheet: Sheet
    register: Register
    table: Value

    @property
    def farthest(self) -> float:
        """The greatest age that a pass, or a life on page one, may speak of."""
        return FARTHEST_REACH * self.register.last_records.time_of_two_units

    @property
    def longest(self) -> Shown:
        return self.register.shown(float(self.register.records.time.max()))

    def check(self, questions: list[Question], lives: Lives, service: Service, *, is_exponential: bool) -> None:
        spans: list[Span] = []
        rates: list[Span] = []
        for question in questions:
            if (span := question.required_span) and span.start < span.end:
                # The mean of an exponential law is the inverse of a failure rate, which many short lives do show.
                if is_exponential and isinstance(question.answer, Scale | MeanLife):
                    rates.append(span)
                else:
                    spans.append(span)
        if spans and self.register.records.entry.min() > 0:
            self._check_start(spans)
        is_within_reach = self._check_end(spans) if spans else True

        longest = self.register.records.time.max()
        is_required_beyond = any(span.end > longest for span in spans + rates)
        if is_within_reach and (is_required_beyond or _is_answered_beyond(lives, service, longest)):
            self.sheet.notice("extrapolated", beside_verdict=is_required_beyond, longest=self.longest)
        self._warn_of_tail(questions)

    def _check_start(self, spans: list[Span]) -> None:
        earliest = float(self.register.records.entry.min())
        share = max(np.clip((earliest - span.start) / (span.end - span.start), 0, 1) for span in spans)
        unobserved = self.sheet.computed("unobserved_share", share, EXTENSION, "unobserved-share", [self.table])
        holds = unobserved <= _GREATEST_UNOBSERVED_SHARE
        self.sheet.checks.record("before-observation", holds, earliest=self.register.shown(earliest))

    def _check_end(self, spans: list[Span]) -> bool:
        sheet = self.sheet
        time = self.register.last_records.time_of_two_units
        longest = sheet.computed("longest_time", time, EXTENSION, "two-units", [self.table], self.register.unit)
        end = max(span.end for span in spans)
        reach = sheet.computed("required_age", end, EXTENSION, "required-age", [], self.register.unit)
        return sheet.checks.record("extrapolated", reach <= FARTHEST_REACH * longest, reach=reach, longest=longest)

    def _warn_of_tail(self, questions: list[Question]) -> None:
        risks = [1.0]
        for question in questions:
            if question.required is not None and isinstance(question.answer, Chance):
                risks.append(1 - question.required)
            elif question.required is not None and isinstance(question.answer, GammaLife):
                risks.append(1 - question.answer.gamma)
        units = int(self.register.last_records.count.sum())
        if units * min(risks) < _LEAST_RESOLVED_FAILURES * (1 - 1e-9):
            self.sheet.notice("tail-decides", beside_verdict=True, risk=Shown(min(risks), digits=3), units=units)


def _is_answered_beyond(lives: Lives, service: Service, longest: float) -> bool:
    age = lives.age.si
    further = 0.0 if service.further is None else service.further.si
    ends_beyond = age + np.fmax(lives.gamma.value.si, further) > longest
    return bool(ends_beyond or age + lives.mean.value.si > FARTHEST_REACH * longest)
