"""Refusing pages that plainly have too much to draw, before anything is drawn."""

import re
from typing import Any

from pypdf import generic

from stdcalc import limits
from stdcalc.pdf.damage import TEXTS, BeyondLimitError, damage_explained
from stdcalc.pdf.structure import child

_DEEPEST_FORM = 30
_MOST_IMAGE_PIXELS = 10**8
# Starting to draw a form costs about as much as this many bytes of instructions.
_COST_OF_A_FORM = 100
_DRAWN_FORM = re.compile(rb"(?:(/[A-Za-z0-9_.+-]{1,100})[ \n]{1,9})?Do")


def check_weight(pages: list[Any]) -> None:
    """Refuse pages that would take too long to draw: a form that draws another form ten times, and so on."""
    with damage_explained():
        weigher = _Weigher()
        total = 0
        for page in pages:
            weight = weigher.of_page(page)
            total += weight
            if weight > limits.PAGE_DRAWING_BYTES or total > limits.UNPACKED_BYTES:
                raise BeyondLimitError(TEXTS.error("page-too-heavy"))


class _Weigher:
    """Weighs drawing instructions in bytes, counting a form each time that it is drawn."""

    def __init__(self) -> None:
        self._known: dict[tuple[int, int], int] = {}

    def of_page(self, page: Any) -> int:
        contents = child(page, "/Contents", [])
        streams = contents if isinstance(contents, list) else [contents]
        resources = child(page, "/Resources", {})
        drawn = [stream.get_object() for stream in streams]
        for annotation in child(page, "/Annots", []):
            drawn.append(child(child(annotation.get_object(), "/AP", {}), "/N", None))
        return sum(self._of_stream(stream, resources, 0) for stream in drawn)

    def _of_stream(self, stream: Any, outer_resources: Any, depth: int) -> int:
        if not isinstance(stream, generic.StreamObject):
            return 0
        if child(stream, "/Subtype", "") == "/Image":
            pixels = int(child(stream, "/Width", 0)) * int(child(stream, "/Height", 0))
            return limits.PAGE_DRAWING_BYTES * abs(pixels) // _MOST_IMAGE_PIXELS
        if depth > _DEEPEST_FORM:
            raise BeyondLimitError(TEXTS.error("page-too-heavy"))
        resources = child(stream, "/Resources", outer_resources)
        key = (id(stream), id(resources))
        if key not in self._known:
            self._known[key] = self._of_instructions(stream.get_data(), resources, depth)
        return self._known[key]

    def _of_instructions(self, instructions: bytes, resources: Any, depth: int) -> int:
        if len(instructions) > limits.PAGE_DRAWING_BYTES:
            raise BeyondLimitError(TEXTS.error("page-too-heavy"))
        forms = child(resources, "/XObject", {})
        weight = _COST_OF_A_FORM + len(instructions)
        weights: dict[str, int] = {}
        for found in _DRAWN_FORM.finditer(instructions):
            name = (found[1] or b"").decode()
            if name not in weights:
                # A name that is spelt in an unusual way may stand for any of the forms.
                candidates = [name] if name in forms else list(forms)
                each_weight = [self._of_stream(forms[each], resources, depth + 1) for each in candidates]
                weights[name] = max(each_weight, default=0)
            weight += weights[name]
            if weight > limits.PAGE_DRAWING_BYTES:
                break
        return weight
