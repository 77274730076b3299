"""A picture as paths and labels. Lengths are millimetres from its top left corner; colours are #rrggbb."""

from dataclasses import dataclass
from typing import Literal

MILLIMETRES_PER_POINT = 25.4 / 72

Point = tuple[float, float]
Face = Literal["sans", "serif", "serif-italic"]
Anchor = Literal["start", "middle", "end"]

INK = "#16191d"
WHITE = "#ffffff"


@dataclass(frozen=True)
class Pen:
    """`dashes` are the lengths of a dash, a gap, a dash and so on."""

    colour: str = INK
    width: float = 0.25
    dashes: tuple[float, ...] = ()


@dataclass(frozen=True)
class Path:
    """Straight lines through the points of each stretch."""

    stretches: tuple[tuple[Point, ...], ...]
    pen: Pen | None = None
    fill: str = ""
    opacity: float = 1.0
    closed: bool = False


@dataclass(frozen=True)
class Dots:
    centres: tuple[Point, ...]
    diameter: float
    colour: str


@dataclass(frozen=True)
class Label:
    """`at` is on the baseline. The text is turned about that point by `angle` degrees, clockwise."""

    text: str
    at: Point
    size: float
    anchor: Anchor = "start"
    angle: float = 0.0
    face: Face = "sans"


Mark = Path | Dots | Label


@dataclass(frozen=True)
class Picture:
    """Later marks cover earlier ones."""

    width: float
    height: float
    marks: tuple[Mark, ...]


@dataclass(frozen=True)
class ImageFile:
    """A logo or a sketch of the user's."""

    name: str
    content: bytes

    @property
    def media_type(self) -> str:
        if self.content.startswith(b"\x89PNG"):
            return "image/png"
        if self.content.startswith(b"\xff\xd8"):
            return "image/jpeg"
        return "image/svg+xml"


def line(start: Point, end: Point, pen: Pen) -> Path:
    return Path(((start, end),), pen)


def rectangle(left: float, top: float, right: float, bottom: float) -> tuple[Point, ...]:
    return ((left, top), (right, top), (right, bottom), (left, bottom))


def text_width(text: str, size: float) -> float:
    """An estimate for the report's sans-serif font, on the wide side."""
    ems = 0.0
    for character in text:
        if character in " \u00a0.,:;·()iljtfrіїI":
            ems += 0.36
        elif character.isupper() or character in "mw%=−<>≤≥жмфшщю":
            ems += 0.84
        else:
            ems += 0.64
    return ems * size
