"""A dropped report: verifying it, following one of its values, and comparing it with a case."""

import re
import warnings
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from stdcalc.document.blocks import Paragraph
from stdcalc.document.explanation import explanation_blocks
from stdcalc.document.inline import plain_text
from stdcalc.engine.runner import run_case
from stdcalc.errors import StdcalcError, UnplacedError
from stdcalc.trace.loading import StoredTrace
from stdcalc.workbench.outcome import shown
from stdcalc.workbench.texts import TEXTS
from stdcalc.workbench.workspace import Workspace

if TYPE_CHECKING:
    from stdcalc.assurance.signatures.validation import Trust

_PEM_KEY = re.compile(rb"-----BEGIN [A-Z ]*PRIVATE KEY-----")


def check_droppable(content: bytes) -> None:
    """Only a report, a certificate or a revocation list is kept, even in memory."""
    from stdcalc.pdf.stored import looks_like_pdf

    if looks_like_pdf(content):
        return
    if _PEM_KEY.search(content):
        raise UnplacedError(TEXTS.error("private-key"))
    try:
        _trust_in([content])
    except UnplacedError:
        raise UnplacedError(TEXTS.error("neither-report-nor-certificate")) from None


def _trust_in(files: Sequence[bytes]) -> "Trust":
    """Each file holds root certificates, or else revocation lists."""
    from stdcalc.assurance.signatures.certificates import read_certificates
    from stdcalc.assurance.signatures.revocation import RevocationData, read_revocation_lists
    from stdcalc.assurance.signatures.validation import Trust

    roots = []
    revocation = RevocationData()
    for content in files:
        try:
            roots += read_certificates(content)
        except UnplacedError:
            revocation += read_revocation_lists(content)
    return Trust(roots, revocation)


def verified(report: bytes, trust_files: Sequence[bytes], language: str) -> dict[str, Any]:
    # A damaged certificate draws warnings beside our own finding.
    with warnings.catch_warnings(action="ignore"):
        from stdcalc.assurance import conclusion, verification
        from stdcalc.pdf.own_process import drawing_in_own_process

        with drawing_in_own_process():
            outcome = verification.verify(report, _trust_in(trust_files))
    data = conclusion.as_data(outcome, language)
    data["hasDoubts"] = any(finding.is_doubt for finding in outcome.findings)
    data["calculation"] = None
    if outcome.trace:
        try:
            data["calculation"] = shown(outcome.trace, language, outcome.trace.language)
        except StdcalcError as error:
            data["notShown"] = error.say(language)
    return data


def _stored_in(report: bytes) -> StoredTrace:
    from stdcalc.pdf.stored import StoredPdf

    return StoredPdf(report).trace()


def followed(report: bytes, name: str) -> list[dict[str, Any]]:
    """The lines of `stdcalc explain`."""
    trace = _stored_in(report).trace
    paragraphs = [block for block in explanation_blocks(trace, name) if isinstance(block, Paragraph)]
    return [
        {"parts": [plain_text((part,)) for part in paragraph.content], "isDetail": paragraph.detail}
        for paragraph in paragraphs
        if paragraph.content
    ]


def compared(report: bytes, workspace: Workspace, name: str, language: str) -> dict[str, Any]:
    """The tables of `stdcalc diff`."""
    from stdcalc.assurance.comparison import changes

    stored = _stored_in(report)
    new = run_case(workspace.read(name).content, name, workspace.folder_of(name))
    groups = [
        {
            "heading": group.heading.say(language),
            "rows": [
                [text.say(language) for text in (change.name, change.before, change.after, change.size)]
                for change in group.changes
            ],
        }
        for group in changes(stored.trace, new)
    ]
    return {"groups": groups, "isAltered": bool(stored.altered)}
