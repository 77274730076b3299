"""The problems of a case, each at the field of the form that it concerns."""

from collections.abc import Mapping
from typing import Any

from stdcalc.case.tables.watching import SeenTable
from stdcalc.errors import Cause, Problem, printable
from stdcalc.messages import Message, say
from stdcalc.workbench.text.spans import Data
from stdcalc.workbench.texts import TEXTS


def at_its_field(
    problem: Problem, name: str, data: Data, seen: Mapping[str, SeenTable], language: str
) -> dict[str, Any]:
    """`place` is given where it says more than the field does: a table's row, or a line of another file."""
    place = problem.place
    whole_place = printable(say(place, language))
    text = printable(say(_in_words_of_form(problem.message, seen), language))
    if place.file != name:
        return {"field": _path_of(place.file, data) or "", "line": 0, "place": whole_place, "text": text}
    field, _, within_table = place.path.partition(", ")
    within = whole_place.partition(", ")[2] if within_table else ""
    return {"field": field, "line": place.line, "place": within, "text": text}


def _path_of(file: str, data: Data) -> str | None:
    """The keys that lead to where the case names this file."""
    if isinstance(data, str):
        return "" if data.strip().replace("\\", "/").removeprefix("./") == file else None
    for key, value in data.items() if isinstance(data, dict) else enumerate(data, 1):
        rest = _path_of(file, value)
        if rest is not None:
            return f"{key}.{rest}" if rest else str(key)
    return None


def _in_words_of_form(cause: Cause, seen: Mapping[str, SeenTable]) -> Cause:
    """Two refusals that every user of the form meets tell how to mend the YAML, which such a user does not see."""
    if not isinstance(cause, Message):
        return cause
    if cause.key == "step-of-no-kind":
        return TEXTS.error("empty-step")
    if cause.key == "missing-columns":
        key = str(cause.arguments["key"])
        for table in seen.values():
            if key in table.choices and table.reading and len(table.reading.columns) > 1:
                return TEXTS.error("choose-column", title=table.choices[key])
    return cause
