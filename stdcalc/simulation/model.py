"""A sheet as a function of its scattered inputs."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, reduce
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
from stdcalc.simulation.program import Instruction, Operand, Program, Runnable, is_varying
from stdcalc.stated import Correlation, Scatter, simulated_name

# No generator gives a normal deviate beyond this.
_FARTHEST_DRAW = 14


@dataclass(frozen=True)
class Evaluation:
    """One block of trials. `inside` says whether each lies in the model's range; outside it no extra holds."""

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
        names = [simulated_name(number.place.path, recipe.inputs_path) for number in inputs]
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
    """The program's outputs are the watched values, then whether a trial lies in the model's range, then the extras."""

    population: Population
    program: Runnable
    watched: int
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
        program = _with_ranges_joined(program, len(watched), len(recipe.ranges))
        return cls(population, program, len(watched), tuple(bounded))

    def evaluate(self, draws: Any, workspace: Any) -> Evaluation:
        results = self.program.run(draws, workspace)
        size = len(draws[0])
        conditions = [each if np.ndim(each) else np.full(size, each) for each in results[self.watched :]]
        for index in self.bounded:
            is_within_bounds = self.population.inputs[index].bounds.hold(draws[index])
            conditions = [condition & is_within_bounds for condition in conditions]
        return Evaluation(results[: self.watched], conditions[0], conditions[1:])


def _with_ranges_joined(program: Program, watched: int, ranges: int) -> Program:
    """The ranges become one output, which each extra must meet too. In the program, a compiled loop can do this."""
    instructions = list(program.instructions)

    def both(first: Operand, second: Operand) -> Operand:
        if not is_varying(first):
            return second if first else first
        if not is_varying(second):
            return first if second else second
        instructions.append(Instruction(np.logical_and, (first, second)))
        return program.inputs + len(instructions) - 1

    inside = reduce(both, program.outputs[watched : watched + ranges], np.True_)
    extras = [both(inside, extra) for extra in program.outputs[watched + ranges :]]
    return replace(program, instructions=tuple(instructions), outputs=(*program.outputs[:watched], inside, *extras))
