"""Rewrites the parts of the manual between `<!-- generated: NAME -->` and `<!-- end -->` from the code.

Without arguments it does so in every page; else in the pages named.
"""

import re
import sys
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import stdcalc
from stdcalc import limits
from stdcalc.corrections import all_corrections
from stdcalc.engine import description, registry
from stdcalc.trace.entries import Step
from stdcalc.trace.records import Equation
from stdcalc.trace.trace import Trace
from stdcalc.units.names import SYMBOLS, printed_forms

ROOT = Path(__file__).parent.parent
CASES = ROOT / "cases"
BLOCK = re.compile(r"(<!-- generated: (.+?) -->\n).*?(<!-- end -->)", re.DOTALL)


def table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [headings, ["---"] * len(headings), *rows]
    return "".join(
        "| " + " | ".join(cell.replace("|", "\\|").replace("*", "\\*") for cell in line) + " |\n" for line in lines
    )


def inputs(procedure: str) -> str:
    rows = description.input_rows(registry.find(procedure))
    return table(
        ("Key", "Meaning", "Takes", "Default"), [(f"`{row.key}`", row.meaning, row.takes, row.default) for row in rows]
    )


def units() -> str:
    names = [f"`{symbol}` ({printed_forms(symbol, 'uk')[0]})" for symbol in SYMBOLS]
    return ",\n".join(", ".join(names[start : start + 8]) for start in range(0, len(names), 8)) + ".\n"


def size_limits() -> str:
    rows = []
    for name, meaning in re.findall(r"^(\w+) = .*  # (.*)$", Path(limits.__file__).read_text("utf-8"), re.MULTILINE):
        value = getattr(limits, name)
        rows.append((meaning, f"{value // limits.MEGABYTE} MB" if name.endswith("BYTES") else f"{value:,}"))
    return table(("What", "At most"), rows)


def corrections() -> str:
    rows = [
        (f"`{each.code}`", each.since, each.what.en, each.who_is_affected.en, each.what_to_do.en)
        for each in all_corrections()
    ]
    return table(("Code", "Since", "What changed", "Who is affected", "What to do"), rows)


def checks() -> str:
    procedures: dict[tuple[str, str], list[str]] = defaultdict(list)
    for name in registry.built_in_names():
        procedure = registry.find(name)
        for code in procedure.check_codes(simulated=False):
            procedures[code, procedure.catalogue.template("en", "texts", f"check.{code}")].append(name)
    rows = [
        (", ".join(f"[{name}](procedures/{name}.md)" for name in names), f"`{code}`", title)
        for (code, title), names in sorted(procedures.items(), key=lambda item: (item[1], item[0]))
    ]
    return table(("Procedure", "Code", "Holds if"), rows)


def checked_steps(trace: Trace) -> set[str]:
    """Those that an expectation names, and all that they are computed from."""
    names = {item.name for item in trace.expectations}
    for step in reversed(trace.steps):
        if step.name in names:
            names.update(step.operands)
    return names


class Citation(NamedTuple):
    paper: str
    place: str
    name: str
    standing: str

    @classmethod
    def of(cls, item: Step | Equation, name: str) -> "Citation":
        paper, _, place = item.source.en.partition(", ")
        return cls(paper, place, name, item.standing)

    @property
    def order(self) -> tuple[str, str]:
        """Equation 10 comes after equation 9."""
        return self.paper, re.sub(r"\d+", lambda number: number[0].zfill(3), self.place)


def citations_in(trace: Trace) -> Iterator[tuple[Citation, bool]]:
    """Each with whether an expectation checks it. Of a whole valve, the steps of its criteria are left out."""
    checked = checked_steps(trace)
    is_whole_valve = trace.procedure == "valve-reliability"
    for step in trace.steps:
        if not (is_whole_valve and step.part):
            yield Citation.of(step, f"`{step.name.rpartition('.')[2]}`"), step.name in checked
    if not is_whole_valve:
        for equation in trace.equations:
            yield Citation.of(equation, equation.title.en), "status" in checked


def equations(trace_of: Callable[[Path], Trace] = stdcalc.calculate) -> str:
    first_case: dict[Citation, str] = {}
    for path in sorted(CASES.rglob("*.yaml"), key=lambda path: (len(path.parts), path.stem)):
        for citation, is_checked in citations_in(trace_of(path)):
            if citation.standing in ("published", "corrected") and not first_case.get(citation):
                first_case[citation] = path.relative_to(CASES).as_posix() if is_checked else ""
    rows = [
        (*citation, f"[{case}](../cases/{case})" if case else "no shipped case")
        for citation, case in sorted(first_case.items(), key=lambda item: item[0].order)
    ]
    return table(("Source", "Place", "Step", "Standing", "Checked by"), rows)


TABLES: dict[str, Callable[..., str]] = {
    "checks": checks,
    "corrections": corrections,
    "inputs": inputs,
    "units": units,
    "limits": size_limits,
    "equations": equations,
}


def generated(page: str) -> str:
    def block(found: re.Match[str]) -> str:
        name, *arguments = found[2].split()
        return found[1] + TABLES[name](*arguments) + found[3]

    return BLOCK.sub(block, page)


if __name__ == "__main__":
    for path in [Path(name) for name in sys.argv[1:]] or (ROOT / "docs").rglob("*.md"):
        path.write_text(generated(path.read_text("utf-8")), "utf-8")
