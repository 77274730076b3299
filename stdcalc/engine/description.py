"""What the input models say of themselves: reference rows, starter cases and the JSON Schema."""

import re
import textwrap
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, get_args, get_origin

import yaml
from pydantic.fields import FieldInfo
from pydantic.json_schema import models_json_schema

from stdcalc.case.head.head import Head
from stdcalc.case.language import stated_language
from stdcalc.case.model import Inputs, Reader
from stdcalc.engine import registry
from stdcalc.engine.procedure import Procedure
from stdcalc.errors import UnplacedError, quoted, suggestion
from stdcalc.files import shipped
from stdcalc.messages import DEFAULT_LANGUAGE, Argument, Catalogue, say

_TEXTS = Catalogue.beside(__file__)
_EXPECTATIONS = re.compile(r"^expect:.*\n(?:[ #].*\n|\n)*", re.MULTILINE)
_PROCEDURE_LINE = re.compile(r"^procedure: *(\S+).*\n", re.MULTILINE)
_TITLE_AND_LANGUAGE = re.compile(r"^(?:title|language):.*\n(?: +[^\s#].*\n)*", re.MULTILINE)
_COMMENT_WIDTH = 114


@dataclass(frozen=True)
class InputRow:
    key: str
    meaning: str
    takes: str
    default: str


def procedure_rows(language: str = DEFAULT_LANGUAGE) -> Iterator[tuple[str, str]]:
    """Each procedure's name with the question that it answers, or with the reason why it cannot be loaded."""
    for name in registry.names():
        try:
            yield name, registry.find(name).catalogue.text("question").say(language)
        except UnplacedError as error:
            yield name, error.say(language)


def input_rows(procedure: Procedure, language: str = DEFAULT_LANGUAGE) -> list[InputRow]:
    return list(_rows(procedure.inputs, "", procedure.catalogue, language))


def _rows(model: type[Inputs], prefix: str, texts: Catalogue, language: str) -> Iterator[InputRow]:
    for name, field in model.model_fields.items():
        key = field.alias or name
        held, suffix = _held((field.annotation, *field.metadata))
        takes = held.wanted() if isinstance(held, Reader) else _TEXTS.text("keys-below")
        yield InputRow(
            key=prefix + key + suffix,
            meaning=texts.name(key).say(language) if texts.has("names", key) else "",
            takes=say(takes, language),
            default=say(_default_of(field), language),
        )
        if isinstance(held, type):
            yield from _rows(held, f"{prefix}{key}{suffix}.", texts, language)


def _default_of(field: FieldInfo) -> Argument:
    if field.is_required():
        return _TEXTS.text("required")
    return field.default if isinstance(field.default, str) else _TEXTS.text("optional")


def _held(parts: tuple[Any, ...]) -> tuple[Reader | type[Inputs] | None, str]:
    """The reader or model inside an annotation, and how a mapping or list of them is keyed."""
    for part in reversed(parts):
        if isinstance(part, Reader) or (isinstance(part, type) and issubclass(part, Inputs)):
            return part, ""
        held, suffix = _held(get_args(part))
        if held:
            return held, {dict: ".NAME", list: ".N"}.get(get_origin(part), "") + suffix
    return None, ""


def examples() -> dict[str, Path]:
    """The shipped cases that a user may start from, by name."""
    return {path.stem: path for path in sorted(shipped("cases").glob("*.yaml"))}


def example_text(name: str, language: str | None = None) -> str:
    """A procedure's starter, or a shipped case, without the expectations that editing it would break.

    An English example takes the given `language`. Any other keeps its own, in which its numbers and units are written.
    """
    if name in registry.names():
        path = registry.find(name).starter
    elif name in examples():
        path = examples()[name]
    else:
        advice = suggestion(name, [*registry.names(), *examples()])
        raise UnplacedError(_TEXTS.error("unknown-example", name=quoted(name), advice=advice))
    text = _EXPECTATIONS.sub("", path.read_text("utf-8")).rstrip() + "\n"
    if language is None or language == DEFAULT_LANGUAGE or stated_language(text.encode()) != DEFAULT_LANGUAGE:
        return text
    return _in_language(text, language)


def _in_language(text: str, language: str) -> str:
    """The English title gives way to that of the procedure."""
    title = _TEXTS.text("example", title=registry.find(_procedure_in(text)).catalogue.text("title")).say(language)
    new_lines = yaml.safe_dump({"title": title, "language": language}, allow_unicode=True, sort_keys=False, width=999)
    return _PROCEDURE_LINE.sub(lambda line: line[0] + new_lines, _TITLE_AND_LANGUAGE.sub("", text))


def _procedure_in(text: str) -> str:
    return str(_PROCEDURE_LINE.findall(text)[0])


def starter(name: str, language: str | None = None) -> str:
    """The example, followed by a comment that lists its procedure's inputs in the example's language."""
    text = example_text(name, language)
    language = stated_language(text.encode())
    procedure = _procedure_in(text)
    lines = [_TEXTS.text("inputs-of", procedure=procedure).say(language)]
    for row in input_rows(registry.find(procedure), language):
        line = f"{row.key} [{row.default}]: {row.meaning}; {row.takes}"
        lines += textwrap.wrap(line, _COMMENT_WIDTH, initial_indent="  ", subsequent_indent="      ")
    return text + "\n" + "".join(f"# {line}\n" for line in lines)


def json_schema() -> dict[str, Any]:
    procedures = {name: registry.find(name).inputs for name in registry.names()}
    references, shared = models_json_schema([(model, "validation") for model in procedures.values()])
    schema = Head.model_json_schema()
    schema["$defs"] = schema.get("$defs", {}) | shared["$defs"]
    schema["properties"] |= {
        "procedure": {"enum": list(procedures)},
        "inputs": {"type": "object"},
        "steps": {"type": "array"},
    }
    schema["allOf"] = []
    for name, model in procedures.items():
        blocks = {"inputs": references[model, "validation"]}
        if "steps" in model.model_fields:
            blocks = shared["$defs"][model.__name__]["properties"]
        schema["allOf"].append({"if": {"properties": {"procedure": {"const": name}}}, "then": {"properties": blocks}})
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **schema, "title": "stdcalc case"}
