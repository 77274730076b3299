"""From the bytes of a case to its trace."""

import posixpath
import re
import sys
from collections.abc import Iterator
from dataclasses import replace
from importlib import metadata
from typing import Any

import numpy as np

from stdcalc.case.case import Case, read_case
from stdcalc.case.document import DEFAULT_ROLES
from stdcalc.case.folder import Folder, sha256
from stdcalc.case.model import Inputs
from stdcalc.engine import acceptance, registry
from stdcalc.errors import CaseError, Problem, UnplacedError, refusal
from stdcalc.given import Number, Word
from stdcalc.messages import Text
from stdcalc.sheet.ledger import Ledger
from stdcalc.sheet.sheet import Sheet
from stdcalc.trace.records import Document, File, Signatory
from stdcalc.trace.trace import CASE_FILE, ReadOnly, Trace
from stdcalc.version import __version__

_LIBRARIES = ("numpy", "scipy", "pint", "mpmath")
_TAKEN_NAMES = ("trace.json", "rendering.json")


def run_case(content: bytes, file: str, folder: Folder) -> Trace:
    case = read_case(content, file, folder, lambda name: registry.find(name).inputs)
    sheet = fill_sheet(case)
    ledger, head = sheet.ledger, case.head
    acceptance.warn_of_nominal_verdict(sheet)
    expectations = acceptance.compare_expectations(sheet, case)
    files, contents = _packed(content, folder)
    libraries = [(name, metadata.version(name)) for name in (*_LIBRARIES, *sorted(ledger.libraries))]
    attachment = {item.path: item.name for item in files}
    return Trace(
        stdcalc=__version__,
        procedure=head.procedure,
        language="uk" if case.language == "uk" else "en",
        verdict=ledger.verdict,
        document=_document(case, sheet, attachment),
        method=ledger.method or sheet.text("method"),
        question=sheet.text("question"),
        answer=ledger.answer,
        headline=tuple(ledger.headline),
        inputs=tuple(replace(entry, file=attachment[entry.file]) if entry.file else entry for entry in ledger.inputs),
        sections=tuple(ledger.sections),
        steps=tuple(ledger.steps),
        notices=tuple(ledger.notices),
        requirements=tuple(ledger.requirements),
        expectations=expectations,
        assumptions=tuple(ledger.assumptions),
        variables=tuple(ledger.variables),
        equations=tuple(ledger.equations),
        tables=tuple(ledger.tables),
        figures=tuple(ledger.figures),
        departures=tuple(ledger.departures),
        references=tuple(ledger.references),
        seed=ledger.seed,
        libraries=(
            ("Python", "{}.{}".format(*sys.version_info)),
            *libraries,
            *filter(None, [registry.provider(head.procedure)]),
        ),
        files=files,
        contents=ReadOnly(contents),
    )


def fill_sheet(case: Case[Inputs]) -> Sheet:
    """Run the procedure, and judge the case's requirements."""
    procedure = registry.find(case.head.procedure)
    sheet = Sheet(procedure.catalogue, Ledger())
    try:
        # Values that overflow are refused or marked by the sheet; a warning would add nothing.
        with np.errstate(all="ignore"):
            procedure.run(sheet, case)
    except UnplacedError as error:
        raise refusal(case.inputs.place, str(error)) from None
    except ArithmeticError as error:
        raise refusal(
            case.inputs.place, "the numbers are too large or too small to compute with; check the units"
        ) from error
    simulation = case.head.simulation
    if simulation is not None and sheet.ledger.seed is None:
        raise CaseError(
            Problem(simulation.place, "nothing in this case is simulated; give an input a scatter, or remove this")
        )
    _account_for_inputs(sheet, case.inputs)
    acceptance.judge_requirements(sheet, case)
    absent = [step.name for step in sheet.ledger.steps if step.has_gaps and step.name not in sheet.ledger.explained]
    if absent:
        sheet.notice("no-value", names=list(absent))
    return sheet


def _account_for_inputs(sheet: Sheet, inputs: Inputs) -> None:
    """What the case states and the procedure never read must not look as if it counted."""
    unused = [
        given.place.path.removeprefix("inputs.")
        for given in _numbers(inputs)
        if not given.default and given.place.path not in sheet.ledger.entries
    ]
    if unused:
        sheet.notice("unused-input", names=list(unused))
    for name, value in inputs:
        if isinstance(value, Word) and not value.default and value.place.path not in sheet.ledger.entries:
            sheet.note(value, name)


def _numbers(item: Any) -> Iterator[Number]:
    if isinstance(item, Number):
        yield item
    elif isinstance(item, Inputs | dict):
        for value in dict(item).values():
            yield from _numbers(value)


def _packed(content: bytes, folder: Folder) -> tuple[tuple[File, ...], dict[str, bytes]]:
    """Attachments get plain, distinct names, whatever the paths were."""
    files = [File(name=CASE_FILE, path="", sha256=sha256(content), size=len(content))]
    contents = {CASE_FILE: content}
    for path, data in folder.contents.items():
        name = base = re.sub(r"[^\w.-]", "_", posixpath.basename(path)).lstrip(".")[-100:]
        while name.casefold() in (taken.casefold() for taken in (*contents, *_TAKEN_NAMES)):
            name = f"{len(contents)}-{name or base}"
        files.append(File(name=name, path=path, sha256=sha256(data), size=len(data)))
        contents[name] = data
    return tuple(files), contents


def _document(case: Case[Inputs], sheet: Sheet, attachment: dict[str, str]) -> Document:
    title = Text.of(case.head.title) if case.head.title else sheet.text("title")
    given = case.head.document
    signoff = tuple(map(Signatory, DEFAULT_ROLES))
    if given is None:
        return Document(title=title, signoff=signoff)
    return Document(
        title=title,
        number=given.number or "",
        revision=given.revision or "",
        date=given.date or "",
        object=given.object or "",
        organisation=given.organisation or "",
        logo=attachment[given.logo] if given.logo else "",
        signoff=tuple(Signatory(one.role, one.name or "", one.position or "") for one in given.signoff or ())
        or signoff,
    )
