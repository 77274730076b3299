"""A stored trace, which nobody vouches for, back into a `Trace`."""

import hashlib
import json
import math
from collections.abc import Callable
from dataclasses import dataclass, replace

from pydantic import ValidationError

from stdcalc.algebra.nodes import references
from stdcalc.algebra.rows import fits_rows
from stdcalc.errors import Cause, UnplacedError, quoted
from stdcalc.messages import Catalogue
from stdcalc.trace import storage
from stdcalc.trace.entries import Step
from stdcalc.trace.records import File
from stdcalc.trace.trace import ReadOnly, Trace

_TEXTS = Catalogue.beside(__file__)


@dataclass(frozen=True)
class StoredTrace:
    """`altered` lists what disagrees with the digest and the hashes that were stored with it."""

    trace: Trace
    altered: tuple[Cause, ...] = ()


def load(content: bytes, find_file: Callable[[File], bytes | None]) -> StoredTrace:
    """`find_file` supplies the files that are kept outside the JSON; it wins over the copies inside."""
    try:
        data = json.loads(content, parse_constant=_finite, parse_float=_finite)
        if data["format"] != storage.FORMAT:
            raise UnplacedError(_TEXTS.error("later-format", format=quoted(data["format"])))
        steps = [step | data["results"][step["name"]] for step in data["steps"]]
        fields = data | {"steps": steps, "contents": {}, "predates_checks": "checks" not in data}
        trace: Trace = storage.adapter(Trace).validate_python(fields)
        inside = {name: storage.decoded(stored) for name, stored in data["contents"].items()}
        intact = data["digest"] == storage.digest_of(data)
        _check_links(trace)
    except UnplacedError:
        raise
    except ValidationError as error:
        first = error.errors()[0]
        place = ".".join(map(str, first["loc"]))
        cause = first.get("ctx", {}).get("error")
        detail = cause if isinstance(cause, UnplacedError) else first["msg"]
        raise UnplacedError(_TEXTS.error("damaged-at", place=place, cause=detail)) from None
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError) as error:
        raise UnplacedError(_TEXTS.error("not-a-trace", cause=quoted(error))) from None

    altered = [] if intact else [_TEXTS.error("digest-differs")]
    contents = {}
    for file in trace.files:
        found = find_file(file)
        copies = [copy for copy in (found, inside.get(file.name)) if copy is not None]
        if any(hashlib.sha256(copy).hexdigest() != file.sha256 for copy in copies):
            altered.append(_TEXTS.error("file-differs", name=file.name))
        if copies:
            contents[file.name] = copies[0]
    return StoredTrace(replace(trace, contents=ReadOnly(contents)), tuple(altered))


def _finite(text: str) -> float:
    if not math.isfinite(number := float(text)):
        raise ValueError(text)
    return number


def _fits(trace: Trace, step: Step, known: set[str]) -> bool:
    """Whether the step has the formulas of its kind, and uses only `known` names and lists of its own length."""
    written_out = (step.worked.expression, step.worked.equals) if step.worked else ()
    trees = [tree for tree in (step.expression, step.equals, *written_out) if tree is not None]
    needs_expression = step.kind != "method"
    needs_other_side = step.kind == "root"
    return (
        needs_expression == (step.expression is not None)
        and needs_other_side == (step.equals is not None)
        and set(step.operands) <= known
        and set(references(*trees)) <= {*step.operands, step.name}
        and all(fits_rows(tree, step.rows, lambda name: trace.entries[name].rows) for tree in trees)
    )


def _check_links(trace: Trace) -> None:
    """Each step may use only what precedes it, and nothing may name what the trace does not hold."""
    known = {entry.name for entry in trace.inputs}
    for step in trace.steps:
        if step.name in known or not _fits(trace, step, known):
            raise UnplacedError(_TEXTS.error("step-does-not-fit", name=quoted(step.name)))
        known.add(step.name)
    named = [*trace.headline, *(item.name for item in trace.requirements)]
    named += [item.name for item in trace.expectations if item.published is not None]
    named += [item.bound.name for item in trace.requirements if item.bound]
    named += [item.confidence for item in trace.requirements if item.bound]
    named += [item.limit_from for item in trace.requirements if item.limit_from]
    named += [check.step for check in trace.checks]
    named += [name for table in trace.tables for name in table.steps]
    if unknown := set(named) - known:
        raise UnplacedError(_TEXTS.error("refers-to-nothing", name=quoted(min(unknown))))
