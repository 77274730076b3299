"""One thing that `verify` or `sign` has found out about a report."""

from dataclasses import dataclass
from typing import Literal, get_args

from stdcalc.messages import Sayable, Text

State = Literal["ok", "warning", "not checked", "failed"]
Subject = Literal["file", "calculation", "version", "pages", "role", "keys", "changes", "time-stamps", "revocation"]
# Why a report fails, the gravest first.
Failure = Literal["altered", "hidden", "superseded", "unsigned", "unchecked"]
FAILURES: tuple[Failure, ...] = get_args(Failure)


@dataclass(frozen=True)
class Finding:
    """`code` is for programs. `role` is set where the subject is a role, and `failure` where the state is failed.

    A warning, or something not checked, fails `--strict` unless it `is_remark`.
    """

    subject: Subject
    state: State
    code: str
    text: Sayable
    details: tuple[Sayable, ...] = ()
    role: str = ""
    failure: Failure | None = None
    is_remark: bool = False

    @property
    def is_doubt(self) -> bool:
        return self.state in ("warning", "not checked") and not self.is_remark

    def say(self, language: str) -> str:
        return Text.joined("\n    ", [self.text, *self.details]).say(language)


def failed(subject: Subject, failure: Failure, code: str, text: Sayable, *details: Sayable, role: str = "") -> Finding:
    return Finding(subject, "failed", code, text, details, role, failure)
