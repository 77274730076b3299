"""The second stage of the method: paths drawn to their first crossing."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

from stdcalc.extension import EXTENSION, Case, Sheet, Value
from stdcalc.extension.sampling import Portion, Tally, portion, run_tasks, seeds
from stdcalc.models.arrays import Floats
from stdcalc.models.damage.crossings import Walk
from stdcalc.papers import RYKUNICH_DAMAGE as PAPER
from stdcalc.procedures.damage_life import figures
from stdcalc.procedures.damage_life.inputs import TEXTS, DamageLife
from stdcalc.procedures.damage_life.life import Answers
from stdcalc.procedures.damage_life.process import Process

_DEFAULT_TRIALS = 100_000
_TASK_SIZE = 2048
# The chance that sampling alone raises the notice of a difference.
_FALSE_ALARM = 1e-3
# The 99 % point of the normal law.
_ERRORS_OF_MARGIN = 2.33
_SECOND_STAGE = PAPER.passage("second-stage")


@dataclass(frozen=True)
class Simulation:
    """`tally` holds the lives, in blocks, of the paths that crossed. `trials` is the step that counts all paths."""

    walk: Walk
    tally: Tally
    trials: Value

    def failures(self, blocks: Any) -> Any:
        return self.tally.below(blocks) if self.tally.count else np.zeros_like(blocks)

    def analytic(self, blocks: Floats) -> Floats:
        """F(n). With r = 1 and equal starts it is exact for any law of the rate (eq. 33)."""
        law = self.walk.law
        if self.walk.is_straight and not law.start_sd:
            return np.asarray(self.walk.increment.exceeds(law.limit / np.maximum(law.clock.at(blocks), 1e-100)))
        return np.asarray(special.ndtr(-law.reserve(blocks)))


@dataclass(frozen=True)
class _Task:
    walk: Walk
    plan: seeds.Plan

    def __call__(self, index: int) -> Portion:
        lives = self.walk.lives(seeds.generator(self.plan.seed, seeds.TRIALS, index), self.plan.size(index))
        return portion(lives[np.isfinite(lives)], self.walk.law.median)


def simulate(sheet: Sheet, case: Case[DamageLife], process: Process, answers: Answers) -> Simulation | None:
    """None if the case asks for no simulation."""
    settings = case.head.simulation
    if not settings:
        return None
    if settings.increment_law and not case.inputs.increment_law.default:
        raise settings.increment_law.refusal(TEXTS.error("law-given-twice"))
    increment_law = settings.increment_law or case.inputs.increment_law
    walk = Walk.of(process.law, increment_law.word)
    plan = seeds.Plan.of(settings, _DEFAULT_TRIALS, _TASK_SIZE)
    tally = Tally(walk.law.median)
    for share in run_tasks(_Task(walk, plan), plan.tasks):
        tally.add(share)

    sheet.model.uses_seed(plan.seed)
    sheet.section("simulation")
    part = sheet.part("simulated", sheet.text("simulated"))
    uses = [*process.steps, sheet.read(increment_law), process.block]
    method = sheet.text(
        "method.straight" if walk.is_straight else "method.walk", step=walk.step, horizon=walk.step * walk.steps
    )
    simulation = Simulation(walk, tally, part.computed("trials", plan.trials, _SECOND_STAGE, method, uses))
    if uncrossed := plan.trials - tally.count:
        part.computed("uncrossed", uncrossed, EXTENSION, "uncrossed", [simulation.trials])
    _write_quantile(part, simulation, "median_life", 0.5, [], process.block)
    _write_quantile(part, simulation, "gamma_life", 1 - answers.gamma.si, [answers.gamma], process.block)
    _write_mean(part, simulation, process.block)
    if answers.life is not None:
        _write_reliability(part, simulation, answers.life, process.block)
    if tally.count:
        _compare_with_formula(sheet, simulation)
        figures.draw_simulated_paths(sheet, process, walk, tally, plan)
        figures.draw_simulated_lives(sheet, process, tally, plan, simulation.analytic)
    return simulation


def _write_quantile(
    part: Sheet, simulation: Simulation, key: str, failed: float, uses: list[Value], block: Value
) -> None:
    trials = int(simulation.trials.si)
    deviation = math.sqrt(failed * (1 - failed) / trials)

    def life(share: float) -> float:
        return float(simulation.tally.quantile(share, trials) * block.si)

    quantile = part.computed(key, life(failed), _SECOND_STAGE, "quantile", [simulation.trials, *uses], block.unit)
    error = (life(failed + deviation) - life(failed - deviation)) / 2
    part.computed(f"{key}_error", error, EXTENSION, "quantile-error", [simulation.trials], block.unit)
    _doubt_narrow_margins(part, quantile, error)


def _doubt_narrow_margins(part: Sheet, value: Value, error: float) -> None:
    """A requirement that is met by less than the sampling error is met on the estimate only."""
    margins = [np.abs(value.si - criterion.limit.si).min() for criterion in part.checks.demands_on(value)]
    if not all(margin > _ERRORS_OF_MARGIN * error for margin in margins):
        part.checks.estimate(value)


def _write_mean(part: Sheet, simulation: Simulation, block: Value) -> None:
    tally = simulation.tally
    if tally.count < simulation.trials.si or not _has_mean(simulation.walk):
        part.absent("mean_life", _SECOND_STAGE, block.unit)
        part.notice("no-simulated-mean", explains=True)
        return
    uses = [simulation.trials]
    mean = part.computed("mean_life", tally.mean * block.si, _SECOND_STAGE, "sample-mean", uses, block.unit)
    error = tally.sd / math.sqrt(tally.count) * block.si
    part.computed("mean_life_error", error, EXTENSION, "mean-error", uses, block.unit)
    _doubt_narrow_margins(part, mean, error)


def _has_mean(walk: Walk) -> bool:
    """A lasting correlation lets a path's own rate come near 0, and 1/rate may then have no mean."""
    r = walk.law.correlation.r
    increment = walk.increment
    if not r or increment.name == "lognormal":
        return True
    return increment.name == "gamma" and increment.sd * math.sqrt(r) < increment.mean


def _write_reliability(part: Sheet, simulation: Simulation, life: Value, block: Value) -> None:
    trials = simulation.trials
    failures = np.int64(np.rint(simulation.failures(life.si / block.si)))
    failed = part.computed("failures", failures, EXTENSION, "failures", [trials, life])
    reliability = part.probability("reliability", 1 - failed / trials, EXTENSION)
    # The 4 stands for the failures that so many trials could have missed.
    _doubt_narrow_margins(part, reliability, math.sqrt(min(failures, trials.si - failures) + 4) / trials.si)


def _compare_with_formula(sheet: Sheet, simulation: Simulation) -> None:
    walk = simulation.walk
    trials = simulation.trials.si
    times = np.linspace(simulation.tally.least, simulation.tally.quantile(0.9999), 400)
    if not walk.is_straight:
        # At the ends of steps only, since F(n) says nothing of the line drawn between them.
        clock = walk.law.clock
        times = clock.blocks(walk.step * np.unique(np.ceil(clock.at(times) / walk.step)))
    gap = float(np.abs(simulation.failures(times) / trials - simulation.analytic(times)).max())
    # The Dvoretzky–Kiefer–Wolfowitz bound.
    if gap > math.sqrt(math.log(2 / _FALSE_ALARM) / (2 * trials)):
        reason = sheet.text("reason.negative" if walk.increment.name == "normal" else "reason.not-normal")
        sheet.notice("first-crossing-differs", gap=gap, reason=reason)
