"""How fits of the damage process are compared, whether they are to paths or to lives."""


class ScoredFit:
    """`free` names the terms that are fitted beside the mean and the deviation."""

    log_likelihood: float
    free: tuple[str, ...]

    @property
    def parameters(self) -> int:
        return 2 + len(self.free)

    @property
    def aic(self) -> float:
        return 2 * self.parameters - 2 * self.log_likelihood
