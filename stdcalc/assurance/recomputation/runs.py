"""Running the case that a trace carries."""

from collections.abc import Iterable
from dataclasses import dataclass

from stdcalc import corrections
from stdcalc.case.folder import Folder
from stdcalc.engine.runner import run_case
from stdcalc.errors import StdcalcError
from stdcalc.trace.trace import CASE_FILE, Trace


@dataclass(frozen=True)
class Run:
    """The trace, or else the refusal. `consulted` holds the codes of the corrections that lay on the run's path."""

    result: Trace | StdcalcError
    consulted: frozenset[str]

    @property
    def trace(self) -> Trace | None:
        return self.result if isinstance(self.result, Trace) else None


def run_attached_case(report: Trace, without: Iterable[str] = ()) -> Run:
    """The case can read only the report's own attachments. `without` names corrections to switch off."""
    packed = {file.path: report.contents[file.name] for file in report.files if file.name in report.contents}
    with corrections.switched_off(without), corrections.noting_consulted() as consulted:
        try:
            trace = run_case(report.contents[CASE_FILE], CASE_FILE, Folder(None, packed=packed))
        except StdcalcError as refusal:
            return Run(refusal, frozenset(consulted))
    return Run(trace, frozenset(consulted))
