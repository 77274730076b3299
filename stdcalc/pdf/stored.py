"""Reading a report back. Its attachments are data: they name no outside file, and nothing in them is run."""

import io
import json
import re
import unicodedata
from functools import cached_property
from typing import Any

import pypdf
from pydantic import ValidationError

from stdcalc import limits
from stdcalc.errors import UnplacedError, quoted
from stdcalc.pdf.attachments import RENDERING_FILE, TRACE_FILE, Rendering
from stdcalc.pdf.damage import TEXTS, BeyondLimitError, damage_explained
from stdcalc.trace import storage
from stdcalc.trace.loading import StoredTrace, load

_VERSION = re.compile(rb'"stdcalc": ?"([0-9A-Za-z.+-]{1,40})"')
_HEADER_BYTES = 1024


def looks_like_pdf(content: bytes) -> bool:
    return b"%PDF" in content[:_HEADER_BYTES]


class NotAReportError(UnplacedError):
    """A sound PDF, but not one of stdcalc's."""


class StoredPdf:
    """`reader` is for this package alone, and only inside `damage_explained`."""

    def __init__(self, content: bytes) -> None:
        self.content = content
        if content.count(b"startxref") > limits.PDF_REVISIONS + 1:
            raise BeyondLimitError(TEXTS.error("too-many-revisions", most=limits.PDF_REVISIONS))
        if content.count(b" obj") > limits.PDF_OBJECTS:
            raise BeyondLimitError(TEXTS.error("too-many-objects", most=limits.PDF_OBJECTS))
        with damage_explained():
            self.reader: Any = pypdf.PdfReader(io.BytesIO(content))
            if self.reader.is_encrypted:
                raise BeyondLimitError(TEXTS.error("encrypted"))
            if len(self.reader.xref_objStm) + sum(map(len, self.reader.xref.values())) > limits.PDF_OBJECTS:
                raise BeyondLimitError(TEXTS.error("too-many-objects", most=limits.PDF_OBJECTS))

    @cached_property
    def pages(self) -> list[Any]:
        with damage_explained():
            # Counted first, since a small tree that names its branches many times over can hold billions of pages.
            waiting = [self.reader.root_object["/Pages"]]
            for _ in range(2 * limits.PDF_PAGES):
                if not waiting:
                    break
                kids = waiting.pop().get_object().get("/Kids")
                waiting += kids.get_object() if kids else []
            if waiting or len(self.reader.pages) > limits.PDF_PAGES:
                raise BeyondLimitError(TEXTS.error("too-many-pages", most=limits.PDF_PAGES))
            return list(self.reader.pages)

    @cached_property
    def attachments(self) -> dict[str, bytes]:
        """By the name that a viewer shows."""
        files: dict[str, bytes] = {}
        size = 0
        with damage_explained():
            for item in self.reader.attachment_list:
                name = str(item.alternative_name or item.name)
                if name in files:
                    raise UnplacedError(TEXTS.error("attached-twice", name=quoted(name)))
                # A file has one stream for each kind of viewer, and they could differ.
                copies = {stream.get_object().get_data() for stream in item.pdf_object["/EF"].values()}
                if len(copies) != 1:
                    raise UnplacedError(TEXTS.error("attached-twice", name=quoted(name)))
                files[name] = copies.pop()
                size += len(files[name])
                if size > limits.UNPACKED_BYTES or len(files) > limits.PDF_ATTACHMENTS:
                    raise BeyondLimitError(TEXTS.error("attachments-too-large"))
        return files

    def attachment(self, name: str) -> bytes | None:
        """A program that has passed the file on may have put its name into the other Unicode normal form."""
        for spelling in (name, unicodedata.normalize("NFC", name), unicodedata.normalize("NFD", name)):
            if spelling in self.attachments:
                return self.attachments[spelling]
        return None

    def check_is_report(self) -> None:
        if TRACE_FILE not in self.attachments:
            raise NotAReportError(TEXTS.error("not-a-report", name=TRACE_FILE))

    def claimed_version(self) -> str:
        """Of stdcalc, from a trace that need not be readable otherwise. Empty if it names none."""
        found = _VERSION.search(self.attachments[TRACE_FILE])
        return found[1].decode() if found else ""

    def trace(self) -> StoredTrace:
        self.check_is_report()
        stored = load(self.attachments[TRACE_FILE], lambda file: self.attachment(file.name))
        absent = [file.name for file in stored.trace.files if self.attachment(file.name) is None]
        return StoredTrace(
            stored.trace, (*stored.altered, *(TEXTS.error("not-attached", name=name) for name in absent))
        )

    def rendering(self) -> Rendering:
        try:
            record: Rendering = storage.adapter(Rendering).validate_python(json.loads(self.attachments[RENDERING_FILE]))
        except (KeyError, ValueError, ValidationError, RecursionError):
            raise UnplacedError(TEXTS.error("record-damaged", name=RENDERING_FILE)) from None
        return record
