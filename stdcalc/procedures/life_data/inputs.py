"""The inputs of `life-data`."""

from collections.abc import Iterator
from typing import Annotated

from stdcalc.extension import (
    Age,
    Catalogue,
    Choice,
    Confidence,
    Inputs,
    Life,
    Number,
    Probability,
    Problem,
    Prose,
    TableInput,
    Unit,
    Word,
    default,
    measure,
    one_of,
    quoted,
)
from stdcalc.extension.tables import Date
from stdcalc.models.life.laws import LAWS
from stdcalc.procedures.common.life import LIFE_TEXTS
from stdcalc.procedures.common.life.statuses import FAILED_WORDS

TEXTS = LIFE_TEXTS + Catalogue.beside(__file__)

Shape = Annotated[Number, measure("", at_least=0.02, at_most=50)]
YesNo = Annotated[Word, Choice(("yes", "no"), (("true", "yes"), ("false", "no"), ("так", "yes"), ("ні", "no")))]


class Statuses(Inputs):
    """The user's own words for the two states."""

    failed: list[Prose] | None = None
    running: list[Prose] | None = None

    def check(self) -> Iterator[Problem]:
        running = {word.casefold() for word in self.running or ()}
        for word in self.failed or ():
            if word.casefold() in running:
                yield self.problem("failed", TEXTS.error("status-on-both-sides", word=quoted(word)))
        for word in self.running or ():
            # A single letter may be the user's own abbreviation.
            if len(word) > 1 and word.casefold() in FAILED_WORDS:
                yield self.problem("running", TEXTS.error("failure-as-running", word=quoted(word)))


class LifeData(Inputs):
    records: TableInput
    statuses: Statuses | None = None
    as_of: Date | None = None
    law: Annotated[Word, one_of("auto", *LAWS, "exponential")] = default("auto")
    shape: Shape | None = None
    by_mode: YesNo = default("no")
    confidence: Confidence = default("0.95")
    gamma: Probability = default("0.9")
    age: Age | None = None
    further_service: Life | None = None
    fleet: TableInput | None = None

    @property
    def life_unit(self) -> Unit | None:
        """The unit of the first life that the case states."""
        stated = self.age or self.further_service
        return stated.unit if stated else None

    @property
    def own_words(self) -> dict[str, bool]:
        """Whether each of the user's own status words means a failure."""
        if self.statuses is None:
            return {}
        return dict.fromkeys(self.statuses.failed or (), True) | dict.fromkeys(self.statuses.running or (), False)

    @property
    def is_by_mode(self) -> bool:
        return self.by_mode.word == "yes"

    @property
    def has_known_shape(self) -> bool:
        return self.shape is not None or self.law.word == "exponential"

    def check(self) -> Iterator[Problem]:
        yield from self.same_kind("age", "further_service")
        if self.law.word == "exponential":
            yield from self.forbids("shape", reason=TEXTS.error("exponential-has-no-shape"))
        elif self.shape and self.law.word == "auto":
            yield self.problem("shape", TEXTS.error("shape-needs-law"))
