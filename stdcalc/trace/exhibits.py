"""What a trace shows between its steps: tables, figures, drawings and prose."""

from dataclasses import dataclass
from typing import Literal

from stdcalc.messages import Text
from stdcalc.trace.entries import Entry, UnitText

SeriesKind = Literal["line", "dashed", "faint", "steps", "points", "band", "bars", "tornado"]


@dataclass(frozen=True, order=True)
class Position:
    """An exhibit stands in `section`, after the trace's first `steps_before` steps. `order` counts all exhibits.

    Release 0.1.0 recorded no positions: its tables close their sections, and its figures follow the calculation.
    """

    section: int
    steps_before: int
    order: int


@dataclass(frozen=True, kw_only=True)
class Paragraph:
    """Plain text, never markup."""

    text: Text
    position: Position


@dataclass(frozen=True, kw_only=True)
class Table:
    """A column is the name of a list step, or an entry of the table's own. One that `leads` stands on page one."""

    name: str
    title: Text
    section: int
    columns: tuple[str | Entry, ...]
    attach: bool = False
    leads: bool = False
    position: Position | None = None

    @property
    def steps(self) -> list[str]:
        return [column for column in self.columns if isinstance(column, str)]


@dataclass(frozen=True, kw_only=True)
class Axis:
    label: Text
    unit: UnitText = ""
    log: bool = False
    ticks: tuple[tuple[float, Text], ...] = ()


@dataclass(frozen=True, kw_only=True)
class Series:
    """A band runs from `y` to `y2`. Bars have one more `x`, their edges. A tornado's bars run from `x` to `y`."""

    kind: SeriesKind
    x: tuple[float | None, ...]
    y: tuple[float | None, ...]
    y2: tuple[float | None, ...] = ()
    label: Text | None = None
    colour: int = 0


@dataclass(frozen=True, kw_only=True)
class Mark:
    axis: Literal["x", "y"]
    at: float
    label: Text
    limit: bool = False


@dataclass(frozen=True, kw_only=True)
class Figure:
    title: Text
    x: Axis
    y: Axis
    series: tuple[Series, ...]
    marks: tuple[Mark, ...] = ()
    position: Position | None = None


@dataclass(frozen=True, kw_only=True)
class Shape:
    """`points` are (x, y) in the drawing's millimetres, from its top left corner. By `kind` they are:

    `line`, `arrow`  the corners of an open path; an arrow has its head at the last
    `polygon`        the corners of a closed path
    `ellipse`        two opposite corners of the box around it
    `dimension`      the ends of a line with a head at both, and `text` along it
    `label`          the point at the middle height of `text`, which lies to the side that `anchor` says
    """

    kind: Literal["line", "arrow", "polygon", "ellipse", "dimension", "label"]
    points: tuple[tuple[float, float], ...]
    stroke: Literal["solid", "thin", "dashed", "axis", "none"] = "solid"
    fill: Literal["none", "white", "light", "dark", "hatched"] = "none"
    text: Text | None = None
    anchor: Literal["start", "middle", "end"] = "middle"


@dataclass(frozen=True, kw_only=True)
class Drawing:
    """A scheme or a section, `width` by `height` millimetres on the page. `description` is its text alternative."""

    title: Text
    description: Text
    width: float
    height: float
    shapes: tuple[Shape, ...]
    position: Position
