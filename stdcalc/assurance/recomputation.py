"""Whether a report's attached case gives its attached trace."""

import re
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from typing import Any

from stdcalc.assurance.comparison import NOISE, value_change
from stdcalc.case.folder import Folder
from stdcalc.engine.runner import run_case
from stdcalc.errors import StdcalcError
from stdcalc.messages import LANGUAGES, Text
from stdcalc.trace.entries import Entry
from stdcalc.trace.loading import StoredTrace
from stdcalc.trace.trace import CASE_FILE, Trace
from stdcalc.version import __version__

# Relative. Machines differ in the last digits of a function, and an iteration magnifies that.
FORMULA_TOLERANCE, ITERATION_TOLERANCE = 1e-9, 1e-5
_FIGURE_TOLERANCE, _MARGIN_TOLERANCE = 1e-2, 1e-3

_NUMBER = re.compile(r"(\d+(?:[\u00a0]\d{3})*(?:[.,]\d+)?)")
# Compared as values above, or free to differ between machines.
_SKIPPED = {"libraries", "results", "tail", "digits", "stable", "reproduces", "stdcalc", "got"}
# What the case alone decides, so that no version may give it otherwise.
_SAME_IN_ANY_VERSION = ("procedure", "language", "verdict", "files", "seed")


@dataclass(frozen=True)
class Recomputation:
    faults: tuple[str, ...]
    remark: str = ""


def recompute(stored: StoredTrace) -> Recomputation:
    trace = stored.trace
    if CASE_FILE not in trace.contents:
        return Recomputation(tuple(map(str, stored.altered)) or (f"{CASE_FILE} is not attached",))
    packed = {file.path: trace.contents[file.name] for file in trace.files if file.name in trace.contents}
    try:
        fresh = run_case(trace.contents[CASE_FILE], CASE_FILE, Folder(None, packed=packed))
    except StdcalcError as error:
        return Recomputation((*map(str, stored.altered), f"stdcalc {__version__} refuses the attached case: {error}"))

    faults = [*map(str, stored.altered), *_value_faults(trace, fresh)]
    if trace.stdcalc == fresh.stdcalc:
        return Recomputation(tuple(faults or _record_faults(trace.stored_form, fresh.stored_form, "")))
    # Another version may word things otherwise, but it may not state other facts.
    faults += _record_faults(_facts(trace), _facts(fresh), "")
    faults += _statement_faults(trace, fresh)
    remark = f"made by stdcalc {trace.stdcalc}, recomputed by {__version__}; formulas and wording are not compared"
    given = {notice.code for notice in trace.notices}
    lacking = [f"\nthe report lacks the notice: {each.texts.en}" for each in fresh.notices if each.code not in given]
    return Recomputation(tuple(faults), remark + "".join(lacking))


def _statement_faults(old: Trace, new: Trace) -> Iterator[str]:
    """The numbers that a page prints in place of the values: in the answer, as typed, or as a bound."""
    if not _same_numbers(old.answer, new.answer):
        yield f"the answer states other numbers than stdcalc {__version__} gives: {new.answer.en}"
    for entry in (*old.inputs, *old.steps):
        twin = new.entries.get(entry.name, entry)
        shown = [
            Text.of(*each) if isinstance(each, tuple) else each or Text.of("") for each in (entry.shown, twin.shown)
        ]
        if not _same_numbers(*shown) or getattr(entry, "typed", "") != getattr(twin, "typed", ""):
            yield f"{entry.name} is not printed as the case gives it"
    tables = {table.name: table for table in new.tables}
    for table in old.tables:
        twins = {each.name: each for each in tables.get(table.name, table).columns if isinstance(each, Entry)}
        for column in table.columns:
            if isinstance(column, Entry) and value_change(
                column.name, column, twins.get(column.name, column), ITERATION_TOLERANCE
            ):
                yield f"the column {column.name} of the table {table.name} is not what the case gives"


def _same_numbers(old: Text, new: Text) -> bool:
    """A later version may add a number, but the first one stays."""
    found = [[_NUMBER.findall(text.say(language)) for text in (old, new)] for language in LANGUAGES]
    return all(set(after[:1]) <= set(before) <= set(after) for before, after in found)


def _value_faults(old: Trace, new: Trace) -> Iterator[str]:
    iterated: set[str] = set()
    for step in new.steps:
        if step.kind == "method" or iterated.intersection(step.operands):
            iterated.add(step.name)
    for entry in (*old.inputs, *old.steps):
        tolerance = ITERATION_TOLERANCE if entry.name in iterated else FORMULA_TOLERANCE
        if change := value_change(entry.name, entry, new.entries.get(entry.name), tolerance):
            yield (
                f"{change.name}: the report (stdcalc {old.stdcalc}) has {change.before}; "
                f"stdcalc {new.stdcalc} computes {change.after}"
            )


def _facts(trace: Trace) -> dict[str, Any]:
    data = trace.stored_form
    document = {key: value for key, value in data["document"].items() if key != "title"}
    requirements = [asdict(item) for item in trace.requirements]
    return {key: data.get(key) for key in _SAME_IN_ANY_VERSION} | {"document": document, "requirements": requirements}


def _record_faults(old: Any, new: Any, path: str) -> Iterator[str]:
    """Everything else that a page shows: texts, formulas, tables and figures."""
    if isinstance(old, dict) and isinstance(new, dict):
        for key in sorted((old.keys() | new.keys()) - _SKIPPED):
            yield from _record_faults(old.get(key), new.get(key), f"{path}.{key}".lstrip("."))
    elif _is_numbers(old) and _is_numbers(new) and len(old) == len(new):
        share = _FIGURE_TOLERANCE if path.startswith("figures") else ITERATION_TOLERANCE
        allowed = share * max((abs(value) for value in new if value is not None), default=0)
        if any(a != b and (a is None or b is None or abs(a - b) > allowed) for a, b in zip(old, new, strict=True)):
            yield f"{path} is not what the case gives"
    elif isinstance(old, list | tuple) and isinstance(new, list | tuple) and len(old) == len(new):
        for index, (before, after) in enumerate(zip(old, new, strict=True), 1):
            yield from _record_faults(before, after, f"{path}.{index}")
    elif not _agree(old, new, path):
        yield f"{path} is not what the case gives"


def _is_numbers(value: Any) -> bool:
    return isinstance(value, list) and all(item is None or type(item) in (int, float) for item in value)


def _agree(old: Any, new: Any, path: str) -> bool:
    if isinstance(old, float) and isinstance(new, float):
        loose = path.endswith(("margin", "difference")) or path.startswith("figures")
        return abs(old - new) <= (_MARGIN_TOLERANCE * abs(new) + 1e-9 if loose else NOISE * abs(new))
    if old == new or not (isinstance(old, str) and isinstance(new, str) and path.endswith((".en", ".uk", ".text"))):
        return bool(old == new)
    # A sentence may round a number the other way.
    before, after = _NUMBER.split(old), _NUMBER.split(new)
    return (
        before[::2] == after[::2]
        and all(map(_within_last_digit, before[1::2], after[1::2]))
        and not path.startswith("document")
    )


def _within_last_digit(old: str, new: str) -> bool:
    before, after = (re.sub(r"\D", "", text).lstrip("0") for text in (old, new))
    same_form = re.sub(r"\d", "0", old) == re.sub(r"\d", "0", new)
    return old == new or (same_form and len(after) >= 4 and abs(int(before or 0) - int(after)) <= 1)
