"""WeasyPrint itself, and all that stdcalc uses of it beyond its documented interface.

Its documented way to show a formula is an SVG image, whose text it lays out word by word, far more slowly than the rest
of a report. It reports a lost image or glyph only to a logger, which a library must leave alone. `pyproject.toml` holds
WeasyPrint to one major version for the sake of this file, and `tests/render/test_internals.py` tries each use.
"""

import contextlib
import io
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from stdcalc.document.picture import Picture
from stdcalc.errors import Cause, StdcalcError
from stdcalc.render.pdf.painting import PIXELS_PER_MILLIMETRE
from stdcalc.render.texts import TEXTS

_HOW_TO_INSTALL_PANGO: dict[str, Cause] = {
    "darwin": "brew install pango",
    "linux": "sudo apt-get install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0",
    "win32": TEXTS.error("pango-on-windows"),
}
_TOLERATED_PIXELS = 4


class NoPangoError(StdcalcError):
    pass


def load_weasyprint() -> Any:
    # A failing import prints a banner. Hiding that silences other threads too, so it is done for the first import only.
    is_loaded = "weasyprint" in sys.modules
    try:
        with contextlib.nullcontext() if is_loaded else contextlib.redirect_stdout(io.StringIO()):
            import weasyprint
    except OSError:
        advice = _HOW_TO_INSTALL_PANGO.get(sys.platform, _HOW_TO_INSTALL_PANGO["linux"])
        raise NoPangoError(TEXTS.error("no-pango", advice=advice)) from None
    return weasyprint


def system_libraries() -> dict[str, str]:
    """The versions of those that lay out the text."""
    load_weasyprint()
    from weasyprint.text import ffi

    at_least = ffi.harfbuzz.hb_version_atleast
    major = max(number for number in range(100) if at_least(number, 0, 0))
    minor = max(number for number in range(100) if at_least(major, number, 0))
    harfbuzz = f"{major}.{minor}" + (" with subset" if ffi.harfbuzz_subset else "")
    return {"pango": str(ffi.pango.pango_version()), "harfbuzz": harfbuzz}


@contextlib.contextmanager
def font_configuration() -> Iterator[Any]:
    """It copies fonts to a temporary folder, which it removes only when it is collected. That may be never."""
    configuration = load_weasyprint().text.fonts.FontConfiguration()
    try:
        yield configuration
    finally:
        configuration.__del__()


def leaves_the_margins(document: Any) -> bool:
    """Whether some text or image reaches beyond the right margin."""
    from weasyprint.formatting_structure import boxes

    for page in document.pages:
        sheet = page._page_box
        margin = sheet.content_box_x() + sheet.width + _TOLERATED_PIXELS
        drawn = (box for box in sheet.descendants() if isinstance(box, boxes.TextBox | boxes.ReplacedBox))
        if any(box.position_x + box.width > margin for box in drawn):
            return True
    return False


def missing_characters(document: Any) -> str:
    """Those that no font had, once the document has been painted."""
    return "".join(sorted({chr(code) for font in document.fonts.values() for code in font.missing}))


@dataclass(frozen=True)
class _PaintedImage:
    """An image as WeasyPrint uses one, already in PDF operators. Its size is in millimetres."""

    width: float
    height: float
    operators: bytes

    def get_intrinsic_size(self, _resolution: float, _font_size: float) -> tuple[float, float, float]:
        return self.width * PIXELS_PER_MILLIMETRE, self.height * PIXELS_PER_MILLIMETRE, self.width / self.height

    def draw(self, stream: Any, width: float, height: float, _style: object) -> None:
        stream.stream.append(f"{width / self.width:.5f} 0 0 {height / self.height:.5f} 0 0 cm".encode())
        stream.stream.append(self.operators)


class Images(dict[str, Any]):
    """WeasyPrint's cache of images by URL, which holds ours from the start. `lost` are those that it could not draw."""

    def __init__(self) -> None:
        super().__init__()
        self.lost: list[str] = []

    def add(self, picture: Picture, operators: bytes) -> str:
        url = f"painted:{len(self)}"
        self[url] = _PaintedImage(picture.width, picture.height, operators)
        return url

    def __setitem__(self, url: str, image: Any) -> None:
        if image is None:
            self.lost.append(url)
        elif hasattr(image, "_svg"):
            self._watch(url, image._svg)
        super().__setitem__(url, image)

    def _watch(self, url: str, svg: Any) -> None:
        draw = svg.draw

        def watched(*arguments: object) -> None:
            try:
                draw(*arguments)
            except Exception:
                self.lost.append(url)
                raise

        svg.draw = watched
