"""The `study:` block. Its values stay as they are typed, since only the input that they replace can read them."""

from collections.abc import Iterator
from typing import Annotated

from pydantic import Field
from pydantic.json_schema import JsonSchemaValue

from stdcalc import limits
from stdcalc.case.fields import Integer, Prose
from stdcalc.case.head.texts import TEXTS
from stdcalc.case.model import Inputs, Reader, Reading
from stdcalc.case.nodes import Node, Scalar
from stdcalc.errors import Cause, Problem


class _Typed(Reader):
    def wanted(self) -> Cause:
        return TEXTS.error("wanted.input-value")

    def read(self, node: Node, reading: Reading) -> Scalar:
        return self.text_of(node)


class _InputPath(_Typed):
    def wanted(self) -> Cause:
        return TEXTS.error("wanted.input-path")


class _Replacement(Reader):
    def wanted(self) -> Cause:
        return TEXTS.error("wanted.input-value")

    def json_schema(self) -> JsonSchemaValue:
        return {"type": ["string", "number", "object", "array"]}

    def read(self, node: Node, reading: Reading) -> Node:
        return node


Typed = Annotated[Scalar, _Typed()]
InputPath = Annotated[Scalar, _InputPath()]


class Study(Inputs):
    solve: InputPath | None = None
    between: list[Typed] | None = None
    sweep: InputPath | None = None
    start: Typed | None = Field(None, alias="from")
    to: Typed | None = None
    points: Annotated[int, Integer(2, limits.STUDY_POINTS)] | None = None
    values: list[Typed] | None = None
    variants: dict[Prose, dict[InputPath, Annotated[Node, _Replacement()]]] | None = None

    def check(self) -> Iterator[Problem]:
        kinds = self.stated("solve", "sweep", "variants")
        if len(kinds) != 1:
            yield Problem(self.place, TEXTS.error("one-kind-of-study"))
            return
        if not self._has_form_of(kinds[0]):
            yield Problem(self.place, TEXTS.error(f"form-of-{kinds[0]}"))
        for key in self.stated("values", "variants"):
            if not 1 <= len(getattr(self, key)) <= limits.STUDY_POINTS:
                yield self.problem(key, TEXTS.error("study-size", most=limits.STUDY_POINTS))

    def _has_form_of(self, kind: str) -> bool:
        stated = self.stated("between", "start", "to", "points", "values")
        if kind == "solve":
            return stated == ["between"] and len(self.between or ()) == 2
        if kind == "sweep":
            return stated in (["values"], ["start", "to"], ["start", "to", "points"])
        return not stated
