"""The named values of a trace: inputs and steps."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, Literal

from pydantic import AfterValidator, GetPydanticSchema
from pydantic_core import core_schema

from stdcalc.algebra.nodes import Node
from stdcalc.algebra.relations import Relation, is_lower_limit, meets
from stdcalc.algebra.stored import from_stored, to_stored
from stdcalc.messages import Text
from stdcalc.messages.numbers import Printed, Side, rounded
from stdcalc.stated.table_reading import TableReading
from stdcalc.units import Unit, parse_unit
from stdcalc.units.printing import quantity_text

RESULT_DIGITS = 5
DECISION_DIGITS = 4
_MOST_DIGITS = 15

Cell = int | float | str | None
# Relations with their limits, in the unit of the entry.
Limits = Sequence[tuple[Relation, float]]
# "cited" is a formula of the case's author, from a source that the author names.
Standing = Literal["published", "corrected", "extension", "cited"]
_STORED_EXPRESSION = core_schema.no_info_plain_validator_function(
    from_stored, serialization=core_schema.plain_serializer_function_ser_schema(to_stored)
)
Expression = Annotated[Node, GetPydanticSchema(lambda _source, _handler: _STORED_EXPRESSION)]
UnitText = Annotated[str, AfterValidator(lambda text: str(parse_unit(text)))]


@dataclass(frozen=True, kw_only=True)
class Entry:
    """A number, a word or a list of them, in `unit`.

    `tail` is log10 of a value's distance from 0, or a probability's from 1, where its float has lost that.
    `shown` is the printed form of a word, or of each in a list.
    An `exact` value is the user's own and prints in full, unless a change of unit has left it with endless digits.
    `safe_side` is the side to which page one rounds it: down for a life, up for a risk.
    """

    name: str
    symbol: str = ""
    title: Text
    value: Cell | tuple[Cell, ...] = None
    unit: UnitText = ""
    probability: bool = False
    tail: float | tuple[float | None, ...] | None = None
    shown: Text | tuple[Text, ...] | None = None
    part: Text | None = None
    exact: bool = False
    safe_side: Side = ""

    @property
    def rows(self) -> int | None:
        return len(self.value) if isinstance(self.value, tuple) else None

    @property
    def full_title(self) -> Text:
        return Text.of(self.part, ": ", self.title) if self.part else self.title

    @property
    def has_gaps(self) -> bool:
        return None in self.value if isinstance(self.value, tuple) else self.value is None

    def cell(self, row: int = 0) -> Cell:
        return self.value[row] if isinstance(self.value, tuple) else self.value

    def tail_at(self, row: int = 0) -> float | None:
        return self.tail[row] if isinstance(self.tail, tuple) else self.tail

    def printed(self, row: int = 0, digits: int = RESULT_DIGITS) -> Printed | None:
        cell = self.cell(row)
        if cell is None or isinstance(cell, str):
            return None
        full = rounded(cell, 13, probability=self.probability) if self.exact else None
        if full and digits <= len(full.number.as_tuple().digits) <= 12:
            return full
        return rounded(cell, digits, probability=self.probability, tail=self.tail_at(row))

    def operand(self, row: int, digits: int) -> tuple[Printed | None, Unit]:
        """As substituted into a formula, where a temperature must be in kelvins."""
        unit, cell = parse_unit(self.unit), self.cell(row)
        if unit.offset and isinstance(cell, int | float):
            return rounded(unit.to_si(float(cell)), digits), unit.difference
        return self.printed(row, digits), unit

    def text(self, language: str, row: int = 0, digits: int = RESULT_DIGITS) -> str:
        cell = self.cell(row)
        if self.shown:
            return (self.shown[row] if isinstance(self.shown, tuple) else self.shown).say(language)
        if isinstance(cell, str):
            return cell
        return quantity_text(self.printed(row, digits), parse_unit(self.unit), language)

    def leading(self, language: str, limits: Limits = ()) -> str:
        """As a sentence or page one gives it; of a list, the row that is worked in full."""
        worked = getattr(self, "worked", None)
        return self.for_decision(language, worked.row if worked else 0, limits)

    def for_decision(self, language: str, row: int = 0, limits: Limits = ()) -> str:
        """To four digits, rounded towards the safe side, and with more where four would cross one of the limits."""
        cell = self.cell(row)
        if self.shown or self.exact or not isinstance(cell, float):
            return self.text(language, row, DECISION_DIGITS)
        side = self.safe_side
        if limits:
            relation, _ = min(limits, key=lambda limit: abs(limit[1] - cell))
            side = "down" if is_lower_limit(relation) else "up"
        for digits in range(DECISION_DIGITS, _MOST_DIGITS + 1):
            number = rounded(
                cell, digits, probability=self.probability, tail=self.tail_at(row), side=side, keep_whole_part=False
            )
            if all(meets(float(number), *limit) == meets(cell, *limit) for limit in limits):
                break
        return quantity_text(number, parse_unit(self.unit), language)

    def summary(self, language: str, digits: int = RESULT_DIGITS) -> str:
        """The value on one line; a long list is cut short."""
        if self.rows is None:
            return self.text(language, digits=digits)
        cells = [self.text(language, row, digits) for row in range(min(self.rows, 6))]
        return "; ".join(cells) + (f"; … ({self.rows})" if self.rows > 6 else "")


@dataclass(frozen=True, kw_only=True)
class Input(Entry):
    typed: str = ""
    origin: str = ""
    default: bool = False
    file: str = ""
    line: int = 0
    remark: Text | None = None
    reading: TableReading | None = None


@dataclass(frozen=True, kw_only=True)
class Worked:
    """How a formula is shown with numbers: the row, the branch taken, and the digits that its operands need.

    `reproduces` is false where the printed form cancels beyond the digits of a float.
    `expression` and `equals` are the step's own with its sums and look-ups written out cell by cell, if it has any.
    """

    row: int = 0
    row_label: Text | None = None
    branch: int = 0
    digits: int = RESULT_DIGITS
    reproduces: bool = True
    expression: Expression | None = None
    equals: Expression | None = None


@dataclass(frozen=True, kw_only=True)
class Step(Entry):
    """A formula (`expression`), a root (`expression` equals `equals`), or a method that has no closed form."""

    kind: Literal["formula", "root", "method"]
    section: int
    source: Text
    standing: Standing
    operands: tuple[str, ...] = ()
    expression: Expression | None = None
    equals: Expression | None = None
    stable: bool = False
    worked: Worked | None = None
    method: Text | None = None
    correction: Text | None = None
