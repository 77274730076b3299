"""Everything else that a page shows: texts, formulas, tables and figures. One version must give them all again."""

from collections.abc import Iterator
from typing import Any

from stdcalc.assurance.differences import NOISE
from stdcalc.assurance.recomputation.facts import ITERATION_TOLERANCE, MARGIN_NOISE, MARGIN_TOLERANCE
from stdcalc.assurance.recomputation.sentences import same_but_for_last_digits
from stdcalc.assurance.texts import TEXTS
from stdcalc.messages import LANGUAGES, Text
from stdcalc.trace.trace import Trace

_FIGURE_TOLERANCE = 1e-2
# Compared as values, or free to differ between machines.
_SKIPPED_KEYS = {"libraries", "results", "tail", "digits", "stable", "reproduces", "stdcalc", "got"}
_SENTENCE_KEYS = (*LANGUAGES, "text")


def wording_faults(report: Trace, fresh: Trace) -> Iterator[Text]:
    for path in _differing_paths(report.stored_form, fresh.stored_form, ()):
        yield TEXTS.text("fault.part", path=".".join(path))
    for step in report.steps:
        if step.name in fresh.entries and step.unit != fresh.entries[step.name].unit:
            yield TEXTS.text("fault.print", name=step.name)


def _differing_paths(stated: Any, computed: Any, path: tuple[str, ...]) -> Iterator[tuple[str, ...]]:
    if isinstance(stated, dict) and isinstance(computed, dict):
        for key in sorted((stated.keys() | computed.keys()) - _SKIPPED_KEYS):
            yield from _differing_paths(stated.get(key), computed.get(key), (*path, key))
    elif not _are_lists_of_one_length(stated, computed):
        if not _agree(stated, computed, path):
            yield path
    elif _is_numbers(stated) and _is_numbers(computed):
        if not _numbers_agree(stated, computed, _FIGURE_TOLERANCE if path[0] == "figures" else ITERATION_TOLERANCE):
            yield path
    else:
        for number, (stated_item, computed_item) in enumerate(zip(stated, computed, strict=True), 1):
            yield from _differing_paths(stated_item, computed_item, (*path, str(number)))


def _are_lists_of_one_length(one: Any, other: Any) -> bool:
    return isinstance(one, list | tuple) and isinstance(other, list | tuple) and len(one) == len(other)


def _is_numbers(items: list[Any]) -> bool:
    return all(item is None or type(item) in (int, float) for item in items)


def _numbers_agree(stated: list[float | None], computed: list[float | None], share_of_largest: float) -> bool:
    allowed = share_of_largest * max((abs(value) for value in computed if value is not None), default=0)
    for one, other in zip(stated, computed, strict=True):
        if one is None or other is None:
            if one != other:
                return False
        elif abs(one - other) > allowed:
            return False
    return True


def _agree(stated: Any, computed: Any, path: tuple[str, ...]) -> bool:
    if stated == computed:
        return True
    if isinstance(stated, float) and isinstance(computed, float):
        # A margin is a difference, and so has fewer sure digits than its value.
        if path[-1].endswith(("margin", "difference")) or path[0] == "figures":
            return abs(stated - computed) <= MARGIN_TOLERANCE * abs(computed) + MARGIN_NOISE
        return abs(stated - computed) <= NOISE * abs(computed)
    is_sentence = path[-1] in _SENTENCE_KEYS and path[0] != "document"
    if is_sentence and isinstance(stated, str) and isinstance(computed, str):
        return same_but_for_last_digits(stated, computed)
    return False
