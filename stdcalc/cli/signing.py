"""`sign`, `renew` and `verify`."""

import datetime
import getpass
import json
import os
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from stdcalc.cli.console import FAILS, HOLDS, TEXTS, complain, progress, say, worded
from stdcalc.cli.options import Language, Template
from stdcalc.errors import StdcalcError, errors_in, quoted
from stdcalc.messages import Text, user_language

if TYPE_CHECKING:
    from stdcalc.assurance.conclusion import Conclusion
    from stdcalc.assurance.signatures.keys import Key
    from stdcalc.assurance.verification import Verification

PASSPHRASE_VARIABLE = "STDCALC_KEY_PASSPHRASE"

_STYLES = {"ok": "green", "warning": "yellow", "not checked": "yellow", "failed": "red"}

Report = Annotated[Path, typer.Argument(metavar="PDF", help="A report.")]
Roots = Annotated[list[Path] | None, typer.Option("--trust", metavar="CA.pem", help="A trust root; may be repeated.")]
RevocationLists = Annotated[
    list[Path] | None, typer.Option("--crl", metavar="FILE", help="A revocation list; may be repeated.")
]
Strict = Annotated[bool, typer.Option("--strict", help="Fail on a warning, and if the pages were not checked.")]


@contextmanager
def _working(language: str) -> Iterator[None]:
    """Shows progress, and ends with status 1 if a report is refused as unsound."""
    with warnings.catch_warnings():
        # pyHanko imports DSA, which we never use, and a damaged certificate draws warnings beside our own finding.
        warnings.simplefilter("ignore")
        from stdcalc.assurance.signing import UnsoundReportError
        from stdcalc.pdf.own_process import drawing_in_own_process

        try:
            with (
                errors_in(language),
                drawing_in_own_process(),
                progress(TEXTS.text("progress.recomputing").say(language)),
            ):
                yield
        except UnsoundReportError as error:
            complain(error)
            raise typer.Exit(FAILS) from None


def _secret(prompt: Text) -> str:
    if PASSPHRASE_VARIABLE in os.environ:
        return os.environ[PASSPHRASE_VARIABLE]
    if not sys.stdin.isatty():
        raise StdcalcError(TEXTS.error("no-terminal", variable=PASSPHRASE_VARIABLE))
    try:
        return getpass.getpass(f"{worded(prompt)} ")
    except EOFError:
        raise StdcalcError(TEXTS.error("no-passphrase")) from None


def _key(key: str | None, library: Path | None, token: str | None) -> "Key":
    from stdcalc.assurance.signatures.keys import KeyFile
    from stdcalc.assurance.signatures.tokens import TokenKey

    if library is not None:
        return TokenKey(library, token, key, _secret(TEXTS.text("ask-pin")))
    if key is None or token is not None:
        raise StdcalcError(TEXTS.error("no-key"))
    return KeyFile(Path(key), _secret(TEXTS.text("ask-passphrase", name=Path(key).name)))


def sign(
    report: Report,
    role: Annotated[
        str | None, typer.Option(help="A role of the sign-off table, such as prepared. Leave it out to see the roles.")
    ] = None,
    key: Annotated[
        str | None,
        typer.Option(
            metavar="FILE.p12",
            help="A PKCS#12 key, or with --pkcs11 the label of a key. "
            f"The passphrase or PIN is asked for, or read from {PASSPHRASE_VARIABLE}.",
        ),
    ] = None,
    timestamp_url: Annotated[str | None, typer.Option(metavar="URL", help="An RFC 3161 time-stamp service.")] = None,
    template: Template = None,
    strict: Strict = False,
    trust: Roots = None,
    crl: RevocationLists = None,
    long_term: Annotated[
        bool, typer.Option("--long-term", help="Embed the certificates and their revocation data; needs --trust.")
    ] = False,
    pkcs11: Annotated[Path | None, typer.Option(metavar="LIBRARY", help="Sign with a token, by its driver.")] = None,
    token: Annotated[str | None, typer.Option(metavar="LABEL", help="The token, if there are several.")] = None,
) -> None:
    """Recompute a report, then sign it in place in one role."""
    with _working(user_language()):
        from stdcalc.assurance import files, signing

        if role is None:
            raise signing.role_needed(report)
        options = signing.Options(
            trust=files.read_trust(trust or [], crl or []),
            template=template,
            time_stamp_url=timestamp_url,
            long_term=long_term,
            strict=strict,
        )
        signed = signing.sign(report, role, _key(key, pkcs11, token), options)
    for warning in signed.warnings:
        say(TEXTS.text("warning", warning=warning), "yellow")
    rest = TEXTS.text("still-unsigned", roles=signed.unsigned) if signed.unsigned else TEXTS.text("all-signed")
    say(TEXTS.text("signed", file=str(report), role=signed.role, signer=signed.signer, rest=rest))


def renew(
    report: Report,
    timestamp_url: Annotated[str, typer.Option(metavar="URL", help="An RFC 3161 time-stamp service.")],
    trust: Roots = None,
    crl: RevocationLists = None,
) -> None:
    """Embed validation data and a fresh time stamp, so that the signatures outlive their certificates."""
    with _working(user_language()):
        from stdcalc.assurance import files, roles, signing

        stamp = signing.renew(report, timestamp_url, files.read_trust(trust or [], crl or []))
    for finding in roles.time_stamp_findings([stamp]):
        say(f"{report}: {worded(finding)}")


def _moment(text: str | None) -> datetime.datetime | None:
    """A date stands for the end of that day, in UTC."""
    if text is None:
        return None
    try:
        if len(text) == len("2030-12-31"):
            return datetime.datetime.combine(datetime.date.fromisoformat(text), datetime.time.max, datetime.UTC)
        moment = datetime.datetime.fromisoformat(text)
        return moment.astimezone(datetime.UTC) if moment.tzinfo else moment.replace(tzinfo=datetime.UTC)
    except (ValueError, OverflowError):
        raise StdcalcError(TEXTS.error("not-a-date", found=quoted(text))) from None


def verify(
    report: Report,
    trust: Roots = None,
    template: Template = None,
    strict: Strict = False,
    as_json: Annotated[bool, typer.Option("--json", help="Print the findings as JSON.")] = False,
    as_of: Annotated[
        str | None, typer.Option(metavar="DATE", help="Judge the signatures as of this day, such as 2030-12-31.")
    ] = None,
    crl: RevocationLists = None,
    chosen_language: Annotated[
        Language | None, typer.Option("--language", help="Of the findings; by default, the locale's.")
    ] = None,
) -> None:
    """Recompute a report, compare its pages and validate its signatures, without the network."""
    language = chosen_language.value if chosen_language else user_language()
    with _working(language):
        from stdcalc.assurance import conclusion, files

        content = files.read_report(report)
        auditors_trust = files.read_trust(trust or [], crl or [], _moment(as_of))
        verification = files.verify_file(report, content, auditors_trust, template)
    concluded = conclusion.conclude(verification, strict=strict)
    if as_json:
        print(json.dumps(conclusion.as_data(verification, language, strict=strict), indent=1))
    else:
        _show(verification, concluded, language)
    raise typer.Exit(HOLDS if concluded.is_verified else FAILS)


def _show(verification: "Verification", concluded: "Conclusion", language: str) -> None:
    from stdcalc.assurance.conclusion import SHORT_DIGEST, heading

    if trace := verification.trace:
        title = " ".join(trace.document.title.say(language).split())
        say(TEXTS.text("report-heading", title=title, digest=trace.digest[:SHORT_DIGEST]).say(language), "bold")
    for finding in verification.findings:
        # Indented, so that no text from the file can pose as a finding of its own.
        text = "\n    ".join(line.strip() for line in finding.say(language).splitlines())
        say(f"{heading(finding).say(language)}: {text}", _STYLES[finding.state])
    if not concluded.is_verified:
        style = "bold red"
    elif any(finding.is_doubt for finding in verification.findings):
        style = "bold yellow"
    else:
        style = "bold green"
    say(" ".join(concluded.sentence.say(language).splitlines()), style)


COMMANDS = (sign, verify, renew)
