"""From the bytes of a case to its trace."""

import sys
from dataclasses import replace
from functools import cache
from importlib import metadata

from stdcalc.case.case import Case, parse_case, read_case
from stdcalc.case.folder import Folder
from stdcalc.case.model import Inputs
from stdcalc.engine import expectations, registry
from stdcalc.engine.packing import check_live_values, document_of, pack_files
from stdcalc.engine.working import work
from stdcalc.errors import errors_in
from stdcalc.sheet import conclusion
from stdcalc.sheet.scope import Scope
from stdcalc.trace.trace import ReadOnly, Trace
from stdcalc.version import __version__

_LIBRARIES = ("numpy", "scipy", "pint", "mpmath")
# Each look-up parses the whole of a package's metadata.
_version_of = cache(metadata.version)


def run_case(content: bytes, file: str, folder: Folder) -> Trace:
    parsed = parse_case(content, file)
    case = read_case(parsed, folder, registry.inputs_of)
    with errors_in(case.language):
        scope = work(case)
        conclusion.announce(scope)
        if case.head.study:
            from stdcalc.engine.study import add_study

            add_study(scope, case.head.study, parsed, folder, case.language)
        trace = _trace_of(case, scope, content, folder)
        check_live_values(case.head, trace)
        return trace


def _trace_of(case: Case[Inputs], scope: Scope, content: bytes, folder: Folder) -> Trace:
    ledger = scope.ledger
    # Before the notices are taken, since an expectation that is not met adds one.
    compared = expectations.compare(scope, case)
    files, contents = pack_files(content, folder)
    attachments = {file.path: file.name for file in files}
    return Trace(
        stdcalc=__version__,
        procedure=case.head.procedure,
        language=case.language,
        verdict=ledger.verdict,
        document=document_of(case.head, scope.text("title"), attachments),
        method=ledger.method or scope.text("method"),
        question=scope.text("question"),
        answer=ledger.answer,
        headline=tuple(ledger.headline),
        inputs=tuple(replace(entry, file=attachments[entry.file]) if entry.file else entry for entry in ledger.inputs),
        sections=tuple(ledger.sections),
        steps=tuple(ledger.steps),
        notices=tuple(ledger.notices),
        requirements=tuple(ledger.requirements),
        checks=tuple(ledger.checks),
        expectations=compared,
        assumptions=tuple(ledger.assumptions),
        variables=tuple(ledger.variables),
        equations=tuple(ledger.equations),
        tables=tuple(ledger.tables),
        figures=tuple(ledger.figures),
        drawings=tuple(ledger.drawings),
        paragraphs=tuple(ledger.paragraphs),
        departures=tuple(ledger.departures),
        references=tuple(ledger.references),
        seed=ledger.seed,
        libraries=_libraries(case.head.procedure, ledger.libraries),
        files=files,
        contents=ReadOnly(contents),
    )


def _libraries(procedure: str, further: set[str]) -> tuple[tuple[str, str], ...]:
    """The name and version of all that the results depend on."""
    libraries = [("Python", f"{sys.version_info.major}.{sys.version_info.minor}")]
    libraries += [(name, _version_of(name)) for name in (*_LIBRARIES, *sorted(further))]
    if provider := registry.provider(procedure):
        libraries.append(provider)
    return tuple(libraries)
