"""What makes a procedure."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from stdcalc.case.case import Case
from stdcalc.case.model import Inputs
from stdcalc.messages import Catalogue
from stdcalc.papers import PAPER_TEXTS
from stdcalc.scatter import SCATTER_TEXTS
from stdcalc.sheet.scope import SHEET_TEXTS
from stdcalc.sheet.sheet import Sheet


@dataclass(frozen=True, kw_only=True)
class Procedure:
    """`texts` holds `title`, `method` and `question`, and names every input and step.

    `starter` is a case that needs no other file; `stdcalc new` prints it.
    """

    inputs: type[Inputs]
    run: Callable[[Sheet, Case[Any]], None]
    texts: Catalogue
    starter: Path

    @cached_property
    def catalogue(self) -> Catalogue:
        return SHEET_TEXTS + PAPER_TEXTS + SCATTER_TEXTS + self.texts

    def check_codes(self, *, simulated: bool) -> set[str]:
        """The checks that a case may waive. A simulation brings checks of its own."""
        catalogue = self.catalogue if simulated else self.texts
        return {key.removeprefix("check.") for key in catalogue.keys_of("texts") if key.startswith("check.")}
