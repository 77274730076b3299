"""The problems of a case, each at the field of the form that it concerns, and in the form's words."""

import re
from collections.abc import Mapping
from typing import Any

from stdcalc.case.tables.watching import SeenTable
from stdcalc.errors import Problem, UnplacedError, printable
from stdcalc.messages import Argument, Message, say
from stdcalc.workbench.form.fields import Field, field_of
from stdcalc.workbench.form.whole_case import case_shape
from stdcalc.workbench.text.spans import Data
from stdcalc.workbench.texts import TEXTS

# How the catalogues name a key.
_KEY = re.compile(
    r"""
    \{\{.*?\}\} | \{\w+\}                            # passed over: a sample of YAML, and a blank
    | '(?P<quoted>[a-z_]+)(?::(?P<value>[\w ]*))?'   # 'shape', 'size:', 'law: weibull'
    | \b(?P<before_sample>[a-z_]+)(?=:[ ](?:\[|\{\{))  # ignore: [...], units: {{...}}
    | \b(?P<bare>[a-z]+_[a-z_]+)                     # static_friction
    """,
    re.VERBOSE,
)
# These tell how to mend the YAML, which a user of the form does not see. Each has a text of its own for the form.
_REWORDED = (
    "step-of-no-kind",
    "tolerance-in-value",
    "form-of-solve",
    "form-of-sweep",
    "column.no-unit",
    "lookalike",
    "unreadable-lookalike",
)


def at_its_field(
    problem: Problem, name: str, data: Data, seen: Mapping[str, SeenTable], language: str
) -> dict[str, Any]:
    """`place` is given where it says more than the field does: a table's row, or a line of another file."""
    place = printable(say(problem.place, language))
    if problem.place.file == name:
        path, _, within_table = problem.place.path.partition(", ")
        line = problem.place.line
        place = place.partition(", ")[2] if within_table else ""
    else:
        path = _path_of(problem.place.file, data) or ""
        line = 0

    labels = _labels_around(path, field_of(case_shape(language), data))
    table = seen.get(path)
    if table:
        labels |= {key: title.say(language) for key, title in table.choices.items()}
    text = _with_labels(_reworded_for_form(problem.message, table), labels, language)
    return {"field": path, "line": line, "place": place, "text": printable(text)}


def _path_of(file: str, data: Data) -> str | None:
    """The keys that lead to where the case names this file."""
    if isinstance(data, str):
        return "" if data.strip().replace("\\", "/").removeprefix("./") == file else None
    for key, value in data.items() if isinstance(data, dict) else enumerate(data, 1):
        rest = _path_of(file, value)
        if rest is not None:
            return f"{key}.{rest}" if rest else str(key)
    return None


def _unwrapped(cause: Argument) -> Argument:
    """The message that an error was raised with."""
    while isinstance(cause, UnplacedError) and len(cause.args) == 1:
        cause = cause.args[0]
    return cause


def _reworded_for_form(cause: Argument, table: SeenTable | None) -> Argument:
    cause = _unwrapped(cause)
    if not isinstance(cause, Message):
        return cause
    if cause.key in _REWORDED:
        return TEXTS.error(f"form.{cause.key}", **cause.arguments)
    if cause.key == "missing-columns" and table and table.reading and len(table.reading.columns) > 1:
        title = table.choices.get(str(cause.arguments["key"]))
        if title:
            return TEXTS.error("choose-column", title=title)
    return cause


def _labels_around(path: str, form: Field) -> dict[str, str]:
    """By key: the labels of the fields inside the one at `path`, beside it, and beside its parents. The nearest win."""
    labels = {}
    if form.kind not in ("named", "list"):
        labels = {str(child.path[-1]): child.label for child in form.children if child.label != child.path[-1]}
    for child in form.children:
        if f"{path}.".startswith(".".join(map(str, child.path)) + "."):
            labels |= _labels_around(path, child)
    return labels


def _with_labels(cause: Argument, labels: Mapping[str, str], language: str) -> str:
    """Each key that the message itself names follows its label. What it quotes from the case stays as it is."""
    cause = _unwrapped(cause)
    if not isinstance(cause, Message):
        return say(cause, language)
    blanks = {name: _with_labels(argument, labels, language) for name, argument in cause.arguments.items()}
    template = cause.catalogue.template(language, cause.table, cause.key)
    if blanks.get("key") in labels:
        template = template.replace("'{key}'", f"'{blanks['key']}'")

    def labelled(found: re.Match[str]) -> str:
        key = found["quoted"] or found["before_sample"] or found["bare"]
        if key not in labels:
            return found[0]
        # As a blank, since a label may hold braces.
        blanks[f"label of {key}"] = TEXTS.text("field", label=labels[key], key=key).say(language)
        return f"{{label of {key}}}:{found['value']}" if found["value"] else f"{{label of {key}}}"

    return _KEY.sub(labelled, template).format_map(blanks)
