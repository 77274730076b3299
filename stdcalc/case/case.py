"""A whole case: its head, then the inputs of the procedure that the head names."""

import posixpath
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Annotated, Generic, TypeVar

from pydantic.json_schema import JsonSchemaValue

from stdcalc import limits
from stdcalc.case.decoding import OFFICE_FILE_MARKS, decode
from stdcalc.case.folder import Folder, joined
from stdcalc.case.head.changes import ChangedFile, changed
from stdcalc.case.head.head import Head
from stdcalc.case.head.texts import TEXTS
from stdcalc.case.language import language_named, stated_language
from stdcalc.case.model import Inputs, Reader, Reading, validate
from stdcalc.case.nodes import Keys, Node, Scalar, described, keys_at, parse
from stdcalc.case.texts import TEXTS as CASE_TEXTS
from stdcalc.errors import CaseError, Cause, Place, Problem, UnplacedError, closest, errors_in, quoted, refusal
from stdcalc.messages import DEFAULT_LANGUAGE
from stdcalc.units.numbers import normalise

FindInputs = Callable[[str], type[Inputs]]
Model_co = TypeVar("Model_co", bound=Inputs, covariant=True)


@dataclass(frozen=True)
class Case(Generic[Model_co]):
    head: Head
    inputs: Model_co
    language: str
    # The path of an included case, relative to the main one; empty if it is the main one or written inside it.
    path: str = ""
    # Whether a case that includes this one puts a limit on the share of trials that pass.
    share_is_required: bool = False


@dataclass(frozen=True)
class ParsedCase:
    """A case as YAML nodes, with the faults that did not stop the parsing."""

    root: Keys
    problems: tuple[Problem, ...] = ()


def parse_case(content: bytes, file: str) -> ParsedCase:
    with errors_in(stated_language(content)):
        if content.startswith(b"%PDF-"):
            raise refusal(Place(file), CASE_TEXTS.error("report-for-case"))
        if content.startswith(OFFICE_FILE_MARKS):
            raise refusal(Place(file), CASE_TEXTS.error("office-file-for-case"))
        try:
            text, _ = decode(content)
        except UnplacedError as error:
            raise refusal(Place(file), error) from None
        root, problems = parse(text, file)
        if not isinstance(root, Keys):
            raise refusal(root.place, TEXTS.error("not-a-case", found=described(root)))
    return ParsedCase(root, tuple(problems))


def read_case(parsed: ParsedCase, folder: Folder, find_inputs: FindInputs) -> Case[Inputs]:
    """The validated case. All that is wrong with it is raised at once, in the order of its lines."""
    reading = Reading(folder, find_inputs, problems=list(parsed.problems))
    file = parsed.root.place.file
    with errors_in(_stated_language(parsed.root) or DEFAULT_LANGUAGE):
        case = _from_keys(parsed.root, reading)
        if case is None or reading.problems:
            problems = dict.fromkeys(reading.problems)
            raise CaseError(*sorted(problems, key=lambda one: (one.place.file != file, one.place.file, one.place.line)))
    return case


def _stated_language(root: Keys) -> str | None:
    typed = root.find("language")
    return language_named(normalise(typed)) if isinstance(typed, Scalar) and typed else None


def _from_keys(root: Keys, reading: Reading) -> Case[Inputs] | None:
    """The inputs are read even if the head has faults, so that the user learns of all at once."""
    reading = replace(reading, language=_stated_language(root) or reading.language)
    head = validate(Head, root, reading)
    if head is not None:
        reading = replace(reading, scatter_laws={**reading.scatter_laws, **(head.scatter_laws or {})})
    elif root.find("scatter_laws"):
        # Without them, every input that uses one would be blamed.
        return None
    name = root.find("procedure")
    try:
        model = reading.find_inputs(normalise(name).casefold() if isinstance(name, Scalar) else "")
    except UnplacedError:
        return None
    node = _inputs_node(root, model, reading)
    inputs = validate(model, node, reading) if node is not None and node != "" else None
    return Case(head, inputs, reading.language) if head and inputs else None


def _inputs_node(root: Keys, model: type[Inputs], reading: Reading) -> Node | None:
    if "steps" in model.model_fields:
        # A procedure whose steps the case writes takes both blocks as its inputs.
        blocks = {key: value for key, value in root.items() if key in ("inputs", "steps") and value != ""}
        return keys_at(root.place, blocks)
    if (steps := root.find("steps")) is not None:
        reading.problems.append(Problem(steps.place, TEXTS.error("has-own-steps")))
    return root.find(closest("inputs", root) or "inputs")


class _IncludedCase(Reader):
    def wanted(self) -> Cause:
        return TEXTS.error("wanted.included-case")

    def json_schema(self) -> JsonSchemaValue:
        return {"type": ["string", "object"]}

    def read(self, node: Node, reading: Reading) -> Case[Inputs]:
        path = "" if isinstance(node, Keys) else joined(reading.directory, self.text_of(node))
        reading.included.append(path)
        if path and path in reading.enclosing:
            raise UnplacedError(TEXTS.error("includes-itself", path=quoted(node)))
        if len(reading.enclosing) >= limits.INCLUDE_DEPTH or len(reading.included) > limits.INCLUDED_CASES:
            raise UnplacedError(
                TEXTS.error("too-many-included", count=limits.INCLUDED_CASES, depth=limits.INCLUDE_DEPTH)
            )
        inner = replace(reading, enclosing=(*reading.enclosing, path))
        case = _from_keys(node, inner) if isinstance(node, Keys) else self._from_file(node, path, inner)
        if case is None:
            raise CaseError
        return replace(case, path=path)

    def _from_file(self, node: Node, path: str, reading: Reading) -> Case[Inputs] | None:
        try:
            content = reading.folder.read(path, limits.CASE_BYTES)
        except UnplacedError as error:
            raise UnplacedError(TEXTS.error("cannot-include", path=quoted(node), cause=error)) from None
        parsed = parse_case(content, reading.folder.shown(path))
        reading.problems.extend(parsed.problems)
        root = changed(parsed.root, node.changes) if isinstance(node, ChangedFile) else parsed.root
        # A file means the same whoever includes it.
        on_its_own = replace(reading, directory=posixpath.dirname(path), language=DEFAULT_LANGUAGE, scatter_laws={})
        return _from_keys(root, on_its_own)


IncludedCase = Annotated[Case[Inputs], _IncludedCase()]
