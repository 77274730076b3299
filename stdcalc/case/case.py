"""A whole case: its head, then the inputs of the procedure that the head names."""

import posixpath
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Annotated, ClassVar, Generic, TypeVar

from pydantic.json_schema import JsonSchemaValue

from stdcalc import limits
from stdcalc.case.criteria import Expectation, Limits, Reason
from stdcalc.case.decoding import decode
from stdcalc.case.document import Document
from stdcalc.case.fields import Choice, Integer, NameKey, Prose, one_of
from stdcalc.case.folder import Folder, joined
from stdcalc.case.model import Inputs, Reader, Reading, validate
from stdcalc.case.nodes import Keys, Node, Scalar, described, parse
from stdcalc.case.scatter import ProductionLaw
from stdcalc.errors import CaseError, Place, Problem, UnplacedError, closest, quoted, refusal
from stdcalc.given import Word
from stdcalc.units.numbers import normalise

FORMAT = 1
INCREMENT_LAWS = one_of("normal", "gamma", "lognormal")
_LANGUAGE = Choice(("en", "uk"), (("ua", "uk"),))

Model_co = TypeVar("Model_co", bound=Inputs, covariant=True)


class _Verbatim(Reader):
    """Left as a node, for a later stage of the reading."""

    def wanted(self) -> str:
        return "the procedure's inputs, which 'stdcalc procedures NAME' lists"

    def read(self, node: Node, reading: Reading) -> Node:
        return node


class _Format(Reader):
    def wanted(self) -> str:
        return f"{FORMAT}"

    def read(self, node: Node, reading: Reading) -> int:
        if self.text_of(node).strip() != str(FORMAT):
            raise UnplacedError(
                f"found {quoted(node)}; this stdcalc reads format {FORMAT}, and a later one needs an upgrade"
            )
        return FORMAT


class _ProcedureName(Reader):
    def wanted(self) -> str:
        return "a name from 'stdcalc procedures'"

    def read(self, node: Node, reading: Reading) -> str:
        name = normalise(self.text_of(node)).casefold()
        reading.find_inputs(name)
        return name


class Simulation(Inputs):
    allows_blanks: ClassVar[bool] = True

    trials: Annotated[int, Integer(2, limits.TRIALS)] | None = None
    seed: Annotated[int, Integer(0, 2**53)] | None = None
    increment_law: Annotated[Word, INCREMENT_LAWS] | None = None


class Head(Inputs):
    allows_blanks: ClassVar[bool] = True

    format: Annotated[int, _Format()] | None = None
    procedure: Annotated[str, _ProcedureName()]
    title: Prose | None = None
    language: Annotated[Word, _LANGUAGE] | None = None
    document: Document | None = None
    inputs: Annotated[Node, _Verbatim()]
    steps: Annotated[Node, _Verbatim()] | None = None
    require: dict[Prose, Limits] | None = None
    accept: dict[Prose, Reason] | None = None
    expect: dict[Prose, Expectation] | None = None
    simulation: Simulation | None = None
    scatter_laws: dict[NameKey, ProductionLaw] | None = None


@dataclass(frozen=True)
class Case(Generic[Model_co]):
    head: Head
    inputs: Model_co
    language: str
    # The path of an included case, relative to the main one; empty if it is the main one or written inside it.
    path: str = ""


def read_case(content: bytes, file: str, folder: Folder, find_inputs: Callable[[str], type[Inputs]]) -> Case[Inputs]:
    reading = Reading(folder, find_inputs)
    case = _from_bytes(content, file, reading)
    if case is None or reading.problems:
        problems = dict.fromkeys(reading.problems)
        raise CaseError(*sorted(problems, key=lambda item: (item.place.file != file, item.place.file, item.place.line)))
    return case


def _from_bytes(content: bytes, file: str, reading: Reading) -> Case[Inputs] | None:
    try:
        text, _ = decode(content)
    except UnplacedError as error:
        raise refusal(Place(file), str(error)) from None
    root, problems = parse(text, file)
    reading.problems.extend(problems)
    return _from_node(root, reading)


def _from_node(root: Node, reading: Reading) -> Case[Inputs] | None:
    if not isinstance(root, Keys):
        raise refusal(
            root.place, f"found {described(root)}; a case has 'procedure:' and 'inputs:' lines, see 'stdcalc new'"
        )
    language = root.find("language")
    if isinstance(language, Scalar) and language:
        reading = replace(reading, language="uk" if normalise(language).casefold() in ("uk", "ua") else "en")
    head = validate(Head, root, reading)
    if head is not None:
        reading = replace(reading, scatter_laws={**reading.scatter_laws, **(head.scatter_laws or {})})
    elif root.find("scatter_laws"):
        return None

    name, node = root.find("procedure"), root.find(closest("inputs", root) or "inputs")
    try:
        model = reading.find_inputs(normalise(name).casefold() if isinstance(name, Scalar) else "")
    except UnplacedError:
        return None
    steps = root.find("steps")
    if "steps" in model.model_fields:
        # A procedure whose steps the case writes takes both blocks as its inputs.
        blocks = Keys({key: value for key, value in root.items() if key in ("inputs", "steps") and value != ""})
        blocks.place, node = root.place, blocks
    elif steps is not None:
        reading.problems.append(Problem(steps.place, "this procedure has its own steps; only 'worksheet' takes yours"))
    inputs = validate(model, node, reading) if node is not None and node != "" else None
    return Case(head, inputs, reading.language) if head and inputs else None


class _IncludedCase(Reader):
    def wanted(self) -> str:
        return "the path of a case, or a case written in place"

    def json_schema(self) -> JsonSchemaValue:
        return {"type": ["string", "object"]}

    def read(self, node: Node, reading: Reading) -> Case[Inputs]:
        path = "" if isinstance(node, Keys) else joined(reading.directory, self.text_of(node))
        reading.included.append(path)
        if path and path in reading.enclosing:
            raise UnplacedError(f"{quoted(node)} includes itself, directly or through other cases")
        if len(reading.enclosing) >= limits.INCLUDE_DEPTH or len(reading.included) > limits.INCLUDED_CASES:
            raise UnplacedError(
                f"a case may include {limits.INCLUDED_CASES} others, up to {limits.INCLUDE_DEPTH} levels deep"
            )
        inner = replace(reading, enclosing=(*reading.enclosing, path))
        if path:
            try:
                content = reading.folder.read(path, limits.CASE_BYTES)
            except UnplacedError as error:
                raise UnplacedError(f"{quoted(node)}: {error}") from None
            # A file means the same whoever includes it.
            inner = replace(inner, directory=posixpath.dirname(path), language="en", scatter_laws={})
            case = _from_bytes(content, reading.folder.shown(path), inner)
        else:
            case = _from_node(node, inner)
        if case is None:
            raise CaseError
        return replace(case, path=path)


IncludedCase = Annotated[Case[Inputs], _IncludedCase()]
