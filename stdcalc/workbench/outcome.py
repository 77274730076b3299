"""A calculation as the page shows it: the report and its verdict, or the problems by their fields."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from typing import Any

from stdcalc.case.folder import sha256
from stdcalc.case.tables.watching import watching_tables
from stdcalc.document.outline import Outline
from stdcalc.document.requirements import limits_on
from stdcalc.document.verdict import verdict_block
from stdcalc.document.words import Words
from stdcalc.engine.runner import run_case
from stdcalc.errors import CaseError, StdcalcError
from stdcalc.messages import say
from stdcalc.report import render
from stdcalc.simulation.execution import watcher
from stdcalc.stated import short_name
from stdcalc.trace.trace import Trace
from stdcalc.workbench.problems import at_its_field
from stdcalc.workbench.shelf import Shelf
from stdcalc.workbench.tables import tables_as_read
from stdcalc.workbench.text.spans import Data, data_of
from stdcalc.workbench.workspace import Workspace

_MOST_KEY_RESULTS = 3


def calculated(workspace: Workspace, name: str, text: str, language: str, traces: Shelf[Trace]) -> dict[str, Any]:
    """The report is in the case's language, as on the command line; all else is in the page's `language`."""
    folder = workspace.folder_of(name)
    data: Data = {}
    with suppress(CaseError):
        data = data_of(text)
    with watching_tables() as watch:
        try:
            trace = run_case(workspace.content_of(name, text), name, folder)
            # A newer edit may have come meanwhile, and then nobody needs this report.
            watcher.get().poll()
            outcome = shown(trace, language, trace.language)
            traces.put(trace.digest, trace)
        except CaseError as error:
            seen = watch.tables()
            outcome = {"problems": [at_its_field(each, name, data, seen, language) for each in error.problems]}
        except StdcalcError as error:
            outcome = {"problems": [{"field": "", "line": 0, "place": "", "text": error.say(language)}]}
    return outcome | {"tables": tables_as_read(watch.tables(), data, folder, language)}


def is_current(trace: Trace, workspace: Workspace, name: str) -> bool:
    """Whether the tables and other files that the case has read are still the same."""
    folder = workspace.folder_of(name)
    try:
        return all(sha256(folder.read(file.path)) == file.sha256 for file in trace.files if file.path)
    except StdcalcError:
        return False


def shown(trace: Trace, language: str, report_language: str) -> dict[str, Any]:
    anchors = Outline(trace, Words(language), False).anchors
    verdict = verdict_block(trace, Words(language))
    check_steps = {check.step for check in trace.checks}
    return {
        "digest": trace.digest,
        "report": render(trace, report_language, None, pdf=False).decode(),
        "verdict": {"line": verdict.line, "tone": verdict.tone, "qualifiers": verdict.qualifiers},
        "keyResults": list(islice(_key_results(trace, anchors, language), _MOST_KEY_RESULTS)),
        "checks": [
            {
                "code": check.code,
                "title": trace.entries[check.step].full_title.say(language),
                "finding": say(check.finding or "", language),
                "advice": say(check.advice or "", language),
                "anchor": anchors[check.step],
            }
            for check in trace.checks
            if check.is_open
        ],
        "failedChecks": [
            {"name": code, "title": trace.find(code).title.say(language)}
            for code in dict.fromkeys(check.code for check in trace.checks if not check.holds)
        ],
        "results": [
            {"name": step.name, "title": step.full_title.say(language), "value": step.summary(language)}
            for step in trace.steps
            if step.name not in check_steps
        ],
        "inputs": [{"name": short_name(given.name), "title": given.full_title.say(language)} for given in trace.inputs],
    }


def _key_results(trace: Trace, anchors: dict[str, str], language: str) -> Iterator[dict[str, Any]]:
    """What is required, those that are missed first, and then the procedure's leading results."""
    required = sorted(trace.requirements, key=lambda requirement: requirement.met)
    names = dict.fromkeys([*(requirement.name for requirement in required), *trace.headline])
    for name in names:
        entry = trace.entries[name]
        requirement = next((each for each in required if each.name == name), None)
        title = entry.full_title.say(language)
        if requirement:
            value = entry.for_decision(language, requirement.row, limits_on(trace, name))
            if requirement.row_label:
                title += f" ({requirement.row_label.say(language)})"
        elif entry.rows is None and not isinstance(entry.value, str):
            value = entry.leading(language)
        else:
            # One row of a list must not pass for the answer, and a word is no number to watch.
            continue
        is_missed = requirement is not None and not requirement.met
        yield {"name": name, "title": title, "value": value, "isMissed": is_missed, "anchor": anchors[name]}
