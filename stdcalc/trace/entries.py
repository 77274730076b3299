"""The named values of a trace: inputs and steps."""

from collections.abc import Callable, Sequence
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

# Significant digits: of a step, of page one, and of an input in the table of inputs.
RESULT_DIGITS = 5
DECISION_DIGITS = 4
INPUT_DIGITS = 7
_MOST_DIGITS = 15
# An exact value with more digits than this got them from a change of unit.
_MOST_EXACT_DIGITS = 12
_MOST_LISTED_VALUES = 6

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

    @property
    def worked_row(self) -> int:
        """The row of a list that is worked in full, and stands for it in a sentence."""
        return 0

    def cell(self, row: int = 0) -> Cell:
        return self.value[row] if isinstance(self.value, tuple) else self.value

    def tail_at(self, row: int = 0) -> float | None:
        return self.tail[row] if isinstance(self.tail, tuple) else self.tail

    def printed(self, row: int = 0, digits: int = RESULT_DIGITS) -> Printed | None:
        cell = self.cell(row)
        if cell is None or isinstance(cell, str):
            return None
        if self.exact:
            full = rounded(cell, _MOST_EXACT_DIGITS + 1, probability=self.probability)
            if digits <= full.digits <= _MOST_EXACT_DIGITS:
                return full
        return rounded(cell, digits, probability=self.probability, tail=self.tail_at(row))

    def operand(self, row: int, digits: int) -> tuple[Printed | None, Unit]:
        """As substituted into a formula, where a temperature must be in kelvins."""
        unit = parse_unit(self.unit)
        cell = self.cell(row)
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
        """As a sentence or page one gives it."""
        return self.for_decision(language, self.worked_row, limits)

    def for_decision(self, language: str, row: int = 0, limits: Limits = ()) -> str:
        """To four digits, rounded towards the safe side, and with more where four would cross one of the limits.

        Where there are limits, the safe side is the one on which the nearest of them is missed.
        """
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
        return self.on_one_line(lambda row: self.text(language, row, digits))

    def on_one_line(self, text_of_row: Callable[[int], str]) -> str:
        """The value, or the first values of a list and its length."""
        if self.rows is None:
            return text_of_row(0)
        first = "; ".join(text_of_row(row) for row in range(min(self.rows, _MOST_LISTED_VALUES)))
        return first if self.rows <= _MOST_LISTED_VALUES else f"{first}; … ({self.rows})"


@dataclass(frozen=True, kw_only=True)
class Input(Entry):
    """`typed` is the case's own text, and `origin` the source that it names. `file` is empty for the case itself."""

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

    @property
    def worked_row(self) -> int:
        return self.worked.row if self.worked else 0
