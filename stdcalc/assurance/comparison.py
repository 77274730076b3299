"""What differs between two traces."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import asdict, dataclass

import numpy as np

from stdcalc.report.formulas import Formulas
from stdcalc.trace.entries import Entry, Input, Step
from stdcalc.trace.trace import Trace
from stdcalc.units import Shown, coherent_unit, parse_unit

# Smaller differences come from converting units.
NOISE = 1e-11
_ROUNDING = 1e-15
ABSENT = "(none)"


@dataclass(frozen=True)
class Change:
    name: str
    before: str
    after: str
    size: str = ""


def changes(old: Trace, new: Trace) -> dict[str, list[Change]]:
    """By heading, inputs first. Headings without a change are left out."""
    groups = {
        "Inputs": [*_entries(old.inputs, new.inputs), *_mappings(_remarks(old), _remarks(new))],
        "Steps": [*_entries(old.steps, new.steps), *_formulas(old, new)],
        "Requirements and verdict": list(_mappings(_conclusions(old), _conclusions(new))),
        "Document": list(_mappings(_identity(old), _identity(new))),
    }
    return {heading: found for heading, found in groups.items() if found}


def _entries(old: Iterable[Entry], new: Iterable[Entry]) -> Iterator[Change]:
    before, after = ({entry.name: entry for entry in entries} for entries in (old, new))
    for name in before | after:
        if change := value_change(name.removeprefix("inputs."), before.get(name), after.get(name), NOISE):
            yield change


def value_change(name: str, old: Entry | None, new: Entry | None, tolerance: float) -> Change | None:
    """None if the values agree to this relative tolerance, in whatever units."""
    if old is None or new is None:
        return Change(name, *(entry.summary("en", 7) if entry else ABSENT for entry in (old, new)))
    before, after = _numbers(old), _numbers(new)
    if before is None or after is None or before.shape != after.shape or _dimension(old) != _dimension(new):
        if (old.value, old.unit) == (new.value, new.unit):
            return None
        texts = old.summary("en", 7), new.summary("en", 7)
        return Change(name, *texts, "contents differ" * (texts[0] == texts[1]))
    with np.errstate(all="ignore"):
        size = np.fmax(np.abs(before), np.abs(after))
        if old.rows:
            # In a list, a value near zero is measured against its neighbours.
            size = np.fmax(size, (0 if old.probability else 1e-3) * np.fmax.reduce(size))
        difference = np.abs(after - before)
        if old.probability or new.probability:
            # What a probability near 1 says is its distance from 1.
            size, difference = np.fmin(size, 1 - np.fmin(before, after)), np.maximum(difference - _ROUNDING, 0)
        gap = np.fmax(np.nan_to_num(difference / size), _tail_gap(old, new, before))
        gap[np.isnan(before) != np.isnan(after)] = math.inf
    if not gap.size or gap.max() <= tolerance:
        return None
    row = int(gap.argmax())
    digits = min(max(7, 2 - int(math.log10(min(gap[row], 1)))), 15)
    moved = (
        f"{100 * (after[row] - before[row]) / abs(before[row]):+.3g} %" if before[row] and np.isfinite(gap[row]) else ""
    )
    if old.probability and 0.99 < min(before[row], after[row]) <= max(before[row], after[row]) < 1:
        moved = f"1 − P: × {(1 - after[row]) / (1 - before[row]):.4g}"
    if old.rows:
        name, moved = (
            f"{name} [row {row + 1}]",
            f"{moved} ({np.sum(gap > tolerance)} of {old.rows} rows differ)".strip(),
        )
    return Change(name, old.text("en", row, digits), new.text("en", row, digits), moved)


def _tail_gap(old: Entry, new: Entry, values: np.ndarray) -> np.ndarray:
    """A tail that only one side records must be the one that the value implies."""
    before, after = (np.array(entry.tail, dtype=np.float64, ndmin=1) for entry in (old, new))
    implied = np.log10(np.where(new.probability & (values > 0.5), 1 - values, np.abs(values)))
    contradicts = (np.isnan(before) != np.isnan(after)) & ~(np.abs(np.fmax(before, after) - implied) < 1e-5)
    return np.where(contradicts, math.inf, np.nan_to_num(np.abs(before / after - 1)))


def _dimension(entry: Entry) -> object:
    return parse_unit(entry.unit).dimension


def _numbers(entry: Entry) -> np.ndarray | None:
    cells = entry.value if isinstance(entry.value, tuple) else (entry.value,)
    return (
        None
        if any(isinstance(cell, str) for cell in cells)
        else parse_unit(entry.unit).to_si(np.array(cells, dtype=float))
    )


def _formulas(old: Trace, new: Trace) -> Iterator[Change]:
    def written(formulas: Formulas, step: Step) -> str:
        return "; ".join("".join(box.text for box in line) for line in formulas.definition(step)) or "a method"

    old_formulas, new_formulas = (Formulas(trace, "en", math.inf, stacked=False) for trace in (old, new))
    for step in new.steps:
        if isinstance(earlier := old.entries.get(step.name), Step):
            before, after = written(old_formulas, earlier), written(new_formulas, step)
            if before != after:
                yield Change(f"{step.name}: formula", before, after)


def _mappings(old: Mapping[str, str], new: Mapping[str, str]) -> Iterator[Change]:
    for name in {**old, **new}:
        if old.get(name, "") != new.get(name, ""):
            yield Change(name, old.get(name) or ABSENT, new.get(name) or ABSENT)


def _remarks(trace: Trace) -> dict[str, str]:
    def remarks(given: Input) -> dict[str, str]:
        name = given.name.removeprefix("inputs.")
        return {f"{name}: origin": given.origin, f"{name}: law or form": given.remark.en if given.remark else ""}

    seed = {"seed": "" if trace.seed is None else str(trace.seed)}
    return (
        {"procedure": trace.procedure}
        | {key: text for given in trace.inputs for key, text in remarks(given).items()}
        | seed
    )


def _conclusions(trace: Trace) -> dict[str, str]:
    found: dict[str, str] = {}
    for item in trace.requirements:
        # In SI units, so that retyping an input in another unit changes no requirement.
        unit = parse_unit(trace.entries[item.name].unit)
        limit = Shown(unit.to_si(item.limit), coherent_unit(unit.dimension), 10).say("en")
        text = f"{item.relation} {limit}: {'met' if item.met else 'not met'}"
        found[item.name] = f"{found[item.name]}; {text}" if item.name in found else text
    return found | {f"notice {notice.code}": "given" for notice in trace.notices} | {"verdict": trace.verdict}


def _identity(trace: Trace) -> dict[str, str]:
    document = trace.document
    people = "; ".join(", ".join(filter(None, asdict(person).values())) for person in document.signoff)
    logo = next((file.sha256[:12] for file in trace.files if file.name == document.logo), "")
    fields = {key: value for key, value in vars(document).items() if isinstance(value, str)}
    return fields | {"title": document.title.en, "signoff": people, "logo": logo, "language": trace.language}
