"""What a case calls its inputs."""

from stdcalc.corrections import in_force


def short_name(name: str, inputs_path: str = "inputs") -> str:
    """The input `inputs.wall` is `wall` to its case. Any other name, such as a step's, stays as it is.

    A case that is written inside another has a longer `inputs_path`, such as `inputs.criteria.seal.inputs`.
    """
    return name.removeprefix(f"{inputs_path}.")


def simulated_name(name: str, inputs_path: str) -> str:
    """The short name in a simulation's results and correlations. Release 0.2.0 cut `heat_inputs.1` down to `1`."""
    return short_name(name, inputs_path) if in_force("input-names") else name.rpartition("inputs.")[2]
