"""Reading a report back. Its attachments are data: they name no outside file, and nothing in them is run."""

import hashlib
import io
import json
import logging
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import Any

import pypdf
from pydantic import ValidationError
from pypdf import generic

from stdcalc import limits
from stdcalc.errors import UnplacedError, quoted
from stdcalc.pdf.attachments import RENDERING_FILE, TRACE_FILE, Rendering
from stdcalc.trace import storage
from stdcalc.trace.loading import StoredTrace, load

logging.getLogger("pypdf").addHandler(logging.NullHandler())

_MOST_ATTACHMENTS = 1000
# Links back up the tree, and how a stream happens to be packed, are no part of what a page shows.
_UNSEEN_KEYS = {"/Parent", "/P", "/Length", "/Filter", "/DecodeParms"}
# Signing may change these keys of the catalogue; any other could change what a viewer shows.
_SIGNING_KEYS = {"/AcroForm", "/Extensions", "/Version", "/Metadata", "/DSS"}


@contextmanager
def _damage_explained() -> Iterator[None]:
    try:
        yield
    except UnplacedError:
        raise
    except pypdf.errors.LimitReachedError:
        raise UnplacedError("a part of the PDF unpacks to more than the limit") from None
    except Exception as error:
        raise UnplacedError(f"this is not a PDF, or it is damaged ({quoted(error)})") from None


class StoredPdf:
    def __init__(self, content: bytes) -> None:
        with _damage_explained():
            self._reader = pypdf.PdfReader(io.BytesIO(content))

    @cached_property
    def attachments(self) -> dict[str, bytes]:
        files: dict[str, bytes] = {}
        with _damage_explained():
            for item in self._reader.attachment_list:
                if item.name in files:
                    raise UnplacedError(f"two attachments are named {quoted(item.name)}")
                files[item.name] = item.content
                if sum(map(len, files.values())) > limits.UNPACKED_BYTES or len(files) > _MOST_ATTACHMENTS:
                    raise UnplacedError("the attachments unpack to more than the limit")
        return files

    def trace(self) -> StoredTrace:
        if TRACE_FILE not in self.attachments:
            raise UnplacedError(f"this PDF is not a stdcalc report: it has no {TRACE_FILE} attached")
        stored = load(self.attachments[TRACE_FILE], lambda file: self.attachments.get(file.name))
        absent = [f"{file.name} is not attached" for file in stored.trace.files if file.name not in self.attachments]
        return StoredTrace(stored.trace, (*stored.altered, *absent))

    def rendering(self) -> Rendering:
        try:
            record: Rendering = storage.adapter(Rendering).validate_python(json.loads(self.attachments[RENDERING_FILE]))
        except (KeyError, ValueError, ValidationError, RecursionError):
            raise UnplacedError(f"{RENDERING_FILE} is missing or damaged") from None
        return record

    def text(self) -> str:
        with _damage_explained():
            return "\n".join(page.extract_text() for page in self._reader.pages)

    def catalogue_keys(self) -> set[str]:
        with _damage_explained():
            root: Any = self._reader.root_object
            form = {"/XFA", "/NeedAppearances"} & set(root.get("/AcroForm", generic.DictionaryObject()).get_object())
            return set(root) - _SIGNING_KEYS | set(root["/Names"]) | form

    def page_hashes(self) -> list[str]:
        """Everything that each page draws with, except the stamps inside its signature fields."""
        with _damage_explained():
            hashes: dict[int, str] = {}
            return [_hash(page, hashes, 0) for page in self._reader.pages]


def _hash(item: Any, known: dict[int, str], depth: int) -> str:
    if depth > 50:
        raise UnplacedError("the PDF's objects are nested too deeply")
    if isinstance(item, generic.IndirectObject):
        if item.idnum not in known:
            known[item.idnum] = "cycle"
            known[item.idnum] = _hash(item.get_object(), known, depth + 1)
        return known[item.idnum]
    digest = hashlib.sha256()
    if isinstance(item, dict):
        unseen = _UNSEEN_KEYS | ({"/V", "/AP", "/F", "/AS"} if item.get("/FT") == "/Sig" else set())
        if "/AP" in unseen and "/V" not in item and "/AP" in item:
            digest.update(item["/AP"]["/N"].get_data().strip())
        for key in sorted(set(item) - unseen):
            digest.update(f"{key}{_hash(dict.__getitem__(item, key), known, depth + 1)}".encode())
        if isinstance(item, generic.StreamObject):
            digest.update(item.get_data())
    elif isinstance(item, list):
        digest.update("".join(_hash(each, known, depth + 1) for each in item).encode())
    else:
        digest.update(repr(float(item) if isinstance(item, int | float) else item).encode())
    return digest.hexdigest()
