"""`check`, `explain`, `audit` and `diff`."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from stdcalc.cli.console import (
    BAD_INPUT,
    FAILS,
    HOLDS,
    TEXTS,
    column_headings,
    complain,
    progress,
    say,
    show,
    show_table,
)
from stdcalc.files import case_files, shipped, write_atomically
from stdcalc.messages import Argument, user_language

if TYPE_CHECKING:
    from stdcalc.assurance.audit import Reevaluation
    from stdcalc.assurance.checking import CheckedCase
    from stdcalc.trace.loading import StoredTrace
    from stdcalc.trace.records import Expectation

_AUDIT_DIGITS = 12

Source = Annotated[Path, typer.Argument(metavar="SOURCE", help="A case, a trace (.json) or a report (.pdf).")]


def _opened(source: Path) -> "StoredTrace":
    from stdcalc import api
    from stdcalc.trace.loading import StoredTrace

    with progress(TEXTS.text("progress.calculating")):
        stored = api.read_stored(source) if api.is_stored(source) else StoredTrace(api.calculate(source))
    for fault in stored.altered:
        say(TEXTS.text("altered", file=str(source), fault=fault), "bold red")
    return stored


def check(
    paths: Annotated[
        list[Path] | None,
        typer.Argument(metavar="[PATH]...", help="Cases or folders; by default, the shipped examples."),
    ] = None,
    junit: Annotated[Path | None, typer.Option(metavar="FILE", help="Also write the outcome as JUnit XML.")] = None,
) -> None:
    """Run cases against their 'expect:'."""
    from stdcalc.assurance import checking

    checked = []
    for case in case_files(paths or [shipped("cases")]):
        with progress(TEXTS.text("progress.calculating")):
            checked.append(checking.check_case(case))
        _show_checked(checked[-1])

    passed = sum(each.passed for each in checked)
    errors = sum(each.error is not None for each in checked)
    total = TEXTS.text("check.total", passed=passed, cases=len(checked))
    if errors:
        total = TEXTS.text("check.total-with-errors", total=total, errors=errors)
    say(total, "bold")
    if junit:
        write_atomically(junit, checking.junit(checked, user_language()))
    if errors:
        raise typer.Exit(BAD_INPUT)
    raise typer.Exit(HOLDS if passed == len(checked) else FAILS)


def _show_checked(checked: "CheckedCase") -> None:
    file = str(checked.case)
    if checked.error is not None:
        say(TEXTS.text("check.error", file=file), "bold red")
        complain(checked.error)
    elif checked.passed:
        say(TEXTS.text("check.passes", file=file), "bold green")
    else:
        say(TEXTS.text("check.fails", file=file), "bold red")

    if checked.expectations:
        headings = column_headings("result", "expected", "got", "published", "")
        show_table(headings, map(_expectation_row, checked.expectations), unbroken=(1, 2, 4))
    elif checked.error is None:
        say(checked.shortfall)
    say("")


def _expectation_row(item: "Expectation") -> Sequence[Argument]:
    from stdcalc.assurance.checking import label

    published = "" if item.published is None else f"{item.published} {item.published_unit}"
    return label(item), item.expected, item.got, published, TEXTS.text("ok") if item.met else TEXTS.text("differs")


def explain(source: Source, name: Annotated[str, typer.Argument(metavar="NAME", help="A step or an input.")]) -> None:
    """Show one value's formula, numbers and source, down to the inputs."""
    from stdcalc.document.explanation import explanation_blocks
    from stdcalc.render.terminal import render_terminal

    stored = _opened(source)
    show(render_terminal(explanation_blocks(stored.trace, name)))
    raise typer.Exit(FAILS if stored.altered else HOLDS)


def audit(source: Source) -> None:
    """Re-evaluate every printed formula at 50 digits."""
    from stdcalc.assurance import audit as auditing

    stored = _opened(source)
    outcome = auditing.audit(stored.trace)
    headings = column_headings("step", "kind", "recorded", "re-evaluated", "deviation", "")
    show_table(headings, map(_audit_row, outcome.findings), unbroken=(0, 4, 5))
    if outcome.unchecked:
        say("")
        say(TEXTS.text("audit.not-checked"), "bold")
        rows = [(each.step.name, each.reason) for each in outcome.unchecked]
        show_table(column_headings("step", "why"), rows, unbroken=(0,))
    if outcome.findings:
        worst = max(outcome.findings, key=lambda finding: finding.deviation)
        deviation = f"{worst.deviation:.1e}"
        say("")
        say(TEXTS.text("audit.worst", deviation=deviation, step=worst.step.name, tolerance=f"{auditing.TOLERANCE:g}"))

    checked = len(outcome.findings)
    steps = len(stored.trace.steps)
    if stored.altered or not outcome.holds:
        say(TEXTS.text("audit.failed", checked=checked, steps=steps), "bold red")
        raise typer.Exit(FAILS)
    say(TEXTS.text("audit.passed", checked=checked, steps=steps), "bold green")


def _audit_row(finding: "Reevaluation") -> Sequence[Argument]:
    from stdcalc.assurance.audit import TOLERANCE

    step = finding.step
    name = TEXTS.text("audit.row", name=step.name, row=finding.row + 1) if step.rows else step.name
    kind = TEXTS.text("audit.root") if step.kind == "root" else TEXTS.text("audit.formula")
    if not finding.holds:
        state = TEXTS.text("differs")
    elif finding.deviation > TOLERANCE:
        state = TEXTS.text("audit.rounded-operands")
    else:
        state = TEXTS.text("ok")
    recorded = step.text(user_language(), finding.row, _AUDIT_DIGITS)
    return name, kind, recorded, finding.implied, f"{finding.deviation:.1e}", state


def diff(old: Source, new: Source) -> None:
    """Show which inputs, steps, sources, checks and waivers changed, and by how much."""
    from stdcalc.assurance.comparison import changes

    before = _opened(old)
    after = _opened(new)
    groups = changes(before.trace, after.trace)
    if before.trace.stdcalc != after.trace.stdcalc:
        say(TEXTS.text("diff.versions", old=before.trace.stdcalc, new=after.trace.stdcalc))
    headings = column_headings("name", "before", "after", "change")
    for group in groups:
        say(group.heading, "bold")
        show_table(headings, [(change.name, change.before, change.after, change.size) for change in group.changes])
        say("")
    count = sum(len(group.changes) for group in groups)
    say(TEXTS.text("diff.count", count=count) if count else TEXTS.text("diff.none"), "bold")
    raise typer.Exit(FAILS if count or before.altered or after.altered else HOLDS)


COMMANDS = (check, explain, audit, diff)
