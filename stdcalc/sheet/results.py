"""Looking up what has been written on a sheet."""

from stdcalc.algebra.value import Value
from stdcalc.messages import Text
from stdcalc.sheet.inclusion import include
from stdcalc.sheet.scope import Scope
from stdcalc.stated import short_name
from stdcalc.trace.entries import Entry, Step
from stdcalc.trace.records import Verdict


class Results:
    """Names are whole, as in the trace: `scale`, `fleet.age`, `inputs.cv`."""

    def __init__(self, scope: Scope) -> None:
        self._ledger = scope.ledger

    def __getitem__(self, name: str) -> Value:
        return self._ledger.values[name]

    def __contains__(self, name: object) -> bool:
        return name in self._ledger.values

    def get(self, name: str) -> Value | None:
        return self._ledger.values.get(name)

    def entry(self, value: Value) -> Entry:
        """The record of an input or a step: its title, its symbol, and its value as the trace stores it."""
        return self._ledger.entries[value.name]

    def short_name(self, name: str) -> str:
        """What the case calls an input or a step."""
        return short_name(name, self._ledger.inputs_path)

    def row_label(self, value: Value, row: int) -> Text | None:
        return self._ledger.row_label(value.name, row)

    @property
    def steps(self) -> list[Step]:
        return self._ledger.steps

    @property
    def verdict(self) -> Verdict:
        """By what is written so far. The case's own `require:` is judged only after the procedure has run."""
        return self._ledger.verdict

    def explain_gaps(self, *values: Value) -> None:
        """A notice has told the reader why these steps lack a value."""
        self._ledger.explained |= {value.name for value in values}

    def include(self, other: "Results", name: str, label: Text, file: str = "") -> None:
        """Take in a finished sheet. Its steps become `NAME.step`; `file` is its case's path, if it has one."""
        include(self._ledger, other._ledger, name, label, file)
