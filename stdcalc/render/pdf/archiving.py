"""What PDF/A and the promise of the same bytes need in the file that WeasyPrint has made."""

import hashlib
import io
from collections.abc import Iterable, Iterator
from pathlib import PurePosixPath
from typing import Any

import pydyf
from fontTools.ttLib import TTFont

from stdcalc.document.report import Attachment

# PDF/A wants a date on attachments, and the clock must not supply it.
_UNDATED = "2000-01-01"
# The system's own table of these differs from one machine to another.
_MEDIA_TYPES = {
    ".csv": "text/csv",
    ".jpeg": "image/jpeg",
    ".jpg": "image/jpeg",
    ".json": "application/json",
    ".ods": "application/vnd.oasis.opendocument.spreadsheet",
    ".png": "image/png",
    ".svg": "image/svg+xml",
    ".tsv": "text/tab-separated-values",
    ".txt": "text/plain",
    ".xls": "application/vnd.ms-excel",
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    ".yaml": "application/yaml",
    ".yml": "application/yaml",
}


def resolved(pdf: Any, reference: bytes) -> Any:
    return pdf.objects[int(reference.split()[0])]


def dictionaries(pdf: Any) -> Iterator[Any]:
    return (item for item in list(pdf.objects) if isinstance(item, dict))


def attach(pdf: Any, attachments: Iterable[Attachment], date: str) -> None:
    """`date` is as 2026-03-02, or empty."""
    moment = pydyf.String(f"D:{(date or _UNDATED).replace('-', '')}000000Z")
    files = {attachment.name: _file(pdf, attachment, moment) for attachment in attachments}
    names = pydyf.Array()
    for name in sorted(files, key=_name_bytes):
        names += [pydyf.String(name), files[name]]
    tree = pydyf.Dictionary({"Names": names})
    pdf.add_object(tree)
    pdf.catalog.setdefault("Names", pydyf.Dictionary())["EmbeddedFiles"] = tree.reference
    pdf.catalog.setdefault("AF", pydyf.Array()).extend(files.values())


def _name_bytes(name: str) -> bytes:
    """As the file holds it, which is the order in which a viewer searches."""
    return name.encode() if name.isascii() else b"\xfe\xff" + name.encode("utf-16-be")


def _file(pdf: Any, attachment: Attachment, moment: Any) -> Any:
    content = attachment.content
    media_type = _MEDIA_TYPES.get(PurePosixPath(attachment.name).suffix.lower(), "application/octet-stream")
    checksum = hashlib.md5(content, usedforsecurity=False).hexdigest()
    facts = {"CheckSum": f"<{checksum}>", "Size": len(content), "CreationDate": moment, "ModDate": moment}
    kind = {"Type": "/EmbeddedFile", "Subtype": "/" + media_type.replace("/", "#2f"), "Params": pydyf.Dictionary(facts)}
    stream = pydyf.Stream([content], kind, compress=True)
    pdf.add_object(stream)
    specification = {
        "Type": "/Filespec",
        "F": pydyf.String(attachment.name),
        "UF": pydyf.String(attachment.name),
        "EF": pydyf.Dictionary({"F": stream.reference}),
        "AFRelationship": f"/{attachment.relationship}",
    }
    file = pydyf.Dictionary(specification)
    pdf.add_object(file)
    return file.reference


def forbid_interpolation(pdf: Any) -> None:
    """PDF/A does not let an image ask a viewer to smooth it."""
    for item in pdf.objects:
        if isinstance(item, pydyf.Stream):
            item.extra.pop("Interpolate", None)


def undate_fonts(pdf: Any) -> None:
    """Where the system lacks harfbuzz-subset, each embedded font is stamped with the time at which it was cut."""
    for descriptor in dictionaries(pdf):
        if reference := descriptor.get("FontFile2") or descriptor.get("FontFile3"):
            program = resolved(pdf, reference)
            font = TTFont(io.BytesIO(program.stream[0]), recalcTimestamp=False, recalcBBoxes=False)
            font["head"].modified = font["head"].created
            undated = io.BytesIO()
            font.save(undated)
            program.stream[0] = undated.getvalue()
            if "Length1" in program.extra:
                program.extra["Length1"] = undated.tell()
