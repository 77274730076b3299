"""For a procedure that runs seeded trials of its own, or combines the trials of other cases."""

from stdcalc.case.case import INCREMENT_LAWS
from stdcalc.scatter.shares import no_failure_seen, warn_if_unsettled
from stdcalc.simulation import seeds
from stdcalc.simulation.binomial import failure_upper, trials_to_settle
from stdcalc.simulation.execution import run_tasks, watcher
from stdcalc.simulation.laws import extremes
from stdcalc.simulation.tally import Portion, Tally, portion

__all__ = [
    "INCREMENT_LAWS",
    "Portion",
    "Tally",
    "extremes",
    "failure_upper",
    "no_failure_seen",
    "portion",
    "run_tasks",
    "seeds",
    "trials_to_settle",
    "warn_if_unsettled",
    "watcher",
]
