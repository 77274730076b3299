"""The calculation: its sections, with each table and figure after the step that it shows."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import count, groupby

from stdcalc.algebra.nodes import Call, walk
from stdcalc.document import blocks, figures, tables
from stdcalc.document.blocks import Block, Cell, Column, Heading, Row, text_cell
from stdcalc.document.outline import CHECKS_TABLE, Item, Outline, Section
from stdcalc.document.steps import StepWriter
from stdcalc.trace.entries import Step
from stdcalc.trace.exhibits import Drawing, Figure, Paragraph, Table
from stdcalc.trace.records import Check, Equation

_NORMAL_FUNCTIONS = ("Phi", "phi", "U")


class Calculation:
    """`number` is that of the whole section, or empty where sections have none."""

    def __init__(self, outline: Outline, line_width: float, number: str) -> None:
        self._outline = outline
        self._words = outline.words
        self._steps = StepWriter(outline, line_width)
        self._number = number
        self._subsections = count(1)

    def steps(self) -> Iterator[Block]:
        title = self._words.text("calculation")
        yield Heading(title, anchor="calculation", number=self._number)
        guide = self._words.text("how-to-read")
        if uses_normal_law(self._outline):
            guide += " " + self._words.text("normal-functions")
        yield blocks.Paragraph((guide,), aside=not self._outline.is_formal, leads=True)
        for section in self._outline.sections:
            if section.title != title:
                yield self._heading(section.title, f"section-{section.index}")
            yield from self._section(section)

    def checks(self) -> Iterator[Block]:
        """Every check, whether it holds or not."""
        words = self._words
        if not self._outline.trace.checks:
            return
        yield self._heading(words.text("checks"), "checks")
        columns = (
            Column((words.text("check"),)),
            Column((words.text("step"),), numeric=True),
            Column((words.text("outcome"),)),
        )
        rows = tuple(map(self._check_row, self._outline.trace.checks))
        yield from tables.introduced(self._outline, blocks.Table("checks", columns, rows), CHECKS_TABLE)

    def _check_row(self, check: Check) -> Row:
        outline = self._outline
        words = self._words
        if check.holds:
            outcome = Cell((words.text("check-holds"),), tone="pass")
        elif check.accepted:
            outcome = Cell((words.text("waived"),), tone="caution")
        else:
            outcome = Cell((words.text("not-shown"),), tone="fail")
        title = outline.link(check.step, words.say(outline.trace.entries[check.step].full_title))
        named = Cell((title,), note=check.code if words.shows_keys else "")
        return Row((named, text_cell(str(outline.step_numbers[check.step])), outcome))

    def _heading(self, title: str, anchor: str) -> Heading:
        number = f"{self._number}.{next(self._subsections)}" if self._number else ""
        return Heading(title, level=2, anchor=anchor, number=number)

    def _section(self, section: Section) -> list[Block]:
        """Each run of tables and figures is referred to by the step before it, or else by a line of its own."""
        made: list[Block] = []
        for _, run in groupby(section.items, key=lambda item: isinstance(item, Table | Figure | Drawing)):
            items = list(run)
            if numbered := [item for item in items if isinstance(item, Table | Figure | Drawing)]:
                self._refer(made, self._outline.reference_to(numbered))
            for item in items:
                made += self._blocks_of(item)
        return made

    def _refer(self, made: list[Block], reference: str) -> None:
        """Adds the reference to the blocks made so far, unless the last step's result is that very reference."""
        if not made or not isinstance(step := made[-1], blocks.Step):
            made.append(blocks.Paragraph((reference,), aside=not self._outline.is_formal, leads=True))
        elif not step.result or step.result.value.casefold() != reference.casefold():
            made[-1] = replace(step, remarks=(*step.remarks, reference))

    def _blocks_of(self, item: Item) -> list[Block]:
        match item:
            case Step():
                return [self._steps.step(item)]
            case Equation():
                return [self._steps.equation(item)]
            case Table():
                return list(tables.numbered_table(self._outline, item))
            case Paragraph():
                return [blocks.Paragraph((self._words.say(item.text),))]
        return [figures.figure(self._outline, item)]


def uses_normal_law(outline: Outline) -> bool:
    nodes = (node for step in outline.trace.steps if step.expression for node in walk(step.expression))
    return any(isinstance(node, Call) and node.operation in _NORMAL_FUNCTIONS for node in nodes)
