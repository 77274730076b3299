"""What the input models say of themselves: reference rows, starter cases and the JSON Schema."""

import re
import textwrap
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, get_args, get_origin

from pydantic.json_schema import models_json_schema

from stdcalc.case.head.head import Head
from stdcalc.case.model import Inputs, Reader
from stdcalc.engine import registry
from stdcalc.engine.procedure import Procedure
from stdcalc.errors import UnplacedError, quoted, suggestion
from stdcalc.files import shipped
from stdcalc.messages import Catalogue

_TEXTS = Catalogue.beside(__file__)


@dataclass(frozen=True)
class InputRow:
    key: str
    meaning: str
    takes: str
    default: str


def procedure_rows() -> Iterator[tuple[str, str]]:
    for name in registry.names():
        try:
            yield name, registry.find(name).catalogue.text("question").en
        except UnplacedError as error:
            yield name, str(error)


def input_rows(procedure: Procedure) -> list[InputRow]:
    return list(_rows(procedure.inputs, "", procedure.catalogue))


def _rows(model: type[Inputs], prefix: str, texts: Catalogue) -> Iterator[InputRow]:
    for name, info in model.model_fields.items():
        key = info.alias or name
        held, suffix = _held((info.annotation, *info.metadata))
        meaning = texts.name(key).en if texts.has("names", key) else ""
        fallback = "required" if info.is_required() else info.default if isinstance(info.default, str) else "optional"
        takes = str(held.wanted()) if isinstance(held, Reader) else "the keys below"
        yield InputRow(prefix + key + suffix, meaning, takes, fallback)
        if isinstance(held, type):
            yield from _rows(held, f"{prefix}{key}{suffix}.", texts)


def _held(parts: tuple[Any, ...]) -> tuple[Reader | type[Inputs] | None, str]:
    """The reader or model inside an annotation, and how a mapping or list of them is keyed."""
    for part in reversed(parts):
        if isinstance(part, Reader) or (isinstance(part, type) and issubclass(part, Inputs)):
            return part, ""
        held, suffix = _held(get_args(part))
        if held:
            return held, {dict: ".NAME", list: ".N"}.get(get_origin(part), "") + suffix
    return None, ""


def starter(name: str) -> str:
    """A procedure's starter, or a shipped case, without the expectations that editing it would break."""
    cases = {path.stem: path for path in shipped("cases").glob("*.yaml")}
    if name in registry.names():
        text = registry.find(name).starter.read_text("utf-8")
    elif name in cases:
        text = cases[name].read_text("utf-8")
    else:
        advice = suggestion(name, [*registry.names(), *cases])
        raise UnplacedError(_TEXTS.error("unknown-example", name=quoted(name), advice=advice))
    text = re.sub(r"^expect:.*\n(?:[ #].*\n|\n)*", "", text, flags=re.MULTILINE)
    procedure = re.findall(r"^procedure: *(\S+)", text, flags=re.MULTILINE)[0]
    lines = [f"The inputs of {procedure}:"]
    for row in input_rows(registry.find(procedure)):
        line = f"{row.key} [{row.default}]: {row.meaning}; {row.takes}"
        lines += textwrap.wrap(line, 114, initial_indent="  ", subsequent_indent="      ")
    return text.rstrip() + "\n\n" + "".join(f"# {line}\n" for line in lines)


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
