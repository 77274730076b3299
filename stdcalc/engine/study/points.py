"""Working the case at each point of a study, and keeping only its verdict and its leading results."""

import math
from collections.abc import Iterator, Mapping, Sequence
from copy import copy
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from stdcalc.case.case import ParsedCase, read_case
from stdcalc.case.folder import Folder
from stdcalc.case.head.changes import Changes, changed
from stdcalc.case.nodes import Items, Keys, Node, Scalar
from stdcalc.corrections import in_force
from stdcalc.engine import registry
from stdcalc.engine.study.span import TEXTS
from stdcalc.engine.working import rehearsing, work
from stdcalc.errors import CaseError, Problem, quoted
from stdcalc.messages import Text
from stdcalc.messages.numbers import MISSING
from stdcalc.sheet.ledger import Ledger
from stdcalc.simulation.execution import run_tasks
from stdcalc.stated import short_name
from stdcalc.trace.entries import Entry, Step
from stdcalc.trace.records import outcome_of

REFUSED = "refused"


@dataclass(frozen=True)
class Result:
    """A number in SI units, or a `word`. A word and a probability keep the form in which they are `printed`.

    That form says what a float cannot: that no trial failed, or how little a probability is short of 1.
    """

    si: float = math.nan
    word: str | None = None
    printed: Text = field(default_factory=lambda: Text.of(MISSING))


@dataclass(frozen=True)
class Point:
    """`results` are by the name of the step. `remark` says what went wrong."""

    verdict: str
    outcome: str
    results: Mapping[str, Result] = field(default_factory=dict)
    remark: Text | None = None
    is_simulated: bool = False
    has_waiver: bool = False

    @property
    def passes(self) -> bool:
        return self.verdict == "pass"

    @property
    def is_refused(self) -> bool:
        return self.verdict == REFUSED


class Rehearsals:
    """Works variations of one case. `followed` names the results to keep."""

    def __init__(self, parsed: ParsedCase, folder: Folder, followed: Sequence[str]) -> None:
        self._root = copy(parsed.root)
        for key in ("study", "document"):
            self._root.pop(Scalar(key), None)
        self._folder = folder
        self._followed = tuple(followed)

    def prepare(self, changes: Changes) -> None:
        """Refuse a change that names no input, and take any file that it names into the case's folder."""
        try:
            read_case(ParsedCase(changed(self._root, changes)), self._folder, registry.inputs_of)
        except CaseError as error:
            paths = {path.place: path for path in changes}
            if misnamed := [problem for problem in error.problems if problem.place in paths]:
                raise CaseError(*(self._with_full_paths(each, paths[each.place]) for each in misnamed)) from None

    def _with_full_paths(self, problem: Problem, typed: Scalar) -> Problem:
        """A name that is unknown at the top of `inputs`, such as `tolerance`, may stand further down."""
        paths = [path for path in _paths_in(self._root.find("inputs")) if path.endswith(f".{typed.strip()}")]
        if not paths:
            return problem
        return Problem(problem.place, TEXTS.error("full-path-needed", found=quoted(typed), paths=list(paths)))

    def at(self, changes: Changes) -> Point:
        """One point, whose own simulation may use all the cores."""
        return self._task([changes])(0)

    def at_each(self, changes: Sequence[Changes]) -> list[Point]:
        return list(run_tasks(self._task(changes), len(changes)))

    def _task(self, changes: Sequence[Changes]) -> "_Task":
        return _Task(self._root, dict(self._folder.contents), changes, self._followed)


def _paths_in(node: Node | None) -> Iterator[str]:
    """The path of everything under the node. The items of a list are counted from 1."""
    children: dict[Any, Node] = {}
    if isinstance(node, Keys):
        children = dict(node)
    elif isinstance(node, Items):
        children = dict(enumerate(node, start=1))
    for key, child in children.items():
        yield str(key)
        yield from (f"{key}.{path}" for path in _paths_in(child))


@dataclass(frozen=True)
class _Task:
    """It carries the case's files, since a worker on another machine has none of them."""

    root: Keys
    files: Mapping[str, bytes]
    changes: Sequence[Changes]
    followed: tuple[str, ...]

    def __call__(self, index: int) -> Point:
        try:
            parsed = ParsedCase(changed(self.root, self.changes[index]))
            with rehearsing():
                ledger = work(read_case(parsed, Folder(None, packed=self.files), registry.inputs_of)).ledger
        except CaseError as error:
            return Point(REFUSED, REFUSED, remark=_cause_of(error))
        findings = [check.finding for check in ledger.checks if check.is_open]
        return Point(
            verdict=ledger.verdict,
            outcome=outcome_of(ledger.verdict, ledger.requirements, ledger.checks, ledger.notices),
            results={name: _result(ledger, name) for name in self.followed if name in ledger.entries},
            remark=Text.joined(" ", findings) if findings else None,
            is_simulated=ledger.seed is not None,
            has_waiver=any(check.accepted for check in ledger.checks),
        )


def _cause_of(error: CaseError) -> Text:
    """Without the file's name, which depends on where the case is run from."""
    problem = error.problems[0]
    return Text.of(short_name(problem.place.path), ": ", problem.message)


def _result(ledger: Ledger, name: str) -> Result:
    entry = ledger.entries[name]
    if entry.rows == 0:
        return Result()
    row = _leading_row(ledger, entry)
    if isinstance(cell := entry.cell(row), str):
        return Result(word=cell, printed=Text.each(lambda language: entry.text(language, row)))
    values = np.atleast_1d(ledger.values[name].si)
    si = float(values[min(row, len(values) - 1)])
    if entry.probability:
        return Result(si, printed=Text.each(lambda language: entry.for_decision(language, row)))
    return Result(si)


def _leading_row(ledger: Ledger, entry: Entry) -> int:
    """The row of a list that page one would give: the one that decides a requirement, else the one worked in full."""
    if entry.rows is None:
        return 0
    requirements = ledger.requirements
    rows = [each.row for each in requirements if each.name == entry.name]
    if in_force("study-rows"):
        rows += [each.row for each in requirements if each.limit_from == entry.name]
        rows += [each.bound.row for each in requirements if each.bound and each.bound.name == entry.name]
    if rows:
        return rows[0]
    return entry.worked.row if isinstance(entry, Step) and entry.worked else 0
