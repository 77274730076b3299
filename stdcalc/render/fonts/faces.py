"""Which shipped font draws a character, and how wide. Lengths are in ems."""

import unicodedata
from functools import cache
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from stdcalc.document.picture import Face

_FOLDER = Path(__file__).parent
FONT_FILES = {
    "sans": _FOLDER / "DejaVuSans.ttf",
    "sans-bold": _FOLDER / "DejaVuSans-Bold.ttf",
    "sans-italic": _FOLDER / "DejaVuSans-Oblique.ttf",
    "sans-bold-italic": _FOLDER / "DejaVuSans-BoldOblique.ttf",
    "serif": _FOLDER / "STIXGeneral.ttf",
    "serif-bold": _FOLDER / "STIXGeneralBol.ttf",
    "serif-italic": _FOLDER / "STIXGeneralItalic.ttf",
    "serif-bold-italic": _FOLDER / "STIXGeneralBolIta.ttf",
}
MATH_FONT = _FOLDER / "STIXTwoMath-Subset.woff"

_FALLBACKS: tuple[Face, ...] = ("serif", "sans")
_EMOJI_SELECTOR = "\ufe0f"


class Glyph(NamedTuple):
    """`left` and `right` are the edges of its ink, from its origin, and `top` is its height over the baseline."""

    number: int
    advance: float
    left: float
    right: float
    top: float


class Font:
    def __init__(self, file: Path) -> None:
        import uharfbuzz

        self.name = file.stem
        self.harfbuzz_face = uharfbuzz.Face(uharfbuzz.Blob.from_file_path(file))
        self._font = uharfbuzz.Font(self.harfbuzz_face)
        self._glyphs: dict[str, Glyph | None] = {}

    def has(self, character: str) -> bool:
        if character not in self._glyphs:
            self._glyphs[character] = self._measured(character)
        return self._glyphs[character] is not None

    def glyph(self, character: str) -> Glyph:
        glyph = self._glyphs[character] if self.has(character) else None
        assert glyph is not None
        return glyph

    def _measured(self, character: str) -> Glyph | None:
        number = self._font.get_nominal_glyph(ord(character))
        if not number:
            return None
        em = self.harfbuzz_face.upem
        ink = self._font.get_glyph_extents(number)
        advance = self._font.get_glyph_h_advance(number)
        return Glyph(number, advance / em, ink.x_bearing / em, (ink.x_bearing + ink.width) / em, ink.y_bearing / em)


@cache
def font(face: Face) -> Font:
    return Font(FONT_FILES[face])


def drawable(text: str) -> str:
    """With the code, as in [U+6570], of each character that no shipped font has. PDF/A forbids an empty box."""
    if text.isascii():
        return text
    missing = {ord(character): f"[U+{ord(character):04X}]" for character in set(text) if not _is_drawable(character)}
    return text.translate(missing | {ord(_EMOJI_SELECTOR): ""}) if missing else text


def _is_drawable(character: str) -> bool:
    # Pango takes emoji, all of which are wide, from a font of the system even where ours has them.
    if character == _EMOJI_SELECTOR or unicodedata.east_asian_width(character) == "W":
        return False
    return character.isascii() or any(font(face).has(character) for face in _FALLBACKS)


def face_runs(text: str, face: Face) -> list[tuple[Face, str]]:
    """The text as it is drawn: in `face` where that has the characters, and in another shipped one elsewhere."""
    characters = (" " if character.isspace() else character for character in drawable(text))
    runs = groupby(characters, key=lambda character: _face_for(character, face))
    return [(own_face, "".join(run)) for own_face, run in runs if own_face]


@cache
def _face_for(character: str, face: Face) -> Face | None:
    return next((each for each in (face, *_FALLBACKS) if font(each).has(character)), None)


def width_of(text: str, face: Face) -> float:
    return sum(font(each).glyph(character).advance for each, run in face_runs(text, face) for character in run)
