"""All that a viewer could show of a PDF, as hashes that do not depend on how the file happens to be packed."""

import hashlib
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from pypdf import generic

from stdcalc import limits
from stdcalc.pdf.box import Box
from stdcalc.pdf.damage import TEXTS, BeyondLimitError, damage_explained
from stdcalc.pdf.references import has_disputed_objects
from stdcalc.pdf.stored import StoredPdf

_DEEPEST_NESTING = 50
_PACKING_KEYS = {"/Length", "/Filter", "/DecodeParms"}
_UNSEEN_PAGE_KEYS = {"/Parent", "/Annots", "/Tabs", "/LastModified", "/PieceInfo"}
_STAMP_KEYS = ("/AP", "/AS", "/F", "/MK", "/BS", "/Border", "/C", "/CA", "/OC", "/Contents")
# What signing and archiving programs write into the catalogue. None of it is drawn.
_SIGNING_KEYS = {"/AcroForm", "/Extensions", "/Version", "/Metadata", "/DSS", "/Perms", "/Legal"}
# Compared item by item.
_ITEMISED_KEYS = {"/Pages", "/Names", "/AF", "/EmbeddedFiles", "/Outlines"}
_BOOKMARK_LINKS = {"/Parent", "/Prev", "/Next", "/First", "/Last"}
# These run a program, or show one thing on the screen and another on paper or in another viewer.
_ACTIVE_KEYS = {"/AA", "/OpenAction", "/JavaScript", "/OCProperties", "/XFA", "/Collection", "/AlternatePresentations"}
_TITLE_KEYS = ("/Title", "/Author", "/Subject", "/Keywords")


@dataclass(frozen=True)
class Field:
    """A signature field that takes room on a page. `page` is None if no page lists it. `stamp` is a hash."""

    name: str
    page: int | None
    box: Box
    is_signed: bool
    is_blank: bool
    stamp: str


@dataclass(frozen=True)
class Structure:
    """`parts` holds the bookmarks, the title and the like. `foreign` names the parts that no report has."""

    pages: tuple[str, ...]
    fields: tuple[Field, ...]
    parts: dict[str, str]
    foreign: frozenset[str]


def structure_of(pdf: StoredPdf) -> Structure:
    with damage_explained():
        hasher = _Hasher(pdf.pages)
        catalogue = _catalogue(pdf)
        parts = {key: hasher.of(value) for key, value in catalogue.items() if key not in _SIGNING_KEYS | _ITEMISED_KEYS}
        # pyHanko unpacks the validation data without any limit, so they must pass ours first.
        hasher.of(catalogue.get("/DSS"))
        parts["/Outlines"] = hasher.of(list(_bookmarks(pdf)))
        parts["/EmbeddedFiles"] = hasher.of(sorted(str(each.description) for each in pdf.reader.attachment_list))
        return Structure(
            pages=tuple(hasher.of_page(page) for page in pdf.pages),
            fields=tuple(_fields(pdf, hasher)),
            parts=parts | _titles(pdf),
            foreign=frozenset(_foreign_parts(pdf)),
        )


def child(parent: Any, key: str, default: Any) -> Any:
    """A dictionary's entry, with a reference followed."""
    entry = parent.get(key)
    return default if entry is None else entry.get_object()


def _catalogue(pdf: StoredPdf) -> dict[str, Any]:
    root = pdf.reader.root_object
    return dict(root) | dict(child(root, "/Names", {}))


def _titles(pdf: StoredPdf) -> dict[str, str]:
    """What a viewer shows in its title bar and under the document's properties."""
    information = pdf.reader.metadata or {}
    titles = {key: str(child(information, key, "")) for key in _TITLE_KEYS}
    if xmp := pdf.reader.xmp_metadata:
        titles["dc:title"] = " ".join(sorted(set((xmp.dc_title or {}).values())))
    return titles


def _annotations(page: Any) -> list[Any]:
    return [annotation.get_object() for annotation in child(page, "/Annots", [])]


def _inherited(field: Any, key: str) -> Any:
    """A field and its widget may be one object, or parent and child."""
    return child(field, key, None) or child(child(field, "/Parent", {}), key, None)


def _is_signature(annotation: Any) -> bool:
    return bool(child(annotation, "/Subtype", "") == "/Widget" and _inherited(annotation, "/FT") == "/Sig")


def _form_widgets(pdf: StoredPdf) -> Iterator[Any]:
    form = child(pdf.reader.root_object, "/AcroForm", {})
    for reference in child(form, "/Fields", []):
        field = reference.get_object()
        yield from (kid.get_object() for kid in child(field, "/Kids", [field]))


def _fields(pdf: StoredPdf, hasher: "_Hasher") -> Iterator[Field]:
    placed: list[tuple[int | None, Any]] = []
    for number, page in enumerate(pdf.pages, 1):
        placed += [(number, annotation) for annotation in _annotations(page)]
    on_pages = {id(annotation) for _, annotation in placed}
    placed += [(None, widget) for widget in _form_widgets(pdf) if id(widget) not in on_pages]
    for page_number, widget in placed:
        if not _is_signature(widget):
            continue
        box = _box(widget)
        if box.width and box.height:
            yield Field(
                name=str(_inherited(widget, "/T")),
                page=page_number,
                box=box,
                is_signed=_inherited(widget, "/V") is not None,
                is_blank=_is_blank(widget),
                stamp=hasher.of([widget.get(key) for key in _STAMP_KEYS]),
            )


def _box(widget: Any) -> Box:
    edges = [round(float(edge.get_object()), 2) for edge in child(widget, "/Rect", [])]
    x1, y1, x2, y2 = edges or [0, 0, 0, 0]
    return Box(min(x1, x2), min(y1, y2), max(x1, x2), max(y1, y2))


def _is_blank(widget: Any) -> bool:
    appearances = [each.get_object() for each in child(widget, "/AP", {}).values()]
    return all(isinstance(each, generic.StreamObject) and not each.get_data().strip() for each in appearances)


def _foreign_parts(pdf: StoredPdf) -> Iterator[str]:
    if has_disputed_objects(pdf):
        yield "xref"
    form = child(pdf.reader.root_object, "/AcroForm", {})
    yield from _ACTIVE_KEYS & {*_catalogue(pdf), *form}
    annotations = list(_form_widgets(pdf))
    for page in pdf.pages:
        yield from _ACTIVE_KEYS & set(page)
        annotations += _annotations(page)
    for annotation in annotations:
        yield from _ACTIVE_KEYS & set(annotation)
        if _is_signature(annotation):
            yield from {"/A"} & set(annotation)
        elif child(annotation, "/Subtype", "") == "/Link":
            yield from {"/AP"} & set(annotation)
        else:
            yield str(child(annotation, "/Subtype", "/Annot"))


class _Hasher:
    def __init__(self, pages: list[Any]) -> None:
        # A link names a page, and must not take in the signatures on it.
        self._known = {page.indirect_reference.idnum: f"page {number}" for number, page in enumerate(pages)}
        self._unpacked = 0

    def of_page(self, page: Any) -> str:
        drawing = {key: value for key, value in dict(page).items() if key not in _UNSEEN_PAGE_KEYS}
        others = [annotation for annotation in _annotations(page) if not _is_signature(annotation)]
        return self.of([drawing, others])

    def of(self, item: Any, depth: int = 0) -> str:
        if depth > _DEEPEST_NESTING:
            raise BeyondLimitError(TEXTS.error("nested-too-deeply"))
        if isinstance(item, generic.IndirectObject):
            if item.idnum not in self._known:
                self._known[item.idnum] = "cycle"
                self._known[item.idnum] = self.of(item.get_object(), depth + 1)
            return self._known[item.idnum]
        if isinstance(item, dict):
            content = self._dictionary(item, depth)
        elif isinstance(item, list):
            content = "".join(self.of(each, depth + 1) for each in item).encode()
        elif isinstance(item, int | float):
            content = repr(float(item)).encode()
        else:
            content = repr(item).encode()
        return hashlib.sha256(content).hexdigest()

    def _dictionary(self, item: Any, depth: int) -> bytes:
        entries = dict(item)
        data = b""
        if isinstance(item, generic.StreamObject):
            entries = {key: value for key, value in entries.items() if key not in _PACKING_KEYS}
            data = self._unpack(item)
        hashes = {key: self.of(entries[key], depth + 1) for key in sorted(entries)}
        return repr(hashes).encode() + data

    def _unpack(self, stream: Any) -> bytes:
        data: bytes = stream.get_data()
        self._unpacked += len(data)
        if self._unpacked > limits.UNPACKED_BYTES:
            raise BeyondLimitError(TEXTS.error("part-too-large"))
        return data


def _bookmarks(pdf: StoredPdf) -> Iterator[dict[str, Any]]:
    """Each without its links to the others, which form a chain as long as the report has headings."""
    seen = set()
    waiting = [child(pdf.reader.root_object, "/Outlines", None)]
    while waiting:
        bookmark = waiting.pop()
        if bookmark is None or id(bookmark) in seen:
            continue
        seen.add(id(bookmark))
        yield {key: value for key, value in dict(bookmark).items() if key not in _BOOKMARK_LINKS}
        waiting += [child(bookmark, "/Next", None), child(bookmark, "/First", None)]
