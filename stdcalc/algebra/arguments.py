"""The arguments in a user's formula, and the ways in which one can be unfit for its place.

`needed` says whether the result counts at all, or in which rows it does; a value that does not count may be missing.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from stdcalc.algebra.nodes import Constant
from stdcalc.algebra.operations import is_condition
from stdcalc.algebra.tables import is_word
from stdcalc.algebra.texts import TEXTS
from stdcalc.algebra.value import Value
from stdcalc.errors import UnplacedError, quoted
from stdcalc.units import Unit


@dataclass(frozen=True)
class Argument:
    """A value, with the text that the user wrote for it."""

    value: Value
    text: str
    holds_unknown: bool = False

    @property
    def si(self) -> Any:
        return self.value.si

    @property
    def unit(self) -> Unit:
        return self.value.unit

    @property
    def varies(self) -> bool:
        return self.value.scatters or self.holds_unknown

    def at(self, row: int) -> "Argument":
        return replace(self, value=replace(self.value, si=self.si[row])) if np.ndim(self.si) else self


def needed_in_rows_of(needed: Any, si: Any) -> Any:
    """A value whose rows are not those of the condition is needed whole, if any row is."""
    return needed if np.shape(needed) == np.shape(si) else np.any(needed)


def first_row(is_faulty: Any, needed: Any) -> int | None:
    rows = np.flatnonzero(is_faulty & needed_in_rows_of(needed, is_faulty))
    return int(rows[0]) if rows.size else None


def where_needed(argument: Argument, needed: Any) -> Any:
    is_row_by_row = np.ndim(needed) and np.shape(needed) == np.shape(argument.si)
    return argument.si[needed] if is_row_by_row else argument.si


def refuse_unfit(argument: Argument, *, is_condition_needed: bool) -> None:
    if not is_condition_needed:
        refuse_other_than_number(argument)
    elif not is_condition(argument.value.tree):
        raise UnplacedError(TEXTS.error("condition-needed", found=quoted(argument.text)))


def refuse_other_than_number(argument: Argument) -> None:
    if is_condition(argument.value.tree):
        raise UnplacedError(TEXTS.error("condition-as-number", found=quoted(argument.text)))
    if is_word(argument.si):
        words = np.atleast_1d(argument.si).tolist()
        word = next((word for word in words if not re.fullmatch(r"[-+0-9.,]*", word)), words[0])
        raise UnplacedError(TEXTS.error("word-as-number", found=quoted(argument.text), word=quoted(word)))


def refuse_blanks(argument: Argument, needed: Any) -> None:
    if np.ndim(argument.si) and not is_word(argument.si):
        row = first_row(np.isnan(argument.si), needed)
        if row is not None:
            raise UnplacedError(TEXTS.error("blank-cell", column=quoted(argument.text), row=str(row + 1)))


def refuse_different_lengths(arguments: Sequence[Argument]) -> None:
    lists = [argument for argument in arguments if np.ndim(argument.si)]
    for other in lists[1:]:
        if len(other.si) != len(lists[0].si):
            raise UnplacedError(
                TEXTS.error(
                    "lengths-differ",
                    first=quoted(lists[0].text),
                    first_rows=len(lists[0].si),
                    second=quoted(other.text),
                    second_rows=len(other.si),
                )
            )


def refuse_degrees_without_unit(angle: Value) -> None:
    is_bare_number = isinstance(angle.tree, Constant) and not angle.tree.unit
    if is_bare_number and angle.si > 2 * np.pi:
        raise UnplacedError(TEXTS.error("bare-angle", angle=f"{angle.si:g}"))
