"""What a trace holds beside its inputs and steps."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

from stdcalc.algebra.relations import Relation
from stdcalc.messages import Text
from stdcalc.trace.entries import Entry, Expression, Standing, UnitText

SeriesKind = Literal["line", "dashed", "faint", "steps", "points", "band", "bars", "tornado"]


@dataclass(frozen=True)
class Notice:
    code: str
    texts: Text


@dataclass(frozen=True, kw_only=True)
class Requirement:
    """A step against its limit, in the step's unit. For a list, `row` is the worst."""

    name: str
    relation: Relation
    limit: float
    met: bool
    row: int = 0
    row_label: Text | None = None
    margin: float | None = None
    relative_margin: float | None = None


@dataclass(frozen=True, kw_only=True)
class Expectation:
    """One expected value, or one row of an expected list. `published` is a decimal with the source's digits."""

    name: str
    expected: str
    got: str
    met: bool
    row: int = 0
    row_label: Text | None = None
    published: Decimal | None = None
    published_unit: UnitText = ""
    published_difference: float | None = None
    note: str = ""


@dataclass(frozen=True, kw_only=True)
class Equation:
    """A law of a model that is integrated, not evaluated. Its left side is `left`, or the rate of `left`."""

    section: int
    title: Text
    source: Text
    standing: Standing
    left: str
    rate: bool = False
    expression: Expression


@dataclass(frozen=True, kw_only=True)
class Table:
    """A column is the name of a list step, or an entry of the table's own."""

    name: str
    title: Text
    section: int
    columns: tuple[str | Entry, ...]
    attach: bool = False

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


@dataclass(frozen=True)
class Signatory:
    role: str
    name: str = ""
    position: str = ""


@dataclass(frozen=True, kw_only=True)
class Document:
    title: Text
    number: str = ""
    revision: str = ""
    date: str = ""
    object: str = ""
    organisation: str = ""
    logo: str = ""
    signoff: tuple[Signatory, ...] = ()


@dataclass(frozen=True, kw_only=True)
class File:
    """A file that the case read. `path` is as the case names it; `name` is the attachment's."""

    name: str
    path: str
    sha256: str
    size: int
