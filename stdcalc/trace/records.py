"""What a trace holds beside its inputs, steps and exhibits."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

from stdcalc.algebra.relations import Relation, is_lower_limit
from stdcalc.messages import Text
from stdcalc.trace.entries import Expression, Standing, UnitText

Verdict = Literal["pass", "fail", "none"]
# What page one says. "pass-on-estimate" is a kind of the verdict "pass", and "not-shown" a kind of "fail".
Outcome = Literal["pass", "pass-on-estimate", "not-shown", "fail", "none"]


@dataclass(frozen=True)
class Notice:
    """One that `fails` makes the verdict a FAIL. One that stands `beside_verdict` is printed as a part of it."""

    code: str
    texts: Text
    fails: bool = False
    beside_verdict: bool = False


@dataclass(frozen=True, kw_only=True)
class Check:
    """A test of one of the method's assumptions; `step` holds its statistics and limits.

    One that does not hold has a `finding` and `advice`. It is `accepted` if the engineer has waived it for a `reason`.
    """

    code: str
    holds: bool
    accepted: bool
    step: str
    finding: Text | None = None
    advice: Text | None = None
    reason: str = ""

    @property
    def is_open(self) -> bool:
        return not self.holds and not self.accepted


@dataclass(frozen=True, kw_only=True)
class Requirement:
    """A step against its limit, in the step's unit. For a list, `row` is the worst.

    `limit_from` names the input or step that the case gives as the limit, if it does not give a number.

    If the step is an `estimate`, `bound` is its confidence bound against the same limit, where it has one, and
    `confidence` names the input or step that holds the bound's confidence.
    """

    name: str
    relation: Relation
    limit: float
    met: bool
    row: int = 0
    row_label: Text | None = None
    margin: float | None = None
    relative_margin: float | None = None
    limit_from: str = ""
    estimate: bool = False
    bound: "Requirement | None" = None
    confidence: str = ""

    @property
    def is_lower_limit(self) -> bool:
        return is_lower_limit(self.relation)

    @property
    def is_met_on_estimate_only(self) -> bool:
        return self.met and self.estimate and not (self.bound and self.bound.met)


@dataclass(frozen=True, kw_only=True)
class Expectation:
    """One expected value, or one row of an expected list. `published` is a decimal with the source's digits."""

    name: str
    expected: str
    got: str
    met: bool
    row: int = 0
    row_label: Text | None = None
    published: Decimal | None = None
    published_unit: UnitText = ""
    published_difference: float | None = None
    note: str = ""


@dataclass(frozen=True, kw_only=True)
class Equation:
    """A law of a model that is integrated, not evaluated. Its left side is `left`, or the rate of `left`."""

    section: int
    title: Text
    source: Text
    standing: Standing
    left: str
    rate: bool = False
    expression: Expression


@dataclass(frozen=True, kw_only=True)
class File:
    """A file that the case read. `path` is as the case names it; `name` is the attachment's."""

    name: str
    path: str
    sha256: str
    size: int


def outcome_of(
    verdict: Verdict, requirements: Sequence[Requirement], checks: Sequence[Check], notices: Sequence[Notice]
) -> Outcome:
    if verdict == "pass":
        is_shown = not any(requirement.is_met_on_estimate_only for requirement in requirements)
        return "pass" if is_shown else "pass-on-estimate"
    is_missed = not all(requirement.met for requirement in requirements) or any(notice.fails for notice in notices)
    if verdict == "fail" and not is_missed and any(check.is_open for check in checks):
        return "not-shown"
    return verdict
