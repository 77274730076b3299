"""What a procedure asks of a simulation, and what the simulation gives back."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from stdcalc.algebra.nodes import Node
from stdcalc.algebra.value import Value
from stdcalc.sheet.repeating import Criterion
from stdcalc.sheet.sheet import Sheet
from stdcalc.simulation.tally import Tally
from stdcalc.simulation.trials import BLOCK, TASK_SIZE, Counts
from stdcalc.stated import simulated_name

# The normal law's share beyond three deviations on one side.
UNFAVOURABLE_SHARE = 0.00135


@dataclass(frozen=True)
class Effort:
    """How many trials to run, and how to cut them into tasks. The cut is part of what a seed means."""

    default_trials: int = 1_000_000
    task_size: int = TASK_SIZE
    sobol_trials: int = 2**16
    sobol_task_size: int = BLOCK


@dataclass(frozen=True)
class Trials:
    """`outputs` are the steps to follow; any other step that has a limit and scatters is followed too.

    `flags` are the ways in which a trial can end without a result; each has a step and a notice.
    """

    outputs: Sequence[Value]
    effort: Effort = Effort()
    flags: Mapping[str, Value] = field(default_factory=dict)


@dataclass(frozen=True)
class Run:
    """Finished trials. `tallies` holds the outputs, and each output over a limit that scatters, by their trees."""

    outputs: Sequence[Value]
    criteria: Sequence[Criterion]
    trials: Value
    confidence: Value
    counts: Counts
    tallies: Mapping[Node, Tally]

    def criteria_on(self, output: Value) -> list[Criterion]:
        return [criterion for criterion in self.criteria if criterion.output.name == output.name]

    @property
    def limited_outputs(self) -> list[Value]:
        return [output for output in self.outputs if self.criteria_on(output)]

    def missed(self, output: Value) -> int:
        """The trials that miss a limit on this output."""
        names = [each.name for each in self.outputs]
        return int(self.counts.missed[names.index(output.name)])


def name_in_case(sheet: Sheet, value: Value) -> str:
    return simulated_name(value.name, sheet.model.recipe.inputs_path)


def part_of(sheet: Sheet, output: Value) -> Sheet:
    """Where the results of one output are written, as `OUTPUT.mean`."""
    return sheet.part(name_in_case(sheet, output), output.title)
