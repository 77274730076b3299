"""Citations, which every step must carry."""

from dataclasses import dataclass, replace
from functools import lru_cache

from stdcalc.messages import Catalogue, Text
from stdcalc.sheet.ledger import add_once
from stdcalc.sheet.scope import Scope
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

    @classmethod
    def cited_by_author(cls, citation: str) -> "Source":
        return cls("cited", own=citation)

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


@lru_cache(maxsize=256)
def _short_citation(texts: Catalogue, source: Source) -> Text:
    place = texts.text(f"at.{source.locator}", number=source.number)
    return Text.of(texts.text(f"paper.{source.paper}"), ", ", place)


class Sources:
    def __init__(self, scope: Scope) -> None:
        self._scope = scope

    def cite(self, source: Source) -> Text:
        """The short citation. The paper joins the report's references."""
        scope = self._scope
        if source.own:
            add_once(scope.ledger.references, Text.of(source.own))
            return Text.of(source.own)
        if not source.paper:
            return scope.text("source.stdcalc")
        add_once(scope.ledger.references, scope.text(f"reference.{source.paper}"))
        return _short_citation(scope.texts, source)

    def depart(self, key: str) -> None:
        """Record a correction to the source that belongs to no single step."""
        add_once(self._scope.ledger.departures, self._scope.text(f"correction.{key}"))

    def state_method(self, method: Text) -> None:
        """Replace the procedure's usual statement of its method, for a case that leaves the published route."""
        self._scope.ledger.method = method
