"""What a trace keeps of the case itself: its files, and the document's identity."""

import posixpath
import re
import unicodedata
from collections.abc import Mapping

from stdcalc.case.document import DEFAULT_ROLES
from stdcalc.case.folder import Folder, sha256
from stdcalc.case.head.head import Head
from stdcalc.errors import CaseError, Problem
from stdcalc.messages import Text
from stdcalc.trace.document import Change, Document, Signatory, Sketch, live_names
from stdcalc.trace.records import File
from stdcalc.trace.trace import CASE_FILE, Trace, UnknownNameError

_RESERVED_NAMES = ("trace.json", "rendering.json")
_LONGEST_NAME = 100


def pack_files(case_content: bytes, folder: Folder) -> tuple[tuple[File, ...], dict[str, bytes]]:
    """The case and the files that it read, and their contents by attachment name. The names are plain and distinct."""
    files = [File(name=CASE_FILE, path="", sha256=sha256(case_content), size=len(case_content))]
    contents = {CASE_FILE: case_content}
    for path, content in folder.contents.items():
        name = _plain_name(path)
        taken = {other.casefold() for other in (*contents, *_RESERVED_NAMES)}
        while name.casefold() in taken:
            name = f"{len(contents)}-{name}"
        files.append(File(name=name, path=path, sha256=sha256(content), size=len(content)))
        contents[name] = content
    return tuple(files), contents


def _plain_name(path: str) -> str:
    """Letters of any script with their marks, digits, dots and hyphens."""
    name = unicodedata.normalize("NFC", posixpath.basename(path))
    kept = re.sub(r"[^\w.-]", lambda sign: sign[0] if unicodedata.category(sign[0]).startswith("M") else "_", name)
    return kept.lstrip(".")[-_LONGEST_NAME:]


def document_of(head: Head, default_title: Text, attachments: Mapping[str, str]) -> Document:
    """`attachments` gives the attachment's name for each path that the case names."""
    title = Text.of(head.title) if head.title else default_title
    signoff = tuple(map(Signatory, DEFAULT_ROLES))
    given = head.document
    if given is None:
        return Document(title=title, signoff=signoff)
    if given.signoff:
        signoff = tuple(Signatory(person.role, person.name or "", person.position or "") for person in given.signoff)
    return Document(
        title=title,
        number=given.number or "",
        revision=given.revision or "",
        date=given.date or "",
        object=given.object or "",
        organisation=given.organisation or "",
        logo=attachments[given.logo] if given.logo else "",
        signoff=signoff,
        layout="eskd" if given.layout and given.layout.word == "eskd" else "plain",
        purpose=str(given.purpose or ""),
        sketches=tuple(Sketch(attachments[each.file], str(each.caption or "")) for each in given.sketch or ()),
        conclusion=str(given.conclusion or ""),
        references=tuple(str(text) for text in given.references or () if text),
        changes=tuple(Change(each.revision, each.date or "", str(each.note or "")) for each in given.changes or ()),
    )


def check_live_values(head: Head, trace: Trace) -> None:
    """Each name in braces in the author's texts must be a value of the calculation."""
    problems = []
    for text in head.document.authors_texts if head.document else ():
        for name in live_names(text):
            try:
                trace.find(name)
            except UnknownNameError as error:
                problems.append(Problem(text.place, error))
    if problems:
        raise CaseError(*problems)
