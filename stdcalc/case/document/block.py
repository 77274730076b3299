"""The keys of the `document:` block."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Annotated, Any, ClassVar

from pydantic import ValidationInfo, field_validator
from pydantic.json_schema import JsonSchemaValue

from stdcalc import limits
from stdcalc.case.document.images import TEXTS, check_logo, check_sketch
from stdcalc.case.document.roles import role_key
from stdcalc.case.fields import CalendarDate, Choice, FreeText, Prose, free_text
from stdcalc.case.folder import joined
from stdcalc.case.model import Inputs, Reader, Reading, validate
from stdcalc.case.nodes import Items, Node, Scalar, described, scalar, under_key
from stdcalc.errors import CaseError, Cause, Problem, UnplacedError, printable, quoted
from stdcalc.given import Word

_MOST_ROLES = 12
_LAYOUTS = Choice(("plain", "eskd"), (("єскд", "eskd"), ("ескд", "eskd")))


class _Role(FreeText):
    def read(self, node: Node, reading: Reading) -> str:
        return role_key(super().read(self.text_of(node), reading))


@dataclass(frozen=True)
class _Image(Reader):
    check: Callable[[bytes], None]

    def wanted(self) -> Cause:
        return TEXTS.error("wanted.image")

    def read(self, node: Node, reading: Reading) -> str:
        path = joined(reading.directory, self.text_of(node))
        try:
            self.check(reading.folder.read(path, limits.CASE_BYTES))
        except UnplacedError as error:
            raise UnplacedError(TEXTS.error("in-file", file=quoted(node), cause=error)) from None
        return path


class _AuthorsLine(FreeText):
    """It keeps its place, for the error if it names a value that the calculation does not give."""

    def read(self, node: Node, reading: Reading) -> Scalar:
        return scalar(free_text(node), node.place)


class _AuthorsText(Reader):
    """It keeps its lines as well, since they make the paragraphs and lists."""

    def wanted(self) -> Cause:
        return TEXTS.error("wanted.authors-text")

    def read(self, node: Node, reading: Reading) -> Scalar:
        text = self.text_of(node)
        if len(text) > limits.AUTHORS_CHARACTERS:
            raise UnplacedError(TEXTS.error("text-too-long", most=limits.AUTHORS_CHARACTERS))
        return scalar(printable(text.strip()), node.place)


AuthorsLine = Annotated[Scalar, _AuthorsLine()]
AuthorsText = Annotated[Scalar, _AuthorsText()]


class Signatory(Inputs):
    allows_blanks: ClassVar[bool] = True

    role: Annotated[str, _Role()]
    name: Prose | None = None
    position: Prose | None = None


class Sketch(Inputs):
    allows_blanks: ClassVar[bool] = True

    file: Annotated[str, _Image(check_sketch)]
    caption: AuthorsLine | None = None


class _Sketches(Reader):
    """One or a list. A sketch without a caption may be given by its path alone."""

    def wanted(self) -> Cause:
        return TEXTS.error("wanted.sketches")

    def json_schema(self) -> JsonSchemaValue:
        return {"type": ["string", "object", "array"]}

    def read(self, node: Node, reading: Reading) -> Any:
        items = node if isinstance(node, Items) else [node]
        if len(items) > limits.SKETCHES:
            raise UnplacedError(TEXTS.error("too-many-sketches", most=limits.SKETCHES))
        with_keys = [under_key("file", item) if isinstance(item, Scalar) else item for item in items]
        sketches = [validate(Sketch, item, reading) for item in with_keys]
        if None in sketches:
            raise CaseError
        return sketches


class Change(Inputs):
    allows_blanks: ClassVar[bool] = True

    revision: Prose
    date: Annotated[str, CalendarDate()] | None = None
    note: AuthorsLine | None = None


class Document(Inputs):
    allows_blanks: ClassVar[bool] = True

    number: Prose | None = None
    revision: Prose | None = None
    date: Annotated[str, CalendarDate()] | None = None
    object: Prose | None = None
    organisation: Prose | None = None
    logo: Annotated[str, _Image(check_logo)] | None = None
    signoff: list[Signatory] | None = None
    layout: Annotated[Word, _LAYOUTS] | None = None
    purpose: AuthorsText | None = None
    sketch: Annotated[list[Sketch], _Sketches()] | None = None
    conclusion: AuthorsText | None = None
    references: list[AuthorsLine] | None = None
    changes: list[Change] | None = None

    @field_validator("signoff", mode="before")
    @classmethod
    def _show_the_form(cls, node: Node, info: ValidationInfo) -> Node | None:
        """Roles are easily written as keys, and "a list" alone does not say of what."""
        if isinstance(node, Items):
            return node
        assert isinstance(info.context, Reading)
        info.context.problems.append(Problem(node.place, TEXTS.error("signoff-form", found=described(node))))
        return None

    @property
    def authors_texts(self) -> list[Scalar]:
        """All that may hold live values."""
        captions = [sketch.caption for sketch in self.sketch or ()]
        notes = [change.note for change in self.changes or ()]
        return [text for text in (self.purpose, *captions, self.conclusion, *(self.references or ()), *notes) if text]

    def check(self) -> Iterator[Problem]:
        if self.signoff is not None and not 1 <= len(self.signoff) <= _MOST_ROLES:
            yield self.problem("signoff", TEXTS.error("number-of-roles", found=len(self.signoff), most=_MOST_ROLES))
        seen = set()
        for signatory in self.signoff or ():
            if signatory.role.casefold() in seen:
                yield Problem(signatory.place, TEXTS.error("repeated-role", role=quoted(signatory.role)))
            seen.add(signatory.role.casefold())
