"""Random streams that depend on the seed and on a task's number, and on nothing else."""

from dataclasses import dataclass

import numpy as np

from stdcalc.case.head.simulation import Simulation

DEFAULT_SEED = 1

# Streams for different purposes never overlap.
TRIALS, SENSITIVITY, FIGURES = range(3)


def generator(seed: int, purpose: int, task: int) -> np.random.Generator:
    return np.random.Generator(np.random.SFC64(np.random.SeedSequence(seed, spawn_key=(purpose, task))))


@dataclass(frozen=True)
class Plan:
    trials: int
    seed: int
    task_size: int

    @classmethod
    def of(cls, settings: Simulation | None, default_trials: int, task_size: int) -> "Plan":
        seed = DEFAULT_SEED if settings is None or settings.seed is None else settings.seed
        return cls((settings and settings.trials) or default_trials, seed, task_size)

    @property
    def tasks(self) -> int:
        return -(-self.trials // self.task_size)

    def size(self, task: int) -> int:
        return min(self.task_size, self.trials - task * self.task_size)
