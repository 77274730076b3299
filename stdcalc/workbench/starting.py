"""What a user can start from: the cases in the folder, and the examples."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from stdcalc.case.case import parse_case, read_case
from stdcalc.case.folder import Folder
from stdcalc.case.language import stated_language
from stdcalc.engine import description, registry
from stdcalc.errors import StdcalcError
from stdcalc.workbench.form.shapes import as_mapping
from stdcalc.workbench.form.whole_case import procedure_named
from stdcalc.workbench.text.rewriting import rewritten
from stdcalc.workbench.text.spans import Data, data_of
from stdcalc.workbench.workspace import Workspace

_HEAD_KEYS = ("procedure:", "title:")


def overview(workspace: Workspace, language: str) -> dict[str, Any]:
    cases = sorted(_cases(workspace, language), key=lambda case: -case["changed"])
    return {"cases": cases, "procedures": list(_procedures(language))}


def _head(text: str) -> dict[str, str]:
    """The procedure and the title. Only their lines are parsed, so that a long or broken case is listed too."""
    lines = "\n".join(line for line in text.splitlines() if line.startswith(_HEAD_KEYS))
    try:
        return {key: value for key, value in as_mapping(data_of(lines)).items() if isinstance(value, str)}
    except StdcalcError:
        return {}


def _cases(workspace: Workspace, language: str) -> Iterator[dict[str, Any]]:
    for name in workspace.case_names():
        try:
            head = _head(workspace.read(name).text)
            changed = workspace.path(name).stat().st_mtime
        except (StdcalcError, OSError):
            continue
        procedure = procedure_named(head.get("procedure"))
        kind = procedure.catalogue.text("title").say(language) if procedure else ""
        yield {"name": name, "title": head.get("title") or kind, "procedure": kind, "changed": changed}


def _procedures(language: str) -> Iterator[dict[str, Any]]:
    examples = []
    for name, path in description.examples().items():
        content = path.read_bytes()
        examples.append({"name": name, "language": stated_language(content), **_head(content.decode())})
    examples.sort(key=lambda example: example["language"] != language)
    for name, question in description.procedure_rows(language):
        procedure = procedure_named(name)
        yield {
            "name": name,
            "title": procedure.catalogue.text("title").say(language) if procedure else name,
            "question": question,
            "examples": [example for example in examples if example.get("procedure") == name],
        }


def started(workspace: Workspace, example: str, language: str) -> str:
    """The name of a new case in the folder. An earlier copy that nobody has edited serves again."""
    text = description.example_text(example, language)
    source = registry.find(example).starter if example in registry.names() else description.examples()[example]
    renamed = {path: workspace.add("", path, content) for path, content in _files_read_by(text, source.parent).items()}
    text = rewritten(text, _with_names(data_of(text), renamed))
    return workspace.add("", f"{example}.yaml", text.encode())


def _files_read_by(text: str, directory: Path) -> dict[str, bytes]:
    folder = Folder(directory)
    read_case(parse_case(text.encode(), ""), folder, registry.inputs_of)
    return folder.contents


def _with_names(data: Data, renamed: dict[str, str]) -> Data:
    """A file of the example gets another name if the folder has a different file under its own."""
    if isinstance(data, dict):
        return {key: _with_names(value, renamed) for key, value in data.items()}
    if isinstance(data, list):
        return [_with_names(item, renamed) for item in data]
    return renamed.get(data, data)
