"""The desk: all that the parts of a worksheet share while its steps are written."""

from dataclasses import dataclass, field

import numpy as np

from stdcalc.extension import (
    EXTENSION,
    Number,
    Sheet,
    Source,
    Unit,
    UnplacedError,
    Value,
    Word,
    in_force,
    parse_unit,
    quoted,
    suggestion,
)
from stdcalc.extension.formulas import Call, Constant, GivenList, Node, parse_amount, references, walk
from stdcalc.extension.functions import constant
from stdcalc.procedures.worksheet.inputs import StepInputs
from stdcalc.procedures.worksheet.names import Namings
from stdcalc.procedures.worksheet.texts import TEXTS

# The operations whose two operands must be counted alike, and those that round.
SIDE_BY_SIDE = ("add", "sub", "min", "max", "lt", "le", "gt", "ge")
ROUNDINGS = ("floor", "ceil", "round")


@dataclass(frozen=True, eq=False)
class Result:
    """A formula or an equation that has been worked. `trees` holds the formula, or the two sides."""

    stated: StepInputs
    value: Value
    trees: tuple[Node, ...]
    # The constants in it that were written as gauge pressures.
    gauge_constants: tuple[Node, ...] = ()

    @property
    def name(self) -> str:
        return self.value.name

    @property
    def is_solved(self) -> bool:
        return len(self.trees) == 2

    @property
    def asked_unit(self) -> Unit | None:
        return self.value.unit if self.stated.unit else None

    @property
    def calls(self) -> list[Call]:
        return [node for tree in self.trees for node in walk(tree) if isinstance(node, Call)]

    @property
    def operands(self) -> list[str]:
        return [name for name in references(*self.trees) if name != self.name]


@dataclass
class Desk:
    """`known` is by the author's names. The other mappings are by the trace's, where an input starts with `inputs.`."""

    sheet: Sheet
    language: str
    namings: Namings
    known: dict[str, Value] = field(default_factory=dict)
    given: dict[str, Number | GivenList] = field(default_factory=dict)
    results: dict[str, Result] = field(default_factory=dict)
    # For each list, the list that labels its rows.
    row_labels: dict[str, Value] = field(default_factory=dict)
    # The items of each list that scatters.
    items: dict[str, list[Value]] = field(default_factory=dict)
    in_ranges_and_plots: set[str] = field(default_factory=set)
    # The lists that a table of the report shows.
    tabled: set[str] = field(default_factory=set)

    def short_name(self, name: str) -> str:
        """The author's name for what the trace calls `name`."""
        return self.sheet.results.short_name(name) if in_force("input-names") else name.removeprefix("inputs.")

    def named(self, name: str, where: Word) -> Value:
        if name not in self.known:
            raise where.refusal(TEXTS.error("unknown-name", name=quoted(name), advice=suggestion(name, self.known)))
        return self.known[name]

    def quantity(self, written: Word) -> Value:
        """An end of a range: a number with its unit, or the name of a single value."""
        if not written.word[0].isalpha():
            try:
                amount = parse_amount(written.word, self.language)
            except UnplacedError as error:
                raise written.refusal(error) from None
            return constant(amount.magnitude, amount.unit)
        value = self.named(written.word, written)
        self.in_ranges_and_plots.add(value.name)
        if np.ndim(value.si) or not is_numeric(value):
            raise written.refusal(TEXTS.error("single-number-needed", name=quoted(written.word)))
        return value

    def unit_of(self, step: StepInputs) -> Unit | None:
        if step.unit is None:
            return None
        try:
            return parse_unit(step.unit.word, self.language)
        except UnplacedError as error:
            raise step.unit.refusal(error) from None

    def ancestors(self, *trees: Node) -> list[str]:
        """Every input and step that these expressions depend on."""
        found = dict.fromkeys(references(*trees))
        waiting = list(found)
        while waiting:
            result = self.results.get(waiting.pop())
            new = [name for name in (result.operands if result else ()) if name not in found]
            found |= dict.fromkeys(new)
            waiting += new
        return list(found)

    def units_behind(self, *trees: Node) -> list[Unit]:
        """The units of the inputs, steps and constants that these expressions depend on."""
        names = [name for name in self.ancestors(*trees) if name in self.sheet.results]
        earlier = [tree for name in names if name in self.results for tree in self.results[name].trees]
        constants = [node for tree in (*trees, *earlier) for node in walk(tree) if isinstance(node, Constant)]
        return [self.sheet.results[name].unit for name in names] + [parse_unit(node.unit) for node in constants]

    @property
    def conclusions(self) -> list[Result]:
        """The results that the worksheet is for: those that no later step uses, and those that `require:` names."""
        used = {name for result in self.results.values() for name in result.operands}
        return [each for name, each in self.results.items() if name not in used or self.sheet.checks.is_named(name)]


def is_numeric(value: Value) -> bool:
    return np.asarray(value.si).dtype.kind != "U"


def written_unit(value: Value) -> Unit:
    return parse_unit(value.tree.unit) if isinstance(value.tree, Constant) else value.unit


def source_of(step: StepInputs) -> Source:
    return Source.cited_by_author(step.source) if step.source else EXTENSION
