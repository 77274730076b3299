"""A sheet as a function of its scattered inputs."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from stdcalc.algebra.value import Value
from stdcalc.given import Number
from stdcalc.models.arrays import Floats
from stdcalc.sheet.model import Recipe
from stdcalc.simulation import laws
from stdcalc.simulation.compiler import compile_program
from stdcalc.simulation.correlation import Dependence, dependence
from stdcalc.simulation.drawing import draw_standard
from stdcalc.simulation.program import Runnable
from stdcalc.stated import Correlation, Scatter, short_name

# No generator gives a normal deviate beyond this.
_FARTHEST_DRAW = 14


@dataclass(frozen=True)
class Evaluation:
    """One block of trials. `inside` says whether each lies in the model's range."""

    watched: list[Any]
    inside: Any
    extras: list[Any]


@dataclass(frozen=True)
class Population:
    """The inputs that scatter, in the order in which they are drawn."""

    inputs: tuple[Number, ...]
    scatters: tuple[Scatter, ...]
    dependence: Dependence

    @classmethod
    def of(cls, recipe: Recipe, correlations: Sequence[Correlation] = ()) -> "Population":
        inputs = tuple(number for number in recipe.numbers.values() if number.scatter)
        scatters = tuple(number.scatter for number in inputs if number.scatter)
        names = [short_name(number.place.path, recipe.inputs_path) for number in inputs]
        return cls(inputs, scatters, dependence(names, scatters, correlations))

    @cached_property
    def starts_uniform(self) -> list[bool]:
        """For each input, whether its draw starts as a uniform number. A correlated one starts as a normal score."""
        correlated = self.dependence.members
        return [laws.starts_uniform(law) and index not in correlated for index, law in enumerate(self.scatters)]

    def draw(self, generator: np.random.Generator, draws: Floats) -> None:
        """Fill one row of `draws` for each input."""
        draw_standard(generator, self.starts_uniform, draws)
        self.from_standard(draws)

    def from_standard(self, draws: Floats) -> None:
        """Turn each row of standard numbers into its input's, in place."""
        correlated = list(self.dependence.members)
        for index, law in enumerate(self.scatters):
            if index not in correlated:
                laws.from_standard(law, draws[index])
        if correlated:
            # Not a matrix product, whose library would start threads of its own inside ours.
            scores = np.einsum("ij,jk->ik", self.dependence.mixing, draws[correlated])
            for index, score in zip(correlated, scores, strict=True):
                draws[index] = laws.at_score(self.scatters[index], score)


@dataclass(frozen=True)
class Model:
    """The program's outputs are the watched values, then the conditions of the model's range, then the extras."""

    population: Population
    program: Runnable
    watched: int
    ranges: int
    # The inputs whose law can leave their bounds.
    bounded: tuple[int, ...]

    @classmethod
    def of(
        cls, recipe: Recipe, population: Population, watched: Sequence[Value], extras: Sequence[Value] = ()
    ) -> "Model":
        trees = [value.tree for value in (*watched, *recipe.ranges, *extras)]
        program = compile_program(recipe, [number.place.path for number in population.inputs], trees)
        bounded = [
            index
            for index, (number, law) in enumerate(zip(population.inputs, population.scatters, strict=True))
            if not number.bounds.hold(np.array(laws.extremes(law, _FARTHEST_DRAW))).all()
        ]
        return cls(population, program, len(watched), len(recipe.ranges), tuple(bounded))

    def evaluate(self, draws: Any, workspace: Any) -> Evaluation:
        results = self.program.run(draws, workspace)
        first_extra = self.watched + self.ranges
        inside = np.ones(len(draws[0]), bool)
        for condition in results[self.watched : first_extra]:
            if np.ndim(condition):
                inside &= condition
        for index in self.bounded:
            inside &= self.population.inputs[index].bounds.hold(draws[index])
        return Evaluation(results[: self.watched], inside, results[first_extra:])
