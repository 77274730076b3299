"""Running a procedure on a case, and judging what it wrote."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

import numpy as np

from stdcalc.case.case import Case
from stdcalc.case.model import Inputs
from stdcalc.engine import registry
from stdcalc.errors import ProcedureMistakeError, UnplacedError, refusal
from stdcalc.given import Number, Word
from stdcalc.messages import Catalogue, MissingTextError
from stdcalc.sheet import conclusion
from stdcalc.sheet.ledger import Ledger
from stdcalc.sheet.scope import Scope
from stdcalc.sheet.sheet import Sheet
from stdcalc.stated import short_name

_TEXTS = Catalogue.beside(__file__)
_is_rehearsal = ContextVar("is_rehearsal", default=False)


@contextmanager
def rehearsing() -> Iterator[None]:
    """Cases worked inside, and those that they include, are points of a study and will not be printed."""
    token = _is_rehearsal.set(True)
    try:
        yield
    finally:
        _is_rehearsal.reset(token)


def work_case(case: Case[Inputs]) -> Sheet:
    """The finished sheet of a case that another includes: its procedure has run, and its requirements are judged."""
    return Sheet(work(case))


def work(case: Case[Inputs]) -> Scope:
    procedure = registry.find(case.head.procedure)
    ledger = Ledger(
        stated_limits=case.head.require or {},
        inputs_path=case.head.place.child("inputs").path,
        is_rehearsal=_is_rehearsal.get(),
    )
    scope = Scope(procedure.catalogue, ledger)
    sheet = Sheet(scope)
    place = case.inputs.place
    _refuse_idle_correlations(case)
    try:
        # Values that overflow are refused or marked by the sheet; a warning would add nothing.
        with np.errstate(all="ignore"):
            procedure.run(sheet, case)
        _refuse_unsimulated_scatter(ledger)
        _account_for_inputs(sheet, case.inputs)
    except UnplacedError as error:
        raise refusal(place, error) from None
    except ArithmeticError as error:
        raise refusal(place, _TEXTS.error("out-of-float-range")) from error
    except ProcedureMistakeError as error:
        raise refusal(place, _TEXTS.error("procedure-mistake", procedure=case.head.procedure, cause=error)) from error
    except MissingTextError as error:
        raise refusal(place, _TEXTS.error("missing-text", procedure=case.head.procedure, key=error.args[0])) from error
    if case.head.simulation is not None and ledger.seed is None:
        raise refusal(case.head.simulation.place, _TEXTS.error("nothing-simulated"))
    ledger.check_codes |= procedure.check_codes(simulated=ledger.seed is not None)
    conclusion.judge(scope, case.head.accept or {})
    conclusion.account_for_gaps(scope)
    return scope


def _refuse_idle_correlations(case: Case[Inputs]) -> None:
    correlations = case.head.simulation and case.head.simulation.correlation
    if correlations and not any(number.scatter for number in _numbers(case.inputs)):
        raise refusal(correlations[0].place, _TEXTS.error("nothing-to-correlate"))


def _refuse_unsimulated_scatter(ledger: Ledger) -> None:
    scattered = [short_name(name) for name, number in ledger.numbers.items() if number.scatter]
    if scattered and ledger.seed is None:
        raise ProcedureMistakeError(_TEXTS.error("scatter-not-simulated", names=list(scattered)))


def _account_for_inputs(sheet: Sheet, inputs: Inputs) -> None:
    """What the case states and the procedure never read must not look as if it counted."""
    stated = [given.place.path for given in _numbers(inputs) if not given.default]
    if unused := [short_name(name) for name in stated if name not in sheet.results]:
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
