"""`check`, `explain`, `audit` and `diff`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from stdcalc.cli.console import BAD_INPUT, FAILS, HOLDS, complain, progress, say, show
from stdcalc.files import case_files, shipped, write_atomically

if TYPE_CHECKING:
    from stdcalc.assurance.checking import Check
    from stdcalc.trace.loading import StoredTrace

Source = Annotated[Path, typer.Argument(metavar="SOURCE", help="A case, a trace (.json) or a report (.pdf).")]


def _opened(source: Path) -> "StoredTrace":
    from stdcalc import api
    from stdcalc.trace.loading import StoredTrace

    with progress("Simulating"):
        stored = api.read_stored(source) if api.is_stored(source) else StoredTrace(api.calculate(source))
    for fault in stored.altered:
        say(f"{source}: ALTERED: {fault}", "bold red")
    return stored


def _show_check(outcome: "Check") -> None:
    from stdcalc.assurance.checking import NO_EXPECTATION, label
    from stdcalc.report.terminal import grid

    state = "pass" if outcome.passed else "ERROR" if outcome.error else "FAIL"
    say(f"{outcome.case}: {state}", "bold green" if outcome.passed else "bold red")
    if outcome.error:
        complain(outcome.error)
    elif not outcome.expectations:
        say(NO_EXPECTATION)
    else:
        rows = [
            (
                label(item),
                item.expected,
                item.got,
                "" if item.published is None else f"{item.published} {item.published_unit}",
                "ok" if item.met else "DIFFERS",
            )
            for item in outcome.expectations
        ]
        show([grid(("Result", "Expected", "Got", "Published", ""), rows, unbroken=(1, 2, 4))])
    say("")


def check(
    paths: Annotated[
        list[Path] | None,
        typer.Argument(metavar="[PATH]...", help="Cases or folders; by default, the shipped examples."),
    ] = None,
    junit: Annotated[Path | None, typer.Option(metavar="FILE", help="Also write the outcome as JUnit XML.")] = None,
) -> None:
    """Run cases against their 'expect:'."""
    from stdcalc.assurance import checking

    outcomes = []
    for case in case_files(paths or [shipped("cases")]):
        with progress("Simulating"):
            outcomes.append(checking.check_case(case))
        _show_check(outcomes[-1])
    passed, errors = sum(outcome.passed for outcome in outcomes), sum(bool(outcome.error) for outcome in outcomes)
    say(f"{passed} of {len(outcomes)} cases pass" + f"; {errors} could not be run" * bool(errors), "bold")
    if junit:
        write_atomically(junit, checking.junit(outcomes))
    raise typer.Exit(BAD_INPUT if errors else HOLDS if passed == len(outcomes) else FAILS)


def explain(source: Source, name: Annotated[str, typer.Argument(metavar="NAME", help="A step or an input.")]) -> None:
    """Show one value's formula, numbers and source, down to the inputs."""
    from stdcalc.report.terminal import explanation

    stored = _opened(source)
    show(explanation(stored.trace, name))
    raise typer.Exit(FAILS if stored.altered else HOLDS)


def audit(source: Source) -> None:
    """Re-evaluate every printed formula at 50 digits."""
    from stdcalc.assurance import audit as auditing
    from stdcalc.report.terminal import grid

    stored = _opened(source)
    outcome = auditing.audit(stored.trace)
    rows = [
        (
            item.step.name + (f" [row {item.row + 1}]" if item.step.rows else ""),
            item.step.kind,
            item.step.text("en", item.row, 12),
            item.implied,
            f"{item.deviation:.1e}",
            "DIFFERS" if not item.holds else "ok" if item.deviation <= auditing.TOLERANCE else "ok: rounded operands",
        )
        for item in outcome.findings
    ]
    show([grid(("Step", "Kind", "Recorded", "Re-evaluated", "Deviation", ""), rows, unbroken=(0, 4, 5))])
    if outcome.unchecked:
        say("\nNot checked:", "bold")
        show([grid(("Step", "Why"), [(step.name, why.en) for step, why in outcome.unchecked], unbroken=(0,))])
    if outcome.findings:
        worst = max(outcome.findings, key=lambda item: item.deviation)
        say(f"\nWorst deviation: {worst.deviation:.1e}, in {worst.step.name}; the tolerance is {auditing.TOLERANCE:g}.")
    holds = outcome.holds and not stored.altered
    counts = f"{len(outcome.findings)} of {len(stored.trace.steps)} steps re-evaluated"
    say(f"Audit {'passed' if holds else 'FAILED'}: {counts}.", "bold green" if holds else "bold red")
    raise typer.Exit(HOLDS if holds else FAILS)


def diff(old: Source, new: Source) -> None:
    """Show which inputs changed, which steps moved and by how much."""
    from stdcalc.assurance.comparison import changes
    from stdcalc.report.terminal import grid

    before, after = _opened(old), _opened(new)
    found = changes(before.trace, after.trace)
    if before.trace.stdcalc != after.trace.stdcalc:
        say(f"Computed by stdcalc {before.trace.stdcalc} and {after.trace.stdcalc}.")
    for heading, items in found.items():
        say(heading, "bold")
        show([grid(("Name", "Before", "After", "Change"), [(c.name, c.before, c.after, c.size) for c in items]), ""])
    say(f"Differences: {sum(map(len, found.values()))}." if found else "No differences.", "bold")
    raise typer.Exit(FAILS if found or before.altered or after.altered else HOLDS)


COMMANDS = (check, explain, audit, diff)
