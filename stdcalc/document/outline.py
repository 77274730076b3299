"""Where each step and exhibit of a trace stands, and the number and anchor that it gets."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from stdcalc.document.blocks import Caption
from stdcalc.document.inline import Span
from stdcalc.document.words import Words
from stdcalc.trace.document import Sketch
from stdcalc.trace.entries import Step
from stdcalc.trace.exhibits import Drawing, Figure, Paragraph, Table
from stdcalc.trace.records import Equation
from stdcalc.trace.trace import Trace

Exhibit = Table | Figure | Drawing | Paragraph
Item = Step | Equation | Exhibit
Illustration = Figure | Drawing | Sketch

# The tables that every report may have, beside those of its trace.
INPUTS_TABLE = "inputs"
CHECKS_TABLE = "checks"
PUBLISHED_TABLE = "published"


@dataclass(frozen=True)
class Section:
    index: int
    title: str
    items: list[Item]


@dataclass(frozen=True)
class Outline:
    """With `gathers_figures` all figures follow the calculation, the plots first."""

    trace: Trace
    words: Words
    gathers_figures: bool = False

    @property
    def is_formal(self) -> bool:
        """Whether sections, formulas and all tables are numbered, as the ЄСКД wants."""
        return self.trace.document.layout == "eskd"

    @cached_property
    def step_numbers(self) -> dict[str, int]:
        return {step.name: number for number, step in enumerate(self.trace.steps, 1)}

    @cached_property
    def anchors(self) -> dict[str, str]:
        """By the names of values. No name of the user's can break or forge one."""
        return {name: f"value-{index}" for index, name in enumerate(self.trace.entries)}

    @cached_property
    def users(self) -> dict[str, list[Step]]:
        """By the name of each value, the steps that are computed from it."""
        users: dict[str, list[Step]] = {name: [] for name in self.trace.entries}
        for step in self.trace.steps:
            for name in step.operands:
                users[name].append(step)
        return users

    def link(self, name: str, text: str) -> Span:
        return Span(text, target=self.anchors[name])

    @cached_property
    def sections(self) -> list[Section]:
        titles = enumerate(self.trace.sections)
        sections = [Section(index, self.words.say(title), self._items_of(index)) for index, title in titles]
        return [section for section in sections if section.items]

    def _items_of(self, section: int) -> list[Item]:
        trace = self.trace
        exhibits: list[Exhibit] = [*trace.paragraphs, *(table for table in trace.tables if not table.leads)]
        if not self.gathers_figures:
            exhibits += [*trace.drawings, *trace.figures]
        items: list[Item] = [step for step in trace.steps if step.section == section]
        items += [exhibit for exhibit in exhibits if _section_of(exhibit) == section]
        items.sort(key=self._order)
        # A model's equations come after its scheme and the words that open the section.
        start = 0
        while start < len(items) and isinstance(items[start], Drawing | Paragraph):
            start += 1
        items[start:start] = [equation for equation in trace.equations if equation.section == section]
        return items

    def _order(self, item: Item) -> tuple[float, float]:
        """The number of steps before the item, then its place among the exhibits that follow as many."""
        if isinstance(item, Step):
            return self.step_numbers[item.name] - 1, math.inf
        if isinstance(item, Equation) or item.position is None:
            return math.inf, 0
        return item.position.steps_before, item.position.order

    @property
    def closing_plots(self) -> list[Figure]:
        """Those that follow the calculation."""
        return [figure for figure in self.trace.figures if self.gathers_figures or figure.position is None]

    @cached_property
    def _tables(self) -> list[Table | str]:
        tables: list[Table | str] = [table for table in self.trace.tables if table.leads]
        if self.is_formal:
            tables.append(INPUTS_TABLE)
        tables += [item for section in self.sections for item in section.items if isinstance(item, Table)]
        if self.is_formal and self.trace.checks:
            tables.append(CHECKS_TABLE)
        return [*tables, PUBLISHED_TABLE]

    @cached_property
    def _illustrations(self) -> list[Illustration]:
        sketches = self.trace.document.sketches
        if self.gathers_figures:
            return [*self.closing_plots, *sketches, *self.trace.drawings]
        placed = [item for section in self.sections for item in section.items if isinstance(item, Figure | Drawing)]
        return [*sketches, *placed, *self.closing_plots]

    def table_number(self, table: Table | str) -> int:
        return next(number for number, each in enumerate(self._tables, 1) if each is table)

    def figure_number(self, illustration: Illustration) -> int:
        return next(number for number, each in enumerate(self._illustrations, 1) if each is illustration)

    def table_caption(self, table: Table | str, title: str) -> Caption:
        number = self.table_number(table)
        anchor = f"table-{number}"
        if not self.is_formal:
            return Caption(self.words.text("table", number=number), title, anchor)
        continued = self.words.text("table-continued", number=number)
        return Caption(self.words.text("formal-table", number=number), title, anchor, continued)

    def figure_caption(self, illustration: Illustration, title: str) -> Caption:
        number = self.figure_number(illustration)
        label = self.words.text("formal-figure" if self.is_formal else "figure", number=number)
        return Caption(label, title, f"figure-{number}")

    def reference_to(self, exhibits: Sequence[Table | Illustration]) -> str:
        """As in "See table 2; figures 1, 2."."""
        tables = [str(self.table_number(each)) for each in exhibits if isinstance(each, Table)]
        figures = [str(self.figure_number(each)) for each in exhibits if not isinstance(each, Table)]
        names = []
        if tables:
            names.append(self.words.text("to-tables" if len(tables) > 1 else "to-table", number=", ".join(tables)))
        if figures:
            names.append(self.words.text("to-figures" if len(figures) > 1 else "to-figure", number=", ".join(figures)))
        return self.words.text("see", exhibits="; ".join(names))


def _section_of(exhibit: Exhibit) -> int | None:
    if isinstance(exhibit, Table):
        return exhibit.section
    return exhibit.position.section if exhibit.position else None
