"""From the bytes of a case to its trace."""

import sys
from collections.abc import Iterator
from dataclasses import replace
from importlib import metadata
from typing import Any

import numpy as np

from stdcalc.case.case import Case, parse_case, read_case
from stdcalc.case.folder import Folder
from stdcalc.case.model import Inputs
from stdcalc.engine import expectations, registry
from stdcalc.engine.packing import document_of, pack_files
from stdcalc.errors import ProcedureMistakeError, UnplacedError, errors_in, refusal
from stdcalc.given import Number, Word
from stdcalc.messages import Catalogue, MissingTextError
from stdcalc.sheet import conclusion
from stdcalc.sheet.ledger import Ledger
from stdcalc.sheet.scope import Scope
from stdcalc.sheet.sheet import Sheet
from stdcalc.trace.trace import ReadOnly, Trace
from stdcalc.version import __version__

_TEXTS = Catalogue.beside(__file__)
_LIBRARIES = ("numpy", "scipy", "pint", "mpmath")


def run_case(content: bytes, file: str, folder: Folder) -> Trace:
    case = read_case(parse_case(content, file), folder, lambda name: registry.find(name).inputs)
    with errors_in(case.language):
        scope = _work(case)
        conclusion.announce(scope)
        return _trace_of(case, scope, content, folder)


def work_case(case: Case[Inputs]) -> Sheet:
    """The finished sheet of a case that another includes: its procedure has run, and its requirements are judged."""
    return Sheet(_work(case))


def _work(case: Case[Inputs]) -> Scope:
    procedure = registry.find(case.head.procedure)
    scope = Scope(procedure.catalogue, Ledger(stated_limits=case.head.require or {}))
    sheet = Sheet(scope)
    place = case.inputs.place
    _refuse_idle_correlations(case)
    try:
        # Values that overflow are refused or marked by the sheet; a warning would add nothing.
        with np.errstate(all="ignore"):
            procedure.run(sheet, case)
        _refuse_unsimulated_scatter(scope.ledger)
        _account_for_inputs(sheet, case.inputs)
    except UnplacedError as error:
        raise refusal(place, error) from None
    except ArithmeticError as error:
        raise refusal(place, _TEXTS.error("out-of-float-range")) from error
    except ProcedureMistakeError as error:
        raise refusal(place, _TEXTS.error("procedure-mistake", procedure=case.head.procedure, cause=error)) from error
    except MissingTextError as error:
        raise refusal(place, _TEXTS.error("missing-text", procedure=case.head.procedure, key=error.args[0])) from error
    if case.head.simulation is not None and scope.ledger.seed is None:
        raise refusal(case.head.simulation.place, _TEXTS.error("nothing-simulated"))
    scope.ledger.check_codes |= procedure.check_codes(simulated=scope.ledger.seed is not None)
    conclusion.judge(scope, case.head.accept or {})
    conclusion.account_for_gaps(scope)
    return scope


def _refuse_idle_correlations(case: Case[Inputs]) -> None:
    correlations = case.head.simulation and case.head.simulation.correlation
    if correlations and not any(number.scatter for number in _numbers(case.inputs)):
        raise refusal(correlations[0].place, _TEXTS.error("nothing-to-correlate"))


def _refuse_unsimulated_scatter(ledger: Ledger) -> None:
    scattered = [name.removeprefix("inputs.") for name, number in ledger.numbers.items() if number.scatter]
    if scattered and ledger.seed is None:
        raise ProcedureMistakeError(_TEXTS.error("scatter-not-simulated", names=list(scattered)))


def _account_for_inputs(sheet: Sheet, inputs: Inputs) -> None:
    """What the case states and the procedure never read must not look as if it counted."""
    stated = [given.place.path for given in _numbers(inputs) if not given.default]
    if unused := [name.removeprefix("inputs.") for name in stated if name not in sheet.results]:
        sheet.notice("unused-input", names=list(unused))
    for name, value in inputs:
        if isinstance(value, Word) and not value.default:
            sheet.read(value, named=name)


def _numbers(item: Any) -> Iterator[Number]:
    if isinstance(item, Number):
        yield item
    elif isinstance(item, Inputs | dict):
        for value in dict(item).values():
            yield from _numbers(value)
    elif isinstance(item, list):
        for value in item:
            yield from _numbers(value)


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
    libraries += [(name, metadata.version(name)) for name in (*_LIBRARIES, *sorted(further))]
    if provider := registry.provider(procedure):
        libraries.append(provider)
    return tuple(libraries)
