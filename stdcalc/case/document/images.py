"""Whether a file can serve as a logo or a sketch."""

import io
import re
import warnings
from dataclasses import dataclass, field
from xml.parsers import expat

from stdcalc import limits
from stdcalc.errors import UnplacedError, quoted
from stdcalc.messages import Catalogue

TEXTS = Catalogue.beside(__file__)

_JPEG = b"\xff\xd8\xff"
_JPEG_SCAN = b"\xff\xda"
_JPEG_END = b"\xff\xd9"
_RASTER_SIGNATURES = (b"\x89PNG", _JPEG)
# Animation counts as a script: a browser would show one picture, and the PDF another.
_ACTIVE_ELEMENTS = ("script", "handler", "set", "animate", "animatemotion", "animatetransform")
_OWN_TARGET = re.compile(r"\s*(#|data:(image/(png|jpe?g)|font/|application/(x-)?font))", re.IGNORECASE)
_TARGET_IN_STYLE = re.compile(r"""(?:url\(|@import\b\s*(?:url\()?)\s*["']?([^"')]*)""", re.IGNORECASE)


def check_logo(content: bytes) -> None:
    if not content.startswith(_RASTER_SIGNATURES):
        _parsed(content)


def check_sketch(content: bytes) -> None:
    """A sketch must be whole in itself, and the same picture in every medium."""
    if content.startswith(_RASTER_SIGNATURES):
        _check_raster(content)
        return
    drawing = _parsed(content)
    if drawing.outside_sources:
        raise UnplacedError(TEXTS.error("outside-link", link=quoted(drawing.outside_sources[0])))
    for element in drawing.elements:
        _check_element(element)
    _check_size(drawing.elements)


def _check_raster(content: bytes) -> None:
    from PIL import Image

    too_large = UnplacedError(TEXTS.error("too-many-pixels", millions=limits.IMAGE_PIXELS // 10**6))
    try:
        with warnings.catch_warnings(action="ignore"), Image.open(io.BytesIO(content)) as image:
            is_too_large = image.width * image.height > limits.IMAGE_PIXELS
            if not is_too_large:
                # Not `load`: once WeasyPrint is imported, that accepts a file that is cut short.
                image.verify()
    except Image.DecompressionBombError:
        raise too_large from None
    except (OSError, ValueError, SyntaxError):
        raise UnplacedError(TEXTS.error("damaged-image")) from None
    if is_too_large:
        raise too_large
    if content.startswith(_JPEG) and content.rfind(_JPEG_END) < content.rfind(_JPEG_SCAN):
        raise UnplacedError(TEXTS.error("damaged-image"))


@dataclass(eq=False)
class _Element:
    tag: str
    attributes: dict[str, str]
    text: list[str] = field(default_factory=list)
    children: list["_Element"] = field(default_factory=list)

    @property
    def targets(self) -> list[str]:
        """All that it links to, in its attributes and its styles."""
        links = [value for name, value in self.attributes.items() if name in ("href", "src")]
        styles = [*self.attributes.values(), "".join(self.text) if self.tag == "style" else ""]
        return links + [target for style in styles for target in _TARGET_IN_STYLE.findall(style)]


@dataclass
class _Drawing:
    """`outside_sources` are the files that its entities and style sheets name."""

    elements: list[_Element] = field(default_factory=list)
    outside_sources: list[str] = field(default_factory=list)
    _open: list[_Element] = field(default_factory=list)

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        element = _Element(_local(tag), {_local(name): value for name, value in attributes.items()})
        if self._open:
            self._open[-1].children.append(element)
        self._open.append(element)
        self.elements.append(element)

    def end(self, _tag: str) -> None:
        self._open.pop()

    def text(self, text: str) -> None:
        self._open[-1].text.append(text)

    def entity(self, _name: str, _kind: bool, _value: object, _base: object, file: str | None, *_: object) -> None:
        if file:
            self.outside_sources.append(file)

    def instruction(self, target: str, text: str) -> None:
        if target == "xml-stylesheet":
            self.outside_sources.append(text)


def _local(name: str) -> str:
    return name.rpartition(":")[2].lower()


def _parsed(content: bytes) -> _Drawing:
    drawing = _Drawing()
    parser = expat.ParserCreate()
    parser.StartElementHandler = drawing.start
    parser.EndElementHandler = drawing.end
    parser.CharacterDataHandler = drawing.text
    parser.EntityDeclHandler = drawing.entity
    parser.ProcessingInstructionHandler = drawing.instruction
    try:
        parser.Parse(content, True)
    except (expat.ExpatError, LookupError, ValueError):
        raise UnplacedError(TEXTS.error("not-an-image")) from None
    if drawing.elements[0].tag != "svg":
        raise UnplacedError(TEXTS.error("not-an-image"))
    return drawing


def _check_element(element: _Element) -> None:
    if element.tag in _ACTIVE_ELEMENTS:
        raise UnplacedError(TEXTS.error("script", found=f"<{element.tag}>"))
    if element.tag == "foreignobject":
        raise UnplacedError(TEXTS.error("embedded-page"))
    for name in element.attributes:
        if name.startswith("on"):
            raise UnplacedError(TEXTS.error("script", found=quoted(name)))
    for target in element.targets:
        if not _OWN_TARGET.match(target):
            raise UnplacedError(TEXTS.error("outside-link", link=quoted(target)))


def _check_size(elements: list[_Element]) -> None:
    """A part counts each time that it is used, so a small file that repeats itself without end is huge too."""
    by_id = {f"#{element.attributes['id']}": element for element in elements if "id" in element.attributes}
    waiting = [(elements[0], 1)]
    drawn = 0
    while waiting:
        element, depth = waiting.pop()
        drawn += 1
        if drawn > limits.SKETCH_ELEMENTS or depth > limits.SKETCH_NESTING:
            raise UnplacedError(TEXTS.error("too-intricate", most=limits.SKETCH_ELEMENTS, depth=limits.SKETCH_NESTING))
        parts = list(element.children)
        if element.tag == "use" and (used := by_id.get(element.attributes.get("href", ""))):
            parts.append(used)
        waiting += [(part, depth + 1) for part in parts]
