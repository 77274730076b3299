"""The base of every input model: pydantic gives the structure; our fields give the messages and the places."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, ClassVar, Self, TypeVar

from pydantic import BaseModel, ConfigDict, PrivateAttr, ValidationError, ValidationInfo, model_validator
from pydantic.json_schema import JsonSchemaValue
from pydantic_core import CoreSchema, core_schema

from stdcalc.case.folder import Folder
from stdcalc.case.nodes import Keys, Node, Scalar, described, scalar
from stdcalc.errors import CaseError, Cause, Place, Problem, UnplacedError, closest, quoted, refusal, suggestion
from stdcalc.given import Number
from stdcalc.units import ONE, PERCENT, kind_of

Model = TypeVar("Model", bound="Inputs")

_COMMA_CURE = "inside { } a comma ends a value, so put text or a formula that holds commas in quotes"


@dataclass
class Reading:
    """What the fields of one case share while it is read."""

    folder: Folder
    find_inputs: Callable[[str], type["Inputs"]]
    directory: str = ""
    language: str = "en"
    problems: list[Problem] = field(default_factory=list)
    scatter_laws: Mapping[str, Any] = field(default_factory=dict)
    # The cases being read around this one, outermost first, and all that were included so far.
    enclosing: tuple[str, ...] = ()
    included: list[str] = field(default_factory=list)


class _ReportedError(ValueError):
    """Stops a field whose problem is already in `Reading.problems`."""


class Reader(ABC):
    """Annotation that reads one field from its node."""

    @abstractmethod
    def read(self, node: Node, reading: Reading) -> Any: ...

    @abstractmethod
    def wanted(self) -> Cause:
        """What the field takes, for messages and the manual."""

    def json_schema(self) -> JsonSchemaValue:
        return {"type": ["string", "number"]}

    def text_of(self, node: Node) -> Scalar:
        if not isinstance(node, Scalar) or not node.strip():
            raise refusal(node.place, f"found {described(node)}; needed is {self.wanted()}")
        return node

    def _validate(self, node: Node, info: ValidationInfo) -> Any:
        reading = _reading(info)
        try:
            return self.read(node, reading)
        except UnplacedError as error:
            reading.problems.append(Problem(node.place, str(error)))
        except CaseError as error:
            reading.problems.extend(error.problems)
        raise _ReportedError

    def __get_pydantic_core_schema__(self, _source: object, _handler: object) -> CoreSchema:
        return core_schema.with_info_plain_validator_function(self._validate)

    def __get_pydantic_json_schema__(self, _schema: object, _handler: object) -> JsonSchemaValue:
        return {"description": str(self.wanted())} | self.json_schema()


def default(text: str) -> Any:
    """A default, written as a user would type it. The report marks it as a default."""
    return text


class Inputs(BaseModel):
    """Keys and values of a case. Unknown and missing keys are reported by name; `check` adds rules across fields."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    # Whether `key:` with nothing after it counts as left out.
    allows_blanks: ClassVar[bool] = False

    _place: Place = PrivateAttr()

    @property
    def place(self) -> Place:
        return self._place

    def check(self) -> Iterator[Problem]:
        return iter(())

    def problem(self, key: str, message: Cause) -> Problem:
        given = getattr(self, key)
        return Problem(getattr(given, "place", self.place.child(key)), message)

    def stated(self, *keys: str) -> list[str]:
        """Those of `keys` that the case itself gives."""
        values = {key: getattr(self, key) for key in keys}
        return [key for key, value in values.items() if value is not None and not getattr(value, "default", False)]

    def needs(self, *keys: str, reason: Cause) -> Iterator[Problem]:
        for key in keys:
            if getattr(self, key) is None:
                yield self.problem(key, f"is missing; it is needed {reason}")

    def forbids(self, *keys: str, reason: Cause) -> Iterator[Problem]:
        for key in self.stated(*keys):
            yield self.problem(key, f"cannot be used {reason}; remove it")

    def same_kind(self, *keys: str) -> Iterator[Problem]:
        yield from mixed_kinds(*(getattr(self, key) for key in keys))

    @model_validator(mode="wrap")
    @classmethod
    def _from_node(cls, node: Node, handler: Callable[[object], Self], info: ValidationInfo) -> Self:
        problems = _reading(info).problems
        if not isinstance(node, Keys):
            problems.append(
                Problem(node.place, f"found {described(node)}; needed are 'key: value' lines, {cls._keys()}")
            )
            raise _ReportedError
        model = handler(cls._completed(node, problems))
        model._place = node.place
        problems.extend(model.check())
        return model

    @classmethod
    def _keys(cls) -> str:
        return "with the keys " + ", ".join(info.alias or name for name, info in cls.model_fields.items())

    @classmethod
    def _completed(cls, node: Keys, problems: list[Problem]) -> dict[str, Node]:
        fields = {info.alias or name: info for name, info in cls.model_fields.items()}
        values: dict[str, Node] = {}
        for key, value in node.items():
            if key not in fields:
                problems.append(unknown_key(key, value, fields))
                # Read a misspelt key as the one meant, so that it is not also reported as missing.
                if (meant := closest(key, fields)) and node.find(meant) is None:
                    values[meant] = value
            elif value != "" or not cls.allows_blanks:
                values[str(key)] = value
        for name, info in fields.items():
            if name not in values and isinstance(info.default, str):
                values[name] = scalar(
                    info.default, Place(node.place.file, path=node.place.path).child(name), default=True
                )
            elif name not in values and info.is_required():
                wanted = "".join(f" as {item.wanted()}" for item in info.metadata if isinstance(item, Reader))
                problems.append(Problem(node.place.child(name), f"is missing; add it{wanted}"))
        return values


def unknown_key(key: Scalar, value: Node, known: Collection[str]) -> Problem:
    cure = _COMMA_CURE if value == "" and not closest(key, known) else suggestion(key, known)
    return Problem(key.place, f"unknown key {quoted(key)}; {cure}")


def mixed_kinds(*numbers: Number | None) -> Iterator[Problem]:
    """A problem for each number whose dimension is not the first one's."""
    present = [number for number in numbers if number is not None]
    for number in present[1:]:
        if number.unit.dimension != present[0].unit.dimension:
            yield Problem(
                number.place,
                f"found {quoted(number.typed)}, {kind_of(number.unit.dimension)}, but {present[0].key} is "
                f"{kind_of(present[0].unit.dimension)}; give both in units of one kind",
            )
    scaled = next((each.unit for each in present if not each.unit.dimension and each.unit.factor != 1), None)
    for number in present:
        # Up to 1, a bare number beside percentages is plainly a fraction.
        if scaled and number.unit == ONE and abs(number.si) > (1 if scaled == PERCENT else 0):
            yield Problem(number.place, f"found {quoted(number.typed)} beside values in {scaled}; give it a unit too")


def _reading(info: ValidationInfo) -> Reading:
    assert isinstance(info.context, Reading)
    return info.context


def validate(model: type[Model], node: Node, reading: Reading) -> Model | None:
    """The model, or None. Either way, all that is wrong has been added to `reading.problems`."""
    try:
        return model.model_validate(node, context=reading)
    except ValidationError as errors:
        for error in errors.errors():
            if error["type"] == "missing" or isinstance(error.get("ctx", {}).get("error"), _ReportedError):
                continue
            found = error["input"]
            needed = {"list_type": "a list", "dict_type": "'name: value' lines"}.get(error["type"], error["msg"])
            reading.problems.append(
                Problem(getattr(found, "place", node.place), f"found {described(found)}; needed is {needed}")
            )
        return None


def require_valid(model: type[Model], node: Node, reading: Reading) -> Model:
    """For a field that reads a model of its own."""
    result = validate(model, node, reading)
    if result is None:
        raise CaseError
    return result
