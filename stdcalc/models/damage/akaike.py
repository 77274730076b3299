"""How fits of the damage process are compared, whether they are to paths or to lives."""

from abc import ABC, abstractmethod

from stdcalc.models.damage.law import Correlation


class Candidate(ABC):
    """A fit by maximum likelihood. `free` names the terms that are fitted beside the mean and the deviation."""

    log_likelihood: float
    free: tuple[str, ...]

    @property
    @abstractmethod
    def correlation(self) -> Correlation: ...

    @property
    def parameters(self) -> int:
        return 2 + len(self.free)

    @property
    def aic(self) -> float:
        """Akaike's criterion: the lower, the better."""
        return 2 * self.parameters - 2 * self.log_likelihood
