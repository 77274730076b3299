"""The second stage of the method: paths drawn to their first crossing."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from stdcalc.extension import EXTENSION, Case, Sheet, Value
from stdcalc.models.crossings import Walk
from stdcalc.papers import RYKUNICH_DAMAGE as PAPER
from stdcalc.procedures.damage_life import figures
from stdcalc.procedures.damage_life.inputs import DamageLife
from stdcalc.procedures.damage_life.process import Process
from stdcalc.simulation import seeds
from stdcalc.simulation.execution import run_tasks
from stdcalc.simulation.tally import Portion, Tally, portion

_DEFAULT_TRIALS, _TASK_SIZE = 100_000, 2048
# The chance that sampling alone raises the notice of a difference.
_FALSE_ALARM = 1e-3
_SECOND_STAGE = PAPER.passage("second-stage")


@dataclass(frozen=True)
class _Task:
    walk: Walk
    plan: seeds.Plan
    centre: float

    def __call__(self, index: int) -> Portion:
        lives = self.walk.lives(seeds.generator(self.plan.seed, seeds.TRIALS, index), self.plan.size(index))
        return portion(lives[np.isfinite(lives)], self.centre)


def simulate(sheet: Sheet, case: Case[DamageLife], process: Process, block: Value, gamma: Value) -> Value:
    settings, law = case.head.simulation, process.law
    assert settings
    if settings.increment_law and not case.inputs.increment_law.default:
        raise settings.increment_law.refusal("is also given under 'inputs'; keep one")
    chosen = settings.increment_law or case.inputs.increment_law
    walk, plan = Walk.of(law, chosen.word), seeds.Plan.of(settings, _DEFAULT_TRIALS, _TASK_SIZE)
    tally = Tally(law.median)
    for share in run_tasks(_Task(walk, plan, law.median), plan.tasks):
        tally.add(share)

    sheet.model.uses_seed(plan.seed)
    sheet.section("simulation")
    part = sheet.part("simulated", sheet.text("simulated"))
    uses = [process.limit, process.mean, process.sd, *process.parameters.values(), sheet.read(chosen), block]
    method = sheet.text(
        "method.straight" if walk.straight else "method.walk", step=walk.step, horizon=walk.step * walk.steps
    )
    uses = [part.computed("trials", plan.trials, _SECOND_STAGE, method, uses)]
    if uncrossed := plan.trials - tally.count:
        part.computed("uncrossed", uncrossed, EXTENSION, "uncrossed", uses)

    lives = {}
    for key, failed, more in (("median_life", 0.5, []), ("gamma_life", 1 - gamma.si, [gamma])):
        error = math.sqrt(failed * (1 - failed) / plan.trials)
        low, life, high = (tally.quantile(failed + sign * error, plan.trials) * block.si for sign in (-1, 0, 1))
        lives[key] = part.computed(key, life, _SECOND_STAGE, "quantile", [*uses, *more], block.unit)
        part.computed(f"{key}_error", (high - low) / 2, EXTENSION, "quantile-error", uses, block.unit)
    if uncrossed or not _has_mean(walk, law.correlation.r):
        part.absent("mean_life", _SECOND_STAGE, block.unit)
        part.notice("no-simulated-mean", explains=True)
    else:
        part.computed("mean_life", tally.mean * block.si, _SECOND_STAGE, "sample-mean", uses, block.unit)
        part.computed(
            "mean_life_error", tally.sd / math.sqrt(tally.count) * block.si, EXTENSION, "mean-error", uses, block.unit
        )

    def analytic(n: np.ndarray) -> np.ndarray:
        return np.asarray(walk.increment.exceeds(law.limit / n) if walk.straight else special.ndtr(-law.reserve(n)))

    if tally.count:
        # At the ends of steps only, since F(n) says nothing of the line drawn between them.
        ends = np.linspace(tally.least, tally.quantile(0.9999), 400)
        ends = ends if walk.straight else walk.step * np.unique(np.ceil(ends / walk.step))
        gap = float(np.abs(tally.below(ends) / plan.trials - analytic(ends)).max())
        # The Dvoretzky–Kiefer–Wolfowitz bound.
        if gap > math.sqrt(math.log(2 / _FALSE_ALARM) / (2 * plan.trials)):
            reason = sheet.text("reason.negative" if chosen.word == "normal" else "reason.not-normal")
            sheet.notice("first-crossing-differs", gap=gap, reason=reason)
        figures.draw_simulation(sheet, process, block, walk, tally, plan, analytic)
    return lives["gamma_life"]


def _has_mean(walk: Walk, r: float) -> bool:
    """A lasting correlation lets a path's own rate come near 0, and 1/rate may then have no mean."""
    increment = walk.increment
    return (
        not r
        or increment.name == "lognormal"
        or (increment.name == "gamma" and increment.sd * math.sqrt(r) < increment.mean)
    )
