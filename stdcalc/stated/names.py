"""What a case calls its inputs."""


def short_name(name: str, inputs_path: str = "inputs") -> str:
    """The input `inputs.wall` is `wall` to its case. Any other name, such as a step's, stays as it is.

    A case that is written inside another has a longer `inputs_path`, such as `inputs.criteria.seal.inputs`.
    """
    return name.removeprefix(f"{inputs_path}.")
