"""Objects that one reader would find and another not, since the file's index frees them or points beside them.

pypdf looks such an object up all the same, while poppler draws nothing. Neither pypdf nor pyHanko has a public view
of the index, so this module alone reads pyHanko's own.
"""

import io
import re
from collections.abc import Iterator
from typing import Any

from pyhanko.pdf_utils.reader import PdfFileReader
from pypdf import generic

from stdcalc.pdf.stored import StoredPdf

_OBJECT_HEADER = re.compile(rb"\s{0,20}([0-9]{1,10})\s{1,20}([0-9]{1,5})\s{1,20}obj")


def has_disputed_objects(pdf: StoredPdf) -> bool:
    generations = _indexed_generations(pdf.content)
    return any(generations.get(each.idnum) != each.generation for each in _references_in_use(pdf))


def _indexed_generations(content: bytes) -> dict[int, int | None]:
    """By object number, as the last revision leaves them. None if the object is freed, or not where the index says."""
    index = PdfFileReader(io.BytesIO(content), strict=False).xrefs
    generations: dict[int, int | None] = {}
    for revision in range(index.total_revisions):
        section = index.get_xref_data(revision)
        generations |= _entries(section, content)
        if section.hybrid is not None:
            generations |= _entries(section.hybrid.xref_data, content)
    return generations


def _entries(section: Any, content: bytes) -> dict[int, int | None]:
    entries: dict[int, int | None] = dict.fromkeys(section.xrefs_in_objstm, 0)
    for number, (generation, offset) in section.standard_xrefs.items():
        header = _OBJECT_HEADER.match(content, offset)
        is_there = header is not None and int(header[1]) == number and int(header[2]) == generation
        entries[number] = generation if is_there else None
    return entries | dict.fromkeys(section.freed)


def _references_in_use(pdf: StoredPdf) -> Iterator[generic.IndirectObject]:
    seen = set()
    waiting = [pdf.reader.trailer.raw_get("/Root")]
    while waiting:
        item = waiting.pop()
        if isinstance(item, dict):
            waiting += dict(item).values()
        elif isinstance(item, list):
            waiting += item
        elif isinstance(item, generic.IndirectObject) and (item.idnum, item.generation) not in seen:
            seen.add((item.idnum, item.generation))
            target = item.get_object()
            if target is not None and not isinstance(target, generic.NullObject):
                yield item
                waiting.append(target)
