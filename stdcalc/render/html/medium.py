"""What differs between the HTML for a screen and the HTML for paper."""

from collections.abc import Mapping
from typing import Literal, Protocol

from stdcalc.document.blocks import Signer
from stdcalc.document.formula_tree import Line
from stdcalc.document.picture import Picture


class Medium(Protocol):
    """Markup is given as plain strings, in which all text is escaped already."""

    @property
    def name(self) -> Literal["html", "pdf"]: ...

    @property
    def font_urls(self) -> Mapping[str, str]: ...

    def formula(self, line: Line, step_title: str) -> str: ...

    def picture(self, picture: Picture, description: str) -> str: ...

    def picture_url(self, picture: Picture, description: str) -> str: ...

    def signs_in_table(self, signer: Signer) -> bool: ...
