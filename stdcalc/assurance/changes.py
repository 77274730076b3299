"""What a reader could see differently in two PDFs, and whether anything of the kind was changed after signing."""

from collections.abc import Iterator, Sequence
from functools import cached_property

from stdcalc.assurance.findings import Finding, failed
from stdcalc.assurance.signatures.validation import Signature
from stdcalc.assurance.texts import TEXTS
from stdcalc.errors import UnplacedError, quoted
from stdcalc.messages import Sayable, Text
from stdcalc.pdf.damage import BeyondLimitError
from stdcalc.pdf.drawing import pictures_of
from stdcalc.pdf.stored import StoredPdf
from stdcalc.pdf.structure import Field, Structure, structure_of

_END_OF_FILE = b"%%EOF"


class Edition:
    """A PDF, or one revision of it, with what is costly to work out kept."""

    def __init__(self, content: bytes) -> None:
        self.pdf = StoredPdf(content)

    @cached_property
    def structure(self) -> Structure:
        return structure_of(self.pdf)

    @cached_property
    def pictures(self) -> list[str]:
        return pictures_of(self.pdf)


def differing_pages(shown: Sequence[str], wanted: Sequence[str]) -> list[int]:
    """The numbers of the pages whose hashes differ, or that only one side has."""
    count = max(len(shown), len(wanted))
    return [index + 1 for index in range(count) if shown[index : index + 1] != wanted[index : index + 1]]


def differing_parts(shown: Structure, wanted: Structure) -> list[str]:
    return sorted(key for key in shown.parts | wanted.parts if shown.parts.get(key) != wanted.parts.get(key))


def differing_attachments(shown: StoredPdf, wanted: StoredPdf) -> list[str]:
    names = sorted(shown.attachments | wanted.attachments)
    return [name for name in names if shown.attachment(name) != wanted.attachment(name)]


def changed_fields(shown: Structure, earlier: Structure) -> list[str]:
    """A field may have been signed since. Nothing else about it may differ, and none may have been added."""
    added = list(shown.fields)
    changed = []
    for field in earlier.fields:
        successors = [each for each in added if _is_successor(each, field)]
        if successors:
            added.remove(successors[0])
        else:
            changed.append(field)
    return sorted({field.name for field in (*changed, *added)})


def _is_successor(field: Field, earlier: Field) -> bool:
    if field.name != earlier.name or field.page != earlier.page or field.box != earlier.box:
        return False
    if earlier.is_signed:
        return field == earlier
    return field.is_signed or field.is_blank


def changes_finding(report: Edition, signatures: Sequence[Signature]) -> Finding:
    """Each signed revision is held against the file as it is now."""
    try:
        change = next(_changes(report, signatures), None)
    except BeyondLimitError:
        raise
    except UnplacedError as error:
        change = error
    if change is not None:
        return failed("changes", "altered", "changed-after-signing", TEXTS.text("changes.found", change=change))
    return Finding("changes", "ok", "unchanged", TEXTS.text("changes.none"))


def _changes(report: Edition, signatures: Sequence[Signature]) -> Iterator[Sayable]:
    content = report.pdf.content
    yield from (signature.damage for signature in signatures if signature.damage)
    if not content.rstrip(b"\r\n \0").endswith(_END_OF_FILE):
        yield TEXTS.text("changes.trailing-bytes")
    ends = sorted({signature.signed_bytes for signature in signatures} - {len(content)})
    for end in ends:
        signed = Edition(content[:end])
        yield from _differences(report, signed)
        if end == ends[0] and (pages := differing_pages(report.pictures, signed.pictures)):
            yield TEXTS.text("changes.pages", pages=pages)


def _differences(report: Edition, signed: Edition) -> Iterator[Text]:
    if pages := differing_pages(report.structure.pages, signed.structure.pages):
        yield TEXTS.text("changes.pages", pages=pages)
    if names := differing_attachments(report.pdf, signed.pdf):
        yield TEXTS.text("changes.attachments", names=[quoted(name) for name in names])
    if names := changed_fields(report.structure, signed.structure):
        yield TEXTS.text("changes.fields", names=[quoted(name) for name in names])
    parts = differing_parts(report.structure, signed.structure)
    parts += sorted(report.structure.foreign - signed.structure.foreign)
    if parts:
        yield TEXTS.text("changes.parts", parts=[quoted(part) for part in parts])
