"""Pictures as the operators of a PDF page (ISO 32000-1, annex A), in millimetres and with y growing downwards."""

import math
from collections import defaultdict
from typing import Any

import pydyf

from stdcalc.document.picture import INK, MILLIMETRES_PER_POINT, Dots, Face, Label, Mark, Path, Picture
from stdcalc.render.fonts import face_runs, font, width_of
from stdcalc.render.pdf.embedding import embedded_font

PIXELS_PER_MILLIMETRE = 96 / 25.4

_SHARE_BEFORE_ANCHOR = {"start": 0, "middle": 0.5, "end": 1}
_MITRE_JOIN = 0
_ROUND_JOIN = 1


class Painter:
    """It remembers the characters and opacities that it has used, for the resources of the pages."""

    def __init__(self) -> None:
        self._characters: dict[Face, set[str]] = defaultdict(set)
        self._opacities: set[float] = set()

    def operators(self, picture: Picture, *, text: str = "", description: str = "") -> bytes:
        """`text` is what a reader finds and copies in place of the labels; `description` is a text alternative."""
        operators = "\n".join(map(self._mark, picture.marks))
        if text:
            operators = f"/Span <</ActualText {_text_string(text)}>> BDC\n{operators}\nEMC"
        if description:
            operators = f"/Span <</Alt {_text_string(description)}>> BDC\n{operators}\nEMC"
        return f"q {_colour(INK)} rg\n{operators}\nQ".encode()

    def add_resources(self, pdf: Any, fonts: Any, graphics_states: list[Any]) -> None:
        """`fonts` and each of `graphics_states` are dictionaries of the file's resources."""
        for face, characters in sorted(self._characters.items()):
            fonts[_font_name(face)] = embedded_font(pdf, face, characters)
        for states in graphics_states:
            for opacity in sorted(self._opacities):
                states[_opacity_name(opacity)] = pydyf.Dictionary({"ca": opacity, "CA": opacity})

    def _mark(self, mark: Mark) -> str:
        match mark:
            case Label():
                return self._label(mark)
            case Dots():
                dots = " ".join(f"{x:.2f} {y:.2f} m {x + 0.01:.2f} {y:.2f} l" for x, y in mark.centres)
                return f"q {_colour(mark.colour)} RG {mark.diameter} w 1 J {dots} S Q" if dots else ""
        return self._path(mark)

    def _path(self, path: Path) -> str:
        outline = []
        for points in filter(None, path.stretches):
            outline += [f"{x:.3f} {y:.3f} {'l' if index else 'm'}" for index, (x, y) in enumerate(points)]
            if path.closed:
                outline.append("h")
        if not outline or not (path.pen or path.fill):
            return ""
        paint = []
        if path.opacity < 1:
            self._opacities.add(path.opacity)
            paint.append(f"/{_opacity_name(path.opacity)} gs")
        if path.fill:
            paint.append(f"{_colour(path.fill)} rg")
        if path.pen:
            dashes = " ".join(f"{length:.2f}" for length in path.pen.dashes)
            join = _MITRE_JOIN if path.closed else _ROUND_JOIN
            paint.append(f"{_colour(path.pen.colour)} RG {path.pen.width:.3f} w [{dashes}] 0 d {join} j")
        return " ".join(["q", *paint, *outline, _painting_operator(path), "Q"])

    def _label(self, label: Label) -> str:
        runs = face_runs(label.text, label.face)
        if not runs:
            return ""
        cosine = math.cos(math.radians(label.angle))
        sine = math.sin(math.radians(label.angle))
        x, y = label.at
        if label.anchor != "start":
            before = _SHARE_BEFORE_ANCHOR[label.anchor] * width_of(label.text, label.face) * label.size
            x -= before * cosine
            y -= before * sine
        operators = [f"BT {cosine:.4f} {sine:.4f} {sine:.4f} {-cosine:.4f} {x:.3f} {y:.3f} Tm"]
        for face, run in runs:
            self._characters[face].update(run)
            glyphs = "".join(f"{font(face).glyph(character).number:04x}" for character in run)
            operators.append(f"/{_font_name(face)} {label.size:.3f} Tf <{glyphs}> Tj")
        return " ".join([*operators, "ET"])


def from_top_left(operators: bytes, page_height: float) -> bytes:
    """For a page of this height in points, whose units are as yet the PDF's own."""
    scale = 1 / MILLIMETRES_PER_POINT
    return f"q {scale:.6f} 0 0 {-scale:.6f} 0 {page_height:.4f} cm\n".encode() + operators + b"\nQ"


def _painting_operator(path: Path) -> str:
    """Fill and stroke, stroke, or fill."""
    if path.pen and path.fill:
        return "B"
    return "S" if path.pen else "f"


def _font_name(face: Face) -> str:
    return f"stdcalc-{face}"


def _opacity_name(opacity: float) -> str:
    return f"stdcalc-opacity-{round(100 * opacity)}"


def _colour(code: str) -> str:
    return " ".join(f"{level / 255:.3f}" for level in bytes.fromhex(code[1:]))


def _text_string(text: str) -> str:
    spaced = text.replace("\u00a0", " ")
    return f"<feff{spaced.encode('utf-16-be').hex()}>"
