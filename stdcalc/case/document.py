"""The `document:` block: what identifies a report, and who signs it."""

import re
from collections.abc import Iterator
from typing import Annotated, ClassVar
from xml.parsers import expat

from stdcalc import limits
from stdcalc.case.fields import CalendarDate, FreeText, Prose
from stdcalc.case.folder import joined
from stdcalc.case.model import Inputs, Reader, Reading
from stdcalc.case.nodes import Node
from stdcalc.errors import Problem, UnplacedError, quoted

DEFAULT_ROLES = ("prepared", "checked", "approved")
_ROLE_NAMES = {
    "prepared": "prepared розробив розроб разработал разраб",
    "checked": "checked перевірив перевір проверил пров",
    "technical-control": "technicalcontrol тконтр",
    "standards-control": "standardscontrol нконтр",
    "approved": "approved затвердив затв утвердил утв",
}
_MOST_ROLES = 12


def role_key(role: str) -> str:
    """A standard role's key, in whichever language it is written; any other role as it is."""
    letters = re.sub(r"\W|_", "", role.casefold())
    return next((key for key, names in _ROLE_NAMES.items() if letters in names.split()), role)


class _Role(FreeText):
    def read(self, node: Node, reading: Reading) -> str:
        return role_key(super().read(self.text_of(node), reading))


class _Logo(Reader):
    def wanted(self) -> str:
        return "the path of an SVG, PNG or JPEG file"

    def read(self, node: Node, reading: Reading) -> str:
        path = joined(reading.directory, self.text_of(node))
        try:
            content = reading.folder.read(path, limits.CASE_BYTES)
            if not content.startswith((b"\x89PNG", b"\xff\xd8\xff")):
                self._check_svg(content)
        except UnplacedError as error:
            raise UnplacedError(f"{quoted(node)}: {error}") from None
        return path

    def _check_svg(self, content: bytes) -> None:
        tags: list[str] = []
        parser = expat.ParserCreate()
        parser.StartElementHandler = lambda tag, _: tags.append(tag.rpartition(":")[2])
        try:
            parser.Parse(content, True)
        except (expat.ExpatError, LookupError, ValueError):
            tags.clear()
        if tags[:1] != ["svg"]:
            raise UnplacedError(f"this is not an image; needed is {self.wanted()}")


class Signatory(Inputs):
    allows_blanks: ClassVar[bool] = True

    role: Annotated[str, _Role()]
    name: Prose | None = None
    position: Prose | None = None


class Document(Inputs):
    allows_blanks: ClassVar[bool] = True

    number: Prose | None = None
    revision: Prose | None = None
    date: Annotated[str, CalendarDate()] | None = None
    object: Prose | None = None
    organisation: Prose | None = None
    logo: Annotated[str, _Logo()] | None = None
    signoff: list[Signatory] | None = None

    def check(self) -> Iterator[Problem]:
        if self.signoff is not None and not 1 <= len(self.signoff) <= _MOST_ROLES:
            yield self.problem("signoff", f"needed are 1 to {_MOST_ROLES} roles")
        seen = set()
        for signatory in self.signoff or ():
            if signatory.role.casefold() in seen:
                yield Problem(signatory.place, f"the role {quoted(signatory.role)} is repeated; give each its own name")
            seen.add(signatory.role.casefold())
