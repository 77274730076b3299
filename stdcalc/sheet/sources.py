"""Citations, which every step must carry."""

from dataclasses import dataclass, replace

from stdcalc.trace.entries import Standing


@dataclass(frozen=True)
class Source:
    """`paper` and `correction` are catalogue keys. `own` is a source in the user's words."""

    standing: Standing
    paper: str = ""
    locator: str = ""
    number: str = ""
    correction: str = ""
    own: str = ""

    def corrected(self, correction: str) -> "Source":
        """The step departs from the source; the catalogue says what it reads and why that is wrong."""
        return replace(self, standing="corrected", correction=correction)


@dataclass(frozen=True)
class Paper:
    """The catalogue holds its short name as `paper.KEY` and its reference as `reference.KEY`."""

    key: str

    def equation(self, number: int | str) -> Source:
        return Source("published", self.key, "equation", str(number))

    def step(self, number: int) -> Source:
        return Source("published", self.key, "step", str(number))

    def passage(self, locator: str) -> Source:
        """For a formula without a number; the catalogue describes the place as `at.LOCATOR`."""
        return Source("published", self.key, locator)


EXTENSION = Source("extension")
