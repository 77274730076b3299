"""For a procedure that runs seeded trials of its own, or combines the trials of other cases."""

from stdcalc.case.head.simulation import INCREMENT_LAWS
from stdcalc.scatter.shares import no_failure_seen, required_shares, warn_if_unsettled
from stdcalc.simulation import seeds
from stdcalc.simulation.binomial import failure_upper, trials_to_settle
from stdcalc.simulation.execution import run_tasks, watcher
from stdcalc.simulation.laws import extremes
from stdcalc.simulation.model import Population
from stdcalc.simulation.tally import Portion, Tally, portion
from stdcalc.simulation.trials import run_trials

__all__ = [
    "INCREMENT_LAWS",
    "Population",
    "Portion",
    "Tally",
    "extremes",
    "failure_upper",
    "no_failure_seen",
    "portion",
    "required_shares",
    "run_tasks",
    "run_trials",
    "seeds",
    "trials_to_settle",
    "warn_if_unsettled",
    "watcher",
]
