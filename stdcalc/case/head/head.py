"""A case's top-level keys."""

from typing import Annotated, ClassVar

from stdcalc.case.document import Document
from stdcalc.case.fields import Choice, NameKey, Prose
from stdcalc.case.head.criteria import Expectation, Limits, Reason
from stdcalc.case.head.simulation import Simulation
from stdcalc.case.head.study import Study
from stdcalc.case.head.texts import TEXTS
from stdcalc.case.language import LANGUAGE_SYNONYMS
from stdcalc.case.model import Inputs, Reader, Reading
from stdcalc.case.nodes import Node
from stdcalc.case.scatter import ProductionLaw
from stdcalc.errors import Cause, UnplacedError, quoted
from stdcalc.given import Word
from stdcalc.messages import LANGUAGES
from stdcalc.units.numbers import normalise

FORMAT = 1


class _Verbatim(Reader):
    """Left as a node, for a later stage of the reading."""

    def wanted(self) -> Cause:
        return TEXTS.error("wanted.inputs")

    def read(self, node: Node, reading: Reading) -> Node:
        return node


class _Format(Reader):
    def wanted(self) -> Cause:
        return str(FORMAT)

    def read(self, node: Node, reading: Reading) -> int:
        if self.text_of(node).strip() != str(FORMAT):
            raise UnplacedError(TEXTS.error("later-format", found=quoted(node), format=FORMAT))
        return FORMAT


class _ProcedureName(Reader):
    def wanted(self) -> Cause:
        return TEXTS.error("wanted.procedure")

    def read(self, node: Node, reading: Reading) -> str:
        name = normalise(self.text_of(node)).casefold()
        reading.find_inputs(name)
        return name


class Head(Inputs):
    allows_blanks: ClassVar[bool] = True

    format: Annotated[int, _Format()] | None = None
    procedure: Annotated[str, _ProcedureName()]
    title: Prose | None = None
    language: Annotated[Word, Choice(LANGUAGES, tuple(LANGUAGE_SYNONYMS.items()))] | None = None
    document: Document | None = None
    inputs: Annotated[Node, _Verbatim()]
    steps: Annotated[Node, _Verbatim()] | None = None
    require: dict[Prose, Limits] | None = None
    accept: dict[Prose, Reason] | None = None
    expect: dict[Prose, Expectation] | None = None
    simulation: Simulation | None = None
    scatter_laws: dict[NameKey, ProductionLaw] | None = None
    study: Study | None = None
