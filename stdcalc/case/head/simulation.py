"""The `simulation:` block."""

from typing import Annotated, ClassVar

from pydantic.json_schema import JsonSchemaValue

from stdcalc import limits
from stdcalc.case.fields import Integer, one_of
from stdcalc.case.head.texts import TEXTS
from stdcalc.case.model import Inputs, Reader, Reading
from stdcalc.case.nodes import Items, Keys, Node, Scalar
from stdcalc.errors import Cause, UnplacedError, quoted, refusal
from stdcalc.given import Word
from stdcalc.stated import Correlation, short_name
from stdcalc.units import ONE, parse_amount

INCREMENT_LAWS = one_of("normal", "gamma", "lognormal")


class _Correlations(Reader):
    """Either `[[bore, shaft, 0.8]]` or `{bore: {shaft: 0.8}}`."""

    def wanted(self) -> Cause:
        return TEXTS.error("wanted.correlations")

    def json_schema(self) -> JsonSchemaValue:
        return {"type": ["array", "object"]}

    def read(self, node: Node, reading: Reading) -> list[Correlation]:
        correlations = [self._pair(*triple, reading.language) for triple in self._triples(node)]
        seen = set()
        for correlation in correlations:
            pair = frozenset((correlation.first, correlation.second))
            if len(pair) == 1:
                raise refusal(correlation.place, TEXTS.error("correlated-with-itself", name=quoted(correlation.first)))
            if pair in seen:
                raise refusal(correlation.place, TEXTS.error("pair-repeated"))
            seen.add(pair)
        return correlations

    def _triples(self, node: Node) -> list[tuple[Node, Node, Node]]:
        if isinstance(node, Keys):
            return [(first, *pair) for first, others in node.items() for pair in self._keys(others).items()]
        if not isinstance(node, Items):
            raise self.unfit(node)
        triples = []
        for row in node:
            if not isinstance(row, Items) or len(row) != 3:
                raise self.unfit(row)
            triples.append((row[0], row[1], row[2]))
        return triples

    def _keys(self, node: Node) -> Keys:
        if not isinstance(node, Keys):
            raise self.unfit(node)
        return node

    def _pair(self, first: Node, second: Node, coefficient: Node, language: str) -> Correlation:
        typed: Scalar = self.text_of(coefficient)
        try:
            amount = parse_amount(typed, language)
        except UnplacedError as error:
            raise refusal(typed.place, error) from None
        if amount.unit != ONE or not -1 <= amount.si <= 1:
            raise refusal(typed.place, TEXTS.error("not-a-coefficient", found=quoted(typed)))
        names = [short_name(self.text_of(name).strip()) for name in (first, second)]
        return Correlation(typed.place, names[0], names[1], amount.si)


class Simulation(Inputs):
    allows_blanks: ClassVar[bool] = True

    trials: Annotated[int, Integer(2, limits.TRIALS)] | None = None
    seed: Annotated[int, Integer(0, 2**53)] | None = None
    increment_law: Annotated[Word, INCREMENT_LAWS] | None = None
    correlation: Annotated[list[Correlation], _Correlations()] | None = None
