"""What the templates see: the trace in one language, numbered and worded."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby

from markupsafe import Markup, escape

from stdcalc.algebra.nodes import Call, references, walk
from stdcalc.algebra.operations import is_condition
from stdcalc.document import requirements, verdict
from stdcalc.document.blocks import Verdict
from stdcalc.document.words import REPORT_TEXTS, Words, role_title
from stdcalc.messages import Argument, Text
from stdcalc.messages.numbers import MISSING, Printed
from stdcalc.report import tables
from stdcalc.report.formulas import Formulas, Line
from stdcalc.report.notation import symbol_parts
from stdcalc.trace.entries import Entry, Input, Step
from stdcalc.trace.records import Equation, Expectation, Requirement
from stdcalc.trace.trace import Trace
from stdcalc.units import PERCENT, Shown, parse_unit
from stdcalc.units.numbers import normalise
from stdcalc.units.printing import quantity_text

TRACE_FILE = "trace.json"


@dataclass(frozen=True)
class Attachment:
    name: str
    content: bytes
    relationship: str


@dataclass(frozen=True)
class Section:
    title: str
    steps: list[Step]
    equations: list[Equation]
    tables: list[tables.TableView]


@dataclass(frozen=True)
class Page:
    """`set_line` and `figure_urls` come from the medium, PDF or HTML."""

    trace: Trace
    language: str
    formulas: Formulas
    set_line: Callable[[Line], Markup]
    figure_urls: Callable[[], Sequence[str]]

    def say(self, text: Text | None) -> str:
        return text.say(self.language) if text else ""

    def word(self, key: str, /, **arguments: Argument) -> str:
        if key == f"verdict.{self.trace.verdict}":
            return verdict.verdict_line(self.trace, self.language)
        return REPORT_TEXTS.text(key, **arguments).say(self.language)

    @property
    def verdict(self) -> Verdict:
        return verdict.verdict_block(self.trace, Words(self.language))

    @property
    def notices(self) -> list[str]:
        return [self.say(notice.texts) for notice in verdict.other_notices(self.trace)]

    @property
    def judged(self) -> list[requirements.Judged]:
        return requirements.judged_requirements(self.trace, Words(self.language))

    def title(self, entry: Entry) -> str:
        return entry.full_title.say(self.language)

    def role(self, role: str) -> str:
        return role_title(role, self.language)

    @property
    def date(self) -> str:
        date = self.trace.document.date
        return ".".join(reversed(date.split("-"))) if self.language == "uk" else date

    @staticmethod
    def symbol(symbol: str) -> Markup:
        parts, subscript = symbol_parts(symbol)
        base = Markup().join(
            Markup("<i>{}</i>").format(part) if len(part) == 1 and part.isalpha() else part for part in parts
        )
        return Markup('<span class="symbol">{}{}</span>').format(
            base, subscript and Markup("<sub>{}</sub>").format(subscript)
        )

    @cached_property
    def numbers(self) -> dict[str, int]:
        return {step.name: number for number, step in enumerate(self.trace.steps, 1)}

    def anchor(self, name: str) -> str:
        return anchor_of(self.trace, name)

    @cached_property
    def users(self) -> dict[str, list[Step]]:
        users: dict[str, list[Step]] = {name: [] for name in self.trace.entries}
        for step in self.trace.steps:
            for name in step.operands:
                users[name].append(step)
        return users

    @property
    def headline(self) -> list[Entry]:
        """The leading results that the table of requirements does not show already."""
        required = {requirement.name for requirement in self.trace.requirements}
        return [self.trace.entries[name] for name in self.trace.headline if name not in required]

    def worked_label(self, step: Step) -> str:
        return self.say(step.worked.row_label) if step.worked else ""

    def starts_worked_row(self, step: Step) -> bool:
        """Whether this is the first step of its section to be worked for its row."""
        alike = (other for other in self.trace.steps if other.section == step.section)
        label = self.worked_label(step)
        return bool(label) and next(other for other in alike if self.worked_label(other) == label) is step

    @property
    def uses_normal_law(self) -> bool:
        trees = [step.expression for step in self.trace.steps if step.expression]
        return any(
            isinstance(node, Call) and node.operation in ("Phi", "phi", "U") for tree in trees for node in walk(tree)
        )

    def requirement(self, requirement: Requirement) -> tuple[str, str, str]:
        judged = requirements.judged(self.trace, requirement, Words(self.language))
        return judged.value, judged.limit, judged.margin

    def as_read(self, given: Input) -> str:
        return given.text(self.language, digits=7) if given.value is not None else MISSING

    def as_typed(self, given: Input) -> str:
        """Empty where it would only repeat the value."""
        written = f"{given.value:.15g}{given.unit}" if isinstance(given.value, float) else str(given.value)
        same = {normalise(text).replace(" ", "") for text in (written, self.as_read(given), given.text("en", digits=7))}
        return "" if given.default or normalise(given.typed).replace(" ", "") in same else given.typed

    @cached_property
    def sections(self) -> list[Section]:
        trace = self.trace
        sections = [
            Section(
                self.say(title),
                [step for step in trace.steps if step.section == index],
                [equation for equation in trace.equations if equation.section == index],
                [tables.view(trace, table, self.language) for table in trace.tables if table.section == index],
            )
            for index, title in enumerate(trace.sections)
        ]
        return [section for section in sections if section.steps or section.equations or section.tables]

    def step_title(self, step: Step) -> str:
        """With those of its part's labels that the section's heading does not give."""
        heading = self.say(self.trace.sections[step.section]).casefold()
        labels = [label for label in self.say(step.part).split(": ") if label.casefold() not in heading]
        return ": ".join([*labels, self.say(step.title)])

    def step_lines(self, step: Step) -> list[Markup]:
        if step.kind == "method":
            lines = [self.symbol(step.symbol)] if step.symbol else []
        else:
            lines = [self.set_line(line) for line in self.formulas.of_step(step)]
        tables = [number for number, table in enumerate(self.trace.tables, 1) if step.name in table.steps]
        whole_list = step.rows is not None and not step.worked
        if whole_list and tables:
            return [*lines[:-1], Markup(": ").join([*lines[-1:], self.word("see-table", number=tables[0])])]
        value = (
            step.summary(self.language)
            if whole_list
            else step.text(self.language, step.worked.row if step.worked else 0)
        )
        # A bound brings its own sign.
        sign = "=\u00a0" if lines and not value.startswith("≥") else ""
        if is_condition(step.expression):
            sign = "→\u00a0"
        result = Markup('<span class="{}">{}<span class="result">{}</span></span>').format(
            "list" if whole_list else "outcome", sign, value
        )
        return [*lines[:-1], Markup(" ").join([*lines[-1:], result])]

    def equation_lines(self, equation: Equation) -> list[Markup]:
        return [self.set_line(line) for line in self.formulas.of_equation(equation)]

    def variables(self, section: Section) -> list[Entry]:
        used = {name for equation in section.equations for name in (equation.left, *references(equation.expression))}
        return [variable for variable in self.trace.variables if variable.name in used]

    @property
    def corrections(self) -> dict[str, str]:
        """Each correction once, with the numbers of its steps."""
        steps: dict[str, list[int]] = {self.say(text): [] for text in self.trace.departures}
        for step in self.trace.steps:
            if step.correction:
                steps.setdefault(self.say(step.correction), []).append(self.numbers[step.name])
        return {text: _ranges(numbers) for text, numbers in sorted(steps.items(), key=lambda item: item[1] or [10**6])}

    @property
    def extensions(self) -> str:
        return _ranges([self.numbers[step.name] for step in self.trace.steps if step.standing == "extension"])

    @property
    def published(self) -> list[Expectation]:
        return [item for item in self.trace.expectations if item.published is not None]

    def published_cells(self, item: Expectation) -> tuple[str, str, str]:
        assert item.published is not None
        entry = self.trace.entries[item.name]
        theirs = quantity_text(Printed(item.published), parse_unit(item.published_unit), self.language)
        share = item.published_difference
        difference = (
            MISSING
            if share is None
            else "0"
            if abs(share) < 1e-12
            else Shown(100 * share, PERCENT, 2).say(self.language)
        )
        digits = max(len(item.published.as_tuple().digits), 4) if not entry.probability else 5
        return entry.text(self.language, item.row, digits), theirs, "+" * bool(share and share >= 1e-12) + difference

    @cached_property
    def attachments(self) -> list[Attachment]:
        trace = self.trace
        whole = {tables.attachment_name(trace, table): table for table in trace.tables}
        return [
            *(Attachment(file.name, trace.contents[file.name], "Source") for file in trace.files),
            Attachment(TRACE_FILE, trace.to_json().encode(), "Data"),
            *(Attachment(name, tables.as_csv(trace, table), "Data") for name, table in whole.items() if name),
        ]


def anchor_of(trace: Trace, name: str) -> Markup:
    """An id that no name of the user's can break or forge."""
    return escape(f"value-{list(trace.entries).index(name)}")


def _ranges(numbers: Sequence[int]) -> str:
    runs = [[number for _, number in run] for _, run in groupby(enumerate(numbers), lambda item: item[1] - item[0])]
    return ", ".join(str(run[0]) if len(run) == 1 else f"{run[0]}–{run[-1]}" for run in runs)
