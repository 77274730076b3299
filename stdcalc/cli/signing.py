"""`sign` and `verify`."""

import getpass
import os
import sys
from pathlib import Path
from typing import Annotated

import typer

from stdcalc.cli.calculating import Template
from stdcalc.cli.console import FAILS, complain, progress, say
from stdcalc.errors import StdcalcError

Report = Annotated[Path, typer.Argument(metavar="PDF", help="A report.")]

PASSPHRASE_VARIABLE = "STDCALC_KEY_PASSPHRASE"


def _passphrase(key: Path) -> str:
    if PASSPHRASE_VARIABLE in os.environ:
        return os.environ[PASSPHRASE_VARIABLE]
    if not sys.stdin.isatty():
        raise StdcalcError(f"there is no terminal to ask for the key's passphrase; set {PASSPHRASE_VARIABLE}")
    try:
        return getpass.getpass(f"Passphrase of {key.name}: ")
    except EOFError:
        raise StdcalcError("no passphrase was given") from None


def sign(
    report: Report,
    role: Annotated[str, typer.Option(help="A role of the sign-off table, such as prepared.")],
    key: Annotated[
        Path,
        typer.Option(
            metavar="FILE.p12", help=f"A PKCS#12 key; the passphrase is asked for, or read from {PASSPHRASE_VARIABLE}."
        ),
    ],
    timestamp_url: Annotated[str | None, typer.Option(metavar="URL", help="An RFC 3161 time-stamp service.")] = None,
    template: Template = None,
) -> None:
    """Recompute a report, then sign it in place in one role."""
    from stdcalc.assurance import signing

    try:
        with progress("Recomputing"):
            signed = signing.sign(report, role, key, _passphrase(key), timestamp_url, template)
    except signing.UnsoundReportError as error:
        complain(error)
        raise typer.Exit(FAILS) from None
    for warning in signed.warnings:
        say(f"Warning: {warning}", "yellow")
    rest = f"still unsigned: {', '.join(signed.unsigned)}" if signed.unsigned else "every role is now signed"
    say(f"{report}: signed as {signed.role} by {signed.signer}; {rest}")


def verify(
    report: Report,
    trust: Annotated[list[Path] | None, typer.Option(metavar="CA.pem", help="A trust root; may be repeated.")] = None,
    template: Template = None,
) -> None:
    """Recompute a report, compare its pages and validate its signatures, without the network."""
    from stdcalc.assurance import verification

    with progress("Recomputing"):
        outcome = verification.verify(report, trust or [], template)
    if trace := outcome.trace:
        say(
            f"{trace.document.title.say(trace.language)} (digest {trace.digest[:12]}, verdict: {trace.verdict})", "bold"
        )
    styles = {"ok": "green", "warning": "yellow", "not checked": "yellow", "failed": "red"}
    for finding in outcome.findings:
        state = finding.state.upper() if finding.state == "failed" else finding.state
        say(f"{finding.subject}: {state}: " + finding.text.replace("\n", "\n    "), styles[finding.state])
    if any(finding.state == "failed" for finding in outcome.findings):
        say("NOT VERIFIED.", "bold red")
        raise typer.Exit(FAILS)
    doubts = [
        finding.subject for finding in outcome.findings if finding.state != "ok" and finding.subject != "Revocation"
    ]
    if doubts:
        say(f"It recomputes and every role is validly signed, but read the findings on: {', '.join(doubts)}.", "yellow")
    else:
        say("Verified: it recomputes, the pages match, and every role is validly signed.", "bold green")


COMMANDS = (sign, verify)
