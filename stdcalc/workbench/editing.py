"""Opening a case, and saving each edit of it."""

from collections.abc import Sequence
from typing import Any

from stdcalc.errors import CaseError, StdcalcError
from stdcalc.workbench.form.edits import Edit, edited
from stdcalc.workbench.form.fields import field_of
from stdcalc.workbench.form.whole_case import case_shape
from stdcalc.workbench.text.rewriting import rewritten
from stdcalc.workbench.text.spans import data_of
from stdcalc.workbench.workspace import ChangedOnDiskError, OutsideError, Workspace


def opened(workspace: Workspace, name: str, language: str) -> dict[str, Any]:
    stored = workspace.read(name)
    return {"text": stored.text, "version": stored.version, "form": _form(stored.text, language)}


def changed(
    workspace: Workspace, name: str, text: str, version: str, edits: Sequence[Edit], language: str
) -> dict[str, Any]:
    """The page gets the new text even if it cannot be saved, and keeps it until it can."""
    texts = [text]
    refused = []
    for edit in edits:
        try:
            texts.append(with_edit(texts[-1], edit, language))
        except StdcalcError as error:
            refused.append(error.say(language))
    text = texts.pop()
    answer: dict[str, Any] = {"text": text, "version": version, "form": _form(text, language), "refused": refused}
    try:
        answer["version"] = workspace.save(name, text, version=version, earlier_texts=texts).version
    except OutsideError:
        raise
    except StdcalcError as error:
        answer["unsaved"] = {"cause": error.say(language), "isConflict": isinstance(error, ChangedOnDiskError)}
    return answer


def with_edit(text: str, edit: Edit, language: str) -> str:
    if edit.action == "text":
        return edit.text
    return rewritten(text, edited(case_shape(language), data_of(text), edit))


def _form(text: str, language: str) -> dict[str, Any] | None:
    """None while the text is no YAML mapping; the calculation then says where the slip is."""
    try:
        data = data_of(text)
    except CaseError:
        return None
    return field_of(case_shape(language), data).as_data() if isinstance(data, dict) else None
