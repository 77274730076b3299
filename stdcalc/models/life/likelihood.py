"""The log-likelihood of life records under one law.

a failure at t                 f(t)
a unit running at t            P(t)
a failure between l and t      P(l) − P(t)
observed from the age e        any of these, divided by P(e)
"""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Any

import numpy as np

from stdcalc.models.arrays import Floats, Indices, quiet
from stdcalc.models.life.forms import FORMS, Form, Regressors, Slopes
from stdcalc.models.life.laws import LifeLaw
from stdcalc.models.life.records import Records


def _sum(weights: Floats, values: Any) -> Any:
    """Over the last axis. Not BLAS: its threads would make the last digits depend on the machine's load."""
    return np.einsum("...i,i", values, weights)


@dataclass(frozen=True)
class Derivatives:
    value: float
    gradient: Floats
    hessian: Floats


@dataclass(frozen=True)
class _Term(ABC):
    """One kind of factor in the likelihood, for the `rows` of the records that have it."""

    form: Form
    rows: Indices
    x: Regressors

    @abstractmethod
    def logs(self, p: Any, q: Any) -> Any: ...

    @abstractmethod
    def with_slopes(self, p: float, q: float) -> tuple[Floats, Slopes]: ...


class _Failure(_Term):
    def logs(self, p: Any, q: Any) -> Any:
        return self.form.log_density(p, q, self.x)

    def with_slopes(self, p: float, q: float) -> tuple[Floats, Slopes]:
        return self.logs(p, q), self.form.density_slopes(p, q, self.x)


class _Survival(_Term):
    def logs(self, p: Any, q: Any) -> Any:
        return self.form.log_survival(p, q, self.x)

    def with_slopes(self, p: float, q: float) -> tuple[Floats, Slopes]:
        logs = self.logs(p, q)
        return logs, self.form.survival_slopes(p, q, self.x, logs)


class _Entry(_Survival):
    def logs(self, p: Any, q: Any) -> Any:
        return -super().logs(p, q)

    def with_slopes(self, p: float, q: float) -> tuple[Floats, Slopes]:
        logs = self.logs(p, q)
        return logs, self.form.survival_slopes(p, q, self.x, -logs) * -1.0


@dataclass(frozen=True)
class _Interval(_Term):
    """`start` is None for failures found at the first look."""

    start: Regressors | None

    def logs(self, p: Any, q: Any) -> Any:
        before = self.form.log_survival(p, q, self.start) if self.start else 0.0
        return before + np.log(-np.expm1(self.form.log_survival(p, q, self.x) - before))

    def with_slopes(self, p: float, q: float) -> tuple[Floats, Slopes]:
        before: Any = 0.0
        at_start = Slopes()
        if self.start:
            before = self.form.log_survival(p, q, self.start)
            at_start = self.form.survival_slopes(p, q, self.start, before)
        after = self.form.log_survival(p, q, self.x)
        at_end = self.form.survival_slopes(p, q, self.x, after)

        # With the hazard h over the interval, the term is ln P(l) + ln(1 − e^−h), whose slope by h is `odds`.
        failing = -np.expm1(after - before)
        odds = np.exp(after - before) / failing
        by_p = at_start.p - at_end.p
        by_q = at_start.q - at_end.q
        weighted_p = odds * by_p
        weighted_q = odds * by_q
        slopes = Slopes(
            p=at_start.p + weighted_p,
            q=at_start.q + weighted_q,
            pp=at_start.pp + odds * (at_start.pp - at_end.pp) - weighted_p * (weighted_p + by_p),
            pq=at_start.pq + odds * (at_start.pq - at_end.pq) - weighted_p * (weighted_q + by_q),
            qq=at_start.qq + odds * (at_start.qq - at_end.qq) - weighted_q * (weighted_q + by_q),
        )
        return before + np.log(failing), slopes


class Likelihood:
    """Times are divided by `unit`, so that nothing depends on their own. Outside its domain the likelihood is NaN."""

    def __init__(self, name: str, records: Records, unit: float) -> None:
        self.form = FORMS[name]
        self.records = records
        self.unit = unit
        self._terms = self._split(records)
        self._counts = [records.count[term.rows] for term in self._terms]
        exact = np.flatnonzero(records.is_exact_failure)
        # From the density of ln t to that of t.
        self._constant = -float(_sum(records.count[exact], np.log(records.time[exact])))

    def _split(self, records: Records) -> list[_Term]:
        def regressors(ages: Floats, rows: Indices) -> Regressors:
            return self.form.regressors(ages[rows] / self.unit)

        exact = np.flatnonzero(records.is_exact_failure)
        running = np.flatnonzero(~records.failed)
        first_look = np.flatnonzero(records.last_good == 0)
        between = np.flatnonzero(records.is_interval & (records.last_good > 0))
        entered = np.flatnonzero(records.entry > 0)
        terms = [
            _Failure(self.form, exact, regressors(records.time, exact)),
            _Survival(self.form, running, regressors(records.time, running)),
            _Interval(self.form, first_look, regressors(records.time, first_look), None),
            _Interval(self.form, between, regressors(records.time, between), regressors(records.last_good, between)),
            _Entry(self.form, entered, regressors(records.entry, entered)),
        ]
        return [term for term in terms if len(term.rows)]

    def start(self) -> Floats:
        """A point (p, q) near the maximum."""
        records = self.records
        # An interval stands in by two points inside it, so that even a single one has a spread.
        quarter = (records.time - records.last_good) / 4
        times = np.concatenate([records.last_good + quarter, records.time - quarter]) / self.unit
        counts = np.tile(records.count, 2)
        return self.form.start(times, counts, counts * np.tile(records.failed, 2))

    @quiet
    def law(self, p: Any, q: Any) -> LifeLaw:
        return self.form.law(p, q, self.unit)

    @quiet
    def values(self, p: Floats, q: Floats) -> Any:
        """The log-likelihood at many points at once, with densities per unit of the records' time."""
        sums = [
            _sum(counts, term.logs(p[..., None], q[..., None]))
            for term, counts in zip(self._terms, self._counts, strict=True)
        ]
        return self._constant + sum(sums)

    @quiet
    def by_row(self, p: Floats, q: Floats) -> Floats:
        """For one unit of each row, along a last axis, up to a constant."""
        logs = np.zeros((*p.shape, len(self.records)))
        for term in self._terms:
            logs[..., term.rows] += term.logs(p[..., None], q[..., None])
        return logs

    @quiet
    def scores(self, point: Floats) -> Floats:
        """The gradient for one unit of each row."""
        scores = np.zeros((len(self.records), 2))
        for term in self._terms:
            _, slopes = term.with_slopes(*point)
            scores[term.rows] += np.column_stack([slopes.p, slopes.q])
        return scores

    @quiet
    def derivatives(self, point: Floats) -> Derivatives:
        totals = np.zeros(6)
        for term, counts in zip(self._terms, self._counts, strict=True):
            logs, slopes = term.with_slopes(*point)
            totals += [_sum(counts, each) for each in (logs, slopes.p, slopes.q, slopes.pp, slopes.pq, slopes.qq)]
        value, by_p, by_q, pp, pq, qq = totals
        return Derivatives(self._constant + value, np.array([by_p, by_q]), np.array([[pp, pq], [pq, qq]]))


def typical_time(records: Records) -> float:
    """The geometric mean of the failures' times."""
    failed = np.flatnonzero(records.failed)
    return math.exp(_sum(records.count[failed], np.log(records.time[failed])) / records.failures)
