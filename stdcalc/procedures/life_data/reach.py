"""A law is no evidence of ages that no unit was watched at, nor of risks too small for the records to resolve."""

from dataclasses import dataclass

import numpy as np

from stdcalc.extension import EXTENSION, Sheet, Shown, Unit, Value
from stdcalc.models.life.answers import Chance, GammaLife, MeanLife, Scale
from stdcalc.models.life.records import Records
from stdcalc.procedures.common.life.lives import FARTHEST_REACH, Lives, Service
from stdcalc.procedures.life_data.readings import Reading, Span

_GREATEST_UNOBSERVED_SHARE = 0.5
# If the risk that a requirement allows would bring fewer failures than this among the units, they cannot test it.
_LEAST_RESOLVED_FAILURES = 0.1


@dataclass(frozen=True)
class Reach:
    """`table` is the recorded input, and `unit` that of its times."""

    sheet: Sheet
    records: Records
    table: Value
    unit: Unit

    @property
    def farthest(self) -> float:
        """The greatest age that a pass, or a life on page one, may speak of."""
        return FARTHEST_REACH * self.records.time_of_two_units

    @property
    def longest(self) -> Shown:
        return self._shown(float(self.records.time.max()))

    def _shown(self, si: float) -> Shown:
        return Shown(self.unit.from_si(si), self.unit)

    def check(self, readings: list[Reading], lives: Lives, service: Service, *, is_exponential: bool) -> None:
        spans: list[Span] = []
        rates: list[Span] = []
        for reading in readings:
            if (span := reading.required_span) and span.start < span.end:
                # The mean of an exponential law is the inverse of a failure rate, which many short lives do show.
                is_rate = is_exponential and isinstance(reading.answer, Scale | MeanLife)
                (rates if is_rate else spans).append(span)
        if spans and self.records.entry.min() > 0:
            self._check_start(spans)
        is_within_reach = self._check_end(spans) if spans else True

        longest = self.records.time.max()
        is_required_beyond = any(span.end > longest for span in spans + rates)
        if is_within_reach and (is_required_beyond or _is_answered_beyond(lives, service, longest)):
            self.sheet.notice("extrapolated", beside_verdict=is_required_beyond, longest=self.longest)
        self._warn_of_tail(readings)

    def _check_start(self, spans: list[Span]) -> None:
        earliest = float(self.records.entry.min())
        share = max(np.clip((earliest - span.start) / (span.end - span.start), 0, 1) for span in spans)
        unobserved = self.sheet.computed("unobserved_share", share, EXTENSION, "unobserved-share", [self.table])
        holds = unobserved <= _GREATEST_UNOBSERVED_SHARE
        self.sheet.checks.record("before-observation", holds, earliest=self._shown(earliest))

    def _check_end(self, spans: list[Span]) -> bool:
        sheet = self.sheet
        time = self.records.time_of_two_units
        longest = sheet.computed("longest_time", time, EXTENSION, "two-units", [self.table], self.unit)
        end = max(span.end for span in spans)
        reach = sheet.computed("required_age", end, EXTENSION, "required-age", [], self.unit)
        return sheet.checks.record("extrapolated", reach <= FARTHEST_REACH * longest, reach=reach, longest=longest)

    def _warn_of_tail(self, readings: list[Reading]) -> None:
        risks = [1.0]
        for reading in readings:
            if reading.required is not None and isinstance(reading.answer, Chance):
                risks.append(1 - reading.required)
            elif reading.required is not None and isinstance(reading.answer, GammaLife):
                risks.append(1 - reading.answer.gamma)
        units = int(self.records.count.sum())
        if units * min(risks) < _LEAST_RESOLVED_FAILURES * (1 - 1e-9):
            self.sheet.notice("tail-decides", beside_verdict=True, risk=Shown(min(risks), digits=3), units=units)


def _is_answered_beyond(lives: Lives, service: Service, longest: float) -> bool:
    age = lives.age.si
    further = 0.0 if service.further is None else service.further.si
    ends_beyond = age + np.fmax(lives.gamma.value.si, further) > longest
    return bool(ends_beyond or age + lives.mean.value.si > FARTHEST_REACH * longest)
