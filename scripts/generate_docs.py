"""Rewrites the parts of the manual between `<!-- generated: NAME -->` and `<!-- end -->` from the code.

Without arguments it does so in every page; else in the pages named.
"""

import re
import shutil
import sys
from collections import defaultdict
from collections.abc import Iterable, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

import stdcalc
from stdcalc import limits
from stdcalc.corrections import all_corrections
from stdcalc.engine import description, registry
from stdcalc.trace.trace import Trace
from stdcalc.units.names import SYMBOLS, printed_forms

ROOT = Path(__file__).parent.parent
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


def shipped_traces() -> dict[str, Trace]:
    """With few trials, since only the steps and the names of the expectations are needed."""
    with TemporaryDirectory() as name:
        folder = shutil.copytree(ROOT / "cases", Path(name) / "cases")
        paths = sorted(folder.rglob("*.yaml"), key=lambda path: (len(path.parts), path.stem))
        for path in paths:
            path.write_text(re.sub(r"trials: \d+", "trials: 5000", path.read_text("utf-8")), "utf-8")
        return {path.relative_to(folder).as_posix(): stdcalc.calculate(path) for path in paths}


def checked_steps(trace: Trace) -> set[str]:
    """Those that an expectation names, and all that they are computed from."""
    names = {item.name for item in trace.expectations}
    for step in reversed(trace.steps):
        if step.name in names:
            names.update(step.operands)
    return names


def equations() -> str:
    cases: dict[tuple[str, str, str, str], list[str]] = defaultdict(list)
    for case, trace in shipped_traces().items():
        checked = checked_steps(trace)
        own = [step for step in trace.steps if trace.procedure != "valve-reliability" or not step.part]
        rows = [(step, f"`{step.name.rpartition('.')[2]}`", step.name in checked) for step in own]
        if trace.procedure != "valve-reliability":
            rows += [(equation, equation.title.en, "status" in checked) for equation in trace.equations]
        for item, name, is_checked in rows:
            if item.standing != "extension":
                paper, _, place = item.source.en.partition(", ")
                cases[paper, place, name, item.standing] += [case] * is_checked

    def order(key: tuple[str, ...]) -> tuple[object, ...]:
        return key[0], re.sub(r"\d+", lambda number: number[0].zfill(3), key[1])

    def link(found: list[str]) -> str:
        return f"[{found[0]}](../cases/{found[0]})" if found else "no shipped case"

    return table(
        ("Source", "Place", "Step", "Standing", "Checked by"),
        [(*key, link(cases[key])) for key in sorted(cases, key=order)],
    )


def generated(page: str) -> str:
    def block(found: re.Match[str]) -> str:
        name, *arguments = found[2].split()
        makers = {
            "checks": checks,
            "corrections": corrections,
            "inputs": inputs,
            "units": units,
            "limits": size_limits,
            "equations": equations,
        }
        return found[1] + makers[name](*arguments) + found[3]

    return BLOCK.sub(block, page)


if __name__ == "__main__":
    for path in [Path(name) for name in sys.argv[1:]] or (ROOT / "docs").rglob("*.md"):
        path.write_text(generated(path.read_text("utf-8")), "utf-8")
