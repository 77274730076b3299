"""Steps and equations as blocks, each with a legend of the symbols that are new in it."""

from collections.abc import Iterable
from itertools import count

from stdcalc.algebra.nodes import Call, references
from stdcalc.algebra.operations import is_condition
from stdcalc.document import blocks
from stdcalc.document.blocks import Citation, Links, Meaning, Result
from stdcalc.document.formula_tree import Line
from stdcalc.document.formulas import Formulas
from stdcalc.document.inline import Content, Symbol
from stdcalc.document.outline import Outline
from stdcalc.document.symbols import symbol_of
from stdcalc.stated import short_name
from stdcalc.trace.entries import Entry, Step
from stdcalc.trace.records import Equation

_OWN_SOURCE = "stdcalc"


class StepWriter:
    """Takes the steps in the order of the report, since a symbol is explained only where it is new."""

    def __init__(self, outline: Outline, line_width: float) -> None:
        self._outline = outline
        self._trace = outline.trace
        self._words = outline.words
        self._formulas = Formulas(outline.trace, outline.words.language, line_width, anchors=outline.anchors)
        self._formula_numbers = count(1)
        # Each symbol met so far, with the name that it stood for last.
        self._known: dict[Symbol, str] = {}
        self._anchored_variables: set[str] = set()
        self._worked_rows: set[tuple[int, str]] = set()

    def equation(self, equation: Equation) -> blocks.Step:
        return blocks.Step(
            title=self._words.say(equation.title),
            citation=citation(self._outline, equation),
            definition=tuple(self._formulas.of_equation(equation)),
            formula_number=self._next_formula_number(),
            legend_lead=self._words.text("where"),
            legend=self._legend([equation.left, *references(equation.expression)]),
        )

    def step(self, step: Step) -> blocks.Step:
        definition: list[Line] = []
        working: list[Line] = []
        if self._outline.is_formal and (isinstance(step.expression, Call) or step.equals is not None):
            definition = self._formulas.definition(step)
            working = self._formulas.working(step)
        elif step.kind != "method":
            working = self._formulas.of_step(step)
        trees = [tree for tree in (step.expression, step.equals) if tree is not None]
        own = self._symbol(step.name)
        # The step's title explains its own symbol.
        legend = self._legend(name for name in references(*trees) if self._symbol(name) != own)
        self._known[own] = step.name
        number = str(self._outline.step_numbers[step.name])
        shows_key = self._words.shows_keys and self._words.say(step.title) != step.name
        return blocks.Step(
            number=self._words.text("step-number", number=number) if self._outline.is_formal else number,
            title=self._title(step),
            key=step.name if shows_key else "",
            anchor=self._outline.anchors[step.name],
            citation=citation(self._outline, step),
            definition=tuple(definition),
            formula_number=self._next_formula_number() if definition else "",
            legend_lead=self._words.text("where"),
            legend=legend,
            working=tuple(working),
            result=self._result(step, follows_formula=bool(working)),
            method=self._words.say(step.method),
            remarks=self._remarks(step),
            links=self._links(step),
        )

    def _symbol(self, name: str) -> Symbol:
        return symbol_of(self._trace.entries[name], self._words.language)

    def _next_formula_number(self) -> str:
        return f"({next(self._formula_numbers)})" if self._outline.is_formal else ""

    def _title(self, step: Step) -> str:
        """With those labels of its part that the section's heading does not give."""
        heading = self._words.say(self._trace.sections[step.section]).casefold()
        labels = [label for label in self._words.say(step.part).split(": ") if label.casefold() not in heading]
        return ": ".join([*labels, self._words.say(step.title)])

    def _legend(self, names: Iterable[str]) -> tuple[Meaning, ...]:
        variables = {variable.name for variable in self._trace.variables}
        legend = []
        for name in dict.fromkeys(names):
            entry = self._trace.entries[name]
            symbol = self._symbol(name)
            is_new = self._known.get(symbol) != name
            self._known[symbol] = name
            # A variable has no row among the inputs, so its first legend is where links lead.
            needs_anchor = name in variables and name not in self._anchored_variables
            self._anchored_variables.add(name)
            has_title = self._words.say(entry.title) not in (symbol.written, name.rpartition(".")[2])
            if needs_anchor or (is_new and has_title):
                anchor = self._outline.anchors[name] if needs_anchor else ""
                legend.append(Meaning(symbol, self._meaning(entry), anchor))
        return tuple(legend)

    def _meaning(self, entry: Entry) -> str:
        title = self._words.in_sentence(self._words.say(entry.title))
        return self._words.with_unit(title, entry.unit)

    def _result(self, step: Step, *, follows_formula: bool) -> Result:
        language = self._words.language
        symbol: Content = (self._symbol(step.name), " ") if step.symbol and not follows_formula else ()
        has_left_side = follows_formula or bool(symbol)
        is_list = step.rows is not None and not step.worked
        table = next((table for table in self._trace.tables if step.name in table.steps), None)
        if is_list and table:
            where = self._words.text("see-table", number=self._outline.table_number(table))
            if has_left_side:
                return Result((*symbol, "– "), where, is_list=True)
            return Result((), where.capitalize(), is_list=True)
        value = step.summary(language) if is_list else step.text(language, step.worked_row)
        if is_condition(step.expression):
            return Result(("→\u00a0",), value, is_list)
        # A bound brings its own sign.
        if not has_left_side or value.startswith("≥"):
            return Result(symbol, value, is_list)
        return Result((*symbol, "=\u00a0"), value, is_list)

    def _remarks(self, step: Step) -> tuple[str, ...]:
        if step.worked is None:
            return ()
        remarks = []
        row = self._words.say(step.worked.row_label)
        if row and (step.section, row) not in self._worked_rows:
            self._worked_rows.add((step.section, row))
            remarks.append(self._words.text("worked-row", row=row))
        if not step.worked.reproduces:
            remarks.append(self._words.text("cancels"))
        return tuple(remarks)

    def _links(self, step: Step) -> tuple[Links, ...]:
        links = []
        if step.kind == "method" and step.operands:
            spans = [self._outline.link(name, _link_text(self._outline, name)) for name in step.operands]
            links.append(Links(self._words.text("uses"), tuple(spans)))
        if users := used_by(self._outline, step.name):
            links.append(users)
        return tuple(links)


def citation(outline: Outline, item: Step | Equation) -> Citation:
    source = outline.words.say(item.source)
    badge = "" if item.standing == "published" else outline.words.text(item.standing)
    return Citation("" if source == _OWN_SOURCE else source, item.standing, badge)


def used_by(outline: Outline, name: str) -> Links | None:
    spans = []
    for user in outline.users[name]:
        key = user.name if outline.words.shows_keys else ""
        spans.append(outline.link(user.name, f"{outline.step_numbers[user.name]} {key}".rstrip()))
    return Links(outline.words.text("used-by"), tuple(spans)) if spans else None


def _link_text(outline: Outline, name: str) -> str:
    if outline.words.shows_keys:
        return short_name(name)
    return outline.words.say(outline.trace.entries[name].title)
